package engine

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// An idCache maps the hash of an IRI to the record number that was last found for it. An entry may
// be wrong, so it is checked against the IRI in the record.
type idCache [1 << 17]atomic.Uint32

// LoadIRI is LoadIn for the concept with an IRI.
func (v *View) LoadIRI(scope *eval.Scope, r *record.Record, iri rdf.IRI, wanted *codec.PropertySet) error {
	entry := &v.db.idCache[xxhash.Sum64String(string(iri))%uint64(len(v.db.idCache))]
	if cached := entry.Load(); cached != 0 && cached <= v.LastReadable() && v.LoadIn(scope, r, cached, wanted) == nil && r.IRI == iri {
		return nil
	}
	number := v.Number(iri)
	if number == 0 {
		return ErrNotFound
	}
	entry.Store(number)
	err := v.LoadIn(scope, r, number, wanted)
	if number > v.LastReadable() || (err == nil || errors.Is(err, ErrNotFound)) && r.IRI != iri {
		v.abortForName(iri)
	}
	return err
}

func (v *View) abortForName(iri rdf.IRI) {
	v.abort(fmt.Errorf("the name %s does not lead to its record", iri))
}
