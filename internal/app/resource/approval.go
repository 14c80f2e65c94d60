package resource

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A resource records its latest approval in read-only properties, one of which is a digest of
// the approved text. So a write can tell that the two no longer match, wherever each of them came from.

// Approve takes a resource to its approved state in the name of some persons, by Workflow.StepsToApproval.
// The caller has made sure that they approve this version.
func (w *Writer) Approve(res *Resource, by []rdf.Term) error {
	if err := w.MayChange(res); err != nil {
		return err
	}
	e, at := newEdit(w, res), res.Position()
	defer e.release()
	steps, ok := res.Shape.Workflow.StepsToApproval(at)
	if !ok {
		return fault.ActionNotAvailable.With("approve", at.State.Status, e.listActions(res.Actions()))
	}
	for _, action := range steps {
		if err := e.checkRequirements(action); err != nil {
			return atSubject(res.IRI, err)
		}
		at = e.take(action, at)
	}
	e.giveApproval(by)
	_, err := e.store(Update{})
	return err
}

// applyApproval records, keeps or ends the approval of a resource that has come from a position to its present one. action may be nil.
func (e *edit) applyApproval(from shapes.Position, action *shapes.Action) error {
	approval := e.shape.Approval()
	if approval == nil {
		return nil
	}
	at := positionOf(e.shape.Workflow, e.after.First)
	switch {
	case e.importing:
		e.importApproval(approval.Holds(at) && (e.isNew() || !approval.Holds(from)))
	case e.isNew() && at.State.LapsesTo != nil && !e.sent.First(terms.OwnApprovedAt).IsZero(): // a copy, which nobody has approved
		e.setPosition(at.State.LapsesTo.Enter(at.Predicates))
		return nil
	case action != nil && action.Approves, e.isNew() && approval.Holds(at):
		e.giveApproval(e.callerAsApprover())
		return nil
	case action != nil && approval.Holds(from) && e.isWithdrawnAt(at):
		e.setApproval(nil)
		return nil
	}
	return e.checkApproval(from)
}

// isWithdrawnAt reports whether a position ends an approval. A later state, such as an obsolete one, keeps its record.
func (e *edit) isWithdrawnAt(at shapes.Position) bool {
	approval := e.shape.Approval()
	return !approval.Holds(at) && (approval.Predicates != 0 || at.State == e.shape.Workflow.Initial)
}

// checkApproval lets the approval lapse if the text is not the one that was approved.
func (e *edit) checkApproval(from shapes.Position) error {
	approval := e.shape.Approval()
	if approval == nil {
		return nil
	}
	at, digest := positionOf(e.shape.Workflow, e.after.First), e.after.First(terms.OwnApprovedDigest).Value()
	switch {
	case at.Lapsed:
	case e.isWithdrawnAt(at):
		e.setApproval(nil)
	case digest != "":
		at.Lapsed = (e.changed(terms.OwnApprovedDigest) || e.writesText()) && e.digestOf(e.after) != digest
	case !e.isNew() && approval.Holds(from) && e.changesText():
		unrecorded, err := e.ApprovalOf(&Resource{e.old.Record, e.project, e.shape})
		if err != nil {
			return err
		}
		e.setApproval(unrecorded)
		at.Lapsed = true
	}
	if at.Lapsed {
		e.after.Set(terms.OwnChangedSinceApproval, literal.OfBool(true))
		if to := at.State.LapsesTo; to != nil {
			e.setPosition(to.Enter(at.Predicates))
		}
	}
	return nil
}

