package exec

import (
	"math"
	"slices"

	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// compileSelect returns a function that evaluates a query or a subquery, and calls emit with each
// projected row for as long as that returns true. The scope must be new.
func (s scope) compileSelect(p *syntax.Select, emit func(row []ID) bool) func() {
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
	if len(p.OrderBy) > 0 {
		sorted = later.newSorter(p, project)
		last = sorted.add
	}
	for i, binding := range slices.Backward(p.Bindings) {
		last = later.compileBinding(binding, i == 0, last)
	}
	solutions := s.compileSolutions(p, last)
	return func() {
		if p.Limit == 0 {
			return
		}
		out.start()
		solutions()
		if sorted != nil {
			sorted.drain(out.add)
		}
		out.finish()
	}
}

// compileSolutions compiles all that comes before the expressions of the SELECT clause.
func (s scope) compileSolutions(p *syntax.Select, next step) step {
	switch {
	case p.Grouped || len(p.Having) > 0:
	case p.Values != nil:
		return s.compileJoin([]syntax.Pattern{p.Values, p.Where}, nil, next)
	default:
		return s.compile(p.Where, nil, next)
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

// A sorter applies ORDER BY. With a LIMIT it collects twice as many rows as are needed, keeps the
// first half, and from then on skips the rows that sort after those.
type sorter struct {
	env        *expr.Env
	terms      *Terms
	keys       []func() expr.Value
	descending []bool
	project    func() []ID
	needed     int

	current []expr.Value
	rows    []sortedRow // from its length to its capacity, some that can be used again
	trimmed bool
	added   int
	charged int
}

type sortedRow struct {
	keys     []expr.Value
	cells    []ID
	position int // breaks ties, so that pages of one order fit together
}

func (s scope) newSorter(p *syntax.Select, project func() []ID) *sorter {
	o := &sorter{env: s.env, terms: s.terms, project: project, needed: math.MaxInt32, current: make([]expr.Value, len(p.OrderBy))}
	for _, key := range p.OrderBy {
		o.keys, o.descending = append(o.keys, s.compileValue(key.Expr)), append(o.descending, key.Descending)
	}
	if p.Limit >= 0 && !p.Distinct {
		o.needed = int(min(min(p.Limit, math.MaxInt32)+min(p.Offset, math.MaxInt32), math.MaxInt32))
	}
	return o
}

func (o *sorter) compare(a, b []expr.Value) int {
	for i := range a {
		if order := expr.Order(&a[i], &b[i]); order != 0 && o.descending[i] {
			return -order
		} else if order != 0 {
			return order
		}
	}
	return 0
}

func (o *sorter) add() bool {
	o.env.NextSolution()
	for i, key := range o.keys {
		o.current[i] = key()
	}
	if o.trimmed && o.compare(o.current, o.rows[o.needed-1].keys) >= 0 {
		return true
	}
	o.rows = slices.Grow(o.rows, 1)[:len(o.rows)+1]
	row, cells := &o.rows[len(o.rows)-1], o.project()
	if row.keys == nil {
		size := 2*56 + valueSize*len(o.keys) + 8*len(cells)
		for i := range o.current {
			size += o.current[i].Size()
		}
		o.terms.Charge(size)
		o.charged += size
	}
	o.added++
	row.keys, row.cells, row.position = append(row.keys[:0], o.current...), append(row.cells[:0], cells...), o.added
	for i, id := range cells {
		row.cells[i] = o.terms.keep(id)
	}
	if len(o.rows)-o.needed >= max(o.needed, 16) {
		o.sort()
		o.rows, o.trimmed = o.rows[:o.needed], true
	}
	return true
}

func (o *sorter) sort() {
	slices.SortFunc(o.rows, func(a, b sortedRow) int {
		o.terms.Step()
		if order := o.compare(a.keys, b.keys); order != 0 {
			return order
		}
		return a.position - b.position
	})
}

// drain emits the rows in order, and empties the sorter.
func (o *sorter) drain(emit func([]ID) bool) {
	o.sort()
	for _, row := range o.rows {
		o.terms.Step()
		if !emit(row.cells) {
			break
		}
	}
	o.terms.Charge(-o.charged)
	o.rows, o.trimmed, o.charged = nil, false, 0
}
