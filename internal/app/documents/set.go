package documents

import (
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/record"
)

// A Node is a place that an outline is to have, with those below it.
type Node struct {
	// Key is up to 64 letters, digits, hyphens and underscores. A node without one takes over a
	// place that its target has and no other node names, or else gets a new one.
	Key    string
	Target rdf.IRI
	// IsText says that the target is a heading or a note. Only Import and Members go by it.
	IsText bool
	// Extra, unless it is nil, replaces the place's further triples. Their subject is the zero Term where it is the place.
	Extra    rdf.Graph
	Children []*Node
}

// Members returns the values of oslc_rm:uses for an outline, in its order.
func Members(nodes []*Node) (members []rdf.IRI) {
	seen := map[rdf.IRI]bool{}
	each(nodes, func(n *Node) {
		if !n.IsText && !seen[n.Target] {
			members, seen[n.Target] = append(members, n.Target), true
		}
	})
	return members
}

func each(nodes []*Node, visit func(*Node)) {
	for _, n := range nodes {
		visit(n)
		each(n.Children, visit)
	}
}

// Import sets the outline of a project's document in a Bulk or a Write, and changes only the places that differ. The
// document and the targets may be ones that the same bulk write stores, so it checks none of them, and deletes no heading.
//
// It also sets oslc_rm:uses. But a bulk write changes a record once only, so one that stores the
// collection itself must give it Members(nodes).
func Import(w *resource.Writer, project *catalog.Project, document rdf.IRI, nodes []*Node) (changed bool, err error) {
	if err := w.MayWrite(project); err != nil {
		return false, err
	}
	header := record.Header{IRI: document, Project: project.Key}
	switch head, err := w.DocumentHead(document); {
	case resource.IsAbsent(err):
	case err != nil:
		return false, err
	case head.Project.Key != project.Key:
		return false, fault.InOtherProject.With(string(document), head.Project.Key, project.Key)
	default:
		header = head.Header
	}
	draft, err := w.DraftOutline(header)
	if err != nil {
		return false, err
	}
	draft.Tree, err = treeOf(nodes, draft.Tree)
	if err != nil {
		return false, err
	}
	return draft.IsChanged(), w.SetOutline(draft, Members(nodes))
}

// Set replaces the outline, and changes only the places that differ. A target that is new to it is
// checked as in Insert, and one that leaves it is treated as in Remove.
func (e *Editor) Set(nodes []*Node) (changed bool, err error) {
	draft, err := e.w.DraftOutline(e.Document.Header)
	if err != nil {
		return false, err
	}
	had := targetsOf(draft.Tree)
	draft.Tree, err = treeOf(nodes, draft.Tree)
	if err != nil || !draft.IsChanged() {
		return false, err
	}
	targets, isMember := targetsOf(draft.Tree), graphs.SetOf(draft.Members)
	for _, target := range graphs.Without(targets, had) {
		isMember[target], err = e.admit(target)
		if err != nil {
			return false, err
		}
	}
	members := slices.DeleteFunc(slices.Clone(targets), func(target rdf.IRI) bool { return !isMember[target] })
	if err := e.w.SetOutline(draft, members); err != nil {
		return false, err
	}
	for _, target := range graphs.Without(had, targets) {
		if err := e.deleteIfUnplaced(target); err != nil {
			return false, err
		}
	}
	return true, nil
}

func targetsOf(tree *places.Node) (targets []rdf.IRI) {
	seen := map[rdf.IRI]bool{}
	for node := range tree.All() {
		if !seen[node.Target] {
			targets, seen[node.Target] = append(targets, node.Target), true
		}
	}
	return targets
}

// A treeBuilder turns nodes into places, which are those of an old tree where they can be.
type treeBuilder struct {
	old     map[string]*places.Node
	unnamed map[rdf.IRI][]string // the keys of old places that no node has, by their target
}

func treeOf(nodes []*Node, old *places.Node) (tree *places.Node, err error) {
	named := map[string]bool{}
	each(nodes, func(n *Node) {
		if named[n.Key] && err == nil {
			err = fault.PlaceRepeated.With(strconv.Quote(n.Key))
		}
		named[n.Key] = n.Key != ""
	})
	if err != nil {
		return nil, err
	}
	b := treeBuilder{map[string]*places.Node{}, map[rdf.IRI][]string{}}
	for node := range old.All() {
		b.old[node.Key] = node
		if !named[node.Key] {
			b.unnamed[node.Target] = append(b.unnamed[node.Target], node.Key)
		}
	}
	tree = new(places.Node)
	if err := b.add(tree, nodes); err != nil {
		return nil, err
	}
	return tree, checkDepth(tree, 0)
}

func (b treeBuilder) add(parent *places.Node, nodes []*Node) error {
	for _, n := range nodes {
		p := places.Place{Key: n.Key, Target: n.Target, Extra: n.Extra}
		if free := b.unnamed[n.Target]; p.Key == "" && len(free) > 0 {
			p.Key, b.unnamed[n.Target] = free[0], free[1:]
		} else if p.Key == "" {
			p.Key = resource.NewPartKey()
		}
		switch old := b.old[p.Key]; {
		case p.Target == "":
			return fault.CannotPlace.With("<>")
		case old == nil && !naming.IsURLName(p.Key):
			return fault.BadPlaceKey.With(strconv.Quote(p.Key))
		case old != nil && old.Target == p.Target:
			p.Implied = old.Implied
			if p.Extra == nil {
				p.Extra = old.Extra
			}
		}
		node := &places.Node{Place: p}
		parent.Children = append(parent.Children, node)
		if err := b.add(node, n.Children); err != nil {
			return err
		}
	}
	return nil
}
