package graphdb

import (
	"oslcd/internal/graphdb/index"
	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A pattern is a query.Match, ready to be tried on texts.
type pattern struct {
	query.Match
	admits func(text string) bool
}

func newPattern(m query.Match) *pattern { return &pattern{m, m.Test()} }

func (p *pattern) narrow(e *evaluation, s set) {
	if e.isFew(s) {
		e.settle(p, s, e.newSet(), e.copyOf(s))
		return
	}
	sure, unsure := e.newSet(), e.newSet()
	for segment := range e.segmentsOf(s) {
		for _, prefix := range prefixes(segment, index.Own, p.Property) {
			for indexed, postings := range segment.Scan(prefix, []byte{byte(value.Text)}) {
				if value.Kind(indexed[0]) != value.Text || e.stopped() {
					break
				}
				if index.Cut(indexed) {
					postings.AddTo(part(unsure, segment))
				} else if p.admits(string(indexed[1:])) {
					postings.AddTo(part(sure, segment))
				}
			}
		}
		if p.Property == vocab.DCIdentifier || p.Property == query.AnyProperty { // texts that are indexed as numbers
			e.collect(segment, index.AppendProperty(nil, index.Own, vocab.DCIdentifier), kindSpan(value.Number), unsure)
		}
	}
	e.settle(p, s, sure, unsure)
}

func (p *pattern) holds(e *evaluation, r *record.Record, node rdf.Term) bool {
	for t := range e.objects(r, node, p.Property) {
		if value.KindOf(t.Object.Datatype()) == value.Text && p.admits(value.PlainText(t.Object)) {
			return true
		}
	}
	return false
}
