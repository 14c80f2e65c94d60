package querylang

import (
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
)

// The grammar of conditions:
//
//	disjunction = conjunction { "or" conjunction }
//	conjunction = factor { "and" factor }
//	factor      = "not" factor | "(" disjunction ")" | term
//	term        = [ "^" ] path ( "{" disjunction "}" | operator ( value | "*" ) | "in" list | "contains" string )
//	list        = "[" value { "," value } "]"
//
// In CM 1.0 "and" may be left out, and a factor may be a full-text search. That
// goes to r.searches, and leaves a nil Condition in its place.

func (r *reader) disjunction() (query.Condition, error) {
	searches := len(r.searches)
	first, err := r.conjunction()
	if err != nil || !r.keyword("or") {
		return first, err
	}
	alternatives := append(make(query.Or, 0, 4), first)
	for more := true; more; more = r.keyword("or") {
		next, err := r.conjunction()
		if err != nil {
			return nil, err
		}
		alternatives = append(alternatives, next)
	}
	return alternatives, r.noSearchSince(searches)
}

func (r *reader) conjunction() (query.Condition, error) {
	var first query.Condition
	var all query.And
	for more := true; more; more = r.and() {
		next, err := r.factor()
		switch {
		case err != nil:
			return nil, err
		case next == nil:
		case first == nil:
			first = next
		case all == nil:
			all = append(make(query.And, 0, 4), first, next)
		default:
			all = append(all, next)
		}
	}
	if all == nil {
		return first, nil
	}
	return all, nil
}

// and takes what joins two factors.
func (r *reader) and() bool {
	switch {
	case r.keyword("and"):
		return true
	case r.cm:
		return r.atAdjacentFactor()
	default:
		return r.andAt(r.pos) && r.accept("and")
	}
}

func (r *reader) factor() (query.Condition, error) {
	start, searches := r.start(), len(r.searches)
	switch {
	case r.keyword("not"):
		if err := r.descend(start, 1); err != nil {
			return nil, err
		}
		negated, err := r.factor()
		if err != nil {
			return nil, err
		}
		r.depth--
		return query.Not{Condition: negated}, r.noSearchSince(searches)
	case r.peek() == '(':
		return r.group(1, ")")
	case r.cm && r.atSearch():
		return nil, r.search()
	default:
		return r.term()
	}
}

// group takes a disjunction in parentheses or braces, some levels further down.
func (r *reader) group(levels int, closer string) (query.Condition, error) {
	if err := r.descend(r.pos, levels); err != nil {
		return nil, err
	}
	r.pos++
	inner, err := r.disjunction()
	if err != nil {
		return nil, err
	}
	r.depth -= levels
	return inner, r.expect(closer, fault.ExpectedJoinOr)
}

func (r *reader) term() (query.Condition, error) {
	if err := r.count(); err != nil {
		return nil, err
	}
	inverse := r.accept("^")
	nameStart := r.start()
	p, err := r.pathOrWildcard()
	if err != nil {
		return nil, err
	}
	r.note(nameStart, p.property, rdf.Term{})
	p.inverse = inverse
	if r.peek() == '{' {
		return r.scoped(p)
	}
	if r.keyword("in") {
		return r.comparison(p, query.Equal, true)
	}
	if !r.cm && !p.backwards() && r.keyword("contains") {
		if r.peek() != '"' {
			return nil, r.unexpected(fault.ExpectedToken.With(`"`))
		}
		text, err := r.quoted()
		return query.Match{Property: p.property, Parts: []string{"", text, ""}}, err
	}

	start := r.pos
	operator, ok := r.operator()
	equality := ok && (operator == query.Equal || operator == query.NotEqual)
	switch {
	case p.backwards() && !equality:
		r.pos = start
		return nil, r.unexpected(fault.ExpectedLinkOperator)
	case !ok:
		return nil, r.unexpected(fault.ExpectedOperator)
	case !equality || !r.accept("*"):
		return r.comparison(p, operator, false)
	case operator == query.NotEqual:
		return query.Not{Condition: presence(p)}, nil
	default:
		return presence(p), nil
	}
}

