package spreadsheet_test

import (
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestAnAttributeKeepsATypeThatTakesTheCells(t *testing.T) {
	t.Parallel()
	const effort rdf.IRI = vocab.Custom + "effort"
	for _, c := range []struct {
		has  rdf.IRI
		cell string
		want rdf.IRI
	}{{vocab.XSDInteger, "20", vocab.XSDInteger}, {vocab.XSDDouble, "2.5", vocab.XSDDouble}, {vocab.XSDInteger, "2.5", vocab.XSDDecimal}, {vocab.XSDInteger, "many", ""}} {
		d := newTestStore(t)
		d.write(func(w *resource.Writer) error {
			_, err := w.AddAttributes(w.Catalog.Project("main"), shapes.Attribute{Class: vocab.RMRequirementClass, Definition: effort, ValueType: c.has})
			return err
		})
		d.mustImport("ID,Title,Effort\nA,a,"+c.cell, asRequirement)
		assert.Equal(t, c.want, d.get("A").Shape.Property(effort).ValueType, c)
		assert.Equal(t, c.cell, d.get("A").Value(effort).Value())
	}
}
