package trace

import (
	"maps"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store/record"
)

// Confirm records that a trace link still holds, so that it is not suspect until
// its upstream end, which iri names, changes again. It changes neither end.
func Confirm(w *resource.Writer, iri rdf.IRI, condition resource.Precondition, other rdf.Term) error {
	upstream, err := w.GetForChange(iri, condition)
	if err != nil {
		return err
	}
	if suspect, err := IsSuspect(w.Reader, upstream, other); err != nil || !suspect {
		return err
	}
	return newConfirmer(w).put(upstream, other.IRI(), upstream.Version)
}

// ConfirmAll confirms links that an earlier read has found, as they were then: one whose upstream
// end has changed again stays suspect. The caller must be allowed to change every upstream end.
func ConfirmAll(w *resource.Writer, links []Suspect) error {
	c := newConfirmer(w)
	var rec record.Record
	for _, link := range links {
		upstream, err := w.Head(&rec, link.Upstream)
		if err != nil {
			return err
		}
		if err := w.MayChange(upstream); err != nil {
			return err
		}
		if err := c.put(upstream, link.Downstream, min(link.Changed, upstream.Version)); err != nil {
			return err
		}
	}
	return nil
}

// CarryConfirmations ends a merge of some records from another configuration of a project. It confirms
// each link that holds there, if its upstream end now has the same content in both.
func CarryConfirmations(w *resource.Writer, from *resource.ConfigurationContext, project string, merged []*record.Record) error {
	source, err := w.In(from)
	if err != nil {
		return err
	}
	source = source.Unrestricted()
	upstream, err := confirmedDifferently(source, w.Reader, project)
	if err != nil {
		return err
	}
	for _, rec := range merged {
		if rec.IsResource() {
			upstream[rec.IRI] = true
		}
	}
	c := newConfirmer(w)
	for _, iri := range slices.Sorted(maps.Keys(upstream)) {
		if err := c.carry(source, project, iri); err != nil && !resource.IsAbsent(err) {
			return err
		}
	}
	return nil
}

// confirmedDifferently returns the upstream ends of the links that one configuration has confirmed, and another not at that version.
func confirmedDifferently(source, target *resource.Reader, project string) (map[rdf.IRI]bool, error) {
	from, err := lineageOf(source, project)
	if err != nil {
		return nil, err
	}
	into, err := lineageOf(target, project)
	if err != nil {
		return nil, err
	}
	all, upstream := readConfirmations(source.View, 0), map[rdf.IRI]bool{}
	for pair := range all.byKey {
		if version := from.confirmed(all.get, pair); version != 0 && version != into.confirmed(all.get, pair) {
			upstream[resource.IRIOf(pair.upstream)] = true
		}
	}
	return upstream, nil
}

func (w confirmer) carry(source *resource.Reader, project string, iri rdf.IRI) error {
	there, err := source.Get(iri)
	if err != nil {
		return err
	}
	here, err := w.Get(iri)
	if err != nil || there.Project.Key != project || here.Project.Key != project || !haveSameContent(there, here) {
		return err
	}
	u, err := readUpstreamEnd(source, there)
	if err != nil {
		return err
	}
	others, err := u.downstream()
	if err != nil {
		return err
	}
	for _, other := range others {
		state, err := u.stateOf(other)
		if err != nil {
			return err
		}
		// Another project's link was not made in the source, however late it was made.
		holder, err := resource.RecordAt(source.View, other)
		if err == nil && holder.Project != project {
			state.isCurrent = false
		}
		if !state.stated || state.isSuspect() {
			continue
		}
		if err := w.put(here, other, here.Version); err != nil {
			return err
		}
	}
	return nil
}

func haveSameContent(a, b *resource.Resource) bool {
	removed, added := graphs.Diff(a.Graph, b.Graph)
	return !slices.ContainsFunc(slices.Concat(removed, added), func(t rdf.Triple) bool { return isContent(b, t) })
}

// Confirmable returns those of some suspect links that the caller may confirm.
func Confirmable(r *resource.Reader, links []Link) []Link {
	mayWrite := map[string]bool{}
	for _, project := range r.Projects() {
		mayWrite[project.Key] = r.MayWrite(project) == nil
	}
	return slices.DeleteFunc(slices.Clone(links), func(l Link) bool { return !mayWrite[l.Upstream.Project] })
}
