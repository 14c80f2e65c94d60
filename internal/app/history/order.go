package history

import (
	"cmp"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// addOrders gives a revision the old and the new order of each property that its change reordered.
func (revision *Revision) addOrders(r *resource.Reader, change *record.Change) error {
	if len(change.Reordered) == 0 {
		return nil
	}
	var before, after record.Record
	if err := r.View.Load(&before, store.Key{IRI: change.IRI, Revision: change.Previous}, nil); err != nil {
		return err
	}
	if err := r.View.Load(&after, store.Key{IRI: change.IRI, Revision: change.Version}, nil); err != nil {
		return err
	}
	for _, property := range change.Reordered {
		at := slices.IndexFunc(revision.Edits, func(e Edit) bool { return e.Subject == after.Subject() && e.Property == property })
		if at < 0 {
			at = len(revision.Edits)
			revision.Edits = append(revision.Edits, Edit{Subject: after.Subject(), Property: property})
		}
		revision.Edits[at].OldOrder, revision.Edits[at].NewOrder = revision.valuesOf(&before, property), revision.valuesOf(&after, property)
	}
	revision.Nodes = graphs.Distinct(revision.Nodes)
	return nil
}

// valuesOf returns a record's values of a property, and adds the blank nodes among them to the revision's.
func (revision *Revision) valuesOf(rec *record.Record, property rdf.IRI) []graphs.Link {
	links := graphs.LinksOf(rec.Description(), property)
	blanks := slices.DeleteFunc(slices.Clone(rec.Graph), func(t rdf.Triple) bool { return !t.Subject.IsBlank() })
	nodes, names, reached := graphs.NodesOf(blanks), graphs.NamesIn(blanks), map[rdf.Term]bool{}
	for i, link := range links {
		links[i].Label = cmp.Or(link.Label, literal.Truncate(names[link.Target], resource.MaxNameLength))
		nodes.Reach(reached, link.Target)
	}
	revision.Nodes = append(revision.Nodes, slices.DeleteFunc(blanks, func(t rdf.Triple) bool { return !reached[t.Subject] })...)
	return links
}
