package resource

import (
	"context"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Describe returns what the graph says of any IRI: its own record, and what
// other records hold about it.
func (r *Reader) Describe(iri rdf.IRI) (d rdf.Description, err error) {
	d.Subject = iri.Term()
	if label := r.Catalog.Schema.Label(d.Subject); label != "" {
		d.Graph.Add(d.Subject, vocab.RDFSLabel, rdf.String(label))
	}
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := r.View.Find(ctx, query.Query{Patterns: []rdf.Triple{{Subject: d.Subject}}}, query.Page{})
		if err != nil {
			return err
		}
		hits := result.Hits
		for i := 0; i < len(hits) && err == nil; i++ {
			rec := new(record.Record)
			if err = r.View.Load(rec, store.Key{Number: hits[i].Number}, nil); err == nil && rec.IRI == iri {
				err = r.ApplyOutline(rec)
			}
			if err == nil {
				d.Graph, err = append(d.Graph, r.About(rec, d.Subject)...), ctx.Err()
			}
		}
		return err
	})
	if err == nil && len(d.Graph) == 0 {
		err = r.Caller.NotFoundError(fault.UnknownSubject.With(string(iri)))
	}
	d.Graph = graphs.Distinct(d.Graph)
	return d, err
}

// About returns the part of a record that is about a node.
func (r *Reader) About(rec *record.Record, node rdf.Term) rdf.Graph {
	if node != rec.Subject() {
		inner, reached := graphs.NodesOf(rec.Graph), map[rdf.Term]bool{}
		delete(inner, rec.Subject())
		inner.Reach(reached, node)
		return slices.DeleteFunc(rec.Graph, func(t rdf.Triple) bool { return !reached[t.Subject] })
	}
	if resource := r.ResourceOf(rec); resource != nil {
		return resource.AppendComputed(rec.Graph)
	}
	return rec.Graph
}
