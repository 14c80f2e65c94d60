package engine_test

import (
	"cmp"
	"iter"
	"maps"
	"slices"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/internal/engine"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A comparison checks the reads of one view against the model.
type comparison struct {
	randomizer
	view      *store.View
	model     *copyingModel
	selection selection
	visible   []string
	content   content
	alive     map[rdf.IRI]*record.Record
}

// compare runs every kind of read in a random scope, and returns how many matches its queries had.
// Changes after the committed version are a Tx's own.
func (d randomizer) compare(v *store.View, m *copyingModel, s selection, committed uint64) (matches int) {
	c := comparison{randomizer: d, view: v, model: m, selection: s, visible: projects}
	if d.IntN(3) == 0 {
		c.visible = projects[d.IntN(2):][:2]
		c.view = v.In(store.Scope{Projects: c.visible})
	}
	c.content = m.seen(s, c.visible)
	c.alive = c.content.alive(m.version)
	require.Equal(c, m.version, v.Version())
	for range 4 {
		iri := c.IRI()
		c.loads(iri)
		c.history(iri, committed)
		matches += c.find()
	}
	c.records()
	c.match()
	c.predicates()
	c.changes(committed)
	c.differences()
	return matches
}

func collect[T any](t require.TestingT, sequence iter.Seq2[T, error]) (all []T) { //nolint:forbidigo // a type parameter
	for item, err := range sequence {
		require.NoError(t, err)
		all = append(all, item)
	}
	return all
}

func (c comparison) someVersion() uint64 { return 1 + c.Uint64N(c.model.version+1) }

func (c comparison) same(want, got *record.Record, key store.Key) {
	if want.Header != got.Header || !slices.Equal(want.Graph, got.Graph) {
		require.Equal(c, want, got, "%+v in %v", key, c.selection)
	}
}

// load requires a record or, for nil, ErrNotFound.
func (c comparison) load(key store.Key, want *record.Record) {
	got := new(record.Record)
	err := c.view.Load(got, key, nil)
	if want == nil {
		require.ErrorIs(c, err, store.ErrNotFound, "%+v in %v", key, c.selection)
		return
	}
	require.NoError(c, err, "%+v in %v", key, c.selection)
	c.same(want, got, key)
}

func (c comparison) loads(iri rdf.IRI) {
	require.Equal(c, slices.Contains(c.model.order, iri), c.view.Taken(iri))
	_, err := c.view.Get(iri)
	require.Equal(c, c.alive[iri] != nil, err == nil, "%s: %v", iri, err)
	c.load(store.Key{IRI: iri}, c.content.asOf(iri, c.model.version))
	version := c.someVersion()
	c.load(store.Key{IRI: iri, AsOf: version}, c.content.asOf(iri, version))
	if len(c.model.log) == 0 {
		return
	}
	some := oneOf(c.randomizer, c.model.log...)
	if r := some.record; r.IsResource() {
		c.load(store.Key{UUID: r.UUID}, c.alive[r.IRI])
		c.load(store.Key{Origin: r.Origin}, c.alive[r.IRI])
	}
	want := some.record
	if !slices.Contains(c.visible, want.Project) || (some.change.Stream == store.Metadata) != c.selection.isMetadata() {
		want = nil
	}
	c.load(store.Key{IRI: some.record.IRI, Revision: some.record.Version}, want)
	if !slices.ContainsFunc(c.model.log, func(r revision) bool { return r.record.IRI == iri && r.record.Version == version }) {
		c.load(store.Key{IRI: iri, Revision: version}, nil)
	}
}

// page loads its hits as a list does.
func (d randomizer) page(v *store.View, q query.Query, page query.Page) (*query.Result, []rdf.IRI) {
	result, err := v.Find(d.Context(), q, page)
	require.NoError(d, err)
	iris := []rdf.IRI{}
	for _, hit := range result.Hits {
		var r record.Record
		require.NoError(d, v.Load(&r, store.Key{Number: hit.Number}, new(store.PropertySet)))
		iris = append(iris, r.IRI)
	}
	return result, iris
}

func (c comparison) find() int {
	q := c.Query()
	want := engine.FindNaively(c.model.order, c.alive, q)
	full, got := c.page(c.view, q, query.Page{})
	if len(q.Search) > 0 { // the model has no scores, so take them from the result
		scores := map[rdf.IRI]uint8{}
		for i, hit := range full.Hits {
			scores[got[i]] = hit.Score
		}
		slices.SortStableFunc(want, func(a, b rdf.IRI) int { return cmp.Compare(scores[b], scores[a]) })
	} else {
		count, err := c.view.Count(c.Context(), q.Where)
		require.NoError(c, err)
		require.Equal(c, len(want), count)
	}
	require.Equal(c, want, got, "%#v in %v", q, c.selection)
	if len(want) > 0 {
		c.excerpt(full.Hits[0].Number, c.alive[want[0]])
	}
	_, got = c.page(c.view, q, query.Page{Sample: true, Limit: 3})
	require.Subset(c, want, got)

	page := query.Page{Limit: oneOf(c.randomizer, 1, 2, 5), Skip: oneOf(c.randomizer, 0, len(want)/2), SkipTotal: c.IntN(2) == 0}
	for at, pages := page.Skip, 0; pages < 3; pages++ {
		result, got := c.page(c.view, q, page)
		end := min(at+page.Limit, len(want))
		require.Equal(c, want[at:end], got, "%#v", q)
		require.Equal(c, end < len(want), result.More)
		if !result.More {
			break
		}
		page.From, page.Skip = result.Before(), 0
		_, got = c.page(c.view, q, page)
		require.Equal(c, want[max(0, at-page.Limit):at], got, "%#v", q)
		at, page.From = end, result.After()
	}
	return len(want)
}

func (c comparison) excerpt(number uint32, want *record.Record) {
	var got record.Record
	var only store.PropertySet
	only.Add(vocab.DCTitle)
	require.NoError(c, c.view.Load(&got, store.Key{Number: number}, &only))
	require.Equal(c, want.Header, got.Header)
	require.Equal(c, want.Value(vocab.DCTitle), got.Value(vocab.DCTitle))
}

// inOrder returns records in order of creation.
func (c comparison) inOrder(records map[rdf.IRI]*record.Record) (ordered []*record.Record) {
	for _, iri := range c.model.order {
		if records[iri] != nil {
			ordered = append(ordered, records[iri])
		}
	}
	return ordered
}

func (c comparison) records() {
	version := oneOf(c.randomizer, 0, c.someVersion())
	want, got := c.inOrder(c.content.alive(cmp.Or(version, c.model.version))), collect(c, c.view.Records(version, 0))
	require.Len(c, got, len(want), "as of %d in %v", version, c.selection)
	for i, r := range got {
		key := store.Key{Number: r.Number, AsOf: version}
		c.same(want[i], r.Record, key)
		c.load(key, want[i])
	}
}

func (c comparison) match() {
	var pattern rdf.Triple
	if g := c.Record().Graph; len(g) > 0 {
		t := oneOf(c.randomizer, g...)
		pattern = oneOf(c.randomizer, rdf.Triple{Subject: t.Subject}, rdf.Triple{Predicate: t.Predicate}, rdf.Triple{Object: t.Object},
			rdf.Triple{Predicate: t.Predicate, Object: t.Object}, rdf.Triple{Subject: t.Subject, Predicate: t.Predicate})
	}
	var want []rdf.Quad
	for _, r := range c.inOrder(c.alive) {
		for _, t := range r.Graph {
			if t == (rdf.Triple{Subject: cmp.Or(pattern.Subject, t.Subject), Predicate: cmp.Or(pattern.Predicate, t.Predicate), Object: cmp.Or(pattern.Object, t.Object)}) {
				want = append(want, rdf.Quad{Triple: t, Graph: r.Subject()})
			}
		}
	}
	require.Equal(c, want, collect(c, c.view.Match(c.Context(), pattern.Subject, pattern.Predicate, pattern.Object)), "%v in %v", pattern, c.selection)
}

func (c comparison) predicates() {
	used := map[rdf.IRI]bool{}
	for _, r := range c.alive {
		for _, t := range r.Graph {
			used[t.Predicate] = true
		}
	}
	got, err := c.view.Predicates(c.Context())
	require.NoError(c, err)
	require.Equal(c, slices.Sorted(maps.Keys(used)), got)
	got, err = c.view.Predicates(c.Context(), vocab.DCTitle, "urn:x:unused")
	require.NoError(c, err)
	require.NotContains(c, got, rdf.IRI("urn:x:unused"))
	if used[vocab.DCTitle] || len(c.selection) > 0 { // in the main streams, an unused one may count until a flush
		require.Equal(c, used[vocab.DCTitle], slices.Contains(got, vocab.DCTitle))
	}
}

func (c comparison) someRange() store.ChangeRange {
	return store.ChangeRange{
		After: oneOf(c.randomizer, 0, c.someVersion()), UpTo: oneOf(c.randomizer, 0, c.someVersion()),
		Reverse: c.IntN(2) == 0, OmitTriples: c.IntN(2) == 0, ResourcesOnly: c.IntN(4) == 0,
	}
}

func (c comparison) history(iri rdf.IRI, committed uint64) {
	r := c.someRange()
	r.Of = iri
	c.sameChanges(r, c.content[iri], committed)
}

func (c comparison) changes(committed uint64) {
	r := c.someRange()
	r.AllStreams = c.IntN(4) == 0
	c.sameChanges(r, slices.DeleteFunc(slices.Clone(c.model.log), func(each revision) bool {
		return !slices.Contains(c.visible, each.record.Project) || !r.AllStreams && !slices.Contains(c.content[each.record.IRI], each)
	}), committed)
}

func (c comparison) sameChanges(r store.ChangeRange, revisions []revision, committed uint64) {
	var want []record.Change
	for _, each := range revisions {
		change := *each.change
		if r.OmitTriples {
			change.Added, change.Removed, change.Reordered = nil, nil, nil
		}
		if change.Version > r.After && change.Version <= min(committed, cmp.Or(r.UpTo, committed)) && (each.record.IsResource() || !r.ResourcesOnly) {
			want = append(want, change)
		}
	}
	if r.Reverse {
		slices.Reverse(want)
	}
	got := collect(c, c.view.Changes(c.Context(), r))
	require.Len(c, got, len(want), "%+v in %v", r, c.selection)
	for i, change := range got {
		for _, each := range []*record.Change{change, &want[i]} { // an empty graph may or may not be nil
			each.Added, each.Removed = without(each.Added, nil), without(each.Removed, nil)
		}
		slices.Sort(change.Reordered)
		require.Equal(c, want[i], *change, "%+v in %v", r, c.selection)
	}
}

func (c comparison) differences() {
	s := c.randomizer.selection(c.model, 1)
	other, err := c.view.At(s.ids()...)
	require.NoError(c, err)
	theirs := c.model.seen(s, c.visible).alive(c.model.version)
	want := slices.DeleteFunc(append([]rdf.IRI{}, c.model.order...), func(iri rdf.IRI) bool { return c.alive[iri] == theirs[iri] })
	got, err := c.view.Differences(c.Context(), other)
	require.NoError(c, err)
	require.Equal(c, want, got, "%v and %v", c.selection, s)
}