// scoped takes the condition in braces that follows a path.
func (r *reader) scoped(p path) (query.Condition, error) {
	searches := len(r.searches)
	inner, err := r.group(len(p.via)+1, "}")
	if err != nil {
		return nil, err
	}
	if p.backwards() {
		return query.Inverse{Property: p.property, Where: inner}, r.noSearchSince(searches)
	}
	return p.along(query.Nested{Property: p.property, Where: inner}), r.noSearchSince(searches)
}

func presence(p path) query.Condition {
	if p.backwards() {
		return query.Inverse{Property: p.property}
	}
	return p.along(query.Has{Property: p.property})
}

func (s *scanner) operator() (query.Operator, bool) {
	switch {
	case s.accept("="):
		return query.Equal, true
	case s.accept("!="):
		return query.NotEqual, true
	case s.accept("<="):
		return query.LessOrEqual, true
	case s.accept(">="):
		return query.GreaterOrEqual, true
	case s.accept("<"):
		return query.Less, true
	default:
		return query.Greater, s.accept(">")
	}
}

// values calls take for the one value that comes next, or for each of a list.
func (s *scanner) values(list bool, take func() error) error {
	if !list {
		return take()
	}
	if err := s.expect("[", fault.ExpectedToken); err != nil {
		return err
	}
	for {
		if err := take(); err != nil {
			return err
		}
		if !s.accept(",") {
			return s.expect("]", fault.ExpectedCommaOr)
		}
		if err := s.count(); err != nil {
			return err
		}
	}
}

// comparison takes the value, or the list, that a path is compared with.
func (r *reader) comparison(p path, operator query.Operator, list bool) (query.Condition, error) {
	switch {
	case p.backwards():
		return r.linkedFrom(p.property, operator, list)
	case r.cm:
		return r.cmComparison(p, operator, list)
	}
	compare := query.Compare{Property: p.property, Operator: operator}
	err := r.values(list, func() error {
		start := r.start()
		value, err := r.value()
		r.note(start, p.property, value)
		compare.Values = append(compare.Values, value)
		return err
	})
	return compare, err
}

// linkedFrom takes the resources that a link, followed backwards, is compared with.
func (r *reader) linkedFrom(link rdf.IRI, operator query.Operator, list bool) (query.Condition, error) {
	var sources query.Is
	err := r.values(list, func() error {
		start := r.start()
		value, err := r.value()
		if err == nil && !value.IsIRI() && !hasScheme(value.Value()) {
			return r.errorAt(start, fault.ExpectedURI)
		}
		sources = append(sources, terms.Undraft(rdf.IRI(value.Value())))
		return err
	})
	if operator == query.NotEqual {
		return query.Inverse{Property: link, Where: query.Not{Condition: sources}}, err
	}
	return query.Inverse{Property: link, Where: sources}, err
}

// value takes a literal or a URI.
func (r *reader) value() (rdf.Term, error) {
	if r.peek() == '"' {
		return r.literal()
	}
	if r.peek() == '<' {
		iri, err := r.uri()
		return iri.Term(), err
	}
	if value := r.shorthand(); !value.IsZero() {
		return value, nil
	}
	if !r.cm {
		if iri, err := r.iri(); err != nil || iri != "" {
			return iri.Term(), err
		}
	}
	return rdf.Term{}, r.unexpected(fault.ExpectedValue)
}

// literal takes a string with, in OSLC Query, its language or datatype.
func (r *reader) literal() (rdf.Term, error) {
	text, err := r.quoted()
	switch {
	case err != nil || r.cm:
	case r.accept("@"):
		language, err := r.languageTag()
		return rdf.LangString(text, language), err
	case r.accept("^^"):
		datatype, err := r.iri()
		if err == nil && datatype == "" {
			err = r.unexpected(fault.ExpectedDatatype)
		}
		return rdf.Typed(text, datatype), err
	}
	return rdf.String(text), err
}
