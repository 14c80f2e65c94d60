package eval

import (
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A wildcard is a compiled query.Match.
type wildcard struct {
	query.Match
	accepts func(text string) bool
}

func newWildcard(m query.Match) *wildcard { return &wildcard{m, m.Test()} }

func (p *wildcard) filterSet(e *evaluation, s set) {
	if e.isFew(s) {
		e.recheck(p, s, e.newSet(), e.copyOf(s))
		return
	}
	sure, unsure := e.newSet(), e.newSet()
	for segment := range e.segmentsOf(s) {
		for _, prefix := range prefixes(segment, index.Own, p.Property) {
			for indexed, postings := range segment.Scan(prefix, []byte{byte(literal.Text)}) {
				if literal.Kind(indexed[0]) != literal.Text || e.stopped() {
					break
				}
				if index.IsTruncated(indexed) {
					postings.AddTo(segmentWords(unsure, segment))
				} else if p.accepts(string(indexed[1:])) {
					postings.AddTo(segmentWords(sure, segment))
				}
			}
		}
		if p.Property == vocab.DCIdentifier || p.Property == query.AnyProperty { // texts that are indexed as numbers
			e.collect(segment, index.AppendProperty(nil, index.Own, vocab.DCIdentifier), kindSpan(literal.Number), unsure)
		}
	}
	e.recheck(p, s, sure, unsure)
}

func (p *wildcard) matchesNode(e *evaluation, r *record.Record, node rdf.Term) bool {
	for t := range e.objects(r, node, p.Property) {
		if literal.KindOf(t.Object.Datatype()) == literal.Text && p.accepts(literal.PlainText(t.Object)) {
			return true
		}
	}
	return false
}
