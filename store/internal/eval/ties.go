package eval

import (
	"bytes"
	"cmp"
	"slices"
)

// A keyedRow is a row with all of its sort keys.
type keyedRow struct {
	row
	first []byte // nil if absent, as in rest
	rest  [][]byte
}

func (s *sorter) withKeys(r row) keyedRow {
	keyed := keyedRow{row: r}
	for i, key := range s.keys {
		if i == 0 {
			keyed.first = key.keyOf(r.id)
		} else {
			keyed.rest = append(keyed.rest, key.keyOf(r.id))
		}
	}
	return keyed
}

// breakTies takes rows ordered by sort prefix, and returns the first need after the anchor, ordered
// by all keys. It reuses the slice.
func (s *sorter) breakTies(rows []row, anchor *keyedRow, need int) []row {
	done := rows[:0]
	for len(rows) > 0 && len(done) < need {
		tied := 1
		for tied < len(rows) && rows[tied].sortPrefix == rows[0].sortPrefix {
			tied++
		}
		if tied == 1 && (anchor == nil || anchor.sortPrefix != rows[0].sortPrefix) {
			done = append(done, rows[0])
		} else {
			for _, r := range s.firstOf(rows[:tied], anchor, need-len(done)) {
				done = append(done, r.row)
			}
		}
		rows = rows[tied:]
	}
	return done
}

// firstOf returns, in order, the first need rows after the anchor. It collects three times that
// many, keeps the first third, and from then on skips rows that sort after the last one kept.
func (s *sorter) firstOf(rows []row, anchor *keyedRow, need int) []keyedRow {
	kept := make([]keyedRow, 0, min(len(rows), 3*need))
	var worst *keyedRow
	trim := func() {
		slices.SortFunc(kept, func(a, b keyedRow) int { return s.compare(&a, &b) })
		kept = kept[:min(need, len(kept))]
	}
	for _, bare := range rows {
		if s.stopped() {
			return nil
		}
		r := s.withKeys(bare)
		if worst != nil && s.compare(&r, worst) > 0 || anchor != nil && s.compare(&r, anchor) <= 0 {
			continue
		}
		kept = append(kept, r)
		if len(kept) == 3*need {
			trim()
			worst = new(kept[need-1])
		}
	}
	trim()
	return kept
}

func (s *sorter) compare(a, b *keyedRow) int {
	if a.sortPrefix != b.sortPrefix {
		return cmp.Compare(a.sortPrefix, b.sortPrefix)
	}
	order := 0
	for i := 0; i < len(s.keys) && order == 0; i++ {
		if i == 0 {
			order = compareKeys(a.first, b.first, s.keys[0].descending)
		} else {
			order = compareKeys(a.rest[i-1], b.rest[i-1], s.keys[i].descending)
		}
	}
	return s.directed(cmp.Or(order, cmp.Compare(s.concept(a.id), s.concept(b.id))))
}

func (s *sorter) directed(order int) int {
	if s.backward {
		return -order
	}
	return order
}

// compareKeys puts an absent key last in either direction.
func compareKeys(a, b []byte, descending bool) int {
	if a == nil || b == nil {
		return len(b) - len(a)
	}
	if descending {
		return bytes.Compare(b, a)
	}
	return bytes.Compare(a, b)
}
