package rdf

import (
	"io"
	"strings"

	"oslcd/internal/base/xmltext"
)

// A turtleParser reads Turtle, one statement a step.
type turtleParser struct {
	lexer
	base     string
	prefixes map[string]string
	depth    int
}

func newTurtleParser(r *reading, input io.Reader) *turtleParser {
	return &turtleParser{lexer: newLexer(r, input), base: string(r.options.Base), prefixes: map[string]string{}}
}

// next moves to the next token and returns its first byte.
func (p *turtleParser) next() int { return p.skip(spaceBytes) }

func (p *turtleParser) take(c int) bool {
	if p.next() != c {
		return false
	}
	p.source.Skip(1)
	return true
}

func (p *turtleParser) expect(c int, expected string) error {
	if !p.take(c) {
		return p.source.Expected(0, expected)
	}
	return nil
}

// prefixEnd returns the length of the PN_PREFIX that is next, which may be 0.
func (p *turtleParser) prefixEnd() int {
	if r, _ := p.source.PeekRune(0); r == '_' || !xmltext.IsNameStart(r) {
		return 0
	}
	return p.nameEnd(0)
}

// keyword moves past word if it is next, and is not the start of a prefixed name.
func (p *turtleParser) keyword(word string, anyCase bool) bool {
	s := p.source
	if s.Peek(0)|0x20 != int(word[0]) || p.prefixEnd() != len(word) || s.Peek(len(word)) == ':' {
		return false
	}
	if found := string(s.Window()[:len(word)]); found != word && (!anyCase || !strings.EqualFold(found, word)) {
		return false
	}
	s.Skip(len(word))
	return true
}

func (p *turtleParser) step() error {
	var err error
	switch c := p.next(); {
	case c < 0:
		return p.end()
	case p.keyword("prefix", true):
		return p.prefixDirective()
	case p.keyword("base", true):
		return p.baseDirective()
	case c == '@':
		if err = p.atDirective(); err != nil {
			return err
		}
		return p.expect('.', "'.' to end the directive")
	}
	if err = p.triples(); err != nil {
		return err
	}
	return p.expect('.', "',', ';' or '.'")
}

func (p *turtleParser) atDirective() error {
	s := p.source
	n := s.Span(1, languageBytes)
	switch word := string(s.Window()[:n]); word {
	case "@prefix":
		s.Skip(n)
		return p.prefixDirective()
	case "@base":
		s.Skip(n)
		return p.baseDirective()
	default:
		return s.Fail(0, "expected @prefix or @base, found "+excerpt(word))
	}
}

func (p *turtleParser) prefixDirective() error {
	p.next()
	s, n := p.source, p.prefixEnd()
	if s.Peek(n) != ':' {
		return s.Expected(n, "a prefix that ends with ':'")
	}
	prefix := string(s.Window()[:n])
	s.Skip(n + 1)
	namespace, err := p.directiveIRI()
	p.prefixes[prefix] = namespace
	return err
}

func (p *turtleParser) baseDirective() (err error) {
	p.base, err = p.directiveIRI()
	return err
}

func (p *turtleParser) directiveIRI() (string, error) {
	if p.next() != '<' {
		return "", p.source.Expected(0, "an IRI between '<' and '>'")
	}
	iri, err := p.iriReference(p.base)
	return string(iri), err
}

func (p *turtleParser) triples() error {
	var subject Term
	var err error
	switch p.next() {
	case '[':
		subject = p.freshBlank()
		err = p.propertyList(subject)
		if err == nil && len(p.queue) > 0 && p.next() == '.' {
			return nil
		}
	case '(':
		subject, err = p.collection(Term{}, "")
	default:
		subject, err = p.resource("a subject or a directive")
	}
	if err != nil {
		return err
	}
	return p.predicates(subject)
}

// predicates reads predicateObjectList.
func (p *turtleParser) predicates(subject Term) error {
	for {
		predicate, err := p.verb()
		if err != nil {
			return err
		}
		for more := true; more; more = p.take(',') {
			if err := p.object(subject, predicate); err != nil {
				return err
			}
		}
		if !p.take(';') {
			return nil
		}
		for p.next() == ';' {
			p.source.Skip(1)
		}
		if c := p.next(); c == '.' || c == ']' {
			return nil
		}
	}
}

func (p *turtleParser) verb() (IRI, error) {
	p.next()
	if p.keyword("a", false) {
		return rdfType, nil
	}
	return p.iri("a predicate")
}

// object reads one object, and queues its triple before those nested in it.
func (p *turtleParser) object(subject Term, predicate IRI) error {
	c := p.next()
	line := p.source.Position().Line
	var object Term
	var err error
	switch {
	case c == '[':
		object = p.freshBlank()
		p.emit(subject, predicate, object, line)
		return p.propertyList(object)
	case c == '(':
		_, err = p.collection(subject, predicate)
		return err
	case c == '"' || c == '\'':
		object, err = p.literal(c)
	case c == '+' || c == '-' || isDigit(c) || c == '.' && isDigit(p.source.Peek(1)):
		object, err = p.number()
	case p.keyword("true", false):
		object = Typed("true", xsdBoolean)
	case p.keyword("false", false):
		object = Typed("false", xsdBoolean)
	default:
		object, err = p.resource("an object")
	}
	p.emit(subject, predicate, object, line)
	return err
}

