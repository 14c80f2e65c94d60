package engine_test

import (
	"bytes"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strconv"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/internal/engine"
	"oslcd/store/query"
	"oslcd/store/record"
)

// panicking fails by a panic, which a transaction returns as an error. FailNow would end the store's writer.
type panicking struct{ *testing.T }

func (panicking) FailNow() { panic("an assertion failed") }

// A randomizer makes the random choices of one goroutine.
type randomizer struct {
	panicking
	engine.Generator
}

func oneOf[T comparable](d randomizer, from ...T) T { return from[d.IntN(len(from))] }

// selection returns random configurations. Baselines are kept with a chance of one in some.
func (d randomizer) selection(m *copyingModel, some int) selection {
	s := selection{}
	if d.IntN(10) == 0 {
		for _, project := range projects {
			s[project] = store.Configuration{ID: store.Metadata}
		}
		return s
	}
	for range min(len(m.configurations), oneOf(d, 0, 1, 2, 4)) {
		if c := oneOf(d, m.configurations...); !c.Baseline || d.IntN(some) == 0 {
			s[c.Project] = c
		}
	}
	return s
}

// A storeTest makes the same random changes to a store and to a copyingModel.
type storeTest struct {
	randomizer
	url   string
	nodes []*store.Store
	model *copyingModel
	// models holds the model after each write, by the value that the write gives to a setting.
	models sync.Map
	writes int
	found  atomic.Int64 // matches of queries outside the main streams
}

func newStoreTest(t *testing.T, seed uint64, url string) *storeTest {
	st := &storeTest{randomizer: randomizer{panicking{t}, engine.NewGenerator(seed, []int{8, 25, 70}[seed%3])}, model: newCopyingModel()}
	st.models.Store("", st.model)
	st.Tune(t)
	st.openNodes(url)
	t.Cleanup(st.closeNodes)
	return st
}

func (st *storeTest) open(dir string) *store.Store {
	s, err := store.Open(dir, store.Options{PostgresURL: st.url, Logger: slog.New(slog.DiscardHandler)})
	require.NoError(st.T, err)
	return s
}

func (st *storeTest) openNodes(url string) {
	st.url = url
	st.nodes = []*store.Store{st.open(st.TempDir())}
	if url != "" {
		st.nodes = append(st.nodes, st.open(st.TempDir()))
	}
}

func (st *storeTest) closeNodes() {
	for _, node := range st.nodes {
		assert.NoError(st, node.Close())
	}
}

func (st *storeTest) node() *store.Store { return oneOf(st.randomizer, st.nodes...) }

// nextRecord returns what to put: a new description, or an edit of the old one.
func (st *storeTest) nextRecord(m *copyingModel, s selection) (r, old *record.Record) {
	r = st.Record()
	if m.projectOf[r.IRI] == "" {
		m.projectOf[r.IRI] = oneOf(st.randomizer, "main", "main", "main", "secret", "third")
	}
	r.Project = m.projectOf[r.IRI]
	if r.IsResource() {
		r.Origin = "https://old.example" + r.IRI
	}
	old = m.contentOf(r.Project, s[r.Project].ID).asOf(r.IRI, m.version)
	if old == nil || old.Deleted || st.IntN(3) == 0 {
		return r, old
	}
	edited := slices.Concat(old.Graph, r.Graph[:min(len(r.Graph), st.IntN(2))])
	for range oneOf(st.randomizer, 0, 1, 1, 6) * min(1, len(edited)) {
		i, j := st.IntN(len(edited)), st.IntN(len(edited))
		edited[i], edited[j] = edited[j], edited[i]
	}
	r.Graph = edited[min(len(edited), st.IntN(3)/2):]
	return r, old
}

// change puts or deletes a random record that is not among some, and adds it to those unless they are nil.
func (st *storeTest) change(tx *store.Tx, m *copyingModel, s selection, changed map[rdf.IRI]bool) {
	r, old := st.nextRecord(m, s)
	if changed[r.IRI] {
		return
	}
	want, in, exists := normalized(r), s[r.Project], old != nil && !old.Deleted
	var err error
	if st.IntN(5) == 0 {
		err = tx.Delete(r.IRI)
		if !exists {
			require.ErrorIs(st, err, store.ErrNotFound)
			return
		}
		want.Deleted, want.Graph = true, nil
	} else {
		if !s.isMetadata() && m.main[r.Project][r.IRI] != nil {
			r.Project = oneOf(st.randomizer, projects...) // which must not count
		}
		err = tx.Put(r)
	}
	switch {
	case exists && !want.Deleted && slices.Equal(old.Graph, want.Graph):
		require.NoError(st, err)
		require.Equal(st, m.version, tx.Version(), "nothing differs")
	case in.Baseline:
		require.ErrorIs(st, err, store.ErrFrozen)
		require.Equal(st, m.version, tx.Version())
	default:
		require.NoError(st, err)
		require.Contains(st, []uint64{m.version + 1, m.version + 2}, tx.Version(), "a change makes one copy at the most")
		want.Version, want.Changed = tx.Version(), tx.Now()
		m.add(in.ID, want)
		if changed != nil {
			changed[r.IRI] = true
		}
	}
}

