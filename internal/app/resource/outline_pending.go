package resource

import (
	"cmp"
	"errors"
	"maps"
	"slices"
	"time"

	"oslcd/internal/app/places"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// pendingOutlines buffers what an import or a merge does to outlines. Those bring a collection and its
// places in any order, and the two may disagree, so the outlines are checked and stored at the end.
type pendingOutlines struct {
	byCollection map[rdf.IRI]*pendingOutline
	texts        map[rdf.IRI]bool // the headings and notes that were written
	newTexts     []rdf.IRI        // those of them that were created, or were requirements
}

// A pendingOutline is what a write has done to one collection.
type pendingOutline struct {
	project string
	places  map[string]*places.Place // by key; nil deletes
	deleted map[string]bool          // the keys that the write has deleted already; "" is the stamp
	stamp   time.Time                // that the write has brought, if any

	edited   bool // the collection was edited, with this outcome:
	change   memberChange
	isStored bool

	isSet   bool // SetOutline was called, with these:
	members []rdf.IRI
}

// withPendingOutlines runs a write that may bring places as records.
func (w *Writer) withPendingOutlines(write func() error) error {
	pending := &pendingOutlines{byCollection: map[rdf.IRI]*pendingOutline{}, texts: map[rdf.IRI]bool{}}
	w.Tx.outlines = pending
	defer func() { w.Tx.outlines = nil }()
	if err := write(); err != nil {
		return err
	}
	collections := slices.Sorted(maps.Keys(pending.byCollection))
	for _, iri := range collections {
		if p := pending.byCollection[iri]; p.isSet && !p.isStored {
			if err := w.setMembers(iri, p.members); err != nil {
				return atSubject(iri, err)
			}
		}
	}
	w.Tx.outlines = nil
	if err := w.checkNoneIsMember(pending.newTexts, pending.byCollection); err != nil {
		return err
	}
	for _, iri := range collections {
		if err := w.storePending(iri, pending); err != nil {
			return atSubject(iri, err)
		}
	}
	return nil
}

func (o *pendingOutlines) of(collection rdf.IRI) *pendingOutline {
	if o.byCollection[collection] == nil {
		o.byCollection[collection] = &pendingOutline{places: map[string]*places.Place{}, deleted: map[string]bool{}}
	}
	return o.byCollection[collection]
}

// take buffers a record, and reports whether it is a place or a stamp. o may be nil.
func (o *pendingOutlines) take(rec *record.Record) bool {
	p, collection, key := o.holderOf(rec.Header)
	if p == nil {
		return false
	}
	place, isPlace := places.Of(collection, rec.Description())
	if isPlace {
		p.places[key] = &place
	} else if key == "" {
		p.stamp = TimeOf(rec, vocab.DCModified)
	}
	return isPlace || key == ""
}

// noteDeleted is told of each deletion. Those are not buffered, since Restore looks for them in the log. o may be nil.
func (o *pendingOutlines) noteDeleted(header record.Header) {
	if p, _, key := o.holderOf(header); p != nil {
		p.deleted[key] = true
		delete(p.places, key)
	}
}

// holderOf returns the outline that a record is a part of, or nil.
func (o *pendingOutlines) holderOf(part record.Header) (p *pendingOutline, collection rdf.IRI, key string) {
	if o == nil {
		return nil, "", ""
	}
	collection, kind := CutPartIRI(part.IRI)
	key, ok := places.KeyOf(collection, part.IRI)
	if kind != OutlineParts || !ok {
		return nil, "", ""
	}
	p = o.of(collection)
	p.project = part.Project
	return p, collection, key
}

func (p *pendingOutline) noteEdit(collection *Resource, change memberChange, isStored bool) {
	change.reorder = change.reorder || p.change.reorder
	p.project, p.edited, p.change, p.isStored = collection.Project.Key, true, change, p.isStored || isStored
}

func (p *pendingOutline) set(project string, d places.Difference, members []rdf.IRI) {
	p.project, p.isSet, p.members = project, true, members
	for _, key := range d.Deleted {
		p.places[key] = nil
	}
	for i := range d.Put {
		p.places[d.Put[i].Key] = &d.Put[i]
	}
}

// applyTo returns some stored places with the pending ones.
func (p *pendingOutline) applyTo(stored []places.Place) []places.Place {
	all := slices.DeleteFunc(slices.Clone(stored), func(place places.Place) bool {
		_, replaced := p.places[place.Key]
		return replaced
	})
	for _, place := range p.places {
		if place != nil {
			all = append(all, *place)
		}
	}
	return all
}

// storePending stores one outline as a tree in which every member, and nothing else but text, has a place.
func (w *Writer) storePending(iri rdf.IRI, pending *pendingOutlines) error {
	p := pending.byCollection[iri]
	rec, err := RecordAt(w.all, iri)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	} else if p.deleted[""] { // with its collection
		return nil
	}
	if res := w.ResourceOf(rec); res != nil && !res.IsDocument() {
		return fault.NotADocument.With(NameInMessage(res)).WithKind(fault.Conflict)
	}
	isPresent := err == nil && !rec.Deleted || p.edited
	collection := record.Header{IRI: iri, Project: p.project, Changed: rec.Changed}
	if !p.edited {
		p.change.members = MembersOf(rec)
	}
	if err := p.checkMembers(iri, pending.texts); err != nil {
		return err
	}
	_, hasOutline, err := w.stampOf(collection)
	if err != nil || !hasOutline && len(p.places) == 0 && p.stamp.IsZero() {
		return err
	}
	stored, err := w.Places(collection, nil, query.Page{})
	if err != nil {
		return err
	}
	stored = slices.DeleteFunc(stored, func(place places.Place) bool { return p.deleted[place.Key] })
	all := p.applyTo(stored)
	tree, missing := places.Arrange(all, nil), []rdf.IRI(nil)
	if isPresent {
		missing, err = w.reconcile(tree, p, pending.texts)
		if err != nil {
			return err
		}
	}
	tree.SetPositions(all, w.Stream(p.project))
	if err := w.storeTree(collection, p, places.Diff(stored, tree), hasOutline); err != nil || len(missing) == 0 {
		return err
	}
	return w.ChangeMembers(iri, missing, nil)
}

