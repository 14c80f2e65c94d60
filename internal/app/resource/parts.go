package resource

import (
	"context"
	"crypto/rand"
	"errors"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/places"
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

// A PartKind is one kind of the records that belong to a resource. Such a part has no shape, is in its
// resource's project, has an IRI below the resource's, and links to it. It is deleted, restored, compared,
// merged and imported with its resource, but changing it leaves the resource's own record and ETag alone.
type PartKind struct {
	Path  string  // follows the resource's IRI, and is followed by a slash and a key
	Link  rdf.IRI // the property that leads to the resource
	Title string  // of one part if the kind has a Text, and else of them all
	// Text says what a part holds, for a comparison. Without it a comparison only counts the parts.
	Text func(*record.Record) string
	// Atomic makes a merge take all of a part's properties from one side, except its title and description.
	Atomic bool
	// IsOrder says that a changed part only moves something. The record at Path itself is then a
	// stamp: it changes whenever another part does, is in no comparison, and causes no conflict.
	IsOrder bool
	// InHistory shows the parts' changes in the history of their resource.
	InHistory bool
}

// AttachmentsPath follows a resource's IRI in that of its attachments.
const AttachmentsPath = "/attachments"

// The kinds of parts.
var (
	CommentParts    = &PartKind{Path: DiscussionPath, Link: vocab.OwnCommentOn, Title: "Comment", Text: commentText}
	AttachmentParts = &PartKind{Path: AttachmentsPath, Link: terms.OwnPartOf, Title: "Attachment", Text: attachmentText, Atomic: true, InHistory: true}
	OutlineParts    = &PartKind{Path: places.Path, Link: terms.OwnPartOf, Title: "Outline", Atomic: true, IsOrder: true}
	ReqIFParts      = &PartKind{Path: "/reqif", Link: terms.OwnPartOf, Title: "ReqIF data"}
	ReviewParts     = &PartKind{Path: "/reviews", Link: terms.OwnPartOf, Title: "Reviews"}

	partKinds = []*PartKind{CommentParts, AttachmentParts, OutlineParts, ReqIFParts, ReviewParts}
)

func commentText(rec *record.Record) string {
	return strings.TrimSpace(literal.PlainText(rec.Value(vocab.DCDescription)))
}

func attachmentText(rec *record.Record) string {
	hash := rec.Value(terms.OwnSHA256).Value()
	text := literal.PlainText(rec.Value(vocab.DCTitle)) + " (" + rec.Value(terms.OSLCAttachmentSize).Value() + " bytes, SHA-256 " + hash[:min(8, len(hash))] + ")"
	if description := commentText(rec); description != "" {
		text += ": " + description
	}
	return text
}

// IRI returns the IRI of a resource's part with a key.
func (k *PartKind) IRI(of rdf.IRI, key string) rdf.IRI { return of + rdf.IRI(k.Path+"/"+key) }

// Of returns the condition that a record links to a resource as a part of this kind does. Parts of other kinds may meet it too.
func (k *PartKind) Of(iri rdf.IRI) query.Condition {
	return query.And{query.Equals(k.Link, iri.Term()), NoResource}
}

// NoResource excludes resources from a search for parts. A resource may have a
// part's link too, but unlike a part it has a service provider.
var NoResource = query.Not{Condition: query.Has{Property: vocab.OSLCServiceProvider}}

// NewPartKey returns a random key, which no other stream or server will make.
func NewPartKey() string { return strings.ToLower(rand.Text()[:16]) }

// CutPartIRI returns the resource and the kind that an IRI's form gives a part. The kind is nil for any other IRI.
func CutPartIRI(iri rdf.IRI) (of rdf.IRI, kind *PartKind) {
	_, rest, _ := CutResourceIRI(iri)
	kind = PartKindAt(rest)
	if kind == nil {
		return "", nil
	}
	return iri[:len(iri)-len(rest)], kind
}

// PartKindAt returns the kind of part whose IRI has a path after its resource's, or nil.
func PartKindAt(path string) *PartKind {
	for _, kind := range partKinds {
		key, below := strings.CutPrefix(path, kind.Path)
		if below && (key == "" || key[0] == '/') && !strings.Contains(key, "#") {
			return kind
		}
	}
	return nil
}

// IsStamp reports whether an IRI is that of a stamp; see PartKind.IsOrder.
func IsStamp(iri rdf.IRI) bool {
	of, kind := CutPartIRI(iri)
	return kind != nil && kind.IsOrder && len(iri) == len(of)+len(kind.Path)
}

// Stamped returns a copy of a stamp that has a new time of modification.
func (tx *Transaction) Stamped(stamp *record.Record) *record.Record {
	g := slices.DeleteFunc(slices.Clone(stamp.Graph), func(t rdf.Triple) bool { return t.Predicate == vocab.DCModified })
	g.Add(stamp.Subject(), vocab.DCModified, literal.OfTime(tx.Now()))
	return &record.Record{Header: stamp.Header, Graph: g}
}

// OwnerOf returns the resource that a subject is a part of, and its kind, which is nil if it is no part.
func OwnerOf(d rdf.Description) (of rdf.IRI, kind *PartKind) {
	if !d.Graph.Object(d.Subject, vocab.OSLCServiceProvider).IsZero() {
		return "", nil
	}
	if of, kind := CutPartIRI(d.Subject.IRI()); kind != nil && d.Graph.Object(d.Subject, kind.Link) == of.Term() {
		return of, kind
	}
	on := d.Graph.Object(d.Subject, vocab.OwnCommentOn).IRI()
	if _, ok := IdentifierOf(on); ok { // a comment that an import has kept under its own IRI
		return on, CommentParts
	}
	return "", nil
}

// PartsIn returns a resource's parts in a view, oldest first: those of a kind or, for nil, all.
func PartsIn(ctx context.Context, view *store.View, of rdf.IRI, kind *PartKind, also ...query.Condition) (parts []*record.Record, err error) {
	var where query.Condition = query.Or{CommentParts.Of(of), AttachmentParts.Of(of)}
	if kind != nil {
		where = kind.Of(of)
	}
	result, err := view.Find(ctx, query.Query{Where: append(query.And{where}, also...)}, query.Page{})
	if err != nil {
		return nil, err
	}
	for _, hit := range result.Hits {
		rec := new(record.Record)
		if err := view.Load(rec, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		if owner, k := OwnerOf(rec.Description()); owner == of && (kind == nil || k == kind) {
			parts = append(parts, rec)
		}
	}
	return parts, nil
}

// Parts returns a resource's parts of a kind, oldest first. It reads all that meet the further
// conditions, so name their rdf:type where a resource may have many parts of another kind.
func (r *Reader) Parts(of *Resource, kind *PartKind, also ...query.Condition) (parts []*record.Record, err error) {
	if !r.scope.Has(of.Project.Key) { // a user's person, whom members of other projects see too
		return nil, nil
	}
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		parts, err = PartsIn(ctx, r.projectView(of), of.IRI, kind, also...)
		return err
	})
	return parts, err
}

