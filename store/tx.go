package store

import (
	"context"
	"errors"
	"fmt"
	"time"

	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/internal/engine"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// A Tx is a write. Its View reads the latest state with the Tx's own changes on top.
// It is valid during the call that it is given to.
type Tx struct {
	*View
	tx *engine.Tx
}

func newTx(tx *engine.Tx) *Tx { return &Tx{&View{view: tx.View, scope: eval.Everything}, tx} }

// Add adds triples to the records of their subjects, and creates those that it needs.
// A blank node goes with the IRI that leads to it in the same call; there must be
// exactly one. Each call logs one change for each record, so add a subject's triples together.
func (tx *Tx) Add(triples ...rdf.Triple) error {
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
			r.Graph = append(r.Graph, added.Graph...)
		}
		if err := tx.Put(r); err != nil {
			return err
		}
	}
	return nil
}

func groupByRecord(triples rdf.Graph) (records []*record.Record, err error) {
	if err := validate(triples); err != nil {
		return nil, err
	}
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

// Remove removes triples from every record that holds them, and deletes a record
// that is left empty. A triple that is not there is no error.
func (tx *Tx) Remove(triples ...rdf.Triple) error {
	if err := validate(triples); err != nil {
		return err
	}
	var holders []rdf.IRI
	removed := map[rdf.IRI]rdf.Graph{}
	for _, t := range triples {
		for q, err := range tx.Match(context.Background(), t.Subject, t.Predicate, t.Object) {
			if err != nil {
				return err
			}
			holder := q.Graph.IRI()
			if removed[holder] == nil {
				holders = append(holders, holder)
			}
			removed[holder] = append(removed[holder], t)
		}
	}
	for _, iri := range holders {
		r, err := tx.Get(iri)
		if err != nil {
			return err
		}
		r.Graph = graphs.Without(r.Graph, removed[iri])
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

// Put creates the record with r's IRI or replaces its triples, and updates r to what
// is stored. A record keeps the Project, UUID and Origin that it was created with, also
// if it is deleted and put again. If nothing differs, not even the order, nothing is written.
func (tx *Tx) Put(r *record.Record) error {
	if r.IRI == "" {
		return fmt.Errorf("%w: a record has no IRI", ErrInvalid)
	}
	if err := validate(r.Graph); err != nil {
		return err
	}
	return tx.tx.Put(r)
}

// Delete replaces a record by a tombstone, or returns ErrNotFound. Its history stays.
func (tx *Tx) Delete(iri rdf.IRI) error { return tx.tx.Delete(iri) }

// SetActor says who makes the Tx's later changes, for the log.
func (tx *Tx) SetActor(actor rdf.IRI) { tx.tx.Actor = actor }

// Now returns the time that the Tx's changes are logged with.
func (tx *Tx) Now() time.Time { return tx.tx.Now() }

// Sequence returns a counter that the store keeps for making identifiers. It starts at 0.
func (tx *Tx) Sequence() uint64 { return tx.tx.Counter }

// SetSequence sets that counter. It is stored along with the Tx's other changes, if there are any.
func (tx *Tx) SetSequence(n uint64) { tx.tx.Counter = n }
