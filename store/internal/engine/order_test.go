package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// The random graphs are too small for a sort to drop rows as it goes.
func TestPagesOfAManyTimesLargerResultAreInOrder(t *testing.T) {
	const records, size = 6000, 70
	d, db := generator{Rand: rand.New(rand.NewPCG(2, 1))}, openTest(t, t.TempDir(), neverIndexing)
	all, numbers := make([]*record.Record, records), map[rdf.IRI]int{}
	for n := range all {
		all[n] = titled(n, pick(d, "a", "b"))
		numbers[all[n].IRI] = d.IntN(2 * records)
		all[n].Graph.Add(all[n].Subject(), vocab.OSLCOrder, literal.OfInt(numbers[all[n].IRI]))
	}
	put(t, db, all...)
	for range 2 { // from the tail, and from the index
		for _, descending := range []bool{false, true} {
			matching := slices.DeleteFunc(slices.Clone(all), func(r *record.Record) bool { return r.Value(vocab.DCTitle).Value() != "a" })
			slices.SortStableFunc(matching, func(a, b *record.Record) int {
				if descending {
					a, b = b, a
				}
				return numbers[a.IRI] - numbers[b.IRI]
			})
			q := query.Query{Where: query.Equals(vocab.DCTitle, rdf.String("a")), OrderBy: []query.SortKey{{Path: []rdf.IRI{vocab.OSLCOrder}, Descending: descending}}}
			read(t, db, func(v *View) {
				find := func(from query.Cursor, at int) *query.Result {
					result, err := v.Query().Find(t.Context(), eval.Everything, q, query.Page{From: from, Limit: size})
					require.NoError(t, err)
					require.Len(t, result.Hits, size)
					for i, iri := range irisOf(t, v, result.Hits) {
						require.Equal(t, matching[at+i].IRI, iri)
					}
					return result
				}
				result := find(query.Cursor{}, 0)
				for at := size; at < 4*size; at += size {
					result = find(result.After(), at)
					find(result.Before(), at-size)
				}
			})
		}
		flushNow(t, db)
	}
}
