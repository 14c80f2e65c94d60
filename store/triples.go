package store

import (
	"context"
	"errors"
	"fmt"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

// Add adds triples to the records of their subjects, and creates those that it needs.
// A blank node goes with the IRI that leads to it in the same call; there must be
// exactly one. A hash IRI gets a record of its own, unless Put puts it into another.
// Each call logs one change for each record, so add a subject's triples together.
//
// It returns ErrInvalid for a term that N-Triples cannot write. An IRI may also be an absolute path.
func (tx *Tx) Add(triples ...rdf.Triple) error {
	for _, t := range triples {
		if !isWellFormed(t) {
			return fmt.Errorf("%w: %q is not a well-formed triple", ErrInvalid, t.Subject.String()+" <"+string(t.Predicate)+"> "+t.Object.String())
		}
	}
	records, err := groupByRecord(triples)
	if err != nil {
		return err
	}
	for _, added := range records {
		r, err := tx.Get(added.IRI)
		switch {
		case errors.Is(err, ErrNotFound):
			r = added
		case err != nil:
			return err
		default:
			tx.rememberLabels(r.Graph)
			r.Graph = append(r.Graph, added.Graph...)
		}
		if err := tx.Put(r); err != nil {
			return err
		}
	}
	return nil
}

func groupByRecord(triples rdf.Graph) (records []*record.Record, err error) {
	bySubject, owners := map[rdf.Term]rdf.Graph{}, map[rdf.Term]*record.Record{}
	for _, t := range triples {
		if t.Subject.IsIRI() && bySubject[t.Subject] == nil {
			records = append(records, &record.Record{Header: record.Header{IRI: t.Subject.IRI()}})
		}
		bySubject[t.Subject] = append(bySubject[t.Subject], t)
	}
	placed := 0
	for _, r := range records {
		r.Graph = bySubject[r.Subject()]
		for i := 0; i < len(r.Graph); i++ { // r.Graph grows in the loop
			switch node := r.Graph[i].Object; {
			case !node.IsBlank() || owners[node] == r:
			case owners[node] != nil:
				return nil, fmt.Errorf("%w: both %s and %s lead to the blank node %s; give it an IRI", ErrInvalid, owners[node].IRI, r.IRI, node)
			default:
				owners[node], r.Graph = r, append(r.Graph, bySubject[node]...)
			}
		}
		placed += len(r.Graph)
	}
	if placed < len(triples) {
		return nil, fmt.Errorf("%w: no IRI leads to a blank subject", ErrInvalid)
	}
	return records, nil
}

func validate(g rdf.Graph) error {
	for i := range g {
		if t := &g[i]; !t.Subject.IsIRI() && !t.Subject.IsBlank() || t.Predicate == "" || t.Object.IsZero() {
			return fmt.Errorf("%w: %s <%s> %s is no triple", ErrInvalid, t.Subject, t.Predicate, t.Object)
		}
	}
	return nil
}

// anyBase makes paths absolute, where it does not matter under which host.
var anyBase, _ = baseurl.Parse("http://localhost")

func isWellFormed(t rdf.Triple) bool {
	t = anyBase.AbsoluteTriple(t)
	written, ok := rdf.NTriples.Carries(t)
	return ok && written == t
}

// Remove removes triples from every record that holds them, and deletes a record
// that is left empty. A triple that is not there is no error.
//
// A change to a record may give its blank nodes new labels, so remove all of their
// triples in one call. A label that the Tx has made stale gives ErrInvalid.
func (tx *Tx) Remove(triples ...rdf.Triple) error {
	if err := validate(triples); err != nil {
		return err
	}
	var holders []rdf.IRI
	removed := map[rdf.IRI]rdf.Graph{}
	for _, t := range triples {
		found := false
		for q, err := range tx.Match(context.Background(), t.Subject, t.Predicate, t.Object) {
			if err != nil {
				return err
			}
			holder := q.Graph.IRI()
			if removed[holder] == nil {
				holders = append(holders, holder)
			}
			removed[holder] = append(removed[holder], t)
			found = true
		}
		if !found {
			if err := tx.refuseStaleLabels(t); err != nil {
				return err
			}
		}
	}
	for _, iri := range holders {
		r, err := tx.Get(iri)
		if err != nil {
			return err
		}
		r.Graph = graphs.Without(r.Graph, removed[iri])
		tx.rememberLabels(r.Graph)
		if len(r.Graph) == 0 {
			err = tx.Delete(iri)
		} else {
			err = tx.Put(r)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (tx *Tx) rememberLabels(g rdf.Graph) {
	for _, t := range g {
		for _, node := range [...]rdf.Term{t.Subject, t.Object} {
			if !node.IsBlank() {
				continue
			}
			if tx.oldLabels == nil {
				tx.oldLabels = map[rdf.Term]bool{}
			}
			tx.oldLabels[node] = true
		}
	}
}

// refuseStaleLabels fails if a triple that was not found may be there under a new label.
func (tx *Tx) refuseStaleLabels(t rdf.Triple) error {
	for _, node := range [...]rdf.Term{t.Subject, t.Object} {
		if tx.oldLabels[node] {
			return fmt.Errorf("%w: the record of the blank node %s has changed since it was read; remove its triples in one call", ErrInvalid, node)
		}
	}
	return nil
}
