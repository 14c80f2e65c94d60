package resource

import (
	"errors"
	"slices"
	"time"

	"oslcd/internal/app/places"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// StorePlaces stores and deletes places of a collection, and changes its stamp. The caller has checked
// that this may be done, and keeps oslc_rm:uses true. It cannot be part of a bulk write; see SetOutline.
func (w *Writer) StorePlaces(collection record.Header, d places.Difference) error {
	if d.IsEmpty() {
		return nil
	}
	if w.Tx.outlines != nil {
		return errors.New("a bulk write can only set a whole outline")
	}
	if err := w.putPlaces(collection, d); err != nil {
		return err
	}
	return w.touchOutline(collection)
}

func (w *Writer) putPlaces(collection record.Header, d places.Difference) error {
	if !d.IsEmpty() {
		if err := w.checkConfined(collection.IRI, w.Catalog.Project(collection.Project)); err != nil {
			return err
		}
	}
	for _, key := range d.Deleted {
		if err := w.Tx.Delete(places.IRI(collection.IRI, key)); err != nil {
			return err
		}
	}
	for _, p := range d.Put {
		if err := w.putOutlinePart(collection, p.Description(collection.IRI)); err != nil {
			return err
		}
	}
	return nil
}

func (w *Writer) putOutlinePart(collection record.Header, d rdf.Description) error {
	_, _, err := w.PutPart(w.Catalog.Project(collection.Project), d)
	return err
}

// touchOutline gives a collection's stamp a time after all that the collection's tag has had, also
// within one millisecond.
func (w *Writer) touchOutline(collection record.Header) error {
	last, _, err := w.stampOf(collection)
	if err != nil {
		return err
	}
	modified := slices.MaxFunc([]time.Time{w.Tx.Now(), last.Add(time.Millisecond), collection.Changed.Add(time.Millisecond)}, time.Time.Compare)
	return w.putStamp(collection, modified)
}

func (w *Writer) putStamp(collection record.Header, modified time.Time) error {
	d := rdf.Description{Subject: places.IRI(collection.IRI, "").Term()}
	d.Graph.Add(d.Subject, vocab.RDFType, terms.OwnOutlineClass.Term())
	d.Graph.Add(d.Subject, vocab.DCModified, literal.OfTime(modified))
	return w.putOutlinePart(collection, d)
}

// SetOutline stores a draft, and makes members the collection's: those of its targets that are no headings or notes.
// A bulk write stores both at its end. If it also writes the collection, it must give that those members.
func (w *Writer) SetOutline(draft *OutlineDraft, members []rdf.IRI) error {
	d := draft.Difference()
	if w.Tx.outlines != nil {
		w.Tx.outlines.of(draft.Collection.IRI).set(draft.Collection.Project, d, members)
		return nil
	}
	if err := w.StorePlaces(draft.Collection, d); err != nil {
		return err
	}
	return w.setMembers(draft.Collection.IRI, members)
}

// setMembers updates a collection unless it has just those members, in whatever order.
func (w *Writer) setMembers(collection rdf.IRI, members []rdf.IRI) error {
	rec, err := RecordAt(w.all, collection)
	if err != nil {
		return err
	}
	had := MembersOf(rec)
	added, removed := graphs.Without(members, had), graphs.Without(had, members)
	if len(added)+len(removed) == 0 {
		return nil
	}
	return w.ChangeMembers(collection, added, removed)
}

// ChangeMembers adds values to a collection's oslc_rm:uses, and removes others.
func (w *Writer) ChangeMembers(collection rdf.IRI, added, removed []rdf.IRI) error {
	links, targets := make([]graphs.Link, len(added)), make([]rdf.Term, len(removed))
	for i, member := range added {
		links[i].Target = member.Term()
	}
	for i, member := range removed {
		targets[i] = member.Term()
	}
	_, err := w.Relink(collection, Precondition{}, vocab.RMUses, links, targets)
	return err
}

// ChangePlacedMembers is ChangeMembers for a caller that has already stored or deleted their places. It reads none of the outline.
func (w *Writer) ChangePlacedMembers(collection rdf.IRI, added, removed []rdf.IRI) error {
	w.ignoresOutlines = true
	defer func() { w.ignoresOutlines = false }()
	return w.ChangeMembers(collection, added, removed)
}

// sameOrder reports whether two lists have what they share in the same order.
func sameOrder(a, b []rdf.IRI) bool {
	return slices.Equal(graphs.Without(a, graphs.Without(a, b)), graphs.Without(b, graphs.Without(b, a)))
}

// A memberChange is what an edit does to oslc_rm:uses.
type memberChange struct {
	members, removed []rdf.IRI // members is in the order that was asked for
	reorder          bool
}

// store stores the edit's result. For a collection it keeps the outline true to oslc_rm:uses.
func (e *edit) store(u Update) (*Resource, error) {
	if (&Resource{Shape: e.shape}).IsText() {
		return e.storeText(u)
	}
	if !e.shape.Is(vocab.RMRequirementCollectionClass) {
		return e.storeRecord(u)
	}
	if err := e.checkNewMembers(); err != nil {
		return nil, err
	}
	change, hasOutline, err := e.changeOfMembers(u)
	if err != nil {
		return nil, err
	}
	res, err := e.storeRecord(u)
	switch {
	case err != nil:
		return nil, err
	case e.Tx.outlines != nil:
		e.Tx.outlines.of(res.IRI).noteEdit(res, change, res != e.old)
		return res, nil
	case !hasOutline || e.ignoresOutlines:
		return res, nil
	}
	if res != e.old || change.reorder {
		if err := e.followMembers(res.Header, change); err != nil {
			return nil, err
		}
		return e.Get(res.IRI)
	}
	return res, nil
}

// storeText stores a heading or a note. A collection may have linked to its IRI before there was one.
func (e *edit) storeText(u Update) (*Resource, error) {
	switch pending := e.Tx.outlines; {
	case pending != nil:
		pending.texts[e.old.IRI] = true
		if e.isNew() || !e.old.IsText() {
			pending.newTexts = append(pending.newTexts, e.old.IRI)
		}
	case e.isNew():
		if err := e.checkNoneIsMember([]rdf.IRI{e.old.IRI}, nil); err != nil {
			return nil, err
		}
	}
	return e.storeRecord(u)
}

// checkNoneIsMember refuses new headings and notes if one is a member of a stored collection
// that the caller may read. It leaves out the collections that a pending write has edited.
func (r *Reader) checkNoneIsMember(texts []rdf.IRI, pending map[rdf.IRI]*pendingOutline) error {
	if len(texts) == 0 {
		return nil
	}
	values := make([]rdf.Term, len(texts))
	for i, iri := range texts {
		values[i] = iri.Term()
	}
	holders, err := r.findIn(r.View, query.Equals(vocab.RMUses, values...))
	for _, holder := range holders {
		if p := pending[holder.IRI]; !holder.IsDocument() || p != nil && p.edited {
			continue
		}
		if members := graphs.Without(texts, graphs.Without(texts, MembersOf(holder.Record))); len(members) > 0 {
			return fault.TextAsMember.With(string(members[0]), string(places.IRI(holder.IRI, "")))
		}
	}
	return err
}

// checkNewMembers refuses a heading or a note as a member, also a deleted one, which may be restored.
// One that the caller may not read passes as any link does.
func (e *edit) checkNewMembers() error {
	var rec record.Record
	for _, member := range graphs.Without(irisAmong(e.after.Values[vocab.RMUses]), irisAmong(e.before.Values[vocab.RMUses])) {
		if !baseurl.IsLocal(member) {
			continue
		}
		res, err := e.Head(&rec, member)
		if errors.Is(err, fault.ResourceDeleted) {
			res, err = e.lastResource(member)
		}
		if err != nil && !IsAbsent(err) {
			return err
		}
		if err == nil && res.IsText() {
			return fault.TextAsMember.With(NameInMessage(res), string(places.IRI(e.old.IRI, "")))
		}
	}
	return nil
}

// changeOfMembers returns what the edit does to the members. If the collection has an outline, the edit
// was given them in that order, while the record keeps its own until somebody writes another.
func (e *edit) changeOfMembers(u Update) (change memberChange, hasOutline bool, err error) {
	values := e.after.Values[vocab.RMUses]
	change.members = irisAmong(values)
	rec, err := RecordAt(e.all, e.old.IRI)
	if errors.Is(err, store.ErrNotFound) {
		return change, false, nil
	} else if err != nil {
		return change, false, err
	}
	stored := MembersOf(rec)
	change.removed = graphs.Without(stored, change.members)
	_, hasOutline, err = e.stampOf(rec.Header)
	if !hasOutline {
		return change, false, err
	}
	change.reorder = u.Ordered && !sameOrder(change.members, irisAmong(e.before.Values[vocab.RMUses]))
	if e.importing || u.reverting { // an export and a revision have the record's order
		change.reorder = change.reorder && !sameOrder(change.members, stored)
	}
	had := slices.Collect(rec.Graph.Objects(e.self, vocab.RMUses))
	e.before.Set(vocab.RMUses, had...)
	if !change.reorder {
		staying := graphs.SetOf(values)
		kept := slices.DeleteFunc(slices.Clone(had), func(v rdf.Term) bool { return !staying[v] })
		e.after.Set(vocab.RMUses, graphs.DistinctTerms(append(kept, values...))...)
	}
	return change, true, nil
}

// followMembers changes a collection's places as its members have changed.
func (w *Writer) followMembers(collection record.Header, change memberChange) error {
	stored, err := w.Places(collection, nil, query.Page{})
	if err != nil {
		return err
	}
	var removed []rdf.IRI
	for _, member := range change.removed {
		if isText, err := w.isOrWasText(member, true); err != nil {
			return err
		} else if !isText { // one that has become a heading or a note keeps its places
			removed = append(removed, member)
		}
	}
	tree := places.Arrange(stored, nil)
	tree.SetMembers(change.members, removed, change.reorder)
	tree.SetPositions(stored, w.Stream(collection.Project))
	d := places.Diff(stored, tree)
	return w.StorePlaces(collection, d)
}
