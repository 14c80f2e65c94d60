package rdf

import (
	"errors"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

const xmlIndent = 2

// An xmlEncoder writes RDF/XML. The document element declares the prefixes that
// are known when the first piece is flushed; later ones are declared where used.
type xmlEncoder struct {
	*writing
	declareAt int // the place in the body for those declarations; 0 before the document element
	top       int // how many elements surround a top-level node

	container xmlName   // the open element of a list
	links     []xmlName // the properties of that list
}

// An xmlName is the name of an element: an IRI that starts with a namespace.
type xmlName struct {
	namespace *namespace
	iri       string
}

var errNotBare = errors.New("cannot write RDF/XML without rdf:RDF: not everything can be nested in one node")

func newXMLEncoder(w *writing) *xmlEncoder {
	e := &xmlEncoder{writing: w}
	e.put(`<?xml version="1.0" encoding="UTF-8"?>`)
	e.names.markUsed(e.names.namespaces[rdfNS])
	if !w.options.Bare {
		e.wrap()
	}
	return e
}

func (e *xmlEncoder) wrap() {
	e.put("\n<rdf:RDF")
	e.declareAt, e.top = len(e.body), 1
	e.put(">")
}

// name returns the element that stands for iri, if there can be one.
func (e *xmlEncoder) name(iri string) (xmlName, bool) {
	if ns := e.names.findCached(iri); ns != nil && !isSyntaxName(iri) {
		return xmlName{ns, iri}, true
	}
	iri = RDFXML.carriedIRI(iri)
	namespace, ok := xmlNamespaceOf(iri)
	if !ok {
		return xmlName{}, false
	}
	return xmlName{e.namespaceOf(namespace), iri}, true
}

func (e *xmlEncoder) propertyName(predicate IRI) xmlName {
	name, ok := e.name(string(predicate))
	if ok {
		return name
	}
	if isSyntaxName(string(predicate)) {
		e.refuse(string(predicate), "the syntax reserves this name, so no property can have it")
	} else {
		e.refuse(string(predicate), "a property's IRI must end in an XML name")
	}
	return e.plainNode()
}

func (e *xmlEncoder) plainNode() xmlName {
	return xmlName{e.names.namespaces[rdfNS], rdfNS + "Description"}
}

// open writes a start tag up to its attributes, inside level elements.
func (e *xmlEncoder) open(name xmlName, level int) {
	e.body = name.namespace.appendName(append(appendNewline(e.body, level*xmlIndent), '<'), name.iri)
	if e.declareAt == 0 {
		e.declareAt = len(e.body)
	}
	if !e.flushed {
		e.names.markUsed(name.namespace)
	} else if !name.namespace.used {
		e.body = appendXMLNS(append(e.body, ' '), name.namespace)
	}
}

func appendXMLNS(b []byte, ns *namespace) []byte {
	b = append(append(append(b, "xmlns:"...), ns.prefix...), `="`...)
	return append(xmltext.AppendAttribute(b, ns.iri), '"')
}

func (e *xmlEncoder) endTag(name xmlName) {
	e.body = append(name.namespace.appendName(append(e.body, "</"...), name.iri), '>')
}

func (e *xmlEncoder) close(name xmlName, level int) {
	e.newline(level * xmlIndent)
	e.endTag(name)
}

// identify writes the attribute that names t. An IRI takes the given one.
func (e *xmlEncoder) identify(attribute string, t Term) {
	if t.IsBlank() {
		e.body = appendLabel(append(e.body, ` rdf:nodeID="`...), t.value)
		e.put(`"`)
	} else {
		e.body = appendIRIAttribute(e.body, attribute, t.value)
	}
}

var attributeIRIBytes = charset.Between('!', 0x7F, notInIRI+"&")

// appendIRIAttribute appends the start of an attribute, an IRI as its value, and the closing quote.
func appendIRIAttribute(b []byte, start, iri string) []byte {
	b = append(b, start...)
	if attributeIRIBytes.Covers(iri) {
		return append(append(b, iri...), '"')
	}
	return append(xmltext.AppendAttribute(b, escapeIRI(iri)), '"')
}

func (e *xmlEncoder) describe(d Description) {
	e.layout.build(d, true)
	for n := range e.layout.unwritten {
		e.topNode(n)
		e.flushIfFull()
	}
}

func (e *xmlEncoder) topNode(n int) {
	e.checkSingleRoot()
	e.node(n, 0, true)
}

// checkSingleRoot fails for a second top-level node in a document without rdf:RDF.
func (e *xmlEncoder) checkSingleRoot() {
	if e.options.Bare && e.declareAt != 0 {
		e.fail(errNotBare)
	}
}

func (e *xmlEncoder) level(depth int) int { return e.top + 2*depth }

// node writes node n inside depth other nodes.
func (e *xmlEncoder) node(n, depth int, named bool) {
	name, empty := e.openNode(n, depth, named)
	if empty {
		e.body = append(e.body[:len(e.body)-1], "/>"...)
	} else {
		e.close(name, e.level(depth))
	}
}

// openNode writes all of a node but its end tag.
func (e *xmlEncoder) openNode(n, depth int, named bool) (name xmlName, empty bool) {
	l := &e.layout
	l.nodes[n].written = true
	name, naming := e.nodeName(n)
	e.open(name, e.level(depth))
	if named {
		e.identify(` rdf:about="`, l.nodes[n].term)
	}
	e.put(">")
	empty = true
	for i := l.nodes[n].first; i != none; i = l.next[i] {
		if i != naming {
			e.property(i, depth)
			empty = false
		}
	}
	return name, empty
}

// nodeName returns the element for node n, and the rdf:type triple that it stands for.
func (e *xmlEncoder) nodeName(n int) (xmlName, int) {
	l := &e.layout
	for i := l.nodes[n].first; i != none && !e.options.Flat; i = l.next[i] {
		if t := &l.graph[i]; t.Predicate == rdfType && t.Object.IsIRI() {
			if name, ok := e.name(t.Object.value); ok {
				return name, i
			}
		}
	}
	return e.plainNode(), none
}

func (e *xmlEncoder) property(i, depth int) {
	t := &e.layout.graph[i]
	name := e.propertyName(t.Predicate)
	switch n := e.layout.nestable(i, depth); {
	case t.Object.IsLiteral():
		e.open(name, e.level(depth)+1)
		e.literal(t.Object, e.level(depth)+2)
		e.endTag(name)
	case n == none || e.options.Flat:
		e.link(name, t.Object, depth)
	default:
		e.nest(name, n, depth)
	}
}

func (e *xmlEncoder) link(name xmlName, object Term, depth int) {
	e.open(name, e.level(depth)+1)
	e.identify(` rdf:resource="`, object)
	e.put("/>")
}

func (e *xmlEncoder) nest(name xmlName, n, depth int) {
	e.open(name, e.level(depth)+1)
	e.put(">")
	e.node(n, depth+1, !e.layout.anonymous(n))
	e.close(name, e.level(depth)+1)
}

// literal ends a start tag and writes its content, which is inside level elements.
func (e *xmlEncoder) literal(t Term, level int) {
	switch {
	case t.form() == formString:
	case t.form() == formLang:
		e.body = append(append(append(e.body, ` xml:lang="`...), t.tag()...), '"')
	case IRI(t.tag()) == rdfXMLLiteral && fitsParseType(t.value, defaultMaxDepth-level):
		e.put(` rdf:parseType="Literal">`)
		e.put(t.value)
		return
	default:
		e.body = appendIRIAttribute(e.body, ` rdf:datatype="`, t.tag())
	}
	e.body = xmltext.AppendText(append(e.body, '>'), t.value)
}

func (e *xmlEncoder) beginList(d Description) {
	e.links = e.links[:0]
	for _, property := range e.list.properties {
		e.links = append(e.links, e.propertyName(property))
	}
	e.checkSingleRoot()
	e.layout.build(d, true)
	e.container, _ = e.openNode(0, 0, true)
	e.deferRest(e.topNode)
}

func (e *xmlEncoder) member(d Description) {
	if len(e.deferred) >= maxDeferred {
		e.endList()
		e.beginList(Description{Subject: e.list.container})
	}
	e.layout.build(d, true)
	described := e.layout.nodes[0].first != none
	e.layout.nodes[0].written = !described
	for i, name := range e.links {
		if i == 0 && described && !e.options.Flat {
			e.nest(name, 0, 0)
		} else {
			e.link(name, d.Subject, 0)
		}
	}
	e.deferRest(e.topNode)
}

func (e *xmlEncoder) endList() {
	e.close(e.container, e.top)
	e.putDeferred()
}

func (e *xmlEncoder) finish() {
	if e.declareAt == 0 {
		e.wrap()
	}
	if e.top > 0 {
		e.put("\n</rdf:RDF>")
	}
	e.put("\n")
}

func (e *xmlEncoder) appendOutput(out []byte) []byte {
	if e.flushed {
		return append(out, e.body...)
	}
	out = append(out, e.body[:e.declareAt]...)
	for _, ns := range e.names.used {
		out = appendXMLNS(appendNewline(out, 2*xmlIndent), ns)
	}
	if e.top == 0 {
		out = appendNewline(out, 2*xmlIndent-1) // the node's name follows, after a space
	}
	return append(out, e.body[e.declareAt:]...)
}
