package graphdb

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

func TestKeepLeastDropsNoneOfTheFirst(t *testing.T) {
	d, dropped := dice{Rand: rand.New(rand.NewPCG(1, 1))}, 0
	for range 2000 {
		rows, base, spread := make([]row, d.IntN(400)), pick[uint64](d, 0, 1<<60, math.MaxUint64-300), pick[uint64](d, 1, 3, 300, 1<<40, math.MaxUint64)
		for i := range rows {
			rows[i] = row{base + d.Uint64N(spread), uint32(i)}
		}
		beyond, need := pick(d, 0, base+1), pick(d, 1, 5, 51)
		var leads []uint64
		for _, r := range rows {
			if r.lead >= beyond {
				leads = append(leads, r.lead)
			}
		}
		slices.Sort(leads)
		kept, bound := keepLeast(slices.Clone(rows), beyond, need)
		if len(leads) >= need {
			require.GreaterOrEqual(t, bound, leads[need-1])
		} else {
			require.Len(t, kept, len(rows))
		}
		dropped += len(rows) - len(kept)
		require.Equal(t, slices.DeleteFunc(rows, func(r row) bool { return r.lead > bound }), kept)
	}
	require.Greater(t, dropped, 100_000)
}

// The random graphs are too small for a sort to drop rows as it goes.
func TestPagesOfAManyTimesLargerResultAreInOrder(t *testing.T) {
	const records, size = 6000, 70
	d, db := dice{Rand: rand.New(rand.NewPCG(2, 1))}, openTest(t, t.TempDir(), neverIndexing)
	all, numbers := make([]*record.Record, records), map[rdf.IRI]int{}
	for n := range all {
		all[n] = titled(n, pick(d, "a", "b"))
		numbers[all[n].IRI] = d.IntN(2 * records)
		all[n].Graph.Add(all[n].Subject(), vocab.OSLCOrder, value.OfInt(numbers[all[n].IRI]))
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
				find := func(from Cursor, at int) *Result {
					result, err := v.Find(t.Context(), Everything, q, Page{From: from, Limit: size})
					require.NoError(t, err)
					require.Len(t, result.Hits, size)
					for i, iri := range irisOf(t, v, result.Hits) {
						require.Equal(t, matching[at+i].IRI, iri)
					}
					return result
				}
				result := find(Cursor{}, 0)
				for at := size; at < 4*size; at += size {
					result = find(result.After(), at)
					find(result.Before(), at-size)
				}
			})
		}
		indexNow(t, db)
	}
}
