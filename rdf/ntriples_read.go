package rdf

import "oslcd/internal/base/charset"

var inlineSpaceBytes = charset.Only(" \t")

// A lineParser reads N-Triples or N-Quads.
type lineParser struct {
	lexer
	quads bool
}

func (p *lineParser) step() error {
	s := p.source
	if p.skip(spaceBytes) < 0 {
		return p.end()
	}
	q := quadWithLine{line: s.Position().Line}
	var err error
	if q.Subject, err = p.resource("an IRI or a blank node as the subject"); err != nil {
		return err
	}
	if q.Predicate, err = p.iri("an IRI as the predicate"); err != nil {
		return err
	}
	if q.Object, err = p.object(); err != nil {
		return err
	}
	if p.quads && p.skip(inlineSpaceBytes) != '.' {
		if q.Graph, err = p.resource("'.' or the name of a graph"); err != nil {
			return err
		}
	}
	if p.skip(inlineSpaceBytes) != '.' {
		return s.Expected(0, "'.' to end the statement")
	}
	s.Skip(1)
	if c := p.skip(inlineSpaceBytes); c >= 0 && lineBytes[c] {
		return s.Expected(0, "the end of the line")
	}
	p.queue = append(p.queue, q)
	return nil
}

func (p *lineParser) iri(expected string) (IRI, error) {
	if p.skip(inlineSpaceBytes) != '<' {
		return "", p.source.Expected(0, expected)
	}
	return p.iriReference("")
}

func (p *lineParser) resource(expected string) (Term, error) {
	if p.skip(inlineSpaceBytes) == '_' {
		return p.blankLabel()
	}
	iri, err := p.iri(expected)
	return iri.Term(), err
}

func (p *lineParser) object() (Term, error) {
	if p.skip(inlineSpaceBytes) != '"' {
		return p.resource("an IRI, a blank node or a literal as the object")
	}
	text, err := p.quoted(`"`)
	switch {
	case err != nil:
		return Term{}, err
	case p.skip(inlineSpaceBytes) == '@':
		tag, err := p.language()
		return LangString(text, tag), err
	case p.source.Take("^^"):
		datatype, err := p.iri("an IRI as the datatype")
		return Typed(text, datatype), err
	}
	return String(text), nil
}
