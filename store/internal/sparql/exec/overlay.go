package exec

import (
	"context"
	"iter"
	"slices"

	"oslcd/rdf"
)

// An Overlay is a Source with changes on top; see sparql.Overlay. Its terms are those that a query sees.
type Overlay struct {
	base    *Source
	changes changeIndex // to the default graph
	named   map[rdf.IRI]*changeSet
	names   []rdf.IRI // the keys of named, in order
	blanks  map[rdf.Term]matchedBlank
}

// A matchedBlank is a blank node of the base that an evaluation has exported.
type matchedBlank struct {
	term  rdf.Term // inside a query
	graph rdf.IRI
}

// A changeSet is the changes to one graph.
type changeSet struct {
	present map[rdf.Triple]bool // has each changed triple, which the base then no longer counts for
	triples rdf.Graph           // the keys of present, in order
}

// set reports whether this is the triple's first change.
func (c *changeSet) set(t rdf.Triple, present bool) bool {
	if c.present == nil {
		c.present = map[rdf.Triple]bool{}
	}
	first := !c.hides(t)
	c.present[foldObject(t)] = present
	if first {
		c.triples = append(c.triples, t)
	}
	return first
}

func (c *changeSet) hides(t rdf.Triple) bool {
	_, changed := c.present[foldObject(t)]
	return changed
}

func foldObject(t rdf.Triple) rdf.Triple {
	t.Object = Fold(t.Object)
	return t
}

// NewOverlay returns an Overlay that has no changes yet.
func NewOverlay(base *Source) *Overlay {
	return &Overlay{base: base, named: map[rdf.IRI]*changeSet{}, blanks: map[rdf.Term]matchedBlank{}}
}

// Set inserts a quad, or deletes it.
func (o *Overlay) Set(q rdf.Quad, present bool) {
	for _, node := range [...]*rdf.Term{&q.Subject, &q.Object} {
		if matched, ok := o.blanks[*node]; ok {
			*node = matched.term
		}
	}
	name := q.Graph.IRI()
	if name == "" {
		o.changes.set(q.Triple, present)
		return
	}
	if o.named[name] == nil {
		o.named[name], o.names = new(changeSet), append(o.names, name)
	}
	o.named[name].set(q.Triple, present)
}

// GraphOf returns the first named graph of the base that has a blank node which was matched, or "".
func (o *Overlay) GraphOf(node rdf.Term) rdf.IRI { return o.blanks[node].graph }

// Source returns the base with the changes, present and future.
func (o *Overlay) Source() *Source {
	return NewSource(func(ctx context.Context, terms *Terms) Dataset {
		return &overlayDataset{o.base.open(ctx, terms), o, terms}
	})
}

type overlayDataset struct {
	Dataset // the base
	overlay *Overlay
	terms   *Terms
}

func (d *overlayDataset) Default() Graph {
	if len(d.overlay.changes.triples) == 0 {
		return d.Dataset.Default()
	}
	return &overlayGraph{d.Dataset.Default(), &d.overlay.changes, d.terms}
}

func (d *overlayDataset) Named(name ID) (rdf.Graph, bool) {
	g, ok := d.Dataset.Named(name)
	changes := d.overlay.named[d.terms.Term(name).IRI()]
	if changes == nil {
		return g, ok
	}
	g = slices.DeleteFunc(slices.Clone(g), changes.hides)
	for _, t := range changes.triples {
		d.terms.Step()
		if changes.present[foldObject(t)] {
			g = append(g, t)
		}
	}
	return g, len(g) > 0
}

func (d *overlayDataset) Names(s, p, o ID) iter.Seq[ID] {
	return func(yield func(ID) bool) {
		for name := range d.Dataset.Names(s, p, o) {
			if d.overlay.named[d.terms.Term(name).IRI()] == nil && !yield(name) {
				return
			}
		}
		for _, name := range d.overlay.names {
			if !yield(d.terms.Intern(name.Term())) {
				return
			}
		}
	}
}

func (d *overlayDataset) Export(term rdf.Term) rdf.Term {
	exported := d.Dataset.Export(term)
	if _, known := d.overlay.blanks[exported]; !known && term.IsBlank() {
		d.terms.Charge(3 * TripleSize)
		d.overlay.blanks[exported] = matchedBlank{term, d.graphOf(term)}
	}
	return exported
}

func (d *overlayDataset) graphOf(node rdf.Term) rdf.IRI {
	defer d.terms.Release(d.terms.Mark())
	for name := range d.Dataset.Names(d.terms.Temporary(node), 0, 0) {
		return d.terms.Term(name).IRI()
	}
	return ""
}
