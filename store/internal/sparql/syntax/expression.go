package syntax

import (
	"fmt"
	"math"
	"strconv"

	"oslcd/internal/base/charset"
)

// An arity is the least and the most arguments that a function takes.
type arity struct{ least, most int }

// builtIns are the built-in functions that have a plain list of arguments.
var builtIns = map[string]arity{
	"RAND": {0, 0}, "NOW": {0, 0}, "UUID": {0, 0}, "STRUUID": {0, 0},

	"STR": {1, 1}, "LANG": {1, 1}, "DATATYPE": {1, 1}, "IRI": {1, 1},
	"ISIRI": {1, 1}, "ISBLANK": {1, 1}, "ISLITERAL": {1, 1}, "ISNUMERIC": {1, 1},
	"ABS": {1, 1}, "CEIL": {1, 1}, "FLOOR": {1, 1}, "ROUND": {1, 1},
	"STRLEN": {1, 1}, "UCASE": {1, 1}, "LCASE": {1, 1}, "ENCODE_FOR_URI": {1, 1},
	"YEAR": {1, 1}, "MONTH": {1, 1}, "DAY": {1, 1}, "HOURS": {1, 1}, "MINUTES": {1, 1}, "SECONDS": {1, 1},
	"TIMEZONE": {1, 1}, "TZ": {1, 1},
	"MD5": {1, 1}, "SHA1": {1, 1}, "SHA256": {1, 1}, "SHA384": {1, 1}, "SHA512": {1, 1},

	"LANGMATCHES": {2, 2}, "SAMETERM": {2, 2}, "STRLANG": {2, 2}, "STRDT": {2, 2},
	"CONTAINS": {2, 2}, "STRSTARTS": {2, 2}, "STRENDS": {2, 2}, "STRBEFORE": {2, 2}, "STRAFTER": {2, 2},

	"BNODE": {0, 1}, "IF": {3, 3}, "REGEX": {2, 3}, "SUBSTR": {2, 3}, "REPLACE": {3, 4},
	"CONCAT": {0, math.MaxInt}, "COALESCE": {0, math.MaxInt},
}

func (a arity) String() string {
	switch {
	case a.least != a.most:
		return fmt.Sprintf("%d or %d arguments", a.least, a.most)
	case a.least == 1:
		return "1 argument"
	}
	return strconv.Itoa(a.least) + " arguments"
}

func call(name string, args ...Expr) *Call { return &Call{name, args} }

func (p *parser) expression() Expr {
	p.enter()
	e := p.logical("||", (*parser).conjunction)
	p.leave()
	return e
}

func (p *parser) conjunction() Expr { return p.logical("&&", (*parser).relation) }

func (p *parser) logical(operator string, operand func(*parser) Expr) Expr {
	first := operand(p)
	if p.symbol != operator {
		return first
	}
	args := append(make([]Expr, 0, 2), first)
	for p.take(operator) {
		args = append(args, operand(p))
	}
	return &Call{operator, args}
}

func (p *parser) relation() Expr {
	left := p.sum()
	switch operator := p.symbol; operator {
	case "=", "!=", "<", ">", "<=", ">=":
		p.next()
		return call(operator, left, p.sum())
	case "IN":
		p.next()
		return &Call{"IN", p.arguments([]Expr{left})}
	case "NOT":
		p.next()
		p.expect("IN")
		return &Call{"NOT IN", p.arguments([]Expr{left})}
	}
	return left
}

func (p *parser) sum() Expr {
	outer := p.startChain()
	e := p.product()
	for {
		operator := p.symbol
		switch {
		case operator == "+" || operator == "-":
			p.next()
		case p.kind == numberToken && (p.value[0] == '+' || p.value[0] == '-'):
			operator, p.value = p.value[:1], p.value[1:] // in "?a -1" the sign is the operator
		default:
			p.endChain(outer)
			return e
		}
		e = call(operator, e, p.product())
		p.lengthenChain()
	}
}

func (p *parser) product() Expr {
	outer := p.startChain()
	e := p.unary()
	for p.symbol == "*" || p.symbol == "/" {
		operator := p.symbol
		p.next()
		e = call(operator, e, p.unary())
		p.lengthenChain()
	}
	p.endChain(outer)
	return e
}

func (p *parser) unary() Expr {
	switch operator := p.symbol; operator {
	case "!", "+", "-":
		p.next()
		return call(operator, p.primary())
	}
	return p.primary()
}

