package resource

import (
	"errors"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// Release 1 deleted resources without a setting of deletedOriginKind. The setting of that
// kind with this key says that those have been added, which takes one scan of the store.
const allDeletedOriginsKey = "complete"

// deletedFrom returns the IRI of the last deleted resource that came from an origin, or "".
func (r *Reader) deletedFrom(origin rdf.IRI) (rdf.IRI, error) {
	if iri := r.View.Setting(deletedOriginKind, originKey(origin)); iri != nil {
		return rdf.IRI(iri), nil
	}
	unindexed, err := r.unindexedOrigins()
	return unindexed[origin], err
}

// unindexedOrigins returns the deleted resources that the settings lack, by their origin.
func (r *Reader) unindexedOrigins() (map[rdf.IRI]rdf.IRI, error) {
	if r.unindexed != nil || r.View.Setting(deletedOriginKind, allDeletedOriginsKey) != nil {
		return r.unindexed, nil
	}
	found := map[rdf.IRI]rdf.IRI{}
	var rec record.Record
	var noProperties store.PropertySet
	for number := uint32(1); r.Context.Err() == nil; number++ {
		err := r.all.Load(&rec, store.Key{Number: number}, &noProperties)
		if errors.Is(err, store.ErrNotFound) {
			r.unindexed = found
			return found, nil
		} else if err != nil {
			return nil, err
		}
		if rec.Deleted && rec.Origin != "" && r.View.Setting(deletedOriginKind, originKey(rec.Origin)) == nil {
			found[rec.Origin] = rec.IRI
		}
	}
	return nil, r.Context.Err()
}

// IndexDeletedOrigins stores the origins of the resources that release 1 deleted, unless
// that is done already. Until then RestorableByOrigin scans the store once in each transaction.
func (w *Writer) IndexDeletedOrigins() error {
	unindexed, err := w.unindexedOrigins()
	if unindexed == nil {
		return err
	}
	for origin, iri := range unindexed {
		if err := w.Tx.SetSetting(deletedOriginKind, originKey(origin), []byte(iri)); err != nil {
			return err
		}
	}
	return w.Tx.SetSetting(deletedOriginKind, allDeletedOriginsKey, []byte("true"))
}
