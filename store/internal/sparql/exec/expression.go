package exec

import (
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

// A truth is an effective boolean value, or an error.
type truth uint8

const (
	isFalse truth = iota
	isTrue
	isError
)

func truthOf(b bool) truth {
	if b {
		return isTrue
	}
	return isFalse
}

func truthOfValue(v expr.Value) truth {
	if b, ok := v.Truth(); ok {
		return truthOf(b)
	}
	return isError
}

func (t truth) not() truth { return [...]truth{isTrue, isFalse, isError}[t] }

// compileID returns an expression's value as an ID, which may be temporary, or zero for an error.
func (s scope) compileID(x syntax.Expr) func() ID {
	if v, ok := x.(syntax.Var); ok {
		source := &s.row[v]
		return func() ID { return *source }
	}
	value, terms := s.compileValue(x), s.terms
	return func() ID {
		v := value()
		if id, ok := integerID(v); ok {
			return id
		} else if v.IsError() {
			return 0
		}
		if term := v.Term(); term.IsIRI() && terms.Resolver != nil { // it may have another spelling
			id, spelled := terms.Resolver.Resolve(term.IRI())
			if id != 0 {
				return id
			}
			return terms.Temporary(spelled.Term())
		}
		return terms.temporaryValue(v)
	}
}

func (s scope) compileValue(x syntax.Expr) func() expr.Value {
	terms := s.terms
	switch x := x.(type) {
	case syntax.Var:
		source := &s.row[x]
		return func() expr.Value { return terms.Value(*source) }
	case syntax.Constant:
		value := terms.Value(terms.Intern(x.Term))
		return func() expr.Value { return value }
	case *syntax.Call:
		if value := s.compileCall(x); value != nil {
			return value
		}
	}
	test := s.compileTruth(x)
	return func() expr.Value {
		if t := test(); t != isError {
			return expr.Boolean(t == isTrue)
		}
		return expr.Value{}
	}
}

func (s scope) compileValues(exprs []syntax.Expr) []func() expr.Value {
	values := make([]func() expr.Value, len(exprs))
	for i, x := range exprs {
		values[i] = s.compileValue(x)
	}
	return values
}

// compileCall returns nil for what only compileTruth knows.
func (s scope) compileCall(call *syntax.Call) func() expr.Value {
	switch call.Name {
	case "||", "&&", "!", "BOUND", "IN", "NOT IN":
		return nil
	case "IF":
		test, branches := s.compileTruth(call.Args[0]), s.compileValues(call.Args[1:])
		return func() expr.Value {
			if t := test(); t != isError {
				return branches[t.not()]()
			}
			return expr.Value{}
		}
	case "COALESCE":
		args := s.compileValues(call.Args)
		return func() (v expr.Value) {
			for i := 0; i < len(args) && v.IsError(); i++ {
				v = args[i]()
			}
			return v
		}
	case string(vocab.OwnScore):
		if len(call.Args) == 2 {
			return s.compileScore(call.Args[0], call.Args[1])
		}
	}
	return s.compileFunction(call)
}

func (s scope) compileFunction(call *syntax.Call) func() expr.Value {
	function := expr.Lookup(call.Name, len(call.Args))
	if function == nil {
		s.terms.Fail(fault.SPARQLUnknownFunction.With(call.Name, strconv.Itoa(len(call.Args))))
	}
	values, terms, env := make([]expr.Value, len(call.Args)), s.terms, s.env
	loads := s.compileLoads(call.Args, values)
	return func() expr.Value {
		terms.Step()
		for _, load := range loads {
			if !load() {
				return expr.Value{}
			}
		}
		return function(env, values)
	}
}

// compileLoads returns the functions that put the values of some expressions in their places, and report
// whether those are no errors. A constant is put there at once.
func (s scope) compileLoads(exprs []syntax.Expr, values []expr.Value) (loads []func() bool) {
	terms := s.terms
	for i, x := range exprs {
		into := &values[i]
		switch x := x.(type) {
		case syntax.Constant:
			terms.Load(into, terms.Intern(x.Term))
		case syntax.Var:
			source := &s.row[x]
			loads = append(loads, func() bool {
				terms.Load(into, *source)
				return *source != 0
			})
		default:
			value := s.compileValue(x)
			loads = append(loads, func() bool {
				*into = value()
				return !into.IsError()
			})
		}
	}
	return loads
}

func (s scope) compileScore(subject, text syntax.Expr) func() expr.Value {
	node, words := s.compileID(subject), s.compileValue(text)
	return func() expr.Value {
		defer s.terms.Release(s.terms.Mark())
		id, term := node(), words().Term()
		if id == 0 || !term.IsLiteral() {
			return expr.Value{}
		}
		return expr.Integer(int64(s.search(term.Value()).score(id)))
	}
}

func (s scope) compileTruth(x syntax.Expr) func() truth {
	if exists, ok := x.(*syntax.Exists); ok {
		return s.compileExists(exists.Pattern)
	}
	if call, ok := x.(*syntax.Call); ok {
		switch call.Name {
		case "||", "&&":
			tests := make([]func() truth, len(call.Args))
			for i, arg := range call.Args {
				tests[i] = s.compileTruth(arg)
			}
			return connective(tests, truthOf(call.Name == "||"))
		case "!":
			return negated(s.compileTruth(call.Args[0]))
		case "BOUND":
			source := &s.row[call.Args[0].(syntax.Var)]
			return func() truth { return truthOf(*source != 0) }
		case "IN":
			return s.compileIn(call.Args[0], call.Args[1:])
		case "NOT IN":
			return negated(s.compileIn(call.Args[0], call.Args[1:]))
		case "=":
			return s.compileEqual(call)
		case "!=":
			return negated(s.compileEqual(&syntax.Call{Name: "=", Args: call.Args}))
		}
	}
	value := s.compileValue(x)
	return func() truth { return truthOfValue(value()) }
}

func negated(test func() truth) func() truth { return func() truth { return test().not() } }

// connective returns the test that gives a deciding value if one of some tests does, else an error if one does.
func connective(tests []func() truth, deciding truth) func() truth {
	return func() truth {
		result := deciding.not()
		for _, test := range tests {
			switch test() {
			case deciding:
				return deciding
			case isError:
				result = isError
			default:
			}
		}
		return result
	}
}

func (s scope) compileIn(value syntax.Expr, list []syntax.Expr) func() truth {
	tests := make([]func() truth, len(list))
	for i, member := range list {
		tests[i] = s.compileEqual(&syntax.Call{Name: "=", Args: []syntax.Expr{value, member}})
	}
	return connective(tests, isTrue)
}

// compileEqual compares IDs where one side is a node, whose IRI then need not be read.
func (s scope) compileEqual(call *syntax.Call) func() truth {
	byValue, terms := s.compileFunction(call), s.terms
	a, b := s.cellOf(call.Args[0]), s.cellOf(call.Args[1])
	if a == nil || b == nil {
		return func() truth { return truthOfValue(byValue()) }
	}
	return func() truth {
		_, aIsNode := a.Node()
		_, bIsNode := b.Node()
		if (aIsNode || bIsNode) && *a != 0 && *b != 0 {
			return truthOf(terms.Same(*a, *b))
		}
		return truthOfValue(byValue())
	}
}

// cellOf returns where the ID of a variable or a constant is, and nil for any other expression.
func (s scope) cellOf(x syntax.Expr) *ID {
	switch x := x.(type) {
	case syntax.Var:
		return &s.row[x]
	case syntax.Constant:
		return new(s.terms.Intern(x.Term))
	}
	return nil
}

func (s scope) compileExists(p syntax.Pattern) func() truth {
	vars := s.variablesOf(p).mentioned.intersection(s.incoming).list()
	find := s.compile(p, nil, func() bool { return false })
	substitute := func(change int) {
		for _, v := range vars {
			if s.row[v] != 0 {
				s.substituted[v] += change
			}
		}
	}
	return s.testingIncoming(p, func() truth {
		substitute(+1)
		found := !find()
		substitute(-1)
		return truthOf(found)
	})
}

// testingIncoming returns the test of an EXISTS. If its pattern only asks whether anything links to a
// bound node, as reports on coverage do, the test asks the property that.
func (s scope) testingIncoming(p syntax.Pattern, general func() truth) func() truth {
	basic, ok := p.(*syntax.BGP)
	if !ok || len(basic.Triples) != 1 {
		return general
	}
	t := s.newTriple(&basic.Triples[0])
	if !t.hasProperty() {
		return general
	}
	var of Graph
	var tester SubjectTester
	return func() truth {
		if of != *s.graph {
			of = *s.graph
			tester, _ = of.Property(*t.p).(SubjectTester)
		}
		if tester == nil || *t.s != 0 || *t.o == 0 {
			return general()
		}
		return truthOf(tester.HasSubject(*t.o))
	}
}
