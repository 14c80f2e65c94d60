package shapes

import (
	"bytes"
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Property is what a shape says of one of its properties.
type Property struct {
	Definition     rdf.IRI
	Name           string // unique in its shape
	Title          string
	Description    string
	Required, Many bool
	ValueType      rdf.IRI // "" allows anything
	Representation rdf.IRI
	Range          []rdf.IRI
	ReadOnly       bool
	Computed       bool // made when a resource is read, and so read-only, never stored and in no index
	Hidden         bool
	MaxSize        int      // in characters; 0 for no limit
	Allowed        []Choice // empty allows anything
	Defaults       []rdf.Term
	PropertyRules

	schema   *Schema
	isAction bool
}

// A Choice is an allowed value with the names that mean it.
type Choice struct {
	Value   rdf.Term
	Label   string
	Aliases []string
}

// IsLink reports whether the property's values are resources.
func (p *Property) IsLink() bool {
	return p.ValueType == vocab.OSLCResource || p.ValueType == vocab.OSLCAnyResource || p.ValueType == vocab.OSLCLocalResource
}

// IsPerson reports whether the property links to people.
func (p *Property) IsPerson() bool {
	return p.IsLink() && slices.Contains(p.Range, vocab.FOAFPersonClass)
}

// Occurs returns the property's cardinality as OSLC names it.
func (p *Property) Occurs() rdf.IRI {
	switch {
	case p.Required && p.Many:
		return vocab.OSLCOneOrMany
	case p.Required:
		return vocab.OSLCExactlyOne
	case p.Many:
		return vocab.OSLCZeroOrMany
	}
	return vocab.OSLCZeroOrOne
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
// stays exactly as it is. Otherwise a text is read as the value that it spells
// or names, since several formats have no other way to send one.
func (p *Property) Accept(term rdf.Term) (rdf.Term, error) {
	if len(p.Allowed) > 0 {
		chosen, ok := p.Choose(term)
		if !ok {
			labels := make([]string, len(p.Allowed))
			for i, c := range p.Allowed {
				labels[i] = c.Label
			}
			return term, fault.NotAllowed.With(p.schema.Show(term), p.name(), strings.Join(labels, ", "))
		}
		return chosen, nil
	}
	accepted, ok := p.ofValueType(p.respelled(term))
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

func (p *Property) name() string { return p.schema.Name(p.Definition) }

func (p *Property) allow(c Choice) {
	c.Label = cmp.Or(c.Label, naming.LocalName(c.Value.IRI()), c.Value.Value())
	if !slices.ContainsFunc(p.Allowed, func(old Choice) bool { return old.Value == c.Value }) {
		p.Allowed = append(slices.Clip(p.Allowed), c)
	}
}
