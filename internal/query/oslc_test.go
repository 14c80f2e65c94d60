package query

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/jargon"
	"oslcd/rdf"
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

	a1, b1, c1 = Equals(a, one), Equals(b, one), Equals(c, one)
)

func integer(digits string) rdf.Term { return rdf.Typed(digits, vocab.XSDInteger) }

func is(property rdf.IRI, text string) Condition { return Equals(property, rdf.String(text)) }

func compare(property rdf.IRI, operator Operator, value rdf.Term) Condition {
	return Compare{property, operator, []rdf.Term{value}}
}

func key(descending bool, path ...rdf.IRI) SortKey { return SortKey{path, descending} }

func show(property rdf.IRI, nested ...Selected) Selected { return Selected{property, nested} }

func newParser() *Parser {
	prefixes := vocab.Prefixes()
	for _, prefix := range []string{"x", "not", "android", "true", "größe"} {
		prefixes[prefix] = ex
	}
	return &Parser{Prefixes: prefixes}
}

var whereCases = map[string]Condition{
	``:        nil,
	" \t\r\n": nil,

	`x:a=1`:                 a1,
	`x:a!=1`:                compare(a, NotEqual, one),
	`x:a<1 and x:b>2`:       And{compare(a, Less, one), compare(b, Greater, two)},
	`x:a<=1 and x:b>=2`:     And{compare(a, LessOrEqual, one), compare(b, GreaterOrEqual, two)},
	`x:a in [1,"b",x:c]`:    Equals(a, one, rdf.String("b"), c.Term()),
	`x:a in[1]`:             a1,
	`*=1`:                   Equals(AnyProperty, one),
	`*{x:a=1}`:              Nested{AnyProperty, a1},
	`x:a {x:b{x:c=1}}`:      Nested{a, Nested{b, c1}},
	`x:a{x:b=1 and x:c=1}`:  Nested{a, And{b1, c1}},
	`größe:a=1`:             a1,
	`x:a.b-c=1`:             Equals(ex+"a.b-c", one),
	"\nx:a\u00a0IN [ 1 ,2]": Equals(a, one, two),

	`x:a=""`:                           is(a, ""),
	`x:a="*b* and \"c\" \\"`:           is(a, `*b* and "c" \`),
	`x:a="C:\temp\*"`:                  is(a, `C:\temp\*`),
	`x:a="{currentUser}"`:              is(a, "{currentUser}"),
	`x:a="Grüezi"@de-CH-1996`:          Equals(a, rdf.LangString("Grüezi", "de-CH-1996")),
	`x:a="2026-01-31"^^xsd:date`:       Equals(a, rdf.Typed("2026-01-31", vocab.XSDDate)),
	`x:a="b"^^xsd:string`:              is(a, "b"),
	`x:a="b"^^<urn:t>`:                 Equals(a, rdf.Typed("b", "urn:t")),
	`x:a in [true,FALSE]`:              Equals(a, yes, no),
	`x:a in [-07,+7]`:                  Equals(a, integer("-07"), integer("+7")),
	`x:a in [1.50,-.5]`:                Equals(a, rdf.Typed("1.50", vocab.XSDDecimal), rdf.Typed("-.5", vocab.XSDDecimal)),
	`x:a=1.5E-3`:                       Equals(a, rdf.Typed("1.5E-3", vocab.XSDDouble)),
	`x:a=<urn:b\>c\\>`:                 Equals(a, rdf.IRI(`urn:b>c\`).Term()),
	`x:a=oslc:Zero-or-many`:            Equals(a, vocab.OSLCZeroOrMany.Term()),
	`x:a=<` + jargon.CMDraft + `Task>`: Equals(a, vocab.CMTaskClass.Term()),

	// The standard needs no space round "and", and a prefix may look like a keyword.
	`x:a="b"andx:b=1andx:c=trueand x:a=1`: And{is(a, "b"), b1, Equals(c, yes), a1},
	`not:a=true:b and android:b=1`:        And{Equals(a, b.Term()), b1},

	`x:a=1 or x:b=1 and x:c=1`:         Or{a1, And{b1, c1}},
	`x:a=1 AND x:b=1 OR x:c=1`:         Or{And{a1, b1}, c1},
	`(x:a=1 or x:b=1)and(x:c=1)`:       And{Or{a1, b1}, c1},
	`not x:a=1 and x:b=1`:              And{Not{a1}, b1},
	`not(x:a=1 or not x:b=1)`:          Not{Or{a1, Not{b1}}},
	`x:a=* and x:b != *`:               And{Has{a}, Not{Has{b}}},
	`<` + ex + `a><1`:                  compare(a, Less, one),
	`<` + jargon.CMDraft + `closed>=*`: Has{vocab.CMClosed},

	`^x:a{x:b=1}`:           Inverse{a, b1},
	`not ^x:a=*`:            Not{Inverse{a, nil}},
	`^x:a!=*`:               Not{Inverse{a, nil}},
	`^x:a=<urn:b>`:          Inverse{a, Is{"urn:b"}},
	`^x:a!=<urn:b>`:         Inverse{a, Not{Is{"urn:b"}}},
	`^x:a in [x:b,"urn:c"]`: Inverse{a, Is{b, "urn:c"}},
	`^*=<urn:b>`:            Inverse{AnyProperty, Is{"urn:b"}},
}

func TestWhere(t *testing.T) {
	for text, want := range whereCases {
		got, err := newParser().Where(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

var selectCases = map[string]Selection{
	` `:                         nil,
	`rdf:nil`:                   {},
	`rdf:nil,x:a`:               {show(a)},
	`x:a{rdf:nil}`:              {show(a)},
	`*`:                         {show(AnyProperty)},
	` x:b , <` + ex + `a> `:     {show(b), show(a)},
	`x:a{x:b{*},x:c},*{x:a}`:    {show(a, show(b, show(AnyProperty)), show(c)), show(AnyProperty, show(a))},
	`x:a,x:b,x:a{x:b},x:a{x:c}`: {show(a, show(b), show(c)), show(b)},
}

func TestSelect(t *testing.T) {
	for text, want := range selectCases {
		got, err := newParser().Select("oslc.select", text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

var orderByCases = map[string][]SortKey{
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
	require.NoError(t, p.Declare(`draft=<`+jargon.CMDraft+`>`))

	got, err := p.Select("oslc.select", "oslc_cm:a,draft:status,dcterms:title")
	require.NoError(t, err)
	assert.Equal(t, Selection{show(a), show(vocab.CMStatus), show(vocab.DCTitle)}, got)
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
