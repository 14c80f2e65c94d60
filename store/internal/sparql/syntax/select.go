package syntax

import (
	"math"
	"strconv"
)

// A selection is a Select that is being read.
type selection struct {
	*Select
	mentions []mention // the variables outside aggregates, in the order of the text
}

// A mention is a variable at an offset.
type mention struct {
	v      Var
	offset int
	bound  bool // by AS
}

// selectQuery reads a SELECT query, or with a nil q a subquery. What it projects is left in scope.
func (p *parser) selectQuery(q *Query) *Select {
	s := &selection{Select: &Select{}}
	p.expect("SELECT")
	s.Distinct = p.take("DISTINCT")
	s.Reduced = !s.Distinct && p.take("REDUCED")
	star := p.start
	all := p.take("*")
	if !all {
		p.projection(s)
	}
	projection := s.mentions
	if q != nil {
		q.From, q.FromNamed = p.dataset("FROM")
	}
	s.Where = p.where()
	p.modifiers(s)

	if all && s.Grouped {
		p.fail(star, "SELECT * cannot be used with GROUP BY or an aggregate: name the variables")
	}
	if all {
		s.Project = p.namedInScope()
	}
	p.checkProjection(projection, s.Grouped)
	p.scope = varSet{}
	for _, v := range s.Project {
		p.scope.add(v)
	}
	return s.Select
}

// namedInScope returns the variables that * stands for, in the order of the text.
func (p *parser) namedInScope() []Var {
	var vars []Var
	for i, name := range p.vars {
		if name != "" && p.scope.has(Var(i)) {
			vars = append(vars, Var(i))
		}
	}
	return vars
}

func (p *parser) projection(s *selection) {
	if p.kind != varToken && p.symbol != "(" {
		p.expected("'*', a variable or '(expression AS ?variable)'")
	}
	list := varList{vars: make([]Var, 0, 4)}
	s.mentions = make([]mention, 0, 8)
	p.selection = s
	for p.kind == varToken || p.symbol == "(" {
		if !p.take("(") {
			list.add(p.operandVar())
			continue
		}
		e := p.expression()
		p.expect("AS")
		start := p.start
		v := p.variable()
		if list.set.has(v) {
			p.failVar(start, v, alreadyBound)
		}
		p.expect(")")
		list.add(v)
		s.Bindings = append(s.Bindings, Binding{v, e})
		s.mentions = append(s.mentions, mention{v, start, true})
	}
	p.selection, s.Project = nil, list.vars
}

// checkProjection holds a SELECT clause to the variables that are in scope after grouping.
func (p *parser) checkProjection(mentions []mention, grouped bool) {
	for _, m := range mentions {
		switch {
		case m.bound && p.scope.has(m.v):
			p.failVar(m.offset, m.v, alreadyBound)
		case m.bound:
			p.scope.add(m.v)
		case grouped && !p.scope.has(m.v):
			p.failVar(m.offset, m.v, "is not grouped: add it to GROUP BY, or use it in an aggregate such as SAMPLE")
		}
	}
}

// modifiers reads SolutionModifier and ValuesClause. It leaves in scope what a SELECT clause can see.
func (p *parser) modifiers(s *selection) {
	var keys varSet
	if p.take("GROUP") {
		p.expect("BY")
		s.Grouped = true
		p.groupKey(s.Select, &keys)
		for p.atKey() {
			p.groupKey(s.Select, &keys)
		}
	}
	p.selection = s
	if p.take("HAVING") {
		for s.Having == nil || p.atKey() {
			s.Having = append(s.Having, p.constraint())
		}
	}
	if p.take("ORDER") {
		p.expect("BY")
		for s.OrderBy == nil || p.atKey() {
			s.OrderBy = append(s.OrderBy, p.orderKey())
		}
	}
	p.selection = nil
	p.limitAndOffset(s.Select)

	inWhere := p.scope
	if s.Grouped {
		p.scope = keys
	}
	if p.take("VALUES") {
		s.Values = p.values()
	}
	if s.Grouped {
		p.sampleUngrouped(s.Select, &inWhere, keys)
	}
}

// atKey reports whether the list of GROUP BY, HAVING or ORDER BY goes on.
func (p *parser) atKey() bool {
	switch p.symbol {
	case "GROUP", "HAVING", "ORDER", "LIMIT", "OFFSET", "VALUES":
		return false
	case "":
		return p.kind == varToken || p.atIRI()
	}
	return p.symbol == "(" || letterBytes[p.symbol[0]]
}

func (p *parser) groupKey(s *Select, keys *varSet) {
	key := Binding{Var: -1}
	switch {
	case p.kind == varToken:
		key.Expr = p.variable()
	case p.take("("):
		key.Expr = p.expression()
		if p.take("AS") {
			start := p.start
			key.Var = p.variable()
			if key.Expr != Expr(key.Var) && (p.scope.has(key.Var) || keys.has(key.Var)) {
				p.failVar(start, key.Var, alreadyBound)
			}
		}
		p.expect(")")
	default:
		key.Expr = p.constraint()
	}
	if key.Var < 0 {
		v, ok := key.Expr.(Var)
		if !ok {
			v = p.newVar("")
		}
		key.Var = v
	}
	if !keys.has(key.Var) {
		keys.add(key.Var)
		s.GroupBy = append(s.GroupBy, key)
	}
}

func (p *parser) orderKey() OrderKey {
	switch {
	case p.take("ASC"):
		return OrderKey{Expr: p.bracketed()}
	case p.take("DESC"):
		return OrderKey{Expr: p.bracketed(), Descending: true}
	case p.kind == varToken:
		return OrderKey{Expr: p.variable()}
	}
	return OrderKey{Expr: p.constraint()}
}

func (p *parser) limitAndOffset(s *Select) {
	s.Limit = -1
	if p.take("LIMIT") {
		s.Limit = p.count()
	}
	if p.take("OFFSET") {
		s.Offset = p.count()
	}
	if s.Limit < 0 && p.take("LIMIT") {
		s.Limit = p.count()
	}
}

// count reads INTEGER. A huge one is reduced, so that the sum of a limit and an offset cannot overflow.
func (p *parser) count() int64 {
	if p.kind != numberToken || !digitBytes.Covers(p.value) {
		p.expected("a whole number without a sign")
	}
	n, _ := strconv.ParseInt(p.value, 10, 64) // out of range, it is the greatest
	p.next()
	return min(n, math.MaxInt64/2)
}

// sampleUngrouped puts SAMPLE around each variable of the pattern that HAVING or ORDER BY use
// though grouping hides it (section 18.2.4.1).
func (p *parser) sampleUngrouped(s *Select, inWhere *varSet, visible varSet) {
	var sample func(Expr) Expr
	sample = func(e Expr) Expr {
		switch e := e.(type) {
		case Var:
			if inWhere.has(e) && !visible.has(e) {
				return p.addAggregate(s, Aggregate{Name: "SAMPLE", Expr: e})
			}
		case *Call:
			for i, arg := range e.Args {
				e.Args[i] = sample(arg)
			}
		}
		return e
	}
	for i, e := range s.Having {
		s.Having[i] = sample(e)
	}
	visible = p.scope
	for _, b := range s.Bindings {
		visible.add(b.Var)
	}
	for i, key := range s.OrderBy {
		s.OrderBy[i].Expr = sample(key.Expr)
	}
}
