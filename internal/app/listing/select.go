package listing

import (
	"context"
	"errors"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Everything is the selection that shows a resource whole.
var Everything = resource.Selection{{Property: query.AnyProperty}}

// A projection is a compiled selection. Unless it is empty it shows
// rdf:type too, which clients need to interpret a result.
type projection struct {
	fields   []field
	whole    bool
	label    bool               // it names rdfs:label, which for a resource without one is its title
	children bool               // it names oslcd:child, which * leaves out
	wanted   *store.PropertySet // nil if it takes the whole record
	expected int                // triples, roughly
}

type field struct {
	property rdf.IRI
	nested   *projection
}

func newProjection(selection resource.Selection, b *binder) *projection {
	p := &projection{wanted: new(store.PropertySet)}
	if len(selection) > 0 {
		selection = append(resource.Selection{{Property: vocab.RDFType}}, selection...)
	}
	computed := false
	for _, selected := range selection {
		f := field{property: b.iri(selected.Property)}
		p.expected++
		if selected.Nested != nil {
			f.nested = newProjection(selected.Nested, b)
			p.expected += f.nested.expected
		}
		p.fields = append(p.fields, f)
		p.whole = p.whole || f.property == query.AnyProperty
		p.label = p.label || f.property == vocab.RDFSLabel
		p.children = p.children || f.property == vocab.OwnChild
		// What is computed is in no index. Computing it needs the whole record.
		known := b.schema.Property(f.property)
		computed = computed || known == nil || known.Computed || p.label || b.schema.IsOptionalState(f.property)
		if !computed {
			p.wanted.Add(f.property)
		}
	}
	if p.whole || computed {
		p.wanted = nil
	}
	const usual, most = 32, 64
	if p.whole {
		p.expected += usual
	}
	p.expected = min(p.expected, most)
	return p
}

// Select returns what a selection shows of a resource. Each property that it
// names must be known. IRIs in it are absolute ones under the base URL, if that is set.
func Select(r *resource.Reader, res *resource.Resource, selection resource.Selection, in *baseurl.Base) (d rdf.Description, err error) {
	b := newBinder(r, Listing{In: catalog.Collection{Project: res.Project}, BaseURL: in})
	p := newProjection(selection, b)
	if err := checkKnown(r, p, b); err != nil {
		return d, err
	}
	d.Subject = res.Subject()
	rec := record.Record{Header: res.Header, Graph: slices.Clip(res.Graph)} // since describe appends to it
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		d.Graph, err = (&selector{Reader: r, ctx: ctx, out: make(rdf.Graph, 0, p.expected)}).describe(&rec, p)
		return err
	})
	return d, err
}

func checkKnown(r *resource.Reader, p *projection, b *binder) error {
	for _, f := range p.fields {
		if !r.IsKnownProperty(f.property) && f.property != vocab.RDFSLabel && !resource.IsDerived(f.property) {
			return fault.UnknownProperty.With(b.schema.Name(f.property))
		}
		if f.nested != nil {
			if err := checkKnown(r, f.nested, b); err != nil {
				return err
			}
		}
	}
	return nil
}

// A selector applies projections. All that it selects shares one array.
type selector struct {
	*resource.Reader
	ctx context.Context
	out rdf.Graph

	// For one description:
	start   int
	visited map[visit]bool // which makes cycles, and many paths to one node, cost nothing
	records map[*projection]*record.Record
}

type visit struct {
	node       rdf.Term
	projection *projection
}

// maxSelected bounds the triples of one description.
const maxSelected = 500_000

func (s *selector) describe(rec *record.Record, p *projection) (rdf.Graph, error) {
	s.start = len(s.out)
	clear(s.visited)
	if err := s.fromRecord(rec, p); err != nil {
		return nil, err
	}
	g := s.out[s.start:len(s.out):len(s.out)]
	if len(s.visited) > 0 {
		g = graphs.Distinct(g)
	}
	return g, nil
}

