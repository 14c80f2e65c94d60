package sparql_test

import (
	"fmt"
	"slices"
	"strings"
)

// A queryWriter makes the text of one random query. It prefers the variables that it has used,
// and terms of their kinds, so that many queries have answers.
type queryWriter struct {
	generator
	used     []string // variables, from any scope
	aliases  int
	inExists bool
}

func kindOf(variable string) kind { return kind(variable[1:2]) }

func (w *queryWriter) repeat(least, most int, separator string, part func() string) string {
	parts := make([]string, least+w.IntN(most-least+1))
	for i := range parts {
		parts[i] = part()
	}
	return strings.Join(parts, separator)
}

func (w *queryWriter) sometimes(p float64, text string) string {
	if w.chance(p) {
		return text
	}
	return ""
}

// variable returns one of a kind, which with some chance is one that is in use.
func (w *queryWriter) variable(k kind, reuse float64) string {
	same := slices.DeleteFunc(slices.Clone(w.used), func(v string) bool { return kindOf(v) != k })
	if len(same) > 0 && w.chance(reuse) {
		return pick(w.generator, same...)
	}
	w.used = append(w.used, fmt.Sprint("?", k, len(w.used)))
	return w.used[len(w.used)-1]
}

// known returns a variable that is in use, or seldom another.
func (w *queryWriter) known() string {
	if len(w.used) == 0 || w.chance(0.02) {
		return w.variable(mixedKind, 0)
	}
	return pick(w.generator, w.used...)
}

// alias returns a variable for AS.
func (w *queryWriter) alias(k kind) string {
	w.aliases++
	w.used = append(w.used, fmt.Sprint("?", k, "_", w.aliases))
	return w.used[len(w.used)-1]
}

// constant returns a term that is awkward at times even if the data has none such.
func (w *queryWriter) constant(k kind) string {
	g := w.generator
	g.awkward = max(g.awkward, 0.15)
	if w.chance(0.03) {
		k = mixedKind
	}
	return g.term(k).String()
}

func (w *queryWriter) node(k kind, constant, reuse float64) string {
	switch {
	case w.chance(constant):
		return w.constant(k)
	case w.chance(0.03):
		return "[]"
	}
	if w.chance(0.03) {
		return w.known()
	}
	return w.variable(k, reuse)
}

func (w *queryWriter) triple() string {
	subject, p := w.node(nodeKind, 0.06, 0.95), pick(w.generator, properties...)
	switch n := w.IntN(20); {
	case n == 0:
		return fmt.Sprintf("%s %s %s .", subject, w.variable(predicateKind, 0.3), w.node(p.kind, 0.4, 0.3))
	case n <= 2:
		return fmt.Sprintf("%s %s %s .", subject, w.path(2), w.node(nodeKind, 0.4, 0.2))
	case n == 3:
		return fmt.Sprintf("%s %s/<%s> %s .", subject, w.path(1), p.iri, w.node(p.kind, 0.3, 0.2))
	case n <= 5:
		return fmt.Sprintf("%s %s %s .", w.node(nodeKind, 0.05, 0.1), w.link(), subject)
	case n <= 7:
		return fmt.Sprintf("%s %s %s .", subject, w.link(), w.node(nodeKind, 0.1, 0.1))
	}
	return fmt.Sprintf("%s <%s> %s .", subject, p.iri, w.node(p.kind, 0.25, 0.15))
}

func (w *queryWriter) link() string { return pick(w.generator, "<ex:parent>", "<"+base+"/link>") }

func (w *queryWriter) path(depth int) string {
	if depth == 0 {
		return pick(w.generator, w.link(), w.link(), w.link(), "<ex:any>")
	}
	part := func() string { return w.path(w.IntN(depth)) }
	switch w.IntN(12) {
	case 0:
		return "(^" + part() + ")"
	case 1, 2:
		return "(" + part() + "/" + part() + ")"
	case 3, 4:
		return "(" + part() + "|" + part() + ")"
	case 5:
		return "(!(" + w.repeat(1, 2, "|", func() string { return w.sometimes(0.3, "^") + w.link() }) + "))"
	}
	return "(" + part() + pick(w.generator, "*", "+", "?") + ")"
}

func (w *queryWriter) group(depth int) string {
	var parts []string
	if w.chance(0.9) {
		parts = append(parts, w.repeat(1, 1+w.IntN(3), " ", w.triple))
	}
	for range w.IntN(depth + 2) {
		parts = append(parts, w.element(depth))
	}
	return "{ " + strings.Join(parts, " ") + " }"
}

