package store_test

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

func TestMatchAgreesWithAScan(t *testing.T) {
	long := strings.Repeat("long ", 20)
	subjects := []rdf.Term{pump.Term(), valve.Term(), rdf.IRI("/resources/7").Term(), rdf.IRI("urn:x:" + long[:4]).Term(), rdf.Blank("a")}
	predicates := []rdf.IRI{vocab.DCTitle, vocab.DCIdentifier, grams}
	objects := append([]rdf.Term{ // of which many are equal by value
		rdf.String("1"), rdf.String("01"), rdf.Typed("1", vocab.XSDInteger), rdf.Typed("01", vocab.XSDInt), rdf.Typed("1.0", vocab.XSDDecimal),
		rdf.String("chat"), rdf.LangString("chat", "fr"), rdf.LangString("chat", "en"), rdf.Typed("<b>chat</b>", vocab.RDFXMLLiteral),
		rdf.String(long + "a"), rdf.String(long + "b"), rdf.String(""), rdf.Typed("soon", vocab.XSDDate),
	}, subjects...)
	for seed := range uint64(6) {
		r, s, matched := rand.New(rand.NewPCG(seed, 0)), open(t, store.Options{}), 0
		for round := range 12 {
			write := s.Update // which leaves its records in the tail, where Bulk indexes them
			if r.IntN(2) == 0 {
				write = s.Bulk
			}
			require.NoError(t, write(t.Context(), func(tx *store.Tx) error {
				rec := &record.Record{Header: record.Header{IRI: subjects[r.IntN(4)].IRI()}}
				for range 12 {
					rec.Graph.Add(subjects[r.IntN(len(subjects))], predicates[r.IntN(len(predicates))], objects[r.IntN(len(objects))])
				}
				return tx.Put(rec)
			}))
			view(t, s, func(v *store.View) {
				all := scanQuads(t, v)
				for range 60 {
					p := randomPattern(r, all, predicates)
					want := matching(all, p)
					require.Equal(t, want, collect(t, v.Match(t.Context(), p.Subject, p.Predicate, p.Object)), "seed %d, round %d: %v", seed, round, p)
					matched += min(1, len(want))
				}
				requireOneOriginalOfEach(t, v, all)
			})
		}
		assert.Greater(t, matched, 400)
	}
}

func scanQuads(t *testing.T, v *store.View) (all []rdf.Quad) {
	t.Helper()
	for _, rec := range collect(t, v.Records(v.Version(), 0)) {
		for _, triple := range rec.Graph {
			all = append(all, rdf.Quad{Triple: triple, Graph: rec.Subject()})
		}
	}
	return all
}

func randomPattern(r *rand.Rand, all []rdf.Quad, predicates []rdf.IRI) (p rdf.Triple) {
	if r.IntN(2) == 0 {
		p.Subject = all[r.IntN(len(all))].Subject
	}
	if r.IntN(2) == 0 {
		p.Predicate = predicates[r.IntN(len(predicates))]
	}
	if r.IntN(3) > 0 {
		p.Object = all[r.IntN(len(all))].Object
	}
	return p
}

func matching(all []rdf.Quad, p rdf.Triple) (found []rdf.Quad) {
	for _, q := range all {
		if (p.Subject.IsZero() || p.Subject == q.Subject) && (p.Predicate == "" || p.Predicate == q.Predicate) && (p.Object.IsZero() || p.Object == q.Object) {
			found = append(found, q)
		}
	}
	return found
}

// requireOneOriginalOfEach checks that IsDuplicate is false for exactly one quad of each triple.
func requireOneOriginalOfEach(t *testing.T, v *store.View, all []rdf.Quad) {
	t.Helper()
	counted, distinct := map[rdf.Triple]int{}, map[rdf.Triple]int{}
	for _, q := range all {
		duplicate, err := v.IsDuplicate(q)
		require.NoError(t, err)
		distinct[q.Triple] = 1
		if !duplicate {
			counted[q.Triple]++
		}
	}
	require.Equal(t, distinct, counted)
}

func TestAddAndRemoveChangeExactlyTheirTriples(t *testing.T) {
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		seal := rdf.Graph{{Subject: pump.Term(), Predicate: "urn:x:part", Object: rdf.Blank("seal")}, {Subject: rdf.Blank("seal"), Predicate: grams, Object: rdf.String("3")}}
		update(t, writer, func(tx *store.Tx) error { return tx.Add(title(pump, "a"), title(valve, "b"), title(pump, "a")) })
		update(t, writer, func(tx *store.Tx) error {
			return errors.Join(tx.Add(append(seal, title(pump, "c"))...), tx.Remove(title(pump, "a"), title(valve, "b"), title(valve, "absent")))
		})
		view(t, reader, func(v *store.View) {
			r, err := v.Get(pump)
			require.NoError(t, err)
			assert.True(t, rdf.Isomorphic(append(seal, title(pump, "c")), r.Graph), r.Graph)
			_, err = v.Get(valve)
			require.ErrorIs(t, err, store.ErrNotFound)
			assert.True(t, v.Taken(valve))
		})
	})
}

