package core_test

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func mergePatch(s *servertest.Server, target, body string, headers ...string) *servertest.Response {
	return s.Do(http.MethodPatch, target, body, append([]string{"Content-Type", "application/merge-patch+json"}, headers...)...)
}

func sparqlPatch(s *servertest.Server, target, body string) *servertest.Response {
	return s.Do(http.MethodPatch, target, "PREFIX ex: <"+servertest.Example+"> "+body, "Content-Type", "application/sparql-update")
}

// assertWritten checks that what clients wrote into a resource is exactly some Turtle about
// <>.
func assertWritten(t *testing.T, s *servertest.Server, url, turtle string) {
	t.Helper()
	bare := s.Read(s.Create("changes", `<> dcterms:title "bare" .`))
	got := slices.DeleteFunc(s.Read(url), func(triple rdf.Triple) bool {
		return triple.Subject.Value() == url && triple.Predicate != vocab.DCTitle && len(servertest.Values(bare, triple.Predicate)) > 0
	})
	assert.True(t, rdf.Isomorphic(s.Graph("@base <"+url+"> . "+turtle), got), "%v", got)
}

const labelled = ` [] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:relatedChangeRequest ; rdf:object ex:a ; dcterms:title "label" . `

func TestAPartialPutChangesWhatItNames(t *testing.T) {
	s := servertest.Start(t)
	const rest = `; oslc_cm:relatedChangeRequest ex:a ; ex:part [ ex:n 1 ] .` + labelled
	url := s.Create("changes", `<> dcterms:title "A" ; dcterms:subject "x" ; ex:size 1 `+rest)
	put := func(body string, parameters ...string) *servertest.Response {
		return s.Turtle(http.MethodPut, servertest.With(url, parameters...), body, "If-Match", tagOf(s, url))
	}
	put(`<> dcterms:title "B" ; ex:size 9 .`, "oslc.properties", "dcterms:title,dcterms:subject").Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; ex:size 1 `+rest)
	put(`<> ex:size 2 .`, "oslc_properties", "my:size", "oslc_prefixes", "my=<"+servertest.Example+">").Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; ex:size 2 `+rest)
	put(``, "oslc.properties", "oslc_cm:relatedChangeRequest,my:part", "oslc.prefix", "my=<"+servertest.Example+">").Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; ex:size 2 .`)

	tag := tagOf(s, url)
	for name, status := range map[string]int{
		"oslc_cm:nonsense": http.StatusConflict, "my:nonsense": http.StatusConflict, "dcterms:created": http.StatusConflict, "oslcd:history": http.StatusConflict,
		"undeclared:size": http.StatusBadRequest, "dcterms:title": http.StatusBadRequest, "dcterms:creator{foaf:name}": http.StatusBadRequest,
	} {
		put(`<> ex:nonsense 1 ; oslc_cm:nonsense 1 .`, "oslc.properties", name, "oslc.prefix", "my=<"+servertest.Example+">").Want(status)
	}
	assert.Equal(t, tag, tagOf(s, url))
}

func TestAWholePutRemovesWhatItLacks(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; dcterms:subject "x" ; ex:size 1 ; oslc_cm:relatedChangeRequest ex:a .`+labelled)
	s.Turtle(http.MethodPut, url, `<> dcterms:title "B" ; ex:size 1 .`, "If-Match", tagOf(s, url)).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; ex:size 1 .`)
}

func TestAMergePatchSetsClearsAndMerges(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A"@en ; dcterms:description "D" ; dcterms:subject "x", "y" ; ex:link ex:old ;
		ex:part [ ex:keep [ ex:n 1 ] ; ex:drop 1 ; ex:inner [ ex:a 1 ; ex:b 1 ] ] ; dcterms:contributor [ foaf:name "Ann" ; foaf:nick "a" ] .`)
	r := mergePatch(s, url, `{"prefixes": {"my": "`+servertest.Example+`"}, "dcterms:description": null, "dcterms:subject": ["z"],
		"oslc_cm:severity": "minor", "my:new": 1.5, "my:link": {"rdf:resource": "https://example.org/ns#new"},
		"my:part": {"my:drop": null, "my:inner": {"my:b": 2}}, "dcterms:contributor": {"foaf:name": "Bob"}}`).Want(http.StatusOK)
	assert.Equal(t, "application/json", r.MediaType())
	assertWritten(t, s, url, `<> dcterms:title "A"@en ; dcterms:subject "z" ; oslc_cm:severity oslc_cm:Minor ; ex:new 1.5 ; ex:link ex:new ;
		ex:part [ ex:keep [ ex:n 1 ] ; ex:inner [ ex:a 1 ; ex:b 2 ] ] ; dcterms:contributor [ foaf:name "Bob" ] .`)
	tag := tagOf(s, url)
	for _, unchanging := range []string{`{}`, `{"dcterms:title": "A"}`, `{"https://example.org/ns#part": {}}`, "\uFEFF" + `{"rdf:about": "", "dcterms:description": null}`} {
		assert.Equal(t, resource.StateOf(tag), mergePatch(s, url, unchanging).Want(http.StatusOK).State(), unchanging)
	}
	sendAs(s, http.MethodPatch, url, "application/json", `{"dcterms:subject": []}`).Want(http.StatusOK)
	assert.Empty(t, valueOf(s, url, vocab.DCSubject))
}

