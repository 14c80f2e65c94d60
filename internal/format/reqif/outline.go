package reqif

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
)

// An outline is a document's places in their order. Each is at most one level below the one before.
type outline []place

// A place is known by its target, and by how many places that has before it, since some tools renew the identifiers of places.
type place struct {
	Target rdf.IRI
	Depth  int
}

func outlineOf(o *documents.Outline) outline {
	places := make(outline, len(o.Entries))
	for i, e := range o.Entries {
		places[i] = place{e.Target, e.Depth}
	}
	return places
}

// MarshalText writes the depth and the identifier of each place, such as "0:7 1:REQ-2".
func (o outline) MarshalText() ([]byte, error) {
	texts := make([]string, len(o))
	for i, p := range o {
		texts[i] = strconv.Itoa(p.Depth) + ":" + strings.TrimPrefix(string(p.Target), resource.ResourcesPath)
	}
	return []byte(strings.Join(texts, " ")), nil
}

// UnmarshalText reads what MarshalText wrote.
func (o *outline) UnmarshalText(text []byte) error {
	deepest := 0
	for field := range strings.FieldsSeq(string(text)) {
		number, identifier, _ := strings.Cut(field, ":")
		depth, err := strconv.Atoi(number)
		if err != nil || depth < 0 || depth > deepest || !resource.IsIdentifier(identifier) {
			return errors.New("the outline is malformed")
		}
		*o, deepest = append(*o, place{resource.IRIOf(identifier), depth}), depth+1
	}
	return nil
}

type placeKey struct {
	target rdf.IRI
	nth    int
}

func (o outline) keys() []placeKey {
	keys, count := make([]placeKey, len(o)), map[rdf.IRI]int{}
	for i, p := range o {
		keys[i] = placeKey{p.Target, count[p.Target]}
		count[p.Target]++
	}
	return keys
}

// A tree is an outline by parents. The zero key is its root.
type tree struct {
	order    []placeKey
	rank     map[placeKey]int
	parent   map[placeKey]placeKey
	children map[placeKey][]placeKey
}

// tree returns some of an outline's places. What is below another moves up.
func (o outline) tree(keep func(placeKey) bool) tree {
	t := tree{rank: map[placeKey]int{}, parent: map[placeKey]placeKey{}, children: map[placeKey][]placeKey{}}
	parents := []placeKey{{}} // for a place at each depth
	for i, key := range o.keys() {
		parents = parents[:o[i].Depth+1]
		parent := parents[o[i].Depth]
		if !keep(key) {
			parents = append(parents, parent)
			continue
		}
		t.rank[key], t.parent[key] = len(t.order), parent
		t.order, t.children[parent], parents = append(t.order, key), append(t.children[parent], key), append(parents, key)
	}
	return t
}

func (t tree) has(key placeKey) bool {
	_, ok := t.parent[key]
	return ok
}

// outline returns the places that can be reached from the root, no deeper than a document may be.
func (t tree) outline() (o outline) {
	var add func(parent placeKey, depth int)
	add = func(parent placeKey, depth int) {
		for _, key := range t.children[parent] {
			o = append(o, place{key.target, min(depth, documents.MaxDepth-1)})
			add(key, depth+1)
		}
	}
	add(placeKey{}, 0)
	return o
}

// only returns the outline without the places of some targets.
func (o outline) only(keep func(rdf.IRI) bool) outline {
	return o.tree(func(key placeKey) bool { return keep(key.target) }).outline()
}

// An outlineMerge is the three-way merge of two outlines: of which places there are, of each one's parent, and of the order below each parent.
type outlineMerge struct {
	base, ours, theirs tree
	preferred, other   tree
	parent             map[placeKey]placeKey
	conflict           bool
}

// mergeOutlines returns the outline with both sides' changes. Where those conflict it says so, and follows one side.
func mergeOutlines(base, ours, theirs outline, prefer Side) (merged outline, conflict bool) {
	all := func(placeKey) bool { return true }
	b, o, t := base.tree(all), ours.tree(all), theirs.tree(all)
	stays := func(key placeKey) bool { return o.has(key) && t.has(key) || !b.has(key) }
	m := &outlineMerge{base: base.tree(stays), ours: ours.tree(stays), theirs: theirs.tree(stays)}
	m.preferred, m.other = m.ours, m.theirs
	if prefer == Theirs {
		m.preferred, m.other = m.theirs, m.ours
	}
	m.chooseParents(false)
	merged = m.arrange()
	if len(merged) < len(m.parent) { // each side has moved one place below the other
		m.chooseParents(true)
		merged, m.conflict = m.arrange(), true
	}
	return merged, m.conflict
}

func (m *outlineMerge) chooseParents(byPreference bool) {
	m.parent = map[placeKey]placeKey{}
	for _, key := range m.other.order {
		m.parent[key] = m.other.parent[key]
	}
	for _, key := range m.preferred.order {
		preferred := m.preferred.parent[key]
		other, isShared := m.parent[key]
		base, inBase := m.base.parent[key]
		if isShared && inBase && preferred == base && !byPreference {
			continue
		}
		m.parent[key], m.conflict = preferred, m.conflict || isShared && other != preferred && (!inBase || other != base)
	}
}

func (m *outlineMerge) arrange() outline {
	merged := tree{children: map[placeKey][]placeKey{}}
	for _, parent := range m.parent {
		if merged.children[parent] == nil {
			merged.children[parent] = m.childrenOf(parent)
		}
	}
	return merged.outline()
}

func (m *outlineMerge) childrenOf(parent placeKey) []placeKey {
	filter := func(keys []placeKey, keep func(placeKey) bool) []placeKey {
		return slices.DeleteFunc(slices.Clone(keys), func(key placeKey) bool { return !keep(key) })
	}
	isHere := func(key placeKey) bool { return m.parent[key] == parent }
	isShared := func(key placeKey) bool {
		return m.ours.has(key) && m.theirs.has(key) && m.ours.parent[key] == parent && m.theirs.parent[key] == parent
	}
	isAsInBase := func(keys []placeKey) bool {
		return len(filter(keys, m.base.has)) == len(keys) && slices.IsSortedFunc(keys, func(a, b placeKey) int { return m.base.rank[a] - m.base.rank[b] })
	}
	leading, following := filter(m.preferred.children[parent], isHere), filter(m.other.children[parent], isHere)
	switch first, second := filter(leading, isShared), filter(following, isShared); {
	case slices.Equal(first, second) || isAsInBase(second):
	case isAsInBase(first):
		leading, following = following, leading
	default:
		m.conflict = true
	}
	// What only the other side has here follows the place that it follows there.
	after, anchor := map[placeKey][]placeKey{}, placeKey{}
	for _, key := range following {
		if isShared(key) {
			anchor = key
		} else {
			after[anchor] = append(after[anchor], key)
		}
	}
	children := after[placeKey{}]
	for _, key := range leading {
		children = append(append(children, key), after[key]...)
	}
	return children
}
