package resource

import (
	"oslcd/internal/app/catalog"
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

	catalog   *catalog.Catalog
	migrating bool // it adapts resources to new shapes, which archived projects have too
}

func newTransaction(tx *store.Tx, in *catalog.Catalog) *Transaction {
	return &Transaction{Tx: tx, catalog: in, dangling: map[rdf.IRI]bool{}, pinned: map[rdf.IRI]bool{}}
}

// checkWritable returns why a record cannot change, whoever asks, or nil.
func (tx *Transaction) checkWritable(iri rdf.IRI, project string) error {
	if err := tx.catalog.Project(project).CheckNotArchived(); err != nil && !tx.migrating && !isUserPersonIn(tx.View, iri) {
		return err
	}
	return tx.configuration.checkWritable(project)
}

// Put stores a record, and reserves the names that it mentions.
func (tx *Transaction) Put(rec *record.Record) error {
	if err := tx.checkWritable(rec.IRI, rec.Project); err != nil {
		return err
	}
	tx.dangling[rec.IRI] = false
	tx.ReserveMentioned(rec.Graph)
	if err := tx.indexFileReferences(rec); err != nil {
		return err
	}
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
	if err := tx.checkWritable(iri, header.Project); err != nil {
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
