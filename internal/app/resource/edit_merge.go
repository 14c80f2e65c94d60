package resource

import (
	"slices"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/vocab"
)

// replaces reports whether an update takes a property's values from its body.
func (e *edit) replaces(u Update, property rdf.IRI) bool {
	switch property {
	case vocab.RDFType, // see setTypes
		vocab.DCIdentifier, vocab.OSLCServiceProvider, vocab.OSLCInstanceShape,
		vocab.OwnChild,                   // see setChildren
		vocab.OSLCScore, vocab.OSLCOrder: // sent back from a query's result
		return false
	case vocab.DCCreator:
		if e.serverSetsCreator() {
			return false
		}
	}
	p, sent := e.shape.Property(property), len(e.sent.Values[property]) > 0
	switch {
	case u.Partial && !slices.Contains(u.Named, property), p != nil && p.Computed, p == nil && e.isComputed(property):
		return false
	case p != nil && p.ReadOnly:
		return e.importing && sent
	case u.Partial || sent || slices.Contains(u.Named, property):
		return true
	}
	return property != vocab.DCCreator && (u.Format.Omits == nil || !u.Format.Omits(property))
}

// serverSetsCreator reports whether the server sets the creator: a signed-in
// user cannot name another as the creator, except an administrator who imports.
func (e *edit) serverSetsCreator() bool {
	return (!e.importing || !e.Caller.MaySetCreator(e.project)) && e.Caller.Person != "" && e.shape.Property(vocab.DCCreator) != nil
}

// mergeOwn replaces the values of the properties that the update covers.
func (e *edit) mergeOwn(u Update) {
	for _, property := range e.before.Order {
		if e.replaces(u, property) {
			e.after.Set(property, e.mergeValues(u, property)...)
		}
	}
	for _, property := range e.sent.Order {
		if e.before.Values[property] == nil && e.replaces(u, property) {
			e.after.Set(property, e.mergeValues(u, property)...)
		}
	}
}

func (e *edit) mergeValues(u Update, property rdf.IRI) []rdf.Term {
	had, sent := e.before.Values[property], e.sent.Values[property]
	if len(had) == 0 {
		return graphs.DistinctTerms(slices.Clone(sent))
	}
	values, unseen := u.Format.RestoreValues(e.self, property, had, sent)
	p := e.shape.Property(property)
	for _, old := range unseen {
		// A single value that the client did not see is replaced by one that it sends.
		if p == nil || p.Many || len(sent) == 0 || p.CheckCount(append(slices.Clip(values), old)) == nil {
			values = append(values, old)
		}
	}
	if !u.Ordered {
		staying := graphs.SetOf(values)
		values = append(slices.DeleteFunc(slices.Clone(had), func(old rdf.Term) bool { return !staying[old] }), values...)
	}
	return graphs.DistinctTerms(values)
}

// mergeInner merges the triples about nodes other than the resource. The
// body's go with the properties that it replaces, and the stored ones stay
// where the body does not cover them. removeUnreachableNodes later removes what nothing needs.
func (e *edit) mergeInner(u Update, sent rdf.Graph) {
	if len(sent)+len(e.oldInner) == 0 {
		return
	}
	oldNodes := graphs.NodesOf(e.oldInner)
	fresh := u.Format.RestoreNodes(e.takenFromBody(u, sent), e.oldInner, e.origins, u.patching)
	freshNodes := graphs.NodesOf(fresh)
	labelled := freshNodes.Labels()
	// A whole update in full RDF covers everything but the properties that it does not replace.
	whole := !u.Partial && !u.Format.Flat
	staying := map[rdf.Term]bool{}
	for property, values := range e.after.Values {
		if !whole || !e.replaces(u, property) {
			oldNodes.Reach(staying, values...)
		} else {
			oldNodes.Reach(staying, slices.DeleteFunc(slices.Clone(values), rdf.Term.IsIRI)...)
		}
	}
	attached := e.attached(oldNodes, e.before)
	for node := range oldNodes {
		link, isLabel := oldNodes.Statement(node)
		isLabel = isLabel && link.Subject == e.self
		_, seen := u.Format.Shown(link)
		if isLabel && labelled[link].IsZero() && (!whole || !seen || !e.replaces(u, link.Predicate)) || !whole && !attached[node] {
			oldNodes.Reach(staying, node)
		}
	}
	for _, t := range fresh {
		if t.Object.IsBlank() { // which may be a stored one that the client did not see
			oldNodes.Reach(staying, t.Object)
		}
	}
	e.inner = fresh
	for _, t := range e.oldInner {
		if freshNodes[t.Subject] == nil && staying[t.Subject] {
			e.inner = append(e.inner, t)
		}
	}
}

// takenFromBody returns the triples of a body, about other nodes, that the
// resource stores. It leaves out what belongs to this server's other
// resources, which a client may have read along with this one.
func (e *edit) takenFromBody(u Update, sent rdf.Graph) rdf.Graph {
	all := graphs.NodesOf(sent)
	attached := e.attached(all, e.sent)
	for node := range all {
		if e.isOtherResource(node) {
			all.Reach(attached, node)
			delete(all, node)
		}
	}
	taken := map[rdf.Term]bool{}
	for property, values := range e.sent.Values {
		if e.replaces(u, property) {
			all.Reach(taken, values...)
		}
	}
	for node := range all {
		link, isLabel := all.Statement(node)
		if isLabel && link.Subject == e.self && e.replaces(u, link.Predicate) ||
			!u.Partial && !attached[node] && (!isLabel || !e.isOtherResource(link.Subject)) {
			all.Reach(taken, node)
		}
	}
	return slices.DeleteFunc(sent, func(t rdf.Triple) bool { return !taken[t.Subject] })
}

// isOtherResource reports whether a node is another of this server's resources, or an allowed value.
func (e *edit) isOtherResource(node rdf.Term) bool {
	return baseurl.IsLocal(node.IRI()) && node != e.self && !strings.HasPrefix(node.Value(), e.self.Value()+"#") ||
		e.project.Schema.Label(node) != ""
}

// attached returns the nodes that belong to the resource's values: those that
// the values lead to, and their labels. Any others are only stored with it.
func (e *edit) attached(ns graphs.Nodes, own *graphs.Properties) map[rdf.Term]bool {
	attached := map[rdf.Term]bool{}
	for _, values := range own.Values {
		ns.Reach(attached, values...)
	}
	for node := range ns {
		if link, ok := ns.Statement(node); ok && link.Subject == e.self {
			ns.Reach(attached, node)
		}
	}
	return attached
}

// removeUnreachableNodes removes the labels of links that are gone, and the nodes that
// only those links led to.
func (e *edit) removeUnreachableNodes() {
	if len(e.inner) == 0 {
		return
	}
	ns, links := graphs.NodesOf(e.inner), graphs.SetOf(e.graph())
	loose := map[rdf.Term]bool{}
	var gone []rdf.Term
	for node := range ns {
		if link, ok := ns.Statement(node); ok && link.Subject == e.self && !links[link] {
			ns.Reach(loose, node)
			gone = append(gone, node)
		}
	}
	for _, own := range []*graphs.Properties{e.before, e.sent} {
		for _, values := range own.Values {
			ns.Reach(loose, values...)
		}
	}
	for _, node := range gone {
		delete(ns, node)
	}
	needed := e.attached(ns, e.after)
	e.inner = slices.DeleteFunc(e.inner, func(t rdf.Triple) bool { return loose[t.Subject] && !needed[t.Subject] })
}
