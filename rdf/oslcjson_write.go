package rdf

import (
	"bytes"
	"strings"

	"oslcd/internal/base/xmltext"
)

// The keys of OSLC JSON that are not properties. All but the first two are our own.
const (
	oslcAbout    IRI = rdfNS + "about"
	oslcResource IRI = rdfNS + "resource"
	oslcNodeID   IRI = rdfNS + "nodeID"      // a blank node's label
	oslcDatatype IRI = rdfNS + "datatype"    // beside rdf:value, makes a literal; so does xml:lang
	oslcOthers   IRI = rdfNS + "Description" // nodes that are not values of the one that has this key
	oslcLanguage IRI = xmltext.XMLNamespace + "lang"
)

func isOSLCKeyword(iri IRI) bool {
	switch iri {
	case oslcAbout, oslcResource, oslcNodeID, oslcDatatype, oslcOthers:
		return true
	}
	return false
}

// An oslcEncoder writes OSLC 2.0 JSON. The first description's subject is the root
// object, which stays open to the end. Its prefixes come first if the document is
// flushed in one piece, and otherwise last.
type oslcEncoder struct {
	jsonEncoder
	rooted bool           // the root's own properties have been written
	others bool           // the root's array of other nodes is open
	inRoot bool           // the list's container is the root
	labels map[Triple]int // the node that labels a link
	xml    namespace
}

func newOSLCEncoder(w *writing) *oslcEncoder {
	e := &oslcEncoder{xml: namespace{prefix: "xml", iri: xmltext.XMLNamespace}}
	e.jsonEncoder = jsonEncoder{writing: w, dialect: e}
	e.names.markUsed(e.names.namespaces[rdfNS])
	return e
}

func (e *oslcEncoder) index(d Description) {
	e.layout.build(d, true)
	e.labels = nil
	for n := range e.layout.nodes {
		if link, title := e.label(n); title != none {
			if e.labels == nil {
				e.labels = map[Triple]int{}
			}
			e.labels[link] = n
		}
	}
}

// label returns the link that node n reifies and its title's triple, if the node
// says just that. Otherwise title is none.
func (e *oslcEncoder) label(n int) (link Triple, title int) {
	l := &e.layout
	if node := &l.nodes[n]; !node.term.IsBlank() || node.references > 0 || n == 0 && l.rooted {
		return link, none
	}
	count, typed := 0, false
	title = none
	for i := l.nodes[n].first; i != none && count <= 5; i, count = l.next[i], count+1 {
		switch t := &l.graph[i]; t.Predicate {
		case rdfType:
			typed = t.Object.IRI() == rdfStatement
		case rdfSubject:
			link.Subject = t.Object
		case rdfPredicate:
			link.Predicate = t.Object.IRI()
		case rdfObject:
			link.Object = t.Object
		case dctermsTitle:
			if t.Object.IsLiteral() {
				title = i
			}
		}
	}
	if count != 5 || !typed || link.Subject.IsZero() || link.Predicate == "" || !link.Object.IsIRI() {
		return link, none
	}
	return link, title
}

func (e *oslcEncoder) describe(d Description) {
	e.index(d)
	if !e.rooted && e.layout.rooted {
		e.identify(d.Subject)
		e.properties(0, 0, nil)
	}
	e.rooted = true
	for n := range e.layout.unwritten {
		e.openOthers()
		e.other(n)
		e.flushIfFull()
	}
}

func (e *oslcEncoder) openOthers() {
	if !e.others {
		e.item(`"rdf:Description":[`)
		e.others = true
	}
}

func (e *oslcEncoder) other(n int) {
	e.separate()
	e.node(n, 0, true)
}

func (e *oslcEncoder) node(n, depth int, named bool) {
	e.put("{")
	if named {
		e.identify(e.layout.nodes[n].term)
	}
	e.properties(n, depth, nil)
	e.put("}")
}

func (e *oslcEncoder) identify(t Term) { e.name(`"rdf:about":`, t) }

// name writes the member that names t. An IRI takes the given key.
func (e *oslcEncoder) name(key string, t Term) {
	if t.IsBlank() {
		e.item(`"rdf:nodeID":`)
		e.putLabel("", t.value)
	} else {
		e.item(key)
		e.putIRI(t.value)
	}
}

