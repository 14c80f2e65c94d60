package shapes

import (
	"bytes"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Violation is one way in which a description breaks its shape.
type Violation struct {
	Property rdf.IRI
	Value    rdf.Term // zero if the number of values is wrong
	Err      error
}

// Validate returns all the violations of the shape by a description of a new resource,
// in the order of the shape's properties. It applies Accept and CheckCount as a
// creation does: a default counts as a value, and read-only properties are ignored.
func (s *Shape) Validate(d rdf.Description) (violations []Violation) {
	own, _ := graphs.Split(d.Graph, d.Subject)
	for _, p := range s.Properties {
		if p.ReadOnly || p.Definition == vocab.RDFType {
			continue
		}
		values := graphs.DistinctTerms(own.Values[p.Definition])
		if len(values) == 0 {
			values = p.Defaults
		}
		stored := slices.Clone(values)
		for i, v := range values {
			if p.TakesNames() && NameOfPerson(v) != "" {
				stored[i] = rdf.Blank("person " + strconv.Itoa(i))
				continue
			}
			var err error
			if stored[i], err = p.Accept(v); err != nil {
				violations = append(violations, Violation{p.Definition, v, err})
			}
		}
		if err := p.CheckCount(graphs.DistinctTerms(stored)); err != nil {
			violations = append(violations, Violation{Property: p.Definition, Err: err})
		}
	}
	return violations
}

// TakesNames reports whether a person's name can be given in the place of a link.
func (p *Property) TakesNames() bool { return p.IsPerson() && len(p.Allowed) == 0 }

// NameOfPerson returns the name that is given in the place of a link to a person, or "".
func NameOfPerson(v rdf.Term) string {
	name := strings.TrimSpace(literal.PlainText(v))
	if !v.IsLiteral() || naming.IsURI(name) {
		return ""
	}
	return name
}

// Choose returns the allowed value that term is or names.
func (p *Property) Choose(term rdf.Term) (rdf.Term, bool) {
	if slices.ContainsFunc(p.Allowed, func(c Choice) bool { return c.Value == term }) {
		return term, true
	}
	if !term.IsLiteral() {
		return term, false
	}
	text, key := strings.TrimSpace(literal.PlainText(term)), literal.AppendKey(nil, "", term)
	exact := func(c Choice) bool {
		return c.Label == text || c.Value.Value() == text || bytes.Equal(key, literal.AppendKey(nil, "", c.Value))
	}
	named := func(name string) bool { return naming.SameName(name, text) }
	loose := func(c Choice) bool {
		if iri := c.Value.IRI(); iri != "" && (named(naming.LocalName(iri)) || p.schema.Name(iri) == text) {
			return true
		}
		return !literal.Valid(text, vocab.XSDDouble) && named(c.Label) || slices.ContainsFunc(c.Aliases, named)
	}
	for _, means := range [...]func(Choice) bool{exact, loose} {
		if i := slices.IndexFunc(p.Allowed, means); i >= 0 {
			return p.Allowed[i].Value, true
		}
	}
	return term, false
}

// Accept returns term as the property stores it, or why it cannot. A valid term
// stays exactly as it is. Otherwise a string is parsed as a value, or as the
// name of one, since several formats have no other way to send one.
func (p *Property) Accept(term rdf.Term) (rdf.Term, error) {
	if len(p.Allowed) > 0 {
		chosen, ok := p.Choose(term)
		if !ok {
			return term, fault.NotAllowed.With(p.schema.Show(term), p.name(), p.allowedLabels())
		}
		return chosen, nil
	}
	accepted, ok := term, true
	if p.IsLink() || term.Datatype() != p.ValueType || !literal.Valid(term.Value(), p.ValueType) {
		accepted, ok = p.ofValueType(p.parseLeniently(term))
	}
	switch {
	case !ok && p.IsLink():
		return term, fault.NotALink.With(p.schema.Show(term), p.name())
	case !ok:
		return term, fault.WrongValueType.With(p.schema.Show(term), p.name(), p.schema.Name(p.ValueType))
	case p.MaxSize > 0 && accepted.IsLiteral():
		if size := utf8.RuneCountInString(literal.PlainText(accepted)); size > p.MaxSize {
			return term, fault.TooLong.With(p.name(), strconv.Itoa(p.MaxSize), strconv.Itoa(size))
		}
	}
	return accepted, nil
}

func (p *Property) ofValueType(term rdf.Term) (rdf.Term, bool) {
	text := strings.TrimSpace(term.Value())
	want, have := literal.KindOf(p.ValueType), literal.KindOf(term.Datatype())
	switch {
	case p.ValueType == "":
		return term, true
	case p.IsLink() && term.IsLiteral():
		return rdf.IRI(text).Term(), naming.IsURI(text)
	case p.IsLink():
		return term, term.IsIRI() || p.Representation != vocab.OSLCReference
	case !term.IsLiteral():
		// OSLC calls a mailbox a string, and FOAF a URI.
		return term, term.IsIRI() && p.Definition == vocab.FOAFMbox
	case want == literal.Text && have == literal.Text:
		return term, true
	case want == literal.Text:
		return rdf.String(term.Value()), true
	case want == have && want != literal.Other && literal.Valid(text, term.Datatype()):
		return term, literal.Valid(text, p.ValueType) || want == literal.Number && !literal.IsInteger(p.ValueType)
	case term.Datatype() == p.ValueType:
		return term, literal.Valid(text, p.ValueType)
	}
	return rdf.Typed(text, p.ValueType), literal.Valid(text, p.ValueType)
}

// CheckCount returns why the property cannot have these values together. As in
// OSLC's shapes, "one" text means one in each language.
func (p *Property) CheckCount(values []rdf.Term) error {
	given := func(v rdf.Term) bool { return !v.IsLiteral() || strings.TrimSpace(v.Value()) != "" }
	if p.Required && !p.ReadOnly && !slices.ContainsFunc(values, given) {
		return fault.PropertyRequired.With(p.name())
	}
	if p.Many || len(values) < 2 {
		return nil
	}
	languages := map[string]bool{}
	for _, v := range values {
		languages[strings.ToLower(v.Language())] = true
	}
	if len(languages) < len(values) {
		return fault.TooManyValues.With(p.name(), strconv.Itoa(len(values)))
	}
	return nil
}

// parseLeniently converts a date, number or boolean that is not in XSD's lexical form,
// if it is unambiguous: 2024-01-31 14:30 and 1,5, but not 01/02/2024. It returns any
// other term as it is.
func (p *Property) parseLeniently(term rdf.Term) rdf.Term {
	if term.Datatype() != vocab.XSDString && term.Datatype() != p.ValueType || literal.Valid(term.Value(), p.ValueType) {
		return term
	}
	read, ok := lenient.Value(term.Value(), p.ValueType)
	if !ok || !literal.Valid(read.Value(), p.ValueType) {
		return term
	}
	return rdf.Typed(read.Value(), p.ValueType)
}
