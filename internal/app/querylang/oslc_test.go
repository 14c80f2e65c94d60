package querylang

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

const ex = "http://example.org/terms#"

// The properties x:a, x:b and x:c.
const (
	a rdf.IRI = ex + "a"
	b rdf.IRI = ex + "b"
	c rdf.IRI = ex + "c"
)

var (
	one, two = integer("1"), integer("2")
	yes, no  = rdf.Typed("true", vocab.XSDBoolean), rdf.Typed("false", vocab.XSDBoolean)

	a1, b1, c1 = query.Equals(a, one), query.Equals(b, one), query.Equals(c, one)
)

func integer(digits string) rdf.Term { return rdf.Typed(digits, vocab.XSDInteger) }

func is(property rdf.IRI, text string) query.Condition {
	return query.Equals(property, rdf.String(text))
}

func compare(property rdf.IRI, operator query.Operator, value rdf.Term) query.Condition {
	return query.Compare{Property: property, Operator: operator, Values: []rdf.Term{value}}
}

func key(descending bool, path ...rdf.IRI) query.SortKey {
	return query.SortKey{Path: path, Descending: descending}
}

func show(property rdf.IRI, nested ...resource.Selected) resource.Selected {
	return resource.Selected{Property: property, Nested: nested}
}

func newParser() *Parser {
	prefixes := vocab.Prefixes()
	for _, prefix := range []string{"x", "not", "android", "true", "größe"} {
		prefixes[prefix] = ex
	}
	return &Parser{Prefixes: prefixes}
}

