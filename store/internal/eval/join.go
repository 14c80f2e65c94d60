package eval

import (
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// nested follows a property forwards: to other records, or to nodes inside this one.
type nested struct {
	property rdf.IRI
	inner    filter
	passing  set // the concepts that pass inner, once they are needed
}

func (f *nested) targets(e *evaluation) set {
	if f.passing == nil {
		f.passing = e.toConcepts(e.all(f.inner))
	}
	return f.passing
}

func (f *nested) filterSet(e *evaluation, s set) {
	targets := f.targets(e)
	byColumn := e.useColumns(targets)
	var keys [][]byte
	if !byColumn {
		for id := range targets.EachSet() {
			keys = append(keys, recordNames{e.Evaluator}.Name(uint32(id)))
		}
	}
	sure, inline := e.newSet(), set(nil)
	for segment := range e.segmentsOf(s) {
		words := segmentWords(sure, segment)
		for _, prefix := range prefixes(segment, index.Own, f.property) {
			for _, name := range keys {
				segment.Get(prefix, name).AddTo(words)
			}
			if byColumn && mayLink(segment, f.property, prefix) {
				column := e.Columns.Get(segment, prefix)
				for n := range column.Links(recordNames{e.Evaluator}).Into(targets.Words()) {
					addOffsets(words, column.Records(n))
				}
			}
		}
		for _, prefix := range prefixes(segment, index.Inlines, f.property) {
			if postings := segment.Get(prefix, nil); postings != nil {
				postings.AddTo(segmentWords(e.ensureSet(&inline), segment))
			}
		}
	}
	e.recheck(f, s, sure, inline)
}

// mayLink reports false for a property without links, so that AnyProperty need not load its column.
func mayLink(segment index.Segment, property rdf.IRI, prefix []byte) bool {
	if property != query.AnyProperty {
		return true
	}
	for indexed := range segment.Scan(prefix, []byte{byte(literal.Link)}) {
		return literal.Kind(indexed[0]) == literal.Link
	}
	return false
}

func (f *nested) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	for t := range e.objects(r, node, f.property) {
		if t.Object.IsIRI() && f.targets(e).Test(uint(e.Number(t.Object.IRI()))) ||
			e.isInline(r, t.Object) && f.matchesInline(e, r, t.Object) {
			return true
		}
	}
	return false
}

// inverse follows a property backwards, from the subjects of other records.
type inverse struct {
	property rdf.IRI
	inner    filter
	linked   set // the records that those which pass inner link to, once they are needed
}

func (f *inverse) targets(e *evaluation) set {
	if f.linked != nil {
		return f.linked
	}
	f.linked = e.newSet()
	sources := e.all(f.inner)
	if e.useColumns(sources) {
		indexed := e.copyOf(sources)
		indexed.InPlaceDifference(e.unindexed)
		sources.InPlaceIntersection(e.unindexed)
		for segment := range e.segmentsOf(indexed) {
			f.followColumns(e, segment, segmentWords(indexed, segment))
		}
		e.free(indexed)
	}
	for _, r := range e.eachRecord(sources) {
		for t := range e.objects(r, r.Subject(), f.property) {
			if t.Object.IsIRI() {
				f.linked.Set(uint(e.Number(t.Object.IRI())))
			}
		}
	}
	e.free(sources)
	return e.toVersions(f.linked).Clear(0) // links that name no record set bit 0
}

func (f *inverse) followColumns(e *evaluation, segment index.Segment, sources []uint64) {
	isSource := func(offset uint16) bool { return sources[offset/64]&(1<<(offset%64)) != 0 }
	for _, prefix := range prefixes(segment, index.Own, f.property) {
		if !mayLink(segment, f.property, prefix) {
			continue
		}
		column := e.Columns.Get(segment, prefix)
		links := column.Links(recordNames{e.Evaluator})
		for n := range column.Len() {
			if target := links.Target(n); target <= e.Last && slices.ContainsFunc(column.Records(n), isSource) {
				f.linked.Set(uint(target))
			}
		}
	}
}

func (f *inverse) filterSet(e *evaluation, s set) { s.InPlaceIntersection(f.targets(e)) }

func (f *inverse) matchesNode(e *evaluation, _ *record.Record, node rdf.Term) bool {
	return node.IsIRI() && f.targets(e).Test(e.versionOf(node.IRI()))
}
