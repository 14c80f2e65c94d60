package store_test

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// branch makes a baseline of a project's main stream, and a stream from that.
func branch(t *testing.T, s *store.Store, project string) (baseline, stream store.ConfigurationID) {
	t.Helper()
	update(t, s, func(tx *store.Tx) error {
		b, err := tx.AddBaseline(project, store.Main)
		if err != nil {
			return err
		}
		c, err := tx.AddStream(b.ID)
		baseline, stream = b.ID, c.ID
		return err
	})
	return baseline, stream
}

func putAt(t *testing.T, s *store.Store, stream store.ConfigurationID, r *record.Record) {
	t.Helper()
	update(t, s, func(tx *store.Tx) error {
		at, err := tx.At(stream)
		if err != nil {
			return err
		}
		return at.Put(r)
	})
}

func viewAt(t *testing.T, s *store.Store, read func(*store.View), ids ...store.ConfigurationID) {
	t.Helper()
	view(t, s, func(v *store.View) {
		at, err := v.At(ids...)
		require.NoError(t, err)
		read(at)
	})
}

func pumpTitleAt(t *testing.T, s *store.Store, ids ...store.ConfigurationID) (text string) {
	t.Helper()
	viewAt(t, s, func(v *store.View) {
		r, err := v.Get(pump)
		require.NoError(t, err)
		text = r.Value(vocab.DCTitle).Value()
	}, ids...)
	return text
}

func TestConfigurationsThatMakeNoSenseAreRefused(t *testing.T) {
	s := open(t, store.Options{})
	baseline, stream := branch(t, s, "a")
	second := func(_ store.Configuration, err error) error { return err }
	at := func(tx *store.Tx, ids ...store.ConfigurationID) error {
		_, err := tx.At(ids...)
		return err
	}
	update(t, s, func(tx *store.Tx) error {
		assert.ErrorIs(t, second(tx.AddBaseline("a", baseline)), store.ErrInvalid)
		assert.ErrorIs(t, second(tx.AddBaseline("b", stream)), store.ErrInvalid)
		assert.ErrorIs(t, second(tx.AddBaseline("a", store.Metadata)), store.ErrNotFound)
		assert.ErrorIs(t, second(tx.AddStream(stream)), store.ErrInvalid)
		assert.ErrorIs(t, second(tx.AddStream(store.Main)), store.ErrNotFound)
		assert.ErrorIs(t, at(tx, stream+1), store.ErrNotFound)
		assert.ErrorIs(t, at(tx, baseline, stream), store.ErrInvalid)
		assert.ErrorIs(t, at(tx, store.Metadata, stream), store.ErrInvalid)
		return nil
	})
	assert.ErrorIs(t, s.Bulk(t.Context(), func(tx *store.Tx) error { return second(tx.AddStream(baseline)) }), store.ErrInvalid)
}

func TestAViewDoesNotHaveALaterBaseline(t *testing.T) {
	s := open(t, store.Options{})
	view(t, s, func(earlier *store.View) {
		baseline, _ := branch(t, s, "a")
		viewAt(t, s, func(*store.View) {}, baseline) // which caches it
		_, err := earlier.At(baseline)
		assert.ErrorIs(t, err, store.ErrNotFound)
	})
}

func TestARecordThatIsNewerThanAStreamStaysInItsProject(t *testing.T) {
	s := open(t, store.Options{})
	_, first := branch(t, s, "a")
	putAt(t, s, first, titled("a", pump, "first"))
	_, second := branch(t, s, "a")
	putAt(t, s, store.Main, titled("a", pump, "main"))
	putAt(t, s, second, titled("b", pump, "second"))
	assert.Equal(t, []string{"first", "main", "second"}, []string{pumpTitleAt(t, s, first), pumpTitleAt(t, s), pumpTitleAt(t, s, second)})
}

func TestOfTwoProjectsStreamsWithOneIRITheLaterCounts(t *testing.T) {
	s := open(t, store.Options{})
	_, inA := branch(t, s, "a")
	_, inB := branch(t, s, "b")
	putAt(t, s, inA, titled("a", pump, "earlier"))
	putAt(t, s, inB, titled("b", pump, "later"))
	for range 40 { // each combination has its own overlay
		other, _ := branch(t, s, "c")
		require.Equal(t, "later", pumpTitleAt(t, s, inA, inB, other))
	}
}

func TestAHistoryLacksThatOfTheSameIRIInAnotherProject(t *testing.T) {
	s := open(t, store.Options{})
	_, stream := branch(t, s, "a")
	putAt(t, s, stream, titled("a", pump, "open"))
	putAt(t, s, store.Main, titled("b", pump, "secret"))
	secret := s.Status().Version
	putAt(t, s, stream, titled("a", pump, "still open"))
	viewAt(t, s, func(v *store.View) {
		changes := collect(t, v.In(store.Scope{Projects: []string{"a"}}).Changes(t.Context(), store.ChangeRange{Of: pump, UpTo: secret}))
		require.Len(t, changes, 1)
		assert.Equal(t, rdf.Graph{title(pump, "open")}, changes[0].Added)
	}, stream)
}

func TestADuplicateInABaselineCountsForTheOldestRecord(t *testing.T) {
	s, shared := open(t, store.Options{}), title(grams, "about a third subject")
	for _, iri := range []rdf.IRI{pump, valve} {
		putAt(t, s, store.Main, &record.Record{Header: record.Header{IRI: iri, Project: "a"}, Graph: rdf.Graph{shared}})
	}
	baseline, _ := branch(t, s, "a")
	putAt(t, s, store.Main, titled("a", pump, "changed"))
	for range 2 {
		viewAt(t, s, func(v *store.View) {
			for _, iri := range []rdf.IRI{valve, pump, valve} {
				duplicate, err := v.IsDuplicate(rdf.Quad{Triple: shared, Graph: iri.Term()})
				require.NoError(t, err)
				assert.Equal(t, iri == valve, duplicate, iri)
			}
		}, baseline)
		require.NoError(t, s.Bulk(t.Context(), func(*store.Tx) error { return nil })) // which indexes the tail
	}
}

func TestARecordThatAScopeAddsIsFoundInAnEarlierBaselineByEveryKey(t *testing.T) {
	s := open(t, store.Options{})
	baseline, _ := branch(t, s, "a")
	r := titled("a", pump, "later")
	r.UUID[0], r.Origin = 1, valve
	putAt(t, s, store.Main, r)
	viewAt(t, s, func(v *store.View) {
		with := v.In(store.Scope{Also: store.NewRecordSet(v, []rdf.IRI{pump})})
		for _, key := range []store.Key{{IRI: pump}, {UUID: r.UUID}, {Origin: valve}} {
			assert.NoError(t, with.Load(new(record.Record), key, nil), "%+v", key)
			assert.ErrorIs(t, v.Load(new(record.Record), key, nil), store.ErrNotFound, "%+v", key)
		}
	}, baseline)
}
