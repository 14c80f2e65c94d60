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

// A row is a match with the score and the start of the first key, arranged so
// that a lesser lead comes first on the page. That settles nearly all comparisons.
type row struct {
	lead uint64
	id   uint32
}

// A sorter orders records as they were at a version of the log.
type sorter struct {
	*evaluation
	search   *search
	keys     []*sortKey
	asOf     uint64
	moved    set // the records that the index does not show as of then
	backward bool
}

// order returns the first need matches from a cursor on, in the cursor's direction.
func (e *evaluation) order(matches set, total int, search *search, keys []query.SortKey, from query.Cursor, need int) []query.Hit {
	if from.Anchor == 0 {
		from = query.Cursor{AsOf: e.Head}
	} else if header, err := e.Packed(from.Anchor).Header(); err != nil || from.AsOf > e.Head || !e.scope.Sees(header.Project, header.IRI) {
		e.fail(fault.BadPageLink)
	}
	if e.err != nil || need == 0 {
		return nil
	}
	if search == nil && len(keys) == 0 {
		return inOrderOfCreation(matches, from, need)
	}
	s := &sorter{evaluation: e, search: search, asOf: from.AsOf, moved: e.unindexed, backward: from.Backward}
	byColumn := e.useColumns(matches)
	for _, key := range keys {
		s.keys = append(s.keys, s.newKey(key, byColumn))
	}
	var anchor *keyedRow
	if from.Anchor != 0 {
		changed, err := e.ChangedSince(from.AsOf)
		e.fail(err)
		s.moved = e.copyOf(s.moved)
		for _, id := range changed {
			s.moved.Set(uint(id))
		}
		s.moved.Set(uint(from.Anchor)) // it may no longer match, and then has no points
		anchor = new(s.withKeys(row{s.lead(from.Anchor), from.Anchor}))
	}
	if search == nil && s.keys[0].parts != nil && total > need {
		s.prune(matches, total, anchor, need)
	}
	rows := s.breakTies(s.top(matches, anchor, need), anchor, need)
	hits := make([]query.Hit, len(rows))
	for i, r := range rows {
		if hits[i].Number = r.id; search != nil {
			hits[i].Score = ^uint8(s.directedLead(r.lead) >> 56)
		}
	}
	return hits
}

func inOrderOfCreation(matches set, from query.Cursor, need int) []query.Hit {
	hits := make([]query.Hit, 0, need)
	for id := uint(from.Anchor); len(hits) < need; {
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

// top returns, in the order of their leads, the matches that may be among the
// first need beyond the anchor. Whenever it has gathered many it drops the worst,
// and from then on passes over the like of those.
func (s *sorter) top(matches set, anchor *keyedRow, need int) []row {
	rows, many := s.rows[:0], max(4*need, 1024)
	best, beyond, worst := uint64(0), uint64(0), uint64(math.MaxUint64)
	if anchor != nil {
		best, beyond = anchor.lead, anchor.lead+1
	}
	for segment := range s.segmentsOf(matches) {
		leads, flip := s.leadsOf(segment)
		moved := part(s.moved, segment)
		for i, word := range part(matches, segment) {
			if word != 0 && s.stopped() {
				return nil
			}
			for ; word != 0; word &= word - 1 {
				low := i*64 + bits.TrailingZeros64(word)
				r := row{id: segment.First() + uint32(low)}
				if low < len(leads) && moved[i]&word&-word == 0 && leads[low] != 0 {
					r.lead = leads[low] ^ flip
				} else {
					r.lead = s.lead(r.id)
				}
				if best <= r.lead && r.lead <= worst {
					rows = append(rows, r)
				}
			}
			if len(rows) >= many {
				rows, worst = keepLeast(rows, beyond, need)
				many = max(many, 2*len(rows))
			}
		}
	}
	rows, _ = keepLeast(rows, beyond, need)
	slices.SortFunc(rows, func(a, b row) int { return cmp.Compare(a.lead, b.lead) })
	const worthKeeping = 4096
	if cap(rows) <= worthKeeping {
		s.rows = rows
	}
	return rows
}

// leadsOf returns the leads that a column has at hand for a segment's records, with
// 0 for those that it has not, and the bits in them that the order flips.
func (s *sorter) leadsOf(segment index.Segment) (leads []uint64, flip uint64) {
	if s.search != nil || s.keys[0].parts == nil || s.keys[0].next != nil {
		return nil, 0
	}
	if s.keys[0].descending != s.backward {
		flip = math.MaxUint64
	}
	return s.keys[0].part(segment.Number).column.Leads().Of, flip
}

func (s *sorter) lead(id uint32) uint64 {
	lead := uint64(id) << 8 // which is all that a search without keys goes by
	if len(s.keys) > 0 {
		switch key := s.keys[0].of(id); {
		case key == nil:
			lead = math.MaxUint64
		case s.keys[0].descending:
			lead = ^index.Lead(key)
		default:
			lead = index.Lead(key)
		}
	}
	if s.search != nil {
		lead = uint64(^s.score(id))<<56 | lead>>8
	}
	return s.directedLead(lead)
}

func (s *sorter) directedLead(lead uint64) uint64 {
	if s.backward {
		return ^lead
	}
	return lead
}

func (s *sorter) score(id uint32) uint8 {
	if !s.moved.Test(uint(id)) {
		return s.search.percent(s.search.points[id])
	}
	r, err := s.RecordAsOf(id, s.asOf)
	if err != nil {
		s.fail(err)
		return 0
	}
	return s.search.percent(s.search.pointsOf(index.Weights(r)))
}
