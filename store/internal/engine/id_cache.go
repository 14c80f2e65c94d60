package engine

import (
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/record"
)

// An idCache maps the hash of an IRI to the record number that was last found for it. An entry may
// be wrong, so it is checked against the IRI in the record.
type idCache [1 << 17]atomic.Uint32

// LoadIRI is Load for the record with an IRI. It returns ErrNotFound if there is none.
func (v *View) LoadIRI(r *record.Record, iri rdf.IRI, wanted *codec.PropertySet) error {
	entry := &v.idCache[xxhash.Sum64String(string(iri))%uint64(len(v.idCache))]
	if cached := entry.Load(); cached != 0 && cached <= v.Last && v.Load(r, cached, wanted) == nil && r.IRI == iri {
		return nil
	}
	number := v.Number(iri)
	if number == 0 {
		return ErrNotFound
	}
	entry.Store(number)
	return v.Load(r, number, wanted)
}
