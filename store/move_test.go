package store_test

import (
	"bytes"
	"maps"
	"math/rand/v2"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// titlesIn returns the titles that a view has, which queries and reads by IRI must agree on.
func titlesIn(t *testing.T, v *store.View, iris []rdf.IRI) map[rdf.IRI]string {
	t.Helper()
	titles := map[rdf.IRI]string{}
	for _, iri := range iris {
		if r, err := v.Get(iri); err == nil {
			titles[iri] = r.Value(vocab.DCTitle).Value()
		} else {
			require.ErrorIs(t, err, store.ErrNotFound)
		}
	}
	found := map[rdf.IRI]string{}
	for _, q := range collect(t, v.Match(t.Context(), rdf.Term{}, vocab.DCTitle, rdf.Term{})) {
		found[q.Subject.IRI()] = q.Object.Value()
	}
	require.Equal(t, titles, found)
	count, err := v.Count(t.Context(), query.Has{Property: vocab.DCTitle})
	require.NoError(t, err)
	require.Len(t, titles, count)
	return titles
}

// requireBaseline compares what a baseline shows of its project, and of the other projects' main streams.
func requireBaseline(t *testing.T, v *store.View, baseline store.Configuration, want map[rdf.IRI]string, main map[string]map[rdf.IRI]string, iris []rdf.IRI) {
	t.Helper()
	at, err := v.At(baseline.ID)
	require.NoError(t, err)
	for project, titles := range main {
		shown := want
		if project != baseline.Project { // which loses only what the baseline has too
			shown = maps.Clone(titles)
			maps.DeleteFunc(shown, func(iri rdf.IRI, _ string) bool { return want[iri] != "" })
		}
		require.Equal(t, shown, titlesIn(t, at.In(store.Scope{Projects: []string{project}}), iris))
	}
}

func TestBaselinesKeepWhatTheirProjectHadWhileRecordsMove(t *testing.T) {
	projects, iris := []string{"a", "b", "c"}, []rdf.IRI{"/1", "/2", "/3", "/4"}
	onBothKinds(t, func(t *testing.T, writer, reader *store.Store) {
		random := rand.New(rand.NewPCG(1, 2))
		main := map[string]map[rdf.IRI]string{"a": {}, "b": {}, "c": {}}
		frozen, projectOf := map[store.Configuration]map[rdf.IRI]string{}, map[rdf.IRI]string{}
		step := func(tx *store.Tx, text string) error {
			iri, project := iris[random.IntN(len(iris))], projects[random.IntN(len(projects))]
			switch from, choice := projectOf[iri], random.IntN(6); {
			case choice == 0:
				baseline, err := tx.AddBaseline(project, store.Main)
				frozen[baseline] = maps.Clone(main[project])
				return err
			case from != "" && choice < 4:
				delete(main[from], iri)
				main[project][iri], projectOf[iri] = text, project
				return tx.Move(titled(project, iri, text))
			case from != "":
				project = from
			}
			main[project][iri], projectOf[iri] = text, project
			return tx.Put(titled(project, iri, text))
		}
		compare := func(v *store.View) {
			for _, project := range projects {
				require.Equal(t, main[project], titlesIn(t, v.In(store.Scope{Projects: []string{project}}), iris))
			}
			for baseline, want := range frozen {
				requireBaseline(t, v, baseline, want, main, iris)
			}
		}
		for round := range 40 {
			update(t, writer, func(tx *store.Tx) error {
				for i := range 3 {
					if err := step(tx, strconv.Itoa(3*round+i)); err != nil {
						return err
					}
				}
				return nil
			})
			if round%7 == 0 {
				require.NoError(t, writer.Bulk(t.Context(), func(*store.Tx) error { return nil }), "which indexes all")
				require.NoError(t, writer.Check(t.Context()))
			}
			view(t, reader, compare)
		}
		require.NoError(t, writer.Restore(t.Context(), bytes.NewReader(backUp(t, reader)), store.RestoreOptions{Force: true}))
		view(t, reader, compare)
	})
}

func TestAMovedRecordTakesItsHistoryAlong(t *testing.T) {
	s := open(t, store.Options{})
	update(t, s, func(tx *store.Tx) error { return tx.Put(titled("a", "/1", "first")) })
	update(t, s, func(tx *store.Tx) error { return tx.Move(titled("b", "/1", "first")) })
	view(t, s, func(v *store.View) {
		inA, inB := v.In(store.Scope{Projects: []string{"a"}}), v.In(store.Scope{Projects: []string{"b"}})
		require.Empty(t, collect(t, inA.Changes(t.Context(), store.ChangeRange{})))
		require.Len(t, collect(t, inB.Changes(t.Context(), store.ChangeRange{Of: "/1"})), 2)
		require.NoError(t, inB.Load(new(record.Record), store.Key{IRI: "/1", Revision: 1}, nil))
		require.ErrorIs(t, inA.Load(new(record.Record), store.Key{IRI: "/1", AsOf: 1}, nil), store.ErrNotFound)
	})

	_, stream := branch(t, s, "b")
	require.ErrorIs(t, s.Update(t.Context(), func(tx *store.Tx) error { return tx.Move(titled("a", "/2", "absent")) }), store.ErrNotFound)
	require.ErrorIs(t, s.Update(t.Context(), func(tx *store.Tx) error {
		at, err := tx.At(stream)
		if err != nil {
			return err
		}
		return at.Move(titled("a", "/1", "in a stream"))
	}), store.ErrInvalid)
}
