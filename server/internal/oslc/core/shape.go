package core

import (
	"net/http"
	"net/url"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// sendShape answers with a shape that a function makes for the request's collection.
func sendShape(x *exchange.Exchange, describe func(catalog.Collection) document) error {
	c, err := x.Collection()
	if err != nil {
		return err
	}
	a, err := negotiate(x)
	if err != nil {
		return err
	}
	// IBM's Python client reads the shapes of CM only flat, and those of RM only nested.
	a.options.Flat = c.Shape.Domain() == vocab.CM
	a.options.Prefixes = c.Project.Schema.Prefixes
	return a.send(http.StatusOK, *describe(c).Description)
}

func getShape(x *exchange.Exchange) error      { return sendShape(x, describeShape) }
func getQueryShape(x *exchange.Exchange) error { return sendShape(x, describeQueryShape) }

// queryShapePath is the address of the shape of a query's result, below its base.
const queryShapePath = "/query-shape"

// describeQueryShape describes a result's container, which is how OSLC Query leads
// from a query capability to the properties that a query can name.
func describeQueryShape(c catalog.Collection) document {
	iri := c.IRI() + queryShapePath
	d := newDocument(iri.Term(), vocab.OSLCResourceShapeClass)
	d.text(vocab.DCTitle, c.Shape.Title+": query result")
	d.link(vocab.OSLCDescribes, vocab.LDPDirectContainerClass)
	member := d.child(vocab.OSLCProperty, vocab.OSLCPropertyClass, iri+"#member")
	describeProperty(member, c.Project, &shapes.Property{
		Definition: vocab.RDFSMember, Name: "member", Title: "Member", Many: true, ReadOnly: true,
		ValueType: vocab.OSLCAnyResource, Representation: vocab.OSLCEither, Range: []rdf.IRI{c.Shape.Class},
	})
	member.add(vocab.OSLCIsMemberProperty, literal.OfBool(true))
	return d
}

// describeShape describes a shape from the very values that validate against it.
func describeShape(c catalog.Collection) document {
	d := newDocument(c.ShapeIRI().Term(), vocab.OSLCResourceShapeClass)
	d.text(vocab.DCTitle, c.Shape.Title)
	d.text(vocab.DCDescription, c.Shape.Description)
	d.link(vocab.OSLCDescribes, c.Shape.Class)
	labelled := map[rdf.Term]bool{}
	for _, p := range c.Shape.Properties {
		describeProperty(d.child(vocab.OSLCProperty, vocab.OSLCPropertyClass, c.ShapeIRI()+"#"+rdf.IRI(url.PathEscape(p.Name))), c.Project, p)
		for _, choice := range p.Allowed {
			if choice.Value.IsIRI() && !labelled[choice.Value] {
				labelled[choice.Value] = true
				d.Graph.Add(choice.Value, vocab.RDFSLabel, rdf.String(choice.Label))
			}
		}
	}
	return d
}

func describeProperty(d document, project *catalog.Project, p *shapes.Property) {
	d.add(vocab.OSLCName, rdf.String(p.Name))
	d.text(vocab.DCTitle, p.Title)
	d.text(vocab.DCDescription, p.Description)
	d.link(vocab.OSLCPropertyDefinition, p.Definition)
	d.link(vocab.OSLCOccurs, p.Occurs())
	d.link(vocab.OSLCValueType, p.ValueType)
	d.link(vocab.OSLCRepresentation, p.Representation)
	for _, class := range p.Range {
		d.link(vocab.OSLCRange, class)
	}
	if len(p.Range) == 1 {
		if shape := project.Schema.ByClass(p.Range[0]); shape != nil {
			d.link(vocab.OSLCValueShape, catalog.Collection{Project: project, Shape: shape}.ShapeIRI())
		}
	}
	d.add(vocab.OSLCReadOnly, literal.OfBool(p.ReadOnly))
	if p.Hidden {
		d.add(vocab.OSLCHidden, literal.OfBool(true))
	}
	if p.Computed && p.Definition != vocab.OSLCDiscussedBy { // which leads a condition to the comments
		d.add(vocab.OSLCQueryable, literal.OfBool(false))
	}
	if p.MaxSize > 0 {
		d.add(vocab.OSLCMaxSize, literal.OfInt(p.MaxSize))
	}
	for _, choice := range p.Allowed {
		d.add(vocab.OSLCAllowedValue, choice.Value)
	}
	for _, v := range p.Defaults {
		d.add(vocab.OSLCDefaultValue, v)
	}
}
