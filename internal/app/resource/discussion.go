package resource

import (
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

const DiscussionPath = "/comments"

// HasDiscussion reports whether the resource takes comments, as its shape decides.
func (r *Resource) HasDiscussion() bool { return r.Shape.Property(vocab.OSLCDiscussedBy) != nil }

// DiscussionIRI returns the IRI of the resource's comments.
func (r *Resource) DiscussionIRI() rdf.IRI { return r.IRI + DiscussionPath }

func CommentIRI(on rdf.IRI, identifier string) rdf.IRI {
	return on + DiscussionPath + "/" + rdf.IRI(identifier)
}

// AnyComment keeps out a resource that claims to be a comment: those have a provider.
var AnyComment = query.Not{Condition: query.Has{Property: vocab.OSLCServiceProvider}}

// CommentsOn returns the condition that a record is a comment on a resource.
func CommentsOn(iri rdf.IRI) query.Condition {
	return query.And{query.Equals(vocab.OwnCommentOn, iri.Term()), AnyComment}
}

func (w *Writer) deleteComments(of *Resource) error {
	if !of.HasDiscussion() {
		return nil
	}
	view := w.all.In(store.Scope{Projects: []string{of.Project.Key}})
	result, err := view.Find(w.Context, query.Query{Where: CommentsOn(of.IRI)}, query.Page{})
	if err != nil {
		return err
	}
	var comment record.Record
	for _, hit := range result.Hits {
		if err := view.Load(&comment, store.Key{Number: hit.Number}, new(store.PropertySet)); err != nil {
			return err
		}
		if err := w.Tx.Delete(comment.IRI); err != nil {
			return err
		}
	}
	return nil
}
