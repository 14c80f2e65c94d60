package reqif

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// theirOutline returns a specification's hierarchy, and for each target whether it is a heading or a note.
func (m *merger) theirOutline() (o outline, isText map[rdf.IRI]bool) {
	isText = map[rdf.IRI]bool{}
	var add func(nodes []*model.Node, depth int)
	add = func(nodes []*model.Node, depth int) {
		for _, n := range nodes {
			it := m.byID[n.Object]
			if depth >= documents.MaxDepth {
				m.Notes.Add("Places below level "+strconv.Itoa(documents.MaxDepth)+" were moved up", n.ID)
			}
			o, isText[it.iri] = append(o, place{it.iri, min(depth, documents.MaxDepth-1)}), it.class == terms.OwnHeadingClass || it.class == terms.OwnNoteClass
			add(n.Children, depth+1)
		}
	}
	add(m.element.Children, 0)
	return o, isText
}

// mergeOutline plans a document's outline. An object that the file lacks keeps its place, since a file may have only a part of a document.
func (m *merger) mergeOutline() error {
	theirs, isText := m.theirOutline()
	m.next.Outline = theirs
	for _, it := range m.items {
		if it.element != nil && !it.isDocument() {
			if _, isPlaced := m.prefixes[it.element.ID]; !isPlaced {
				m.next.Loose = append(m.next.Loose, it.iri)
			}
		}
	}
	if m.res == nil {
		m.setOutline(theirs, isText)
		return nil
	}
	current, err := documents.Read(m.w.Reader, m.iri)
	if err != nil {
		return err
	}
	for _, e := range current.Entries {
		isText[e.Target] = !e.IsMember
	}
	ours := outlineOf(current)
	base, err := m.baseOutline(ours, theirs)
	if err != nil {
		return err
	}
	m.noteLacking(current)
	base = base.only(func(target rdf.IRI) bool { return m.inFile[target] })
	merged, conflict := mergeOutlines(base, ours, theirs, Ours)
	outcome := Taken
	if conflict {
		outcome = Conflict
	} else if slices.Equal(merged, ours) {
		return nil
	}
	if m.note(outcome, "outline", "Outline", differenceOf(base, ours), differenceOf(base, theirs)) == Taken && conflict {
		merged, _ = mergeOutlines(base, ours, theirs, Theirs)
	}
	if !slices.Equal(merged, ours) {
		m.setOutline(merged, isText)
	}
	return nil
}

// noteLacking reports what the file lacks of a document, and of the objects that came with it without a place. Those stay with it.
func (m *merger) noteLacking(current *documents.Outline) {
	var lacking []rdf.IRI
	for _, e := range current.Entries {
		if !m.inFile[e.Target] && e.Kind.IsResource() {
			lacking = append(lacking, e.Target)
		}
	}
	for _, iri := range m.old.Loose {
		if !m.inFile[iri] && m.isAlive(iri) {
			lacking, m.next.Loose = append(lacking, iri), append(m.next.Loose, iri)
		}
	}
	seen := map[rdf.IRI]bool{}
	for _, iri := range lacking {
		if !seen[iri] {
			seen[iri] = true
			m.Notes.Add("Objects that a document has here, and the file lacks, stay", strings.TrimPrefix(string(iri), resource.ResourcesPath))
		}
	}
}

// baseOutline returns the outline that the sender began with.
func (m *merger) baseOutline(ours, theirs outline) (outline, error) {
	exported, ok := m.sent.outlines[m.iri]
	if m.isAnswer && !slices.Equal(exported, theirs) {
		m.next.Answers = m.sent.version
	}
	switch {
	case ok && (m.isAnswer || slices.Equal(exported, theirs)):
		return exported, nil
	case !m.isAnswer || slices.Equal(m.old.Outline, theirs):
		return m.old.Outline, nil
	}
	for _, iri := range []rdf.IRI{m.iri, places.IRI(m.iri, "")} {
		rec, err := m.w.View.Get(iri)
		if err != nil && !errors.Is(err, store.ErrNotFound) || err == nil && rec.Changed.After(m.sent.time) {
			return m.old.Outline, err
		}
	}
	return ours, nil // which has not changed since
}

func (m *merger) setOutline(o outline, isText map[rdf.IRI]bool) {
	root := new(documents.Node)
	parents := []*documents.Node{root}
	for _, p := range o {
		node, parent := &documents.Node{Target: p.Target, IsText: isText[p.Target]}, parents[p.Depth]
		parent.Children, parents = append(parent.Children, node), append(parents[:p.Depth+1], node)
	}
	m.outline, m.setsOutline = root.Children, true
	var members []rdf.Term
	for _, member := range documents.Members(m.outline) {
		members = append(members, member.Term())
	}
	m.set(vocab.RMUses, members...)
}

// differenceOf says in a few words what a side has done to an outline.
func differenceOf(base, side outline) string {
	all := func(placeKey) bool { return true }
	b, s := base.tree(all), side.tree(all)
	var parts []string
	count := func(from, other tree, verb string) {
		if n := len(slices.DeleteFunc(slices.Clone(from.order), other.has)); n > 0 {
			parts = append(parts, strconv.Itoa(n)+" "+verb)
		}
	}
	count(s, b, "added")
	count(b, s, "taken out")
	if !slices.Equal(base.tree(s.has).outline(), side.tree(b.has).outline()) {
		parts = append(parts, "rearranged")
	}
	if len(parts) == 0 {
		return "as it was"
	}
	return strings.Join(parts, ", ")
}
