package store_test

import (
	"context"
	"iter"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// open returns a store that is checked and closed when the test ends.
func open(t *testing.T, options store.Options) *store.Store {
	t.Helper()
	s, err := store.Open(t.TempDir(), options)
	require.NoError(t, err)
	t.Cleanup(func() {
		require.NoError(t, s.Check(context.Background()))
		require.NoError(t, s.Close())
	})
	return s
}

// onBothKinds runs a test with one store for writing and one for reading: the same
// embedded one, and then two nodes on PostgreSQL.
func onBothKinds(t *testing.T, test func(t *testing.T, writer, reader *store.Store)) {
	t.Run("embedded", func(t *testing.T) {
		s := open(t, store.Options{})
		test(t, s, s)
	})
	t.Run("postgres", func(t *testing.T) {
		options := store.Options{PostgresURL: pgtest.URL(t)}
		test(t, open(t, options), open(t, options))
	})
}

func update(t *testing.T, s *store.Store, write func(*store.Tx) error) {
	t.Helper()
	require.NoError(t, s.Update(t.Context(), write))
}

func view(t *testing.T, s *store.Store, read func(*store.View)) {
	t.Helper()
	require.NoError(t, s.View(t.Context(), func(v *store.View) error { read(v); return nil }))
}

func collect[T any](t *testing.T, sequence iter.Seq2[T, error]) (all []T) { //nolint:forbidigo // a type parameter
	t.Helper()
	for item, err := range sequence {
		require.NoError(t, err)
		all = append(all, item)
	}
	return all
}

func title(subject rdf.IRI, text string) rdf.Triple {
	return rdf.Triple{Subject: subject.Term(), Predicate: vocab.DCTitle, Object: rdf.String(text)}
}

func titled(project string, iri rdf.IRI, text string) *record.Record {
	return &record.Record{Header: record.Header{IRI: iri, Project: project}, Graph: rdf.Graph{title(iri, text)}}
}
