package configurations_test

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/internal/testutil/pgtest"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/vocab"
)

// The model keeps a whole copy of a project for each baseline and stream, and for each source of a merge.

// An item is a change request in the model. The zero item is one that does not exist.
type item struct {
	title, description, status string
	tags, comments             uint64 // sets of numbers
}

// isChangedIn reports whether another version differs in more than comments that it lacks.
func (it item) isChangedIn(other item) bool {
	other.comments |= it.comments
	return other != it
}

type items map[rdf.IRI]item

// A snapshot is a copy, with all the copies that it descends from, itself included if it is frozen.
type snapshot struct {
	items     items
	ancestors map[*snapshot]bool
	number    int // counts the frozen ones from 1
}

type model struct {
	*app
	random             *rand.Rand
	all                map[rdf.IRI]*snapshot
	streams, baselines []rdf.IRI
	frozen, comments   int
	conflicts, merged  int
}

func (m *model) freeze(stream *snapshot) *snapshot {
	m.frozen++
	frozen := &snapshot{maps.Clone(stream.items), maps.Clone(stream.ancestors), m.frozen}
	frozen.ancestors[frozen], stream.ancestors[frozen] = true, true
	return frozen
}

// common returns the merge of the latest common ancestors.
func common(left, right map[*snapshot]bool) items {
	var shared []*snapshot
	for s := range left {
		if right[s] {
			shared = append(shared, s)
		}
	}
	slices.SortFunc(shared, func(a, b *snapshot) int { return b.number - a.number })
	base, included := shared[0].items, maps.Clone(shared[0].ancestors)
	for _, s := range shared {
		if !included[s] {
			base, _ = mergeItems(common(included, s.ancestors), s.items, base, 0)
			maps.Copy(included, s.ancestors)
		}
	}
	return base
}

// mergeItems takes the base in a conflict if no side is preferred.
func mergeItems(base, source, target items, prefer configurations.Side) (merged items, conflicts int) {
	merged = items{}
	iris := maps.Clone(source)
	maps.Copy(iris, target)
	for iri := range iris {
		b, s, t := base[iri], source[iri], target[iri]
		pick := func(b, s, t string) string {
			if s == b || s == t {
				return t
			} else if t == b {
				return s
			}
			conflicts++
			return [...]string{b, s, t}[prefer]
		}
		switch {
		case s == b:
			merged[iri] = t
		case t == b:
			merged[iri] = s
		case s == item{} && !b.isChangedIn(t), t == item{} && !b.isChangedIn(s):
		case s == item{} || t == item{}:
			conflicts++
			merged[iri] = [...]item{b, s, t}[prefer]
		default:
			merged[iri] = item{pick(b.title, s.title, t.title), pick(b.description, s.description, t.description), pick(b.status, s.status, t.status),
				s.tags&t.tags | (s.tags|t.tags)&^b.tags, s.comments&t.comments | (s.comments|t.comments)&^b.comments}
		}
	}
	maps.DeleteFunc(merged, func(_ rdf.IRI, it item) bool { return it == item{} })
	return merged, conflicts
}

func (m *model) pick(iris []rdf.IRI) rdf.IRI { return iris[m.random.IntN(len(iris))] }

func (m *model) write() {
	stream := m.pick(m.streams)
	in, all, word := m.in(stream), m.all[stream].items, fmt.Sprint("w", m.random.IntN(4))
	if len(all) < 3 || m.random.IntN(10) == 0 {
		all[in.Create("main/changes", `dcterms:title "`+word+`" ; dcterms:subject "0"`)] = item{title: word, status: "Open", tags: 1}
		return
	}
	iri := m.pick(slices.Sorted(maps.Keys(all)))
	it := all[iri]
	switch m.random.IntN(12) {
	case 0:
		in.Delete(iri)
		delete(all, iri)
		return
	case 1:
		if m.comments < 64 {
			in.comment(iri, fmt.Sprint(m.comments))
			it.comments |= 1 << m.comments
			m.comments++
		}
	case 2, 3:
		it.status = map[string]string{"Open": "In Progress", "In Progress": "Open"}[it.status]
		in.Set(iri, `oslc_cm:status "`+it.status+`"`)
	case 4, 5, 6:
		it.tags ^= 2 << m.random.IntN(4)
		tags := `"0"`
		for n := 1; n < 5; n++ {
			tags += strings.Repeat(fmt.Sprintf(`, "%d"`, n), int(it.tags>>n&1))
		}
		in.setOrdered(iri, "dcterms:subject "+tags)
	case 7, 8:
		it.description = word
		in.Set(iri, `dcterms:description "`+word+`"`)
	default:
		it.title = word
		in.Set(iri, `dcterms:title "`+word+`"`)
	}
	all[iri] = it
}

