package jsonapi

import (
	"strings"
	"sync"

	"github.com/google/uuid"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/store/record"
)

// A view decides which stored values a caller sees as JSON, in one transaction.
// An update leaves alone those that it does not.
type view struct {
	*resource.Reader
	site    *baseurl.Base
	targets map[rdf.IRI]*resource.Resource // nil for one that is absent, deleted or hidden
	titled  map[rdf.IRI]*resource.Resource // the same, for those of which only the title was read
	spare   *spareRecords                  // if set, targets are read into these
	err     error                          // the first failure of the store
}

func (c *call) view(r *resource.Reader) *view {
	return &view{Reader: r, site: c.BaseURL, targets: map[rdf.IRI]*resource.Resource{}, titled: map[rdf.IRI]*resource.Resource{}}
}

// spareRecords is memory for records, which one list after another reuses.
type spareRecords struct {
	records []*record.Record
	taken   int
}

var spares = sync.Pool{New: func() any { return new(spareRecords) }} //nolint:forbidigo // sync.Pool's signature

// take returns a record that is the caller's until release. s may be nil.
func (s *spareRecords) take() *record.Record {
	const most = 1024
	if s == nil || s.taken == most {
		return new(record.Record)
	}
	if s.taken == len(s.records) {
		s.records = append(s.records, new(record.Record))
	}
	s.taken++
	return s.records[s.taken-1]
}

func (s *spareRecords) release() {
	const worthKeeping = 64 // triples
	for _, rec := range s.records[:s.taken] {
		if cap(rec.Graph) > worthKeeping {
			*rec = record.Record{}
		}
	}
	s.taken = 0
	spares.Put(s)
}

// recordError keeps the first failure of the store.
func (v *view) recordError(err error) {
	if v.err == nil {
		v.err = err
	}
}

// byID returns the resource with a UUID, or nil if the caller can see none.
func byID(r *resource.Reader, id string) (*resource.Resource, error) {
	parsed, ok := parseID(id)
	if !ok {
		return nil, nil
	}
	res, err := r.GetByUUID(parsed)
	if resource.IsAbsent(err) {
		return nil, nil
	}
	return res, err
}

func parseID(text string) (uuid.UUID, bool) {
	id, err := uuid.Parse(strings.TrimSpace(text))
	return id, err == nil
}

// target returns the element with an IRI, or nil if the caller can see none.
func (v *view) target(iri rdf.IRI) *resource.Resource { return v.targetFor(iri, detailFormat) }

// targetFor is target with only what a format shows of the element.
func (v *view) targetFor(iri rdf.IRI, format format) *resource.Resource {
	read, get := v.targets, (*resource.Reader).GetInto
	if format <= referenceFormat {
		read, get = v.titled, (*resource.Reader).GetTitled
	}
	res, known := read[iri]
	if !known && baseurl.IsLocal(iri) {
		var err error
		if res, err = get(v.Reader, v.spare.take(), iri); err != nil && !resource.IsAbsent(err) {
			v.recordError(err)
		}
		read[iri] = res
	}
	return res
}

// shown appends the values of a stored field that JSON shows of an element in a format, from among some
// of its triples. A link is shown if it leads to another server, or to an element that the caller may read.
func (v *view) shown(values []rdf.Term, r *resource.Resource, among rdf.Graph, f *field, format format) []rdf.Term {
	var buf [64]byte
	self, start := r.Subject(), len(values)
	if r.Shape.IsState(f.property.Definition) && !r.ImpliedState().IsZero() {
		return append(values, r.ImpliedState())
	}
	for i := range among {
		t := &among[i]
		if t.Predicate != f.property.Definition || t.Subject != self {
			continue
		}
		ok := !t.Object.IsBlank()
		switch iri := t.Object.IRI(); f.form {
		case textForm, choiceForm:
		case linkForm:
			ok = iri != "" && (!baseurl.IsLocal(iri) || v.targetFor(iri, f.targetFormat(format)) != nil)
		default:
			_, ok = f.appendScalar(buf[:0], t.Object, v.site)
		}
		switch {
		case ok && (f.many || len(values) == start):
			values = append(values, t.Object)
		case ok && values[start].Language() != "" && t.Object.Language() == "":
			values[start] = t.Object // of one text in several languages, the one in none
		}
	}
	return values
}
