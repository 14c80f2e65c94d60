package index

import (
	"encoding/binary"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/record"
)

// A keyGenerator derives the index keys of records, reusing its memory: either the keys of their
// words, or all other keys.
type keyGenerator struct {
	ofWords bool
	isMain  bool // the record is one of a main stream
	key     []byte
	words   wordCounter
}

// each calls emit with the record's keys, some more than once. A key is valid
// during the call only.
func (k *keyGenerator) each(r *record.Record, emit func(key []byte)) {
	switch {
	case r == nil:
	case r.Deleted:
		if !k.ofWords && r.IsResource() {
			emit(binary.BigEndian.AppendUint64(TombstonePrefix(r.Project), ^r.Version))
			emit(AppendField(nil, UUID, string(r.UUID[:])))
		}
	case k.ofWords:
		k.words.each(r, func(word string, weight byte) {
			k.key = append(AppendWord(k.key[:0], word), 0, weight)
			emit(k.key)
		})
	default:
		k.eachOther(r, emit)
	}
}

func (k *keyGenerator) eachOther(r *record.Record, emit func(key []byte)) {
	put := func(key []byte) {
		emit(key)
		k.key = key[:0]
	}
	put(AppendField(k.key, ProjectField(k.isMain), r.Project))
	if r.IsResource() {
		put(AppendField(k.key, UUID, string(r.UUID[:])))
	}
	if r.Origin != "" {
		put(AppendField(k.key, Origin, string(r.Origin)))
	}
	self := r.Subject()
	var inner map[rdf.Term]bool
	for i := range r.Graph {
		if subject := r.Graph[i].Subject; subject != self && subject.IsIRI() && !inner[subject] {
			if inner == nil {
				inner = map[rdf.Term]bool{}
			}
			inner[subject] = true
			put(AppendLink(append(k.key, byte(InnerNodes)), subject.IRI()))
		}
	}
	for i := range r.Graph {
		t := &r.Graph[i]
		if t.Subject != self {
			put(AppendValue(AppendProperty(k.key, Inner, t.Predicate), t.Predicate, t.Object))
			continue
		}
		if t.Object.IsBlank() || inner[t.Object] {
			put(AppendProperty(k.key, Inlines, t.Predicate))
		}
		prefix := AppendProperty(k.key, Own, t.Predicate)
		key := AppendValue(prefix, t.Predicate, t.Object)
		put(key)
		form := formIn(r.Graph, t, literal.Kind(key[len(prefix)]))
		key[0] = byte(Forms)
		put(append(key[:len(prefix)], form...))
	}
}
