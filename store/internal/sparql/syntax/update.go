package syntax

import "oslcd/internal/base/charset"

// ParseUpdate parses an update, which may have no operation. An error is an *rdf.SyntaxError.
func ParseUpdate(text string, o Options) ([]*Operation, error) {
	var operations []*Operation
	if err := catch(func() { operations = newParser(text, o).update() }); err != nil {
		return nil, err
	}
	return operations, nil
}

// IsUpdate reports whether the first keyword after the prologue starts an update.
func IsUpdate(text string) bool {
	p := newParser(text, Options{})
	err := catch(func() {
		p.next()
		for p.symbol == "BASE" || p.symbol == "PREFIX" || p.atIRI() {
			p.next()
		}
	})
	switch p.symbol {
	case "INSERT", "DELETE", "WITH", "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY":
		return err == nil
	}
	return false
}

func (p *parser) update() []*Operation {
	var operations []*Operation
	at, offset := charset.Start, 0
	p.begin()
	for p.prologue(); p.kind != endToken; p.prologue() {
		at, offset = advance(at, p.text[offset:p.start]), p.start
		op := &Operation{Line: at.Line, Column: at.Column}
		p.vars, p.varByName, p.scope = nil, nil, varSet{}
		p.operation(op)
		operations = append(operations, op)
		if p.kind != endToken && !p.take(";") {
			p.expected("';' or the end of the update")
		}
	}
	return operations
}

func (p *parser) operation(op *Operation) {
	switch p.symbol {
	case "INSERT", "DELETE", "WITH":
		p.change(op)
		op.Vars, op.Base = p.vars, p.base
	case "LOAD", "CLEAR", "DROP", "CREATE", "ADD", "MOVE", "COPY":
		op.Keyword = p.symbol
		p.next()
		p.take("SILENT")
		p.graphOperands(op.Keyword)
	default:
		p.expected("INSERT, DELETE or another operation of an update")
	}
}

// change reads an operation that inserts or deletes triples.
func (p *parser) change(op *Operation) {
	before := p.lexer
	p.next()
	switch {
	case before.symbol == "INSERT" && p.take("DATA"):
		p.startBlock()
		op.Keyword, op.Insert, op.Where = "INSERT DATA", p.quads(inInsertData), &BGP{}
	case before.symbol == "DELETE" && p.take("DATA"):
		op.Keyword, op.Delete, op.Where = "DELETE DATA", p.quads(inDeleteData), &BGP{}
	case before.symbol == "DELETE" && p.take("WHERE"):
		op.Keyword, op.Delete = "DELETE WHERE", p.quads(inDelete)
		op.Where = quadPattern(op.Delete)
	default:
		p.lexer = before
		p.modify(op)
	}
}

func (p *parser) modify(op *Operation) {
	op.Keyword = "MODIFY"
	if p.take("WITH") {
		op.With = p.iri()
	}
	if p.symbol != "DELETE" && p.symbol != "INSERT" {
		p.expected("DELETE or INSERT")
	}
	if p.take("DELETE") {
		op.Delete = p.quads(inDelete)
	}
	if p.take("INSERT") {
		op.Insert = p.quads(inTemplate)
	}
	op.Using, op.Named = p.dataset("USING")
	p.expect("WHERE")
	op.Where = p.group()
}

// quads reads QuadPattern or QuadData.
func (p *parser) quads(mode tripleMode) []Quad {
	var quads []Quad
	add := func(triples []Triple, graph *Node) {
		for _, t := range triples {
			quads = append(quads, Quad{t, graph})
		}
	}
	p.expect("{")
	add(p.triplesBlock(mode, nil), nil)
	for p.take("GRAPH") {
		graph := p.varOrIRI(mode)
		add(p.template(mode), &graph)
		p.take(".")
		add(p.triplesBlock(mode, nil), nil)
	}
	if !p.take("}") {
		p.expected("a triple, GRAPH or '}'")
	}
	return quads
}

// quadPattern returns the pattern that matches the quads of DELETE WHERE.
func quadPattern(quads []Quad) Pattern {
	var j joiner
	for len(quads) > 0 {
		graph, bgp := quads[0].Graph, &BGP{}
		for len(quads) > 0 && quads[0].Graph == graph {
			bgp.Triples, quads = append(bgp.Triples, quads[0].Triple), quads[1:]
		}
		if graph == nil {
			j.add(bgp)
		} else {
			j.add(&Graph{*graph, bgp})
		}
	}
	return j.take()
}

// graphOperands checks and skips the rest of an operation on whole graphs.
func (p *parser) graphOperands(keyword string) {
	switch keyword {
	case "LOAD":
		p.iri()
		if p.take("INTO") {
			p.graphReference()
		}
	case "CREATE":
		p.graphReference()
	case "CLEAR", "DROP":
		if !p.take("DEFAULT") && !p.take("NAMED") && !p.take("ALL") {
			p.graphReference()
		}
	default:
		p.graphOrDefault()
		p.expect("TO")
		p.graphOrDefault()
	}
}

func (p *parser) graphReference() {
	p.expect("GRAPH")
	p.iri()
}

func (p *parser) graphOrDefault() {
	if !p.take("DEFAULT") {
		p.take("GRAPH")
		p.iri()
	}
}
