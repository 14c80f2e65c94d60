package core

import (
	"bytes"
	"io"
	"net/http"
	"slices"
	"strconv"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

const (
	discussionPath = exchange.DiscussionPath
	commentPath    = discussionPath + "/:comment"
	markdownType   = "text/markdown"
)

// getDiscussion sends a resource's oslc:Discussion with its comments inline.
func getDiscussion(x *exchange.Exchange) error {
	out, paging, err := negotiatePages(x)
	if err != nil {
		return err
	}
	var of *resource.Resource
	var thread []comments.Comment
	var result *query.Result
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = r.Get(x.ResourceIRI()); err == nil {
			thread, result, err = comments.List(r, of, paging.Page)
		}
		return err
	})
	if err != nil {
		return err
	} else if !of.HasDiscussion() {
		return fault.NoDiscussion.With(string(of.IRI))
	}
	out.Title = of.Caption() + ": comments"
	d := comments.Discussion(of, nil)
	previous, next := x.PageLinks(of.DiscussionIRI(), paging, result)
	out.DescribePage(response.DocumentOf(&d), result.Total, previous, next)
	descriptions := make([]rdf.Description, len(thread))
	for i, comment := range thread {
		descriptions[i] = comment.Description()
	}
	return out.Using(of.Project.Schema).SendList(d, response.Each(descriptions), vocab.OSLCComment)
}

func postComment(x *exchange.Exchange) error {
	of, err := x.Resource()
	if err != nil {
		return err
	}
	if err := ldp.CheckInteractionModel(x); err != nil {
		return err
	}
	out, body, err := readComment(x, of, of.DiscussionIRI())
	if err != nil {
		return err
	}
	// A client may wrap its comment in the discussion, as it read them.
	if inside := slices.Collect(body.Graph.Objects(body.Subject, vocab.OSLCComment)); len(inside) == 1 {
		wrapper := body.Subject
		body.Subject = inside[0]
		body.Graph = slices.DeleteFunc(body.Graph, func(t rdf.Triple) bool { return t.Subject == wrapper })
	} else if len(inside) > 1 {
		return fault.TooManyValues.With(of.Project.Schema.Name(vocab.OSLCComment), strconv.Itoa(len(inside)))
	}
	var comment comments.Comment
	err = x.Write(func(w *resource.Writer) (err error) {
		comment, err = comments.Add(w, of.IRI, body)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(comment.IRI))
	return sendComment(out, http.StatusCreated, of, comment)
}

// readComment reads a comment in RDF, or its text in Markdown, and negotiates the response's format.
func readComment(x *exchange.Exchange, of *resource.Resource, address rdf.IRI) (*response.Writer, rdf.Description, error) {
	out, err := response.NegotiateItems(x)
	if err != nil {
		return nil, rdf.Description{}, err
	}
	if x.ContentType() != markdownType {
		body, err := readBody(x, exchange.SyntaxOf(x.ContentType()), address, of.Project.Schema)
		return out, body, err
	}
	raw, err := x.Body()
	if err != nil {
		return nil, rdf.Description{}, err
	}
	source, err := io.ReadAll(charset.NewSource(bytes.NewReader(raw), x.Charset()))
	return out, comments.InMarkdown(string(source)), fault.OfSyntax("Markdown", err)
}

// putComment replaces a comment or, with a body in Markdown, its text.
func putComment(x *exchange.Exchange) error {
	of, err := x.Resource()
	if err != nil {
		return err
	}
	identifier := x.Named.ByName("comment")
	out, body, err := readComment(x, of, resource.CommentParts.IRI(of.IRI, identifier))
	if err != nil {
		return err
	}
	u := comments.Update{If: x.Precondition(), Body: body}
	if syntax := exchange.SyntaxOf(x.ContentType()); syntax != 0 {
		u.Whole, u.Format = true, merge.ServedFormat(syntax, x.BaseURL)
	}
	if x.RequireIfMatch && u.If.Match == nil {
		return fault.NeedsIfMatch
	}
	var comment comments.Comment
	err = x.Write(func(w *resource.Writer) (err error) {
		comment, err = comments.Edit(w, of.IRI, identifier, u)
		return err
	})
	if err != nil {
		return err
	}
	return sendComment(out, http.StatusOK, of, comment)
}

func getComment(x *exchange.Exchange) error {
	out, err := response.NegotiateItems(x)
	if err != nil {
		return err
	}
	var of *resource.Resource
	var comment comments.Comment
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = r.Get(x.ResourceIRI()); err == nil {
			comment, err = comments.Get(r, of, x.Named.ByName("comment"))
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendComment(out, http.StatusOK, of, comment)
}

func sendComment(out *response.Writer, status int, of *resource.Resource, comment comments.Comment) error {
	out.Exchange.SetValidators(comment.AsResource(of))
	return out.Using(of.Project.Schema).Send(status, comment.Description())
}

func deleteComment(x *exchange.Exchange) error {
	err := x.Write(func(w *resource.Writer) error {
		return comments.Delete(w, x.ResourceIRI(), x.Named.ByName("comment"), x.Precondition())
	})
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}
