package web

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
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

// filters makes the addresses that narrow a list.
type filters struct {
	x       *exchange.Exchange
	schema  *shapes.Schema
	address address
	clauses []string
}

// filtersOn returns the filters of a whole collection.
func filtersOn(x *exchange.Exchange, in catalog.Collection) filters {
	return filters{x: x, schema: in.Project.Schema, address: address{path: string(in.IRI())}}
}

var quoting = strings.NewReplacer(`\`, `\\`, `"`, `\"`)

// clause returns the condition that a property has a value.
func (f filters) clause(property rdf.IRI, term rdf.Term) string {
	written := `"` + quoting.Replace(term.Value()) + `"`
	if term.IsIRI() {
		written = f.schema.Name(f.x.BaseURL.Absolute(term.IRI()))
	} else if term.Language() != "" {
		written += "@" + term.Language()
	}
	return f.clausePrefix(property) + written
}

// clausePrefix returns the start of the clauses that compare a property with one value.
func (f filters) clausePrefix(property rdf.IRI) string {
	return f.schema.Name(f.x.BaseURL.Absolute(property)) + "="
}

// without returns the clauses except those that compare a property with one value.
func (f filters) without(property rdf.IRI) []string {
	prefix := f.clausePrefix(property)
	return slices.DeleteFunc(slices.Clone(f.clauses), func(c string) bool { return strings.HasPrefix(c, prefix) })
}

func (f filters) path(clauses []string) string {
	return f.address.with(whereParameter, strings.Join(clauses, " and ")).String()
}

// A choice is a link that sets or removes a filter.
type choice struct {
	Label, Path, Tone string
	Current           bool
	Count             int
}

// choice returns the link that asks for one value of a property in the place of any other.
func (f filters) choice(label string, property rdf.IRI, term rdf.Term) choice {
	clause := f.clause(property, term)
	return choice{Label: label, Path: f.path(append(f.without(property), clause)), Current: slices.Contains(f.clauses, clause)}
}

// noFilter returns the link that removes the filter on a property.
func (f filters) noFilter(label string, property rdf.IRI) choice {
	rest := f.without(property)
	return choice{Label: label, Path: f.path(rest), Current: len(rest) == len(f.clauses)}
}