func (m *model) mergeAtRandom() {
	from, into := m.pick(slices.Concat(m.streams, m.streams, m.baselines[max(0, len(m.baselines)-3):])), m.pick(m.streams)
	if from == into {
		return
	}
	source, target := m.all[from], m.all[into]
	prefer := configurations.Source + configurations.Side(m.random.IntN(2))
	base := common(source.ancestors, target.ancestors)
	want, conflicts := mergeItems(base, source.items, target.items, prefer)
	request := configurations.MergeRequest{From: from, Into: into, Resolutions: map[string]configurations.Side{}}
	result, err := m.try(request)
	if len(result.Conflicts) > 0 {
		require.ErrorIs(m.t, err, fault.MergeConflicts)
		m.check(into)
		for _, c := range result.Conflicts {
			request.Resolutions[c.ID] = prefer
		}
		result, err = m.try(request)
	}
	require.NoError(m.t, err)
	ofOrder := func(c configurations.Conflict) bool { return c.Property == vocab.DCSubject } // which the model does not keep
	require.Len(m.t, slices.DeleteFunc(result.Conflicts, ofOrder), conflicts, "%v\ninto %v\nfrom %v", source.items, target.items, base)
	if source.number == 0 {
		source = m.freeze(source)
	}
	target.items = want
	maps.Copy(target.ancestors, source.ancestors)
	m.conflicts, m.merged = m.conflicts+conflicts, m.merged+result.Totals.Added+result.Totals.Removed+result.Totals.Changed
	m.check(into)
}

func setOf(numbers []string) (set uint64) {
	for _, text := range numbers {
		var n int
		_, _ = fmt.Sscan(text, &n)
		set |= 1 << n
	}
	return set
}

// check compares a configuration's resources, and a query's result, with the model.
func (m *model) check(iri rdf.IRI) {
	in, got, titled := m.in(iri), items{}, 0
	var resources []*resource.Resource
	var found int
	in.Read(func(r *resource.Reader) {
		result, err := r.View.Find(r.Context, query.Query{Where: r.IsResource()}, query.Page{})
		require.NoError(m.t, err)
		resources, err = r.ResourcesAt(result.Hits)
		require.NoError(m.t, err)
		found, err = r.View.Count(r.Context, query.Equals(vocab.DCTitle, rdf.String("w0")))
		require.NoError(m.t, err)
	})
	for _, res := range resources {
		got[res.IRI] = item{res.Title(), res.Value(vocab.DCDescription).Value(), res.Value(vocab.CMStatus).Value(),
			setOf(in.Values(res.IRI, vocab.DCSubject)), setOf(in.comments(res.IRI))}
		require.Equal(m.t, fmt.Sprint(got[res.IRI].status == "In Progress"), res.Value(vocab.CMInProgress).Value())
		if res.Title() == "w0" {
			titled++
		}
	}
	require.Equal(m.t, m.all[iri].items, got, iri)
	require.Equal(m.t, titled, found, iri)
}

func (m *model) checkComparison(from, to rdf.IRI) {
	want, got := map[rdf.IRI]configurations.Kind{}, map[rdf.IRI]configurations.Kind{}
	for iri := range m.all[from].items {
		want[iri] = configurations.Removed
	}
	for iri, after := range m.all[to].items {
		switch m.all[from].items[iri] {
		case after:
			delete(want, iri)
		case item{}:
			want[iri] = configurations.Added
		default:
			want[iri] = configurations.Changed
		}
	}
	for _, d := range m.compare(from, to, configurations.Page{}).Differences {
		if d.Kind != configurations.Moved {
			got[d.IRI] = d.Kind
		}
	}
	require.Equal(m.t, want, got, "%s to %s", from, to)
}

func runModel(t *testing.T, options store.Options, seed uint64, steps int) {
	m := &model{app: appOf(t, apptest.NewWith(t, options)), random: rand.New(rand.NewPCG(seed, 0)), streams: []rdf.IRI{mainStream}}
	m.all = map[rdf.IRI]*snapshot{mainStream: {items: items{}, ancestors: map[*snapshot]bool{}}}
	for range steps {
		switch n := m.random.IntN(100); {
		case n < 7:
			stream := m.pick(m.streams)
			baseline := m.baseline(stream)
			m.all[baseline], m.baselines = m.freeze(m.all[stream]), append(m.baselines, baseline)
		case n < 15 && len(m.baselines) > 0 && len(m.streams) < 4:
			baseline := m.pick(m.baselines)
			stream := m.stream(baseline)
			m.all[stream], m.streams = &snapshot{items: maps.Clone(m.all[baseline].items), ancestors: maps.Clone(m.all[baseline].ancestors)}, append(m.streams, stream)
		case n < 30:
			m.mergeAtRandom()
		case n < 35:
			both := slices.Concat(m.streams, m.baselines)
			m.checkComparison(m.pick(both), m.pick(both))
		case n < 37:
			_, err := m.CreateAs(access.Operator, "other/changes", titled)
			require.NoError(t, err)
		default:
			m.write()
		}
	}
	for iri := range m.all {
		m.check(iri)
	}
	require.Positive(t, m.conflicts, "the run proves too little")
	require.Greater(t, m.merged, steps/20, "the run proves too little")
}

func TestRandomWritesBaselinesStreamsAndMergesAgreeWithCopies(t *testing.T) {
	for seed := range uint64(3) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) { runModel(t, store.Options{}, seed, 400) })
	}
	t.Run("PostgreSQL", func(t *testing.T) { runModel(t, store.Options{PostgresURL: pgtest.URL(t)}, 4, 400) })
}
