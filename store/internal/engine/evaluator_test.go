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

// A modelTest applies the same random writes to a database and to a model.
type modelTest struct {
	*testing.T
	generator
	db    *DB
	model model
}

func newModelTest(t *testing.T, db *DB, seed uint64) *modelTest {
	db.bolt.NoSync = true
	d := generator{Rand: rand.New(rand.NewPCG(seed, 1))}
	d.subjects = pick(d, 6, 20, 60, 150)
	db.tuning.FewRecords = pick[uint](d, 0, 0, 3, 24)
	db.tuning.FewTailReads, db.tuning.FewKeys = pick(d, 0, 0, 5, 1<<30), pick(d, 0, 20, 1<<30)
	return &modelTest{T: t, generator: d, db: db, model: model{records: map[rdf.IRI]*record.Record{}}}
}

// change puts or deletes a random record, in tx and in the model.
func (mt *modelTest) change(tx *Tx) error {
	r, m := mt.record(), &mt.model
	if m.records[r.IRI] != nil && mt.IntN(4) == 0 {
		delete(m.records, r.IRI)
		return tx.Delete(r.IRI)
	}
	if !slices.Contains(m.order, r.IRI) {
		m.order = append(m.order, r.IRI)
	}
	m.records[r.IRI] = r
	return tx.Put(r)
}

func (mt *modelTest) write(changes int) {
	require.NoError(mt, mt.db.Write(mt.Context(), func(tx *Tx) (err error) {
		for range changes {
			err = errors.Join(err, mt.change(tx))
		}
		return err
	}))
	if mt.IntN(2) == 0 {
		flushNow(mt.T, mt.db)
	}
}

func (mt *modelTest) ask() query.Query {
	mt.model.scope = eval.Scope{Projects: []string{"main", "secret"}[:pick(mt.generator, 1, 2, 2)]}
	return mt.query()
}

func (mt *modelTest) page(v *View, q query.Query, page query.Page) (*query.Result, []rdf.IRI) {
	result, err := v.Query().Find(mt.Context(), mt.model.scope, q, page)
	require.NoError(mt, err)
	return result, irisOf(mt.T, v, result.Hits)
}

// compare runs one random query, unpaged and by pages in both directions, and checks it against the
// model.
func (mt *modelTest) compare(v *View) (matches int) {
	q := mt.ask()
	about := fmt.Sprintf("%#v", q)
	want := mt.model.find(q)
	full, got := mt.page(v, q, query.Page{})
	if len(q.Search) > 0 { // the model has no scores, so take them from the result
		scores := map[rdf.IRI]uint8{}
		for i, hit := range full.Hits {
			require.True(mt, hit.Score >= 1 && hit.Score <= 100)
			scores[got[i]] = hit.Score
		}
		slices.SortStableFunc(want, func(a, b rdf.IRI) int { return cmp.Compare(scores[b], scores[a]) })
	}
	require.Equal(mt, want, got, about)

	page := query.Page{Limit: pick(mt.generator, 1, 2, 5), Skip: pick(mt.generator, 0, 0, 3, len(want)/2)}
	for at, pages := min(page.Skip, len(want)), 0; pages < 4; pages++ {
		result, got := mt.page(v, q, page)
		end := min(at+page.Limit, len(want))
		require.Equal(mt, want[at:end], got, about)
		require.Equal(mt, len(want), result.Total)
		require.Equal(mt, end < len(want), result.More)
		if !result.More {
			break
		}
		before, got := mt.page(v, q, query.Page{From: result.Before(), Limit: page.Limit})
		require.Equal(mt, want[max(0, at-page.Limit):at], got, about)
		require.Equal(mt, at > page.Limit, before.More)
		at, page = end, query.Page{From: result.After(), Limit: page.Limit}
	}
	return len(want)
}

func (mt *modelTest) run(graphs int) (queries, answered int) {
	mt.write(mt.subjects)
	for range graphs {
		ask := func(v *View) {
			for range 4 {
				queries++
				answered += min(1, mt.compare(v))
			}
		}
		mt.write(pick(mt.generator, 1, 3, 10))
		read(mt.T, mt.db, ask)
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
			q, a := newModelTest(t, openTest(t, t.TempDir(), neverIndexing), seed).run(15)
			queries, answered = queries+q, answered+a
		})
	}
	require.Greater(t, answered, queries/2, "most queries should find something")
}

func TestTheEvaluatorAgreesAcrossSegments(t *testing.T) {
	for seed := range seeds(2) {
		db := openTest(t, t.TempDir(), neverIndexing)
		mt := newModelTest(t, db, seed)
		mt.subjects = 120
		require.NoError(t, db.Bulk(t.Context(), func(tx *Tx) (err error) {
			for n := range index.SegmentSize - 50 {
				err = errors.Join(err, tx.Put(&record.Record{Header: record.Header{IRI: resource(-1 - n), Project: "filler"}}))
			}
			return err
		}))
		queries, answered := mt.run(int(seeds(100)))
		require.Greater(t, answered, queries/3, "many queries should find something")
		require.Greater(t, db.snapshots.Load().after.Last, uint32(index.SegmentSize+20))
	}
}

func TestAWriteQueriesItsOwnChanges(t *testing.T) {
	for seed := range seeds(30) {
		mt := newModelTest(t, openTest(t, t.TempDir(), neverIndexing), seed)
		mt.write(mt.subjects)
		for range 10 {
			var want, got [][]rdf.IRI
			require.NoError(t, mt.db.Write(t.Context(), func(tx *Tx) error {
				for range pick(mt.generator, 1, 20) { // a long write must keep its tail index up to date
					changed := errors.Join(mt.change(tx), mt.change(tx))
					q := mt.ask()
					q.Search = nil
					result, err := tx.Query().Find(t.Context(), mt.model.scope, q, query.Page{})
					if err = errors.Join(changed, err); err != nil {
						return err
					}
					want, got = append(want, mt.model.find(q)), append(got, irisOf(t, tx.View, result.Hits))
				}
				return nil
			}))
			require.Equal(t, want, got, "seed %d", seed)
			if mt.IntN(3) == 0 {
				flushNow(t, mt.db)
			}
		}
	}
}

func TestPagesYieldEachMatchOnceWhileOthersWrite(t *testing.T) {
	walked := 0
	for seed := range seeds(150) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			mt := newModelTest(t, openTest(t, t.TempDir(), neverIndexing), seed)
			mt.write(2 * mt.subjects)
			q, page := mt.ask(), query.Page{Limit: 4}
			always, seen := mt.model.find(q), map[rdf.IRI]int{}
			for more := true; more; walked++ {
				now := mt.model.find(q)
				always = slices.DeleteFunc(always, func(iri rdf.IRI) bool { return !slices.Contains(now, iri) })
				read(t, mt.db, func(v *View) {
					result, iris := mt.page(v, q, page)
					for _, iri := range iris {
						seen[iri]++
					}
					more = result.More
					if more {
						page.From = result.After()
					}
				})
				mt.write(4)
			}
			for _, iri := range slices.Concat(always, slices.Collect(maps.Keys(seen))) {
				require.Equal(t, 1, seen[iri], "%s in %#v", iri, q)
			}
		})
	}
	require.Greater(t, walked, int(seeds(150)))
}
