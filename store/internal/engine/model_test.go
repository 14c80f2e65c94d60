package engine

import (
	"cmp"
	"math/big"
	"regexp"
	"slices"
	"strings"
	"time"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A model answers queries by reading every record, directly from the definition of each condition.
// It shares no code with the evaluator or with package literal.
type model struct {
	order   []rdf.IRI // of creation
	records map[rdf.IRI]*record.Record
	scope   eval.Scope
}

func (m *model) visible(iri rdf.IRI) *record.Record {
	if r := m.records[iri]; r != nil && m.scope.Has(r.Project) {
		return r
	}
	return nil
}

func (m *model) find(q query.Query) []rdf.IRI {
	found := []rdf.IRI{}
	for _, iri := range m.order {
		if r := m.visible(iri); r != nil && m.matches(q.Where, r, r.Subject()) && hasTerm(r, q.Search) {
			found = append(found, iri)
		}
	}
	slices.SortStableFunc(found, func(a, b rdf.IRI) int {
		for _, key := range q.OrderBy {
			x, y := m.sortValue(m.records[a], key), m.sortValue(m.records[b], key)
			if order := compareRanked(x, y, key); order != 0 {
				return order
			}
		}
		return 0
	})
	return found
}

func triplesOf(r *record.Record, node rdf.Term, property rdf.IRI) (found rdf.Graph) {
	for _, t := range r.Graph {
		if t.Subject == node && (t.Predicate == property || property == query.AnyProperty) {
			found = append(found, t)
		}
	}
	return found
}

type recordNode struct {
	record *record.Record
	node   rdf.Term
}

// targets returns the nodes that a property leads to.
func (m *model) targets(from recordNode, property rdf.IRI) (nodes []recordNode) {
	r := from.record
	for _, t := range triplesOf(r, from.node, property) {
		if target := m.visible(t.Object.IRI()); target != nil {
			nodes = append(nodes, recordNode{target, t.Object})
		}
		if t.Object.IsBlank() || t.Object != r.Subject() && len(triplesOf(r, t.Object, query.AnyProperty)) > 0 {
			nodes = append(nodes, recordNode{r, t.Object})
		}
	}
	return nodes
}

func (m *model) matches(condition query.Condition, r *record.Record, node rdf.Term) bool {
	switch c := condition.(type) {
	case query.And:
		return !slices.ContainsFunc(c, func(c query.Condition) bool { return !m.matches(c, r, node) })
	case query.Or:
		return slices.ContainsFunc(c, func(c query.Condition) bool { return m.matches(c, r, node) })
	case query.Not:
		return !m.matches(c.Condition, r, node)
	case query.Has:
		return len(triplesOf(r, node, c.Property)) > 0
	case query.Compare:
		return slices.ContainsFunc(triplesOf(r, node, c.Property), func(t rdf.Triple) bool { return compares(c, t) })
	case query.Between:
		return slices.ContainsFunc(triplesOf(r, node, c.Property), func(t rdf.Triple) bool {
			return compares(query.Compare{Property: c.Property, Operator: query.GreaterOrEqual, Values: []rdf.Term{c.From}}, t) &&
				compares(query.Compare{Property: c.Property, Operator: query.LessOrEqual, Values: []rdf.Term{c.To}}, t)
		})
	case query.Match:
		return slices.ContainsFunc(triplesOf(r, node, c.Property), func(t rdf.Triple) bool { return matchesPattern(c, t.Object) })
	case query.Nested:
		return slices.ContainsFunc(m.targets(recordNode{r, node}, c.Property), func(p recordNode) bool { return m.matches(c.Where, p.record, p.node) })
	case query.Inverse:
		return m.records[node.IRI()] != nil && slices.ContainsFunc(m.order, func(iri rdf.IRI) bool {
			source := m.visible(iri)
			return source != nil &&
				slices.ContainsFunc(triplesOf(source, source.Subject(), c.Property), func(t rdf.Triple) bool { return t.Object == node }) &&
				m.matches(c.Where, source, source.Subject())
		})
	case query.Is:
		return slices.Contains(c, node.IRI())
	}
	return true
}

// A termValue is the value that a term denotes.
type termValue struct {
	kind   int
	number *big.Rat
	text   string
}

var (
	tags   = regexp.MustCompile(`</?b>`)
	digits = regexp.MustCompile(`^[0-9]+$`)
)

func textOf(term rdf.Term) (string, bool) {
	if term.Datatype() == vocab.RDFXMLLiteral {
		return tags.ReplaceAllString(term.Value(), ""), true
	}
	return term.Value(), term.Datatype() == vocab.XSDString || term.Language() != ""
}

func valueOf(property rdf.IRI, term rdf.Term) termValue {
	lexical, datatype := term.Value(), term.Datatype()
	if property == vocab.DCIdentifier && term.IsLiteral() && digits.MatchString(lexical) {
		datatype = vocab.XSDInteger
	}
	switch datatype {
	case vocab.XSDBoolean:
		return termValue{kind: 1, text: strings.NewReplacer("1", "true", "0", "false").Replace(lexical)}
	case vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble:
		if n, ok := new(big.Rat).SetString(lexical); ok {
			return termValue{kind: 2, number: n}
		}
	case vocab.XSDDateTime:
		instant, _ := time.Parse(time.RFC3339, lexical)
		return termValue{kind: 3, number: big.NewRat(instant.UnixMicro(), 1)}
	}
	switch text, isText := textOf(term); {
	case isText:
		return termValue{kind: 4, text: text}
	case term.IsLiteral():
		return termValue{kind: 5, text: string(datatype) + "\x00" + lexical}
	case term.IsIRI():
		return termValue{kind: 6, text: lexical}
	}
	return termValue{kind: 7}
}

func (a termValue) compare(b termValue) int {
	if a.kind == b.kind && a.number != nil {
		return a.number.Cmp(b.number)
	}
	return cmp.Or(cmp.Compare(a.kind, b.kind), strings.Compare(a.text, b.text))
}

func compares(c query.Compare, t rdf.Triple) bool {
	have := valueOf(t.Predicate, t.Object)
	some := slices.ContainsFunc(c.Values, func(v rdf.Term) bool {
		want := valueOf(c.Property, v)
		order := have.compare(want)
		equal := order == 0 && (v.Language() == "" || strings.EqualFold(v.Language(), t.Object.Language()))
		return have.kind == want.kind && [...]bool{equal, equal, order < 0, order <= 0, order > 0, order >= 0}[c.Operator]
	})
	return some != (c.Operator == query.NotEqual)
}

func matchesPattern(c query.Match, term rdf.Term) bool {
	text, isText := textOf(term)
	return isText && regexp.MustCompile(`(?is)^`+strings.Join(c.Parts, ".*")+`$`).MatchString(text) != c.Negated
}

func hasTerm(r *record.Record, terms []string) bool {
	var all []string
	for _, t := range r.Graph {
		if text, isText := textOf(t.Object); isText {
			all = append(all, strings.Fields(strings.ToLower(text))...)
		}
	}
	return len(terms) == 0 || slices.ContainsFunc(terms, func(term string) bool {
		return !slices.ContainsFunc(strings.Fields(strings.ToLower(term)), func(wanted string) bool {
			prefix, isPrefix := strings.CutSuffix(wanted, "*")
			return !slices.ContainsFunc(all, func(word string) bool { return word == wanted || isPrefix && strings.HasPrefix(word, prefix) })
		})
	})
}

func (m *model) sortValue(r *record.Record, key query.SortKey) (best *termValue) {
	nodes, last := []recordNode{{r, r.Subject()}}, len(key.Path)-1
	for _, property := range key.Path[:last] {
		var next []recordNode
		for _, p := range nodes {
			next = append(next, m.targets(p, property)...)
		}
		nodes = next
	}
	for _, p := range nodes {
		values := triplesOf(p.record, p.node, key.Path[last])
		if key.Path[last] == query.UUID && p.node == p.record.Subject() && p.record.IsResource() {
			values.Add(p.node, query.UUID, rdf.String(p.record.UUID.String()))
		}
		for _, t := range values {
			if value := valueOf(t.Predicate, t.Object); compareRanked(&value, best, key) < 0 {
				best = &value
			}
		}
	}
	if best == nil && !key.Default.IsZero() && key.Path[last] != query.UUID {
		return new(valueOf(key.Path[last], key.Default))
	}
	return best
}

func compareRanked(a, b *termValue, key query.SortKey) int {
	rankOf := func(v *termValue) int {
		property := key.Path[len(key.Path)-1]
		return slices.IndexFunc(key.Rank, func(ranked rdf.Term) bool { return v != nil && v.compare(valueOf(property, ranked)) == 0 })
	}
	switch x, y := rankOf(a), rankOf(b); {
	case x < 0 && y < 0:
		return compareSortValues(a, b, key.Descending)
	case x < 0 || y < 0 || key.Descending:
		return y - x
	default:
		return x - y
	}
}

func compareSortValues(a, b *termValue, descending bool) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return 1
	case b == nil:
		return -1
	case descending:
		return b.compare(*a)
	}
	return a.compare(*b)
}
