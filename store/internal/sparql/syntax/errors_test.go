package syntax_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"
	"unicode/utf8"

	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
)

// parse parses a query or an update.
func parse(text string) error {
	if syntax.IsUpdate(text) {
		_, err := syntax.ParseUpdate(text, options)
		return err
	}
	_, err := syntax.ParseQuery(text, options)
	return err
}

// errorCases are texts in which ‸ marks the place of the error, and a part of its reason.
var errorCases = [][2]string{
	{`‸`, `expected SELECT, ASK, CONSTRUCT or DESCRIBE, found the end of the text`},
	{`SELECT ‸{}`, `expected '*', a variable or '(expression AS ?variable)', found "{"`},
	{`SELECT ?a ‸COUNT(*) {}`, `expected WHERE or '{', found "COUNT"`},
	{`ASK { :s :p 1 ‸:s :p 2 }`, `expected '.', ';', ',' or '}', found ":s"`},
	{`ASK { :s ‸"p" 1 }`, `expected a predicate`},
	{`ASK { :s ‸A 1 }`, `expected a predicate`},
	{`ASK { :s :p ‸}`, `expected an object, found "}"`},
	{`ASK { :s :p (1 ‸`, `expected an object, found the end`},
	{`ASK { :s :p ‸<a b> }`, `holds no space`},
	{`ASK { :s :p <a‸\u0020b> }`, `found an escaped ' '`},
	{"ASK {\r\n\n\r :é ‸dc:title 1 }", `the prefix "dc:" is not declared`},
	{"ASK { :s :p 'a‸\n' }", `expected ' to end the string, found the end of the line`},
	{`ASK { :s :p """a" }‸`, `expected """ to end the string`},
	{`ASK { :s :p "\‸d" }`, `expected an escape`},
	{`ASK { :s :p "\u00‸" }`, `expected a hexadecimal digit`},
	{`ASK { :s :p "‸\UFFFFFFFF" }`, `names a Unicode character`},
	{`ASK { :s :p "a"@‸1 }`, `expected a language tag`},
	{"ASK { :s :p '\uFFFD‸\xff' }", `UTF-8`},
	{`ASK {} ‸}`, `expected the end of the query`},
	{`ASK {} LIMIT ‸-1`, `expected a whole number`},
	{`ASK { :s :p 1 ‸SELECT * {} }`, `a subquery needs`},
	{`ASK { FILTER(‸STRLEN(1, 2)) }`, `STRLEN takes 1 argument, found 2`},
	{`ASK { FILTER ‸regex(?a) }`, `REGEX takes 2 or 3 arguments, found 1`},
	{`ASK { FILTER(‸lower(?a)) }`, `there is no built-in function "lower"`},
	{`ASK { FILTER BOUND(‸1) }`, `expected a variable`},
	{`ASK { FILTER(1 = 2 ‸= 3) }`, `expected ')'`},
	{`ASK { VALUES (?a ?b) { ‸(1) } }`, `which is 2, found 1`},
	{`ASK { VALUES (?a ‸?a) {} }`, `"?a" is listed twice`},
	{`ASK { OPTIONAL { GRAPH ?a {} } BIND(1 AS ‸?a) }`, `"?a" is already in use`},
	{`ASK { BIND(1 AS ?a) BIND(1 AS ‸?a) }`, `"?a" is already in use`},
	{`SELECT (1 AS ‸?a) { ?a :p 1 }`, `"?a" is already in use`},
	{`SELECT (1 AS ‸?a) {} VALUES ?a {}`, `"?a" is already in use`},
	{`SELECT ?a (1 AS ‸?a) {}`, `"?a" is already in use`},
	{`ASK { ?a :p 1 } GROUP BY (1 AS ‸?a)`, `"?a" is already in use`},
	{`SELECT ?a (?a + ‸?b AS ?c) { ?a :p ?b } GROUP BY ?a`, `"?b" is not grouped`},
	{`SELECT ‸?a { ?a :p ?b } ORDER BY COUNT(?b)`, `"?a" is not grouped`},
	{`SELECT ‸* {} HAVING (COUNT(*) > 1)`, `SELECT * cannot`},
	{`ASK { FILTER(‸COUNT(*)) }`, `COUNT is an aggregate`},
	{`ASK {} GROUP BY ‸MAX(?a)`, `MAX is an aggregate`},
	{`SELECT (SUM(‸MAX(?a)) AS ?b) {}`, `MAX is an aggregate`},
	{`SELECT (EXISTS { FILTER(‸MAX(?a)) } AS ?b) {}`, `MAX is an aggregate`},
	{`SELECT (SUM(‸*) AS ?b) {}`, `expected an expression`},
	{`SELECT (:f(‸DISTINCT ?a) AS ?b) {}`, `(not supported)`},
	{`ASK { _:b :p 1 BIND(1 AS ?a) ‸_:b :p 2 }`, `"_:b" is used in another basic graph pattern`},
	{`CONSTRUCT { :s :p‸/:q 1 } {}`, `expected an object`},
	{`INSERT DATA { :s :p ‸?a }`, `allow no variables, found "?a"`},
	{`DELETE DATA { GRAPH ‸?g {} }`, `allow no variables`},
	{`DELETE DATA { :s :p ‸_:b }`, `DELETE allows no blank nodes`},
	{`DELETE WHERE { :s :p ‸[] }`, `DELETE allows no blank nodes`},
	{`DELETE { :s :p ‸(1) } WHERE {}`, `DELETE allows no blank nodes`},
	{`DELETE WHERE { ?s :p 1 ‸FILTER(?s) }`, `expected a triple, GRAPH or '}'`},
	{`INSERT DATA { _:b :p 1 }; INSERT DATA { ‸_:b :p 2 }`, `"_:b" is used in another operation`},
	{`INSERT {} WHERE { _:b :p 1 }; INSERT {} WHERE { ‸_:b :p 2 }`, `another basic graph pattern`},
	{`INSERT DATA { GRAPH :g { ‸GRAPH :h {} } }`, `expected a triple or '}'`},
	{`INSERT DATA {} ‸INSERT DATA {}`, `expected ';' or the end of the update`},
	{`INSERT DATA {};‸;`, `expected INSERT, DELETE or another operation`},
	{`INSERT { :s :p 1 }‸`, `expected WHERE`},
	{`WITH :g ‸WHERE {}`, `expected DELETE or INSERT`},
	{`CREATE ‸:g`, `expected GRAPH`},
}

