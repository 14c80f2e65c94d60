package sparql_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"oslcd/internal/testutil/rdftest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/store/record"
	"oslcd/store/sparql"
)

var (
	firstSeed = flag.Uint64("sparql.seed", 1, "the first seed of the random queries")
	seedCount = flag.Uint64("sparql.seeds", 12, "how many seeds to try")
)

// naiveSteps is how much work the naive evaluator may spend on a query, which is otherwise left out.
const naiveSteps = 15_000

type records map[rdf.IRI]*record.Record

// A world is a store, and the records that it should hold.
type world struct {
	generator
	*testStore
	*tally
	baseURL string // if set, the IRIs that start with it are stored as paths

	main             records
	baseline, stream store.ConfigurationID // of the project shown, from the second round on
	configured       map[store.ConfigurationID]records
}

type tally struct{ queries, compared, nonEmpty, overBudget int }

func TestRandomQueriesAgreeWithTheNaiveEvaluator(t *testing.T) {
	var all tally
	for seed := *firstSeed; seed < *firstSeed+*seedCount; seed++ {
		g := generator{
			Rand:    rand.New(rand.NewPCG(seed, 0)),
			size:    []int{5, 12, 40, 300}[seed%4],
			awkward: []float64{0, 0.03, 0.4}[seed%3],
		}
		t.Run(fmt.Sprintf("seed %d", seed), func(t *testing.T) {
			synctest.Test(t, func(t *testing.T) {
				w := &world{generator: g, testStore: newTestStore(t), tally: &all, baseURL: pick(g, "", base), main: records{}}
				if seed%12 == 10 {
					w.fillFirstSegment(t)
				}
				for round := range 6 {
					w.round(t, round)
				}
			})
		})
	}
	t.Logf("%+v", all)
	if all.compared < all.queries*3/4 || all.nonEmpty < all.queries/3 || all.overBudget > all.queries/100 {
		t.Errorf("too few queries were compared, or had an answer: %+v", all)
	}
}

// fillFirstSegment adds records without triples, so that those that follow lie in two segments of the index.
func (w *world) fillFirstSegment(t *testing.T) {
	check(t, w.Bulk(t.Context(), func(tx *store.Tx) error {
		for i := range index.SegmentSize - w.size/2 {
			if err := tx.Put(&record.Record{Header: record.Header{IRI: rdf.IRI(fmt.Sprint("filler:", i)), Project: "filler"}}); err != nil {
				return err
			}
		}
		return nil
	}))
	w.reopen(t)
}

// round writes, may index, and compares answers.
func (w *world) round(t *testing.T, round int) {
	changes := pick(w.generator, 1, 3, w.size/3, w.size)
	if round == 0 {
		changes = 2 * w.size
	}
	check(t, w.Update(t.Context(), func(tx *store.Tx) error {
		for range changes {
			if err := w.change(tx); err != nil {
				return err
			}
		}
		switch round {
		case 1:
			return w.configure(tx)
		case 3:
			return w.compareViews(t, tx.View, "inside a write")
		}
		return nil
	}))
	state := "partly indexed"
	switch {
	case round == 0:
		state = "unindexed"
		w.mustBeIndexed(t, false)
	case round == 1 || w.chance(0.2):
		state = "reopened"
		w.reopen(t)
		w.mustBeIndexed(t, true)
	case w.chance(0.3):
		state = "indexed while open"
		time.Sleep(time.Minute) // of synctest's clock
		w.mustBeIndexed(t, true)
	}
	check(t, w.View(t.Context(), func(v *store.View) error {
		return w.compareViews(t, v, fmt.Sprint("round ", round, ", ", state))
	}))
}

func (all records) where(keep func(*record.Record) bool) records {
	kept := maps.Clone(all)
	maps.DeleteFunc(kept, func(_ rdf.IRI, r *record.Record) bool { return !keep(r) })
	return kept
}

func (w *world) configure(tx *store.Tx) error {
	baseline, err := tx.AddBaseline(shown, record.Main)
	if err != nil {
		return err
	}
	stream, err := tx.AddStream(baseline.ID)
	if err != nil {
		return err
	}
	frozen := w.main.where(func(r *record.Record) bool { return r.Project == shown })
	w.baseline, w.stream = baseline.ID, stream.ID
	w.configured = map[store.ConfigurationID]records{w.baseline: frozen, w.stream: maps.Clone(frozen)}
	return nil
}

// change puts or deletes a record, in the main stream or the other.
func (w *world) change(tx *store.Tx) error {
	r := w.record(w.IntN(w.size), w.main[recordIRI(w.recordNumber())])
	name, model := r.IRI, w.main
	if w.configured != nil && r.Project == shown && w.chance(0.4) {
		inStream, err := tx.At(w.stream)
		if err != nil {
			return err
		}
		tx, model = inStream, w.configured[w.stream]
	}
	if model[name] != nil && w.chance(0.25) {
		delete(model, name)
		return tx.Delete(w.stored(name))
	}
	r.IRI, r.Graph = w.stored(name), mapIRIs(r.Graph, w.stored)
	err := tx.Put(r) // which gives r's blank nodes the store's labels
	model[name] = &record.Record{Header: record.Header{IRI: name, Project: r.Project}, Graph: mapIRIs(r.Graph, absolute)}
	return err
}

func (w *world) stored(name rdf.IRI) rdf.IRI {
	return rdf.IRI(strings.TrimPrefix(string(name), w.baseURL))
}