func (st *storeTest) addConfiguration(tx *store.Tx, m *copyingModel) {
	from := store.Configuration{Project: oneOf(st.randomizer, "main", "main", "secret")}
	if n := len(m.configurations); n > 0 && st.IntN(4) > 0 {
		from = m.configurations[max(st.IntN(n), st.IntN(n))]
	}
	var c store.Configuration
	var err error
	if from.Baseline {
		c, err = tx.AddStream(from.ID)
	} else {
		c, err = tx.AddBaseline(from.Project, from.ID)
	}
	require.NoError(st, err)
	want := store.Configuration{
		ID: store.Metadata + 1 + store.ConfigurationID(len(m.configurations)), Project: from.Project, Baseline: !from.Baseline, Parent: from.ID, Version: m.version,
	}
	require.Equal(st, want, c)
	m.addConfiguration(c)
}

var errRefused = errors.New("refused")

// write runs a write on a copy of the model, and keeps that copy unless it makes the write fail.
func (st *storeTest) write(bulk bool, steps int) {
	m, refused, node := st.model.clone(), st.IntN(8) == 0, st.node()
	run, changed := node.Update, map[rdf.IRI]bool(nil)
	if bulk {
		run, changed = node.Bulk, map[rdf.IRI]bool{}
	}
	st.writes++
	name := strconv.Itoa(st.writes)
	err := run(st.Context(), func(tx *store.Tx) error {
		st.changeMany(tx, m, steps, changed)
		st.models.Store(name, m)
		require.NoError(st, tx.SetSetting("model", "", []byte(name)))
		if refused {
			return errRefused
		}
		return nil
	})
	if refused {
		require.ErrorIs(st.T, err, errRefused)
		return
	}
	require.NoError(st.T, err)
	st.model = m
}

// changeMany goes back and forth between a few views of a Tx, each of which must see what the others wrote.
func (st *storeTest) changeMany(tx *store.Tx, m *copyingModel, steps int, changed map[rdf.IRI]bool) {
	var selections []selection
	var views []*store.Tx
	for range steps {
		if len(views) == 0 || st.IntN(6) == 0 {
			s := st.selection(m, 4)
			at, err := tx.At(s.ids()...)
			require.NoError(st, err)
			selections, views = append(selections, s), append(views, at)
		}
		switch n, choice := st.IntN(len(views)), st.IntN(12); {
		case choice == 0 && changed == nil:
			st.addConfiguration(tx, m)
		case choice == 1 && changed == nil:
			st.compare(views[n].View, m, selections[n], st.model.version)
		default:
			st.change(views[n], m, selections[n], changed)
		}
	}
}

// read compares some random configurations with the model of the state that it finds.
func (st *storeTest) read(d randomizer, node *store.Store, selections int) error {
	return node.View(st.Context(), func(v *store.View) error {
		stored, _ := st.models.Load(string(v.Setting("model", "")))
		m := stored.(*copyingModel)
		for range selections {
			s := d.selection(m, 1)
			at, err := v.At(s.ids()...)
			require.NoError(d, err)
			if found := d.compare(at, m, s, m.version); len(s) > 0 {
				st.found.Add(int64(found))
			}
		}
		return nil
	})
}

// readEvery compares each configuration, by itself.
func (st *storeTest) readEvery(node *store.Store) {
	require.NoError(st.T, node.View(st.Context(), func(v *store.View) error {
		for _, c := range st.model.configurations {
			at, err := v.At(c.ID)
			require.NoError(st, err)
			st.compare(at, st.model, selection{c.Project: c}, st.model.version)
		}
		return nil
	}))
	_, err := node.CheckWith(st.Context(), store.CheckOptions{})
	require.NoError(st.T, err)
}

