package trace

import (
	"maps"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// StoreMerged is Writer.StoreMerged for records from another configuration of a project. A link that holds there is
// confirmed, if its upstream end now has the same content in both. Any other link that the merge brings is suspect.
func StoreMerged(w *resource.Writer, from *resource.ConfigurationContext, project *catalog.Project, merged []*record.Record) error {
	brought, err := newLinks(w.Reader, merged)
	if err != nil {
		return err
	}
	if err := w.StoreMerged(project, merged); err != nil {
		return err
	}
	source, err := w.In(from)
	if err != nil {
		return err
	}
	source, target, c := source.Unrestricted(), w.Unrestricted(), newConfirmer(w)
	for _, l := range brought {
		if err := c.flag(source, target, l); err != nil && !resource.IsAbsent(err) {
			return err
		}
	}
	return c.carryAll(source, project.Key, merged)
}

// A heldLink is the ends of a link, one of which holds it.
type heldLink struct{ upstream, downstream, holder rdf.IRI }

// newLinks returns the trace links that some records have, and that their stored versions lack.
func newLinks(r *resource.Reader, records []*record.Record) (links []heldLink, err error) {
	for _, rec := range records {
		if rec.Deleted || !rec.IsResource() {
			continue
		}
		stored, err := load(r.View, store.Key{IRI: rec.IRI}, nil)
		if err != nil {
			return nil, err
		}
		for _, t := range graphs.Without(rec.Graph, stored.Graph) {
			switch direction := r.Catalog.Schema.Link(t.Predicate).Trace; {
			case t.Subject != rec.Subject() || !t.Object.IsIRI():
			case direction == shapes.Downstream:
				links = append(links, heldLink{rec.IRI, t.Object.IRI(), rec.IRI})
			case direction == shapes.Upstream:
				links = append(links, heldLink{t.Object.IRI(), rec.IRI, rec.IRI})
			}
		}
	}
	return links, nil
}

// flag makes a link that a merge has stored suspect, unless it held in the source for what its upstream end now says.
func (w confirmer) flag(source, target *resource.Reader, l heldLink) error {
	there, err := source.Get(l.upstream)
	if err != nil {
		return err
	}
	here, err := target.Get(l.upstream)
	if err != nil {
		return err
	}
	u, err := readUpstreamEnd(source, there)
	if err != nil {
		return err
	}
	state, err := u.stateOf(l.downstream)
	if err != nil || !state.stated || !state.isSuspect() && haveSameContent(there, here) {
		return err
	}
	since := u.changed.version
	if state.isSuspect() {
		since = state.since()
	}
	holder, err := target.Get(l.holder)
	if err != nil {
		return err
	}
	return w.add(here, l.downstream, confirmation{version: holder.Version, after: w.latest, since: max(since, 1)})
}

func (w confirmer) carryAll(source *resource.Reader, project string, merged []*record.Record) error {
	upstream, err := confirmedDifferently(source, w.Reader, project)
	if err != nil {
		return err
	}
	for _, rec := range merged {
		if rec.IsResource() {
			upstream[rec.IRI] = true
		}
	}
	for _, iri := range slices.Sorted(maps.Keys(upstream)) {
		if err := w.carry(source, project, iri); err != nil && !resource.IsAbsent(err) {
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
		if last := from.confirmed(all.get, pair); last.version != 0 && last != into.confirmed(all.get, pair) {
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
