package sparqlupdate_test

import "testing"

func TestAnInsertFindsAResourceByEachOfItsFormerURIs(t *testing.T) {
	f := start(t)
	f.Import("main/requirements", "/resources/1", `dcterms:title "Stop" ; oslcd:formerURI "https://old.example/a", "https://old.example/b"`)
	f.update(`INSERT DATA { <https://old.example/a> dcterms:subject "a" . <https://old.example/b> dcterms:subject "b" }`)
	f.has(`?s dcterms:subject "a", "b"`, "/resources/1")
}
