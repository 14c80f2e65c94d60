package expr

import (
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

// evaluate computes an expression without variables.
func evaluate(tb testing.TB, e *Env, text string) Value {
	tb.Helper()
	query, err := syntax.ParseQuery("SELECT ("+text+" AS ?x) {}", syntax.Options{Prefixes: map[string]string{"xsd": vocab.XSD, "rdf": vocab.RDF}})
	require.NoError(tb, err, text)
	var walk func(syntax.Expr) Value
	walk = func(x syntax.Expr) Value {
		c, ok := x.(*syntax.Call)
		if !ok {
			return Of(x.(syntax.Constant).Term)
		}
		var args []Value
		for _, arg := range c.Args {
			args = append(args, walk(arg))
		}
		return call(e, c.Name, args...)
	}
	return walk(query.Select.Bindings[0].Expr)
}

func call(e *Env, name string, args ...Value) Value {
	for _, arg := range args {
		if arg.IsError() {
			return arg
		}
	}
	return Lookup(name, len(args))(e, args)
}

func typed(lexical string, datatype rdf.IRI) Value { return Of(rdf.Typed(lexical, datatype)) }

// check takes lines of the form "expression => term", where the term may be "error".
func check(t *testing.T, lines string) {
	t.Helper()
	for line := range strings.Lines(strings.TrimSpace(lines)) {
		expression, expected, _ := strings.Cut(strings.TrimSpace(line), " => ")
		e := &Env{Now: time.Date(2024, 3, 1, 13, 0, 0, 5_000_900, time.FixedZone("", 3600)), Base: "http://example.org/a/b"}
		var want Value
		if expected != "error" {
			want = evaluate(t, e, expected)
		}
		got := evaluate(t, e, expression)
		assert.Equal(t, want.Term().String(), got.Term().String(), expression)
		assert.Zero(t, Order(&want, &got), "%s means something else than its term", expression)
		assert.NoError(t, e.Err(), expression)
	}
}
