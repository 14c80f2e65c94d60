package core_test

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// editsOf spells out a revision's edits, a blank node by its name and a link with its label.
func editsOf(g rdf.Graph, revision rdf.Term) (edits []string) {
	for edit := range g.Objects(revision, vocab.OwnEdit) {
		text := naming.LocalName(g.Object(edit, vocab.OSLCPropertyDefinition).IRI())
		for i, side := range []rdf.IRI{vocab.OwnRemoved, vocab.OwnAdded} {
			for _, link := range graphs.LinksOf(rdf.Description{Subject: edit, Graph: g}, side) {
				name := strings.TrimPrefix(link.Target.Value(), servertest.Example)
				if link.Target.IsBlank() {
					name = g.Object(link.Target, vocab.FOAFName).Value()
				} else if link.Label != "" {
					name += ":" + link.Label
				}
				text += " " + "-+"[i:i+1] + name
			}
		}
		edits = append(edits, text)
	}
	return edits
}

func TestHistoryTellsWhoChangedWhichValuesAndWhen(t *testing.T) {
	s := servertest.Start(t)
	ann, bob := s.AddUser("ann", access.CanWrite), s.AddUser("bob", access.CanWrite)
	url := ann.Create("changes", `<> dcterms:title "A" ; dcterms:contributor "Cy" ; oslc_cm:relatedChangeRequest ex:a .`+labelled)
	mergePatch(bob.Server, url, `{"dcterms:title": "B", "dcterms:contributor": "Di"}`).Want(http.StatusOK)
	mergePatch(bob.Server, url, `{"dcterms:title": "B"}`).Want(http.StatusOK)
	sparqlPatch(ann.Server, url, `INSERT DATA {`+strings.Replace(labelled, "label", "other", 1)+`}`).Want(http.StatusOK)
	act(bob.Server, url, actionStart).Want(http.StatusOK)

	history := valueOf(ann.Server, url, vocab.OwnHistory)
	for _, mediaType := range []string{"text/turtle", "application/rdf+xml", "application/json", "application/ld+json"} {
		g := ann.Get(history, "Accept", mediaType).Want(http.StatusOK).Graph()
		revisions := slices.Collect(g.Objects(rdf.IRI(history).Term(), vocab.RDFSMember))
		require.Len(t, revisions, 4, mediaType)
		assert.Subset(t, editsOf(g, revisions[0]), []string{"status -Open +In Progress", "inProgress -false +true"}, mediaType)
		assert.Equal(t, []string{"relatedChangeRequest -a:label +a:other"}, editsOf(g, revisions[1]), mediaType)
		assert.Equal(t, []string{"title -A +B", "contributor -Cy +Di"}, editsOf(g, revisions[2]), mediaType)
		assert.Subset(t, editsOf(g, revisions[3]), []string{"title +A", "contributor +Cy", "status +Open", "relatedChangeRequest +a:label"}, mediaType)
		assert.Equal(t, []string{bob.Person, ann.Person, bob.Person, ann.Person}, servertest.Values(g, vocab.DCCreator))
		assert.Equal(t, valueOf(ann.Server, url, vocab.DCModified), g.Object(revisions[0], vocab.DCCreated).Value())
		assert.Equal(t, []rdf.Term{revisions[3]}, slices.Collect(g.Subjects(vocab.RDFType, vocab.OwnCreationClass.Term())))
	}
	versions := servertest.Values(ann.Read(history), vocab.OwnVersion)
	assert.Equal(t, [][]string{versions[:3], versions[3:]}, pagesOf(ann.Server, history+"?oslc.pageSize=3", vocab.OwnVersion))
}

func TestHistoryShowsNothingThatTheCallerMayNotRead(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("open", catalog.ProjectSettings{Public: true})
	admin, outsider := s.AddUser("ada", access.CanAdminister), s.AddUser("otto", access.CanRead, "open")
	mergePatch(admin.Server, admin.Person, `{"foaf:name": "Secret name"}`).Want(http.StatusOK)
	hidden := admin.Create("changes", `<> dcterms:title "Secret title" .`)
	url := admin.Turtle(http.MethodPost, "/projects/open/changes", `<> dcterms:title "A" ; oslc_cm:parent <`+hidden+`> .`).Header.Get("Location")
	assert.Contains(t, outsider.Get(url+"/history.atom").Want(http.StatusOK).Body, "Secret name", "users know each other's names")
	for _, format := range []string{".ttl", ".atom"} {
		assert.NotContains(t, outsider.Get(url+"/history"+format).Want(http.StatusOK).Body, "Secret title")
		assert.NotContains(t, s.Get(url+"/history"+format).Want(http.StatusOK).Body, "Secret", "to a stranger")
	}
	outsider.Get(hidden+"/history", asCore2...).Want(http.StatusNotFound)
	for _, from := range []string{servertest.Values(admin.Read(hidden+"/history"), vocab.OwnVersion)[0], "999", "x"} {
		outsider.Get(url+"/history?_from="+from, asCore2...).Want(http.StatusBadRequest)
	}
}

func TestAHistoryWithoutPagesIsWhole(t *testing.T) {
	s := servertest.Start(t)
	res, want := s.Create("changes", `<> dcterms:title "0" .`), []string{"0"}
	for i := 1; i < 40; i++ {
		s.Turtle(http.MethodPut, res, `<> dcterms:title "`+strconv.Itoa(i)+`" .`, "If-Match", "*").Want(http.StatusOK)
		want = append(want, strconv.Itoa(i))
	}
	history := s.Read(res + "/history")
	assert.Len(t, servertest.Values(history, vocab.RDFSMember), 40)
	assert.Subset(t, servertest.Values(history, vocab.OwnAdded), want)
	assert.Empty(t, servertest.Values(history, vocab.OSLCNextPage))
}
