package engine

import (
	"sync/atomic"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/record"
)

// hints remembers, by the hash of an IRI, the number that it had when it was last
// looked up. That is only a guess: the record itself says whether it is right.
type hints [1 << 17]atomic.Uint32

// LoadIRI is Load for the record with an IRI. It returns ErrAbsent if there is none.
func (v *View) LoadIRI(r *record.Record, iri rdf.IRI, wanted *codec.PropertySet) error {
	hint := &v.hints[xxhash.Sum64String(string(iri))%uint64(len(v.hints))]
	if guess := hint.Load(); guess != 0 && guess <= v.Last && v.Load(r, guess, wanted) == nil && r.IRI == iri {
		return nil
	}
	number := v.Number(iri)
	if number == 0 {
		return ErrNotFound
	}
	hint.Store(number)
	return v.Load(r, number, wanted)
}
