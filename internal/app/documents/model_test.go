package documents_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/testutil/apptest"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A line is a place in the naive model, which is the document as a list of indented lines.
type line struct {
	key    string
	target rdf.IRI
	depth  int
	isText bool
}

type lines []line

func linesOf(a *app) (all lines) {
	all = lines{}
	for _, e := range a.entries() {
		require.Equal(a.t, e.Kind == documents.Requirement, e.IsMember, "%s is %s", e.Target, e.Kind)
		all = append(all, line{e.Key, e.Target, e.Depth, !e.IsMember})
	}
	return all
}

// end returns the index after a line and those below it.
func (l lines) end(i int) int {
	end := i + 1
	for end < len(l) && l[end].depth > l[i].depth {
		end++
	}
	return end
}

func (l lines) index(key string) int {
	return slices.IndexFunc(l, func(x line) bool { return x.key == key })
}

func (l lines) insert(block lines, at documents.Where) lines {
	i, depth, end := -1, -1, len(l)
	if at.Place != "" {
		i = l.index(at.Place)
		depth, end = l[i].depth, l.end(i)
	}
	switch at.Relation {
	case documents.LastIn:
		i, depth = end, depth+1
	case documents.FirstIn:
		i, depth = i+1, depth+1
	case documents.After:
		i = end
	}
	block, shift := slices.Clone(block), depth-block[0].depth
	for j := range block {
		block[j].depth += shift
	}
	return slices.Concat(l[:i], block, l[i:])
}

func (l lines) move(i int, to documents.Where) lines {
	return slices.Concat(l[:i], l[l.end(i):]).insert(l[i:l.end(i)], to)
}

func (l lines) remove(i int) lines {
	rest := slices.Clone(l)
	for j := i + 1; j < l.end(i); j++ {
		rest[j].depth--
	}
	return slices.Delete(rest, i, i+1)
}

func (l lines) members() (members []rdf.IRI) {
	members = []rdf.IRI{}
	for _, x := range l {
		if !x.isText && !slices.Contains(members, x.target) {
			members = append(members, x.target)
		}
	}
	return members
}

func (l lines) textKeys() (keys []string) {
	for _, x := range l {
		if x.isText {
			keys = append(keys, x.key)
		}
	}
	return keys
}

func (l lines) nodes() (nodes []*documents.Node) {
	for i := 0; i < len(l); i = l.end(i) {
		nodes = append(nodes, &documents.Node{Key: l[i].key, Target: l[i].target, Children: l[i+1 : l.end(i)].nodes()})
	}
	return nodes
}

// A modelled is a configuration with what its document should be.
type modelled struct {
	*app
	lines  lines
	random *rand.Rand
	added  []string // the keys of the places that it has made since it was last merged
}

func (m *modelled) check(step string) {
	require.Equal(m.t, m.lines, linesOf(m.app), step)
	require.Equal(m.t, m.lines.members(), m.uses(), step)
}

func (m *modelled) spot() documents.Where {
	if len(m.lines) == 0 || m.random.IntN(8) == 0 {
		return documents.Where{Relation: documents.Relation(m.random.IntN(2))}
	}
	return documents.Where{Relation: documents.Relation(m.random.IntN(4)), Place: m.lines[m.random.IntN(len(m.lines))].key}
}

func (m *modelled) step() {
	at := m.spot()
	if len(m.lines) < 4 || m.random.IntN(4) == 0 {
		title := []string{"H", "N", "r", "r"}[m.random.IntN(4)] + strconv.FormatUint(m.version(), 10)
		key := m.add(at.Relation, at.Place, title)
		m.lines, m.added = m.lines.insert(lines{{key, m.entry(title).Target, 0, title[0] != 'r'}}, at), append(m.added, key)
		return
	}
	i := m.random.IntN(len(m.lines))
	x, to := m.lines[i], m.lines.index(at.Place)
	switch kind := m.random.IntN(13); {
	case kind == 0:
		m.edit(func(e *documents.Editor) (err error) {
			x.key, err = e.Insert(at, x.target)
			return err
		})
		m.lines, m.added = m.lines.insert(lines{x}, at), append(m.added, x.key)
	case kind <= 2:
		m.edit(func(e *documents.Editor) error { return e.Remove(x.key) })
		m.lines = m.lines.remove(i)
	case kind == 3:
		m.changeLevel(i)
	case kind <= 5:
		m.writeMembers()
	case kind == 10:
		m.deleteAndRestore(x.target)
	case kind == 11:
		m.revert()
	case kind == 12:
		m.importMembers()
	case to == i:
	case to > i && to < m.lines.end(i):
		require.ErrorIs(m.t, m.try(func(e *documents.Editor) error { return e.Move(x.key, at) }), fault.MoveIntoItself)
	case kind == 6:
		m.lines = m.lines.move(i, at)
		m.edit(func(e *documents.Editor) error {
			_, err := e.Set(m.lines.nodes())
			return err
		})
	default:
		m.edit(func(e *documents.Editor) error { return e.Move(x.key, at) })
		m.lines = m.lines.move(i, at)
	}
}