func (p *parser) primary() Expr {
	switch {
	case p.kind == varToken:
		return p.operandVar()
	case p.symbol == "(":
		return p.bracketed()
	case p.atIRI():
		name := p.iri()
		if p.symbol != "(" {
			return Constant{name.Term()}
		}
		return &Call{string(name), p.arguments(nil)}
	case p.atConstant():
		return Constant{p.constant("a literal")}
	}
	return p.builtInCall("an expression")
}

// operandVar reads a variable whose value is used.
func (p *parser) operandVar() Var {
	start := p.start
	v := p.variable()
	if p.selection != nil {
		p.selection.mentions = append(p.selection.mentions, mention{v: v, offset: start})
	}
	return v
}

func (p *parser) bracketed() Expr {
	p.expect("(")
	e := p.expression()
	p.expect(")")
	return e
}

// constraint reads an expression in brackets, or a call.
func (p *parser) constraint() Expr {
	switch {
	case p.symbol == "(":
		return p.bracketed()
	case p.atIRI():
		return &Call{string(p.iri()), p.arguments(nil)}
	}
	return p.builtInCall("'(' or a call of a function")
}

// arguments appends a list of expressions in brackets.
func (p *parser) arguments(args []Expr) []Expr {
	p.expect("(")
	if p.symbol == "DISTINCT" {
		p.fail(p.start, "only COUNT, SUM, MIN, MAX, AVG, SAMPLE and GROUP_CONCAT take DISTINCT"+charset.Unsupported)
	}
	if p.take(")") {
		return args
	}
	for {
		args = append(args, p.expression())
		if p.take(")") {
			return args
		}
		if !p.take(",") {
			p.expected("',' or ')'")
		}
	}
}

// builtInCall reads BuiltInCall. If none is next, it fails with what was expected.
func (p *parser) builtInCall(expected string) Expr {
	name, start := p.symbol, p.start
	switch name {
	case "COUNT", "SUM", "MIN", "MAX", "AVG", "SAMPLE", "GROUP_CONCAT":
		return p.aggregate()
	case "NOT":
		p.next()
		return call("!", p.exists())
	case "EXISTS":
		return p.exists()
	case "BOUND":
		p.next()
		p.expect("(")
		v := p.operandVar()
		p.expect(")")
		return call(name, v)
	case "URI":
		name = "IRI"
	case "ISURI":
		name = "ISIRI"
	}
	takes, ok := builtIns[name]
	if !ok {
		if name != "" && letterBytes[name[0]] && p.byteAt(p.end) == '(' {
			p.fail(start, "there is no built-in function "+excerpt(p.text[start:p.end]))
		}
		p.expected(expected)
	}
	written := p.symbol
	p.next()
	args := p.arguments(make([]Expr, 0, takes.least))
	if len(args) < takes.least || len(args) > takes.most {
		p.fail(start, fmt.Sprintf("%s takes %s, found %d", written, takes, len(args)))
	}
	return &Call{name, args}
}

func (p *parser) exists() *Exists {
	p.expect("EXISTS")
	return &Exists{p.groupOutOfScope()}
}

// aggregate reads a call of an aggregate, and returns the variable that stands for it.
func (p *parser) aggregate() Var {
	s, a := p.selection, Aggregate{Name: p.symbol}
	if s == nil {
		p.fail(p.start, a.Name+" is an aggregate: it may stand only in SELECT, HAVING and ORDER BY, and not inside another")
	}
	p.selection = nil
	p.next()
	p.expect("(")
	a.Distinct = p.take("DISTINCT")
	if a.Name != "COUNT" || !p.take("*") {
		a.Expr = p.expression()
	}
	if a.Name == "GROUP_CONCAT" {
		a.Separator = p.separator()
	}
	p.expect(")")
	p.selection = s
	return p.addAggregate(s.Select, a)
}

func (p *parser) separator() string {
	if !p.take(";") {
		return " "
	}
	p.expect("SEPARATOR")
	p.expect("=")
	if p.kind != stringToken {
		p.expected("a string")
	}
	separator := p.value
	p.next()
	return separator
}

// addAggregate returns the variable of an aggregate. Equal aggregates of a variable or of * share one.
func (p *parser) addAggregate(s *Select, a Aggregate) Var {
	for _, known := range s.Aggregates {
		a.Var = known.Var
		if a == known {
			return a.Var
		}
	}
	a.Var = p.newVar("")
	s.Grouped, s.Aggregates = true, append(s.Aggregates, a)
	return a.Var
}
