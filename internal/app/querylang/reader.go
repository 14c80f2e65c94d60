package querylang

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A reader parses one parameter of either language. The two share their grammar
// of conditions, selections and sort keys, and differ in names and values.
type reader struct {
	scanner

	prefixes  map[string]string             // OSLC Query's names
	plainName func(string) (rdf.IRI, error) // for those without a prefix; nil if there are none
	words     *[]word                       // if not nil, collects the names and values of a condition

	cm       bool                         // the language is CM 1.0's, and the rest applies
	resolve  func(string) (rdf.IRI, bool) // its names
	unknown  *fault.Message               // for a name that resolve does not know
	searches []search                     // the full-text terms so far
}

// A path is a property, and the links to follow before it if its name has dots.
type path struct {
	via      []rdf.IRI
	property rdf.IRI
	inverse  bool // the first step goes backwards
}

// along returns the condition that c holds at the end of the path's links.
func (p path) along(c query.Condition) query.Condition {
	for i, link := range slices.Backward(p.via) {
		if i == 0 && p.inverse {
			return query.Inverse{Property: link, Where: c}
		}
		c = query.Nested{Property: link, Where: c}
	}
	return c
}

// backwards reports whether the property itself is followed backwards.
func (p path) backwards() bool { return p.inverse && len(p.via) == 0 }

// path takes the name of a property.
func (r *reader) path() (path, error) {
	if r.cm {
		return r.dottedName()
	}
	property, err := r.iri()
	if err != nil || property != "" {
		return path{property: property}, err
	}
	name := r.peekName()
	if name == "" || r.plainName == nil {
		return path{}, r.unexpected(fault.ExpectedProperty.With("dcterms:title"))
	}
	property, err = r.plainName(name)
	if err != nil {
		return path{}, r.errorAt(r.pos, err)
	}
	r.pos += len(name)
	return path{property: property}, nil
}

// pathOrWildcard takes the name of a property, or *.
func (r *reader) pathOrWildcard() (path, error) {
	if r.accept("*") {
		return path{property: query.AnyProperty}, nil
	}
	return r.path()
}

// shorthand takes a number or a boolean, or returns the zero Term. It leaves
// one that is only the start of a longer token, such as an unquoted date.
func (r *reader) shorthand() rdf.Term {
	value := r.peekNumber()
	if value.IsZero() {
		value = r.peekBoolean()
	}
	end := r.pos + len(value.Value())
	if value.IsZero() || r.nameEnd(end) > end && !r.andAt(end) {
		return rdf.Term{}
	}
	r.pos = end
	return value
}
