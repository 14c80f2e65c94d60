package customize

import (
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A document is a file that is being changed. What else it has, perhaps written by hand, stays.
type document struct {
	shapes.Source
	isLast bool // no file of shapes applies after it
	blanks int
}

func newDocument(source shapes.Source, known *shapes.Schema) *document {
	prefixes := map[string]string{prefix: Namespace}
	maps.Copy(prefixes, known.Prefixes)
	maps.Copy(prefixes, source.Prefixes)
	d := &document{Source: shapes.Source{Name: source.Name, Prefixes: prefixes}, isLast: true}
	labels := map[rdf.Term]rdf.Term{}
	relabel := func(term rdf.Term) rdf.Term { // so that no new blank node has the label of an old one
		if !term.IsBlank() {
			return term
		}
		if labels[term].IsZero() {
			labels[term] = d.blank()
		}
		return labels[term]
	}
	for _, t := range source.Graph {
		d.Graph.Add(relabel(t.Subject), t.Predicate, relabel(t.Object))
	}
	return d
}

// openShapes returns the file FileName, for a server's administrator.
func openShapes(r *resource.Reader) (*document, error) {
	sources, err := addedShapes(r)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(sources, func(s shapes.Source) bool { return s.Name == FileName })
	if i < 0 {
		return newDocument(shapes.Source{Name: FileName}, r.Catalog.Schema), nil
	}
	d := newDocument(sources[i], r.Catalog.Schema)
	d.isLast = i == len(sources)-1
	return d, nil
}

// parsed returns the document as a command would read it from its Turtle.
func (d *document) parsed() (shapes.Source, error) {
	file, err := fileOf(d.Source)
	if err != nil {
		return shapes.Source{}, err
	}
	return file.Source()
}

func (d *document) store(w *resource.Writer) error {
	source, err := d.parsed()
	if err != nil {
		return err
	}
	return w.AddShapes(source)
}

func (d *document) blank() rdf.Term {
	d.blanks++
	return rdf.Blank("n" + strconv.Itoa(d.blanks))
}

func (d *document) mentions(iri rdf.IRI) bool {
	return slices.ContainsFunc(d.Graph, func(t rdf.Triple) bool { return t.Subject == iri.Term() || t.Object == iri.Term() })
}

// link adds a triple for each IRI that is not empty.
func (d *document) link(subject rdf.Term, property rdf.IRI, objects ...rdf.IRI) {
	for _, object := range objects {
		if object != "" {
			d.Graph.Add(subject, property, object.Term())
		}
	}
}

// text adds a triple for each text that is not empty.
func (d *document) text(subject rdf.Term, property rdf.IRI, texts ...string) {
	for _, text := range texts {
		if text != "" {
			d.Graph.Add(subject, property, rdf.String(text))
		}
	}
}

// list makes an RDF list a property's only value.
func (d *document) list(subject rdf.Term, property rdf.IRI, items []rdf.Term) {
	d.remove(subject, property)
	for _, item := range items {
		cell := d.blank()
		d.Graph.Add(subject, property, cell)
		d.Graph.Add(cell, vocab.RDFFirst, item)
		subject, property = cell, vocab.RDFRest
	}
	d.link(subject, property, vocab.RDFNil)
}

// partLinks lead to the cells of a list, and to the parts of a workflow.
var partLinks = []rdf.IRI{
	vocab.RDFRest, terms.OwnWorkflow, terms.OwnValueOrder, terms.OwnState, terms.OwnAction,
	vocab.RDFFirst, terms.OwnInitial, terms.OwnFrom, terms.OwnTo, terms.OwnLapsesTo,
}

// remove removes a property's values, with the lists and the parts of workflows that nothing else uses.
func (d *document) remove(subject rdf.Term, property rdf.IRI) {
	d.removeAll(func(t rdf.Triple) bool { return t.Subject == subject && t.Predicate == property }, property != terms.OwnValueOrder)
}

// removeAll keeps what is said of the items of a list, unless withItems is set.
func (d *document) removeAll(matches func(rdf.Triple) bool, withItems bool) {
	var parts []rdf.Term
	for _, t := range d.Graph {
		if matches(t) && slices.Contains(partLinks, t.Predicate) && (withItems || t.Predicate != vocab.RDFFirst) {
			parts = append(parts, t.Object)
		}
	}
	d.Graph = slices.DeleteFunc(d.Graph, matches)
	for _, part := range parts {
		if !slices.ContainsFunc(d.Graph, func(t rdf.Triple) bool { return t.Object == part }) {
			d.removeAll(func(t rdf.Triple) bool { return t.Subject == part }, withItems)
		}
	}
}

func (d *document) addShape(class rdf.IRI) rdf.Term {
	stem := upperCamelOf(class) + "Shape"
	node := custom(freeName(stem, func(local string) bool { return d.mentions(custom(local)) })).Term()
	d.link(node, vocab.RDFType, vocab.OSLCResourceShapeClass)
	d.link(node, vocab.OSLCDescribes, class)
	return node
}

// shapeNode returns the node that has the last word on a type, which it adds if there is none.
func (d *document) shapeNode(shape *shapes.Shape) rdf.Term {
	if nodes := slices.Collect(d.Graph.Subjects(vocab.OSLCDescribes, shape.Class.Term())); len(nodes) > 0 {
		return nodes[len(nodes)-1]
	}
	node := d.addShape(shape.Class)
	if !shape.IsFallback {
		return node
	}
	// Such a type leaves these to the first file that describes it.
	var columns []rdf.Term
	for _, p := range shape.Columns {
		columns = append(columns, p.Definition.Term())
	}
	d.list(node, terms.OwnColumns, columns)
	for _, p := range shape.Properties {
		if p.Required && !p.ReadOnly {
			d.addProperty(node, p)
		}
	}
	return node
}

// propertyNode returns the node that describes a property in a shape's node, which it adds if there is none.
func (d *document) propertyNode(shape rdf.Term, property rdf.IRI) rdf.Term {
	for node := range d.Graph.Objects(shape, vocab.OSLCProperty) {
		if d.Graph.Has(node, vocab.OSLCPropertyDefinition, property.Term()) {
			return node
		}
	}
	node := d.blank()
	d.Graph.Add(shape, vocab.OSLCProperty, node)
	d.link(node, vocab.OSLCPropertyDefinition, property)
	return node
}

func (d *document) addProperty(shape rdf.Term, p *shapes.Property) rdf.Term {
	node := d.propertyNode(shape, p.Definition)
	d.text(node, vocab.DCTitle, p.Title)
	d.text(node, vocab.DCDescription, p.Description)
	d.link(node, vocab.OSLCOccurs, p.Occurs())
	d.link(node, vocab.OSLCValueType, p.ValueType)
	d.link(node, vocab.OSLCRange, p.Range...)
	d.link(node, vocab.OSLCRepresentation, p.Representation)
	if p.ReadOnly {
		d.Graph.Add(node, vocab.OSLCReadOnly, literal.OfBool(true))
	}
	if len(p.Allowed) > 0 {
		d.setChoices(node, p.Allowed, p.Allowed)
	}
	return node
}

// setChoices allows some values of a property, and gives the order of all.
func (d *document) setChoices(node rdf.Term, added, all []shapes.Choice) {
	d.remove(node, terms.OwnValueOrder)
	for _, c := range added {
		if d.Graph.Has(node, vocab.OSLCAllowedValue, c.Value) {
			continue
		}
		d.Graph.Add(node, vocab.OSLCAllowedValue, c.Value)
		if c.Value.IsIRI() && d.Graph.Object(c.Value, vocab.RDFSLabel).IsZero() {
			d.text(c.Value, vocab.RDFSLabel, c.Label)
		}
	}
	order := make([]rdf.Term, len(all))
	for i, c := range all {
		order[i] = c.Value
	}
	d.list(node, terms.OwnValueOrder, order)
}
