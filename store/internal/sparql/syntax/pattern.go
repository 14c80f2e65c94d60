package syntax

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/rdf"
)

// A joiner collects the parts of a join. It merges adjacent BGPs, and leaves out empty ones.
type joiner struct {
	parts   []Pattern
	triples []Triple // after the parts
}

func (j *joiner) add(pattern Pattern) {
	switch p := pattern.(type) {
	case *BGP:
		j.triples = append(j.triples, p.Triples...)
	case *Join:
		for _, part := range p.Parts {
			j.add(part)
		}
	default:
		j.endBGP()
		j.parts = append(j.parts, p)
	}
}

func (j *joiner) endBGP() {
	if len(j.triples) > 0 {
		j.parts, j.triples = append(j.parts, &BGP{j.triples}), nil
	}
}

// take returns the join, and starts again with none.
func (j *joiner) take() Pattern {
	all := *j
	*j = joiner{}
	if len(all.parts) == 0 {
		return &BGP{all.triples}
	}
	all.endBGP()
	if len(all.parts) == 1 {
		return all.parts[0]
	}
	return &Join{all.parts}
}

// group reads GroupGraphPattern, whose variables come into scope.
func (p *parser) group() Pattern {
	pattern, filters := p.groupAndFilters()
	if filters != nil {
		return &Filter{pattern, filters}
	}
	return pattern
}

// groupOutOfScope reads the group of MINUS or EXISTS.
func (p *parser) groupOutOfScope() Pattern {
	scope := p.scope
	pattern := p.group()
	p.scope = scope
	return pattern
}

// groupAndFilters is like group, but leaves the group's own filters to the caller.
func (p *parser) groupAndFilters() (pattern Pattern, filters []Expr) {
	p.enter()
	p.expect("{")
	scope, selection, block, chain := p.scope, p.selection, p.block, p.startChain()
	p.scope, p.selection = varSet{}, nil
	if p.symbol == "SELECT" {
		pattern = p.selectQuery(nil)
	} else {
		pattern, filters = p.groupElements()
	}
	p.scope.addAll(&scope)
	p.selection, p.block = selection, block
	p.endChain(chain)
	p.expect("}")
	p.leave()
	return pattern, filters
}

// groupElements translates the inside of a group by section 18.2.2.6.
func (p *parser) groupElements() (pattern Pattern, filters []Expr) {
	var j joiner
	p.startBlock()
	for {
		j.triples = p.triplesBlock(inPattern, j.triples)
		switch {
		case p.symbol == "}":
			return j.take(), filters
		case p.take("FILTER"):
			filters = append(filters, p.constraint())
		default:
			p.element(&j)
			p.startBlock()
		}
		p.take(".")
	}
}

// element reads GraphPatternNotTriples, other than a filter.
func (p *parser) element(j *joiner) {
	switch {
	case p.symbol == "{":
		j.add(p.union())
	case p.take("OPTIONAL"):
		right, conditions := p.groupAndFilters()
		j.add(&LeftJoin{j.take(), right, conditions})
		p.lengthenChain()
	case p.take("MINUS"):
		j.add(&Minus{j.take(), p.groupOutOfScope()})
		p.lengthenChain()
	case p.take("BIND"):
		j.add(&Extend{j.take(), p.bind()})
		p.lengthenChain()
	case p.take("GRAPH"):
		j.add(&Graph{p.varOrIRI(inPattern), p.group()})
	case p.take("SERVICE"):
		j.add(p.service())
	case p.take("VALUES"):
		j.add(p.values())
	case p.symbol == "SELECT":
		p.fail(p.start, "a subquery needs '{' and '}' of its own")
	default:
		p.expected("a triple pattern, '{', '}', FILTER, OPTIONAL, MINUS, BIND, VALUES, GRAPH or SERVICE")
	}
}

func (p *parser) union() Pattern {
	first := p.group()
	if p.symbol != "UNION" {
		return first
	}
	union := &Union{[]Pattern{first}}
	for p.take("UNION") {
		union.Parts = append(union.Parts, p.group())
	}
	return union
}

const alreadyBound = "is already in use, so AS cannot give it a value"

func (p *parser) bind() Binding {
	p.expect("(")
	e := p.expression()
	p.expect("AS")
	start := p.start
	v := p.variable()
	if p.scope.has(v) {
		p.failVar(start, v, alreadyBound)
	}
	p.scope.add(v)
	p.expect(")")
	return Binding{v, e}
}

func (p *parser) service() *Service {
	s := &Service{Silent: p.take("SILENT"), Endpoint: p.varOrIRI(inPattern)}
	outer, start := p.usedPrefixes, p.start
	p.usedPrefixes = map[string]string{}
	s.Input = p.group()
	s.Text = p.text[start:p.previousEnd]

	var prologue strings.Builder
	if p.base != "" {
		prologue.WriteString("BASE <" + p.base + ">\n")
	}
	for _, prefix := range slices.Sorted(maps.Keys(p.usedPrefixes)) {
		prologue.WriteString("PREFIX " + prefix + ": <" + p.usedPrefixes[prefix] + ">\n")
	}
	s.Prologue = prologue.String()
	p.countExpansion(len(s.Prologue))
	if outer != nil {
		maps.Copy(outer, p.usedPrefixes)
	}
	p.usedPrefixes = outer
	return s
}

// values reads DataBlock, whose variables come into scope.
func (p *parser) values() *Values {
	var list varList
	bracketed := p.take("(")
	if !bracketed {
		list.add(p.variable())
	}
	for bracketed && !p.take(")") {
		start := p.start
		v := p.variable()
		if list.set.has(v) {
			p.failVar(start, v, "is listed twice")
		}
		list.add(v)
	}
	p.scope.addAll(&list.set)

	var cells []rdf.Term
	width, count := len(list.vars), 0
	for p.expect("{"); !p.take("}"); count++ {
		if bracketed {
			cells = p.valuesRow(cells, width)
		} else {
			cells = append(cells, p.valuesCell("an IRI, a literal, UNDEF or '}'"))
		}
	}
	rows := make([][]rdf.Term, count)
	for i := range rows {
		rows[i], cells = cells[:width:width], cells[width:]
	}
	return &Values{list.vars, rows}
}

func (p *parser) valuesRow(cells []rdf.Term, width int) []rdf.Term {
	start, before := p.start, len(cells)
	for p.expect("("); !p.take(")"); {
		cells = append(cells, p.valuesCell("an IRI, a literal, UNDEF or ')'"))
	}
	if found := len(cells) - before; found != width {
		p.fail(start, "expected as many values as variables, which is "+strconv.Itoa(width)+", found "+strconv.Itoa(found))
	}
	return cells
}

func (p *parser) valuesCell(expected string) rdf.Term {
	if p.take("UNDEF") {
		return rdf.Term{}
	}
	return p.constant(expected)
}
