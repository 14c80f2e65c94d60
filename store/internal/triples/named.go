package triples

import (
	"iter"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/record"
)

func (d *Dataset) graphName(r *record.Record) rdf.IRI {
	if d.GraphName == nil {
		return r.IRI
	}
	return d.GraphName(r.IRI)
}

// Named implements exec.Dataset.
func (d *Dataset) Named(name exec.ID) (g rdf.Graph, ok bool) {
	iri := d.stored(name).term.IRI()
	if iri == "" {
		return nil, false
	}
	records := 0
	for _, id := range d.holdersOf(name, iri) {
		if d.graphName(d.header(id)) != iri {
			continue
		}
		records++
		r := d.read(id)
		for i := range r.Graph {
			d.terms.Step()
			g = append(g, d.showTriple(heldTriple{&r.Graph[i], id}))
		}
	}
	if records > 1 {
		g = graphs.Distinct(g)
	}
	return g, len(g) > 0
}

// Names implements exec.Dataset.
func (d *Dataset) Names(s, p, o exec.ID) iter.Seq[exec.ID] {
	return func(yield func(exec.ID) bool) {
		subject, object := d.stored(s), d.stored(o)
		pattern := rdf.Triple{Subject: subject.term, Predicate: d.stored(p).term.IRI(), Object: object.term}
		holders, seen := d.holders(pattern, max(subject.holder, object.holder)), map[exec.ID]bool{}
		d.terms.Charge(4 * len(holders))
		defer func() { d.terms.Charge(-4*len(holders) - 24*len(seen)) }()
		for _, id := range holders {
			r, name := d.header(id), d.nodeOf(id)
			if iri := d.graphName(r); iri != r.IRI {
				name = d.terms.Intern(d.show(iri.Term(), id))
			}
			if _, isRegular := d.asRegular(name); !isRegular { // other records may have the name too
				if seen[name] {
					continue
				}
				seen[name] = true
				d.terms.Charge(24)
			}
			if !yield(name) {
				return
			}
		}
	}
}