func (p *pendingOutline) checkMembers(iri rdf.IRI, texts map[rdf.IRI]bool) error {
	if i := slices.IndexFunc(p.change.members, func(member rdf.IRI) bool { return texts[member] }); i >= 0 && p.isStored {
		return fault.TextAsMember.With(string(p.change.members[i]), string(places.IRI(iri, "")))
	}
	if p.isSet && len(graphs.Without(p.members, p.change.members))+len(graphs.Without(p.change.members, p.members)) > 0 {
		return errors.New("a bulk write has given a collection other members than its outline")
	}
	return nil
}

// reconcile makes a tree agree with the members. An import has the last word on those. A merge does not
// lose a place that somebody has made or moved, so it returns the members to add for such places.
func (w *Writer) reconcile(tree *places.Node, p *pendingOutline, texts map[rdf.IRI]bool) (missing []rdf.IRI, err error) {
	known, removed := graphs.SetOf(p.change.members), []rdf.IRI(nil)
	isMerge, chosen := w.deferred == nil, map[rdf.IRI]bool{}
	for node := range tree.All() {
		chosen[node.Target] = chosen[node.Target] || !node.Implied
	}
	for node := range tree.All() {
		if known[node.Target] || texts[node.Target] {
			continue
		}
		known[node.Target] = true
		switch isText, err := w.isOrWasText(node.Target, p.places[node.Key] == nil); {
		case err != nil:
			return nil, err
		case isText:
		case isMerge && chosen[node.Target]:
			missing = append(missing, node.Target)
		default:
			removed = append(removed, node.Target)
		}
	}
	tree.SetMembers(p.change.members, removed, p.change.reorder && len(p.places)+len(p.deleted) == 0 && !p.isSet)
	return missing, nil
}

// isOrWasText reports whether an IRI is that of a heading or a note, which may be deleted. One that
// the caller may not read counts only if it has its place already.
func (r *Reader) isOrWasText(iri rdf.IRI, isPlaced bool) (bool, error) {
	rec, err := RecordAt(r.all, iri)
	if errors.Is(err, store.ErrNotFound) || err == nil && !isPlaced && !r.scope.Has(rec.Project) {
		return false, nil
	} else if err == nil && rec.Deleted {
		rec, err = r.LastState(iri)
	}
	if err != nil || rec == nil {
		return false, err
	}
	res := r.VersionOf(rec)
	return res != nil && res.IsText(), nil
}

// storeTree stores the places that differ. An outline that arrives with its collection keeps its time, so
// that an export of it is the file that was imported.
func (w *Writer) storeTree(collection record.Header, p *pendingOutline, d places.Difference, hasOutline bool) error {
	if err := w.putPlaces(collection, d); err != nil {
		return err
	}
	switch {
	case !hasOutline && p.isStored && p.stamp.Before(w.Tx.Now()):
		return w.putStamp(collection, cmp.Or(p.stamp, w.Tx.Now()))
	case !hasOutline || !d.IsEmpty() || len(p.deleted) > 0:
		return w.touchOutline(collection)
	}
	return nil
}
