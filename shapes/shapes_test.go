package shapes_test

import (
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/shapes"
	"oslcd/vocab"
)

const partClass rdf.IRI = "https://example.org/ns#Part"

func TestParseNamesTheFileThatIsWrong(t *testing.T) {
	_, err := shapes.Parse(shapes.File{Name: "cut.ttl", Content: iotest.ErrReader(io.ErrClosedPipe)})
	require.ErrorIs(t, err, io.ErrClosedPipe)
	require.ErrorContains(t, err, "cut.ttl")

	for content, want := range map[string]string{
		"<a> <b>": "reading second.ttl: ",
		"":        "In second.ttl: It has no oslc:ResourceShape",
		partShape + "[] a oslc:ResourceShape ; oslc:describes ex:Part ; <urn:oslcd:vocab#colums> () .": "In second.ttl: ex:Part has oslcd:colums",
	} {
		_, err := shapes.Parse(
			shapes.File{Name: "first.ttl", Content: strings.NewReader(partShape)},
			shapes.File{Name: "second.ttl", Content: strings.NewReader(content)})
		require.ErrorContains(t, err, want)
	}
}

func TestParseReadsAnySyntax(t *testing.T) {
	schema, err := shapes.Parse(shapes.File{Name: "part.rdf", Syntax: rdf.RDFXML, Base: "https://example.org/ns", Content: strings.NewReader(`
		<ResourceShape xmlns="` + vocab.OSLC + `" xmlns:rdf="` + vocab.RDF + `"><describes rdf:resource="#Part"/></ResourceShape>`)})
	require.NoError(t, err)
	all := schema.Shapes()
	part := all[len(all)-1]
	assert.Same(t, part, schema.Shape(partClass))
	assert.Equal(t, []string{string(partClass), "Part", "parts"}, []string{string(part.Class()), part.Title(), part.Collection()})
}

func TestADescriptionOfNoKnownTypeHasNoShape(t *testing.T) {
	schema, err := shapes.Parse()
	require.NoError(t, err)
	assert.Nil(t, schema.Shape(partClass))
	d := rdf.Description{Subject: rdf.Blank("a")}
	d.Graph.Add(d.Subject, vocab.RDFType, partClass.Term())
	_, err = schema.Validate(d)
	require.ErrorIs(t, err, shapes.ErrNoShape)
}

func TestACallerCannotChangeASchema(t *testing.T) {
	schema, err := shapes.Parse()
	require.NoError(t, err)
	task := schema.Shape(vocab.CMTaskClass)
	for _, p := range task.Properties() {
		clear(p.Defaults)
		clear(p.Range)
	}
	clear(schema.Shapes())
	fresh, err := shapes.Parse()
	require.NoError(t, err)
	assert.Equal(t, fresh.Shape(vocab.CMTaskClass).Properties(), task.Properties())
	assert.NotContains(t, schema.Shapes(), (*shapes.Shape)(nil))
}

func TestParseRefusesAFileWithoutContent(t *testing.T) {
	_, err := shapes.Parse(shapes.File{Name: "empty.ttl"})
	require.ErrorContains(t, err, "has no Content")
}
