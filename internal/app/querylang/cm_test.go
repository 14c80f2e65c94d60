package querylang

import (
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

func newCMParser() *CMParser {
	names := map[string]rdf.IRI{
		"a": a, "b": b, "c": c, "order": a, "notes": b,
		"dc:title":             vocab.DCTitle,
		"Submit_Date":          vocab.DCCreated,
		"com":                  c,
		"com.acme.link.parent": vocab.CMParent,
	}
	return &CMParser{Resolve: func(name string) (rdf.IRI, bool) {
		property, ok := names[name]
		return property, ok
	}}
}

func like(property rdf.IRI, parts ...string) query.Condition {
	return query.Match{Property: property, Parts: parts, Negated: false}
}

var cmQueryCases = map[string]query.Query{
	` `: {},

	`dc:title = "Seal"`:                   {Where: is(vocab.DCTitle, "Seal")},
	`Submit_Date>="2026-01-01T00:00:00Z"`: {Where: compare(vocab.DCCreated, query.GreaterOrEqual, rdf.String("2026-01-01T00:00:00Z"))},
	`a="{currentUser}"`:                   {Where: is(a, "{currentUser}")},
	`a in ["b", 2, true, <urn:c>]`:        {Where: query.Equals(a, rdf.String("b"), two, yes, rdf.IRI("urn:c").Term())},
	`a="\"b\" \\"`:                        {Where: is(a, `"b" \`)},
	`*=1`:                                 {Where: query.Equals(query.AnyProperty, one)},

	`a=1 and b=1 c=1`:          {Where: query.And{a1, b1, c1}},
	`a="b"c=1`:                 {Where: query.And{is(a, "b"), c1}},
	`c=1 order=1 notes=1`:      {Where: query.And{c1, a1, b1}},
	`a=1 b=1 or c=1`:           {Where: query.Or{query.And{a1, b1}, c1}},
	`a=1 not b=1 (c=1 OR a=*)`: {Where: query.And{a1, query.Not{Condition: b1}, query.Or{c1, query.Has{Property: a}}}},
	`a{b=1 c!=*}`:              {Where: query.Nested{Property: a, Where: query.And{b1, query.Not{Condition: query.Has{Property: c}}}}},
	`a="b" ^b{c=1}`:            {Where: query.And{is(a, "b"), query.Inverse{Property: b, Where: c1}}},
	`^a in ["urn:b",<urn:c>]`:  {Where: query.Inverse{Property: a, Where: query.Is{"urn:b", "urn:c"}}},

	`a="*seal*"`:         {Where: like(a, "", "seal", "")},
	`a="b***c"`:          {Where: like(a, "b", "c")},
	`a="*"`:              {Where: query.Has{Property: a}},
	`a!="b*"`:            {Where: query.Match{Property: a, Parts: []string{"b", ""}, Negated: true}},
	`a="2\*3"`:           {Where: is(a, "2*3")},
	`a="\*\\*\""`:        {Where: like(a, `*\`, `"`)},
	`a>"b*"`:             {Where: compare(a, query.Greater, rdf.String("b*"))},
	`a in ["b*",1,"*c"]`: {Where: query.Or{like(a, "b", ""), like(a, "", "c"), a1}},

	`a=""`:        {Where: query.Or{query.Not{Condition: query.Has{Property: a}}, is(a, "")}},
	`a in [""]`:   {Where: query.Or{query.Not{Condition: query.Has{Property: a}}, is(a, "")}},
	`a in ["",1]`: {Where: query.Or{query.Not{Condition: query.Has{Property: a}}, query.Equals(a, rdf.String(""), one)}},
	`a!=""`:       {Where: compare(a, query.NotEqual, rdf.String(""))},

	`com.acme.link.parent=1`:          {Where: query.Equals(vocab.CMParent, one)},
	`com.acme.link.parent.dc:title=*`: {Where: query.Nested{Property: vocab.CMParent, Where: query.Has{Property: vocab.DCTitle}}},
	`a.com.acme.link.parent=*`:        {Where: query.Nested{Property: a, Where: query.Has{Property: vocab.CMParent}}},
	`a.b.c=1`:                         {Where: query.Nested{Property: a, Where: query.Nested{Property: b, Where: c1}}},
	`a.b{c=1}`:                        {Where: query.Nested{Property: a, Where: query.Nested{Property: b, Where: c1}}},
	`a.b="c*"`:                        {Where: query.Nested{Property: a, Where: like(b, "c", "")}},
	`^a.b.c=1`:                        {Where: query.Inverse{Property: a, Where: query.Nested{Property: b, Where: c1}}},
	// A path has no value where its link is missing too.
	`a.b!=*`: {Where: query.Not{Condition: query.Nested{Property: a, Where: query.Has{Property: b}}}},
	`a.b=""`: {Where: query.Or{query.Not{Condition: query.Nested{Property: a, Where: query.Has{Property: b}}}, query.Nested{Property: a, Where: is(b, "")}}},

	`oslc_cm:searchTerms="seal"`:            {Search: []string{"seal"}},
	`oslc_cm:searchTerms=""`:                {},
	`oslc_cm:searchTerms in ["b","c"]`:      {Search: []string{"b", "c"}},
	`["b",42] a=1`:                          {Where: a1, Search: []string{"b", "42"}},
	`"val*" and "drip line" 42`:             {Search: []string{"drip line 42 val*"}},
	`(a=1 or b=1) and ("seal" and c=1)`:     {Where: query.And{query.Or{a1, b1}, c1}, Search: []string{"seal"}},
	`a=1 "seal" /sort=b`:                    {Where: a1, Search: []string{"seal"}, OrderBy: []query.SortKey{key(false, b)}},
	`a=1/sort=-b`:                           {Where: a1, OrderBy: []query.SortKey{key(true, b)}},
	`/sort = +a, -b.c,com.acme.link.parent`: {OrderBy: []query.SortKey{key(false, a), key(true, b, c), key(false, vocab.CMParent)}},
}

func TestCMQuery(t *testing.T) {
	for text, want := range cmQueryCases {
		got, err := newCMParser().Query(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

var cmPropertiesCases = map[string]resource.Selection{
	``:                     nil,
	`,a,b`:                 {show(a), show(b)},
	`rdf:about`:            {},
	`a{rdf:resource}`:      {show(a)},
	`a{rdf:about,b}`:       {show(a, show(b))},
	`*,a{*,b{dc:title}}`:   {show(query.AnyProperty), show(a, show(query.AnyProperty), show(b, show(vocab.DCTitle)))},
	`com.acme.link.parent`: {show(vocab.CMParent)},
	`a.b,a.c{b}`:           {show(a, show(b), show(c, show(b)))},
}

func TestCMProperties(t *testing.T) {
	for text, want := range cmPropertiesCases {
		got, err := newCMParser().Properties(text)
		require.NoError(t, err, text)
		assert.Equal(t, want, got, text)
	}
}

func TestANameFullOfDotsCostsFewLookups(t *testing.T) {
	lookups := 0
	p := CMParser{Resolve: func(string) (rdf.IRI, bool) { lookups++; return "", false }}
	_, err := p.Query(strings.Repeat("a.", 30_000) + "a=1")
	require.Error(t, err)
	assert.Less(t, lookups, 20)
}

func BenchmarkCMParser(b *testing.B) {
	p := newCMParser()
	b.ReportAllocs()
	for b.Loop() {
		if _, err := p.Query(`a in ["Open","In Progress"] and b.dc:title="Ada" and c="*valve*" /sort=-Submit_Date`); err != nil {
			b.Fatal(err)
		}
	}
}
