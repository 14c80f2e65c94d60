package exec

import (
	"slices"

	"oslcd/store/internal/sparql/syntax"
)

// A table is solutions in memory: those of VALUES, a subquery or a SERVICE.
type table struct {
	terms   *Terms
	vars    []syntax.Var
	cells   []ID // none is temporary
	count   int
	charged int

	probes  int
	indexes []*tableIndex
}

// A tableIndex finds rows by some columns in which no row is unbound.
type tableIndex struct {
	columns []int
	keys    *tupleSet
	first   []int32 // by key: its first row
	next    []int32 // by row: the next with its key, or -1
}

func (t *table) row(n int) []ID { return t.cells[n*len(t.vars) : (n+1)*len(t.vars)] }

func (t *table) add(row []ID) {
	t.charge(8 + 16*len(row)) // with the room that append leaves
	for _, id := range row {
		t.cells = append(t.cells, t.terms.keep(id))
	}
	t.count++
}

func (t *table) charge(bytes int) {
	t.terms.Charge(bytes)
	t.charged += bytes
}

func (t *table) free() {
	t.terms.Charge(-t.charged)
	for _, index := range t.indexes {
		index.keys.free()
	}
}

func (s scope) tableOfValues(p *syntax.Values) func() *table {
	t, ids := &table{terms: s.terms, vars: p.Vars}, make([]ID, len(p.Vars))
	for _, row := range p.Rows {
		for i, term := range row {
			ids[i] = s.terms.Intern(term)
		}
		t.add(ids)
	}
	return func() *table { return t }
}

// collect returns a function that gives a subquery's solutions. It evaluates that once for each active graph.
func (s scope) collect(p *syntax.Select) func() *table {
	var t *table
	var of Graph
	run := s.newScope(s.graph).compileSelect(p, func(row []ID) bool {
		t.add(row)
		return true
	})
	return func() *table {
		if t == nil || of != *s.graph {
			if t != nil {
				t.free()
			}
			t, of = &table{terms: s.terms, vars: p.Project}, *s.graph
			run()
		}
		return t
	}
}

// compilePart is compile for a pattern that runs for each solution of others. If it shares no variable
// with those, it keeps the solutions of its first run for the later ones, unless they are many.
func (s scope) compilePart(p syntax.Pattern, filters []filter, next step) step {
	uses := s.variablesOf(p).mentioned
	for _, f := range filters {
		uses = uses.union(s.varsOfExprs(f.expr))
	}
	if s.incoming.isEmpty() || !uses.intersection(s.incoming).isEmpty() {
		return s.compile(p, filters, next)
	}
	const maxCells = 1 << 16
	vars := s.variablesOf(p).possible.list()
	var kept *table
	var of Graph
	row, complete := make([]ID, len(vars)), false
	run := s.compile(p, filters, func() bool {
		if len(kept.cells)+kept.count < maxCells {
			for i, v := range vars {
				row[i] = s.row[v]
			}
			kept.add(row)
		}
		return next()
	})
	replay := s.joinTable(func() *table { return kept }, next)
	return func() bool {
		if complete && of == *s.graph {
			return replay()
		}
		if kept != nil {
			kept.free()
		}
		kept, of = &table{terms: s.terms, vars: vars}, *s.graph
		more := run()
		complete = more && len(kept.cells)+kept.count < maxCells && !s.hasServices // whose answers change between runs
		return more
	}
}

func (s scope) compileSubquery(p *syntax.Select, next step) step {
	return s.joinTable(s.collect(p), next)
}

// joinTable joins the row with the table that current gives. All those tables must have the same variables.
func (s scope) joinTable(current func() *table, next step) step {
	var bind func([]ID) bool
	var key []ID
	return func() bool {
		t := current()
		if bind == nil {
			bind = s.binder(t.vars, next)
		}
		index := t.indexFor(s.row)
		if index == nil {
			for n := range t.count {
				s.terms.Step()
				if !bind(t.row(n)) {
					return false
				}
			}
			return true
		}
		key = key[:0]
		for _, column := range index.columns {
			key = append(key, s.terms.Canonical(s.row[t.vars[column]]))
		}
		for n := index.find(key); n >= 0; n = index.next[n] {
			s.terms.Step()
			if !bind(t.row(int(n))) {
				return false
			}
		}
		return true
	}
}

func (x *tableIndex) find(key []ID) int32 {
	if n := x.keys.find(key); n >= 0 {
		return x.first[n]
	}
	return -1
}

// indexFor returns an index on columns that a row binds, or nil if scanning is as quick or there are none.
func (t *table) indexFor(row []ID) *tableIndex {
	const fewRows, maxIndexes = 4, 8
	t.probes++
	if t.count <= fewRows || t.probes == 1 {
		return nil
	}
	for _, index := range t.indexes {
		if !slices.ContainsFunc(index.columns, func(column int) bool { return row[t.vars[column]] == 0 }) {
			return index
		}
	}
	var columns []int
	for column, v := range t.vars {
		if row[v] != 0 && t.isComplete(column) {
			columns = append(columns, column)
		}
	}
	if columns == nil || len(t.indexes) == maxIndexes {
		return nil
	}
	t.indexes = append(t.indexes, t.newIndex(columns))
	return t.indexes[len(t.indexes)-1]
}

func (t *table) isComplete(column int) bool {
	for n := range t.count {
		if t.row(n)[column] == 0 {
			return false
		}
	}
	return true
}

func (t *table) newIndex(columns []int) *tableIndex {
	t.charge(8 * t.count)
	index := &tableIndex{columns: columns, keys: newTupleSet(t.terms, len(columns)), next: make([]int32, t.count)}
	key := make([]ID, len(columns))
	for n := t.count - 1; n >= 0; n-- {
		t.terms.Step()
		for i, column := range columns {
			key[i] = t.terms.Canonical(t.row(n)[column])
		}
		k, isNew := index.keys.add(key...)
		if isNew {
			index.first = append(index.first, -1)
		}
		index.next[n], index.first[k] = index.first[k], int32(n)
	}
	return index
}