func TestErrorsSayWhereAndWhy(t *testing.T) {
	for _, c := range errorCases {
		before, after, _ := strings.Cut(c[0], "‸")
		lines := strings.Split(strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(before), "\n")
		line, column := len(lines), utf8.RuneCountInString(lines[len(lines)-1])+1
		err := parse(before + after)
		got, ok := errors.AsType[*rdf.SyntaxError](err)
		if !ok || got.Line != line || got.Column != column || !strings.Contains(got.Reason, c[1]) {
			t.Errorf("%q: got %v, want %d:%d and %s", c[0], err, line, column, c[1])
		}
	}
	if _, err := syntax.ParseQuery(`ASK { <s> ?p ?o }`, syntax.Options{}); err == nil || !strings.Contains(err.Error(), `no base to resolve "s"`) {
		t.Errorf("a relative IRI without a base gives %v", err)
	}
}

// numbered repeats a text, with a new number for each # in it.
func numbered(text string, n int) string {
	var b strings.Builder
	for i := range n {
		b.WriteString(strings.ReplaceAll(text, "#", fmt.Sprint(i)))
	}
	return b.String()
}

func TestLimits(t *testing.T) {
	nested := func(before, open, inner, end, after string) func(int) string {
		return func(n int) string { return before + numbered(open, n) + inner + strings.Repeat(end, n) + after }
	}
	chain := func(before, link, after string) func(int) string { return nested(before, link, "", "", after) }
	for _, c := range []struct {
		text   func(n int) string
		most   int
		reason string
	}{
		{nested("ASK", "{", "", "}", ""), syntax.MaxNesting, "nested"},
		{nested("ASK {", "SELECT * {", "", "}", "}"), syntax.MaxNesting - 1, "nested"},
		{nested("ASK {", "FILTER EXISTS {", "", "}", "}"), syntax.MaxNesting - 1, "nested"},
		{nested("ASK { FILTER", "(", "1", ")", "}"), syntax.MaxNesting - 1, "nested"},
		{nested("ASK { FILTER ", "STR(", "1", ")", "}"), syntax.MaxNesting - 1, "nested"},
		{nested("ASK { ?s ", "(", ":p", ")*", " ?o }"), syntax.MaxNesting - 1, "nested"},
		{nested("INSERT DATA { :s :p ", "(", "1", ")", "}"), syntax.MaxNesting, "nested"},
		{nested("INSERT DATA { :s :p ", "[ :p ", "1", "]", "}"), syntax.MaxNesting, "nested"},
		{chain("ASK {", "OPTIONAL {}", "}"), syntax.MaxChain, "follow one another"},
		{chain("ASK {", "MINUS {} ?s :p 1 ", "}"), syntax.MaxChain, "follow one another"},
		{chain("ASK {", "BIND(1 AS ?v#)", "}"), syntax.MaxChain, "follow one another"},
		{chain("ASK { FILTER(1", "+1", ")}"), syntax.MaxChain, "follow one another"},
		{chain("ASK { FILTER(1", "*1", ")}"), syntax.MaxChain, "follow one another"},
		{nested("ASK {{", "OPTIONAL {}", "}", "MINUS {}", "}"), syntax.MaxChain / 2, "follow one another"},
		{chain("ASK {", "?v# :p 1 .", "}"), syntax.MaxVariables, "variables"},
		{chain("ASK { :s :p (", "1 ", ")}"), syntax.MaxVariables, "variables"},
		{chain("ASK { :s :p", "/:p", " 1 }"), syntax.MaxVariables, "variables"},
	} {
		if err := parse(c.text(c.most)); err != nil {
			t.Errorf("%s, %d times: %v", c.text(2), c.most, err)
		}
		for _, n := range []int{c.most + 1, 20_000} {
			err := parse(c.text(n))
			if err == nil || !strings.Contains(err.Error(), c.reason) || !strings.HasSuffix(err.Error(), "the limit (not supported)") {
				t.Errorf("%s, %d times: %v", c.text(2), n, err)
			}
		}
	}
	long := "PREFIX a: <a:" + strings.Repeat("a", 100_000) + "> ASK { :s :p 1" + strings.Repeat(", a:", 1000) + "}"
	if err := parse(long); err == nil || !strings.Contains(err.Error(), "once written out") {
		t.Errorf("a long namespace, used often, gives %v", err)
	}
}

