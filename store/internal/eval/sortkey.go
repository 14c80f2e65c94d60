package eval

import (
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A sortKey finds the value that a record sorts by, at the end of a path. It is
// the first step of that path, and next is the rest.
type sortKey struct {
	*sorter
	property   rdf.IRI
	descending bool
	next       *sortKey
	ranking    *ranking // only of the last step; usually nil
	fallback   []byte   // the key of a record without a value; usually nil

	parts   []*keyPart        // by segment, filled as needed; nil to read records instead
	reached map[uint32][]byte // the keys of the records that links led here
}

// A keyPart is what the index has for one step in one segment.
type keyPart struct {
	column  *index.Column
	links   *index.Links // these two only if there is a next step
	inlines []uint64
	ranked  [][]byte // by value, as far as the ranking has been asked
}

func (s *sorter) newKey(key query.SortKey, byColumn bool) *sortKey {
	k := &sortKey{sorter: s, property: key.Path[0], descending: key.Descending}
	if byColumn && k.property != query.UUID {
		k.parts = make([]*keyPart, s.segments())
	}
	key.Path = key.Path[1:]
	if len(key.Path) > 0 {
		k.next = s.newKey(key, byColumn)
		k.fallback = k.next.fallback
	} else if (len(key.Rank) > 0 || !key.Default.IsZero()) && k.property != query.UUID {
		k.ranking = newRanking(k.property, key.Rank, k.descending)
		if !key.Default.IsZero() {
			k.fallback = k.ranking.of(literal.AppendKey(nil, k.property, key.Default))
		}
	}
	return k
}

// reorders reports whether the keys have another order than the values of the step's column.
func (k *sortKey) reorders() bool { return k.next != nil || k.ranking != nil }

// keyOfValue returns the key that a column's value leads to, if the step reorders them.
func (k *sortKey) keyOfValue(p *keyPart, n int) []byte {
	if k.next != nil {
		return k.next.keyOfTarget(p.links.Target(n))
	}
	if p.ranked == nil {
		p.ranked = make([][]byte, p.column.Len())
	}
	if p.ranked[n] == nil {
		p.ranked[n] = k.ranking.ofIndexed(p.column.Value(n))
	}
	return p.ranked[n]
}

func (k *sortKey) part(number int) *keyPart {
	if p := k.parts[number]; p != nil {
		return p
	}
	segment := k.Segment(number)
	p := &keyPart{column: k.Columns.Get(segment, index.PropertyPrefixes(index.Own, k.property)[0])}
	if k.next != nil {
		p.links = p.column.Links(recordNames{k.Evaluator})
		if postings := segment.Get(index.AppendProperty(nil, index.Inlines, k.property), nil); postings != nil {
			p.inlines = make([]uint64, index.SegmentSize/64)
			postings.AddTo(p.inlines)
		}
	}
	k.parts[number] = p
	return p
}

// keyOf returns a record's key, or nil if it has none.
func (k *sortKey) keyOf(id uint32) []byte {
	key, ok := k.fromIndex(id)
	if !ok {
		r, err := k.RecordAsOf(id, k.asOf)
		if err != nil {
			k.fail(err)
			return nil
		}
		key = k.fromRecord(r, r.Subject())
	}
	if key == nil {
		return k.fallback
	}
	return key
}

// keyOfTarget is keyOf for a record that a link leads to. One that is hidden, or did not exist yet,
// has no key.
func (k *sortKey) keyOfTarget(concept uint32) []byte {
	id := k.version(concept)
	if id == 0 || id > k.Last || !k.stale.Test(uint(id)) && !k.visible.Test(uint(id)) {
		return nil
	}
	key, ok := k.fromIndex(id)
	if ok {
		return key
	}
	key, ok = k.reached[id]
	if ok {
		return key
	}
	r, err := k.RecordAsOf(id, k.asOf)
	k.fail(err)
	if err == nil && r.Version <= k.asOf && k.scope.Includes(id, &r.Header, id == concept) {
		linking := k.inline // the record that led here is still being read
		key = k.fromRecord(r, r.Subject())
		k.inline = linking
	}
	if k.reached == nil {
		k.reached = map[uint32][]byte{}
	}
	k.reached[id] = key
	return key
}

// fromIndex returns a record's key, or reports false if the record must be read to find it.
func (k *sortKey) fromIndex(id uint32) (key []byte, ok bool) {
	if k.property == query.UUID && !k.stale.Test(uint(id)) {
		header, err := k.Packed(id).Header()
		k.fail(err)
		return uuidKey(&header), true
	}
	if k.parts == nil || k.stale.Test(uint(id)) {
		return nil, false
	}
	p, offset := k.part(int(id/index.SegmentSize)), uint16(id)
	least, most := p.column.Of(offset)
	switch {
	case least < 0:
		return nil, true
	case k.ranking != nil:
		return k.keyOfValue(p, least), least == most && !index.IsTruncated(p.column.Value(least))
	case k.next == nil && k.descending:
		key = p.column.Value(most)
	case k.next == nil:
		key = p.column.Value(least)
	case least != most || p.inlines != nil && p.inlines[offset/64]&(1<<(offset%64)) != 0:
		return nil, false
	default:
		return k.next.keyOfTarget(p.links.Target(least)), true
	}
	return key, !index.IsTruncated(key)
}

func (k *sortKey) fromRecord(r *record.Record, node rdf.Term) (best []byte) {
	if k.property == query.UUID && node == r.Subject() && !r.Deleted {
		return uuidKey(&r.Header)
	}
	consider := func(key []byte) {
		if compareKeys(key, best, k.descending) < 0 {
			best = key
		}
	}
	for t := range k.objects(r, node, k.property) {
		if k.next == nil {
			key := literal.AppendKey(nil, t.Predicate, t.Object)
			if k.ranking != nil {
				key = k.ranking.of(key)
			}
			consider(key)
			continue
		}
		if t.Object.IsIRI() {
			consider(k.next.keyOfTarget(k.Number(t.Object.IRI())))
		}
		if k.isInline(r, t.Object) {
			consider(k.next.fromInline(r, t.Object))
		}
	}
	return best
}

func uuidKey(h *record.Header) []byte {
	if !h.IsResource() {
		return nil
	}
	return append([]byte(nil), h.UUID[:]...)
}
