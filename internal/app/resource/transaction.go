package resource

import (
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A Transaction is the store's, with the bookkeeping that every write needs, so
// that no write path can forget it.
type Transaction struct {
	*store.Tx
	// dangling has the local names that the write has met: true for those that
	// it must reserve, and false for those that a record has.
	dangling map[rdf.IRI]bool
	pinned   map[rdf.IRI]bool

	configuration *ConfigurationContext // that Tx is in
	outlines      *pendingOutlines      // nil except in a bulk write or a merge
}

func newTransaction(tx *store.Tx) *Transaction {
	return &Transaction{Tx: tx, dangling: map[rdf.IRI]bool{}, pinned: map[rdf.IRI]bool{}}
}

// Put stores a record, and reserves the names that it mentions.
func (tx *Transaction) Put(rec *record.Record) error {
	if err := tx.configuration.checkWritable(rec.Project); err != nil {
		return err
	}
	tx.dangling[rec.IRI] = false
	tx.ReserveMentioned(rec.Graph)
	if tx.outlines.take(rec) {
		return nil
	}
	return tx.putOrMove(rec)
}

// Delete deletes a record, and keeps it findable by its origin.
func (tx *Transaction) Delete(iri rdf.IRI) error {
	header, err := headerAt(tx.View, iri)
	if err != nil {
		return err
	}
	if err := tx.configuration.checkWritable(header.Project); err != nil {
		return err
	}
	if header.Origin != "" {
		if err := tx.SetSetting(deletedOriginKind, originKey(header.Origin), []byte(iri)); err != nil {
			return err
		}
	}
	if err := tx.noteDeletedPart(iri); err != nil {
		return err
	}
	tx.outlines.noteDeleted(header)
	return tx.Tx.Delete(iri)
}
