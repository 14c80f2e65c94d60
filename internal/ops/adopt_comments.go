package ops

import (
	"cmp"
	"errors"

	"oslcd/internal/graphdb"
	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/internal/schema"
	"oslcd/rdf"
	"oslcd/vocab"
)

// arrivals holds the comments that an import brings, as an export has them, until
// it ends. A comment belongs in the project of its resource, which may come later.
type arrivals struct {
	comments []record.Packed
	// projects has those of the adopted resources that are not in the default one.
	projects map[rdf.IRI]*Project
}

func (a *arrivals) noteProject(resource *Resource) {
	if resource.Project.Key == DefaultProject {
		return
	}
	if a.projects == nil {
		a.projects = map[rdf.IRI]*Project{}
	}
	a.projects[resource.IRI] = resource.Project
}

// isArrivingComment reports whether a record to keep is a comment on a resource of this server.
func isArrivingComment(rec *record.Record) bool {
	_, ok := IdentifierOf(rec.Value(vocab.OwnCommentOn).IRI())
	return ok && rec.Value(vocab.OSLCServiceProvider).IsZero() && rec.Value(vocab.DCDescription).IsLiteral()
}

// adoptComment holds a comment back for storeArrivals, unless its discussion
// has one with that time and text already.
func (w *Writer) adoptComment(rec *record.Record) (changed bool, err error) {
	// A discussion without its resource has reserved that one's name.
	if on := rec.Value(vocab.OwnCommentOn); w.IsTaken(on.IRI()) || w.IsTaken(rec.IRI) || w.tx.isListed(reservedKind, on.IRI()) {
		same := query.And{query.Equals(vocab.OwnCommentOn, on), isComment, query.Equals(vocab.DCDescription, rec.Value(vocab.DCDescription))}
		if created := rec.Value(vocab.DCCreated); !created.IsZero() {
			same = append(same, query.Equals(vocab.DCCreated, created))
		}
		if count, err := w.view.Count(w.ctx, w.scope, same); err != nil || count > 0 {
			return false, err
		}
	}
	w.tx.reserveMentioned(rec.Graph)
	w.arrivals.comments = append(w.arrivals.comments, rec.Pack())
	return true, nil
}

// storeArrivals puts each comment into its resource's discussion, under its old
// number if that is free or was its own.
func (w *Writer) storeArrivals() error {
	if len(w.arrivals.comments) == 0 {
		return nil
	}
	names, claimed := map[rdf.IRI]rdf.IRI{}, map[rdf.IRI]bool{}
	free := func(iri rdf.IRI) bool { return !claimed[iri] && w.IsFree(iri) }
	keepNumber := func(rec *record.Record, on rdf.IRI) error {
		number := schema.LocalName(rec.IRI)
		iri := commentIRI(on, number)
		if !isCommentNumber(number) || claimed[iri] {
			return nil
		}
		keeps, err := w.mayNameComment(rec, iri)
		if keeps {
			names[rec.IRI], claimed[iri] = iri, true
		}
		return err
	}
	takeNumber := func(rec *record.Record, on rdf.IRI) error {
		if names[rec.IRI] == "" {
			names[rec.IRI] = nextCommentIRI(on, free)
			claimed[names[rec.IRI]] = true
		}
		return nil
	}
	store := func(rec *record.Record, on rdf.IRI) error { return w.storeArrival(rec, on, names) }
	for _, pass := range [...]func(*record.Record, rdf.IRI) error{keepNumber, takeNumber, store} {
		for _, packed := range w.arrivals.comments {
			rec, err := packed.Unpack()
			if err == nil {
				err = pass(rec, rec.Value(vocab.OwnCommentOn).IRI())
			}
			if err != nil {
				return err
			}
		}
	}
	return nil
}

// mayNameComment reports whether an arriving comment can have an IRI: a free one, its
// own though that is reserved, or the one that it had until it was deleted.
func (w *Writer) mayNameComment(rec *record.Record, iri rdf.IRI) (bool, error) {
	if !w.IsTaken(iri) {
		return iri == rec.IRI || w.IsFree(iri), nil
	}
	deleted, err := w.lastState(iri)
	if deleted == nil {
		return false, err
	}
	if created := rec.Value(vocab.DCCreated); !created.IsZero() {
		return instantOf(created).Equal(instantOf(deleted.Value(vocab.DCCreated))), nil
	}
	return rec.Value(vocab.DCDescription) == deleted.Value(vocab.DCDescription), nil
}

func (w *Writer) storeArrival(rec *record.Record, on rdf.IRI, names map[rdf.IRI]rdf.IRI) error {
	project := cmp.Or(w.arrivals.projects[on], w.confined, w.Catalog.project(DefaultProject))
	if header, err := w.view.Header(on); err == nil {
		project = w.Catalog.project(header.Project)
	} else if !errors.Is(err, graphdb.ErrAbsent) {
		return err
	}
	if err := cmp.Or(w.Caller.Require(CanWrite, project), w.checkConfined(on, project)); err != nil {
		return err
	}
	c := Comment{&record.Record{Header: record.Header{IRI: names[rec.IRI], Project: project.Key}}}
	own, inner := split(renamed(rec.Description(), c.IRI), c.Subject())
	if earlier := own.first(vocab.OSLCInReplyTo).IRI(); names[earlier] != "" {
		own.set(vocab.OSLCInReplyTo, names[earlier].Term())
	}
	c.complete(on, own, inner)
	return w.tx.Put(c.Record)
}
