package store

import (
	"context"
	"iter"
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// Match yields the triples that have a subject, a predicate and an object, any of
// which may be zero to match all. Terms match exactly: "01"^^xsd:int is not 1. Each
// quad's Graph is the IRI of its record, and records come in order of creation.
//
// Every pattern uses an index, unless all that it gives is a blank subject. An error
// ends the sequence. A Tx may be changed during the loop, which then may or may not
// see those changes.
func (v *View) Match(ctx context.Context, subject rdf.Term, predicate rdf.IRI, object rdf.Term) iter.Seq2[rdf.Quad, error] {
	return func(yield func(rdf.Quad, error) bool) {
		var r record.Record
		for id, err := range v.candidates(ctx, rdf.Triple{Subject: subject, Predicate: predicate, Object: object}) {
			if err == nil {
				err = v.view.Load(&r, v.current().Overlay.Version(id), nil)
			}
			if err != nil {
				yield(rdf.Quad{}, err)
				return
			}
			for _, t := range r.Graph {
				fits := (subject.IsZero() || t.Subject == subject) && (predicate == "" || t.Predicate == predicate) && (object.IsZero() || t.Object == object)
				if fits && !yield(rdf.Quad{Triple: t, Graph: r.Subject()}, nil) {
					return
				}
			}
		}
	}
}

// candidates yields the records that may hold a match. In a write it finds them all
// first, since the evaluator's state must not change under it.
func (v *View) candidates(ctx context.Context, pattern rdf.Triple) iter.Seq2[uint32, error] {
	lazy := v.view.Query().Candidates(ctx, *v.current(), pattern)
	if !v.view.IsWrite() {
		return lazy
	}
	return func(yield func(uint32, error) bool) {
		var all []uint32
		for id, err := range lazy {
			if err != nil {
				yield(0, err)
				return
			}
			all = append(all, id)
		}
		for _, id := range all {
			if !yield(id, nil) {
				return
			}
		}
	}
}

// IsDuplicate helps to read quads as a set of triples. Several records may hold a triple
// that is about an IRI other than their own. IsDuplicate is false for one of them:
// the record of that IRI, or else the oldest.
func (v *View) IsDuplicate(q rdf.Quad) (bool, error) {
	if !eval.MayRepeat(q.Triple, q.Graph.IRI()) {
		return false, nil
	}
	if v.duplicates == nil || v.duplicatesAsOf != v.Version() {
		v.duplicates, v.duplicatesAsOf = v.view.Query().Duplicates(*v.current()), v.Version()
	}
	return v.duplicates.CountsElsewhere(q.Triple, v.scope.Overlay.Version(v.view.Number(q.Graph.IRI())))
}

// Predicates returns the predicates that are in use, sorted: all of them, or those
// among some. For a moment after its last triple is gone, one of those may still count.
func (v *View) Predicates(ctx context.Context, among ...rdf.IRI) (used []rdf.IRI, err error) {
	if len(among) == 0 {
		return v.view.Query().Properties(ctx, *v.current())
	}
	for _, predicate := range among {
		if v.view.Query().UsesIn(ctx, *v.current(), predicate) {
			used = append(used, predicate)
		}
	}
	slices.Sort(used)
	return used, ctx.Err()
}
