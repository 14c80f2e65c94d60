package resource

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// DiscussionPath follows a resource's IRI in that of its comments.
const DiscussionPath = "/comments"

// HasDiscussion reports whether the resource takes comments, as its shape decides.
func (r *Resource) HasDiscussion() bool { return r.Shape.Property(vocab.OSLCDiscussedBy) != nil }

// DiscussionIRI returns the IRI of the resource's comments.
func (r *Resource) DiscussionIRI() rdf.IRI { return r.IRI + DiscussionPath }
