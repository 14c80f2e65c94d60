package eval

import (
	"encoding/binary"

	"oslcd/rdf"
	"oslcd/store/internal/index"
)

// A ranking replaces the keys of a property's values by keys that sort as query.SortKey.Rank says.
type ranking struct {
	keys  map[string][]byte // by the indexed form of a ranked value
	other byte              // begins the key of any other value, which so comes after the ranked ones in either direction
}

func newRanking(property rdf.IRI, rank []rdf.Term, descending bool) *ranking {
	const ranked = 1
	r := &ranking{keys: make(map[string][]byte, len(rank)), other: ranked + 1}
	if descending {
		r.other = ranked - 1
	}
	for i, value := range rank {
		if indexed := string(index.AppendValue(nil, property, value)); r.keys[indexed] == nil {
			r.keys[indexed] = binary.BigEndian.AppendUint32([]byte{ranked}, uint32(i))
		}
	}
	return r
}

// ofIndexed returns the key of a value in its indexed form. That is exact unless it is truncated.
func (r *ranking) ofIndexed(indexed []byte) []byte {
	if key := r.keys[string(indexed)]; key != nil {
		return key
	}
	return append([]byte{r.other}, indexed...)
}

// of returns the key of a value with a full key.
func (r *ranking) of(full []byte) []byte {
	if key := r.keys[string(index.Indexed(full))]; key != nil {
		return key
	}
	return append([]byte{r.other}, full...)
}