func absolute(name rdf.IRI) rdf.IRI {
	if name[0] == '/' {
		return base + name
	}
	return name
}

func mapIRIs(g rdf.Graph, f func(rdf.IRI) rdf.IRI) (mapped rdf.Graph) {
	term := func(t rdf.Term) rdf.Term {
		if t.IsIRI() {
			return f(t.IRI()).Term()
		}
		return t
	}
	for _, t := range g {
		mapped.Add(term(t.Subject), f(t.Predicate), term(t.Object))
	}
	return mapped
}

func (w *world) compareViews(t *testing.T, v *store.View, state string) error {
	w.compare(t, v, state, 24, w.main)

	scope := store.Scope{Projects: pick(w.generator, []string{shown}, []string{shown, ""})}
	inScope := func(r *record.Record) bool { return slices.Contains(scope.Projects, r.Project) }
	if w.configured != nil {
		id := pick(w.generator, w.baseline, w.stream)
		at, err := v.In(scope).At(id)
		if err != nil {
			return err
		}
		visible := w.main.where(func(r *record.Record) bool { return r.Project != shown && inScope(r) })
		maps.Copy(visible, w.configured[id])
		w.compare(t, at, fmt.Sprintf("%s, in %q at configuration %d", state, scope.Projects, id), 12, visible)
	}

	also := []rdf.IRI{w.stored(recordIRI(w.recordNumber())), w.stored(recordIRI(w.recordNumber()))}[:w.IntN(3)]
	if len(also) > 0 {
		scope.Also = store.NewRecordSet(v, also)
	}
	visible := w.main.where(func(r *record.Record) bool { return inScope(r) || slices.Contains(also, w.stored(r.IRI)) })
	w.compare(t, v.In(scope), fmt.Sprintf("%s, in %q and %q", state, scope.Projects, also), 12, visible)
	return nil
}

// compare runs a number of random queries on a view that should show only some records. While those
// are few, it runs them on a dataset in memory too.
func (w *world) compare(t *testing.T, v *store.View, state string, count int, visible records) {
	var quads []rdf.Quad
	for _, name := range slices.Sorted(maps.Keys(visible)) {
		for _, triple := range visible[name].Graph {
			quads = append(quads, rdf.Quad{Triple: triple, Graph: graphName(name).Term()})
		}
	}
	d := newDataset(quads, true)
	stored, err := v.SPARQL(store.SPARQLOptions{BaseURL: w.baseURL, GraphName: func(name rdf.IRI) rdf.IRI { return w.stored(graphName(name)) }})
	if err != nil {
		t.Error(err) // Fatal would end the goroutine that runs a write
		return
	}
	var memory *sparql.Dataset
	if len(visible) < 20 {
		memory = inMemory(quads, true)
	}
	if w.size > 100 {
		count /= 2
	}
	for range count {
		text := w.query()
		q, err := syntax.ParseQuery(text, syntax.Options{})
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		w.queries++
		want, err := evaluate(q, d, naiveSteps)
		if errors.Is(err, errTooCostly) || want.ambiguous {
			continue
		}
		if err != nil {
			t.Errorf("%s: %v", text, err)
			continue
		}
		w.compared++
		if len(want.Solutions) > 0 || len(want.graph) > 0 || want.Boolean != nil && *want.Boolean {
			w.nonEmpty++
		}
		if memory == nil || w.verify(t, "in memory", memory, text, want) {
			w.verify(t, state, stored, text, want)
		}
	}
}

func (w *world) verify(t *testing.T, state string, d *sparql.Dataset, text string, want naiveAnswer) bool {
	got, err := execute(t, d, text)
	if errors.Is(err, context.DeadlineExceeded) { // a plan may repeat a cross product that the naive evaluator never makes
		t.Logf("over budget, %s:\n%s", state, text)
		w.overBudget++
		return false
	}
	problem := want.difference(got)
	if err != nil {
		problem = err.Error()
	}
	if problem != "" {
		t.Error(strings.ReplaceAll(state+":\n"+text+"\n"+problem, long, "…"))
	}
	return problem == ""
}

// difference says why an answer is not a right one, or returns "".
func (want naiveAnswer) difference(got answer) string {
	if len(want.rows) == 0 || !slices.Equal(want.Variables, got.Variables) {
		return rdftest.Diff(want.asGraph(true), got.asGraph(true))
	}
	// Each place may hold any row of its rank, as often as the row occurs.
	left := map[string]int{}
	for i, row := range want.rows {
		left[fmt.Sprint(want.ranks[i], row)]++
	}
	for i, row := range got.Solutions {
		for j := range row {
			row[j] = fold(row[j])
		}
		key := fmt.Sprint(want.ranks[min(want.first+i, len(want.ranks)-1)], row)
		left[key]--
		if left[key] < 0 {
			return fmt.Sprintf("row %d of %d is %v, want %d rows of %v such as %v", i, len(got.Solutions), row,
				len(want.Solutions), want.Variables, want.rows[min(want.first+i, len(want.rows)-1)])
		}
	}
	if len(got.Solutions) != len(want.Solutions) {
		maps.DeleteFunc(left, func(_ string, count int) bool { return count == 0 })
		return fmt.Sprintf("got %d rows of %v, want %d; not among them: %.500s", len(got.Solutions), want.Variables, len(want.Solutions), fmt.Sprint(left))
	}
	return ""
}