func (r *Reader) projectView(of *Resource) *store.View {
	return r.all.In(store.Scope{Projects: []string{of.Project.Key}})
}

// Part returns one part of a resource.
func (r *Reader) Part(of *Resource, iri rdf.IRI) (*record.Record, error) {
	rec, err := RecordAt(r.View, iri)
	switch {
	case errors.Is(err, store.ErrNotFound) || err == nil && rec.Project != of.Project.Key:
		err = fault.NoSuchResource.With(string(iri))
	case err == nil && rec.Deleted:
		err = fault.ResourceDeleted.With(string(iri))
	}
	return rec, err
}

// PutPart stores a part in its resource's project, with the link to that resource, unless it has just those triples
// already. The caller has checked that this may be done. It works in a bulk write too, once for each part.
func (w *Writer) PutPart(project *catalog.Project, d rdf.Description) (rec *record.Record, changed bool, err error) {
	iri := d.Subject.IRI()
	of, kind := CutPartIRI(iri)
	if kind == nil {
		return nil, false, errors.New(string(iri) + " is not the IRI of a part")
	}
	link := rdf.Triple{Subject: d.Subject, Predicate: kind.Link, Object: of.Term()}
	g := slices.DeleteFunc(slices.Clone(d.Graph), func(t rdf.Triple) bool {
		return t != link && t.Subject == d.Subject && (t.Predicate == kind.Link || t.Predicate == vocab.OSLCServiceProvider)
	})
	rec = &record.Record{Header: record.Header{IRI: iri, Project: project.Key}, Graph: graphs.Normalize(iri, append(g, link))}
	switch old, err := RecordAt(w.all, iri); {
	case errors.Is(err, store.ErrNotFound):
	case err != nil:
		return nil, false, err
	case old.Project != project.Key && !w.Tx.IsLeftBehind(old.Header, project.Key):
		return nil, false, fault.PartIRITaken.With(string(iri))
	case len(old.Graph) == len(rec.Graph) && len(graphs.Without(rec.Graph, graphs.Normalize(iri, old.Graph))) == 0:
		return old, false, nil
	}
	if err := w.checkConfined(of, project); err != nil {
		return nil, false, err
	}
	return rec, true, w.Tx.Put(rec)
}

func (w *Writer) deleteParts(of *Resource) error {
	parts, err := PartsIn(w.Context, w.projectView(of), of.IRI, nil)
	if err != nil {
		return err
	}
	for _, part := range parts {
		if err := w.Tx.Delete(part.IRI); err != nil {
			return err
		}
	}
	return nil
}

// The index has no deleted records, so the settings of this kind list, by resource and
// one to a line, those of its parts with InHistory that some stream has deleted.
const deletedPartsKind = "deleted-parts"

func (tx *Transaction) noteDeletedPart(iri rdf.IRI) error {
	of, kind := CutPartIRI(iri)
	if kind == nil || !kind.InHistory {
		return nil
	}
	listed := tx.Setting(deletedPartsKind, string(of))
	if strings.Contains(string(listed), string(iri)+"\n") {
		return nil
	}
	return tx.SetSetting(deletedPartsKind, string(of), append(slices.Clip(listed), iri+"\n"...))
}

// DeletedParts returns the IRIs of those parts of a resource with InHistory that were ever deleted, in any stream.
func (r *Reader) DeletedParts(of *Resource) (iris []rdf.IRI) {
	for line := range strings.Lines(string(r.View.Setting(deletedPartsKind, string(of.IRI)))) {
		iris = append(iris, rdf.IRI(strings.TrimSuffix(line, "\n")))
	}
	return iris
}

// An AuthoredPart is a part that somebody has added to a resource, such as a comment or an attachment.
type AuthoredPart struct{ *record.Record }

// Creator returns who added the part: a person's IRI, a node of its Graph, or the zero Term.
func (p AuthoredPart) Creator() rdf.Term { return p.Value(vocab.DCCreator) }

// Created returns when the part was added.
func (p AuthoredPart) Created() time.Time {
	if created, ok := literal.ParseInstant(p.Value(vocab.DCCreated).Value()); ok {
		return created
	}
	return p.Changed
}

// Validators wraps the part in a Resource, for computing ETags and checking preconditions.
func (p AuthoredPart) Validators() *Resource { return &Resource{Record: p.Record} }
