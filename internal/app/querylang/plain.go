package querylang

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"oslcd/internal/app/listing"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// derived has the properties that a condition can test, though no shape lists them.
var derived = []rdf.IRI{terms.OwnCoverage, terms.OwnHasSuspectLink, vocab.OwnChild}

// PropertyNamed returns the property that a name without a prefix stands for in the first of some lists of shapes that has one, or "".
func PropertyNamed(schema *shapes.Schema, name string, among ...[]*shapes.Shape) rdf.IRI {
	for _, candidates := range among {
		if p := schema.PropertyNamed(candidates, name); p != nil {
			return p.Definition
		}
	}
	if at := slices.IndexFunc(derived, func(iri rdf.IRI) bool { return naming.SameName(naming.LocalName(iri), name) }); at >= 0 {
		return derived[at]
	}
	return ""
}

// Plain translates between OSLC's conditions and those that people type, which need
// no prefixes: assignee="me" is dcterms:contributor="{currentUser}".
type Plain struct {
	Parser Parser
	Schema *shapes.Schema
	Shape  *shapes.Shape // whose properties come first; may be nil
	Base   *baseurl.Base
}

var me, currentUser = rdf.String("me"), rdf.String(listing.CurrentUser)

// A word is a property's name in a condition, or a value that it is compared with.
type word struct {
	start, end int
	property   rdf.IRI
	value      rdf.Term // zero for the name
}

// note records the word that has just been read.
func (r *reader) note(start int, property rdf.IRI, value rdf.Term) {
	if r.words != nil && property != query.AnyProperty {
		end := start + len(strings.TrimRightFunc(r.text[start:r.pos], unicode.IsSpace))
		*r.words = append(*r.words, word{start, end, property, value})
	}
}

// reword returns a condition in which each word is replaced, unless replace returns "".
func (p Plain) reword(where string, replace func(w word, text string) string) (string, error) {
	var words []word
	parser := p.Parser
	parser.PlainName = p.property
	if _, err := parser.where(where, &words); err != nil {
		return where, err
	}
	var out strings.Builder
	done := 0
	for _, w := range words {
		text := where[w.start:w.end]
		out.WriteString(where[done:w.start] + cmp.Or(replace(w, text), text))
		done = w.end
	}
	return out.String() + where[done:], nil
}

func (p Plain) property(name string) (rdf.IRI, error) {
	var own []*shapes.Shape
	if p.Shape != nil {
		own = append(own, p.Shape)
	}
	if property := PropertyNamed(p.Schema, name, own, p.Schema.Preferred()); property != "" {
		return property, nil
	}
	return "", fault.NoPropertyNamed.With(strconv.Quote(name))
}

func (p Plain) described(property rdf.IRI) *shapes.Property {
	if p.Shape != nil && p.Shape.Property(property) != nil {
		return p.Shape.Property(property)
	}
	return p.Schema.Property(property)
}

// Where parses a condition in either form.
func (p Plain) Where(where string) (query.Condition, error) {
	standard, err := p.ToStandard(where)
	if err != nil {
		return nil, err
	}
	return p.Parser.Where(standard)
}

// ToStandard returns a condition as OSLC Query has it. One that is in that form stays as it is.
func (p Plain) ToStandard(where string) (string, error) {
	isPlain := false
	return p.reword(where, func(w word, text string) string {
		if w.value.IsZero() {
			isPlain = !strings.Contains(text, ":")
		}
		switch described := p.described(w.property); {
		case !isPlain:
		case w.value.IsZero():
			return p.standardName(w.property)
		case w.value == me && described != nil && described.IsPerson():
			return Quote(listing.CurrentUser)
		}
		return ""
	})
}

// standardName returns a prefixed name if the parser takes that for the property, and else its IRI.
func (p Plain) standardName(property rdf.IRI) string {
	if p.Base != nil {
		property = p.Base.Absolute(property)
	}
	if name := p.Schema.Name(property); parsesAs(p.Parser, name, property) {
		return name
	}
	return "<" + string(property) + ">"
}

func parsesAs(parser Parser, name string, property rdf.IRI) bool {
	condition, _ := parser.Where(name + "=*") // nil after an error
	has, ok := condition.(query.Has)
	return ok && has.Property == property
}

// FromStandard returns a condition with plain names, and labels for choices, wherever those mean the same.
func (p Plain) FromStandard(where string) string {
	name := ""
	plain, _ := p.reword(where, func(w word, _ string) string { // one that is refused stays as it is
		if p.Base != nil {
			w.property = p.Base.Local(w.property)
		}
		described := p.described(w.property)
		switch label := p.Schema.Label(w.value); {
		case w.value.IsZero():
			name = p.Name(w.property)
			return name
		case described == nil || name == "":
		case w.value == currentUser && described.IsPerson():
			return Quote(me.Value())
		case label != "":
			if chosen, ok := described.Choose(rdf.String(label)); ok && chosen == w.value {
				return Quote(label)
			}
		}
		return ""
	})
	return plain
}

// Name returns a property's name without a prefix, such as "assignee" or "shortTitle", or "" if it has none.
func (p Plain) Name(property rdf.IRI) string {
	candidates := []string{naming.LocalName(property)}
	if described := p.described(property); described != nil {
		candidates = []string{lowerCamel(described.Title), described.Name}
		if described.IsAttribute { // whose name is made from its title, and is found sooner among hundreds
			candidates = candidates[1:]
		}
	}
	parser := p.Parser
	parser.PlainName = p.property
	for _, name := range candidates {
		if !strings.Contains(name, ":") && parsesAs(parser, name, property) {
			return name
		}
	}
	return ""
}

func lowerCamel(title string) string {
	words := strings.Fields(strings.ToLower(title))
	for i := 1; i < len(words); i++ {
		letters := []rune(words[i])
		letters[0] = unicode.ToUpper(letters[0])
		words[i] = string(letters)
	}
	return strings.Join(words, "")
}

var escaping = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// Quote returns a text as a string in a query.
func Quote(text string) string { return `"` + escaping.Replace(text) + `"` }
