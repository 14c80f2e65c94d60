package resource

import (
	"errors"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// An import keeps the triples about foreign subjects, which are not resources. A record
// is in one project, so each project that keeps triples about a subject has its own. The
// first is at the subject's IRI. The extra records hold the subject as an inner node, and
// have a name that is not a valid IRI.
const extraRecordPrefix = "/kept "

func extraRecordIRI(project *catalog.Project, subject rdf.IRI) rdf.IRI {
	return rdf.IRI(extraRecordPrefix+project.Key+" ") + subject
}

// DescribedIRI returns the IRI that the record with a name is about.
func DescribedIRI(name rdf.IRI) rdf.IRI {
	if rest, ok := strings.CutPrefix(string(name), extraRecordPrefix); ok {
		_, subject, _ := strings.Cut(rest, " ")
		return rdf.IRI(subject)
	}
	return name
}

// ForeignTriples returns the triples of the records that are about an IRI, or nil if the
// caller can see none. It is a cheap way to read what imports said of a foreign subject.
func (r *Reader) ForeignTriples(iri rdf.IRI) (rdf.Graph, error) { return r.keptIn(r.scope, iri) }

func (r *Reader) keptIn(in Scope, iri rdf.IRI) (rdf.Graph, error) {
	first, err := RecordAt(r.all, iri)
	if errors.Is(err, store.ErrNotFound) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	extraTriples, err := r.extraTriples(in, &first.Header)
	if !in.Sees(first.Project, first.IRI) {
		return extraTriples, err
	}
	return append(first.Graph, extraTriples...), err
}

// extraTriples returns what other projects in a scope keep about the subject of a record.
func (r *Reader) extraTriples(in Scope, first *record.Header) (g rdf.Graph, err error) {
	if first.IsResource() {
		return nil, nil
	}
	for _, project := range r.Catalog.Projects {
		if project.Key == first.Project || !in.Has(project.Key) {
			continue
		}
		if extra, err := RecordAt(r.all, extraRecordIRI(project, first.IRI)); err == nil {
			g = append(g, extra.Graph...)
		} else if !errors.Is(err, store.ErrNotFound) {
			return nil, err
		}
	}
	return g, nil
}

// ExistingForeignTriples returns the triples about an IRI that AddForeignTriples need not add: those of the
// project that the write is confined to, or else of any. So a server's own export,
// imported again, does not copy one project's triples into another.
func (w *Writer) ExistingForeignTriples(iri rdf.IRI) (rdf.Graph, error) {
	if w.confined != nil {
		return w.keptIn(Scope{Scope: store.Scope{Projects: []string{w.confined.Key}}}, iri)
	}
	return w.ForeignTriples(iri)
}

// AddForeignTriples adds triples about a subject that is not a resource to those that a project
// keeps about it, and reports whether any was new.
func (w *Writer) AddForeignTriples(project *catalog.Project, d rdf.Description) (changed bool, err error) {
	subject := d.Subject.IRI()
	rec := &record.Record{Header: record.Header{IRI: subject, Project: project.Key}, Graph: graphs.Normalize(subject, d.Graph)}
	if err := w.Caller.Require(access.CanWrite, project); err != nil {
		return false, err
	}
	old, err := RecordAt(w.all, subject)
	switch {
	case errors.Is(err, store.ErrNotFound):
		return true, w.Tx.Put(rec)
	case err != nil:
		return false, err
	case old.IsResource():
		return false, fault.IRIOfAResource
	}
	known, err := w.ExistingForeignTriples(subject)
	rec.Graph = graphs.Missing(rec.Graph, graphs.Distinct(known))
	if err != nil || len(rec.Graph) == 0 {
		return false, err
	}
	if old.Project != project.Key {
		rec.IRI = extraRecordIRI(project, subject)
		if old, err = RecordAt(w.all, rec.IRI); errors.Is(err, store.ErrNotFound) {
			return true, w.Tx.Put(rec)
		} else if err != nil {
			return false, err
		}
	}
	rec.Graph = slices.Concat(graphs.Normalize(subject, old.Graph), rec.Graph)
	return true, w.Tx.Put(rec)
}

// LoadSubject reads what the caller may see of the record with an IRI, with what other projects
// keep about that. It returns store.ErrNotFound if there is no such record at all.
func (r *Reader) LoadSubject(rec *record.Record, iri rdf.IRI, only *store.PropertySet) error {
	if err := r.all.Load(rec, store.Key{IRI: iri}, only); err != nil {
		return err
	}
	if !r.scope.Sees(rec.Project, rec.IRI) {
		rec.Graph = nil
	}
	extraTriples, err := r.extraTriples(r.scope, &rec.Header)
	if extraTriples != nil {
		rec.Graph = graphs.Normalize(rec.IRI, append(rec.Graph, extraTriples...))
	}
	return err
}
