package trace

import (
	"slices"
	"unique"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
)

// A summary is what a scan of all items needs of one. The summaries lie together in memory, as the items do not.
type summary struct {
	project    string // "" unless the item is a resource
	kind       Kind
	isObsolete bool
	status     Status // for a caller who sees all projects
	// spansProjects says that another project has a part in the status.
	spansProjects bool
	// mayBeSuspect says that the item has changed since one of its downstream links was made.
	mayBeSuspect  bool
	ranForRelease bool // a test has a result that names a release
}

// summarize updates the summaries of the items that the builder has changed, and of those directly upstream of them.
func (b *builder) summarize() {
	b.summaries = append(slices.Clone(b.summaries), make([]summary, len(b.items)-len(b.summaries))...)
	g := &Graph{index: &b.index, visible: resource.Scope{All: true}}
	isDone := g.setOf()
	update := func(id int32) {
		if !isDone[id] {
			isDone[id], b.summaries[id] = true, g.summaryOf(b.items[id])
		}
	}
	for _, id := range b.changed {
		update(id)
		for _, upstream := range g.statements(b.items[id], shapes.Upstream) {
			update(upstream.id)
		}
	}
}

func (g *Graph) summaryOf(item *Item) summary {
	if !item.Kind.IsResource() {
		return summary{kind: item.Kind}
	}
	s := summary{project: unique.Make(item.Project).Value(), kind: item.Kind, isObsolete: item.isObsolete, status: g.readStatus(item)}
	s.ranForRelease = slices.ContainsFunc(item.results, func(r Result) bool { return r.release != "" })
	for link, other := range g.statements(item, shapes.Downstream) {
		s.mayBeSuspect = s.mayBeSuspect || item.changed.outdates(link.made)
		s.spansProjects = s.spansProjects || other.Kind != External && other.Project != item.Project ||
			slices.ContainsFunc(other.results, func(r Result) bool { return r.project != item.Project })
	}
	return s
}

// resources returns the resources that the caller may read, and whose summaries pass a test.
func (g *Graph) resources(test func(*summary) bool) (found []*Item) {
	for id := range g.index.summaries {
		if s := &g.index.summaries[id]; s.project != "" && test(s) && g.visible.Has(s.project) {
			found = append(found, g.index.items[id])
		}
	}
	return found
}

// ofKind is the test for resources of a kind, in a project or, for "", in any. It leaves out obsolete requirements.
func ofKind(kind Kind, project string) func(*summary) bool {
	return func(s *summary) bool {
		return s.kind == kind && !s.isObsolete && (project == "" || s.project == project)
	}
}
