package resource

import (
	"errors"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// A resource's entries in the log leave a project's scope with it. So a move also creates and deletes an empty
// record in the former project: a departure. Its entries change the ETags of that project's lists, and give its
// feed an event. As a tombstone it is in no query, export or merge, and since its name is no valid IRI nobody can forge it.
const departurePrefix = "/moved "

// The settings of this kind list the projects that a resource has ever left.
const departedKind = "projects-with-departures"

func departureIRI(project string, iri rdf.IRI) rdf.IRI {
	return rdf.IRI(departurePrefix+project+" ") + iri
}

// Departed returns the resource that a record's name says has left the record's project, or "".
func Departed(name rdf.IRI) rdf.IRI {
	rest, ok := strings.CutPrefix(string(name), departurePrefix)
	if !ok {
		return ""
	}
	_, iri, _ := strings.Cut(rest, " ")
	return rdf.IRI(iri)
}

func (w *Writer) logDeparture(of record.Header) error {
	if w.View.Setting(departedKind, of.Project) == nil {
		if err := w.Tx.SetSetting(departedKind, of.Project, []byte("true")); err != nil {
			return err
		}
	}
	name := departureIRI(of.Project, of.IRI)
	if err := w.Tx.Put(&record.Record{Header: record.Header{IRI: name, Project: of.Project}}); err != nil {
		return err
	}
	return w.Tx.Delete(name)
}

// hasLeft reports whether a resource has ever moved out of a project. It may be back.
func (r *Reader) hasLeft(iri rdf.IRI, project string) bool {
	return r.all.Taken(departureIRI(project, iri))
}

// HasDepartures reports whether a resource has ever left one of the projects that the caller sees.
func (r *Reader) HasDepartures() bool {
	for project := range r.View.Settings(departedKind) {
		if r.scope.Has(project) {
			return true
		}
	}
	return false
}

// FormerProjects returns the keys of the projects that a resource has left, of those that the caller sees.
func (r *Reader) FormerProjects(iri rdf.IRI) (keys []string) {
	for project := range r.View.Settings(departedKind) {
		if r.scope.Has(project) && r.hasLeft(iri, project) {
			keys = append(keys, project)
		}
	}
	return keys
}

// hiddenError returns the error for a record that the caller may not read. The readers of a project that
// it has left learn that it has moved, but neither where to nor what has become of it.
func (r *Reader) hiddenError(iri rdf.IRI, name string) error {
	if r.Configuration == nil && len(r.FormerProjects(iri)) > 0 {
		return r.Caller.NotFoundError(fault.MovedAway.With(name))
	}
	return r.Caller.NotFoundError(fault.NoSuchResource.With(name))
}

// IsLeftBehind reports whether a record is the tombstone of a part whose resource has since moved to a project.
// The store moves no tombstone, so what was removed before a move stays with the former project.
func (tx *Transaction) IsLeftBehind(part record.Header, project string) bool {
	of, kind := CutPartIRI(part.IRI)
	return kind != nil && part.Deleted && part.Project != project && tx.Taken(departureIRI(part.Project, of))
}

// putOrMove stores a record. If its IRI is that of a part that was left behind, it also moves that, since
// a record would otherwise keep its project. A bulk write cannot do both, nor a write in another stream than main.
func (tx *Transaction) putOrMove(rec *record.Record) error {
	if _, kind := CutPartIRI(rec.IRI); kind == nil || !tx.Taken(rec.IRI) {
		return tx.Tx.Put(rec)
	}
	old, err := headerAt(tx.View, rec.IRI)
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return err
	} else if err != nil || !tx.IsLeftBehind(old, rec.Project) {
		return tx.Tx.Put(rec)
	}
	refusal := fault.PartLeftBehind.With(string(rec.IRI))
	if p, _ := tx.configuration.Of(rec.Project); p.ID != store.Main {
		return refusal
	}
	main, err := tx.At()
	if err != nil {
		return err
	}
	if err := main.Put(&record.Record{Header: old, Graph: rec.Graph}); err != nil {
		return err
	}
	if err := main.Move(rec); !errors.Is(err, store.ErrInvalid) {
		return err
	}
	return refusal
}
