package syntax

import "oslcd/rdf"

// ParseQuery parses a query. An error is an *rdf.SyntaxError.
func ParseQuery(text string, o Options) (*Query, error) {
	p, q := newParser(text, o), &Query{}
	if err := catch(func() { p.query(q) }); err != nil {
		return nil, err
	}
	return q, nil
}

func (p *parser) query(q *Query) {
	p.begin()
	p.prologue()
	switch {
	case p.symbol == "SELECT":
		q.Form, q.Select = SelectForm, p.selectQuery(q)
	case p.take("CONSTRUCT"):
		p.constructQuery(q)
	case p.take("DESCRIBE"):
		p.describeQuery(q)
	case p.take("ASK"):
		q.Form, q.Select = AskForm, &Select{}
		q.From, q.FromNamed = p.dataset("FROM")
		q.Select.Where = p.where()
		p.modifiers(&selection{Select: q.Select})
	default:
		p.expected("SELECT, ASK, CONSTRUCT or DESCRIBE")
	}
	if p.kind != endToken {
		p.expected("the end of the query")
	}
	q.Vars, q.Base = p.vars, p.base
}

// dataset reads the clauses that start with FROM or USING.
func (p *parser) dataset(keyword string) (merged, named []rdf.IRI) {
	for p.take(keyword) {
		if p.take("NAMED") {
			named = append(named, p.iri())
		} else {
			merged = append(merged, p.iri())
		}
	}
	return merged, named
}

func (p *parser) where() Pattern {
	if !p.take("WHERE") && p.symbol != "{" {
		p.expected("WHERE or '{'")
	}
	return p.group()
}

func (p *parser) constructQuery(q *Query) {
	q.Form, q.Select = ConstructForm, &Select{}
	if p.symbol == "{" {
		q.Template = p.template(inTemplate)
		q.From, q.FromNamed = p.dataset("FROM")
	} else {
		// In the short form the same text is read as the template and as the pattern.
		q.From, q.FromNamed = p.dataset("FROM")
		before := p.lexer
		if !p.take("WHERE") {
			p.expected("'{' or WHERE")
		}
		q.Template = p.template(inTemplate)
		p.lexer = before
	}
	q.Select.Where = p.where()
	p.modifiers(&selection{Select: q.Select})
	var used varList
	used.addTriples(q.Template)
	q.Select.Project = used.vars
}

// template reads triples in braces.
func (p *parser) template(mode tripleMode) []Triple {
	p.expect("{")
	triples := p.triplesBlock(mode, nil)
	if !p.take("}") {
		p.expected("a triple or '}'")
	}
	return triples
}

func (p *parser) describeQuery(q *Query) {
	q.Form, q.Select = DescribeForm, &Select{Where: &BGP{}}
	all := p.take("*")
	for !all && (q.Describe == nil || p.kind == varToken || p.atIRI()) {
		q.Describe = append(q.Describe, p.varOrIRI(inTemplate))
	}
	q.From, q.FromNamed = p.dataset("FROM")
	if p.symbol == "WHERE" || p.symbol == "{" {
		q.Select.Where = p.where()
	}
	p.modifiers(&selection{Select: q.Select})
	if all {
		for _, v := range p.namedInScope() {
			q.Describe = append(q.Describe, Node{Var: v})
		}
	}
	var used varList
	for _, n := range q.Describe {
		used.addNode(n)
	}
	q.Select.Project = used.vars
}
