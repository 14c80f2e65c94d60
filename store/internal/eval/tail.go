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

// A tailIndex is one transaction's in-memory index of the tail. Scanning the tail is quickest for a
// few queries, but a write of many records runs some queries for each, while the tail grows.
type tailIndex struct {
	covered   int                  // how many of the tail's records it covers
	latest    []*TailRecord        // the last version of each record,
	positions map[uint32]int       // its position in latest,
	numbers   set                  // and their numbers
	projects  map[projectGroup]set // those that are not deleted
	fields    map[string][]uint32
	values    map[rdf.IRI]*valueList // of the properties that were asked about
}

// A projectGroup is a project's records in its main stream, or all its others.
type projectGroup struct {
	project string
	isMain  bool
}

// A valueList has the indexed values that the tail's records have for a property, in order. It may
// keep a value that a later version removed, so it can only exclude records.
type valueList struct {
	covered int
	entries []valueEntry
}

type valueEntry struct {
	indexed string
	id      uint32
}

func (a valueEntry) compare(b valueEntry) int {
	return cmp.Or(strings.Compare(a.indexed, b.indexed), cmp.Compare(a.id, b.id))
}

// indexedTail counts a lookup in the tail. It returns nil while scanning the tail is cheaper, and
// from then on the tailIndex, brought up to date.
func (v *Evaluator) indexedTail() *tailIndex {
	if v.tailIndex == nil {
		v.tailReads++
		if v.tailReads <= v.Tuning.FewTailReads || uint(len(v.Tail)) <= v.Tuning.FewRecords {
			return nil
		}
		v.tailIndex = &tailIndex{
			positions: map[uint32]int{}, numbers: new(bitset.BitSet), projects: map[projectGroup]set{},
			fields: map[string][]uint32{}, values: map[rdf.IRI]*valueList{},
		}
	}
	for l := v.tailIndex; l.covered < len(v.Tail); l.covered++ {
		l.add(v.Tail[l.covered])
	}
	return v.tailIndex
}

func (l *tailIndex) add(t *TailRecord) {
	header := &t.record.Header
	group := projectGroup{header.Project, t.isMain}
	if l.projects[group] == nil {
		l.projects[group] = new(bitset.BitSet)
	}
	l.projects[group].SetTo(uint(t.id), !header.Deleted)
	if position, known := l.positions[t.id]; known { // its UUID and origin never change
		if former := l.latest[position].record.Project; former != header.Project {
			l.projects[projectGroup{former, t.isMain}].Clear(uint(t.id))
		}
		l.latest[position] = t
		return
	}
	l.positions[t.id] = len(l.latest)
	l.latest = append(l.latest, t)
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
	for ; list.covered < l.covered; list.covered++ {
		t := e.Tail[list.covered]
		if l.latest[l.positions[t.id]] != t {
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
		if position, found := slices.BinarySearchFunc(list.entries, entry, valueEntry.compare); !found {
			list.entries = slices.Insert(list.entries, position, entry)
		}
	}
	return list.entries
}

// filterTail removes from a set of the tail's records those that the tailIndex shows to fail a
// filter. The rest must be read.
func (e *evaluation) filterTail(f filter, s set) {
	if s.None() {
		return
	}
	switch f := f.(type) {
	case allOf:
		for _, each := range f {
			e.filterTail(each, s)
		}
	case bounds:
		e.filterTail(f.allOf, s)
	case iriFilter:
		f.filterSet(e, s)
	case anyOf:
		left := e.newSet()
		for _, each := range f {
			some := e.copyOf(s)
			e.filterTail(each, some)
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

// keepWithin reduces s to the records that have, or had, a value in a comparison's spans.
func (e *evaluation) keepWithin(f *comparison, s set) {
	entries, found := e.tailValues(f.property), e.newSet()
	first := func(indexed []byte) int {
		position, _ := slices.BinarySearchFunc(entries, valueEntry{indexed: string(indexed)}, valueEntry.compare)
		return position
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
