package exec

import (
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// compileSelect returns a function that evaluates a query or a subquery, and calls emit with each
// projected row for as long as that returns true. The scope must be new.
func (s scope) compileSelect(p *syntax.Select, emit func(row []ID) bool) func() {
	var distinct *output // which applies DISTINCT before the sort, so that there is less to sort
	if p.Distinct && s.sortsByProjection(p) {
		distinct = &output{terms: s.terms, Select: &syntax.Select{Distinct: true, Limit: -1}, key: make([]ID, len(p.Project))}
		p = new(*p)
		p.Distinct = false
	}
	out := &output{terms: s.terms, Select: p, emit: emit, key: make([]ID, len(p.Project))}
	projected := make([]ID, len(p.Project))
	project := func() []ID {
		for i, v := range p.Project {
			projected[i] = s.row[v]
		}
		return projected
	}
	later := s
	later.incoming = s.everything
	last := func() bool { return out.add(project()) }
	var sorted *sorter
	var cutoff []filter
	if len(p.OrderBy) > 0 {
		sorted = later.newSorter(p, project)
		last, cutoff = sorted.add, later.cutoff(p, sorted)
	}
	if distinct != nil {
		distinct.emit = func([]ID) bool { return sorted.add() }
		last = func() bool { return distinct.add(project()) }
	}
	for i, binding := range slices.Backward(p.Bindings) {
		last = later.compileBinding(binding, i == 0, last)
	}
	solutions := s.compileSolutions(p, cutoff, last)
	return func() {
		if p.Limit == 0 {
			return
		}
		out.start()
		if distinct != nil {
			distinct.start()
			defer distinct.finish()
		}
		solutions()
		if sorted != nil {
			sorted.drain(out.add)
		}
		out.finish()
	}
}

// sortsByProjection reports whether there is an ORDER BY whose keys depend on the projected variables alone.
func (s scope) sortsByProjection(p *syntax.Select) bool {
	projected := setOf(p.Project...)
	return len(p.OrderBy) > 0 && !slices.ContainsFunc(p.OrderBy, func(key syntax.OrderKey) bool {
		return !isDeterministic(key.Expr) || !projected.covers(s.varsOfExprs(key.Expr))
	})
}

// compileSolutions compiles all that comes before the expressions of the SELECT clause.
func (s scope) compileSolutions(p *syntax.Select, filters []filter, next step) step {
	switch {
	case p.Grouped || len(p.Having) > 0:
	case p.Values != nil:
		return s.compileJoin([]syntax.Pattern{p.Values, p.Where}, filters, next)
	default:
		return s.compile(p.Where, filters, next)
	}
	later := s
	later.incoming = s.everything
	if p.Values != nil {
		next = later.compile(p.Values, nil, next)
	}
	next = applying(later.compileFilters(p.Having, nil), next)
	if p.Grouped {
		return s.compileGroups(p, next)
	}
	return s.compile(p.Where, nil, next)
}

// An output applies DISTINCT, OFFSET and LIMIT.
type output struct {
	*syntax.Select
	terms *Terms
	emit  func(row []ID) bool

	seen     *tupleSet
	key      []ID
	position int64
}

func (o *output) start() {
	o.position = 0
	if o.Distinct {
		o.seen = newTupleSet(o.terms, len(o.key))
	}
}

func (o *output) finish() {
	if o.Distinct {
		o.seen.free()
	}
}

func (o *output) add(row []ID) bool {
	if o.Distinct {
		for i, id := range row {
			o.key[i] = o.terms.Canonical(id)
		}
		if _, isNew := o.seen.add(o.key...); !isNew {
			return true
		}
	}
	o.position++
	return o.position <= o.Offset || o.emit(row) && o.position-o.Offset != o.Limit
}