// changeLevel indents a line if it can, and else outdents it.
func (m *modelled) changeLevel(i int) {
	x, above := m.lines[i], i-1
	for above >= 0 && m.lines[above].depth > x.depth {
		above--
	}
	if above < 0 {
		return
	}
	to := documents.Where{Relation: documents.After, Place: m.lines[above].key}
	if m.lines[above].depth == x.depth {
		to.Relation = documents.LastIn
	}
	m.edit(func(e *documents.Editor) error { return e.Move(x.key, to) })
	m.lines = m.lines.move(i, to)
}

// writeMembers writes oslc_rm:uses. The model says which members must come out, and that no text is lost.
func (m *modelled) writeMembers() {
	want := slices.DeleteFunc(m.lines.members(), func(rdf.IRI) bool { return m.random.IntN(8) == 0 })
	want = append(want, m.requirement("new"))
	sent, ordered := slices.Clone(want), m.random.IntN(3) > 0
	for range m.random.IntN(4) {
		i, j := m.random.IntN(len(sent)), m.random.IntN(len(sent))
		sent[i], sent[j] = sent[j], sent[i]
	}
	if ordered {
		want = sent
	}
	require.NoError(m.t, m.setUses(sent, ordered))
	m.expectMembers(want)
}

// expectMembers takes the document as it is, which must have some members in their order, and all the text that it had.
func (m *modelled) expectMembers(want []rdf.IRI) {
	after := linesOf(m.app)
	require.Equal(m.t, want, after.members())
	require.ElementsMatch(m.t, m.lines.textKeys(), after.textKeys())
	m.lines = after
}

// deleteAndRestore must change nothing, though the members are written meanwhile and the document is deleted too.
func (m *modelled) deleteAndRestore(target rdf.IRI) {
	m.Delete(target)
	require.NoError(m.t, m.setUses(m.uses(), true))
	m.Delete(doc)
	deleted := []rdf.IRI{target, doc}
	m.random.Shuffle(2, func(i, j int) { deleted[i], deleted[j] = deleted[j], deleted[i] })
	for _, iri := range deleted {
		m.restore(iri)
	}
}

// revert takes back a write of the members, which must bring back those of the revision.
func (m *modelled) revert() {
	m.writeMembers()
	want, revision := m.lines.members(), strconv.FormatUint(m.Get(doc).Version, 10)
	m.writeMembers()
	m.Write(func(w *resource.Writer) error {
		_, err := w.Revert(doc, resource.Precondition{}, revision)
		return err
	})
	got := m.uses()
	require.ElementsMatch(m.t, want, got)
	m.expectMembers(got)
}

// importMembers imports a file that has the members, with a new one first, and no place.
func (m *modelled) importMembers() {
	want, quads := append([]rdf.IRI{m.requirement("imported")}, m.lines.members()...), ""
	for _, member := range want {
		quads += fmt.Sprintf("<%s%s> <%s> <%[1]s%[4]s> .\n", apptest.BaseURL, doc, vocab.RMUses, member)
	}
	m.importQuads(quads)
	m.expectMembers(want)
}

// mergeFrom merges another stream. What either has added must be there, and so must the members that both have.
func (m *modelled) mergeFrom(source *modelled) {
	m.merge(source.app, []configurations.Side{configurations.Source, configurations.Target}[m.random.IntN(2)])
	after := linesOf(m.app)
	for _, side := range []*modelled{m, source} {
		for _, key := range side.added {
			require.Equal(m.t, side.lines.index(key) >= 0, after.index(key) >= 0, "the place %s", key)
		}
	}
	for _, member := range m.lines.members() {
		require.True(m.t, slices.Contains(after.members(), member) || !slices.Contains(source.lines.members(), member), member)
	}
	m.lines, m.added, source.added = after, nil, nil
	collection := m.Get(doc)
	m.Read(func(r *resource.Reader) {
		draft, err := r.DraftOutline(collection.Header)
		require.NoError(m.t, err)
		found, err := r.HasOutline(collection)
		require.NoError(m.t, err)
		if found {
			require.True(m.t, draft.Difference().IsEmpty(), "the stored places are a tree of all members")
		}
	})
}

func TestAgainstANaiveModel(t *testing.T) {
	t.Parallel()
	for seed := range uint64(6) {
		t.Run(fmt.Sprint("seed ", seed), func(t *testing.T) {
			t.Parallel()
			random, a := rand.New(rand.NewPCG(seed, 18)), newApp(t, "a", "b", "c", "d", "e")
			main := &modelled{app: a, lines: linesOf(a), random: random}
			streams := []*modelled{main, {app: a.branch(), lines: main.lines, random: random}}
			var baselines []*modelled
			for step := range 120 {
				side := random.IntN(2)
				m := streams[side]
				switch random.IntN(16) {
				case 0:
					baselines = append(baselines, &modelled{app: m.baseline(), lines: m.lines})
				case 1:
					m.mergeFrom(streams[1-side])
				default:
					m.step()
				}
				m.check(fmt.Sprint("step ", step))
			}
			main.mergeFrom(streams[1])
			streams[1].mergeFrom(main)
			require.Equal(t, main.lines, streams[1].lines, "after merges both ways")
			for _, m := range append(baselines, streams...) {
				m.check("at the end")
			}
			copied := emptyApp(t)
			copied.importQuads(main.export())
			require.Equal(t, main.lines, linesOf(copied))
		})
	}
}
