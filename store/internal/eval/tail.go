package eval

import (
	"cmp"
	"slices"
	"strings"

	"github.com/bits-and-blooms/bitset"

	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
)

// A tailIndex is one transaction's own index of the tail. Reading the whole tail is the
// quickest way to answer a few questions, but a write of many records asks some
// for each, while it makes the tail longer.
type tailIndex struct {
	taken    int            // how many of the tail's records it shows
	latest   []*TailRecord  // the last version of each record,
	places   map[uint32]int // where that is,
	numbers  set            // and their numbers
	projects map[string]set // those that are not deleted
	fields   map[string][]uint32
	values   map[rdf.IRI]*valueList // of the properties that were asked about
}

// A valueList has the indexed values that the tail's records have for a property,
// in order. One that a later version has lost may stay, so it only rules records out.
type valueList struct {
	taken   int
	entries []valueEntry
}

type valueEntry struct {
	indexed string
	id      uint32
}

func (a valueEntry) compare(b valueEntry) int {
	return cmp.Or(strings.Compare(a.indexed, b.indexed), cmp.Compare(a.id, b.id))
}

// indexedTail counts a question about the tail. It returns nil while reading all
// of that is the cheaper way, and from then on the tailIndex, brought up to date.
func (v *Evaluator) indexedTail() *tailIndex {
	if v.tailIndex == nil {
		if v.tailReads++; v.tailReads <= v.Tuning.FewTailReads || uint(len(v.Tail)) <= v.Tuning.FewRecords {
			return nil
		}
		v.tailIndex = &tailIndex{
			places: map[uint32]int{}, numbers: new(bitset.BitSet), projects: map[string]set{},
			fields: map[string][]uint32{}, values: map[rdf.IRI]*valueList{},
		}
	}
	for l := v.tailIndex; l.taken < len(v.Tail); l.taken++ {
		l.take(v.Tail[l.taken])
	}
	return v.tailIndex
}

func (l *tailIndex) take(t *TailRecord) {
	header := &t.record.Header
	if l.projects[header.Project] == nil {
		l.projects[header.Project] = new(bitset.BitSet)
	}
	l.projects[header.Project].SetTo(uint(t.id), !header.Deleted)
	if place, known := l.places[t.id]; known { // the rest of a header never changes
		l.latest[place] = t
		return
	}
	l.places[t.id], l.latest = len(l.latest), append(l.latest, t)
	l.numbers.Set(uint(t.id))
	note := func(field index.Field, text string) {
		key := string(index.AppendField(nil, field, text))
		l.fields[key] = append(l.fields[key], t.id)
	}
	if header.IsResource() {
		note(index.UUID, string(header.UUID[:]))
	}
	if header.Origin != "" {
		note(index.Origin, string(header.Origin))
	}
}

// tailValues returns the entries of a property's valueList, brought up to date.
func (e *evaluation) tailValues(property rdf.IRI) []valueEntry {
	l := e.tailIndex
	list := l.values[property]
	if list == nil {
		list = new(valueList)
		l.values[property] = list
	}
	var added []valueEntry
	for ; list.taken < l.taken; list.taken++ {
		t := e.Tail[list.taken]
		if l.latest[l.places[t.id]] != t {
			continue
		}
		for _, triple := range t.record.Graph {
			if triple.Predicate == property && triple.Subject == t.record.Subject() {
				added = append(added, valueEntry{string(index.AppendValue(nil, property, triple.Object)), t.id})
			}
		}
	}
	if len(added) > len(list.entries) {
		list.entries = append(added, list.entries...)
		slices.SortFunc(list.entries, valueEntry.compare)
		return list.entries
	}
	for _, entry := range added {
		if place, found := slices.BinarySearchFunc(list.entries, entry, valueEntry.compare); !found {
			list.entries = slices.Insert(list.entries, place, entry)
		}
	}
	return list.entries
}

// ruleOut takes those that the tailIndex shows to fail a filter out of a set of the
// tail's records. The rest must be read.
func (e *evaluation) ruleOut(f filter, s set) {
	if s.None() {
		return
	}
	switch f := f.(type) {
	case allOf:
		for _, each := range f {
			e.ruleOut(each, s)
		}
	case bounds:
		e.ruleOut(f.allOf, s)
	case named:
		f.narrow(e, s)
	case anyOf:
		left := e.newSet()
		for _, each := range f {
			some := e.copyOf(s)
			e.ruleOut(each, some)
			left.InPlaceUnion(some)
			e.free(some)
		}
		s.InPlaceIntersection(left)
		e.free(left)
	case *comparison:
		if f.property != query.AnyProperty && !e.isFew(s) {
			e.keepWithin(f, s)
		}
	}
}

// keepWithin narrows s to the records that have, or had, a value in a comparison's spans.
func (e *evaluation) keepWithin(f *comparison, s set) {
	entries, found := e.tailValues(f.property), e.newSet()
	first := func(indexed []byte) int {
		place, _ := slices.BinarySearchFunc(entries, valueEntry{indexed: string(indexed)}, valueEntry.compare)
		return place
	}
	words := found.Words()
	for _, sp := range f.spans {
		if sp.to == nil {
			sp.to = successor(sp.from)
		}
		from := first(sp.from)
		for _, entry := range entries[from:max(from, first(sp.to))] {
			words[entry.id/64] |= 1 << (entry.id % 64)
		}
	}
	s.InPlaceIntersection(found)
	e.free(found)
}

// IsTailIndexed reports whether the transaction has made its own index of the tail.
func (v *Evaluator) IsTailIndexed() bool { return v.tailIndex != nil }
