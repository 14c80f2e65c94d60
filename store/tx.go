package store

import (
	"fmt"
	"time"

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

	oldLabels map[rdf.Term]bool // of the blank nodes in the records that Add and Remove have changed
}

func newTx(tx *engine.Tx) *Tx {
	return &Tx{View: &View{view: tx.View, scope: eval.Everything}, tx: tx}
}

// Put creates the record with r's IRI or replaces its triples, and updates r to what
// is stored. A record keeps its Project, UUID and Origin, also
// if it is deleted and put again. If nothing differs, not even the order, nothing is written.
// Unlike Add, it stores terms however they are spelled, so that any stored record can be put again.
func (tx *Tx) Put(r *record.Record) error {
	if err := validateRecord(r); err != nil {
		return err
	}
	return tx.tx.PutIn(tx.current().Overlay, r)
}

func validateRecord(r *record.Record) error {
	if r == nil || r.IRI == "" {
		return fmt.Errorf("%w: a record has no IRI", ErrInvalid)
	}
	return validate(r.Graph)
}

// Move is Put for a record that exists, and also puts it into r's Project. Its history goes with it, and so leaves the
// scope of its former project. The baselines and streams of both projects stay as they are. It returns ErrInvalid
// in a Tx that has configurations.
func (tx *Tx) Move(r *record.Record) error {
	if err := validateRecord(r); err != nil {
		return err
	}
	if tx.current().Overlay != nil {
		return fmt.Errorf("%w: a record moves between main streams only", ErrInvalid)
	}
	return tx.tx.Move(r)
}

// Delete replaces a record by a tombstone, or returns ErrNotFound. Its history stays.
func (tx *Tx) Delete(iri rdf.IRI) error { return tx.tx.DeleteIn(tx.current().Overlay, iri) }

// SetActor says who makes the Tx's later changes, for the log.
func (tx *Tx) SetActor(actor rdf.IRI) { tx.tx.Actor = actor }

// Now returns the time that the Tx's changes are logged with.
func (tx *Tx) Now() time.Time { return tx.tx.Now() }

// Sequence returns a counter that the store keeps for making identifiers. It starts at 0.
func (tx *Tx) Sequence() uint64 { return tx.tx.Counter }

// SetSequence sets that counter. It is stored along with the Tx's other changes, if there are any.
func (tx *Tx) SetSequence(n uint64) { tx.tx.Counter = n }
