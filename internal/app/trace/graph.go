package trace

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// A Graph is the trace links and test results that one caller sees in one configuration. It may be
// used after its transaction, and is not safe for concurrent use.
type Graph struct {
	index         *index
	schema        *shapes.Schema
	visible       resource.Scope
	isPartial     bool // there is a project that the caller does not see
	confirmations *confirmationSet
	lineages      map[string]lineage // by project, in a configuration

	release rdf.IRI // if set, the results of other releases do not count
	rank    []int32 // of the items that have a place in a document, from 1; nil until a Scope is sorted

	// These are filled when they are first needed.
	derived  []coverageSet
	suspects []Link
}

var mainLineage = lineage{{store.Main, math.MaxUint32}}

// Read returns the Graph that a Reader sees. The first call for a configuration builds its index, and later
// ones read only the changes since. In a write every call builds one.
func Read(r *resource.Reader) (_ *Graph, err error) {
	g := &Graph{schema: r.Catalog.Schema, visible: r.Scope(), confirmations: confirmationsOf(r), lineages: map[string]lineage{}}
	g.isPartial = len(r.Projects()) < len(r.Catalog.Projects)
	if r.Configuration != nil {
		for _, p := range r.Configuration.Projects {
			g.lineages[p.Project], err = lineageOf(r, p.Project)
			if err != nil {
				return nil, err
			}
		}
	}
	g.index, err = indexOf(r)
	return g, err
}

// sees reports whether an item, which may be nil, is a resource that the caller may read, or is another server's.
func (g *Graph) sees(item *Item) bool {
	return item != nil && (item.Kind == External || item.Kind.IsResource() && g.visible.Has(item.Project))
}

// mayBeHidden reports whether an item may be a resource of a project that the caller does not see. So that
// nothing shows whether there is one, that is also true of what is missing, or was deleted there.
func (g *Graph) mayBeHidden(item *Item) bool {
	return g.isPartial && item.Kind != External && !g.visible.Has(item.Project)
}

// Item returns the item of a resource that the caller may read, or nil if there is nothing to trace about it.
func (g *Graph) Item(iri rdf.IRI) *Item {
	if item := g.index.find(iri); g.sees(item) && item.Kind != External {
		return item
	}
	return nil
}

// statements yields the visible statements that lead from an item in a direction, each with its other end. That
// may be one which the caller does not see, if the item holds the link.
func (g *Graph) statements(item *Item, direction shapes.Direction) iter.Seq2[*statement, *Item] {
	return func(yield func(*statement, *Item) bool) {
		for i := range item.out {
			s := &item.out[i]
			if s.direction == direction && g.visible.Has(item.Project) && !yield(s, g.index.items[s.other]) {
				return
			}
		}
		for i := range item.in {
			s := &item.in[i]
			if s.direction != direction {
				continue
			}
			if holder := g.index.items[s.other]; holder.Kind <= External && g.visible.Has(holder.Project) && !yield(s, holder) {
				return
			}
		}
	}
}

// A Link joins two items, however many triples state it.
type Link struct {
	Upstream, Downstream *Item
	// Property leads downstream, unless the link has only a form that leads up. Of several it is the first by name.
	Property              rdf.IRI
	Implements, Validates bool // one of its properties leads to a change that implements, or to a test
	IsSuspect             bool
	since, turned         uint64
}

// End returns the end that lies in a direction.
func (l Link) End(direction shapes.Direction) *Item {
	if direction == shapes.Upstream {
		return l.Upstream
	}
	return l.Downstream
}

// Suspect returns what it takes to confirm a suspect link, and to see what changed.
func (l Link) Suspect() Suspect {
	return Suspect{l.Upstream.IRI, l.Downstream.IRI, l.since, l.turned}
}

// Links returns an item's links in a direction: by the Kind of the other end, then in the documents' order, then by identifier.
func (g *Graph) Links(item *Item, direction shapes.Direction) []Link {
	return g.appendLinks(nil, item, direction)
}

