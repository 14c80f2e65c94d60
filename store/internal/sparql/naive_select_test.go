package sparql_test

import (
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

func compareText(a, b rdf.Term) int { return strings.Compare(a.String(), b.String()) }

// key is the same for solutions that agree on the variables with a name.
func (n naive) key(s solution) string {
	var key strings.Builder
	for v, name := range n.vars {
		if name != "" {
			key.WriteString(s[syntax.Var(v)].String() + "\t")
		}
	}
	return key.String()
}

func (n naive) group(in []solution, q *syntax.Select) []solution {
	var out []solution
	var members [][]solution
	positions := map[string]int{}
	if len(q.GroupBy) == 0 {
		out, members, positions[""] = []solution{{}}, make([][]solution, 1), 0
	}
	for _, s := range in {
		keys, text := solution{}, ""
		for _, b := range q.GroupBy {
			keys[b.Var] = n.value(b.Expr, s).Term()
			text += keys[b.Var].String() + "\t"
		}
		if _, ok := positions[text]; !ok {
			positions[text], out, members = len(out), append(out, keys), append(members, nil)
		}
		members[positions[text]] = append(members[positions[text]], s)
	}
	for i, s := range out {
		for _, a := range q.Aggregates {
			s[a.Var] = n.aggregate(a, members[i])
		}
		maps.DeleteFunc(s, func(_ syntax.Var, term rdf.Term) bool { return term.IsZero() })
	}
	return out
}

// A ranked solution may change places with those of the same rank.
type ranked struct {
	solution
	keys []expr.Value
	rank int
}

func (n naive) order(in []solution, by []syntax.OrderKey) []ranked {
	out := make([]ranked, len(in))
	for i, s := range in {
		out[i].solution = s
		for _, key := range by {
			out[i].keys = append(out[i].keys, n.value(key.Expr, s))
		}
	}
	compare := func(a, b ranked) int {
		for i, key := range by {
			switch sign := expr.Order(&a.keys[i], &b.keys[i]); {
			case sign != 0 && key.Descending:
				return -sign
			case sign != 0:
				return sign
			}
		}
		return 0
	}
	slices.SortStableFunc(out, compare)
	for i := 1; i < len(out); i++ {
		out[i].rank = out[i-1].rank - compare(out[i-1], out[i])
	}
	return out
}

// unsliced applies all of a query's modifiers but OFFSET and LIMIT.
func (n naive) unsliced(q *syntax.Select) (out []ranked) {
	solutions := n.eval(q.Where)
	if q.Grouped {
		solutions = n.group(solutions, q)
	}
	solutions = n.filter(solutions, q.Having)
	if q.Values != nil {
		solutions = n.join(solutions, n.values(q.Values))
	}
	seen := map[string]bool{}
	for _, r := range n.order(n.extend(solutions, q.Bindings...), q.OrderBy) {
		maps.DeleteFunc(r.solution, func(v syntax.Var, _ rdf.Term) bool { return !slices.Contains(q.Project, v) })
		if q.Distinct {
			key := n.key(r.solution)
			if seen[key] {
				continue
			}
			seen[key] = true
		}
		out = append(out, r)
	}
	return out
}

// window returns the bounds of what OFFSET and LIMIT leave of some solutions.
func window(q *syntax.Select, count int) (from, to int) {
	from, to = int(min(q.Offset, int64(count))), count
	if q.Limit >= 0 {
		to = int(min(q.Offset+q.Limit, int64(count)))
	}
	return from, to
}

func (n naive) slice(all []ranked, q *syntax.Select) (out []solution) {
	from, to := window(q, len(all))
	for _, cut := range []int{from, to} {
		if from < to && 0 < cut && cut < len(all) && all[cut-1].rank == all[cut].rank {
			n.ambiguous = n.ambiguous || slices.ContainsFunc(all, func(r ranked) bool {
				return r.rank == all[cut].rank && !maps.Equal(r.solution, all[cut].solution)
			})
		}
	}
	for _, r := range all[from:to] {
		out = append(out, r.solution)
	}
	return out
}

// subquery passes on only the outer variables that it projects, since the others are its own.
func (n naive) subquery(q *syntax.Select) []solution {
	n.outer = maps.Clone(n.outer)
	maps.DeleteFunc(n.outer, func(v syntax.Var, _ rdf.Term) bool { return !slices.Contains(q.Project, v) })
	return n.slice(n.unsliced(q), q)
}

// A naiveAnswer is one right answer, with what tells the others.
type naiveAnswer struct {
	answer
	ambiguous bool
	// For SELECT, all rows before OFFSET and LIMIT, their ranks, and the position of the answer's first.
	rows  [][]rdf.Term
	ranks []int
	first int
}

// evaluate answers a query other than DESCRIBE, or returns errTooCostly after a number of steps.
func evaluate(q *syntax.Query, d *dataset, steps int) (a naiveAnswer, err error) {
	defer func() {
		if r := recover(); r == errTooCostly { //nolint:errorlint // a panic's value is not wrapped
			err = errTooCostly
		} else if r != nil {
			panic(r)
		}
	}()
	d = d.selectedBy(q)
	n := naive{run: &run{dataset: d, vars: q.Vars, steps: steps}, active: d.merged}
	n.env.Now, n.env.Base = time.Now(), q.Base
	all := n.unsliced(q.Select)
	from, to := window(q.Select, len(all))
	switch q.Form {
	case syntax.AskForm:
		a.Boolean = new(from < to)
	case syntax.ConstructForm:
		a.graph = n.construct(q.Template, n.slice(all, q.Select))
	default:
		for _, v := range q.Select.Project {
			a.Variables = append(a.Variables, q.Vars[v])
		}
		for _, r := range all {
			row := make([]rdf.Term, len(a.Variables))
			for i, v := range q.Select.Project {
				row[i] = r.solution[v]
			}
			a.rows, a.ranks = append(a.rows, row), append(a.ranks, r.rank)
		}
		a.Solutions, a.first = a.rows[from:to], from
	}
	a.ambiguous = n.ambiguous
	return a, n.env.Err()
}

func (n naive) construct(template []syntax.Triple, solutions []solution) (g rdf.Graph) {
	for i, s := range solutions {
		term := func(node syntax.Node) rdf.Term {
			if node.Term.IsBlank() {
				return rdf.Blank(fmt.Sprint("new ", i, node.Term))
			}
			return n.term(node, s)
		}
		for _, t := range template {
			subject, predicate, object := term(t.Subject), term(t.Predicate), term(t.Object)
			if (subject.IsIRI() || subject.IsBlank()) && predicate.IsIRI() && !object.IsZero() {
				g.Add(subject, predicate.IRI(), object)
			}
		}
	}
	return distinct(g)
}
