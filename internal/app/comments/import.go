package comments

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An Import holds the comments that an import brings, as an export has them, until
// it ends. A comment belongs in the project of its resource, which may come later.
type Import struct {
	*resource.Writer
	comments []codec.Packed
	// projects has those of the adopted resources that are not in the default one.
	projects map[rdf.IRI]*catalog.Project
}

// NoteProject is told of each resource that the import adopts.
func (a *Import) NoteProject(res *resource.Resource) {
	if res.Project.Key == catalog.DefaultProject {
		return
	}
	if a.projects == nil {
		a.projects = map[rdf.IRI]*catalog.Project{}
	}
	a.projects[res.IRI] = res.Project
}

// IsComment reports whether a subject that is no resource is a comment on a resource of this server.
func IsComment(d rdf.Description) bool {
	rec := record.Record{Header: record.Header{IRI: d.Subject.IRI()}, Graph: d.Graph}
	_, ok := resource.IdentifierOf(rec.Value(vocab.OwnCommentOn).IRI())
	return ok && rec.Value(vocab.OSLCServiceProvider).IsZero() && rec.Value(vocab.DCDescription).IsLiteral()
}

// Add holds a comment back for Store, unless its discussion
// has one with that time and text already.
func (a *Import) Add(d rdf.Description) (changed bool, err error) {
	rec := &record.Record{Header: record.Header{IRI: d.Subject.IRI()}, Graph: graphs.Normalize(d.Subject.IRI(), d.Graph)}
	// A discussion without its resource has reserved that one's name.
	if on := rec.Value(vocab.OwnCommentOn); a.IsTaken(on.IRI()) || a.IsTaken(rec.IRI) || a.WasReserved(on.IRI()) {
		same := query.And{resource.CommentsOn(on.IRI()), query.Equals(vocab.DCDescription, rec.Value(vocab.DCDescription))}
		if created := rec.Value(vocab.DCCreated); !created.IsZero() {
			same = append(same, query.Equals(vocab.DCCreated, created))
		}
		if count, err := a.View.Count(a.Context, same); err != nil || count > 0 {
			return false, err
		}
	}
	a.Tx.ReserveMentioned(rec.Graph)
	a.comments = append(a.comments, codec.Pack(rec))
	return true, nil
}

// Store puts each comment into its resource's discussion, under its old
// number if that is free or was its own.
func (a *Import) Store() error {
	if len(a.comments) == 0 {
		return nil
	}
	names, claimed := map[rdf.IRI]rdf.IRI{}, map[rdf.IRI]bool{}
	free := func(iri rdf.IRI) bool { return !claimed[iri] && a.IsFree(iri) }
	keepNumber := func(rec *record.Record, on rdf.IRI) error {
		number := naming.LocalName(rec.IRI)
		iri := resource.CommentIRI(on, number)
		if !resource.IsCommentNumber(number) || claimed[iri] {
			return nil
		}
		keeps, err := a.mayNameComment(rec, iri)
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
	store := func(rec *record.Record, on rdf.IRI) error { return a.storeOne(rec, on, names) }
	for _, pass := range [...]func(*record.Record, rdf.IRI) error{keepNumber, takeNumber, store} {
		for _, packed := range a.comments {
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

// mayNameComment reports whether an imported comment can have an IRI: a free one, its
// own though that is reserved, or the one that it had until it was deleted.
func (a *Import) mayNameComment(rec *record.Record, iri rdf.IRI) (bool, error) {
	if !a.IsTaken(iri) {
		return iri == rec.IRI || a.IsFree(iri), nil
	}
	deleted, err := a.LastState(iri)
	if deleted == nil {
		return false, err
	}
	if created := rec.Value(vocab.DCCreated); !created.IsZero() {
		return resource.InstantOf(created).Equal(resource.InstantOf(deleted.Value(vocab.DCCreated))), nil
	}
	return rec.Value(vocab.DCDescription) == deleted.Value(vocab.DCDescription), nil
}

func (a *Import) storeOne(rec *record.Record, on rdf.IRI, names map[rdf.IRI]rdf.IRI) error {
	project, err := a.ProjectForPartOf(on, a.projects[on])
	if err != nil {
		return err
	}
	c := Comment{&record.Record{Header: record.Header{IRI: names[rec.IRI], Project: project.Key}}}
	own, inner := graphs.Split(resource.Renamed(rec.Description(), c.IRI), c.Subject())
	if earlier := own.First(vocab.OSLCInReplyTo).IRI(); names[earlier] != "" {
		own.Set(vocab.OSLCInReplyTo, names[earlier].Term())
	}
	c.complete(on, own, inner)
	return a.Tx.Put(c.Record)
}
