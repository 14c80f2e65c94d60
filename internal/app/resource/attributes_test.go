package resource_test

import (
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

func addAttributes(w *resource.Writer, attributes ...shapes.Attribute) error {
	_, err := w.AddAttributes(w.Catalog.Project("main"), attributes...)
	return err
}

func TestAnAttributeIsInOneProjectAndOnlyWidens(t *testing.T) {
	a := apptest.New(t)
	const risk = vocab.Custom + "status"
	level := shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: risk, Title: "Risk", ValueType: vocab.XSDString, Choices: []string{"low"}}
	a.Write(func(w *resource.Writer) error { return w.AddProject("apart", catalog.ProjectSettings{}) })
	require.Error(t, a.WriteAs(apptest.Member("rita", "main", access.CanRead), func(w *resource.Writer) error { return addAttributes(w, level) }))
	require.NoError(t, a.WriteAs(apptest.Member("will", "main", access.CanWrite), func(w *resource.Writer) error { return addAttributes(w, level) }))
	create := func(collection, values string) error {
		_, err := a.CreateAs(access.Operator, collection, `dcterms:title "Leak" ; <`+risk+`> `+values)
		return err
	}
	require.NoError(t, create("main/defects", `"low"`))
	require.Error(t, create("main/defects", `"high"`))
	require.NoError(t, create("apart/defects", `"high"`))
	require.Equal(t, "status2", a.Collection("main/defects").Shape.Property(risk).Name, "oslc_cm:status keeps its name")

	level.Choices = []string{"high"}
	a.Write(func(w *resource.Writer) error { return addAttributes(w, level) })
	require.NoError(t, create("main/defects", `"low"`))
	require.NoError(t, create("main/defects", `"high"`))
	require.Error(t, create("main/defects", `"low", "high"`))

	a.Write(func(w *resource.Writer) error {
		return addAttributes(w, shapes.Attribute{Class: level.Class, Definition: risk, ValueType: vocab.XSDInteger, Many: true})
	})
	require.NoError(t, create("main/defects", `"low", 7`))

	a.Write(func(w *resource.Writer) error { return w.RemoveAttribute(w.Catalog.Project("main"), risk) })
	require.Nil(t, a.Collection("main/defects").Shape.Property(risk))
}

func TestAFileOfShapesTakesThePlaceOfAnAttribute(t *testing.T) {
	a := apptest.New(t)
	const cost rdf.IRI = vocab.Custom + "cost"
	a.Write(func(w *resource.Writer) error {
		return addAttributes(w, shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: cost, ValueType: vocab.XSDString})
	})
	file := apptest.Source(t, "cost.ttl", `[] a oslc:ResourceShape ; oslc:describes oslc_cm:Defect ;
		oslc:property [ oslc:propertyDefinition <`+string(cost)+`> ; oslc:valueType xsd:integer ] .`)
	a.Write(func(w *resource.Writer) error { return w.AddShapes(file) })
	require.Equal(t, vocab.XSDInteger, a.Collection("main/defects").Shape.Property(cost).ValueType)
	require.Equal(t, vocab.XSDString, a.Collection("main/tasks").Shape.Property(cost).ValueType)
}

func TestAnAttributeIsKnownOnlyToThoseWhoReadItsProject(t *testing.T) {
	t.Parallel()
	a := apptest.New(t)
	const cost rdf.IRI = vocab.Custom + "cost"
	a.Write(func(w *resource.Writer) error {
		return addAttributes(w, shapes.Attribute{Class: vocab.CMChangeRequestClass, Definition: cost})
	})
	a.ReadAs(apptest.Reader, func(r *resource.Reader) { require.True(t, r.IsKnownProperty(cost)) })
	a.ReadAs(apptest.OtherWriter, func(r *resource.Reader) { require.False(t, r.IsKnownProperty(cost)) })
}