func (w *queryWriter) element(depth int) string {
	n := w.IntN(22)
	if depth == 0 {
		n = w.IntN(10)
	}
	inner := func() string { return w.group(w.IntN(depth)) }
	switch {
	case n < 6:
		return "FILTER(" + w.condition(depth) + ")"
	case n < 8:
		return w.triple()
	case n == 8:
		value, k := w.value()
		return "BIND(" + value + " AS " + w.alias(k) + ")"
	case n == 9:
		return w.values()
	case n < 14:
		return "OPTIONAL " + inner()
	case n < 16:
		return w.repeat(1, 3, " UNION ", inner)
	case n == 16:
		if w.chance(0.3) {
			return "GRAPH <" + string(recordIRI(w.recordNumber())) + "> " + inner()
		}
		return "GRAPH " + w.variable(nodeKind, 0.5) + " " + inner()
	case n < 19 || w.inExists: // what substitution means for MINUS and subqueries is disputed
		return "FILTER " + w.exists(depth)
	case n == 19:
		return "MINUS " + inner()
	}
	return "{ " + w.selection(w.IntN(depth), "") + " }"
}

func (w *queryWriter) exists(depth int) string {
	used, inExists := slices.Clone(w.used), w.inExists
	w.inExists = true
	text := w.sometimes(0.5, "NOT ") + "EXISTS " + w.group(w.IntN(depth))
	w.used, w.inExists = used, inExists
	return text
}

func (w *queryWriter) values() string {
	vars := distinct(strings.Fields(w.repeat(1, 2, " ", func() string {
		return pick(w.generator, w.known, w.known, func() string { return w.variable(nodeKind, 0.5) })()
	})))
	rows := w.repeat(w.IntN(2), 5, " ", func() string {
		var cells []string
		for _, v := range vars {
			cells = append(cells, pick(w.generator, "UNDEF", w.constant(kindOf(v)), w.constant(kindOf(v)), w.constant(kindOf(v)), w.constant(kindOf(v))))
		}
		return "(" + strings.Join(cells, " ") + ")"
	})
	return "VALUES (" + strings.Join(vars, " ") + ") { " + rows + " }"
}

// value returns an expression, and the kind of its values.
func (w *queryWriter) value() (string, kind) {
	v := w.known()
	k := kindOf(v)
	switch n := w.IntN(12); {
	case n == 0:
		return w.constant(k), k
	case n == 1:
		return "COALESCE(" + v + ", " + w.constant(k) + ")", k
	case n == 2:
		return "IF(" + w.condition(0) + ", " + v + ", " + w.constant(k) + ")", k
	case n == 3:
		return pick(w.generator, "STR("+v+")", "LCASE(LANG("+v+"))", "DATATYPE("+v+")"), textKind
	case n < 7 && k == numberKind:
		return "(" + v + pick(w.generator, " + ", " - ", " * ", " / ") + w.node(numberKind, 1, 0) + ")", k
	case n < 7 && (k == timeKind || k == stampKind):
		return pick(w.generator, "YEAR", "MONTH", "HOURS", "SECONDS") + "(" + v + ")", numberKind
	case n < 7 && (k == textKind || related[k] == textKind):
		return "LCASE(" + v + ")", k
	case n < 7 && k == identifierKind:
		return "<http://www.w3.org/2001/XMLSchema#integer>(" + v + ")", numberKind
	}
	return v, k
}

func (w *queryWriter) operator() string {
	return pick(w.generator, " = ", " != ", " < ", " <= ", " > ", " >= ")
}

func (w *queryWriter) condition(depth int) string {
	v := w.known()
	k := kindOf(v)
	switch w.IntN(20) {
	case 0:
		return w.sometimes(0.5, "!") + "BOUND(" + v + ")"
	case 1, 2:
		return v + w.sometimes(0.3, " NOT") + " IN (" + w.repeat(0, 4, ", ", func() string { return w.constant(k) }) + ")"
	case 3:
		return "!(" + w.condition(depth) + ")"
	case 4, 5:
		return "(" + w.condition(depth) + pick(w.generator, " || ", " && ") + w.condition(depth) + ")"
	case 6:
		return "(" + v + w.operator() + w.constant(k) + pick(w.generator, " || ", " && ") + v + w.operator() + w.constant(k) + ")"
	case 7:
		return "sameTerm(" + v + ", " + pick(w.generator, w.constant(k), w.variable(k, 1)) + ")"
	case 8:
		return pick(w.generator, "isIRI", "isBlank", "isLiteral", "isNumeric", "") + "(" + v + ")"
	case 9:
		return pick(w.generator, "STRSTARTS", "CONTAINS", "REGEX") + "(" + pick(w.generator, v, "STR("+v+")") + ", " +
			pick(w.generator, `"ch"`, `"1"`, `"`+string(recordIRI(1))+`"`, `""`, `"`+long+`"`) + ")"
	case 10, 11:
		return v + w.operator() + w.variable(k, 1)
	case 12:
		value, k := w.value()
		return value + w.operator() + w.constant(k)
	case 13:
		return w.constant(k) + w.operator() + v
	case 14:
		if depth > 0 {
			return w.exists(depth)
		}
	}
	if k == nodeKind || k == classKind || k == predicateKind {
		return v + pick(w.generator, " = ", " != ", " != ") + w.constant(k)
	}
	return v + w.operator() + w.constant(k)
}

