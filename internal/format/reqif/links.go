package reqif

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store/record"
)

type link struct{ property, target rdf.IRI }

func (r relation) link() link { return link{r.Property, r.Target} }

// readRelations gives each relation to the snapshot of its source or, if the project lacks that, of the first document.
func (im *importer) readRelations() error {
	for _, it := range im.items {
		it.next.Relations = nil
	}
	for _, e := range im.Relations {
		r := relation{Element: e, Frame: im.frameHash, Property: im.mapping.attributes[e.Type].Definition}
		from, to := im.byID[e.Source], im.byID[e.Target]
		if from != nil && to != nil && !from.isDocument() && !to.isDocument() {
			r.Target = to.iri
			im.need(from.class, e.Type)
		} else {
			im.Notes.Add("Relations with an end that is neither in the file nor in the project did not become links", e.ID)
		}
		if from == nil && len(im.Specifications) > 0 {
			from = im.items[0]
		}
		if from != nil {
			from.next.Relations = append(from.next.Relations, r)
		}
	}
	return nil
}

// couldHave reports whether the file would have a link if its sender did: it has both ends, and a type for it.
func (m *merger) couldHave(l link) bool {
	return m.element != nil && m.inFile[l.target] && slices.ContainsFunc(m.Types, func(t *model.Type) bool {
		return t.Of == model.Relation && m.mapping.attributes[t.ID].Definition == l.property
	})
}

func linksIn(rec *record.Record) (links []link) {
	for _, t := range rec.Graph {
		if t.Subject == rec.Subject() && t.Object.IsIRI() {
			links = append(links, link{t.Predicate, t.Object.IRI()})
		}
	}
	return links
}

// mergeLinks adds the links that the sender has added, and removes those that it has removed. Sets cannot conflict.
func (m *merger) mergeLinks() {
	var ours, base, theirs []link
	for _, r := range m.next.Relations {
		if r.Target != "" && (!m.byID[r.Element.Target].isAway || m.isAlive(r.Target)) {
			theirs = append(theirs, r.link())
		}
	}
	for _, r := range m.old.Relations {
		base = append(base, r.link())
	}
	if m.res != nil {
		ours = linksIn(m.res.Record)
	}
	known := base
	if m.isAnswer {
		known = slices.Concat(base, linksIn(m.exported))
	}
	if m.isAnswer && m.sent.isExact {
		base, known = linksIn(m.exported), linksIn(m.exported)
	}
	isOurs, isTheirs, isKnown := graphs.SetOf(ours), graphs.SetOf(theirs), graphs.SetOf(known)
	added := slices.DeleteFunc(theirs, func(l link) bool { return isOurs[l] || isKnown[l] })
	removed := slices.DeleteFunc(slices.Clone(base), func(l link) bool { return !isOurs[l] || isTheirs[l] || !m.couldHave(l) })
	m.relink(added, graphs.SetOf(removed))
	m.keepRelations()
}

func (m *merger) isAlive(iri rdf.IRI) bool {
	_, err := m.w.Head(new(record.Record), iri)
	return err == nil
}

func (m *merger) relink(added []link, removed map[link]bool) {
	var properties []rdf.IRI
	for _, l := range added {
		properties = append(properties, l.property)
	}
	for l := range removed {
		properties = append(properties, l.property)
	}
	slices.Sort(properties)
	for _, property := range slices.Compact(properties) {
		var had []rdf.Term
		if m.res != nil {
			had = slices.Collect(m.res.Graph.Objects(m.iri.Term(), property))
		}
		values := slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return removed[link{property, v.IRI()}] })
		for _, l := range added {
			if l.property == property {
				values = append(values, l.target.Term())
			}
		}
		values = graphs.DistinctTerms(values)
		m.set(property, values...)
		if m.res != nil {
			m.note(Taken, string(property), m.titleOfLink(property), identifiersOf(had), identifiersOf(values))
		}
		if m.isAnswer {
			m.next.Answers = m.sent.version
		}
	}
}

func (m *merger) titleOfLink(property rdf.IRI) string {
	for _, t := range m.Types {
		if a := m.mapping.attributes[t.ID]; a.Definition == property {
			return a.Title
		}
	}
	return m.project.Schema.Name(property)
}

func identifiersOf(targets []rdf.Term) string {
	names := make([]string, len(targets))
	for i, target := range targets {
		names[i] = strings.TrimPrefix(target.Value(), resource.ResourcesPath)
	}
	return strings.Join(names, ", ")
}

// keepRelations leaves the unchanged relations as the snapshot had them, and keeps those of which the file says nothing.
func (m *merger) keepRelations() {
	incoming := map[string]relation{}
	for _, r := range m.next.Relations {
		incoming[r.Element.ID] = r
	}
	var kept []relation
	for _, old := range m.old.Relations {
		switch r, ok := incoming[old.Element.ID]; {
		case ok && r.link() == old.link() && model.SameContent(r.Element, old.Element), !ok && old.Target != "" && !m.couldHave(old.link()):
			kept = append(kept, old)
		case ok:
			kept = append(kept, r)
		}
		delete(incoming, old.Element.ID)
	}
	for _, r := range m.next.Relations {
		if _, isNew := incoming[r.Element.ID]; isNew {
			kept = append(kept, r)
		}
	}
	m.next.Relations = kept
}
