package rdf

const turtleIndent = 4

// A turtleEncoder writes Turtle. The body always starts between two statements,
// where prefixes may be declared.
type turtleEncoder struct {
	*writing
	declared int // how many of the used namespaces
}

func (e *turtleEncoder) describe(d Description) { e.describeAs(nil, d) }

// describeAs is describe with d's subject as it is written, if that is at hand.
func (e *turtleEncoder) describeAs(subject []byte, d Description) {
	e.layout.build(d, false)
	for n := range e.layout.unwritten {
		if e.layout.nodes[n].first == none {
			continue
		}
		if e.put("\n"); n == 0 && subject != nil {
			e.body = append(e.body, subject...)
		} else {
			e.term(&e.layout.nodes[n].term)
		}
		e.properties(n, 0)
		e.put(" .\n")
		e.drain()
	}
}

func (e *turtleEncoder) properties(n, depth int) {
	l := &e.layout
	l.nodes[n].written = true
	indent := (depth + 1) * turtleIndent
	var previous IRI
	for i := l.nodes[n].first; i != none; i = l.next[i] {
		t := &l.graph[i]
		switch {
		case t.Predicate != previous:
			e.predicate(t.Predicate, previous == "", indent)
			previous = t.Predicate
		case t.Predicate == rdfType || t.Object.IsBlank():
			e.put(", ")
		default:
			e.put(",")
			e.newline(indent + turtleIndent)
		}
		e.object(i, depth)
	}
}

func (e *turtleEncoder) predicate(predicate IRI, first bool, indent int) {
	if !first {
		e.put(" ;")
	}
	e.newline(indent)
	if predicate == rdfType {
		e.put("a ")
		return
	}
	e.recurringIRI(string(predicate))
	e.put(" ")
}

// object writes the object of triple i.
func (e *turtleEncoder) object(i, depth int) {
	t := &e.layout.graph[i]
	switch n := e.layout.nestableAnonymous(i, depth); {
	case n == none && t.Predicate == rdfType && t.Object.IsIRI():
		e.recurringIRI(t.Object.value)
	case n == none:
		e.term(&t.Object)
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

func (e *turtleEncoder) term(t *Term) {
	switch {
	case t.form() == formIRI:
		e.iri(e.names.find(t.value), t.value)
	case t.form() != formTyped:
		e.body = appendTerm(e.body, *t)
	case IRI(t.tag()) == xsdBoolean && isPlainBoolean(t.value), IRI(t.tag()) == xsdInteger && isPlainInteger(t.value):
		e.put(t.value)
	default:
		e.body = append(appendQuoted(e.body, t.value), "^^"...)
		e.recurringIRI(t.tag())
	}
}

func (e *turtleEncoder) recurringIRI(iri string) { e.iri(e.names.findRecurring(iri), iri) }

func (e *turtleEncoder) iri(ns *namespace, iri string) {
	if ns != nil {
		e.putName(ns, iri)
	} else {
		e.body = appendIRI(e.body, iri)
	}
}

func (e *turtleEncoder) beginList(d Description) { e.describe(d) }

func (e *turtleEncoder) member(d Description) {
	const batch = 64 << 10
	members := e.list.members
	if len(members) > 0 {
		members = appendNewline(append(members, ','), 2*turtleIndent)
	}
	start, body := len(members), e.body
	e.body = members
	e.term(&d.Subject)
	e.list.members, e.body = e.body, body
	if e.describeAs(e.list.members[start:], d); len(e.list.members) >= batch {
		e.endList()
	}
}

// endList links the container to the members that have been written, in one statement.
func (e *turtleEncoder) endList() {
	if len(e.list.members) == 0 {
		return
	}
	e.put("\n")
	e.term(&e.list.container)
	for p, property := range e.list.properties {
		e.predicate(property, p == 0, turtleIndent)
		e.body = append(e.body, e.list.members...)
	}
	e.put(" .\n")
	e.list.members = e.list.members[:0]
}

func (e *turtleEncoder) finish() {}

func (e *turtleEncoder) frame(out []byte) []byte {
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
