package querylang

import (
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
)

// tight limits are ones that short random texts reach.
var tight = listing.Limits{Bytes: 200, Terms: 6, Depth: 3}

func seed[T query.Query | resource.Selection | []query.SortKey | string](f *testing.F, cases map[string]T) {
	for text := range cases {
		f.Add(text)
	}
}

func FuzzParser(f *testing.F) {
	seed(f, selectCases)
	seed(f, orderByCases)
	for text := range whereCases {
		f.Add(text)
	}
	for _, cases := range malformed {
		seed(f, cases)
	}
	prefixes := newParser().Prefixes
	f.Fuzz(func(t *testing.T, text string) {
		p := Parser{Prefixes: prefixes, Limits: tight}
		where, err := p.Where(text)
		checkQuery(t, text, query.Query{Where: where}, err)
		if where != nil {
			// Parentheses change nothing, though they use up room.
			roomy := Parser{Prefixes: prefixes}
			again, err := roomy.Where("( " + text + " )")
			require.NoError(t, err)
			require.Equal(t, where, again)
		}
		keys, err := p.OrderBy(text)
		checkQuery(t, text, query.Query{OrderBy: keys}, err)
		terms, err := p.SearchTerms(text)
		checkQuery(t, text, query.Query{Search: terms}, err)
		selection, err := p.Select("oslc.select", text)
		checkSelection(t, text, selection, err)
		checkError(t, text, p.Declare(text))
	})
}

func FuzzCMParser(f *testing.F) {
	seed(f, cmQueryCases)
	seed(f, cmPropertiesCases)
	seed(f, malformed["oslc_cm.query"])
	p := newCMParser()
	p.Limits = tight
	f.Fuzz(func(t *testing.T, text string) {
		q, err := p.Query(text)
		checkQuery(t, text, q, err)
		selection, err := p.Properties(text)
		checkSelection(t, text, selection, err)
	})
}

func checkError(t *testing.T, text string, err error) {
	if err == nil {
		require.LessOrEqual(t, len(text), tight.Bytes)
		return
	}
	refusal := fault.Of(err)
	require.Contains(t, []fault.Kind{fault.Malformed, fault.Conflict}, refusal.Kind())
	for _, language := range []fault.Language{fault.English, fault.German} {
		message := refusal.In(language)
		require.True(t, strings.HasPrefix(message, "oslc") && utf8.ValidString(message), message)
		require.False(t, strings.ContainsAny(message, "\x00\r\n"), message)
	}
}

func checkQuery(t *testing.T, text string, q query.Query, err error) {
	checkError(t, text, err)
	if err != nil {
		require.Zero(t, q)
		return
	}
	terms := len(q.Search) + len(q.OrderBy)
	if q.Where != nil {
		terms += countValues(t, q.Where, 0)
	}
	require.LessOrEqual(t, terms, tight.Terms)
	require.NotContains(t, q.Search, "")
	for _, key := range q.OrderBy {
		require.NotEmpty(t, key.Path)
		require.LessOrEqual(t, len(key.Path)-1, tight.Depth)
		require.NotContains(t, key.Path, query.AnyProperty)
	}
}

// countValues checks that a tree is whole and within the limit on depth, and
// returns how many values and patterns it has.
func countValues(t *testing.T, condition query.Condition, depth int) (count int) {
	require.LessOrEqual(t, depth, tight.Depth)
	sum := func(conditions []query.Condition) int {
		require.Greater(t, len(conditions), 1)
		for _, each := range conditions {
			count += countValues(t, each, depth)
		}
		return count
	}
	switch c := condition.(type) {
	case query.And:
		return sum(c)
	case query.Or:
		return sum(c)
	case query.Not: // no level of its own, since != makes one too
		return countValues(t, c.Condition, depth)
	case query.Nested:
		return countValues(t, c.Where, depth+1)
	case query.Inverse:
		switch c.Where.(type) {
		case nil:
			return 0
		case query.Is, query.Not: // as from ^p=<uri> and ^p!=<uri>, which have no braces
			return countValues(t, c.Where, depth)
		}
		return countValues(t, c.Where, depth+1)
	case query.Compare:
		require.NotEmpty(t, c.Values)
		require.NotContains(t, c.Values, rdf.Term{})
		return len(c.Values)
	case query.Match:
		require.Greater(t, len(c.Parts), 1)
		return 1
	case query.Is:
		require.NotEmpty(t, c)
		return len(c)
	default:
		require.IsType(t, query.Has{}, c)
		return 0
	}
}

func checkSelection(t *testing.T, text string, selection resource.Selection, err error) {
	checkError(t, text, err)
	if err != nil {
		require.Nil(t, selection)
	}
	require.LessOrEqual(t, countLeaves(t, selection, 0), tight.Terms)
}

func countLeaves(t *testing.T, selection resource.Selection, depth int) (count int) {
	seen := map[rdf.IRI]bool{"": true}
	for _, selected := range selection {
		require.LessOrEqual(t, depth, tight.Depth)
		require.False(t, seen[selected.Property])
		seen[selected.Property] = true
		count += max(1, countLeaves(t, selected.Nested, depth+1))
	}
	return count
}
