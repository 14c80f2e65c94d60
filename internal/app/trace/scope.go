package trace

import (
	"slices"
	"strconv"
	"strings"
	"sync"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Scope is the part of a Graph that is about a project, a document, a release or one item.
type Scope struct {
	*Graph
	// Members are what the figures count: requirements, unless a project's scope names another type.
	Members []*Item
	// Elsewhere counts the members of a document that are on other servers.
	Elsewhere int
	// Focus is set in the scope of one item, and Affected has what a change to that affects.
	Focus    *Item
	Affected []*Item

	project  string
	document rdf.IRI
	roots    []*Item // the further items that a tree may start at
	within   []bool  // if set, all that a tree shows
	changes  []*Item // of a release
	concerns func(Link) bool
	numbers  []string // of the places in a document, by rank
}

// OfProject returns the scope of a project's resources of a type that IsTraced or, for nil, of its requirements.
func (g *Graph) OfProject(project *catalog.Project, shape *shapes.Shape) *Scope {
	s := &Scope{Graph: g, project: project.Key}
	if shape != nil {
		s.Members = slices.DeleteFunc(g.resources(func(s *summary) bool { return s.project == project.Key }), func(item *Item) bool { return item.isObsolete || !item.Shape.Is(shape.Class) })
		s.concerns = g.touching(s.Members)
		return s
	}
	s.Members = g.resources(ofKind(Requirement, project.Key))
	s.roots = slices.DeleteFunc(g.resources(ofKind(Other, project.Key)), func(item *Item) bool { return !g.hasDerived(item) })
	s.concerns = func(l Link) bool {
		return l.Upstream.Project == project.Key || l.Downstream.Kind != External && l.Downstream.Project == project.Key
	}
	return s
}

// touching returns the test that a link has one of some items as an end.
func (g *Graph) touching(items []*Item) func(Link) bool {
	set := g.setOf(items...)
	return func(l Link) bool { return set[l.Upstream.id] || set[l.Downstream.id] }
}

// HasScope reports whether a resource is of a type that Of takes even without links.
func HasScope(res *resource.Resource) bool {
	s := res.Project.Schema
	return !res.IsText() && (res.Shape.Is(vocab.OwnReleaseClass) ||
		slices.ContainsFunc(res.Shape.Properties, func(p *shapes.Property) bool { return s.Link(p.Definition).Trace != 0 }) || isRangeOfTraceLink(s, res.Shape))
}

func isRangeOfTraceLink(s *shapes.Schema, shape *shapes.Shape) bool {
	return slices.ContainsFunc(s.TraceLinks(), func(link rdf.IRI) bool {
		p := s.Property(link)
		return p != nil && slices.ContainsFunc(p.Range, shape.Is)
	})
}

// Of returns the scope of a resource. That of a requirement collection has its members, and that of a release the
// requirements that its changes implement, in whatever project. That of any other has what a change to it affects.
func (g *Graph) Of(res *resource.Resource) (*Scope, error) {
	switch {
	case !HasScope(res) && g.Item(res.IRI) == nil:
		return nil, fault.NotTraced.With(resource.NameInMessage(res))
	case res.IsDocument():
		return g.ofDocument(res), nil
	case res.Shape.Is(vocab.OwnReleaseClass):
		return g.ofRelease(res), nil
	}
	return g.ofItem(res), nil
}

func (g *Graph) ofDocument(res *resource.Resource) *Scope {
	s := &Scope{Graph: g, document: res.IRI}
	for _, member := range resource.MembersOf(res.Record) {
		if item := g.Item(member); item != nil && item.Kind == Requirement && !item.isObsolete {
			s.Members = append(s.Members, item)
		} else if !strings.HasPrefix(string(member), resource.ResourcesPath) {
			s.Elsewhere++
		}
	}
	ends := s.Members
	if self := g.Item(res.IRI); self != nil {
		ends = append(slices.Clip(ends), self)
	}
	s.concerns = g.touching(ends)
	return s
}

func (g *Graph) ofItem(res *resource.Resource) *Scope {
	focus := g.Item(res.IRI)
	if focus == nil { // it has no links, so it stands alone in a graph of its own
		alone := itemOf(res.IRI, res.Record, res)
		g = &Graph{index: &index{names: new(names), items: []*Item{&alone}, outlines: new(sync.Map)}, schema: g.schema, visible: g.visible, isPartial: g.isPartial, confirmations: g.confirmations}
		g.index.summaries, focus = []summary{g.summaryOf(&alone)}, &alone
	}
	s := &Scope{Graph: g, Focus: focus, project: res.Project.Key, within: g.setOf(focus)}
	affected := g.reach([]*Item{focus}, focus, shapes.Downstream, s.within)
	// A change request or a test also affects the requirements that it is for, and so their tests.
	for _, l := range g.Links(focus, shapes.Upstream) {
		if focus.Kind <= Other || l.Upstream.Kind != Requirement || s.within[l.Upstream.id] {
			continue
		}
		s.within[l.Upstream.id], affected = true, append(affected, l.Upstream)
		for _, sibling := range g.Links(l.Upstream, shapes.Downstream) {
			if test := sibling.Downstream; sibling.IsTest() && !s.within[test.id] {
				s.within[test.id], affected = true, append(affected, test)
			}
		}
	}
	for _, item := range affected {
		if item.Kind == Requirement && !item.isObsolete {
			s.Members = append(s.Members, item)
		}
	}
	s.roots = append(g.reach(nil, focus, shapes.Upstream, g.setOf(focus)), focus)
	for _, item := range s.roots {
		s.within[item.id] = true
	}
	isAffected := g.setOf(affected...)
	s.concerns = func(l Link) bool {
		return l.Downstream == focus || isAffected[l.Upstream.id] && isAffected[l.Downstream.id]
	}
	s.Affected = affected[1:]
	return s
}

// Suspects returns the scope's suspect links, those of the latest change first.
func (s *Scope) Suspects() []Link {
	all := s.Graph.Suspects()
	if !slices.ContainsFunc(all, func(l Link) bool { return !s.concerns(l) }) {
		return all
	}
	return slices.DeleteFunc(slices.Clone(all), func(l Link) bool { return !s.concerns(l) })
}

// The names of two groups of members.
const (
	Flagged    = "flagged" // they are an end of a suspect link
	NotPassing = "not-passing"
)

// A group is the members whose Status passes a test.
type group struct {
	name string
	has  func(Status) bool
}

var groups = func() []group {
	all := []group{
		{"covered", func(s Status) bool { return s.Implemented && s.Tested }},
		{"untested", func(s Status) bool { return s.Implemented && !s.Tested }},
		{"unimplemented", func(s Status) bool { return !s.Implemented && s.Tested }},
		{"uncovered", func(s Status) bool { return !s.Implemented && !s.Tested }},
		{"implemented", func(s Status) bool { return s.Implemented }},
		{"tested", func(s Status) bool { return s.Tested }},
		{"finished", func(s Status) bool { return s.Finished }},
		{"gaps", Status.isGap},
		{NotPassing, func(s Status) bool { return s.Coverage != Passing }},
	}
	for _, c := range Coverages {
		all = append(all, group{c.String(), func(s Status) bool { return s.Coverage == c }})
	}
	return all
}()

// Figures are the counts of a Scope.
type Figures struct {
	Total        int
	Groups       map[string]int // by the names that Narrow takes, which include those of each Coverage
	SuspectLinks int
	// IsPartial says that the caller does not see all projects. Any of the others may have further tests, results and changes.
	IsPartial bool
}

// Figures counts the members and the suspect links.
func (s *Scope) Figures() Figures {
	suspects := s.Suspects()
	f := Figures{Total: len(s.Members), Groups: map[string]int{}, SuspectLinks: len(suspects), IsPartial: s.isPartial}
	counts, flagged, isFlagged := make([]int, len(groups)), 0, s.endsOf(suspects)
	for _, item := range s.Members {
		status := s.Status(item)
		for i, group := range groups {
			if group.has(status) {
				counts[i]++
			}
		}
		if isFlagged[item.id] {
			flagged++
		}
	}
	for i, group := range groups {
		f.Groups[group.name] = counts[i]
	}
	f.Groups[Flagged] = flagged
	return f
}

func (g *Graph) endsOf(links []Link) []bool {
	set := g.setOf()
	for _, l := range links {
		set[l.Upstream.id], set[l.Downstream.id] = true, true
	}
	return set
}

// Narrow returns the scope of the members in a group, or of all for "". parameter names the group in an error.
func (s *Scope) Narrow(parameter, name string) (*Scope, error) {
	var has func(*Item) bool
	switch at := slices.IndexFunc(groups, func(g group) bool { return g.name == name }); {
	case name == "":
		return s, nil
	case name == Flagged:
		isFlagged := s.endsOf(s.Suspects())
		has = func(item *Item) bool { return isFlagged[item.id] }
	case at >= 0:
		has = func(item *Item) bool { return groups[at].has(s.Status(item)) }
	default:
		names := Flagged
		for _, g := range groups {
			names += ", " + g.name
		}
		return nil, fault.BadParameter.With(parameter, strconv.Quote(name), names)
	}
	narrowed := *s
	narrowed.Members, narrowed.roots = slices.DeleteFunc(slices.Clone(s.Members), func(item *Item) bool { return !has(item) }), nil
	touches := s.touching(narrowed.Members)
	narrowed.concerns = func(l Link) bool { return touches(l) && s.concerns(l) }
	return &narrowed, nil
}
