package jsonapi

import (
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
)

// A view decides which stored values a caller sees as JSON, in one transaction.
// An update leaves alone those that it does not.
type view struct {
	*resource.Reader
	site    *baseurl.Base
	targets map[rdf.IRI]*resource.Resource // nil for one that is absent, deleted or hidden
	err     error                          // the first failure of the store
}

func (c *call) view(r *resource.Reader) *view {
	return &view{Reader: r, site: c.BaseURL, targets: map[rdf.IRI]*resource.Resource{}}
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
func (v *view) target(iri rdf.IRI) *resource.Resource {
	res, known := v.targets[iri]
	if !known && baseurl.IsLocal(iri) {
		var err error
		if res, err = v.Get(iri); err != nil && !resource.IsAbsent(err) {
			v.recordError(err)
		}
		v.targets[iri] = res
	}
	return res
}

// shown appends the values of a stored field that JSON shows. A link is shown if
// it leads to another server, or to an element that the caller may read.
func (v *view) shown(values []rdf.Term, r *resource.Resource, f *field) []rdf.Term {
	var buf [64]byte
	self, start := r.Subject(), len(values)
	if r.Shape.IsState(f.property.Definition) && !r.ImpliedState().IsZero() {
		return append(values, r.ImpliedState())
	}
	for i := range r.Graph {
		t := &r.Graph[i]
		if t.Predicate != f.property.Definition || t.Subject != self {
			continue
		}
		ok := !t.Object.IsBlank()
		switch iri := t.Object.IRI(); f.form {
		case textForm, choiceForm:
		case linkForm:
			ok = iri != "" && (!baseurl.IsLocal(iri) || v.target(iri) != nil)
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
