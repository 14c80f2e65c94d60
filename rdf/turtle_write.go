package rdf

import "slices"

const turtleIndent = 4

// A turtleEncoder writes Turtle. The body always starts between two statements,
// where prefixes may be declared.
type turtleEncoder struct {
	*writing
	declared int // how many of the used namespaces
}

func (e *turtleEncoder) describe(d Description) { e.describeAs(nil, d) }

// describeAs is describe with d's subject already serialised, unless that is nil.
func (e *turtleEncoder) describeAs(subject []byte, d Description) {
	if needsNoLayout(d) {
		e.body = e.appendWithoutLayout(e.body, subject, d.Graph)
		e.flushIfFull()
		return
	}
	e.layout.build(d, false)
	for n := range e.layout.unwritten {
		if e.layout.nodes[n].first == none {
			continue
		}
		e.body = e.appendTerm(append(e.body, '\n'), e.layout.nodes[n].term)
		e.properties(n, 0)
		e.put(" .\n")
		e.flushIfFull()
	}
}

// needsNoLayout reports whether a small description needs no layout: it has no blank
// object, and each subject's triples follow each other, those of its own first.
func needsNoLayout(d Description) bool {
	if len(d.Graph) == 0 || len(d.Graph) > maxPooledItems {
		return false
	}
	subjects, last := [4]Term{d.Subject}, 0
	for i := range d.Graph {
		t := &d.Graph[i]
		if t.Object.IsBlank() {
			return false
		}
		if t.Subject != subjects[last] {
			last++
			if i == 0 || last == len(subjects) || slices.Contains(subjects[:last], t.Subject) {
				return false
			}
			subjects[last] = t.Subject
		}
	}
	return true
}

func (e *turtleEncoder) appendWithoutLayout(b, subject []byte, g Graph) []byte {
	b = append(append(b, '\n'), subject...)
	if subject == nil {
		b = e.appendTerm(b, g[0].Subject)
	}
	var previous IRI
	for i := range g {
		t := &g[i]
		if i > 0 && !sameResource(&t.Subject, &g[i-1].Subject) {
			b = e.appendTerm(append(b, " .\n\n"...), t.Subject)
			previous = ""
		}
		b = e.appendObject(e.appendPredicate(b, t, previous, turtleIndent), t)
		previous = t.Predicate
	}
	return append(b, " .\n"...)
}

func (e *turtleEncoder) properties(n, depth int) {
	l := &e.layout
	l.nodes[n].written = true
	var previous IRI
	for i := l.nodes[n].first; i != none; i = l.next[i] {
		t := &l.graph[i]
		e.body = e.appendPredicate(e.body, t, previous, (depth+1)*turtleIndent)
		previous = t.Predicate
		e.object(i, depth)
	}
}

// appendPredicate appends what comes before a triple's object, after a triple of the
// same subject with the previous predicate, or after the subject if that is "".
func (e *turtleEncoder) appendPredicate(b []byte, t *Triple, previous IRI, indent int) []byte {
	switch {
	case t.Predicate != previous:
	case t.Predicate == rdfType || t.Object.IsBlank():
		return append(b, ", "...)
	default:
		return appendNewline(append(b, ','), indent+turtleIndent)
	}
	if previous != "" {
		b = append(b, " ;"...)
	}
	if indent == turtleIndent {
		b = append(b, "\n    "...)
	} else {
		b = appendNewline(b, indent)
	}
	if t.Predicate == rdfType {
		return append(b, "a "...)
	}
	return append(e.appendCachedIRI(b, string(t.Predicate)), ' ')
}

func (e *turtleEncoder) appendObject(b []byte, t *Triple) []byte {
	if t.Predicate == rdfType && t.Object.IsIRI() {
		return e.appendCachedIRI(b, t.Object.value)
	}
	return e.appendTerm(b, t.Object)
}

