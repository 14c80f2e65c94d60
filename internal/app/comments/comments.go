// Package comments keeps the discussions of resources.
package comments

import (
	"context"
	"slices"
	"sort"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Comment is one contribution to a resource's discussion. It is a part of the
// resource, so adding one does not change the resource's ETag and conflicts with no edit.
type Comment struct{ resource.AuthoredPart }

func commentOf(rec *record.Record) Comment { return Comment{resource.AuthoredPart{Record: rec}} }

// Identifier returns the number that ends the comment's IRI. It counts from 1 in each discussion.
func (c Comment) Identifier() string { return naming.LocalName(c.IRI) }

// Text returns what the comment says, as a string or as markup.
func (c Comment) Text() rdf.Term { return c.Value(vocab.DCDescription) }

// List returns a page of a resource's comments, oldest first, or with no
// limit all of them. The result's Total counts all.
func List(r *resource.Reader, of *resource.Resource, page query.Page) (comments []Comment, result *query.Result, err error) {
	err = r.WithQueryTimeout(func(ctx context.Context) error {
		comments, result, err = find(ctx, r, of, page)
		return err
	})
	return comments, result, err
}

func find(ctx context.Context, r *resource.Reader, of *resource.Resource, page query.Page) ([]Comment, *query.Result, error) {
	q := query.Query{
		Where:   resource.CommentParts.Of(of.IRI),
		OrderBy: []query.SortKey{{Path: []rdf.IRI{vocab.DCCreated}}},
	}
	result, err := r.View.In(store.Scope{Projects: []string{of.Project.Key}}).Find(ctx, q, page)
	if err != nil {
		return nil, nil, err
	}
	comments := make([]Comment, len(result.Hits))
	for i, hit := range result.Hits {
		comments[i].Record = new(record.Record)
		if err := r.View.Load(comments[i].Record, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, nil, err
		}
	}
	return comments, result, nil
}

// Get returns one of a resource's comments.
func Get(r *resource.Reader, of *resource.Resource, identifier string) (Comment, error) {
	rec, err := r.Part(of, resource.CommentParts.IRI(of.IRI, identifier))
	return commentOf(rec), err
}

// Discussion returns the oslc:Discussion of a resource that lists some of its comments.
func Discussion(of *resource.Resource, comments []Comment) rdf.Description {
	d := rdf.Description{Subject: of.DiscussionIRI().Term()}
	d.Graph.Add(d.Subject, vocab.RDFType, vocab.OSLCDiscussionClass.Term())
	d.Graph.Add(d.Subject, vocab.OSLCDiscussionAbout, of.Subject())
	for _, comment := range comments {
		d.Graph.Add(d.Subject, vocab.OSLCComment, comment.Subject())
	}
	return d
}

// DiscussionAt returns the triples of the discussion that has an IRI, or nil if
// the caller can see none there.
func DiscussionAt(ctx context.Context, r *resource.Reader, iri rdf.IRI) (rdf.Graph, error) {
	path, ok := strings.CutSuffix(string(iri), resource.DiscussionPath)
	if !ok {
		return nil, nil
	}
	of, err := r.Get(rdf.IRI(path))
	if resource.IsAbsent(err) || err == nil && !of.HasDiscussion() {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	comments, _, err := find(ctx, r, of, query.Page{})
	return Discussion(of, comments).Graph, err
}

// Add adds a comment to the discussion of the resource with an IRI. Its
// creator is the caller or, if nobody is signed in, whoever the body names.
func Add(w *resource.Writer, iri rdf.IRI, body rdf.Description) (Comment, error) {
	of, err := w.Get(iri)
	if err != nil {
		return Comment{}, err
	}
	if !of.HasDiscussion() {
		return Comment{}, fault.NoDiscussion.With(string(iri))
	}
	if err := w.Caller.Require(access.CanWrite, of.Project); err != nil {
		return Comment{}, err
	}
	c := commentOf(&record.Record{Header: record.Header{IRI: nextCommentIRI(iri, w.IsFree), Project: of.Project.Key}})
	own, inner := graphs.Split(resource.RenameSubject(body, c.IRI), c.Subject())
	if err := checkComment(w, of, own, rdf.Term{}); err != nil {
		return Comment{}, err
	}
	for _, property := range slices.Concat(shapes.Managed[:], shapes.Computed[:]) {
		own.Set(property)
	}
	own.Set(vocab.OSLCModifiedBy)
	own.Set(vocab.DCCreated, literal.OfTime(w.Tx.Now()))
	if w.Caller.Person != "" {
		own.Set(vocab.DCCreator, w.Caller.Person.Term())
	} else if named := own.First(vocab.DCCreator); !named.IsZero() {
		own.Set(vocab.DCCreator, resource.AsPerson(&inner, w.AsLink(named)))
	}
	c.complete(iri, own, inner)
	return c, w.Tx.Put(c.Record)
}

// complete builds the comment's graph: the link to its discussion, its own values, and the blank
// nodes that they lead to.
func (c Comment) complete(on rdf.IRI, own *graphs.Properties, inner rdf.Graph) {
	own.Set(vocab.RDFType, vocab.OSLCCommentClass.Term())
	own.Set(vocab.DCIdentifier, rdf.String(c.Identifier()))
	own.Set(vocab.OSLCPartOfDiscussion, (on + resource.DiscussionPath).Term())
	own.Set(vocab.OwnCommentOn, on.Term())
	own.Set(terms.OwnPartOf)
	inner = slices.DeleteFunc(inner, func(t rdf.Triple) bool { return !t.Subject.IsBlank() })
	ns, reached := graphs.NodesOf(inner), map[rdf.Term]bool{}
	for _, property := range own.Order {
		ns.Reach(reached, own.Values[property]...)
		for _, v := range own.Values[property] {
			c.Graph.Add(c.Subject(), property, v)
		}
	}
	c.Graph = append(c.Graph, slices.DeleteFunc(inner, func(t rdf.Triple) bool { return !reached[t.Subject] })...)
}

// checkComment lets a comment go on replying to the one that it has replied to, even if that is deleted.
func checkComment(w *resource.Writer, of *resource.Resource, own *graphs.Properties, repliedTo rdf.Term) error {
	if text := own.First(vocab.DCDescription); !text.IsLiteral() || strings.TrimSpace(text.Value()) == "" {
		return fault.EmptyComment
	}
	for _, property := range [...]rdf.IRI{vocab.DCDescription, vocab.DCTitle, vocab.DCCreator, vocab.OSLCInReplyTo} {
		if count := len(graphs.DistinctTerms(slices.Clone(own.Values[property]))); count > 1 {
			return fault.TooManyValues.With(of.Project.Schema.Name(property), strconv.Itoa(count))
		}
	}
	earlier := w.AsLink(own.First(vocab.OSLCInReplyTo))
	if earlier.IsZero() {
		return nil
	}
	own.Set(vocab.OSLCInReplyTo, earlier)
	if earlier == repliedTo {
		return nil
	}
	c, err := Get(w.Reader, of, naming.LocalName(earlier.IRI()))
	if resource.IsAbsent(err) || err == nil && c.Subject() != earlier {
		return fault.ReplyTargetMissing.With(of.Project.Schema.Show(earlier))
	}
	return err
}

// nextCommentIRI finds a free number that follows a used one, by exponential search. The number of
// a deleted comment is not reused.
func nextCommentIRI(on rdf.IRI, isFree func(rdf.IRI) bool) rdf.IRI {
	free := func(n int) bool { return n > 0 && isFree(resource.CommentParts.IRI(on, strconv.Itoa(n))) }
	limit := 1
	for !free(limit) {
		limit *= 2
	}
	return resource.CommentParts.IRI(on, strconv.Itoa(sort.Search(limit, free)))
}

// MayChange reports whether a caller's role allows editing and deleting a comment in a project.
func (c Comment) MayChange(caller access.Caller, project *catalog.Project) bool {
	role := caller.RoleIn(project)
	return role == access.CanAdminister || role == access.CanWrite && caller.Person != "" && c.Creator() == caller.Person.Term()
}

// Delete deletes a comment, for its author or an administrator of the project.
func Delete(w *resource.Writer, iri rdf.IRI, identifier string, condition resource.Precondition) error {
	_, c, err := getForChange(w.Reader, iri, identifier, fault.NotTheAuthor)
	if err != nil {
		return err
	}
	if err := condition.Check(c.Validators()); err != nil {
		return err
	}
	return w.Tx.Delete(c.IRI)
}
