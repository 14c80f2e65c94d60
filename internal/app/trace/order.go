package trace

import (
	"slices"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An outline is the members of a document in their order, at one state of it.
type outline struct {
	tag     string
	members []rdf.IRI
	ids     []int32 // of their items, or -1 for one that had none
	numbers []string
}

// outlineOf reads a document's outline, unless the index has it already.
func (g *Graph) outlineOf(r *resource.Reader, document rdf.IRI) (*outline, error) {
	head, err := r.DocumentHead(document)
	if resource.IsAbsent(err) { // the index is ahead of the Reader
		return new(outline), nil
	} else if err != nil {
		return nil, err
	}
	cached, _ := g.index.outlines.Load(document)
	if o, ok := cached.(*outline); ok && o.tag == head.Tag() {
		return o, nil
	}
	read, err := documents.Read(r.Unrestricted(), document)
	if err != nil {
		return nil, err
	}
	o := &outline{tag: head.Tag()}
	for _, e := range read.Entries {
		if !e.IsMember {
			continue
		}
		id := int32(-1)
		if item := g.index.find(e.Target); item != nil {
			id = item.id
		}
		o.members, o.ids, o.numbers = append(o.members, e.Target), append(o.ids, id), append(o.numbers, e.Number)
	}
	if g.index.version == r.Version() {
		g.index.outlines.Store(document, o)
	}
	return o, nil
}

// idOf returns the number of the item of an outline's member, or -1.
func (g *Graph) idOf(o *outline, member int) int32 {
	if id := o.ids[member]; id >= 0 && int(id) < len(g.index.items) {
		return id
	}
	if item := g.index.find(o.members[member]); item != nil {
		return item.id
	}
	return -1
}

// outlines returns that of the scope's document, or else those of its project's documents, the largest first.
func (s *Scope) outlines(r *resource.Reader) (all []*outline, err error) {
	iris := []rdf.IRI{s.document}
	if s.document == "" {
		iris = nil
		for _, item := range s.resources(ofKind(Other, s.project)) {
			if item.Shape.Is(vocab.RMRequirementCollectionClass) {
				iris = append(iris, item.IRI)
			}
		}
		slices.SortFunc(iris, compareIRIs)
	}
	for _, document := range iris {
		o, err := s.outlineOf(r, document)
		if err != nil {
			return nil, err
		}
		all = append(all, o)
	}
	slices.SortStableFunc(all, func(a, b *outline) int { return len(b.members) - len(a.members) })
	return all, nil
}

// Sort puts the members, and from now on each item's links, in the order of the scope's document, or else of its
// project's documents. What is in none of them follows, by its identifier.
func (s *Scope) Sort(r *resource.Reader) error {
	outlines, err := s.outlines(r)
	if err != nil {
		return err
	}
	s.rank = make([]int32, len(s.index.items))
	isMember, sorted := s.setOf(s.Members...), make([]*Item, 0, len(s.Members))
	var before int32 // the places of the earlier documents
	for _, o := range outlines {
		for i := range o.members {
			id := s.idOf(o, i)
			if id < 0 || s.rank[id] != 0 {
				continue
			}
			s.rank[id] = before + int32(i) + 1
			if isMember[id] {
				sorted = append(sorted, s.index.items[id])
			}
		}
		before += int32(len(o.members))
	}
	if s.document != "" {
		s.numbers = outlines[0].numbers
	}
	rest := slices.DeleteFunc(s.Members, func(item *Item) bool { return s.rank[item.id] != 0 })
	slices.SortFunc(rest, s.compare)
	slices.SortFunc(s.roots, s.compare)
	s.Members = slices.Concat(sorted, rest)
	return nil
}

// Number returns the number of a member's first place in the document of a sorted scope, or "".
func (s *Scope) Number(item *Item) string {
	if s.numbers == nil || !item.Kind.IsResource() || s.rank[item.id] == 0 {
		return ""
	}
	return s.numbers[s.rank[item.id]-1]
}
