package core_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// rdflib.js writes out every IRI, and finds a blank node by all of the triples around it.
func TestAPatchEditsBlankNodesAsRDFLibDoes(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; ex:part [ ex:n 1 ; ex:inner [ ex:n 1 ] ], [ ex:n 2 ] ; oslc_cm:relatedChangeRequest ex:a .`+labelled)
	send := func(body string) {
		t.Helper()
		sparqlPatch(s, url, strings.ReplaceAll(body, "<>", "<"+url+">")).Want(http.StatusOK)
	}
	send("DELETE { ?_g_L3C9 ex:n 1 .\n }\nINSERT { ?_g_L3C9 ex:n \"3\" .\n?_g_L3C9 ex:more _:n0 .\n_:n0 ex:n 4 .\n }\n" +
		"WHERE { ?_g_L2C5 ex:inner ?_g_L3C9 .\n?_g_L3C9 ex:n 1 .\n<> ex:part ?_g_L2C5 .\n?_g_L2C5 ex:n 1 . }\n")
	send(`DELETE { ?l dcterms:title "label" . } INSERT { ?l dcterms:title "other" . } WHERE { ?l rdf:subject <> . ?l rdf:object ex:a . ?l dcterms:title "label" . }`)
	send(`DELETE { <> ex:part ?b . ?b ex:n 2 . } WHERE { <> ex:part ?b . ?b ex:n 2 . }`)
	assertWritten(t, s, url, `<> dcterms:title "A" ; ex:part [ ex:n 1 ; ex:inner [ ex:n "3" ; ex:more [ ex:n 4 ] ] ] ; oslc_cm:relatedChangeRequest ex:a .`+
		strings.Replace(labelled, "label", "other", 1))
}

// Fedora's clients delete each property that they set, whether or not it has a value.
func TestAPatchReplacesPropertiesAsFedorasClientsDo(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; dcterms:subject "x", "y" ; ex:note <#n> . <#n> ex:n 1 .`)
	var deletions string
	for _, pattern := range []string{"<> dcterms:title", "<> dcterms:subject", "<> dcterms:description", "<#n> ex:n"} {
		deletions += "DELETE { " + pattern + " ?old . }\n  WHERE { " + pattern + " ?old . } ;\n"
	}
	sparqlPatch(s, url, deletions+`INSERT { <> dcterms:title "B" . <> dcterms:description "D" . <#n> ex:n 2 . } WHERE { }`).Want(http.StatusOK)
	sparqlPatch(s, url, `DELETE { } INSERT { <> ex:was ?title } WHERE { <> dcterms:title ?title ; oslcd:history [] }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "B" ; dcterms:description "D" ; ex:was "B" ; ex:note <#n> . <#n> ex:n 2 .`)

	sparqlPatch(s, url, `DELETE { <> ?p ?o } INSERT { <> dcterms:title "C" } WHERE { <> ?p ?o }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "C" .`)
}

func TestAPatchSeesOnlyItsResourceAndItsEarlierOperations(t *testing.T) {
	s := servertest.Start(t)
	other := s.Create("changes", `<> dcterms:title "Other" .`)
	url := s.Create("changes", `<> dcterms:title "A" .`)
	sparqlPatch(s, url, `INSERT DATA { <> ex:part _:a } ; INSERT DATA { _:a ex:n 1 ; ex:brief [ ex:n 0 ] } ;
		WITH <> DELETE { ?part ex:brief ?b . ?b ex:n 0 } INSERT { ?part ex:n 2 } WHERE { <> ex:part ?part . ?part ex:brief ?b } ;
		INSERT { <> dcterms:subject ?title } WHERE { [] dcterms:title ?title }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "A" ; dcterms:subject "A" ; ex:part [ ex:n 1, 2 ] .`)

	tag := tagOf(s, url)
	sparqlPatch(s, url, `DELETE { <> dcterms:title ?t } INSERT { <> dcterms:title "B" } WHERE { <> dcterms:title ?t, "stale" }`).Want(http.StatusOK)
	assert.Contains(t, messageOf(t, sparqlPatch(s, url, `INSERT DATA { GRAPH <`+other+`> { <> ex:n 1 } }`).Want(http.StatusConflict)), "not this resource's")
	assert.Contains(t, messageOf(t, sparqlPatch(s, url, `INSERT { <> ex:n ?o } WHERE { SERVICE </sparql> { ?s ?p ?o } }`).Want(http.StatusBadRequest)), "SERVICE cannot be used")
	assert.Equal(t, tag, tagOf(s, url))
	assert.Equal(t, "Other", valueOf(s, other, vocab.DCTitle))
}

func TestAPatchFindsTheBooleansThatRDFLibSpellsAsDigits(t *testing.T) {
	s := servertest.Start(t)
	url := s.Create("changes", `<> dcterms:title "A" ; ex:flag false ; ex:part [ ex:n 1 ; ex:flag true ] .`)
	const yes, no = `"1"^^<http://www.w3.org/2001/XMLSchema#boolean>`, `"0"^^<http://www.w3.org/2001/XMLSchema#boolean>`
	sparqlPatch(s, url, `DELETE { ?b ex:n 1 . } INSERT { ?b ex:n 2 . } WHERE { <> ex:part ?b . ?b ex:n 1 . ?b ex:flag `+yes+` . }`).Want(http.StatusOK)
	sparqlPatch(s, url, `DELETE DATA { <> ex:flag `+no+` . } ; INSERT DATA { <> ex:flag `+yes+` . }`).Want(http.StatusOK)
	assertWritten(t, s, url, `<> dcterms:title "A" ; ex:flag `+yes+` ; ex:part [ ex:n 2 ; ex:flag true ] .`)
}
