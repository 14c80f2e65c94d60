package sparql_test

import (
	"context"
	"slices"
	"testing"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/store/sparql"
)

// A testStore is used under synctest, whose clock stands still. So it indexes only when it is
// reopened, or when the test sleeps.
type testStore struct {
	*store.Store
	dir string
}

func newTestStore(t *testing.T) *testStore {
	t.Helper()
	s := &testStore{dir: t.TempDir()}
	s.open(t)
	t.Cleanup(func() { check(t, s.Close()) })
	return s
}

func (s *testStore) open(t *testing.T) {
	t.Helper()
	var err error
	s.Store, err = store.Open(s.dir, store.Options{})
	check(t, err)
}

func (s *testStore) reopen(t *testing.T) {
	t.Helper()
	check(t, s.Close())
	s.open(t)
}

func (s *testStore) mustBeIndexed(t *testing.T, want bool) {
	t.Helper()
	if status := s.Status(); status.Version > 0 && (status.Unindexed == 0) != want {
		t.Fatalf("%d changes are not indexed", status.Unindexed)
	}
}

// asRecords divides triples among records. Since a blank node belongs to one record, all triples
// with blank nodes go into one, even those about other IRIs.
func asRecords(quads []rdf.Quad) (records []*record.Record) {
	for _, q := range quads {
		name := q.Subject.IRI()
		if q.Subject.IsBlank() || q.Object.IsBlank() {
			name = "ex:blank-nodes"
		}
		i := slices.IndexFunc(records, func(r *record.Record) bool { return r.IRI == name })
		if i < 0 {
			i, records = len(records), append(records, &record.Record{Header: record.Header{IRI: name}})
		}
		records[i].Graph = append(records[i].Graph, q.Triple)
	}
	return records
}

// inMemory makes a dataset of quads. With union the default graph holds the named ones too.
func inMemory(quads []rdf.Quad, union bool) *sparql.Dataset {
	var merged rdf.Graph
	named := map[rdf.IRI]rdf.Graph{}
	for _, q := range quads {
		if !q.Graph.IsZero() {
			named[q.Graph.IRI()] = append(named[q.Graph.IRI()], q.Triple)
		}
		if q.Graph.IsZero() || union {
			merged = append(merged, q.Triple)
		}
	}
	return sparql.NewDataset(merged, named)
}

// A budget is a context that ends once it has been checked a number of times. That bounds the
// executor's work without a clock.
type budget struct {
	context.Context
	checks int
}

// maxChecks is far more than all but a few queries need.
const maxChecks = 3000

func (b *budget) Err() error {
	b.checks--
	if b.checks < 0 {
		return context.DeadlineExceeded
	}
	return nil
}

// execute answers a query through the public API.
func execute(t *testing.T, d *sparql.Dataset, text string) (a answer, err error) {
	t.Helper()
	q, err := sparql.ParseQuery(text, sparql.ParseOptions{})
	if err != nil {
		return a, err
	}
	ctx := &budget{t.Context(), maxChecks}
	switch q.Form() {
	case sparql.Ask:
		a.Boolean = new(bool)
		*a.Boolean, err = q.Ask(ctx, d, sparql.Options{})
	case sparql.Select:
		a.Variables = q.Variables()
		for row, err := range q.Solutions(ctx, d, sparql.Options{}) {
			if err != nil {
				return a, err
			}
			a.Solutions = append(a.Solutions, slices.Clone(row))
		}
	default:
		for triple, err := range q.Triples(ctx, d, sparql.Options{}) {
			if err != nil {
				return a, err
			}
			a.graph = append(a.graph, triple)
		}
	}
	return a, err
}
