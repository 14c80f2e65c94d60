package syntax

import "oslcd/rdf"

// atPathOperator reports whether the token continues a path after an IRI.
func (p *parser) atPathOperator() bool {
	switch p.symbol {
	case "/", "|", "*", "+", "?":
		return true
	}
	return false
}

func (p *parser) path() *Path { return p.pathList(Alternative, "|", (*parser).pathSequence) }

func (p *parser) pathSequence() *Path { return p.pathList(Sequence, "/", (*parser).pathElement) }

func (p *parser) pathList(kind PathKind, separator string, part func(*parser) *Path) *Path {
	first := part(p)
	if p.symbol != separator {
		return first
	}
	list := pathOf(kind, first)
	for p.take(separator) {
		list.Parts = append(list.Parts, part(p))
	}
	return list
}

func pathOf(kind PathKind, parts ...*Path) *Path { return &Path{Kind: kind, Parts: parts} }

func (p *parser) pathElement() *Path {
	inverse := p.take("^")
	path := p.pathPrimary()
	switch {
	case p.take("*"):
		path = pathOf(ZeroOrMore, path)
	case p.take("+"):
		path = pathOf(OneOrMore, path)
	case p.take("?"):
		path = pathOf(ZeroOrOne, path)
	}
	if inverse {
		return pathOf(Inverse, path)
	}
	return path
}

func (p *parser) pathPrimary() *Path {
	switch {
	case p.take("!"):
		return p.negatedSet()
	case p.take("("):
		p.enter()
		path := p.path()
		p.expect(")")
		p.leave()
		return path
	}
	return &Path{Kind: Link, IRIs: []rdf.IRI{p.predicate()}}
}

// negatedSet reads what follows '!', and splits it into its forward and its inverse links.
func (p *parser) negatedSet() *Path {
	forward, backward := &Path{Kind: Negated}, &Path{Kind: Negated}
	member := func() {
		set := forward
		if p.take("^") {
			set = backward
		}
		set.IRIs = append(set.IRIs, p.predicate())
	}
	switch {
	case !p.take("("):
		member()
	case !p.take(")"):
		member()
		for p.take("|") {
			member()
		}
		p.expect(")")
	}
	switch {
	case backward.IRIs == nil:
		return forward
	case forward.IRIs == nil:
		return pathOf(Inverse, backward)
	}
	return pathOf(Alternative, forward, pathOf(Inverse, backward))
}

// emitPath translates a path pattern by section 18.2.2.4.
func (p *parser) emitPath(subject Node, path *Path, object Node) {
	switch path.Kind {
	case Link:
		p.emit(Triple{Subject: subject, Predicate: iriNode(path.IRIs[0]), Object: object})
	case Inverse:
		p.emitPath(object, path.Parts[0], subject)
	case Sequence:
		last := len(path.Parts) - 1
		for _, part := range path.Parts[:last] {
			step := Node{Var: p.newVar("")}
			p.emitPath(subject, part, step)
			subject = step
		}
		p.emitPath(subject, path.Parts[last], object)
	default:
		p.emit(Triple{Subject: subject, Path: path, Object: object})
	}
}
