package syntax

import (
	"strconv"

	"oslcd/rdf"
	"oslcd/vocab"
)

// A tripleMode says where triples stand, and so what they may hold.
type tripleMode uint8

const (
	inPattern  tripleMode = iota
	inTemplate            // of CONSTRUCT or INSERT
	inDelete              // DELETE with WHERE, and DELETE WHERE
	inInsertData
	inDeleteData
)

// A blankLabel belongs to one basic graph pattern or, apart from that, to one INSERT DATA.
type blankLabel struct {
	label string
	mode  tripleMode
}

type labelUse struct {
	block int
	node  Node
}

// A verb is a predicate or, if path is not nil, a path.
type verb struct {
	node Node
	path *Path
}

func iriNode(name rdf.IRI) Node { return Node{Term: name.Term()} }

// startBlock starts a new scope of blank node labels.
func (p *parser) startBlock() {
	p.lastBlock++
	p.block = p.lastBlock
}

func (p *parser) atTriples() bool {
	return p.kind == varToken || p.kind == blankToken || p.symbol == "[" || p.symbol == "(" || p.atConstant()
}

// triplesBlock appends the triples that come next, if any. No triple may follow them.
func (p *parser) triplesBlock(mode tripleMode, triples []Triple) []Triple {
	p.mode, p.triples = mode, triples
	for p.atTriples() {
		subject, open := p.node("a subject")
		p.describe(subject, open)
		if open == "" || p.atVerb() {
			p.propertyList(subject)
		}
		if !p.take(".") && p.atTriples() {
			p.expected("'.', ';', ',' or '}'")
		}
	}
	return p.triples
}

func (p *parser) atVerb() bool {
	switch p.symbol {
	case "a":
		return true
	case "^", "!", "(":
		return p.mode == inPattern
	}
	return p.kind == varToken || p.atIRI()
}

func (p *parser) propertyList(subject Node) {
	for {
		v := p.verb()
		p.object(subject, v)
		for p.take(",") {
			p.object(subject, v)
		}
		if p.symbol != ";" {
			return
		}
		for p.symbol == ";" {
			p.next()
		}
		if !p.atVerb() {
			return
		}
	}
}

func (p *parser) verb() verb {
	if !p.atVerb() {
		p.expected("a predicate")
	}
	if p.kind == varToken {
		return verb{node: p.varNode()}
	}
	if p.symbol == "a" || p.atIRI() {
		before := p.lexer
		predicate := p.predicate()
		if p.mode != inPattern || !p.atPathOperator() {
			return verb{node: iriNode(predicate)}
		}
		p.lexer = before
	}
	return verb{path: p.path()}
}

// predicate reads an IRI or "a".
func (p *parser) predicate() rdf.IRI {
	if p.take("a") {
		return vocab.RDFType
	}
	return p.iri()
}

func (p *parser) object(subject Node, v verb) {
	object, open := p.node("an object")
	if v.path != nil {
		p.emitPath(subject, v.path, object)
	} else {
		p.emit(Triple{Subject: subject, Predicate: v.node, Object: object})
	}
	p.describe(object, open)
}

func (p *parser) emit(t Triple) {
	if p.triples == nil {
		p.triples = make([]Triple, 0, 4)
	}
	p.triples = append(p.triples, t)
}

// node reads a subject or an object. Of a collection or a blank node with properties it reads
// only the opening bracket, which it returns for describe.
func (p *parser) node(expected string) (n Node, open string) {
	start := p.start
	switch {
	case p.kind == varToken:
		return p.varNode(), ""
	case p.kind == blankToken:
		return p.labelledNode(), ""
	case p.take("["):
		if p.take("]") {
			return p.anonymousNode(start), ""
		}
		return p.anonymousNode(start), "["
	case p.take("("):
		if p.take(")") {
			return iriNode(vocab.RDFNil), ""
		}
		return p.anonymousNode(start), "("
	}
	return Node{Term: p.constant(expected)}, ""
}

// describe reads what follows a node's opening bracket, if it has one.
func (p *parser) describe(n Node, open string) {
	if open == "" {
		return
	}
	p.enter()
	defer p.leave()
	if open == "[" {
		p.propertyList(n)
		p.expect("]")
		return
	}
	for {
		p.object(n, verb{node: iriNode(vocab.RDFFirst)})
		if p.take(")") {
			p.emit(Triple{Subject: n, Predicate: iriNode(vocab.RDFRest), Object: iriNode(vocab.RDFNil)})
			return
		}
		rest := p.anonymousNode(p.start)
		p.emit(Triple{Subject: n, Predicate: iriNode(vocab.RDFRest), Object: rest})
		n = rest
	}
}

// varNode reads a variable, which comes into scope.
func (p *parser) varNode() Node {
	if p.mode == inInsertData || p.mode == inDeleteData {
		p.fail(p.start, "INSERT DATA and DELETE DATA allow no variables, found "+excerpt("?"+p.value))
	}
	v := p.variable()
	if p.mode == inPattern {
		p.scope.add(v)
	}
	return Node{Var: v}
}

func (p *parser) varOrIRI(mode tripleMode) Node {
	p.mode = mode
	if p.kind == varToken {
		return p.varNode()
	}
	if !p.atIRI() {
		p.expected("a variable or an IRI")
	}
	return iriNode(p.iri())
}

// blankNode returns what stands for a new blank node that is written at an offset.
func (p *parser) blankNode(offset int, label string) Node {
	switch p.mode {
	case inPattern:
		return Node{Var: p.newVar("")}
	case inDelete, inDeleteData:
		p.fail(offset, "DELETE allows no blank nodes: match them with a variable in WHERE")
	}
	return Node{Term: rdf.Blank(label)}
}

func (p *parser) anonymousNode(offset int) Node {
	p.anonymous++
	return p.blankNode(offset, "-"+strconv.Itoa(p.anonymous)) // no written label starts with a hyphen
}

func (p *parser) labelledNode() Node {
	key := blankLabel{p.value, p.mode}
	use, ok := p.labels[key]
	switch {
	case !ok:
		use = labelUse{p.block, p.blankNode(p.start, p.value)}
		if p.labels == nil {
			p.labels = map[blankLabel]labelUse{}
		}
		p.labels[key] = use
	case use.block != p.block && p.mode == inPattern:
		p.fail(p.start, "the blank node "+excerpt("_:"+p.value)+" is used in another basic graph pattern: use a variable")
	case use.block != p.block && p.mode == inInsertData && !p.sharedLabels:
		p.fail(p.start, "the blank node "+excerpt("_:"+p.value)+" is used in another operation")
	}
	p.next()
	return use.node
}
