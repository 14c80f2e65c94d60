package eval

import (
	"bytes"
	"slices"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A comparison is a query.Compare, translated to ranges of indexed values.
type comparison struct {
	property rdf.IRI
	operator query.Operator
	operands []operand
	spans    []span
	key      []byte      // buffer for accepts
	also     *comparison // what the same value must satisfy too, or nil
}

type operand struct {
	key      []byte
	language string // if set, only a text in this language is equal
}

// A span is the indexed values in [from, to), or just from if to is nil.
type span struct {
	from, to []byte
	unsure   bool // a record with such a value must be rechecked
}

var (
	firstValue = []byte{}
	endOfValue = []byte{0xff}
)

// successor returns the least value that is greater than indexed.
func successor(indexed []byte) []byte { return append(slices.Clip(indexed), 0) }

func kindSpan(kind literal.Kind) span {
	return span{from: []byte{byte(kind)}, to: []byte{byte(kind) + 1}}
}

func newComparison(c query.Compare) *comparison {
	f := &comparison{property: c.Property, operator: c.Operator}
	points := make([]span, len(c.Values))
	f.operands = make([]operand, 0, len(c.Values))
	for i, term := range c.Values {
		key := literal.AppendKey(make([]byte, 0, 8+len(term.Value())), c.Property, term)
		f.operands = append(f.operands, operand{key, term.Language()})
		points[i] = span{from: index.Indexed(key), unsure: term.Language() != ""}
	}
	switch c.Operator {
	case query.Equal:
		f.spans = points
	case query.NotEqual:
		f.spans = spansAround(points)
	default:
		for _, point := range points {
			f.spans = append(f.spans, orderedSpans(c.Operator, point.from)...)
		}
	}
	return f
}

// spansAround returns the spans of all values except the points, plus the points that are unsure.
func spansAround(points []span) (spans []span) {
	slices.SortFunc(points, func(a, b span) int { return bytes.Compare(a.from, b.from) })
	from := firstValue
	for _, point := range points {
		spans = append(spans, span{from: from, to: point.from})
		from = successor(point.from)
		if point.unsure {
			spans = append(spans, point)
		}
	}
	return append(spans, span{from: from, to: endOfValue})
}

// orderedSpans returns the values of bound's kind that lie on one side of it.
func orderedSpans(operator query.Operator, bound []byte) (spans []span) {
	// below and above enclose the values that are equal to the bound or, if it is truncated, may be.
	below, above := bound, successor(bound)
	switch {
	case index.IsTruncated(bound):
		below, above = successor(index.Truncate(bound)), index.TruncatedUpperBound(bound)
		spans = append(spans, span{from: below, to: above, unsure: true})
	case operator == query.LessOrEqual:
		below = above
	case operator == query.GreaterOrEqual:
		above = below
	}
	side := kindSpan(literal.Kind(bound[0]))
	if operator == query.Less || operator == query.LessOrEqual {
		side.to = below
	} else {
		side.from = above
	}
	return append(spans, side)
}

func (f *comparison) filterSet(e *evaluation, s set) {
	if f.operator != query.Equal && e.isFew(s) {
		e.recheck(f, s, e.newSet(), e.copyOf(s))
		return
	}
	if len(f.spans) == 1 && f.spans[0].to == nil && !f.spans[0].unsure && f.property != query.AnyProperty {
		prefix := index.PropertyPrefixes(index.Own, f.property)[0]
		for segment := range e.segmentsOf(s) {
			segment.Get(prefix, f.spans[0].from).Intersect(segmentWords(s, segment))
		}
		return
	}
	sure, unsure := e.newSet(), set(nil)
	if slices.ContainsFunc(f.spans, func(sp span) bool { return sp.unsure }) {
		unsure = e.newSet()
	}
	f.collect(e, s, index.Own, sure, unsure)
	e.recheck(f, s, sure, unsure)
}

// collect adds the records in the spans to sure or unsure, for the segments of s.
func (f *comparison) collect(e *evaluation, s set, space index.Space, sure, unsure set) {
	for segment := range e.segmentsOf(s) {
		for _, prefix := range prefixes(segment, space, f.property) {
			for _, sp := range f.spans {
				if sp.unsure {
					e.collect(segment, prefix, sp, unsure)
				} else {
					e.collect(segment, prefix, sp, sure)
				}
			}
		}
	}
}

func (e *evaluation) collect(segment index.Segment, prefix []byte, sp span, into set) {
	words := segmentWords(into, segment)
	if sp.to == nil {
		segment.Get(prefix, sp.from).AddTo(words)
		return
	}
	// A column with few values has large bitmaps, which are quickest to read from the file. One with
	// many values is quicker to read from memory.
	if column := e.cachedColumn(segment, prefix); column != nil && uint(column.Len()) > e.Tuning.FewRecords {
		from := column.Search(sp.from)
		addOffsets(words, column.Between(from, max(from, column.Search(sp.to))))
		return
	}
	for indexed, postings := range segment.Scan(prefix, sp.from) {
		if bytes.Compare(indexed, sp.to) >= 0 || e.stopped() {
			return
		}
		e.keysScanned++
		postings.AddTo(words)
	}
}

// cachedColumn returns a column if it is cheap to use, or nil. A Tx cannot use the shared cache,
// but loads its own columns once its scans have cost as much as that would.
func (e *evaluation) cachedColumn(segment index.Segment, prefix []byte) *index.Column {
	switch {
	case e.Columns != nil:
		return e.Columns.Cached(segment, prefix)
	case e.keysScanned > e.Tuning.FewKeys:
		return e.ownColumns.Get(segment, prefix)
	}
	return nil
}

func (f *comparison) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	for t := range e.objects(r, node, f.property) {
		if f.accepts(t) {
			return true
		}
	}
	return false
}

// accepts reports whether a triple's object satisfies the comparison.
func (f *comparison) accepts(t *rdf.Triple) bool {
	f.key = literal.AppendKey(f.key[:0], t.Predicate, t.Object)
	related := slices.ContainsFunc(f.operands, func(o operand) bool {
		order := bytes.Compare(f.key, o.key)
		switch sameKind := f.key[0] == o.key[0]; f.operator {
		case query.Less:
			return sameKind && order < 0
		case query.LessOrEqual:
			return sameKind && order <= 0
		case query.Greater:
			return sameKind && order > 0
		case query.GreaterOrEqual:
			return sameKind && order >= 0
		default:
			return order == 0 && (o.language == "" || strings.EqualFold(o.language, t.Object.Language()))
		}
	})
	return related != (f.operator == query.NotEqual) && (f.also == nil || f.also.accepts(t))
}
