package sparql_test

import (
	"slices"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/expr"
	"oslcd/store/internal/sparql/syntax"
)

func (n naive) value(e syntax.Expr, s solution) expr.Value {
	switch e := e.(type) {
	case syntax.Var:
		return expr.Of(n.term(syntax.Node{Var: e}, s))
	case syntax.Constant:
		return expr.Of(fold(e.Term))
	case *syntax.Exists:
		return expr.Boolean(len(naive{n.run, n.active, merge(s, n.outer)[0]}.eval(e.Pattern)) > 0)
	}
	call := e.(*syntax.Call)
	args := make([]expr.Value, len(call.Args))
	for i, arg := range call.Args {
		args[i] = n.value(arg, s)
	}
	return n.call(call.Name, args...)
}

func (n naive) call(name string, args ...expr.Value) expr.Value {
	switch name {
	case "||":
		return logical(args, true)
	case "&&":
		return logical(args, false)
	case "IN", "NOT IN":
		operator := map[string]string{"IN": "=", "NOT IN": "!="}[name]
		var tests []expr.Value
		for _, member := range args[1:] {
			tests = append(tests, n.call(operator, args[0], member))
		}
		return logical(tests, name == "IN")
	case "BOUND":
		return expr.Boolean(!args[0].IsError())
	case "COALESCE":
		return append(slices.DeleteFunc(args, expr.Value.IsError), expr.Value{})[0]
	case "IF":
		if truth, ok := args[0].Truth(); ok {
			return map[bool]expr.Value{true: args[1], false: args[2]}[truth]
		}
		return expr.Value{}
	}
	f := expr.Lookup(name, len(args))
	if f == nil || slices.ContainsFunc(args, expr.Value.IsError) {
		return expr.Value{}
	}
	return f(&n.env, args)
}

// logical is || if true is the decisive value, and && if false is.
func logical(args []expr.Value, decisive bool) expr.Value {
	result := expr.Boolean(!decisive)
	for _, arg := range args {
		switch truth, ok := arg.Truth(); {
		case !ok:
			result = expr.Value{}
		case truth == decisive:
			return expr.Boolean(decisive)
		}
	}
	return result
}

func (n naive) aggregate(a syntax.Aggregate, group []solution) rdf.Term {
	var terms []rdf.Term
	for _, s := range group {
		if a.Expr == nil {
			terms = append(terms, rdf.String(n.key(s)))
		} else {
			terms = append(terms, n.value(a.Expr, s).Term())
		}
	}
	if a.Distinct {
		terms = distinct(terms)
	}
	if a.Name == "COUNT" {
		return expr.Integer(int64(len(slices.DeleteFunc(terms, rdf.Term.IsZero)))).Term()
	}
	result := func() rdf.Term {
		accumulator := expr.NewAccumulator(a.Name, a.Separator)
		for _, term := range terms {
			accumulator.Add(&n.env, expr.Of(term))
		}
		return accumulator.Result(&n.env).Term()
	}
	forward := result()
	// Among equal values in different forms, or for SAMPLE among any, each may come first.
	if a.Name != "GROUP_CONCAT" {
		slices.SortFunc(terms, compareText)
		first := result()
		slices.Reverse(terms)
		n.ambiguous = n.ambiguous || first != result()
	}
	return forward
}
