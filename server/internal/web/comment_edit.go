package web

import (
	"errors"
	"net/http"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

const (
	editCommentPath = exchange.DiscussionPath + "/:comment/edit"
	// richParameter says that the form has the rich text editor, and not Markdown.
	richParameter = "_rich"
	// maxCommentEdits is how many edits a comment's page shows.
	maxCommentEdits = 20
)

// A commentForm edits a comment as it was written: in Markdown, or else in the rich text editor.
type commentForm struct {
	form.Text
	Tag, Message   string
	Back           string
	IsRich, IsHTML bool
	HasConflict    bool
	MaxBody        int64
	Files          rdf.IRI
}

// commentFormOf returns the form for the comment that the path names, with what was typed if that was refused.
func commentFormOf(x *exchange.Exchange, r *resource.Reader, res *resource.Resource, refused error) (*commentForm, error) {
	_, c, err := comments.GetForEdit(r, res.IRI, x.Named.ByName("comment"))
	if err != nil {
		return nil, err
	}
	f := &commentForm{Tag: c.Validators().Tag(), IsHTML: c.Text().Datatype() == vocab.RDFHTML, MaxBody: x.MaxBody, Files: attachments.ContainerIRI(res.IRI)}
	f.Back, err = placeOf(r, res, c)
	switch source, isMarkdown := c.Source(); {
	case x.Request.Method == http.MethodPost:
		f.Text, _ = form.TypedText(x, commentParameter)
		f.IsRich, f.HasConflict, f.Message = x.Parameter(richParameter) != "", errors.Is(refused, fault.CommentChanged), x.Message(fault.Of(refused))
		if !f.HasConflict { // which the user has then not been shown
			f.Tag = x.Parameter("tag")
		}
	case isMarkdown:
		f.Text.Text = source
	default:
		f.Text, f.IsRich = form.TextOf(c.Text()), true
	}
	return f, err
}

// placeOf returns where a comment is shown: on its resource's page, unless that may leave it out.
func placeOf(r *resource.Reader, res *resource.Resource, c comments.Comment) (string, error) {
	_, result, err := comments.List(r, res, query.Page{Limit: 1})
	if err == nil && result.Total <= pageSize {
		return string(res.IRI) + "#comment-" + c.Identifier(), nil
	}
	return string(c.IRI) + "#comments", err
}

func postCommentEdit(x *exchange.Exchange) error {
	identifier, u := x.Named.ByName("comment"), comments.Update{If: pagePrecondition(x)}
	isRich := x.Parameter(richParameter) != ""
	if !isRich {
		u.Body = comments.InMarkdown(x.Parameter(commentParameter))
	}
	var place string
	err := form.WritePart(x, func(w *resource.Writer) (*resource.Resource, rdf.Graph, error) {
		of, c, err := comments.GetForEdit(w.Reader, x.ResourceIRI(), identifier)
		if err == nil && isRich {
			u.Body, err = richBody(x, of, c)
		}
		if err == nil {
			place, err = placeOf(w.Reader, of, c)
		}
		if err != nil {
			return nil, nil, err
		}
		c, err = comments.Edit(w, of.IRI, identifier, u)
		if err != nil {
			return nil, nil, err
		}
		return of, c.Graph, nil
	})
	switch {
	case err == nil:
		return page.Redirect(x, place)
	case errors.Is(err, fault.ConcurrentChange):
		return sendResource(x, fault.CommentChanged)
	case errors.Is(err, fault.EmptyComment):
		return sendResource(x, fault.CommentWithoutText)
	case errors.Is(err, fault.BadMarkup):
		return sendResource(x, err)
	}
	return err
}

func richBody(x *exchange.Exchange, of *resource.Resource, c comments.Comment) (rdf.Description, error) {
	typed, _ := form.TypedText(x, commentParameter)
	if typed == form.TextOf(c.Text()) {
		return comments.WithText(c.Text()), nil
	}
	text, err := typed.Term(x, c.Text(), of.IRI, resource.CommentParts.Title)
	return comments.WithText(text), err
}

// addEdits shows what the latest edits of a comment have changed, newest first.
func (shown *comment) addEdits(n *page.Namer, c comments.Comment) error {
	var later comments.Version
	for v, err := range comments.Versions(n.Reader, c) {
		if err != nil {
			return err
		}
		if len(shown.Edits) == maxCommentEdits {
			shown.HasOlder = true
			break
		}
		if !later.Text.IsZero() {
			e, before, after := event{By: authorOf(n, nil, later.By.Term()), Verb: "edited", Time: later.Time}, v.Source(), later.Source()
			e.add(edit{Label: "Text", Spans: diffWords(before, after), Unseen: before == after})
			shown.Edits = append(shown.Edits, e)
		}
		later = v
	}
	return nil
}
