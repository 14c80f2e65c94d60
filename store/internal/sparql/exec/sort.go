package exec

import (
	"math"
	"slices"

	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

// A sorter applies ORDER BY. With a LIMIT it collects twice as many rows as are needed, keeps the
// first half, and from then on skips the rows that sort after those.
type sorter struct {
	env        *expr.Env
	terms      *Terms
	loads      []func() bool // of current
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
	var keys []syntax.Expr
	for _, key := range p.OrderBy {
		keys, o.descending = append(keys, key.Expr), append(o.descending, key.Descending)
	}
	o.loads = s.compileLoads(keys, o.current)
	if p.Limit >= 0 && !p.Distinct {
		o.needed = int(min(min(p.Limit, math.MaxInt32)+min(p.Offset, math.MaxInt32), math.MaxInt32))
	}
	return o
}

// cutoff returns a filter for the rows that the sorter would skip by their first key, if that is a variable
// of the pattern. The rest of the pattern then need not be evaluated for them.
func (s scope) cutoff(p *syntax.Select, o *sorter) []filter {
	v, ok := p.OrderBy[0].Expr.(syntax.Var)
	if !ok || p.Grouped || o.needed == math.MaxInt32 || !s.variablesOf(p.Where).certain.has(v) {
		return nil
	}
	cell, key := &s.row[v], new(expr.Value)
	return []filter{{v, setOf(v), func() bool {
		if !o.trimmed {
			return true
		}
		o.terms.Load(key, *cell)
		order := expr.Order(key, &o.rows[o.needed-1].keys[0])
		return order == 0 || order > 0 == o.descending[0]
	}}}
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
	for _, load := range o.loads {
		load()
	}
	if o.trimmed && o.compare(o.current, o.rows[o.needed-1].keys) >= 0 {
		return true
	}
	o.rows = slices.Grow(o.rows, 1)[:len(o.rows)+1]
	row, cells := &o.rows[len(o.rows)-1], o.project()
	if row.keys == nil {
		size := 2*56 + valueSize*len(o.current) + 8*len(cells)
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