func TestSPARQLInsertsAndDeletesTriples(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A"^^rdf:XMLLiteral ; oslc_cm:severity "Major" ; oslc_cm:relatedChangeRequest ex:a ;
		ex:note <#n> ; ex:part [ ex:n 1 ] ; ex:text "t"^^rdf:XMLLiteral . <#n> ex:n 1, 2 .`+labelled)
	const kept = `ex:note <#n> ; ex:part [ ex:n 1 ] ; ex:text "t"^^rdf:XMLLiteral . <#n> ex:n 2, 3 .`
	sparqlPatch(s, url, `DELETE DATA { <> dcterms:title "A" ; oslc_cm:severity "major" ; dcterms:subject "absent" ; ex:text "t" . <#n> ex:n 1 } ;
		INSERT DATA { <`+url+`> dcterms:title "B" ; oslc_cm:relatedChangeRequest ex:a, ex:b ; dcterms:subject "brief" . <#n> ex:n 3 } ;
		DELETE DATA { <> dcterms:subject "brief" }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; oslc_cm:relatedChangeRequest ex:a, ex:b ; `+kept+labelled)
	relabelled := strings.Replace(labelled, "label", "other", 1)
	sparqlPatch(s, url, `INSERT DATA {`+relabelled+`}`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; oslc_cm:relatedChangeRequest ex:a, ex:b ; `+kept+relabelled)
	sparqlPatch(s, url, `DELETE DATA { <> oslc_cm:relatedChangeRequest ex:a, ex:b }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; `+kept)
	assert.Equal(t, tagOf(s, url), sparqlPatch(s, url, `INSERT DATA { <> dcterms:title "B" }`).Want(http.StatusOK).Header.Get("ETag"))

	s.AddShapes("strict.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:ChangeRequest ; oslc:property [ oslc:propertyDefinition ex:must ; oslc:occurs oslc:Exactly-one ] .`)
	sparqlPatch(s, url, `INSERT DATA { <> dcterms:subject "not locked" }`).Want(http.StatusOK)
}

func TestClientsThatPatchAtOnceEachKeepTheirLink(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	var clients sync.WaitGroup
	for i := range 30 {
		clients.Go(func() {
			assert.Equal(t, http.StatusOK, sparqlPatch(s, url, `INSERT DATA { <> oslc_cm:relatedChangeRequest ex:n`+strconv.Itoa(i)+` }`).Status)
		})
	}
	clients.Wait()
	assert.Len(t, servertest.Values(s.Read(url), vocab.CMRelatedChangeRequest), 30)
}

func TestABadPatchIsRefusedAndChangesNothing(t *testing.T) {
	s := servertest.Start(t)
	other := s.Create("changes", `<> dcterms:title "Other" .`)
	s = s.AddUser("walt", access.CanWrite).Server
	url := s.Create("changes", `<> dcterms:title "A" ; oslc_cm:relatedChangeRequest <`+other+`> .`)
	tag := tagOf(s, url)
	for _, c := range []struct {
		response *servertest.Response
		status   int
		message  string
	}{
		{mergePatch(s, url, `{"dcterms:title": null}`), 400, "dcterms:title is required"},
		{mergePatch(s, url, `{"title": "B"}`), 400, `"prefix:name"`},
		{mergePatch(s, url, `[{"dcterms:title": "B"}]`), 400, "one JSON object"},
		{mergePatch(s, url, "{\n  \"dcterms:title\": }"), 400, "line 2"},
		{mergePatch(s, url, ``), 400, "line 1"},
		{mergePatch(s, url, `{"dcterms:title": "B", "dcterms:titel": "B"}`), 409, "dcterms:titel is in no shape"},
		{mergePatch(s, url, `{"dcterms:creator": "Mallory"}`), 409, "dcterms:creator is set by the server"},
		{mergePatch(s, url, `{"dcterms:title": "B"}`, "If-Match", `"old"`), 412, "ETag"},
		{sparqlPatch(s, url, `INSERT DATA { <> dcterms:title "B" }`), 409, "takes one value"},
		{sparqlPatch(s, url, `DELETE DATA { <> dcterms:title "A" }`), 400, "dcterms:title is required"},
		{sparqlPatch(s, url, `INSERT DATA { <> dcterms:subject "x" ; oslc_cm:severity "Dire" }`), 409, "not an allowed value"},
		{sparqlPatch(s, url, `INSERT DATA { <> dcterms:creator ex:mallory }`), 409, "dcterms:creator is set by the server"},
		{sparqlPatch(s, url, `INSERT DATA { <`+other+`> dcterms:subject "x" }`), 409, "no part of this resource"},
		{sparqlPatch(s, url, `INSERT DATA { <https://example.org/resources/2> dcterms:subject "x" }`), 409, "no part of this resource"},
		{sparqlPatch(s, url, `INSERT DATA { [] dcterms:subject "x" }`), 409, "no part of this resource"},
		{sparqlPatch(s, url, "\nDELETE WHERE { <> ?p ?o }"), 400, "dcterms:title is required"},
		{sparqlPatch(s, url, "\nDROP ALL"), 400, "line 2, column 1: DROP is not supported"},
		{sparqlPatch(s, url, `DELETE WHERE { <> dcterms:modified ?o }`), 409, "dcterms:modified is set by the server"},
		{s.Turtle(http.MethodPatch, url, `<> dcterms:title "B" .`), 415, "application/merge-patch+json, application/sparql-update"},
	} {
		assert.Contains(t, messageOf(t, c.response.Want(c.status)), c.message)
		require.Equal(t, "application/merge-patch+json, application/sparql-update", c.response.Header.Get("Accept-Patch"))
	}
	assert.Equal(t, tag, tagOf(s, url))
}