func TestWhatIsNoTripleIsRefused(t *testing.T) {
	s, shared := open(t, store.Options{}), rdf.Blank("shared")
	for name, g := range map[string]rdf.Graph{
		"a literal subject":    {{Subject: rdf.String("a"), Predicate: grams, Object: rdf.String("b")}},
		"no predicate":         {{Subject: pump.Term(), Object: rdf.String("b")}},
		"no object":            {{Subject: pump.Term(), Predicate: grams}},
		"a loose blank node":   {{Subject: shared, Predicate: grams, Object: rdf.String("b")}},
		"a shared blank node":  {{Subject: pump.Term(), Predicate: grams, Object: shared}, {Subject: valve.Term(), Predicate: grams, Object: shared}},
		"an empty subject IRI": {{Subject: rdf.IRI("").Term(), Predicate: grams, Object: shared}},
	} {
		assert.ErrorIs(t, s.Update(t.Context(), func(tx *store.Tx) error { return tx.Add(g...) }), store.ErrInvalid, name)
	}
	twice := func(tx *store.Tx) error { return errors.Join(tx.Add(title(pump, "a")), tx.Add(title(pump, "b"))) }
	require.ErrorIs(t, s.Bulk(t.Context(), twice), store.ErrInvalid)
	assert.Zero(t, s.Status().Version)
}

func TestAWriteMayChangeWhatItIsMatching(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) (err error) {
		for n := range 100 {
			err = errors.Join(err, tx.Add(title(rdf.IRI(fmt.Sprint("urn:x:", n)), "old")))
		}
		return err
	})
	update(t, s, func(tx *store.Tx) error {
		for q, err := range tx.Match(t.Context(), rdf.Term{}, vocab.DCTitle, rdf.String("old")) {
			if err = errors.Join(err, tx.Remove(q.Triple), tx.Add(title(q.Subject.IRI()+"-copy", "new"))); err != nil {
				return err
			}
		}
		return nil
	})
	view(t, s, func(v *store.View) {
		count, err := v.Count(t.Context(), nil)
		require.NoError(t, err)
		assert.Equal(t, 100, count)
		assert.Len(t, collect(t, v.Match(t.Context(), rdf.Term{}, "", rdf.String("new"))), 100)
	})
}

func TestAScopeHidesRecordsFromEveryRead(t *testing.T) {
	s := open(t, store.Options{})
	secret := titled("secret", valve, "hidden")
	secret.Graph.Add(valve.Term(), grams, rdf.String("1"))
	update(t, s, func(tx *store.Tx) error { return errors.Join(tx.Put(titled("open", pump, "shown")), tx.Put(secret)) })
	view(t, s, func(all *store.View) {
		v := all.In(store.Scope{Projects: []string{"open"}})
		var r record.Record
		for _, key := range []store.Key{{IRI: valve}, {Number: 2}, {IRI: valve, AsOf: 2}} {
			require.ErrorIs(t, v.Load(&r, key, nil), store.ErrNotFound)
			assert.Empty(t, r.Graph)
		}
		result, err := v.Find(t.Context(), query.Query{}, query.Page{})
		require.NoError(t, err)
		predicates, err := v.Predicates(t.Context())
		require.NoError(t, err)
		assert.Equal(t, 1, result.Total)
		assert.Equal(t, []rdf.IRI{vocab.DCTitle}, predicates)
		assert.Len(t, collect(t, v.Match(t.Context(), rdf.Term{}, "", rdf.Term{})), 1)
		assert.Len(t, collect(t, v.Records(2, 0)), 1)
		assert.Len(t, collect(t, v.Changes(t.Context(), store.ChangeRange{})), 1)
		assert.Empty(t, collect(t, v.Changes(t.Context(), store.ChangeRange{Of: valve})))

		also := all.In(store.Scope{Also: store.NewRecordSet(all, []rdf.IRI{valve})})
		assert.Len(t, collect(t, also.Match(t.Context(), rdf.Term{}, "", rdf.Term{})), 2)
	})
}

func TestPagesWithoutATotalAndSamples(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) (err error) {
		for n := range 40 {
			err = errors.Join(err, tx.Add(title(rdf.IRI(fmt.Sprint("urn:x:", n)), fmt.Sprint(n%2))))
		}
		return err
	})
	view(t, s, func(v *store.View) {
		numbers := func(page query.Page) (numbers []uint32, more bool) {
			result, err := v.Find(t.Context(), query.Query{Patterns: []rdf.Triple{{Object: rdf.String("1")}}}, page)
			require.NoError(t, err)
			for _, hit := range result.Hits {
				numbers = append(numbers, hit.Number)
			}
			return numbers, result.More
		}
		for _, from := range []query.Cursor{{}, {Anchor: 7}, {Anchor: 36}, {Anchor: 40}, {Anchor: 7, Backward: true}, {Anchor: 1, Backward: true}} {
			want, wantMore := numbers(query.Page{From: from, Skip: 1, Limit: 2})
			got, more := numbers(query.Page{From: from, Skip: 1, Limit: 2, SkipTotal: true})
			assert.Equal(t, want, got, from)
			assert.Equal(t, wantMore, more, from)
		}
		sample, _ := numbers(query.Page{Limit: 4, Sample: true})
		require.Len(t, sample, 4)
		for i, number := range sample {
			assert.Equal(t, i, int(number-1)/10, "one from each quarter: %v", sample)
		}
	})
}
