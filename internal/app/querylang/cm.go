package querylang

import (
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

// CMParser reads CM 1.0's parameters. Its errors are from package fault.
type CMParser struct {
	// Resolve returns the property with a name such as "dc:title", "Headline" or
	// "com.acme.link.parent", or false if there is none.
	Resolve func(name string) (rdf.IRI, bool)
	// Limits that are zero mean 64 KiB, 1,000 terms and 8 levels.
	Limits listing.Limits
}

func (p *CMParser) reader(parameter, text string, unknown *fault.Message) (reader, error) {
	s, err := newScanner(parameter, text, p.Limits)
	return reader{scanner: s, cm: true, resolve: p.Resolve, unknown: unknown}, err
}

// Query reads oslc_cm.query, with its full text and /sort. Blank text gives the
// zero Query. It takes "or", "not", parentheses, braces, =* and ^ as
// [Parser.Where] does.
func (p *CMParser) Query(text string) (query.Query, error) {
	r, err := p.reader("oslc_cm.query", text, fault.UnknownNameInQuery)
	if err != nil || r.atEnd() {
		return query.Query{}, err
	}
	var q query.Query
	if r.peek() != '/' {
		if q.Where, err = r.disjunction(); err != nil {
			return query.Query{}, err
		}
	}
	if q.Search, err = r.joinSearches(); err != nil {
		return query.Query{}, err
	}
	if q.OrderBy, err = r.sortModifier(); err != nil {
		return query.Query{}, err
	}
	return q, nil
}

// Properties reads oslc_cm.properties. Blank text gives nil. rdf:resource and
// rdf:about select nothing, and a property that is named twice is listed once.
func (p *CMParser) Properties(text string) (resource.Selection, error) {
	r, err := p.reader("oslc_cm.properties", text, fault.UnknownNameInSelection)
	if err != nil {
		return nil, err
	}
	r.accept(",")
	if r.atEnd() {
		return nil, nil
	}
	return r.wholeSelection()
}

// sortModifier reads what may follow the conditions.
func (r *reader) sortModifier() ([]query.SortKey, error) {
	if !r.accept("/") {
		return nil, r.finish(fault.ExpectedJoinOrEnd)
	}
	if !r.keyword("sort") {
		return nil, r.unexpected(fault.ExpectedToken.With("sort"))
	}
	if err := r.expect("=", fault.ExpectedToken); err != nil {
		return nil, err
	}
	return r.wholeSort()
}

// atAdjacentFactor reports whether a factor follows with no "and" before it.
func (r *reader) atAdjacentFactor() bool {
	if name := r.peekName(); name != "" {
		return !strings.EqualFold(name, "or")
	}
	return isDigit(r.peek()) || strings.IndexByte(`"[(^*`, r.peek()) >= 0
}

// dottedName takes the name of a property or, failing that, names joined by
// dots. As each of those may hold dots too, the longest that is known counts.
func (r *reader) dottedName() (path, error) {
	name := r.peekName()
	var p path
	for {
		if name == "" {
			return p, r.unexpected(fault.ExpectedProperty.With("dc:title"))
		}
		property, length := r.longestKnown(name)
		if length == 0 {
			return p, r.errorAt(r.pos, r.unknown.With(name))
		}
		r.pos += length
		if length == len(name) {
			p.property = property
			r.depth -= len(p.via)
			return p, nil
		}
		if err := r.descend(r.pos, 1); err != nil {
			return p, err
		}
		p.via = append(p.via, property)
		name = name[length+1:]
		r.pos++
	}
}

// longestKnown returns the property that name is, or begins with up to a dot,
// and the length of that part. The length is 0 if there is none.
func (r *reader) longestKnown(name string) (property rdf.IRI, length int) {
	if whole, ok := r.resolve(name); ok {
		return whole, len(name)
	}
	// Without a bound, a name that is mostly dots would take quadratic time.
	const maxDots = 16
	for end, dots := 1, 0; end < len(name) && dots < maxDots; end++ {
		if name[end] != '.' {
			continue
		}
		dots++
		if part, ok := r.resolve(name[:end]); ok {
			property, length = part, end
		}
	}
	return property, length
}

// cmSpecial lists the characters that a backslash escapes in a CM 1.0 string.
const cmSpecial = `"\*`

// cmComparison takes the values that a path is compared with. In a test of equality, a
// string with a * is a pattern, "*" alone stands for any value, even one that is no text,
// and "" for no value too.
func (r *reader) cmComparison(p path, operator query.Operator, list bool) (query.Condition, error) {
	var values []rdf.Term
	var alternatives query.Or
	err := r.values(list, func() error {
		if r.peek() != '"' {
			value, err := r.value()
			values = append(values, value)
			return err
		}
		raw, err := r.delimited('"')
		switch parts := patternParts(raw); {
		case operator == query.Equal && slices.Equal(parts, []string{"", ""}):
			alternatives = append(alternatives, presence(p))
		case parts != nil && (operator == query.Equal || operator == query.NotEqual):
			alternatives = append(alternatives, p.along(query.Match{Property: p.property, Parts: parts, Negated: operator == query.NotEqual}))
		default:
			values = append(values, rdf.String(unescape(raw, cmSpecial)))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if operator == query.Equal && slices.Contains(values, rdf.String("")) {
		alternatives = append(alternatives, query.Not{Condition: presence(p)})
	}
	if values != nil {
		compare := p.along(query.Compare{Property: p.property, Operator: operator, Values: values})
		if alternatives == nil {
			return compare, nil
		}
		alternatives = append(alternatives, compare)
	}
	if len(alternatives) == 1 {
		return alternatives[0], nil
	}
	return alternatives, nil
}

// patternParts splits a string that is still escaped at its wildcards. It
// returns nil if there is none.
func patternParts(raw string) []string {
	var parts []string
	start := 0
	for i := 0; i < len(raw); i++ {
		switch raw[i] {
		case '\\':
			i++
		case '*':
			if i > start || parts == nil { // ** is *
				parts = append(parts, unescape(raw[start:i], cmSpecial))
			}
			start = i + 1
		}
	}
	if parts == nil {
		return nil
	}
	return append(parts, unescape(raw[start:], cmSpecial))
}