func (w *queryWriter) aggregate() (string, kind) {
	v, k := w.known(), numberKind
	if w.chance(0.15) {
		v, _ = w.value()
	}
	open := "(" + w.sometimes(0.25, "DISTINCT ")
	switch w.IntN(10) {
	case 0, 1, 2:
		return "COUNT" + open + "*)", k
	case 3, 4:
		return "COUNT" + open + v + ")", k
	case 5, 6:
		return pick(w.generator, "MIN", "MAX", "MIN", "MAX", "SAMPLE") + open + v + ")", mixedKind
	case 7:
		return "STRLEN(GROUP_CONCAT" + open + v + "))", k // the order of its parts is free
	}
	return pick(w.generator, "SUM", "AVG") + open + w.variable(numberKind, 1) + ")", k
}

// grouped returns a SELECT clause, the clauses that group for it, and what it projects.
func (w *queryWriter) grouped() (clause, grouping string, projected []string) {
	var items, keys []string
	for range w.IntN(3) {
		key := w.known()
		if w.chance(0.2) {
			value, k := w.value()
			key = w.alias(k)
			w.used, keys = w.used[:len(w.used)-1], append(keys, "("+value+" AS "+key+")")
		} else {
			keys = append(keys, key)
		}
		if w.chance(0.9) {
			items, projected = append(items, key), append(projected, key)
		}
	}
	if keys != nil {
		grouping = " GROUP BY " + strings.Join(keys, " ")
	}
	if w.chance(0.2) {
		aggregate, k := w.aggregate()
		grouping += " HAVING(" + aggregate + w.operator() + w.constant(k) + ")"
	}
	for range 1 + w.IntN(2) {
		aggregate, k := w.aggregate()
		alias := w.alias(k)
		w.used = w.used[:len(w.used)-1]
		items, projected = append(items, "("+aggregate+" AS "+alias+")"), append(projected, alias)
	}
	return strings.Join(items, " "), grouping, projected
}

// selection returns a SELECT query with the given dataset clauses.
func (w *queryWriter) selection(depth int, dataset string) string {
	outer := slices.Clone(w.used)
	where := w.group(depth)
	clause, modifiers, projected := "*", "", w.used
	switch w.IntN(4) {
	case 0:
		clause, modifiers, projected = w.grouped()
		w.used = slices.Clone(projected)
	case 1, 2:
		clause = w.repeat(1, 3, " ", w.known)
		projected = strings.Fields(clause)
		if w.chance(0.2) {
			value, k := w.value()
			projected = append(projected, w.alias(k))
			clause += " (" + value + " AS " + projected[len(projected)-1] + ")"
		}
	}
	text := "SELECT " + w.sometimes(0.25, "DISTINCT ") + clause + dataset + " " + where + modifiers + w.orderAndSlice()
	w.used = distinct(append(outer, projected...))
	return text
}

func (w *queryWriter) orderAndSlice() (text string) {
	limited := 0.1
	if w.chance(0.4) {
		limited = 0.7
		text = " ORDER BY " + w.repeat(1, 3, " ", func() string {
			key := w.known()
			if w.chance(0.1) {
				key, _ = w.value()
			}
			return pick(w.generator, "ASC(", "DESC(") + key + ")"
		})
	}
	if w.chance(limited) {
		text += fmt.Sprint(" LIMIT ", pick(w.generator, 0, 1, 1, 2, 3, 5, 5, 10, 10, 50))
	}
	return text + w.sometimes(limited/4, fmt.Sprint(" OFFSET ", pick(w.generator, 1, 2, 7)))
}

func (g generator) query() string {
	w, depth := &queryWriter{generator: g}, pick(g, 0, 0, 1, 1, 2, 2, 3)
	dataset := w.sometimes(0.04, w.repeat(1, 5, "", func() string {
		return " FROM " + w.sometimes(0.4, "NAMED ") + "<" + string(recordIRI(w.recordNumber())) + ">"
	}))
	switch w.IntN(25) {
	case 0:
		return "ASK" + dataset + " " + w.group(depth)
	case 1:
		where := w.group(depth)
		template := w.repeat(1, 2, " ", func() string {
			return w.known() + " " + pick(g, "<ex:made>", "<ex:made>", w.known()) + " " + w.known() + " ."
		})
		return "CONSTRUCT { " + template + " }" + dataset + " " + where
	}
	text := w.selection(depth, dataset)
	if w.chance(0.04) {
		w.used = slices.DeleteFunc(w.used, func(v string) bool { return strings.Contains(v, "_") }) // aliases
		text += " " + w.values()
	}
	return text
}
