package resource

import (
	"context"
	"errors"
	"slices"
	"time"

	"oslcd/internal/app/places"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A requirement collection's record has the set of its members, as oslc_rm:uses. Once it has an outline,
// its places have their order, and a stamp has the time of the last change to any place. A read
// joins the three, so that moving a place never writes the collection's own record.

// IsDocument reports whether the resource is a requirement collection, which can have an outline.
func (r *Resource) IsDocument() bool { return r.Shape.Is(vocab.RMRequirementCollectionClass) }

// IsText reports whether the resource is a heading or a note, which stands in outlines but is no member.
func (r *Resource) IsText() bool {
	return r.Shape.Is(terms.OwnHeadingClass) || r.Shape.Is(terms.OwnNoteClass)
}

// MembersOf returns the IRIs among a record's values of oslc_rm:uses.
func MembersOf(rec *record.Record) []rdf.IRI {
	return irisAmong(slices.Collect(rec.Graph.Objects(rec.Subject(), vocab.RMUses)))
}

func irisAmong(values []rdf.Term) []rdf.IRI {
	iris := make([]rdf.IRI, 0, len(values))
	for _, v := range values {
		if v.IsIRI() {
			iris = append(iris, v.IRI())
		}
	}
	return iris
}

var headProperties = func() *store.PropertySet {
	set := new(store.PropertySet)
	set.Add(vocab.RDFType)
	set.Add(vocab.DCTitle)
	return set
}()

// Head is GetInto for a resource's types and title alone. It decodes no other triple.
func (r *Reader) Head(rec *record.Record, iri rdf.IRI) (*Resource, error) {
	res, err := r.visibleRecord(rec, r.all.Load(rec, store.Key{IRI: iri}, headProperties), string(iri))
	if err != nil || !res.IsDocument() {
		return res, err
	}
	_, err = r.addStamp(res.Record)
	return res, err
}

// DocumentHead is Head for what must be a requirement collection.
func (r *Reader) DocumentHead(iri rdf.IRI) (*Resource, error) {
	res, err := r.Head(new(record.Record), iri)
	if err == nil && !res.IsDocument() {
		return nil, fault.NotADocument.With(NameInMessage(res))
	}
	return res, err
}

// DocumentHeader is DocumentHead for a caller that needs neither the title nor a subclass. To find those
// the store passes over every member, so of a collection with an outline this reads no triple.
func (r *Reader) DocumentHeader(iri rdf.IRI) (*Resource, error) {
	header, err := headerAt(r.all, iri)
	rec := &record.Record{Header: header}
	rec.Graph.Add(rec.Subject(), vocab.RDFType, vocab.RMRequirementCollectionClass.Term())
	res, err := r.visibleRecord(rec, err, string(iri))
	if err != nil {
		return nil, err
	}
	hasOutline, err := r.addStamp(rec)
	if err == nil && (!hasOutline || res.Project.WorkflowDigest != "") { // with a workflow, the tag depends on the subclass
		return r.DocumentHead(iri)
	}
	return res, err
}

// stampOf returns when a collection's outline last changed, and false if it has none.
func (r *Reader) stampOf(collection record.Header) (time.Time, bool, error) {
	rec, err := RecordAt(r.all, places.IRI(collection.IRI, ""))
	if errors.Is(err, store.ErrNotFound) || err == nil && (rec.Deleted || rec.Project != collection.Project) {
		return time.Time{}, false, nil
	}
	return TimeOf(rec, vocab.DCModified), err == nil, err
}

// HasOutline reports whether a collection's places are stored. Until then its members imply them.
func (r *Reader) HasOutline(collection *Resource) (bool, error) {
	_, found, err := r.stampOf(collection.Header)
	return found, err
}

// addStamp makes a change to a collection's outline count in its Changed, and so in its tag and its date.
func (r *Reader) addStamp(collection *record.Record) (found bool, err error) {
	modified, found, err := r.stampOf(collection.Header)
	if modified.After(collection.Changed) {
		collection.Changed = modified
	}
	return found, err
}

// ApplyOutline gives the current version of a collection the order and the date of its outline. Get has done
// that already. The record may lack other properties than oslc_rm:uses, and need not be a collection's.
func (r *Reader) ApplyOutline(rec *record.Record) error {
	found, err := r.addStamp(rec)
	members := MembersOf(rec)
	if !found || len(members) < 2 || r.ignoresOutlines {
		return err
	}
	stored, err := r.Places(rec.Header, nil, query.Page{})
	if err != nil {
		return err
	}
	order, self := places.Arrange(stored, members).Order(members), rec.Subject()
	for i, t := range rec.Graph {
		if t.Predicate == vocab.RMUses && t.Subject == self && t.Object.IsIRI() {
			rec.Graph[i].Object, order = order[0].Term(), order[1:]
		}
	}
	return nil
}

// Places returns a collection's stored places that meet a condition, which may be nil. With a
// limit they are the first by position or, backwards, the last. The caller may read the collection.
func (r *Reader) Places(collection record.Header, where query.Condition, page query.Page) (found []places.Place, err error) {
	q := query.Query{Where: query.And{OutlineParts.Of(collection.IRI), where}}
	if page.Limit > 0 {
		q.OrderBy = []query.SortKey{{Path: []rdf.IRI{terms.OwnPosition}}}
	}
	view := r.all.In(store.Scope{Projects: []string{collection.Project}})
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		result, err := view.Find(ctx, q, page)
		if err != nil {
			return err
		}
		found = make([]places.Place, 0, len(result.Hits))
		var rec record.Record
		for _, hit := range result.Hits {
			if err := view.Load(&rec, store.Key{Number: hit.Number}, nil); err != nil {
				return err
			}
			if p, ok := places.Of(collection.IRI, rec.Description()); ok {
				found = append(found, p)
			}
		}
		return nil
	})
	return found, err
}

// An OutlineDraft is a collection's outline while it is changed in memory.
type OutlineDraft struct {
	Collection record.Header
	Members    []rdf.IRI
	// Tree has a place for every member, and no orphan or cycle.
	Tree *places.Node

	stored, known []places.Place // known are the Tree's before it was changed
	stream        uint32
}

// DraftOutline reads the whole outline of a collection, which a bulk write may have yet to store.
func (r *Reader) DraftOutline(collection record.Header) (*OutlineDraft, error) {
	rec, err := RecordAt(r.all, collection.IRI)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	d := &OutlineDraft{Collection: collection, Members: MembersOf(rec), stream: r.Stream(collection.Project)}
	d.stored, err = r.Places(collection, nil, query.Page{})
	d.Tree = places.Arrange(d.stored, d.Members)
	d.Tree.SetPositions(d.stored, d.stream)
	d.known = d.Tree.Places()
	return d, err
}

// Difference gives the Tree its positions, and returns what must be stored for it.
func (d *OutlineDraft) Difference() places.Difference {
	d.Tree.SetPositions(d.known, d.stream)
	return places.Diff(d.stored, d.Tree)
}

// IsChanged reports whether the Tree differs from what was read.
func (d *OutlineDraft) IsChanged() bool {
	d.Tree.SetPositions(d.known, d.stream)
	return !places.Diff(d.known, d.Tree).IsEmpty()
}

// Stream returns the number of the stream in which a project is read and written.
func (r *Reader) Stream(project string) uint32 {
	p, _ := r.Configuration.Of(project)
	return uint32(p.ID)
}
