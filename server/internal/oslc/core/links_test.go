package core_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestALinkCollectionIsReadAndChangedAtItsOwnURL(t *testing.T) {
	s := servertest.Start(t)
	other := s.Create("changes", `<> dcterms:title "Other" .`)
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest ex:a .`+labelled)
	links, before := url+"/links/oslc_cm:relatedChangeRequest", tagOf(s, url)
	assert.Contains(t, s.Get(links+".json", "OSLC-Core-Version", "2.0").Want(http.StatusOK).Body, `"rdfs:member":[{"rdf:resource":"https://example.org/ns#a","dcterms:title":"label"}]`)
	s.Get(links, "Accept", "text/turtle", "If-None-Match", s.Get(links, "Accept", "text/turtle").Header.Get("ETag")).Want(http.StatusNotModified)

	s.Turtle(http.MethodPost, links, `<> rdfs:member <`+other+`> .`).Want(http.StatusCreated)
	assertWritten(t, s, url, `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest ex:a, <`+other+`> .`+labelled)
	assert.ElementsMatch(t, []string{"label", "Other"}, servertest.Values(s.Read(links+"?oslc.select=dcterms:title"), vocab.DCTitle))
	s.Turtle(http.MethodDelete, links+"?uri="+other, "").Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest ex:a .`+labelled)

	tag := tagOf(s, url)
	s.Turtle(http.MethodPut, links, `<> rdfs:member ex:b .`).Want(http.StatusBadRequest)
	s.Turtle(http.MethodPut, links, `<> rdfs:member ex:b .`, "If-Match", before).Want(http.StatusPreconditionFailed)
	s.Turtle(http.MethodPost, links, `<> dcterms:title "No link" .`).Want(http.StatusBadRequest)
	s.Turtle(http.MethodPut, links, `<> ex:misspelt ex:b .`, "If-Match", tag).Want(http.StatusBadRequest)
	s.Turtle(http.MethodPost, links, `<> rdfs:member "words" .`).Want(http.StatusConflict)
	s.Turtle(http.MethodDelete, links, "").Want(http.StatusBadRequest)
	s.Get(links+"?oslc.where=oslc_cm:open=true", asCore2...).Want(http.StatusBadRequest)
	for _, name := range []string{"dcterms:title", "oslc_cm:nonsense", "nowhere:a", "plain", "*", "oslcd:history"} {
		s.Get(url+"/links/"+name, asCore2...).Want(http.StatusNotFound)
	}
	read := s.Get(links, "Accept", "text/turtle").Body
	assert.Equal(t, resource.StateOf(tag), s.Turtle(http.MethodPut, links, read, "If-Match", tag).Want(http.StatusOK).State())
	s.Turtle(http.MethodPut, links, `<`+url+`> oslc_cm:relatedChangeRequest ex:b .`, "If-Match", tag).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest ex:b .`)
	s.Turtle(http.MethodPut, links, ``, "If-Match", tagOf(s, url)).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "A" .`)
}

func childrenOf(s *servertest.Server, url string) string {
	return identifiersIn(s.Read(valueOf(s, url, vocab.OwnChildren) + "?oslc.select=dcterms:identifier"))
}

