package resource

import (
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// DiscussionPath follows a resource's IRI in that of its comments.
const DiscussionPath = "/comments"

// HasDiscussion reports whether the resource takes comments, as its shape decides.
func (r *Resource) HasDiscussion() bool { return r.Shape.Property(vocab.OSLCDiscussedBy) != nil }

// DiscussionIRI returns the IRI of the resource's comments.
func (r *Resource) DiscussionIRI() rdf.IRI { return r.IRI + DiscussionPath }

// CommentIRI returns the IRI of a comment on a resource.
func CommentIRI(on rdf.IRI, identifier string) rdf.IRI {
	return on + DiscussionPath + "/" + rdf.IRI(identifier)
}

// AnyComment excludes resources from a search for comments. A resource may have
// oslcd:commentOn too, but unlike a comment it has a service provider.
var AnyComment = query.Not{Condition: query.Has{Property: vocab.OSLCServiceProvider}}

// CommentsOn returns the condition that a record is a comment on a resource.
func CommentsOn(iri rdf.IRI) query.Condition {
	return query.And{query.Equals(vocab.OwnCommentOn, iri.Term()), AnyComment}
}