// walk reads the pages of a query, with writes between them. They must have the order that the
// matches had at the first page, and lack none that matched all along.
func (st *storeTest) walk() {
	s, q, page := st.selection(st.model, 1), st.Query(), query.Page{Limit: 3}
	find := func() []rdf.IRI {
		return engine.FindNaively(st.model.order, st.model.seen(s, projects).alive(st.model.version), q)
	}
	always, seen := find(), []rdf.IRI{}
	for more := true; more; st.write(false, 4) {
		now := find()
		always = slices.DeleteFunc(always, func(iri rdf.IRI) bool { return !slices.Contains(now, iri) })
		require.NoError(st.T, st.node().View(st.Context(), func(v *store.View) error {
			at, err := v.At(s.ids()...)
			require.NoError(st, err)
			result, iris := st.page(at, q, page)
			require.Subset(st, now, iris)
			seen, more = append(seen, iris...), result.More
			if more {
				page.From, page.Limit = result.After(), page.Limit+3
			}
			return nil
		}))
	}
	require.Len(st.T, slices.Compact(slices.Sorted(slices.Values(seen))), len(seen), "a match came twice")
	seen = slices.DeleteFunc(seen, func(iri rdf.IRI) bool { return !slices.Contains(always, iri) })
	if len(q.Search) > 0 { // the model has no scores
		require.ElementsMatch(st.T, always, seen, "%#v", q)
	} else {
		require.Equal(st.T, always, seen, "%#v", q)
	}
}

func (st *storeTest) maintain(otherKind func() string) {
	n, ctx := st.IntN(len(st.nodes)), st.Context()
	switch node := st.nodes[n]; st.IntN(6) {
	case 0:
		require.NoError(st.T, node.Close())
		st.Tune(st.T)
		st.nodes[n] = st.open(node.Status().Dir)
	case 1:
		require.NoError(st.T, node.Compact(ctx))
	case 2:
		_, err := node.CheckWith(ctx, store.CheckOptions{Rebuild: true})
		require.NoError(st.T, err)
	case 3: // what comes after the backup must leave no trace
		var backup bytes.Buffer
		require.NoError(st.T, node.Backup(ctx, &backup))
		then := st.model
		st.write(false, 30)
		st.readEvery(st.node())
		require.NoError(st.T, st.node().Restore(ctx, &backup, store.RestoreOptions{Force: true}))
		st.model = then
	case 4:
		var backup bytes.Buffer
		require.NoError(st.T, node.Backup(ctx, &backup))
		st.closeNodes()
		st.openNodes(otherKind())
		require.NoError(st.T, st.node().Restore(ctx, &backup, store.RestoreOptions{}))
	default:
		require.NoError(st.T, node.Check(ctx))
	}
}

func (st *storeTest) run(rounds int, otherKind func() string) {
	st.write(false, 40)
	for range rounds {
		switch st.IntN(10) {
		case 0:
			st.maintain(otherKind)
		case 1:
			st.walk()
		case 2, 3:
			st.write(true, oneOf(st.randomizer, 0, 5, 60)) // which also flushes the tail
		default:
			st.write(false, oneOf(st.randomizer, 1, 5, 25))
		}
		require.NoError(st.T, st.read(st.randomizer, st.node(), 2))
	}
	for _, node := range st.nodes {
		st.readEvery(node)
	}
	require.Positive(st.T, st.found.Load(), "the queries should find something")
}

func TestConfigurationsAgreeWithAModelThatCopiesEverything(t *testing.T) {
	for seed := range engine.Seeds(15) {
		t.Run(fmt.Sprint("embedded, seed ", seed), func(t *testing.T) {
			newStoreTest(t, seed, "").run(30, func() string { return "" })
		})
	}
	for seed := range engine.Seeds(6) {
		t.Run(fmt.Sprint("postgres, seed ", seed), func(t *testing.T) {
			st := newStoreTest(t, 1000+seed, pgtest.URL(t))
			st.run(30, func() string {
				if st.url != "" {
					return ""
				}
				return pgtest.URL(t)
			})
		})
	}
}

func TestReadersOfConfigurationsAgreeWithTheModelBesideAWriter(t *testing.T) {
	for kind, url := range map[string]func(testing.TB) string{"embedded": func(testing.TB) string { return "" }, "postgres": pgtest.URL} {
		t.Run(kind, func(t *testing.T) {
			st := newStoreTest(t, 1, url(t))
			var readers sync.WaitGroup
			var done atomic.Bool
			defer readers.Wait()
			defer done.Store(true)
			for n := range 3 {
				d := randomizer{st.panicking, engine.NewGenerator(uint64(100+n), 25)}
				readers.Go(func() {
					for !done.Load() && !t.Failed() {
						assert.NoError(t, st.read(d, oneOf(d, st.nodes...), 1))
					}
				})
			}
			for st.writes < 40 || st.found.Load() < 100 && !t.Failed() && st.writes < 400 {
				st.write(false, 6)
			}
			require.Positive(t, st.found.Load())
		})
	}
}