// descend moves past an opening bracket.
func (p *turtleParser) descend() error {
	p.depth++
	if p.depth > p.options.MaxDepth {
		return p.source.Fail(0, p.tooDeep())
	}
	p.source.Skip(1)
	return nil
}

// propertyList reads the brackets that describe a blank node.
func (p *turtleParser) propertyList(node Term) error {
	err := p.descend()
	if err == nil && p.next() != ']' {
		err = p.predicates(node)
	}
	if err != nil {
		return err
	}
	p.depth--
	return p.expect(']', "',', ';' or ']'")
}

// collection reads a list, and returns its head. A subject that is not zero links to it.
func (p *turtleParser) collection(subject Term, predicate IRI) (Term, error) {
	if err := p.descend(); err != nil {
		return Term{}, err
	}
	list := listBuilder{reading: p.reading, subject: subject, predicate: predicate}
	for !p.take(')') {
		if err := p.object(list.cell(p.source.Position().Line), rdfFirst); err != nil {
			return Term{}, err
		}
	}
	p.depth--
	return list.end(p.source.Position().Line), nil
}

func (p *turtleParser) resource(expected string) (Term, error) {
	if p.next() == '_' {
		return p.blankLabel()
	}
	iri, err := p.iri(expected)
	return iri.Term(), err
}

func (p *turtleParser) iri(expected string) (IRI, error) {
	s := p.source
	if p.next() == '<' {
		return p.iriReference(p.base)
	}
	n := p.prefixEnd()
	switch {
	case s.Peek(n) == ':':
	case n == 0:
		return "", s.Expected(0, expected)
	default:
		return "", s.Fail(0, "expected "+expected+", found "+excerpt(string(s.Window()[:n])))
	}
	namespace, declared := p.prefixes[string(s.Window()[:n])]
	if !declared {
		return "", s.Fail(0, "expected @prefix to declare "+excerpt(string(s.Window()[:n+1]))+" before it is used")
	}
	if err := p.countExpansion(len(namespace)); err != nil {
		return "", s.Fail(0, err.Error())
	}
	s.Skip(n + 1)
	return p.localName(namespace)
}

// localName reads PN_LOCAL, which may be empty, and joins it to its namespace.
func (p *turtleParser) localName(namespace string) (IRI, error) {
	s := p.source
	p.scratch = append(p.scratch[:0], namespace...)
	iri := p.scratch
	n, dots := 0, 0 // the dots at the end, which belong to the statement
	for {
		r, size := s.PeekRune(n)
		from := n
		switch {
		case r == '%':
			if _, err := hexAt(s, n+1, 2); err != nil {
				return "", err
			}
			n += 3
		case r == '\\':
			if strings.IndexByte("_~.-!$&'()*+,;=/?#@%", byte(s.Peek(n+1))) < 0 {
				return "", s.Expected(n+1, `punctuation after '\'`)
			}
			from, n = n+1, n+2
		case r == '.' && n > 0:
			iri = append(iri, '.')
			n++
			dots++
			continue
		case r == ':' || isDigit(int(r)) || xmltext.IsNameStart(r) || n > 0 && xmltext.IsNameChar(r):
			n = s.Span(n+size, nameBytes)
		default:
			s.Skip(n - dots)
			p.scratch = iri
			return IRI(p.intern(iri[:len(iri)-dots])), nil
		}
		iri = append(iri, s.Window()[from:n]...)
		dots = 0
	}
}

func (p *turtleParser) literal(quote int) (Term, error) {
	delimiter := `"""`
	if quote == '\'' {
		delimiter = "'''"
	}
	if !p.source.HasAt(0, delimiter) {
		delimiter = delimiter[:1]
	}
	text, err := p.quoted(delimiter)
	switch {
	case err != nil:
		return Term{}, err
	case p.next() == '@':
		tag, err := p.language()
		return LangString(text, tag), err
	case p.source.Take("^^"):
		datatype, err := p.iri("a datatype")
		return Typed(text, datatype), err
	}
	return String(text), nil
}

func (p *turtleParser) number() (Term, error) {
	s, from, datatype := p.source, 0, xsdInteger
	if c := s.Peek(0); c == '+' || c == '-' {
		from = 1
	}
	n := s.Span(from, digitBytes)
	if s.Peek(n) == '.' && (isDigit(s.Peek(n+1)) || n > from && p.exponentEnd(n+1) > n+1) {
		n, datatype = s.Span(n+1, digitBytes), xsdDecimal
	}
	if n == from {
		return Term{}, s.Expected(n, "a digit")
	}
	if end := p.exponentEnd(n); end > n {
		n, datatype = end, xsdDouble
	}
	lexical := string(s.Window()[:n])
	s.Skip(n)
	return Typed(lexical, datatype), nil
}

// exponentEnd returns the offset after the EXPONENT at n, or n if none is there.
func (p *turtleParser) exponentEnd(n int) int {
	s, from := p.source, n+1
	if s.Peek(n)|0x20 != 'e' {
		return n
	}
	if c := s.Peek(from); c == '+' || c == '-' {
		from++
	}
	if !isDigit(s.Peek(from)) {
		return n
	}
	return s.Span(from, digitBytes)
}