// object writes the object of triple i.
func (e *turtleEncoder) object(i, depth int) {
	switch n := e.layout.nestableAnonymous(i, depth); {
	case n == none:
		e.body = e.appendObject(e.body, &e.layout.graph[i])
	case e.isList(n):
		e.put("(")
		for n != none {
			first, rest := e.cell(n)
			e.layout.nodes[n].written = true
			e.put(" ")
			e.object(first, depth+1)
			n = e.layout.target[rest]
		}
		e.put(" )")
	default:
		e.put("[")
		e.properties(n, depth+1)
		e.newline((depth + 1) * turtleIndent)
		e.put("]")
	}
}

// cell returns the rdf:first and rdf:rest triples of node n, if it has just those.
func (e *turtleEncoder) cell(n int) (first, rest int) {
	l := &e.layout
	first, rest = l.nodes[n].first, l.nodes[n].last
	if first == none || l.next[first] != rest || l.graph[first].Predicate != rdfFirst || l.graph[rest].Predicate != rdfRest {
		return none, none
	}
	return first, rest
}

// isList reports whether node n can be written in parentheses. It marks the cells
// that it passes, so that a broken list is walked only once.
func (e *turtleEncoder) isList(n int) bool {
	l := &e.layout
	for n != none && l.anonymous(n) && !l.nodes[n].written && !l.nodes[n].notList {
		l.nodes[n].notList = true
		_, rest := e.cell(n)
		if rest == none {
			return false
		}
		if l.graph[rest].Object == rdfNil.Term() {
			return true
		}
		n = l.target[rest]
	}
	return false
}

func (e *turtleEncoder) appendTerm(b []byte, t Term) []byte {
	switch form := t.form(); {
	case form == formIRI:
		return e.appendIRI(b, t.value)
	case form == formString:
		return appendQuoted(b, t.value)
	case form != formTyped:
		return appendTerm(b, t)
	case IRI(t.tag()) == xsdBoolean && isPlainBoolean(t.value), IRI(t.tag()) == xsdInteger && isPlainInteger(t.value):
		return append(b, t.value...)
	}
	return e.appendCachedIRI(append(appendQuoted(b, t.value), "^^"...), t.tag())
}

func (e *turtleEncoder) appendCachedIRI(b []byte, iri string) []byte {
	if slot := e.names.cacheEntry(iri); slot != nil && slot.namespace != nil {
		e.names.markUsed(slot.namespace)
		return append(b, slot.name...)
	}
	return e.appendIRI(b, iri)
}

func (e *turtleEncoder) appendIRI(b []byte, iri string) []byte {
	if ns := e.names.find(iri); ns != nil {
		e.names.markUsed(ns)
		return ns.appendName(b, iri)
	}
	return appendIRI(b, iri)
}

func (e *turtleEncoder) beginList(d Description) { e.describe(d) }

func (e *turtleEncoder) member(d Description) {
	const batch = 64 << 10
	members := e.list.members
	if len(members) > 0 {
		members = appendNewline(append(members, ','), 2*turtleIndent)
	}
	e.list.members = e.appendTerm(members, d.Subject)
	e.describeAs(e.list.members[len(members):], d)
	if len(e.list.members) >= batch {
		e.endList()
	}
}

// endList links the container to the members that have been written, in one statement.
func (e *turtleEncoder) endList() {
	if len(e.list.members) == 0 {
		return
	}
	e.body = e.appendTerm(append(e.body, '\n'), e.list.container)
	var previous IRI
	for _, property := range e.list.properties {
		e.body = append(e.appendPredicate(e.body, &Triple{Predicate: property}, previous, turtleIndent), e.list.members...)
		previous = property
	}
	e.put(" .\n")
	e.list.members = e.list.members[:0]
}

func (e *turtleEncoder) finish() {}

func (e *turtleEncoder) appendOutput(out []byte) []byte {
	for _, ns := range e.names.used[e.declared:] {
		out = append(append(append(out, "@prefix "...), ns.prefix...), ": <"...)
		out = append(append(out, ns.iri...), "> .\n"...)
	}
	e.declared = len(e.names.used)
	if !e.flushed && len(out) == 0 && len(e.body) > 0 {
		return append(out, e.body[1:]...) // no empty line at the top
	}
	return append(out, e.body...)
}
