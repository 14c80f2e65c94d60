package rdf

import (
	"bytes"
	"strings"
)

// An ldEncoder writes JSON-LD: one node object, or a @graph of them. Anonymous
// blank nodes and the members of lists are nested. The context holds the prefixes
// that are known when the first piece is flushed; other IRIs are written whole.
type ldEncoder struct {
	jsonEncoder
	nodes int // at the top level; one with its own context counts as more
	// noContext says that the current description has an IRI that would be taken for a
	// prefixed name. Its nodes drop the context and abbreviate nothing.
	noContext     bool
	listNoContext bool // the same, for the container of a list
}

func newLDEncoder(w *writing) *ldEncoder {
	e := &ldEncoder{}
	e.jsonEncoder = jsonEncoder{writing: w, dialect: e}
	return e
}

// looksPrefixed reports whether iri looks like a name with one of the prefixes.
func (e *ldEncoder) looksPrefixed(iri string) bool {
	scheme, rest, _ := strings.Cut(iri, ":")
	if strings.HasPrefix(rest, "//") {
		return false
	}
	_, taken := e.options.Prefixes[scheme]
	return taken || scheme == "rdf"
}

func (e *ldEncoder) termLooksPrefixed(t *Term) bool {
	return t.form() == formIRI && e.looksPrefixed(t.value) || t.form() == formTyped && e.looksPrefixed(t.tag())
}

func (e *ldEncoder) index(d Description) {
	e.layout.build(d, false)
	e.noContext = false
	for n := range e.layout.nodes {
		e.noContext = e.noContext || e.termLooksPrefixed(&e.layout.nodes[n].term)
	}
	for i := range d.Graph {
		t := &d.Graph[i]
		e.noContext = e.noContext || e.looksPrefixed(string(t.Predicate)) || e.termLooksPrefixed(&t.Object)
	}
}

func (e *ldEncoder) describe(d Description) {
	e.index(d)
	for n := range e.layout.unwritten {
		e.topNode(n)
		e.flushIfFull()
	}
}

func (e *ldEncoder) topNode(n int) {
	e.openTop(n)
	e.properties(n, 0, nil)
	e.put("}")
}

func (e *ldEncoder) openTop(n int) {
	e.nodes++
	if e.noContext {
		e.nodes++
	}
	e.separate()
	e.open(e.layout.nodes[n].term, e.noContext)
}

// open starts the object of a node that is named.
func (e *ldEncoder) open(t Term, plain bool) {
	e.put("{")
	if plain {
		e.put(`"@context":null,`)
	}
	e.put(`"@id":`)
	if t.IsBlank() {
		e.putLabel("_:", t.value)
	} else {
		e.putIRI(t.value)
	}
}

func (e *ldEncoder) property(i, end, depth int) {
	l := &e.layout
	classes := l.graph[i].Predicate == rdfType
	for j := i; j != end && classes; j = l.next[j] {
		classes = l.graph[j].Object.IsIRI()
	}
	if classes {
		e.item(`"@type":`)
		e.values(i, end, false, func(i int) { e.vocabulary(l.graph[i].Object.value) })
	} else {
		e.key(l.graph[i].Predicate)
		e.values(i, end, false, func(i int) { e.object(i, depth) })
	}
}

func (e *ldEncoder) key(predicate IRI) {
	e.separate()
	e.vocabulary(string(predicate))
	e.put(":")
}

// vocabulary writes a property, a class or a datatype.
func (e *ldEncoder) vocabulary(iri string) {
	ns := e.names.findCached(iri)
	if ns == nil || e.noContext || !ns.used && (e.flushed || !ns.inContext || e.looksPrefixed(ns.iri)) {
		e.putIRI(iri)
		return
	}
	e.put(`"`)
	e.putName(ns, iri)
	e.put(`"`)
}

func (e *ldEncoder) object(i, depth int) {
	switch object, n := e.layout.graph[i].Object, e.layout.nestableAnonymous(i, depth); {
	case object.IsLiteral():
		e.literal(object)
		return
	case n == none:
		e.open(object, false)
	default:
		e.put("{")
		e.properties(n, depth+1, nil)
	}
	e.put("}")
}

func (e *ldEncoder) literal(t Term) {
	const exactDigits = 15 // most readers hold numbers as doubles
	switch datatype := t.Datatype(); {
	case t.form() == formString:
		e.putString(t.value)
		return
	case datatype == xsdBoolean && isPlainBoolean(t.value),
		datatype == xsdInteger && isPlainInteger(t.value) && len(t.value) <= exactDigits:
		e.put(t.value)
		return
	}
	e.put(`{"@value":`)
	e.putString(t.value)
	if t.form() == formLang {
		e.put(`,"@language":`)
		e.putString(t.tag())
	} else {
		e.put(`,"@type":`)
		e.vocabulary(t.tag())
	}
	e.put("}")
}

func (e *ldEncoder) beginList(d Description) {
	e.index(d)
	for _, property := range e.list.properties {
		e.noContext = e.noContext || e.looksPrefixed(string(property))
	}
	e.listNoContext = e.noContext
	e.openTop(0)
	e.openList()
	e.deferRest(e.topNode)
}

func (e *ldEncoder) member(d Description) {
	if len(e.deferred) >= maxDeferred {
		e.endList()
		e.beginList(Description{Subject: e.list.container})
	}
	e.index(d)
	e.noContext = e.noContext || e.listNoContext
	e.linkMember(e.reference, d.Subject)
	e.separate()
	e.open(d.Subject, e.noContext)
	e.properties(0, 1, nil)
	e.put("}")
	e.deferRest(e.topNode)
}

func (e *ldEncoder) reference(t Term) {
	e.open(t, e.termLooksPrefixed(&t))
	e.put("}")
}

func (e *ldEncoder) endList() {
	e.noContext = e.listNoContext
	e.closeList()
	e.put("}")
	e.putDeferred()
}

// single reports whether the document is one node object, which takes the context.
func (e *ldEncoder) single() bool { return e.nodes == 1 && !e.flushed }

func (e *ldEncoder) finish() {
	if !e.single() {
		e.put("]}")
	}
}

func (e *ldEncoder) appendOutput(out []byte) []byte {
	body := e.body
	if !e.flushed {
		out = append(e.appendPrefixes(append(out, `{"@context":`...)), ',')
		body = bytes.TrimPrefix(body, []byte(","))
		if e.finished && e.single() {
			body = body[len("{"):]
		} else {
			out = append(out, `"@graph":[`...)
		}
	}
	return e.format(append(out, body...))
}
