package exec

import (
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// An aggregator computes one aggregate for all groups, which are numbered from 0.
type aggregator struct {
	syntax.Aggregate
	frame *frame
	id    func() ID         // the argument of COUNT, or of any with DISTINCT
	value func() expr.Value // any other argument
	vars  []syntax.Var      // what COUNT(DISTINCT *) compares

	counts       []int64
	accumulators []expr.Accumulator
	seen         *tupleSet // of groups with their values
	key          []ID
	charged      int
}

func (s scope) newAggregator(a syntax.Aggregate, where syntax.Pattern) *aggregator {
	g := &aggregator{Aggregate: a, frame: s.frame}
	switch {
	case a.Expr == nil:
		for v := range s.variablesOf(where).possible.all() {
			if a.Distinct && s.vars[v] != "" {
				g.vars = append(g.vars, v)
			}
		}
	case a.Name == "COUNT" || a.Distinct:
		g.id = s.compileID(a.Expr)
	default:
		g.value = s.compileValue(a.Expr)
	}
	return g
}

func (g *aggregator) start() {
	g.counts, g.accumulators, g.charged = nil, nil, 0
	if g.Distinct && g.Expr == nil {
		g.seen = newTupleSet(g.frame.terms, 1+len(g.vars))
	} else if g.Distinct {
		g.seen = newTupleSet(g.frame.terms, 2)
	}
}

func (g *aggregator) finish() {
	g.frame.terms.Charge(-g.charged)
	if g.Distinct {
		g.seen.free()
	}
}

func (g *aggregator) charge(bytes int) {
	g.frame.terms.Charge(bytes)
	g.charged += bytes
}

func (g *aggregator) addGroup() {
	if g.Name == "COUNT" {
		g.counts = append(g.counts, 0)
		g.charge(16)
		return
	}
	accumulator := expr.NewAccumulator(g.Name, g.Separator)
	g.accumulators = append(g.accumulators, accumulator)
	g.charge(32 + accumulator.Bytes())
}

// add adds the row to a group.
func (g *aggregator) add(group int) {
	var id ID
	if g.id != nil {
		id = g.id()
	}
	switch {
	case g.Distinct && !g.isNew(group, id):
	case g.counts == nil && g.Distinct:
		g.accumulate(group, g.frame.terms.Value(id))
	case g.counts == nil:
		g.accumulate(group, g.value())
	case id != 0 || g.id == nil:
		g.counts[group]++
	}
}

func (g *aggregator) isNew(group int, id ID) bool {
	terms := g.frame.terms
	g.key = append(g.key[:0], ID(group))
	if g.id != nil {
		g.key = append(g.key, terms.Canonical(id))
	}
	for _, v := range g.vars {
		g.key = append(g.key, terms.Canonical(g.frame.row[v]))
	}
	_, isNew := g.seen.add(g.key...)
	return isNew
}

func (g *aggregator) accumulate(group int, value expr.Value) {
	accumulator := g.accumulators[group]
	before := accumulator.Bytes()
	accumulator.Add(g.frame.env, value)
	g.charge(accumulator.Bytes() - before)
}

// result returns a group's aggregate as an ID that may be temporary, or zero for an error.
func (g *aggregator) result(group int) ID {
	if g.counts != nil {
		return g.frame.terms.temporaryValue(expr.Integer(g.counts[group]))
	}
	value := g.accumulators[group].Result(g.frame.env)
	if value.IsError() {
		return 0
	}
	return g.frame.terms.temporaryValue(value)
}

// A grouping applies GROUP BY and the aggregates.
type grouping struct {
	env         *expr.Env
	terms       *Terms
	keys        []func() ID
	aggregators []*aggregator

	groups *tupleSet
	key    []ID
}

// compileGroups returns the step that binds the keys and the aggregates of each group.
func (s scope) compileGroups(p *syntax.Select, next step) step {
	g, inside := &grouping{env: s.env, terms: s.terms, key: make([]ID, len(p.GroupBy))}, s.after(p.Where)
	var vars []syntax.Var
	var named []syntax.Binding // the keys that aggregates can refer to by AS
	for _, key := range p.GroupBy {
		vars = append(vars, key.Var)
		if key.Expr != syntax.Expr(key.Var) && s.vars[key.Var] != "" && !inside.incoming.has(key.Var) {
			named, key.Expr = append(named, key), key.Var
			inside.incoming = inside.incoming.union(setOf(key.Var))
		}
		g.keys = append(g.keys, inside.compileID(key.Expr))
	}
	for _, aggregate := range p.Aggregates {
		g.aggregators, vars = append(g.aggregators, inside.newAggregator(aggregate, p.Where)), append(vars, aggregate.Var)
	}
	add := step(g.add)
	for i := len(named) - 1; i >= 0; i-- {
		add = inside.compileBinding(named[i], i == 0, add)
	}
	solutions, bind := s.compile(p.Where, nil, add), s.binder(vars, next)
	return func() bool {
		g.start()
		solutions()
		more := g.each(bind)
		g.finish()
		return more
	}
}

func (g *grouping) start() {
	g.groups = newTupleSet(g.terms, len(g.keys))
	for _, a := range g.aggregators {
		a.start()
	}
	if len(g.keys) == 0 { // there is one group, even of no solutions
		g.find()
	}
}

func (g *grouping) finish() {
	g.groups.free()
	for _, a := range g.aggregators {
		a.finish()
	}
}

// find returns the number of the row's group.
func (g *grouping) find() int {
	for i, key := range g.keys {
		g.key[i] = g.terms.Canonical(key())
	}
	group, isNew := g.groups.add(g.key...)
	for i := 0; isNew && i < len(g.aggregators); i++ {
		g.aggregators[i].addGroup()
	}
	return group
}

func (g *grouping) add() bool {
	g.env.NextSolution()
	mark, group := g.terms.Mark(), 0
	if len(g.keys) > 0 {
		group = g.find()
	}
	for _, a := range g.aggregators {
		a.add(group)
	}
	g.terms.Release(mark)
	return true
}

// each calls yield with each group's keys and aggregates.
func (g *grouping) each(yield func([]ID) bool) bool {
	var values []ID
	more := true
	for group := 0; group < g.groups.count && more; group++ {
		g.terms.Step()
		mark := g.terms.Mark()
		values = append(values[:0], g.groups.tuple(group)...)
		for _, a := range g.aggregators {
			values = append(values, a.result(group))
		}
		more = yield(values)
		g.terms.Release(mark)
	}
	return more
}