func TestParentAndChildrenAgreeFromEitherEnd(t *testing.T) {
	s := servertest.Start(t)
	parent := s.Create("changes", `<> dcterms:title "Parent" .`)
	tag := tagOf(s, parent)
	first, second := s.Create("tasks", `<> dcterms:title "First" ; oslc_cm:parent <`+parent+`> .`), s.Create("defects", `<> dcterms:title "Second" .`)
	assert.Equal(t, "2", childrenOf(s, parent))
	s.Turtle(http.MethodPost, parent+"/links/oslcd:child", `<> rdfs:member <`+second+`> .`).Want(http.StatusCreated)
	assert.Equal(t, parent, valueOf(s, second, vocab.CMParent))
	s.Turtle(http.MethodPut, parent, `<> dcterms:title "Parent" .`, "If-Match", tag).Want(http.StatusOK)
	assert.Equal(t, "2 3", childrenOf(s, parent))
	assert.Equal(t, [][]string{{first}, {second}}, pagesOf(s, parent+"/links/oslcd:child?oslc.pageSize=1", vocab.RDFSMember))
	g := s.Get(servertest.With(parent, "oslc.properties", "oslcd:child"), "If-None-Match", tag).Want(http.StatusOK).Graph()
	assert.Equal(t, []string{first, second}, servertest.Values(g, vocab.OwnChild))
	assert.Equal(t, "1", where(s, changesPath, `oslcd:child{dcterms:title="Second"}`))
	assert.Equal(t, "1", where(s, changesPath, `oslcd:child=<`+first+`>`))
	assert.Empty(t, where(s, changesPath, `oslcd:child=<`+parent+`>`))
	assert.Equal(t, "3", where(s, parent+"/links/oslcd:child", `dcterms:title="Second"`))

	sparqlPatch(s, parent, `DELETE DATA { <> oslcd:child <`+first+`> }`).Want(http.StatusOK)
	assert.Empty(t, valueOf(s, first, vocab.CMParent))
	mergePatch(s, parent, `{"oslcd:child": [{"rdf:resource": "`+first+`"}]}`).Want(http.StatusOK)
	assert.Equal(t, "2", childrenOf(s, parent))
	epic := s.Create("changes", `<> dcterms:title "Epic" ; oslcd:child <`+parent+`> .`)
	assert.Equal(t, epic, valueOf(s, parent, vocab.CMParent))

	s.Turtle(http.MethodDelete, parent, "").Want(http.StatusOK)
	assert.Empty(t, valueOf(s, first, vocab.CMParent))
	assert.Empty(t, childrenOf(s, epic))
}

func TestNoResourceBecomesItsOwnAncestor(t *testing.T) {
	s := servertest.Start(t)
	s.Import("main", `ex:a a oslc_cm:Task ; dcterms:title "A" . ex:b a oslc_cm:Task ; dcterms:title "B" ; oslc_cm:parent ex:a .
		ex:c a oslc_cm:Task ; dcterms:title "C" ; oslc_cm:parent ex:b, ex:a, ex:foreign . ex:r a oslc_rm:Requirement ; dcterms:title "R" .`)
	tag := tagOf(s, "/resources/1")
	for _, c := range [][3]string{
		{"1", `oslc_cm:parent <1>`, "own ancestor"}, {"1", `oslc_cm:parent <3>`, "own ancestor"}, {"3", `oslcd:child <1>`, "own ancestor"},
		{"1", `oslcd:child <1>`, "own ancestor"}, {"1", `oslc_cm:parent <99>`, "no change request"}, {"1", `oslc_cm:parent <4>`, "no change request"},
		{"1", `oslcd:child ex:foreign`, "no change request"},
	} {
		r := sparqlPatch(s, "/resources/"+c[0], `INSERT DATA { <> dcterms:subject "x" ; `+c[1]+` }`)
		assert.Contains(t, messageOf(t, r.Want(http.StatusConflict)), c[2], c)
	}
	assert.Equal(t, tag, tagOf(s, "/resources/1"))

	for turtle, want := range map[string]error{
		`ex:x a oslc_cm:Task ; dcterms:title "X" ; oslc_cm:parent ex:y . ex:y a oslc_cm:Task ; dcterms:title "Y" ; oslc_cm:parent ex:x .`: fault.ParentCycle,
		`ex:a oslc_cm:parent ex:c .`: fault.ParentCycle, `ex:a oslcd:child ex:c .`: fault.ChildrenInImport,
	} {
		sources := []rdfio.Source{{Quads: rdf.NewReader(strings.NewReader(servertest.Prefixes+turtle), rdf.Turtle, rdf.ReadOptions{})}}
		_, err := rdfio.Import(t.Context(), s.Service, access.Operator, sources, rdfio.Options{BaseURL: new(baseurl.Base)})
		require.ErrorIs(t, err, want, turtle)
	}
	s.Import("main", `ex:a oslc_cm:parent ex:b . ex:b a oslc_cm:Task ; dcterms:title "B" .`)
	assert.Equal(t, "1 3", childrenOf(s, s.URL+"/resources/2"), "an import may turn a tree over")
}