// importApproval takes the approval that an import brings only if it is newer than the stored one, and only from a caller
// who may name others as authors. Anybody else's import approves in their own name.
func (e *edit) importApproval(becomesApproved bool) {
	sentAt, _ := literal.ParseInstant(e.sent.First(terms.OwnApprovedAt).Value())
	storedAt, _ := literal.ParseInstant(e.before.First(terms.OwnApprovedAt).Value())
	trusted := e.Caller.MaySetCreator(e.project)
	taken := trusted && (e.isNew() || sentAt.After(storedAt))
	for _, property := range shapes.ApprovalProperties {
		switch {
		case !taken && e.changed(property):
			e.after.Set(property, e.before.Values[property]...)
		case taken && e.sent.First(property).IsZero() && !e.after.First(property).IsZero():
			e.after.Set(property)
		}
	}
	switch {
	case !becomesApproved || !e.after.First(terms.OwnChangedSinceApproval).IsZero():
	case literal.IsTrue(e.sent.First(terms.OwnChangedSinceApproval)):
		e.after.Set(terms.OwnChangedSinceApproval, literal.OfBool(true))
	case !trusted:
		e.giveApproval(e.callerAsApprover())
	case !e.isNew() && !taken:
		e.setApproval(&Approval{Digest: e.digestOf(e.after)})
	}
}

func (e *edit) callerAsApprover() []rdf.Term {
	if e.Caller.Person == "" {
		return nil
	}
	return []rdf.Term{e.Caller.Person.Term()}
}

// giveApproval approves the text as the edit leaves it. If no revision has that yet, linkApprovedVersion names it later.
func (e *edit) giveApproval(by []rdf.Term) {
	a := &Approval{By: by, At: e.Tx.Now(), Digest: e.digestOf(e.after)}
	e.approvesNewText = e.isNew() || e.changesText()
	if !e.approvesNewText {
		a.Version = e.old.RevisionIRI(e.old.Version)
	}
	e.setApproval(a)
}

// linkApprovedVersion names the revision that the edit has stored as the approved one, in a further
// revision, since its number is not known before. A bulk write can store only one, and leaves the link out.
func (e *edit) linkApprovedVersion(stored *Resource) (*Resource, error) {
	if !e.approvesNewText || e.deferred != nil {
		return stored, nil
	}
	next := newEdit(e.Writer, stored)
	next.after.Set(terms.OwnApprovedVersion, stored.RevisionIRI(stored.Version).Term())
	return next.storeRecord(Update{})
}

// setApproval writes an approval into the resource or, for nil, removes what it has of one.
func (e *edit) setApproval(a *Approval) {
	for _, property := range shapes.ApprovalProperties {
		if len(e.after.Values[property]) > 0 {
			e.after.Set(property)
		}
	}
	if a == nil {
		return
	}
	e.after.Set(terms.OwnApprovedBy, a.By...)
	if !a.At.IsZero() {
		e.after.Set(terms.OwnApprovedAt, literal.OfTime(a.At))
	}
	if a.Version != "" {
		e.after.Set(terms.OwnApprovedVersion, a.Version.Term())
	}
	if a.Digest != "" {
		e.after.Set(terms.OwnApprovedDigest, rdf.String(a.Digest))
	}
	e.after.Set(terms.OwnChangedSinceApproval, literal.OfBool(a.Lapsed))
}

func (e *edit) digestOf(own *graphs.Properties) string {
	return textDigest((&Resource{Shape: e.shape}).TextProperties(), func(property rdf.IRI) []rdf.Term { return own.Values[property] })
}

// changesText reports whether the edit changes what an approval covers.
func (e *edit) changesText() bool {
	return e.shape.Approval() != nil && e.writesText() && e.digestOf(e.before) != e.digestOf(e.after)
}

// writesText is a quick test that fails only if the text stays the same.
func (e *edit) writesText() bool {
	return slices.ContainsFunc(e.shape.Approval().Covers, e.changed) || e.changed(terms.OwnChangedFile)
}

// migrateApproval keeps an approval that holds under a workflow which covers other properties than the former one.
func (e *edit) migrateApproval(old *shapes.Shape) error {
	switch {
	case old.Approval() == nil:
	case e.shape.Approval() == nil:
		e.setApproval(nil)
	case e.after.First(terms.OwnApprovedDigest).Value() == (&Resource{e.old.Record, e.project, old}).TextDigest():
		e.after.Set(terms.OwnApprovedDigest, rdf.String(e.digestOf(e.after)))
	}
	return e.checkApproval(shapes.Position{})
}
