package eval

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/index"
	"oslcd/store/query"
)

// A row is a match with its sort prefix: the score and the first bytes of the first sort key,
// encoded so that a smaller prefix comes first on the page. It decides nearly all comparisons.
type row struct {
	sortPrefix uint64
	id         uint32
}

// A sorter orders records as they were at a version of the log.
type sorter struct {
	*evaluation
	search   *search
	keys     []*sortKey
	asOf     uint64
	stale    set // the records whose index entries do not reflect that version
	backward bool
}

// order returns the first need matches from a cursor on, in the cursor's direction.
func (e *evaluation) order(matches set, total int, search *search, keys []query.SortKey, from query.Cursor, need int) []query.Hit {
	if from.Anchor == 0 {
		from.AsOf = e.Head
	} else if from.AsOf > e.Head || !e.isAnchor(from.Anchor) {
		e.fail(fault.BadPageLink)
	}
	if e.err != nil || need == 0 {
		return nil
	}
	if search == nil && len(keys) == 0 {
		return inOrderOfCreation(e.toConcepts(matches), from, need)
	}
	s := &sorter{evaluation: e, search: search, asOf: from.AsOf, stale: e.unindexed, backward: from.Backward}
	byColumn := e.useColumns(matches)
	for _, key := range keys {
		s.keys = append(s.keys, s.newKey(key, byColumn))
	}
	var anchor *keyedRow
	if from.Anchor != 0 {
		changed, err := e.ChangedSince(from.AsOf)
		e.fail(err)
		s.stale = e.copyOf(s.stale)
		for _, id := range changed {
			s.stale.Set(uint(id))
		}
		id := e.version(from.Anchor)
		s.stale.Set(uint(id)) // it may no longer match, and then has no points
		anchor = new(s.withKeys(row{s.sortPrefix(id), id}))
	}
	if search == nil && s.keys[0].parts != nil && total > need {
		s.prune(matches, total, anchor, need)
	}
	rows := s.breakTies(s.topRows(matches, anchor, need), anchor, need)
	hits := make([]query.Hit, len(rows))
	for i, r := range rows {
		hits[i].Number = e.concept(r.id)
		if search != nil {
			hits[i].Score = ^uint8(s.directedPrefix(r.sortPrefix) >> 56)
		}
	}
	return hits
}

// isAnchor reports whether a cursor's anchor is a concept of the scope, which may be deleted.
func (e *evaluation) isAnchor(concept uint32) bool {
	id := e.version(concept)
	packed := e.Packed(id)
	header, err := packed.Header()
	return err == nil && packed.IsMain() == (id == concept) && e.scope.Includes(id, &header, id == concept)
}

func inOrderOfCreation(matches set, from query.Cursor, need int) []query.Hit {
	hits, id := make([]query.Hit, 0, need), uint(from.Anchor)
	if from.Backward && id == 0 {
		id = matches.Len()
	}
	for len(hits) < need {
		var ok bool
		if from.Backward {
			id, ok = matches.PreviousSet(id - 1)
		} else {
			id, ok = matches.NextSet(id + 1)
		}
		if !ok {
			break
		}
		hits = append(hits, query.Hit{Number: uint32(id)})
	}
	return hits
}

// topRows returns, ordered by sort prefix, the matches that may be among the first need after the
// anchor. Whenever it has collected many, it drops the last ones, and from then on skips rows that
// sort after those it kept.
func (s *sorter) topRows(matches set, anchor *keyedRow, need int) []row {
	rows, many := s.rows[:0], max(4*need, 1024)
	best, beyond, worst := uint64(0), uint64(0), uint64(math.MaxUint64)
	if anchor != nil {
		best, beyond = anchor.sortPrefix, anchor.sortPrefix+1
	}
	for segment := range s.segmentsOf(matches) {
		sortPrefixes, flip := s.sortPrefixesOf(segment)
		stale := segmentWords(s.stale, segment)
		for i, word := range segmentWords(matches, segment) {
			if word != 0 && s.stopped() {
				return nil
			}
			for ; word != 0; word &= word - 1 {
				offset := i*64 + bits.TrailingZeros64(word)
				r := row{id: segment.First() + uint32(offset)}
				if offset < len(sortPrefixes) && stale[i]&word&-word == 0 && sortPrefixes[offset] != 0 {
					r.sortPrefix = sortPrefixes[offset] ^ flip
				} else {
					r.sortPrefix = s.sortPrefix(r.id)
				}
				if best <= r.sortPrefix && r.sortPrefix <= worst {
					rows = append(rows, r)
				}
			}
			if len(rows) >= many {
				rows, worst = keepSmallest(rows, beyond, need)
				many = max(many, 2*len(rows))
			}
		}
	}
	rows, _ = keepSmallest(rows, beyond, need)
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.sortPrefix, b.sortPrefix) })
	const maxPooledRows = 4096
	if cap(rows) <= maxPooledRows {
		s.rows = rows
	}
	return rows
}

// sortPrefixesOf returns the sort prefixes that a column has cached for a segment's records, with 0
// where it has none, and the mask to XOR them with for the direction of the sort.
func (s *sorter) sortPrefixesOf(segment index.Segment) (sortPrefixes []uint64, flip uint64) {
	if s.search != nil || s.keys[0].parts == nil || s.keys[0].reorders() {
		return nil, 0
	}
	if s.keys[0].descending != s.backward {
		flip = math.MaxUint64
	}
	return s.keys[0].part(segment.Number).column.SortPrefixes().Of, flip
}

func (s *sorter) sortPrefix(id uint32) uint64 {
	sortPrefix := uint64(s.concept(id)) << 8 // a search without sort keys breaks ties by record number
	if len(s.keys) > 0 {
		switch key := s.keys[0].keyOf(id); {
		case key == nil:
			sortPrefix = math.MaxUint64
		case s.keys[0].descending:
			sortPrefix = ^index.SortPrefix(key)
		default:
			sortPrefix = index.SortPrefix(key)
		}
	}
	if s.search != nil {
		sortPrefix = uint64(^s.score(id))<<56 | sortPrefix>>8
	}
	return s.directedPrefix(sortPrefix)
}

func (s *sorter) directedPrefix(sortPrefix uint64) uint64 {
	if s.backward {
		return ^sortPrefix
	}
	return sortPrefix
}

func (s *sorter) score(id uint32) uint8 {
	if !s.stale.Test(uint(id)) {
		return s.search.percent(s.search.points[id])
	}
	r, err := s.RecordAsOf(id, s.asOf)
	if err != nil {
		s.fail(err)
		return 0
	}
	return s.search.percent(s.search.pointsOf(index.Weights(r)))
}
