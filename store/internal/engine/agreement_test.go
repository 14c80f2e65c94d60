package engine

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store/internal/eval"
	"oslcd/store/internal/index"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A trial keeps a database and a model in step under random writes.
type trial struct {
	*testing.T
	dice
	db    *DB
	model model
}

func newTrial(t *testing.T, db *DB, seed uint64) *trial {
	db.bolt.NoSync = true
	d := dice{Rand: rand.New(rand.NewPCG(seed, 1))}
	d.subjects = pick(d, 6, 20, 60, 150)
	db.tuning.FewRecords = pick[uint](d, 0, 0, 3, 24)
	db.tuning.FewTailReads, db.tuning.FewKeys = pick(d, 0, 0, 5, 1<<30), pick(d, 0, 20, 1<<30)
	return &trial{T: t, dice: d, db: db, model: model{records: map[rdf.IRI]*record.Record{}}}
}

// change puts or deletes a random record, in tx and in the model.
func (tr *trial) change(tx *Tx) error {
	r, m := tr.record(), &tr.model
	if m.records[r.IRI] != nil && tr.IntN(4) == 0 {
		delete(m.records, r.IRI)
		return tx.Delete(r.IRI)
	}
	if !slices.Contains(m.order, r.IRI) {
		m.order = append(m.order, r.IRI)
	}
	m.records[r.IRI] = r
	return tx.Put(r)
}

func (tr *trial) write(changes int) {
	require.NoError(tr, tr.db.Write(tr.Context(), func(tx *Tx) (err error) {
		for range changes {
			err = errors.Join(err, tr.change(tx))
		}
		return err
	}))
	if tr.IntN(2) == 0 {
		indexNow(tr.T, tr.db)
	}
}

func (tr *trial) ask() query.Query {
	tr.model.scope = eval.Scope{Projects: []string{"main", "secret"}[:pick(tr.dice, 1, 2, 2)]}
	return tr.query()
}

func (tr *trial) page(v *View, q query.Query, page query.Page) (*query.Result, []rdf.IRI) {
	result, err := v.Query().Find(tr.Context(), tr.model.scope, q, page)
	require.NoError(tr, err)
	return result, irisOf(tr.T, v, result.Hits)
}

// compare asks one query whole, and by pages in both directions.
func (tr *trial) compare(v *View) (matches int) {
	q := tr.ask()
	about := fmt.Sprintf("%#v", q)
	want := tr.model.find(q)
	whole, got := tr.page(v, q, query.Page{})
	if len(q.Search) > 0 { // the model has no scores, so take them from the result
		scores := map[rdf.IRI]uint8{}
		for i, hit := range whole.Hits {
			require.True(tr, hit.Score >= 1 && hit.Score <= 100)
			scores[got[i]] = hit.Score
		}
		slices.SortStableFunc(want, func(a, b rdf.IRI) int { return cmp.Compare(scores[b], scores[a]) })
	}
	require.Equal(tr, want, got, about)

	page := query.Page{Limit: pick(tr.dice, 1, 2, 5), Skip: pick(tr.dice, 0, 0, 3, len(want)/2)}
	for at, pages := min(page.Skip, len(want)), 0; pages < 4; pages++ {
		result, got := tr.page(v, q, page)
		end := min(at+page.Limit, len(want))
		require.Equal(tr, want[at:end], got, about)
		require.Equal(tr, len(want), result.Total)
		require.Equal(tr, end < len(want), result.More)
		if !result.More {
			break
		}
		before, got := tr.page(v, q, query.Page{From: result.Before(), Limit: page.Limit})
		require.Equal(tr, want[max(0, at-page.Limit):at], got, about)
		require.Equal(tr, at > page.Limit, before.More)
		at, page = end, query.Page{From: result.After(), Limit: page.Limit}
	}
	return len(want)
}

func (tr *trial) run(graphs int) (queries, answered int) {
	tr.write(tr.subjects)
	for range graphs {
		ask := func(v *View) {
			for range 4 {
				queries++
				answered += min(1, tr.compare(v))
			}
		}
		tr.write(pick(tr.dice, 1, 3, 10))
		read(tr.T, tr.db, ask)
	}
	return queries, answered
}

func seeds(full uint64) uint64 {
	if testing.Short() {
		return max(1, full/15)
	}
	return full
}

func TestTheEvaluatorAgreesWithANaiveScan(t *testing.T) {
	queries, answered := 0, 0
	for seed := range seeds(150) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			q, a := newTrial(t, openTest(t, t.TempDir(), neverIndexing), seed).run(15)
			queries, answered = queries+q, answered+a
		})
	}
	require.Greater(t, answered, queries/2, "most queries should find something")
}

func TestTheEvaluatorAgreesAcrossSegments(t *testing.T) {
	for seed := range seeds(2) {
		db := openTest(t, t.TempDir(), neverIndexing)
		tr := newTrial(t, db, seed)
		tr.subjects = 120
		require.NoError(t, db.Bulk(t.Context(), func(tx *Tx) (err error) {
			for n := range index.SegmentSize - 50 {
				err = errors.Join(err, tx.Put(&record.Record{Header: record.Header{IRI: resource(-1 - n), Project: "filler"}}))
			}
			return err
		}))
		tr.run(int(seeds(100)))
		require.Greater(t, db.visible.Load().after.Last, uint32(index.SegmentSize+20))
	}
}

func TestAWriteQueriesItsOwnChanges(t *testing.T) {
	for seed := range seeds(30) {
		tr := newTrial(t, openTest(t, t.TempDir(), neverIndexing), seed)
		tr.write(tr.subjects)
		for range 10 {
			var want, got [][]rdf.IRI
			require.NoError(t, tr.db.Write(t.Context(), func(tx *Tx) error {
				for range pick(tr.dice, 1, 20) { // a long one keeps its lookup up to date
					changed := errors.Join(tr.change(tx), tr.change(tx))
					q := tr.ask()
					q.Search = nil
					result, err := tx.Query().Find(t.Context(), tr.model.scope, q, query.Page{})
					if err = errors.Join(changed, err); err != nil {
						return err
					}
					want, got = append(want, tr.model.find(q)), append(got, irisOf(t, tx.View, result.Hits))
				}
				return nil
			}))
			require.Equal(t, want, got, "seed %d", seed)
			if tr.IntN(3) == 0 {
				indexNow(t, tr.db)
			}
		}
	}
}

func TestPagesYieldEachMatchOnceWhileOthersWrite(t *testing.T) {
	walked := 0
	for seed := range seeds(150) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			tr := newTrial(t, openTest(t, t.TempDir(), neverIndexing), seed)
			tr.write(2 * tr.subjects)
			q, page := tr.ask(), query.Page{Limit: 4}
			always, seen := tr.model.find(q), map[rdf.IRI]int{}
			for more := true; more; walked++ {
				now := tr.model.find(q)
				always = slices.DeleteFunc(always, func(iri rdf.IRI) bool { return !slices.Contains(now, iri) })
				read(t, tr.db, func(v *View) {
					result, iris := tr.page(v, q, page)
					for _, iri := range iris {
						seen[iri]++
					}
					if more = result.More; more {
						page.From = result.After()
					}
				})
				tr.write(4)
			}
			for _, iri := range slices.Concat(always, slices.Collect(maps.Keys(seen))) {
				require.Equal(t, 1, seen[iri], "%s in %#v", iri, q)
			}
		})
	}
	require.Greater(t, walked, int(seeds(150)))
}