func (g *Graph) appendLinks(links []Link, item *Item, direction shapes.Direction) []Link {
	if item.Kind == Absent {
		return links
	}
	type stated struct {
		*statement
		end *Item
	}
	all := make([]stated, 0, 16)
	for s, other := range g.statements(item, direction) {
		if g.sees(other) {
			all = append(all, stated{s, other})
		} else if other.Kind != text || !g.visible.Has(other.Project) {
			all = append(all, stated{s, &Item{IRI: other.IRI, Kind: Absent, id: other.id}})
		}
	}
	slices.SortFunc(all, func(a, b stated) int {
		if a.end.IRI == b.end.IRI {
			return cmp.Compare(a.property.downstream, b.property.downstream)
		}
		return g.compare(a.end, b.end)
	})
	for len(all) > 0 {
		other := all[0].end
		l := Link{Upstream: item, Downstream: other, Property: all[0].property.downstream}
		if direction == shapes.Upstream {
			l.Upstream, l.Downstream = other, item
		}
		state := linkState{changed: l.Upstream.changed}
		for ; len(all) > 0 && all[0].end.IRI == other.IRI; all = all[1:] {
			p := all[0].property
			l.Implements = l.Implements || p.downstream == vocab.RMImplementedBy
			l.Validates = l.Validates || p.validates()
			if l.Upstream.Kind.IsResource() && other.Kind != Absent && g.turnsSuspect(p, l.Upstream.Shape) {
				state.add(all[0].made)
			}
		}
		if state.isSuspect() || state.stated && g.confirmations.flagged[l.Upstream.IRI] {
			state.confirmed = g.confirmed(l)
			l.IsSuspect, l.since, l.turned = state.isSuspect(), state.since(), state.turned()
		}
		links = append(links, l)
	}
	return links
}

func (g *Graph) turnsSuspect(p *property, upstream *shapes.Shape) bool {
	return p.Suspect && g.schema.TurnsSuspect(p.iri, upstream)
}

func (g *Graph) confirmed(l Link) confirmation {
	streams, isSelected := g.lineages[l.Upstream.Project]
	if !isSelected {
		streams = mainLineage
	}
	return streams.confirmed(g.confirmations.get, confirmedKey{upstream: identifierOf(l.Upstream.IRI), other: l.Downstream.hash})
}

func (g *Graph) compare(a, b *Item) int {
	if a.Kind != b.Kind {
		return cmp.Compare(a.Kind, b.Kind)
	}
	if order := g.compareRanks(a, b); order != 0 {
		return order
	}
	return compareIRIs(a.IRI, b.IRI)
}

// compareIRIs compares the digits at their ends as numbers, so that SYS-9 comes before SYS-10.
func compareIRIs(a, b rdf.IRI) int {
	stem := func(iri rdf.IRI) rdf.IRI {
		for iri != "" && '0' <= iri[len(iri)-1] && iri[len(iri)-1] <= '9' {
			iri = iri[:len(iri)-1]
		}
		return iri
	}
	switch stemA, stemB := stem(a), stem(b); {
	case stemA != stemB:
		return cmp.Compare(stemA, stemB)
	case len(a) != len(b):
		return len(a) - len(b)
	}
	return cmp.Compare(a, b)
}

// compareRanks puts the items that are in no document last.
func (g *Graph) compareRanks(a, b *Item) int {
	if g.rank == nil || !a.Kind.IsResource() {
		return 0
	}
	return cmp.Compare(uint32(g.rank[a.id]-1), uint32(g.rank[b.id]-1))
}

// Suspects returns all suspect links, those of the latest change first. The caller must not change the list.
func (g *Graph) Suspects() []Link {
	if g.suspects != nil {
		return g.suspects
	}
	changed := g.resources(func(s *summary) bool { return s.mayBeSuspect })
	for iri := range g.confirmations.flagged {
		if item := g.Item(iri); item != nil && !g.index.summaries[item.id].mayBeSuspect {
			changed = append(changed, item)
		}
	}
	slices.SortFunc(changed, func(a, b *Item) int { return cmp.Compare(b.changed.version, a.changed.version) })
	g.suspects = make([]Link, 0, len(changed))
	var links []Link
	for _, item := range changed {
		links = g.appendLinks(links[:0], item, shapes.Downstream)
		for _, l := range links {
			if l.IsSuspect {
				g.suspects = append(g.suspects, l)
			}
		}
	}
	if len(g.confirmations.flagged) > 0 { // a flag may be later than the change
		slices.SortStableFunc(g.suspects, func(a, b Link) int { return cmp.Compare(b.turned, a.turned) })
	}
	return g.suspects
}

// reach marks all that can be reached from an item in a direction, and appends those that were not marked yet.
func (g *Graph) reach(found []*Item, from *Item, direction shapes.Direction, marked []bool) []*Item {
	for next := len(found); ; next++ {
		for _, other := range g.statements(from, direction) {
			if g.sees(other) && !marked[other.id] {
				marked[other.id] = true
				found = append(found, other)
			}
		}
		if next == len(found) {
			return found
		}
		from = found[next]
	}
}

// setOf returns some items as a set, by their numbers.
func (g *Graph) setOf(items ...*Item) []bool {
	set := make([]bool, len(g.index.items))
	for _, item := range items {
		set[item.id] = true
	}
	return set
}