func TestChildrenThatACallerCannotSeeStayHiddenAndUntouched(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("secret", catalog.ProjectSettings{})
	parent := s.Create("changes", `<> dcterms:title "Parent" .`)
	hidden := s.Turtle(http.MethodPost, "/projects/secret/tasks", `<> dcterms:title "Secret" ; oslc_cm:parent <`+parent+`> .`).Header.Get("Location")
	grandchild := s.Create("changes", `<> dcterms:title "Grandchild" ; oslc_cm:parent <`+hidden+`> .`)
	admin, walt := s.AddUser("ada", access.CanAdminister), s.AddUser("walt", access.CanWrite, "main")
	assert.Empty(t, childrenOf(walt.Server, parent))
	assert.Empty(t, where(walt.Server, changesPath, `oslcd:child{dcterms:title="Secret"}`))
	mergePatch(walt.Server, parent, `{"oslcd:child": null}`).Want(http.StatusOK)
	assert.Equal(t, "2", childrenOf(admin.Server, parent))
	sparqlPatch(walt.Server, parent, `INSERT DATA { <> oslc_cm:parent <`+grandchild+`> }`).Want(http.StatusConflict)
}

func TestALinkGivenAsATextIsTheSameLink(t *testing.T) {
	s := servertest.Start(t)
	parent, first, second := s.Create("changes", `<> dcterms:title "Parent" .`), s.Create("tasks", `<> dcterms:title "A" .`), s.Create("tasks", `<> dcterms:title "B" .`)
	mergePatch(s, first, `{"oslc_cm:parent": "`+parent+`"}`).Want(http.StatusOK)
	sparqlPatch(s, parent, `INSERT DATA { <> oslcd:child "`+second+`" }`).Want(http.StatusOK)
	assert.Equal(t, "2 3", childrenOf(s, parent))
	assert.Contains(t, messageOf(t, mergePatch(s, parent, `{"oslc_cm:parent": "`+first+`"}`).Want(http.StatusConflict)), "own ancestor")
	s.Do(http.MethodPatch, parent, `{"parent": "`+first+`"}`, "Content-Type", "application/x-oslc-cm-change-request+json").Want(http.StatusConflict)
	mergePatch(s, valueOf(s, first, actionDuplicate), `{"oslc_cm:duplicateOf": "`+first+`"}`).Want(http.StatusConflict)
	sparqlPatch(s, first, `DELETE DATA { <> oslc_cm:parent "`+parent+`" }`).Want(http.StatusOK)
	sparqlPatch(s, parent, `DELETE DATA { <> oslcd:child "`+second+`" }`).Want(http.StatusOK)
	assert.Empty(t, childrenOf(s, parent))

	earlier, ann := comment(s, parent, "One").Header.Get("Location"), s.Create("users", `<> foaf:name "Ann" .`)
	reply := s.Turtle(http.MethodPost, parent+"/comments", `<> dcterms:description "Two" ; oslc:inReplyTo "`+earlier+`" ; dcterms:creator "`+ann+`" .`)
	assert.Subset(t, reply.Want(http.StatusCreated).Graph(), s.Graph(`<`+parent+`/comments/2> oslc:inReplyTo <`+earlier+`> ; dcterms:creator <`+ann+`> .`))

	here, err := baseurl.Parse(s.URL)
	require.NoError(t, err)
	turtle := servertest.Prefixes + `ex:c a oslc_cm:Task ; dcterms:identifier "c" ; dcterms:title "C" ; oslc_cm:parent "` + parent + `" .`
	sources := []rdfio.Source{{Quads: rdf.NewReader(strings.NewReader(turtle), rdf.Turtle, rdf.ReadOptions{})}}
	_, err = rdfio.Import(t.Context(), s.Service, access.Operator, sources, rdfio.Options{BaseURL: here})
	require.NoError(t, err)
	assert.Equal(t, "c", childrenOf(s, parent))
}