func TestPatchIsAnnounced(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("requirements", `<> dcterms:title "A" .`)
	for _, method := range []string{http.MethodOptions, http.MethodGet, http.MethodHead} {
		r := s.Do(method, url, "", asCore2...).Want(http.StatusOK)
		assert.Equal(t, "application/merge-patch+json, application/sparql-update", r.Header.Get("Accept-Patch"), method)
		assert.Contains(t, r.Header.Get("Allow"), "PATCH", method)
	}
	for _, accept := range []string{"*/*", "text/html"} {
		assert.Contains(t, s.Get(url, "Accept", accept).Want(http.StatusOK).Header.Get("Accept-Patch"), "merge-patch", accept)
	}
}

func TestAPatchRemovesWhatItSays(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("defects", `<> dcterms:title "A" ; ex:link ex:a .`)
	for range 2 { // the second time nothing has the property
		sparqlPatch(s, url, `DELETE DATA { <> ex:link ex:a }`).Want(http.StatusOK)
		mergePatch(s, url, `{"https://example.org/ns#link": null}`).Want(http.StatusOK)
	}
	sparqlPatch(s, url, `DELETE DATA { <> dcterms:titel "A" }`).Want(http.StatusConflict)
	for _, step := range [][2]string{
		{`INSERT DATA { <> a ex:Other } ; DELETE DATA { <> a ex:Other }`, "Defect"},
		{`DELETE DATA { <> a oslc_cm:Defect } ; INSERT DATA { <> a oslc_cm:Task }`, "Task"},
		{`DELETE DATA { <> a oslc_cm:Task }`, "ChangeRequest"},
	} {
		types := servertest.Values(sparqlPatch(s, url, step[0]).Want(http.StatusOK).Graph(), vocab.RDFType)
		assert.ElementsMatch(t, slices.Compact([]string{vocab.CM + "ChangeRequest", vocab.CM + step[1]}), types)
	}
}

func TestAnEditedBlankNodeKeepsWhatRDFXMLCannotSpell(t *testing.T) {
	s := servertest.Start(t)
	const unseen = "<https://example.org/123>" // which no XML name can spell
	const label = `<> ex:a ex:b . [] a rdf:Statement ; rdf:subject <> ; rdf:predicate ex:a ; rdf:object ex:b ; dcterms:title "OLD" ; UNSEEN 1`
	for _, c := range []struct{ stored, want string }{
		{stored: `<> ex:a [ ex:n "OLD" ; UNSEEN 1, [ ex:n "below" ] ]`},
		{stored: `<> ex:a [ UNSEEN 1 ; ex:b [ ex:n "OLD" ; UNSEEN 2 ] ]`},
		{stored: `<> ex:a [ ex:n "OLD" ; UNSEEN 1 ], [ ex:n "same" ; UNSEEN 2 ]`},
		{stored: `<> ex:a [ ex:n "OLD" ; ex:key 1 ; UNSEEN 1 ], [ ex:n "OLD" ; ex:key 2 ; UNSEEN 2 ]`},
		{stored: label},
		{`<> ex:a [ ex:n "OLD 1" ; UNSEEN 1 ], [ ex:n "OLD 2" ; UNSEEN 2 ]`, `<> ex:a [ ex:n "OLD 1" ], [ ex:n "OLD 2" ]`},
		{`<> ex:a [ foaf:name "OLD" ; UNSEEN 1 ]`, `<> ex:a [ foaf:name "OLD" ]`},
	} {
		url := s.Create("changes", `<> dcterms:title "A" . `+strings.ReplaceAll(c.stored, "UNSEEN", unseen)+" .")
		edited := strings.ReplaceAll(s.Get(url, "Accept", "application/rdf+xml").Body, "OLD", "NEW")
		sendAs(s, http.MethodPut, url, "application/rdf+xml", edited, "If-Match", "*").Want(http.StatusOK)
		assertWritten(t, s, url, `<> dcterms:title "A" . `+strings.NewReplacer("UNSEEN", unseen, "OLD", "NEW").Replace(cmp.Or(c.want, c.stored))+" .")
	}
}