func (e *oslcEncoder) reference(t Term) {
	e.put("{")
	e.name(`"rdf:resource":`, t)
	e.put("}")
}

func (e *oslcEncoder) property(i, end, depth int) {
	predicate := e.layout.graph[i].Predicate
	e.key(predicate)
	array := predicate == rdfType || e.options.Repeats != nil && e.options.Repeats(predicate)
	e.values(i, end, array, func(i int) { e.object(i, depth) })
}

func (e *oslcEncoder) key(predicate IRI) {
	iri := string(predicate)
	if isOSLCKeyword(predicate) {
		e.refuse(iri, "the syntax reserves this name, so no property can have it")
	}
	ns := e.names.findCached(iri)
	if ns == nil {
		iri = escapeIRI(iri)
		ns = e.namespaceOf(iri[:strings.LastIndexAny(iri, "#/:")+1])
	}
	e.item(`"`)
	e.putName(ns, iri)
	e.put(`":`)
}

func (e *oslcEncoder) object(i, depth int) {
	l := &e.layout
	t := &l.graph[i]
	if t.Object.IsLiteral() {
		e.literal(t.Object)
		return
	}
	if n := l.nestable(i, depth); n != none {
		e.node(n, depth+1, !l.anonymous(n))
		return
	}
	e.put("{")
	e.name(`"rdf:resource":`, t.Object)
	if n, ok := e.labels[*t]; ok && !l.nodes[n].written {
		l.nodes[n].written = true
		_, title := e.label(n)
		e.key(dctermsTitle)
		e.literal(l.graph[title].Object)
	}
	e.put("}")
}

func (e *oslcEncoder) literal(t Term) {
	datatype := t.Datatype()
	switch {
	case t.form() == formString:
		e.putString(t.value)
		return
	case datatype == xsdBoolean && isPlainBoolean(t.value), numberType(t.value) == datatype:
		e.put(t.value)
		return
	}
	e.put(`{"rdf:value":`)
	e.putString(t.value)
	if t.form() == formLang {
		e.names.markUsed(&e.xml)
		e.put(`,"xml:lang":`)
		e.putString(t.tag())
	} else {
		e.put(`,"rdf:datatype":`)
		e.putIRI(t.tag())
	}
	e.put("}")
}

func (e *oslcEncoder) beginList(d Description) {
	e.index(d)
	e.inRoot = !e.rooted
	if !e.inRoot {
		e.openOthers()
		e.item("{")
	}
	e.rooted = true
	e.identify(d.Subject)
	e.openList()
	e.deferRest(e.other)
}

func (e *oslcEncoder) member(d Description) {
	e.index(d)
	e.linkMember(e.reference, d.Subject)
	e.separate()
	if len(d.Graph) == 0 {
		e.reference(d.Subject)
		return
	}
	e.put("{")
	e.identify(d.Subject)
	e.properties(0, 1, nil)
	others := false
	for n := range e.layout.unwritten {
		if !others {
			e.item(`"rdf:Description":[`)
			others = true
		}
		e.other(n)
	}
	if others {
		e.put("]")
	}
	e.put("}")
}

func (e *oslcEncoder) endList() {
	e.closeList()
	if !e.inRoot {
		e.put("}")
	}
	if len(e.deferred) > 0 && !e.others {
		e.openOthers()
		e.deferred = append(e.deferred[:0], e.deferred[1:]...) // the first item has no comma
	}
	e.putDeferred()
}

func (e *oslcEncoder) finish() {
	if e.others {
		e.put("]")
	}
	if e.flushed {
		e.body = e.appendPrefixes(append(e.body, `,"prefixes":`...))
	}
	e.put("}")
}

func (e *oslcEncoder) appendOutput(out []byte) []byte {
	body := e.body
	if !e.flushed {
		out = append(out, '{')
		if e.finished {
			out = e.appendPrefixes(append(out, `"prefixes":`...))
		} else {
			body = bytes.TrimPrefix(body, []byte(","))
		}
	}
	return e.format(append(out, body...))
}