func TestListsHaveNoLimitAndTakeLinearSpace(t *testing.T) {
	for _, c := range [][3]string{
		{"ASK { {}", "UNION { ?s :p # OPTIONAL {} }", "}"},
		{"ASK {", "{ ?s :p # } FILTER(?s + 1) VALUES ?s {}", "}"},
		{"ASK { FILTER(1", "|| ?a = # + 1 && ?b", ")}"},
		{"ASK { FILTER(?a IN (1", ", #", "))}"},
		{"ASK { VALUES (?a ?b) {", "(# :a#)", "}}"},
		{"ASK { ?s :p", "|:p#", " ?o }"},
		{"INSERT DATA {", "_:b# :p [] . GRAPH :g { :s :p # }", "}"},
		{"", "DELETE WHERE { ?v# :p 1 };", ""},
	} {
		allocated := func(n int) uint64 {
			text := c[0] + numbered(c[1], n) + c[2]
			var before, after runtime.MemStats
			runtime.ReadMemStats(&before)
			if err := parse(text); err != nil {
				t.Fatalf("%s: %v", c[1], err)
			}
			runtime.ReadMemStats(&after)
			return after.TotalAlloc - before.TotalAlloc
		}
		if small, large := allocated(2000), allocated(8000); large > 8*small {
			t.Errorf("%s: %d bytes for 2,000 and %d for 8,000", c[1], small, large)
		}
	}
}
