package syntax

import (
	"cmp"
	"slices"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/iri"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The limits of a query, and of each operation of an update. Together they bound the depth of
// the algebra. Lists have no limit: triples, UNION, VALUES, IN, && and ||.
const (
	// MaxNesting is how deep groups, expressions, paths, collections and blank nodes may nest.
	MaxNesting = 100
	// MaxChain is how many operators may each take the result of the one before:
	// OPTIONAL, MINUS, BIND and arithmetic.
	MaxChain = 500
	// MaxVariables is how many variables there may be, hidden ones included.
	MaxVariables = 1000
)

// A long namespace or base, used often, would turn a small text into a huge query.
const (
	freeExpansion   = 16 << 20
	expansionFactor = 64
)

// Options are what a text need not declare.
type Options struct {
	// Base resolves relative IRIs. With no base they are errors.
	Base string
	// Prefixes maps prefixes to namespaces. A declaration in the text overrides one.
	Prefixes map[string]string
	// MaxNesting, unless it is 0, takes the place of the constant.
	MaxNesting int
	// SharedBlankLabels allows a blank node's label in more than one INSERT DATA.
	SharedBlankLabels bool
}

// A parser reads by recursive descent, and translates to the algebra as it reads.
type parser struct {
	lexer
	base              string
	builtIn, declared map[string]string
	usedPrefixes      map[string]string // inside SERVICE, else nil
	expanded          int               // bytes of IRIs that the text does not spell out

	vars      []string
	varByName map[string]Var // nil while there are few
	scope     varSet         // the variables in scope so far in the current group
	selection *selection     // nil where no aggregate may stand

	maxNesting   int
	sharedLabels bool

	nesting int
	chain   int // the longest chain of operators so far in the current group or expression

	mode      tripleMode
	triples   []Triple // where triples go as they are read
	labels    map[blankLabel]labelUse
	block     int // numbers the current basic graph pattern or INSERT DATA
	lastBlock int
	anonymous int // counts the blank nodes without a label in templates
}

func newParser(text string, o Options) *parser {
	return &parser{
		lexer: lexer{text: strings.TrimPrefix(text, "\uFEFF")}, base: o.Base, builtIn: o.Prefixes,
		maxNesting: cmp.Or(o.MaxNesting, MaxNesting), sharedLabels: o.SharedBlankLabels,
	}
}

// begin checks the encoding and reads the first token.
func (p *parser) begin() {
	if !utf8.ValidString(p.text) {
		for i, r := range p.text {
			if r == utf8.RuneError && !strings.HasPrefix(p.text[i:], "\uFFFD") {
				p.fail(i, "expected text in UTF-8, found a byte that is not")
			}
		}
	}
	p.next()
}

// enter and leave surround what nests.
func (p *parser) enter() {
	p.nesting++
	if p.nesting > p.maxNesting {
		p.failLimit("brackets are nested more than %d deep", p.maxNesting)
	}
}

func (p *parser) leave() { p.nesting-- }

// startChain and endChain surround a chain of operators, and lengthenChain follows each operator's operands.
func (p *parser) startChain() (outer int) {
	outer, p.chain = p.chain, 0
	return outer
}

func (p *parser) lengthenChain() {
	p.chain++
	if p.chain > MaxChain {
		p.failLimit("more than %d of OPTIONAL, MINUS, BIND, +, -, * and / follow one another", MaxChain)
	}
}

func (p *parser) endChain(outer int) { p.chain = max(p.chain, outer) }

func (p *parser) countExpansion(n int) {
	p.expanded += n
	if p.expanded > freeExpansion+expansionFactor*len(p.text) {
		p.failLimit("the IRIs, once written out, take over %d times the size of the text", expansionFactor)
	}
}

func (p *parser) prologue() {
	for {
		switch {
		case p.take("BASE"):
			p.base = p.iriReference()
		case p.take("PREFIX"):
			if p.kind != prefixedToken || p.value != "" {
				p.expected(`a prefix such as "ex:"`)
			}
			prefix := p.prefix
			p.next()
			if p.declared == nil {
				p.declared = map[string]string{}
			}
			p.declared[prefix] = p.iriReference()
		default:
			return
		}
	}
}

// iriReference reads IRIREF and resolves it.
func (p *parser) iriReference() string {
	if p.kind != iriToken {
		p.expected("an IRI in '<' and '>'")
	}
	text := p.value
	if !iri.HasScheme(text) {
		if !iri.HasScheme(p.base) {
			p.fail(p.start, "expected an absolute IRI, since there is no base to resolve "+excerpt(text)+" against")
		}
		p.countExpansion(len(p.base))
		text = iri.Resolve(p.base, text)
	}
	p.next()
	return text
}

func (p *parser) atIRI() bool { return p.kind == iriToken || p.kind == prefixedToken }

// iri reads IRIREF or a prefixed name.
func (p *parser) iri() rdf.IRI {
	if !p.atIRI() {
		p.expected("an IRI")
	}
	if p.kind == iriToken {
		return rdf.IRI(p.iriReference())
	}
	namespace, ok := p.declared[p.prefix]
	if !ok {
		namespace, ok = p.builtIn[p.prefix]
	}
	if !ok {
		p.fail(p.start, "the prefix "+excerpt(p.prefix+":")+" is not declared")
	}
	if p.usedPrefixes != nil {
		p.usedPrefixes[p.prefix] = namespace
	}
	p.countExpansion(len(namespace))
	name := rdf.IRI(namespace + p.value)
	p.next()
	return name
}

func (p *parser) atConstant() bool {
	return p.atIRI() || p.kind == stringToken || p.kind == numberToken || p.symbol == "TRUE" || p.symbol == "FALSE"
}

// constant reads an IRI or a literal. If neither is next, it fails with what was expected.
func (p *parser) constant(expected string) rdf.Term {
	value, datatype := p.value, p.datatype
	switch {
	case p.atIRI():
		return p.iri().Term()
	case p.kind == numberToken:
		p.next()
		return rdf.Typed(value, datatype)
	case p.take("TRUE"):
		return rdf.Typed("true", vocab.XSDBoolean)
	case p.take("FALSE"):
		return rdf.Typed("false", vocab.XSDBoolean)
	case p.kind != stringToken:
		p.expected(expected)
	}
	p.next()
	switch {
	case p.kind == languageToken:
		language := p.value
		p.next()
		return rdf.LangString(value, language)
	case p.take("^^"):
		return rdf.Typed(value, p.iri())
	}
	return rdf.String(value)
}

// variable reads a variable.
func (p *parser) variable() Var {
	if p.kind != varToken {
		p.expected("a variable")
	}
	v, ok := p.varByName[p.value]
	if p.varByName == nil {
		v = Var(slices.Index(p.vars, p.value))
		ok = v >= 0
	}
	if !ok {
		v = p.newVar(p.value)
	}
	p.next()
	return v
}

// newVar adds a variable, which is hidden if it has no name.
func (p *parser) newVar(name string) Var {
	const few = 16
	switch len(p.vars) {
	case 0:
		p.vars = make([]string, 0, few/2)
	case few:
		p.varByName = map[string]Var{}
		for i, known := range p.vars {
			p.varByName[known] = Var(i)
		}
	case MaxVariables:
		p.failLimit("there are more than %d variables, blank nodes in patterns, steps of paths and aggregates", MaxVariables)
	}
	v := Var(len(p.vars))
	p.vars = append(p.vars, name)
	if p.varByName != nil {
		p.varByName[name] = v
	}
	return v
}

// failVar ends the parse with an error about the variable at an offset.
func (p *parser) failVar(offset int, v Var, problem string) {
	p.fail(offset, "the variable "+excerpt("?"+p.vars[v])+" "+problem)
}
