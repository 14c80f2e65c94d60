package store

import (
	"cmp"
	"context"
	"errors"
	"iter"

	"github.com/google/uuid"

	"oslcd/internal/base/codec"
	"oslcd/rdf"
	"oslcd/store/internal/engine"
	"oslcd/store/internal/eval"
	"oslcd/store/record"
)

// A View reads one state of the store. It is not safe for concurrent use.
type View struct {
	view  *engine.View
	scope eval.Scope

	duplicates     *eval.Duplicates
	duplicatesAsOf uint64
}

// Version returns the number of the latest change, which is 0 in an empty store.
func (v *View) Version() uint64 { return v.view.Head }

// Get returns the record with an IRI. It returns ErrNotFound for a deleted one too.
func (v *View) Get(iri rdf.IRI) (*record.Record, error) {
	r := new(record.Record)
	if err := v.Load(r, Key{IRI: iri}, nil); err != nil {
		return nil, err
	}
	if r.Deleted {
		return nil, ErrNotFound
	}
	return r, nil
}

// Taken reports whether a record has, or once had, an IRI. It alone looks beyond the view's scope and configurations.
func (v *View) Taken(iri rdf.IRI) bool { return v.view.Number(iri) != 0 }

// A Key names a record by one of its first four fields.
type Key struct {
	IRI    rdf.IRI
	Number uint32    // as in a query.Hit
	UUID   uuid.UUID // does not match deleted records
	Origin rdf.IRI   // does not match deleted records
	// AsOf, unless it is 0, asks for the record as it was at that version. If it has
	// changed since in format 1, its triples may be in another order than they had.
	AsOf uint64
	// Revision, unless it is 0, asks for the record with IRI whose Version that was, in any stream.
	Revision uint64
}

// Load is Get with every option. It reads into r and reuses its Graph, and gives a
// deleted record as its tombstone. Unless only is nil, the subject's other
// properties may be left out, which is quicker.
func (v *View) Load(r *record.Record, key Key, only *PropertySet) error {
	var err error
	switch scope := v.current(); {
	case key.Revision != 0:
		err = v.loadRevision(r, key)
	case key.IRI != "" && key.AsOf == 0:
		err = v.view.LoadIRI(scope, r, key.IRI, (*codec.PropertySet)(only))
	default:
		err = v.loadByNumber(r, key, only)
	}
	if err != nil {
		*r = record.Record{Graph: r.Graph[:0]}
	}
	return err
}

func (v *View) loadByNumber(r *record.Record, key Key, only *PropertySet) (err error) {
	id := key.Number
	switch {
	case id != 0:
	case key.IRI != "":
		id = v.view.Number(key.IRI)
	case key.UUID != uuid.Nil:
		id, err = v.view.Query().ByUUID(&v.scope, key.UUID)
	case key.Origin != "":
		id, err = v.view.Query().ByOrigin(&v.scope, key.Origin)
	}
	switch {
	case err != nil:
		return err
	case id == 0 || id > v.view.LastReadable():
		return ErrNotFound
	case key.AsOf == 0:
		return v.view.LoadIn(&v.scope, r, id, (*codec.PropertySet)(only))
	}
	earlier, err := v.view.LoadAsOf(&v.scope, id, key.AsOf)
	if err == nil {
		*r = *earlier
	}
	return err
}

func (v *View) loadRevision(r *record.Record, key Key) error {
	revision, stream, err := v.view.Revision(key.Revision)
	if err != nil {
		return err
	}
	atMetadata := v.scope.Overlay != nil && v.scope.Overlay.Standalone
	if v.scope.Overlay != nil && !atMetadata {
		revision.Project = v.projectOfRevision(revision.Header)
	}
	if revision.IRI != key.IRI || (stream == Metadata) != atMetadata || !v.scope.Sees(revision.Project, revision.IRI) {
		return ErrNotFound
	}
	*r = *revision
	return nil
}

// projectOfRevision returns a revision's project. If its record has moved, the baselines and streams of
// the former project keep the revisions that led to their own versions.
func (v *View) projectOfRevision(revision record.Header) string {
	var own record.Record
	if v.Load(&own, Key{IRI: revision.IRI}, new(PropertySet)) != nil || own.Project == revision.Project {
		return revision.Project
	}
	led := ChangeRange{Of: revision.IRI, After: revision.Version - 1, UpTo: revision.Version, Reverse: true, OmitTriples: true}
	for _, err := range v.Changes(context.Background(), led) {
		if err == nil {
			return own.Project
		}
	}
	return revision.Project
}

// A PropertySet is the properties that Load is to read. The zero one asks for the header alone.
type PropertySet codec.PropertySet

// Add puts a property into the set.
func (s *PropertySet) Add(property rdf.IRI) { (*codec.PropertySet)(s).Add(property) }

// A NumberedRecord is a record with its number. Numbers rise in order of creation, and are the same in all configurations.
type NumberedRecord struct {
	Number uint32
	*record.Record
}

// Records yields the records that existed at a version, as they were then, from the
// one after a number on. So many short transactions can add up to one consistent export.
// The version 0 stands for the latest.
func (v *View) Records(asOf uint64, after uint32) iter.Seq2[NumberedRecord, error] {
	asOf = cmp.Or(asOf, v.Version())
	return func(yield func(NumberedRecord, error) bool) {
		for id := after + 1; id > after && id <= v.view.LastReadable(); id++ {
			r, err := v.view.LoadAsOf(v.current(), id, asOf)
			if errors.Is(err, ErrNotFound) || err == nil && r.Deleted {
				continue
			}
			if !yield(NumberedRecord{id, r}, err) || err != nil {
				return
			}
		}
	}
}