// triplesOf returns a record's triples, with the computed ones if a projection may show any.
func (s *selector) triplesOf(rec *record.Record, p *projection) (rdf.Graph, error) {
	if p.shows(vocab.RMUses, true) && !rec.Value(vocab.RMUses).IsZero() {
		if err := s.ApplyOutline(rec); err != nil {
			return nil, err
		}
	}
	if p.wanted != nil {
		return rec.Graph, nil
	}
	res := s.ResourceOf(rec)
	if res == nil {
		return rec.Graph, nil
	}
	g := res.AppendComputed(rec.Graph)
	rec.Graph = g[:len(rec.Graph)] // so the next record that is read into it has room for them
	if p.label && rec.Value(vocab.RDFSLabel).IsZero() {
		g.Add(rec.Subject(), vocab.RDFSLabel, rdf.String(res.Title()))
	}
	if p.children {
		return s.AppendChildren(s.ctx, g, res)
	}
	return g, nil
}

func (s *selector) fromRecord(rec *record.Record, p *projection) error {
	g, err := s.triplesOf(rec, p)
	if err != nil {
		return err
	}
	self := rec.Subject()
	var inner graphs.Nodes
	if last := len(rec.Graph) - 1; last >= 0 && rec.Graph[last].Subject != self { // own triples come first
		inner = graphs.NodesOf(g)
		g = inner[self]
		delete(inner, self)
	}
	if err := s.fromNode(g, inner, p); err != nil {
		return err
	}
	if inner == nil {
		return nil
	}
	// Add the nodes that go with what was selected.
	shown := map[rdf.Term]bool{}
	for _, t := range g {
		if p.shows(t.Predicate, false) {
			inner.Reach(shown, t.Object)
		}
	}
	for node := range inner {
		if link, ok := inner.Statement(node); p.whole || ok && link.Subject == self && p.shows(link.Predicate, true) {
			shown[node] = true
		}
	}
	for _, t := range rec.Graph {
		if shown[t.Subject] {
			s.out = append(s.out, t)
		}
	}
	return nil
}

// shows reports whether a property is selected, with a nested selection or without.
func (p *projection) shows(property rdf.IRI, nestedToo bool) bool {
	for _, f := range p.fields {
		if (f.property == property || f.property == query.AnyProperty) && (nestedToo || f.nested == nil) {
			return true
		}
	}
	return false
}

// fromNode selects from one node's triples.
func (s *selector) fromNode(g rdf.Graph, inner graphs.Nodes, p *projection) error {
	if p.whole {
		s.out = append(s.out, g...)
	}
	for i := 0; i < len(g) && !p.whole; i++ {
		if p.shows(g[i].Predicate, true) {
			s.out = append(s.out, g[i])
		}
	}
	for _, f := range p.fields {
		if f.nested == nil {
			continue
		}
		for _, t := range g {
			if (t.Predicate == f.property || f.property == query.AnyProperty) && !t.Object.IsLiteral() {
				if err := s.follow(t.Object, inner, f.nested); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *selector) follow(node rdf.Term, inner graphs.Nodes, p *projection) error {
	if s.visited == nil {
		s.visited, s.records = map[visit]bool{}, map[*projection]*record.Record{}
	}
	if len(s.out)-s.start > maxSelected {
		return fault.SelectionTooLarge.With(strconv.Itoa(maxSelected), s.out[s.start].Subject.Value())
	}
	if err := s.ctx.Err(); err != nil || s.visited[visit{node, p}] {
		return err
	}
	s.visited[visit{node, p}] = true
	if own := inner[node]; p.label && own.Object(node, vocab.RDFSLabel).IsZero() {
		if name := graphs.NameIn(own, node); name != "" {
			s.out.Add(node, vocab.RDFSLabel, rdf.String(name))
		}
	}
	if err := s.fromNode(inner[node], inner, p); err != nil || !node.IsIRI() {
		return err
	}
	if label := s.Catalog.Schema.Label(node); label != "" && p.shows(vocab.RDFSLabel, true) {
		s.out.Add(node, vocab.RDFSLabel, rdf.String(label))
	}
	if discussion, err := comments.DiscussionAt(s.ctx, s.Reader, node.IRI()); err != nil {
		return err
	} else if discussion != nil {
		return s.fromNode(discussion, nil, p)
	}
	if s.records[p] == nil { // one for each level, since a level's is in use while the next is read
		s.records[p] = new(record.Record)
	}
	target := s.records[p]
	if err := s.LoadSubject(target, node.IRI(), p.wanted); errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	return s.fromRecord(target, p)
}

// CanSelect reports whether Select would take a property's name.
func CanSelect(r *resource.Reader, property rdf.IRI) bool {
	return checkKnown(r, &projection{fields: []field{{property: property}}}, newBinder(r, Listing{})) == nil
}
