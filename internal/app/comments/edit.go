package comments

import (
	"cmp"
	"iter"
	"slices"
	"time"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Edited returns when the comment was last edited, or the zero Time.
func (c Comment) Edited() time.Time {
	if modified, ok := literal.ParseInstant(c.Value(vocab.DCModified).Value()); ok && !modified.Equal(c.Created()) {
		return modified
	}
	return time.Time{}
}

// Editor returns who last edited the comment, or the zero Term.
func (c Comment) Editor() rdf.Term { return c.Value(vocab.OSLCModifiedBy) }

// An Update is a change to a comment.
type Update struct {
	If   resource.Precondition
	Body rdf.Description
	// Whole says that the body replaces all of the comment, and not just its text.
	Whole bool
	// Format is the one in which the client has read a comment that it replaces.
	Format merge.Format
}

// keptByServer has the properties that no edit can set.
var keptByServer = slices.Concat(shapes.Managed[:], shapes.Computed[:], []rdf.IRI{vocab.DCCreator, vocab.OSLCModifiedBy})

// Edit changes a comment, for its author or an administrator of the project. It stores nothing if nothing changes.
func Edit(w *resource.Writer, iri rdf.IRI, identifier string, u Update) (Comment, error) {
	of, old, err := GetForEdit(w.Reader, iri, identifier)
	if err != nil {
		return Comment{}, err
	}
	if err := u.If.Check(old.Validators()); err != nil {
		return Comment{}, err
	}
	own, inner := u.apply(old)
	if err := checkComment(w, of, own, old.Value(vocab.OSLCInReplyTo)); err != nil {
		return Comment{}, err
	}
	c := commentOf(&record.Record{Header: old.Header})
	c.complete(of.IRI, own, slices.Clone(inner))
	if before, after := graphs.Normalize(c.IRI, old.Graph), graphs.Normalize(c.IRI, c.Graph); len(before) == len(after) && len(graphs.Without(after, before)) == 0 {
		return old, nil
	}
	own.Set(vocab.DCModified, literal.OfTime(w.Tx.Now()))
	own.Set(vocab.OSLCModifiedBy)
	if w.Caller.Person != "" {
		own.Set(vocab.OSLCModifiedBy, w.Caller.Person.Term())
	}
	c.Graph = nil
	c.complete(of.IRI, own, inner)
	c.Graph = graphs.Normalize(c.IRI, c.Graph)
	return c, w.Tx.Put(c.Record)
}

// GetForEdit returns a comment and its resource, unless the caller may not edit it.
func GetForEdit(r *resource.Reader, iri rdf.IRI, identifier string) (*resource.Resource, Comment, error) {
	return getForChange(r, iri, identifier, fault.OnlyAuthorEdits)
}

func getForChange(r *resource.Reader, iri rdf.IRI, identifier string, refusal *fault.Message) (*resource.Resource, Comment, error) {
	of, err := r.Get(iri)
	if err != nil {
		return nil, Comment{}, err
	}
	if err := r.MayChange(of); err != nil {
		return nil, Comment{}, err
	}
	c, err := Get(r, of, identifier)
	if err == nil && !c.MayChange(r.Caller, of.Project) {
		err = refusal.With(string(c.IRI))
	}
	return of, c, err
}

// apply returns the properties that a comment has after the update, and the triples about other nodes.
func (u Update) apply(old Comment) (own *graphs.Properties, inner rdf.Graph) {
	had, inner := graphs.Split(old.Graph, old.Subject())
	sent, sentInner := graphs.Split(resource.RenameSubject(withOwnBlanks(u.Body), old.IRI), old.Subject())
	if !u.Whole {
		// A plain text that comes back as it was read does not turn into formatting.
		if cmp.Or(sent.First(terms.OwnMarkdown), sent.First(vocab.DCDescription)) != old.Text() {
			had.Set(vocab.DCDescription, sent.Values[vocab.DCDescription]...)
			had.Set(terms.OwnMarkdown, sent.Values[terms.OwnMarkdown]...)
		}
		return had, inner
	}
	for _, property := range had.Order {
		if values := had.Values[property]; !slices.ContainsFunc(values, rdf.Term.IsBlank) {
			restored, _ := u.Format.RestoreValues(old.Subject(), property, values, sent.Values[property])
			sent.Set(property, restored...)
		}
	}
	for _, property := range keptByServer {
		sent.Set(property, had.Values[property]...)
	}
	if sent.First(vocab.DCDescription) != old.Text() && sent.First(terms.OwnMarkdown) == had.First(terms.OwnMarkdown) {
		sent.Set(terms.OwnMarkdown) // which would keep what the edit has removed
	}
	return sent, append(inner, sentInner...)
}

// withOwnBlanks relabels a body's blank nodes, so that none is taken for a stored one.
func withOwnBlanks(body rdf.Description) rdf.Description {
	relabel := func(term rdf.Term) rdf.Term {
		if term.IsBlank() {
			return merge.SentBlank(term)
		}
		return term
	}
	d := rdf.Description{Subject: relabel(body.Subject)}
	for _, t := range body.Graph {
		d.Graph.Add(relabel(t.Subject), t.Predicate, relabel(t.Object))
	}
	return d
}

// A Version is a text that a comment has had.
type Version struct {
	Text     rdf.Term
	Time     time.Time
	By       rdf.IRI // who was signed in, or ""
	markdown rdf.Term
}

// Source returns the version's Markdown, or else its plain text.
func (v Version) Source() string {
	source, _ := sourceOf(v.Text, v.markdown)
	return source
}

// Versions returns the texts that a comment has had, the present one first.
func Versions(r *resource.Reader, c Comment) iter.Seq2[Version, error] {
	return func(yield func(Version, error) bool) {
		for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: c.IRI, UpTo: c.Version, Reverse: true}) {
			if err != nil {
				yield(Version{}, err)
				return
			}
			text := change.Added.Object(c.Subject(), vocab.DCDescription)
			if isRestored := change.Kind == record.Created && change.Previous != 0; text.IsZero() || isRestored {
				continue
			}
			if !yield(Version{text, change.Time, change.Actor, change.Added.Object(c.Subject(), terms.OwnMarkdown)}, nil) {
				return
			}
		}
	}
}

// AsResource returns a comment as a resource with an empty shape, for a response's validators and for reading its revisions.
func (c Comment) AsResource(of *resource.Resource) *resource.Resource {
	return &resource.Resource{Record: c.Record, Project: of.Project, Shape: &shapes.Shape{Title: resource.CommentParts.Title}}
}
