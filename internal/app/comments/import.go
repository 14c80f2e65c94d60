package comments

import (
	"maps"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/codec"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An Import buffers the comments of an imported export until the import ends. A comment belongs in
// the project of its resource, which may come later in the file.
type Import struct {
	*resource.Writer
	comments []codec.Packed
	// projects has the project of each imported resource that is not in the default project.
	projects map[rdf.IRI]*catalog.Project
	// replaces has the stored comments of which the file has later versions, by their IRIs in the file.
	replaces   map[rdf.IRI]rdf.IRI
	isReplaced map[rdf.IRI]bool
}

// NoteProject records the project of a resource that the import stores.
func (im *Import) NoteProject(res *resource.Resource) {
	if res.Project.Key == catalog.DefaultProject {
		return
	}
	if im.projects == nil {
		im.projects = map[rdf.IRI]*catalog.Project{}
	}
	im.projects[res.IRI] = res.Project
}

// IsComment reports whether a subject that is no resource is a comment on a resource of this server.
func IsComment(d rdf.Description) bool {
	_, kind := resource.OwnerOf(d)
	return kind == resource.CommentParts && d.Graph.Object(d.Subject, vocab.DCDescription).IsLiteral()
}

// Add buffers a comment for Store, unless its discussion already has one with that time and text, or has had.
func (im *Import) Add(d rdf.Description) (changed bool, err error) {
	rec := &record.Record{Header: record.Header{IRI: d.Subject.IRI()}, Graph: graphs.Normalize(d.Subject.IRI(), d.Graph)}
	// Comments that were imported without their resource have reserved its IRI.
	if on := rec.Value(vocab.OwnCommentOn); im.IsTaken(on.IRI()) || im.IsTaken(rec.IRI) || im.WasReserved(on.IRI()) {
		same := query.And{resource.CommentParts.Of(on.IRI()), query.Equals(vocab.DCDescription, rec.Value(vocab.DCDescription))}
		if created := rec.Value(vocab.DCCreated); !created.IsZero() {
			same = append(same, query.Equals(vocab.DCCreated, created))
		}
		if count, err := im.View.Count(im.Context, same); err != nil || count > 0 {
			return false, err
		}
		if known, err := im.matchEdited(commentOf(rec)); err != nil || known {
			return false, err
		}
	}
	im.Tx.ReserveMentioned(rec.Graph)
	im.comments = append(im.comments, codec.Pack(rec))
	return true, nil
}

// matchEdited looks for a stored comment of which an imported one is another version. It reports
// whether the imported one is outdated, and notes it if it is to replace the stored one.
func (im *Import) matchEdited(c Comment) (outdated bool, err error) {
	on, created := c.Value(vocab.OwnCommentOn).IRI(), c.Value(vocab.DCCreated)
	var same query.Condition = query.Has{Property: vocab.DCModified}
	if !created.IsZero() {
		same = query.Equals(vocab.DCCreated, created)
	}
	candidates, err := resource.PartsIn(im.Context, im.View, on, resource.CommentParts, same)
	if err != nil {
		return false, err
	}
	var original *Comment
	for _, rec := range candidates {
		stored := commentOf(rec)
		if had, err := im.hasHad(stored, c.Text()); err != nil || had {
			return had, err
		}
		isSame := stored.Identifier() == c.Identifier() || len(candidates) == 1 && stored.Creator() == c.Creator()
		if isSame && !created.IsZero() && !c.Edited().IsZero() {
			original = &stored
		}
	}
	switch {
	case original == nil:
	case !c.Edited().After(original.Edited()):
		return true, nil
	case original.MayChange(im.Caller, im.Catalog.Project(original.Project)) && !im.isReplaced[original.IRI]:
		if im.replaces == nil {
			im.replaces, im.isReplaced = map[rdf.IRI]rdf.IRI{}, map[rdf.IRI]bool{}
		}
		im.replaces[c.IRI], im.isReplaced[original.IRI] = original.IRI, true
	}
	return false, nil
}

func (im *Import) hasHad(c Comment, text rdf.Term) (bool, error) {
	if c.Edited().IsZero() {
		return false, nil
	}
	for v, err := range Versions(im.Reader, c) {
		if err != nil || v.Text == text || merge.PlainInJSON(v.Text) == text {
			return err == nil, err
		}
	}
	return false, nil
}

// Store writes each comment to its resource's discussion. A comment keeps its number if that is
// free, or if it had that number until it was deleted.
func (im *Import) Store() error {
	if len(im.comments) == 0 {
		return nil
	}
	names, claimed := map[rdf.IRI]rdf.IRI{}, map[rdf.IRI]bool{}
	maps.Copy(names, im.replaces)
	free := func(iri rdf.IRI) bool { return !claimed[iri] && im.IsFree(iri) }
	keepNumber := func(rec *record.Record, on rdf.IRI) error {
		number := naming.LocalName(rec.IRI)
		iri := resource.CommentParts.IRI(on, number)
		if !resource.IsCommentNumber(number) || claimed[iri] || names[rec.IRI] != "" {
			return nil
		}
		keeps, err := im.mayUseIRI(rec, iri)
		if keeps {
			names[rec.IRI] = iri
			claimed[iri] = true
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
	store := func(rec *record.Record, on rdf.IRI) error { return im.storeOne(rec, on, names) }
	for _, pass := range [...]func(*record.Record, rdf.IRI) error{keepNumber, takeNumber, store} {
		for _, packed := range im.comments {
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

// mayUseIRI reports whether an imported comment can have an IRI: a free one, the one it has in the
// file even if that is reserved, or the one it had until it was deleted or has in another stream.
func (im *Import) mayUseIRI(rec *record.Record, iri rdf.IRI) (bool, error) {
	if !im.IsTaken(iri) {
		return iri == rec.IRI || im.IsFree(iri), nil
	}
	deleted, err := im.KnownState(iri)
	if deleted == nil {
		return false, err
	}
	on := rec.Value(vocab.OwnCommentOn).IRI()
	if project, err := im.ProjectForPartOf(on, im.projects[on]); err != nil || im.Tx.IsLeftBehind(deleted.Header, project.Key) {
		return false, err
	}
	if created := rec.Value(vocab.DCCreated); !created.IsZero() {
		return resource.InstantOf(created).Equal(resource.InstantOf(deleted.Value(vocab.DCCreated))), nil
	}
	return rec.Value(vocab.DCDescription) == deleted.Value(vocab.DCDescription), nil
}

func (im *Import) storeOne(rec *record.Record, on rdf.IRI, names map[rdf.IRI]rdf.IRI) error {
	project, err := im.ProjectForPartOf(on, im.projects[on])
	if err != nil {
		return err
	}
	c := commentOf(&record.Record{Header: record.Header{IRI: names[rec.IRI], Project: project.Key}})
	own, inner := graphs.Split(resource.RenameSubject(rec.Description(), c.IRI), c.Subject())
	if earlier := own.First(vocab.OSLCInReplyTo).IRI(); names[earlier] != "" {
		own.Set(vocab.OSLCInReplyTo, names[earlier].Term())
	}
	c.complete(on, own, inner)
	return im.PutComment(on, project, c.Record)
}
