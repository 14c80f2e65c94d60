package reqif

import (
	"cmp"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A merger plans the changes to one resource that is here already.
type merger struct {
	*importer
	*item
	// exported is the resource as it was sent, or nil. isAnswer says that no import has changed the snapshot since.
	exported *record.Record
	isAnswer bool
}

// merge plans all changes to an item.
func (im *importer) merge(it *item) (err error) {
	m := &merger{importer: im, item: it}
	if it.res == nil {
		for _, f := range it.fields {
			it.set(f.property, f.values...)
		}
	} else {
		m.exported, err = recordAsOf(im.w.Reader, it.iri, im.sent.version)
		m.isAnswer = m.exported != nil && im.sent.version >= it.old.version
		if err == nil {
			err = m.mergeFields()
		}
	}
	if err != nil {
		return err
	}
	m.mergeLinks()
	it.planFiles()
	if it.isDocument() {
		return m.mergeOutline()
	}
	return nil
}

func (m *merger) mergeFields() error {
	// A title that was made from the text follows it, unless somebody has chosen another.
	title := m.res.Value(vocab.DCTitle)
	titleFollows := lineOf(title) == resource.TitleFromText(descriptionOf(m.res.Record)) ||
		m.old.Element != nil && m.old.Title == "" && fingerprint(titleKind, []rdf.Term{title}) == m.old.Values[vocab.DCTitle]
	for _, f := range m.fields {
		if f.isMade {
			continue
		}
		if err := m.mergeField(f, f.property == vocab.DCTitle && titleFollows && m.old.Element != nil && m.old.Title == ""); err != nil {
			return err
		}
		m.renameChoices(f)
	}
	made := resource.TitleFromText(m.update.Body.Graph.Object(m.iri.Term(), vocab.DCDescription))
	if titleFollows && made != "" && (m.next.Title == "" || m.old.Title == "") && !slices.Contains(m.update.Named, vocab.DCTitle) {
		m.set(vocab.DCTitle, rdf.String(made))
	}
	return nil
}

// mergeField takes the file's value, keeps ours, or notes a conflict. isUnset says that ours is not anybody's choice.
func (m *merger) mergeField(f field, isUnset bool) error {
	ours := f.in(m.res.Record)
	if m.isAnswer && f.in(m.exported) != f.hash {
		m.next.Answers = m.sent.version
	}
	if ours == f.hash {
		return nil
	}
	outcome, err := m.decide(f, ours, isUnset)
	if err != nil {
		return err
	}
	all := slices.Collect(m.res.Graph.Objects(m.iri.Term(), f.property))
	had := exchanged(m.res.Record, f.property, f.kind)
	here, there := shown(had), shown(f.values)
	if here == there {
		there += " (with other formatting or files)"
	}
	if m.note(outcome, string(f.property), f.title, here, there) == Taken {
		m.set(f.property, append(f.inPlaceOf(had), all[len(had):]...)...)
	}
	return nil
}

// renameChoices gives the values that stay their new names.
func (m *merger) renameChoices(f field) {
	if len(f.renames) == 0 || slices.Contains(m.update.Named, f.property) {
		return
	}
	had := exchanged(m.res.Record, f.property, f.kind)
	if renamed := f.renames.apply(had); !slices.Equal(had, renamed) {
		m.note(Taken, string(f.property), f.title, shown(had), shown(renamed))
		m.set(f.property, renamed...)
	}
}

func (m *merger) decide(f field, ours string, isUnset bool) (Outcome, error) {
	base, hasBase := m.old.Values[f.property], m.old.Element != nil
	exported := "none"
	if m.exported != nil {
		exported = f.in(m.exported)
	}
	switch {
	case f.hash == exported, f.isDefault && exported == "" && m.sent.isExact:
		return Kept, nil
	case m.isAnswer && m.sent.isExact && ours == exported:
		return Taken, nil
	case m.isAnswer && m.sent.isExact:
		return Conflict, nil
	case hasBase && (f.hash == base || f.wouldHaveHad(base, f.values)):
		return Kept, nil
	case hasBase && (ours == base || f.wouldHaveHad(base, exchanged(m.res.Record, f.property, cmp.Or(f.formerKind, f.kind)))), isUnset:
		return Taken, nil
	}
	// An export that is not known may have been at any later time.
	revisions, err := m.revisions(m.item)
	switch {
	case slices.ContainsFunc(revisions, func(rec *record.Record) bool { return rec.Version > m.sent.version && f.in(rec) == f.hash }):
		return Kept, err
	case m.isAnswer && ours == exported:
		return Taken, err
	}
	return Conflict, err
}

// note reports a difference, and returns its outcome once the options have decided a conflict.
func (m *merger) note(outcome Outcome, key, property, ours, theirs string) Outcome {
	c := Change{
		IRI: m.iri, Identifier: m.res.Identifier(), Title: m.res.ShortTitle(), Key: model.Digest(string(m.iri), key, ours, theirs),
		Property: property, Ours: ours, Theirs: theirs, Outcome: outcome, IsConflict: outcome == Conflict,
	}
	if c.IsConflict {
		switch cmp.Or(m.options.Resolve[c.Key], m.options.Resolve[c.Identifier], m.options.Prefer) {
		case Ours:
			c.Outcome = Kept
		case Theirs:
			c.Outcome = Taken
		}
	}
	m.report.Changes = append(m.report.Changes, c)
	return c.Outcome
}

// shown returns some values as text for a report.
func shown(values []rdf.Term) string {
	const longest = 4000
	if line := lineOf(values...); line != "" || len(values) == 0 {
		return literal.Truncate(line, longest)
	}
	return "(a picture or a file)"
}
