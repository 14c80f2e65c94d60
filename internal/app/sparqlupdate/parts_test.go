package sparqlupdate_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
)

func TestAnUpdateCannotForgeOrChangeAPart(t *testing.T) {
	t.Parallel()
	const part = "</resources/1/reviews/r>"
	f := start(t)
	of, g := f.Get(f.Create("main/changes", `dcterms:title "Leak"`)), apptest.Turtle(t, part+" <urn:x:p> 1 .")
	f.Write(func(w *resource.Writer) error {
		_, _, err := w.PutPart(of.Project, rdf.Description{Subject: g[0].Subject, Graph: g})
		return err
	})
	assert.Len(t, f.rowsAs(apptest.Reader, "?part oslcd:partOf </resources/1>"), 1)
	assert.Empty(t, f.rowsAs(apptest.OtherWriter, "?part oslcd:partOf ?of"))
	for text, want := range map[string]error{
		"INSERT DATA { " + part + " :p 2 }":                                                 fault.UpdateOfPart,
		"DELETE WHERE { " + part + " ?p ?o }":                                               fault.UpdateOfPart,
		"INSERT DATA { </resources/1/reviews/new> oslcd:partOf </resources/1> }":            fault.UpdateOfUnknownResource,
		"INSERT DATA { :other oslcd:partOf </resources/1> }":                                fault.UpdateNeedsType,
		"INSERT DATA { GRAPH :g { </resources/1/reviews/r> oslcd:partOf </resources/1> } }": fault.UpdateInWrongGraph,
	} {
		_ = f.refuses(access.Operator, text, want) // which has checked the error
	}
	f.update("DELETE WHERE { ?s ?p </resources/1> } ; DELETE WHERE { </resources/1> ?p ?o }")
	f.has("?s ?p ?o")
}
