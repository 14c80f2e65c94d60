package core

import (
	"net/http"
	"net/url"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// sendShape answers with a shape that a function makes for the request's collection.
func sendShape(x *exchange.Exchange, describe func(catalog.Collection) response.Document) error {
	c, err := x.Collection()
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	// IBM's Python client reads the shapes of CM only flat, and those of RM only nested.
	out.Options.Flat = c.Shape.Domain() == vocab.CM
	out.Options.Prefixes = c.Project.Schema.Prefixes
	return out.Send(http.StatusOK, *describe(c).Description)
}

func getShape(x *exchange.Exchange) error      { return sendShape(x, describeShape) }
func getQueryShape(x *exchange.Exchange) error { return sendShape(x, describeQueryShape) }

// queryShapePath is the address of the shape of a query's result, below its base.
const queryShapePath = "/query-shape"

// describeQueryShape describes a result's container, which is how OSLC Query leads
// from a query capability to the properties that a query can name.
func describeQueryShape(c catalog.Collection) response.Document {
	iri := c.IRI() + queryShapePath
	d := response.NewDocument(iri.Term(), vocab.OSLCResourceShapeClass)
	d.Text(vocab.DCTitle, c.Shape.Title+": query result")
	d.Link(vocab.OSLCDescribes, vocab.LDPDirectContainerClass)
	member := d.Child(vocab.OSLCProperty, vocab.OSLCPropertyClass, iri+"#member")
	describeProperty(member, c.Project, &shapes.Property{
		Definition: vocab.RDFSMember, Name: "member", Title: "Member", Many: true, ReadOnly: true,
		ValueType: vocab.OSLCAnyResource, Representation: vocab.OSLCEither, Range: []rdf.IRI{c.Shape.Class},
	})
	member.Add(vocab.OSLCIsMemberProperty, literal.OfBool(true))
	return d
}

// describeShape describes a shape from the same values that validation uses.
func describeShape(c catalog.Collection) response.Document {
	d := response.NewDocument(c.ShapeIRI().Term(), vocab.OSLCResourceShapeClass)
	d.Text(vocab.DCTitle, c.Shape.Title)
	d.Text(vocab.DCDescription, c.Shape.Description)
	d.Link(vocab.OSLCDescribes, c.Shape.Class)
	labelled := map[rdf.Term]bool{}
	for _, p := range c.Shape.Properties {
		describeProperty(d.Child(vocab.OSLCProperty, vocab.OSLCPropertyClass, c.ShapeIRI()+"#"+rdf.IRI(url.PathEscape(p.Name))), c.Project, p)
		for _, choice := range p.Allowed {
			if choice.Value.IsIRI() && !labelled[choice.Value] {
				labelled[choice.Value] = true
				d.Graph.Add(choice.Value, vocab.RDFSLabel, rdf.String(choice.Label))
			}
		}
	}
	return d
}

func describeProperty(d response.Document, project *catalog.Project, p *shapes.Property) {
	d.Add(vocab.OSLCName, rdf.String(p.Name))
	d.Text(vocab.DCTitle, p.Title)
	d.Text(vocab.DCDescription, p.Description)
	d.Link(vocab.OSLCPropertyDefinition, p.Definition)
	d.Link(vocab.OSLCOccurs, p.Occurs())
	d.Link(vocab.OSLCValueType, p.ValueType)
	d.Link(vocab.OSLCRepresentation, p.Representation)
	for _, class := range p.Range {
		d.Link(vocab.OSLCRange, class)
	}
	if len(p.Range) == 1 {
		if shape := project.Schema.ByClass(p.Range[0]); shape != nil {
			d.Link(vocab.OSLCValueShape, catalog.Collection{Project: project, Shape: shape}.ShapeIRI())
		}
	}
	d.Add(vocab.OSLCReadOnly, literal.OfBool(p.ReadOnly))
	if p.Hidden {
		d.Add(vocab.OSLCHidden, literal.OfBool(true))
	}
	if p.Computed && p.Definition != vocab.OSLCDiscussedBy { // which leads a condition to the comments
		d.Add(vocab.OSLCQueryable, literal.OfBool(false))
	}
	if p.MaxSize > 0 {
		d.Add(vocab.OSLCMaxSize, literal.OfInt(p.MaxSize))
	}
	for _, choice := range p.Allowed {
		d.Add(vocab.OSLCAllowedValue, choice.Value)
	}
	for _, v := range p.Defaults {
		d.Add(vocab.OSLCDefaultValue, v)
	}
}
