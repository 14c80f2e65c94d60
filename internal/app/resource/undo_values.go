package resource

import (
	"path"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// revertValues gives a resource back the values that it had in one revision, where a write left it with others.
// They count as stored ones, which a stricter shape does not block. But the rules about other resources hold.
func (u *undoer) revertValues(written *writtenRecord, was, left *record.Record) error {
	rec, err := RecordAt(u.all, written.iri)
	res := u.ResourceOf(rec)
	if err != nil || res == nil { // a deleted one has no shape
		return err
	}
	e := newEdit(u.Writer, res)
	defer e.release()
	before, innerBefore := graphs.Split(was.Graph, e.self)
	after, innerAfter := graphs.Split(left.Graph, e.self)
	defer before.Release()
	defer after.Release()
	properties := writtenProperties(res.Shape, before, after)
	if !u.restored[res.IRI] {
		if err := u.checkUntouched(e, written, properties, before, after); err != nil {
			return err
		}
	}
	for _, property := range properties {
		values, err := u.withoutDeleted(res, property, before.Values[property])
		if err != nil {
			return err
		}
		e.after.Set(property, values...)
	}
	e.inner = graphs.Distinct(append(e.inner, graphs.Without(innerBefore, innerAfter)...))
	e.shape = e.project.Schema.ShapeOf(slices.Values(e.after.Values[vocab.RDFType]))
	if e.shape == nil {
		return fault.TypeRemoved.With(NameInMessage(res), e.project.Schema.Show(e.after.First(vocab.RDFType)))
	}
	if e.changed(vocab.OSLCServiceProvider) {
		_, err := e.moveTo(path.Base(e.after.First(vocab.OSLCServiceProvider).Value()), u.Moved)
		return err
	}
	return e.storeReverted()
}

// writtenProperties returns those that differ between two revisions. A state comes with all that is derived
// from it, and an approval with all of its properties, since they are true only together.
func writtenProperties(shape *shapes.Shape, before, after *graphs.Properties) (properties []rdf.IRI) {
	add := func(property rdf.IRI) {
		if !slices.Contains(properties, property) {
			properties = append(properties, property)
		}
	}
	differs := func(property rdf.IRI) bool { return !slices.Equal(before.Values[property], after.Values[property]) }
	for _, property := range slices.Concat(before.Order, after.Order) {
		if property != vocab.DCModified && differs(property) {
			add(property)
		}
	}
	if workflow := shape.Workflow; workflow != nil {
		position := slices.Concat([]rdf.IRI{workflow.Property}, workflow.Derived)
		if workflow.Approval != nil {
			position = append(position, shapes.ApprovalProperties[:]...)
		}
		if slices.ContainsFunc(position, differs) {
			for _, property := range position {
				add(property)
			}
		}
	}
	return properties
}

// checkUntouched refuses properties that are no longer as a write left them, unless they are as it found them. It also
// refuses those that somebody else has changed and changed back, since their values are then that person's choice.
func (u *undoer) checkUntouched(e *edit, written *writtenRecord, properties []rdf.IRI, found, left *graphs.Properties) error {
	if e.old.Version == written.version {
		return nil
	}
	touched := map[rdf.IRI]bool{}
	for c, err := range u.all.Changes(u.Context, store.ChangeRange{Of: written.iri, After: written.version, Reverse: true}) {
		if err != nil {
			return err
		}
		for _, t := range slices.Concat(c.Removed, c.Added) {
			if t.Subject == e.self && c.Kind == record.Modified && c.Actor != u.Caller.Person {
				touched[t.Predicate] = true
			}
		}
	}
	var names []string
	for _, property := range properties {
		now := e.before.Values[property]
		if (touched[property] || !slices.Equal(now, left.Values[property])) && !slices.Equal(now, found.Values[property]) {
			names = append(names, e.project.Schema.Name(property))
		}
	}
	if names == nil {
		return nil
	}
	return fault.ChangedSinceWrite.With(NameInMessage(e.old), strings.Join(names, ", "))
}

// withoutDeleted leaves out the links that a deletion has removed, if their targets are not coming back.
func (u *undoer) withoutDeleted(res *Resource, property rdf.IRI, values []rdf.Term) (kept []rdf.Term, err error) {
	if len(u.deleted) == 0 || !res.endsWithTarget(property) {
		return values, nil
	}
	for _, v := range values {
		switch deleted, err := u.isDeleted(v); {
		case err != nil:
			return nil, err
		case !deleted:
			kept = append(kept, v)
		}
	}
	return kept, nil
}

func (e *edit) storeReverted() error {
	if workflow := e.shape.Workflow; workflow != nil {
		if err := e.checkRevertedState(workflow); err != nil {
			return err
		}
	}
	if err := e.checkMergedLinks(); err != nil {
		return err
	}
	if err := e.checkPeriods(); err != nil {
		return err
	}
	_, err := e.store(Update{Partial: true, Ordered: true, reverting: true})
	return err
}

// checkRevertedState holds an earlier position to the present workflow, which may have been replaced since.
func (e *edit) checkRevertedState(workflow *shapes.Workflow) error {
	if e.changed(workflow.Property) {
		at, ok := e.migratedPosition()
		if !ok {
			return fault.UndoStateGone.With(NameInMessage(e.old), strconv.Quote(e.after.First(workflow.Property).Value()))
		}
		undated := e.after.First(vocab.CMCloseDate).IsZero()
		e.setPosition(at)
		if undated { // it was not closed now
			e.after.Set(vocab.CMCloseDate)
		}
	} else if err := e.keepRequirements(positionOf(workflow, e.after.First)); err != nil {
		return err
	}
	return e.checkApproval(positionOf(workflow, e.before.First))
}
