package web

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/querylang"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

// The parameters of a list are those of OSLC Query, so that its address is the
// same query in every format. A filter is thus a clause of oslc.where.
const (
	whereParameter  = "oslc.where"
	searchParameter = "oslc.searchTerms"
	orderParameter  = "oslc.orderBy"
	prefixParameter = "oslc.prefix"
	sizeParameter   = "oslc.pageSize"

	cmQueryParameter = "oslc_cm.query" // which narrows a list too
)

// The parameters that only say how a page shows a list.
const (
	columnsParameter = "_columns"
	groupParameter   = "_group"
	layoutParameter  = "_layout"
	viewParameter    = "_view" // the saved view that the others began as
)

var bracketedIRI = regexp.MustCompile(`^<[^\s<>"]+>`)

// clauses splits a condition at its outermost "and"s. One with an outermost "or" is one clause.
func clauses(where string) (list []string) {
	depth, start, closer := 0, 0, byte(0)
	startsWord := func(i int, word string) bool {
		rest, found := strings.CutPrefix(strings.ToLower(where[i:min(len(where), i+len(word)+1)]), word)
		return found && depth == 0 && i > 0 && strings.ContainsAny(where[i-1:i], " \t\r\n\")>}]") && strings.ContainsAny(rest, " \t\r\n(<^")
	}
	for i := 0; i < len(where); i++ {
		switch c := where[i]; {
		case closer != 0 && c == '\\':
			i++
		case closer != 0:
			if c == closer {
				closer = 0
			}
		case c == '"':
			closer = c
		case c == '<' && bracketedIRI.MatchString(where[i:]):
			closer = '>'
		case c == '(' || c == '{' || c == '[':
			depth++
		case c == ')' || c == '}' || c == ']':
			depth--
		case startsWord(i, "or"):
			return []string{"(" + strings.TrimSpace(where) + ")"}
		case startsWord(i, "and"):
			list = append(list, strings.TrimSpace(where[start:i]))
			start = i + len("and")
		}
	}
	if last := strings.TrimSpace(where[start:]); last != "" {
		list = append(list, last)
	}
	return list
}

// A filter is one clause of a list's condition.
type filter struct {
	text  string
	plain string // the text without prefixes
	// property and condition are set if a property's menu can show the clause.
	property  rdf.IRI
	condition query.Condition
}

// filters makes the addresses that narrow a list.
type filters struct {
	x       *exchange.Exchange
	schema  *shapes.Schema
	address address
	parser  *querylang.Parser
	active  []filter
}

// filtersOn returns the filters of a whole collection.
func filtersOn(x *exchange.Exchange, in catalog.Collection) filters {
	parser := &querylang.Parser{Prefixes: in.Project.Schema.Prefixes, Limits: x.QueryLimits}
	return filters{x: x, schema: in.Project.Schema, address: address{path: string(in.IRI())}, parser: parser}
}

// plainQueries returns the translator of the queries that people type into a collection's list.
func plainQueries(x *exchange.Exchange, in catalog.Collection, parser *querylang.Parser) querylang.Plain {
	return querylang.Plain{Parser: *parser, Schema: in.Project.Schema, Shape: in.Shape, Base: x.BaseURL}
}

// read finds out what each clause of a valid condition is about.
func (f *filters) read(where string, plain querylang.Plain) {
	for _, text := range clauses(where) {
		parsed := filter{text: text, plain: plain.FromStandard(text)}
		parsed.condition, _ = f.parser.Where(text) // one that fails by itself is shown as it was typed
		switch c := parsed.condition.(type) {
		case query.Compare:
			parsed.property = c.Property
		case query.Has:
			parsed.property = c.Property
		case query.Match:
			parsed.property = c.Property
		case query.Not:
			if has, ok := c.Condition.(query.Has); ok {
				parsed.property = has.Property
			}
		}
		parsed.property = f.x.BaseURL.Local(parsed.property)
		f.active = append(f.active, parsed)
	}
}

// name returns a property as a query writes it.
func (f filters) name(property rdf.IRI) string { return f.schema.Name(f.x.BaseURL.Absolute(property)) }

// written returns a value as a query writes it.
func (f filters) written(term rdf.Term) string {
	if term.IsIRI() {
		return f.name(term.IRI())
	}
	text := querylang.Quote(term.Value())
	if term.Language() != "" {
		text += "@" + term.Language()
	}
	return text
}

// clause returns the condition that a property has one of some values.
func (f filters) clause(property rdf.IRI, terms ...rdf.Term) string {
	if len(terms) == 1 {
		return f.name(property) + "=" + f.written(terms[0])
	}
	texts := make([]string, len(terms))
	for i, term := range terms {
		texts[i] = f.written(term)
	}
	return f.name(property) + " in [" + strings.Join(texts, ",") + "]"
}

// lacking returns the condition that a property has no value.
func (f filters) lacking(property rdf.IRI) string { return "not " + f.name(property) + "=*" }

// on returns the filters by a property.
func (f filters) on(property rdf.IRI) []filter {
	return slices.DeleteFunc(slices.Clone(f.active), func(c filter) bool { return c.property != property })
}

// chosen returns the values that the filters ask a property to have one of, as its menu has them.
func (f filters) chosen(property rdf.IRI) (values []rdf.Term) {
	for _, c := range f.on(property) {
		if compare, ok := c.condition.(query.Compare); ok && compare.Operator == query.Equal {
			for _, term := range compare.Values {
				values = append(values, f.stored(property, term))
			}
		}
	}
	return values
}

// stored returns a value of a query as a resource would have it.
func (f filters) stored(property rdf.IRI, term rdf.Term) rdf.Term {
	if term.IsIRI() {
		term = f.x.BaseURL.Local(term.IRI()).Term()
	}
	if p := f.schema.Property(property); p != nil && len(page.Choices(p)) > 0 {
		if accepted, err := p.Accept(term); err == nil {
			return accepted
		}
	}
	return term
}

// except returns the texts of the clauses that a test does not pick.
func (f filters) except(picks func(filter) bool) (texts []string) {
	for _, c := range f.active {
		if !picks(c) {
			texts = append(texts, c.text)
		}
	}
	return texts
}

// without returns the clauses except those by a property.
func (f filters) without(property rdf.IRI) []string {
	return f.except(func(c filter) bool { return c.property == property })
}

func (f filters) path(clauses []string) string {
	return f.address.with(whereParameter, strings.Join(clauses, " and ")).String()
}

// A choice is a link that sets or removes a filter.
type choice struct {
	Label, Path, Tone string
	Current           bool
	Count             int
	Rank              page.Rank
	Toggle            string // adds the value to those that are chosen, or takes it from them
}

// choice returns the link that asks for one value of a property in the place of any other.
func (f filters) choice(label string, property rdf.IRI, term rdf.Term) choice {
	return choice{Label: label, Path: f.path(append(f.without(property), f.clause(property, term))), Current: slices.Contains(f.chosen(property), term)}
}

// replacing returns the link that puts a clause in the place of the filters by a property.
func (f filters) replacing(label string, property rdf.IRI, clause string) choice {
	current := slices.ContainsFunc(f.active, func(c filter) bool { return c.text == clause })
	return choice{Label: label, Path: f.path(append(f.without(property), clause)), Current: current}
}

// noFilter returns the link that removes the filter on a property.
func (f filters) noFilter(label string, property rdf.IRI) choice {
	rest := f.without(property)
	return choice{Label: label, Path: f.path(rest), Current: len(rest) == len(f.active)}
}