var whereCases = map[string]query.Condition{
	``:        nil,
	" \t\r\n": nil,

	`x:a=1`:                 a1,
	`x:a!=1`:                compare(a, query.NotEqual, one),
	`x:a<1 and x:b>2`:       query.And{compare(a, query.Less, one), compare(b, query.Greater, two)},
	`x:a<=1 and x:b>=2`:     query.And{compare(a, query.LessOrEqual, one), compare(b, query.GreaterOrEqual, two)},
	`x:a in [1,"b",x:c]`:    query.Equals(a, one, rdf.String("b"), c.Term()),
	`x:a in[1]`:             a1,
	`*=1`:                   query.Equals(query.AnyProperty, one),
	`*{x:a=1}`:              query.Nested{Property: query.AnyProperty, Where: a1},
	`x:a {x:b{x:c=1}}`:      query.Nested{Property: a, Where: query.Nested{Property: b, Where: c1}},
	`x:a{x:b=1 and x:c=1}`:  query.Nested{Property: a, Where: query.And{b1, c1}},
	`größe:a=1`:             a1,
	`x:a.b-c=1`:             query.Equals(ex+"a.b-c", one),
	"\nx:a\u00a0IN [ 1 ,2]": query.Equals(a, one, two),

	`x:a=""`:                          is(a, ""),
	`x:a="*b* and \"c\" \\"`:          is(a, `*b* and "c" \`),
	`x:a="C:\temp\*"`:                 is(a, `C:\temp\*`),
	`x:a="{currentUser}"`:             is(a, "{currentUser}"),
	`x:a="Grüezi"@de-CH-1996`:         query.Equals(a, rdf.LangString("Grüezi", "de-CH-1996")),
	`x:a="2026-01-31"^^xsd:date`:      query.Equals(a, rdf.Typed("2026-01-31", vocab.XSDDate)),
	`x:a="b"^^xsd:string`:             is(a, "b"),
	`x:a="b"^^<urn:t>`:                query.Equals(a, rdf.Typed("b", "urn:t")),
	`x:a in [true,FALSE]`:             query.Equals(a, yes, no),
	`x:a in [-07,+7]`:                 query.Equals(a, integer("-07"), integer("+7")),
	`x:a in [1.50,-.5]`:               query.Equals(a, rdf.Typed("1.50", vocab.XSDDecimal), rdf.Typed("-.5", vocab.XSDDecimal)),
	`x:a=1.5E-3`:                      query.Equals(a, rdf.Typed("1.5E-3", vocab.XSDDouble)),
	`x:a=<urn:b\>c\\>`:                query.Equals(a, rdf.IRI(`urn:b>c\`).Term()),
	`x:a=oslc:Zero-or-many`:           query.Equals(a, vocab.OSLCZeroOrMany.Term()),
	`x:a=<` + terms.CMDraft + `Task>`: query.Equals(a, vocab.CMTaskClass.Term()),

	// The standard needs no space around "and", and a prefix may look like a keyword.
	`x:a="b"andx:b=1andx:c=trueand x:a=1`: query.And{is(a, "b"), b1, query.Equals(c, yes), a1},
	`not:a=true:b and android:b=1`:        query.And{query.Equals(a, b.Term()), b1},

	`x:a=1 or x:b=1 and x:c=1`:        query.Or{a1, query.And{b1, c1}},
	`x:a=1 AND x:b=1 OR x:c=1`:        query.Or{query.And{a1, b1}, c1},
	`(x:a=1 or x:b=1)and(x:c=1)`:      query.And{query.Or{a1, b1}, c1},
	`not x:a=1 and x:b=1`:             query.And{query.Not{Condition: a1}, b1},
	`not(x:a=1 or not x:b=1)`:         query.Not{Condition: query.Or{a1, query.Not{Condition: b1}}},
	`x:a=* and x:b != *`:              query.And{query.Has{Property: a}, query.Not{Condition: query.Has{Property: b}}},
	`<` + ex + `a><1`:                 compare(a, query.Less, one),
	`<` + terms.CMDraft + `closed>=*`: query.Has{Property: vocab.CMClosed},

	`^x:a{x:b=1}`:           query.Inverse{Property: a, Where: b1},
	`not ^x:a=*`:            query.Not{Condition: query.Inverse{Property: a, Where: nil}},
	`^x:a!=*`:               query.Not{Condition: query.Inverse{Property: a, Where: nil}},
	`^x:a=<urn:b>`:          query.Inverse{Property: a, Where: query.Is{"urn:b"}},
	`^x:a!=<urn:b>`:         query.Inverse{Property: a, Where: query.Not{Condition: query.Is{"urn:b"}}},
	`^x:a in [x:b,"urn:c"]`: query.Inverse{Property: a, Where: query.Is{b, "urn:c"}},
	`^*=<urn:b>`:            query.Inverse{Property: query.AnyProperty, Where: query.Is{"urn:b"}},
}

func TestWhere(t *testing.T) {
	for text, want := range whereCases {
		got, err := newParser().Where(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

var selectCases = map[string]resource.Selection{
	` `:                         nil,
	`rdf:nil`:                   {},
	`rdf:nil,x:a`:               {show(a)},
	`x:a{rdf:nil}`:              {show(a)},
	`*`:                         {show(query.AnyProperty)},
	` x:b , <` + ex + `a> `:     {show(b), show(a)},
	`x:a{x:b{*},x:c},*{x:a}`:    {show(a, show(b, show(query.AnyProperty)), show(c)), show(query.AnyProperty, show(a))},
	`x:a,x:b,x:a{x:b},x:a{x:c}`: {show(a, show(b), show(c)), show(b)},
}

func TestSelect(t *testing.T) {
	for text, want := range selectCases {
		got, err := newParser().Select("oslc.select", text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

var orderByCases = map[string][]query.SortKey{
	``:                              nil,
	`+x:a,-x:b`:                     {key(false, a), key(true, b)},
	` x:a, x:b,x:c`:                 {key(false, a), key(false, b), key(false, c)},
	`x:a{x:b{-x:c,+x:a}, x:c},-x:b`: {key(true, a, b, c), key(false, a, b, a), key(false, a, c), key(true, b)},
	`-x:a{x:b,+x:c}`:                {key(true, a, b), key(false, a, c)},
}

func TestOrderBy(t *testing.T) {
	for text, want := range orderByCases {
		got, err := newParser().OrderBy(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestSearchTerms(t *testing.T) {
	for text, want := range map[string][]string{
		``:                    nil,
		`"", " ",`:            nil,
		`"seal","drip line"`:  {"seal", "drip line"},
		` "a, b" "5\" pipe"`:  {"a, b", `5" pipe`},
		`drip line , val*,弁`:  {"drip line", "val*", "弁"},
		`"seal",5" pipe,,"b"`: {"seal", `5" pipe`, "b"},
	} {
		got, err := newParser().SearchTerms(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestDeclaredPrefixesOverrideInACopy(t *testing.T) {
	builtIn := vocab.Prefixes()
	p := Parser{Prefixes: builtIn}
	require.NoError(t, p.Declare(""))
	require.NoError(t, p.Declare(`rdf=<`+vocab.RDF+`>, oslc_cm = <`+ex+`>`))
	require.NoError(t, p.Declare(`draft=<`+terms.CMDraft+`>`))

	got, err := p.Select("oslc.select", "oslc_cm:a,draft:status,dcterms:title")
	require.NoError(t, err)
	assert.Equal(t, resource.Selection{show(a), show(vocab.CMStatus), show(vocab.DCTitle)}, got)
	assert.Equal(t, vocab.Prefixes(), builtIn)
}

func TestANamespaceNeedsNoBrackets(t *testing.T) {
	var p Parser
	require.NoError(t, p.Declare(`a=http://example.org/a#, b=urn:b:,c=<urn:c,d>`))
	assert.Equal(t, map[string]string{"a": "http://example.org/a#", "b": "urn:b:", "c": "urn:c,d"}, p.Prefixes)
}

func TestARefusedDeclarationChangesNothing(t *testing.T) {
	var p Parser
	require.NoError(t, p.Declare(`a=<urn:a>`))
	require.Error(t, p.Declare(`a=<urn:b>,c`))
	assert.Equal(t, map[string]string{"a": "urn:a"}, p.Prefixes)
}

func BenchmarkParser(b *testing.B) {
	p := newParser()
	b.ReportAllocs()
	for b.Loop() {
		_, err1 := p.Where(`oslc_cm:status in ["Open","In Progress"] and dcterms:creator{foaf:name="Ada"} and dcterms:subject="valves"`)
		_, err2 := p.Select("oslc.select", `dcterms:identifier,dcterms:title`)
		_, err3 := p.OrderBy(`-dcterms:modified`)
		if err1 != nil || err2 != nil || err3 != nil {
			b.Fatal(err1, err2, err3)
		}
	}
}
