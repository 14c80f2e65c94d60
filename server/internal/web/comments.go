package web

import (
	"errors"
	"strconv"
	"time"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

const (
	commentParameter = "comment"
	// skipParameter counts the comments before the first that a page shows.
	skipParameter = "comments"
	// commentTextLimit is how many bytes of a comment are shown, except on its own page.
	commentTextLimit = 8 << 10
)

// A discussion is some of a resource's comments: by default, the latest.
type discussion struct {
	Total               int
	Comments            []comment
	Earlier, Later, All string // the links to the others
	IsEditing           bool   // one of the comments is in its form
}

type comment struct {
	IRI       rdf.IRI
	Number    string
	By        page.Ref
	Time      time.Time
	Text      page.Text
	MayChange bool

	Edited   time.Time
	Editor   string       // if that is not its author
	Form     *commentForm // if it is being edited
	Edits    []event      // on its own page
	HasOlder bool         // there are more edits than those
}

// discussionOf returns nil for a resource that takes no comments. refused is why an edit of one was not saved, if any.
func discussionOf(x *exchange.Exchange, n *page.Namer, res *resource.Resource, refused error) (*discussion, error) {
	if !res.HasDiscussion() {
		return nil, nil
	}
	thread, result, err := comments.List(n.Reader, res, query.Page{Limit: pageSize})
	if err != nil {
		return nil, err
	}
	d := &discussion{Total: result.Total}
	if identifier := x.Named.ByName("comment"); identifier != "" {
		one, err := comments.Get(n.Reader, res, identifier)
		if err != nil {
			return nil, err
		}
		thread = []comments.Comment{one}
		if d.Total > 1 {
			d.All = string(res.IRI)
		}
	} else if d.Total > pageSize {
		if thread, err = d.loadPage(x, n.Reader, res); err != nil {
			return nil, err
		}
	}
	for _, c := range thread {
		shown, err := commentOf(x, n, res, c, refused)
		if err != nil {
			return nil, err
		}
		d.Comments, d.IsEditing = append(d.Comments, shown), shown.Form != nil
	}
	return d, nil
}

func commentOf(x *exchange.Exchange, n *page.Namer, res *resource.Resource, c comments.Comment, refused error) (shown comment, err error) {
	shown = comment{
		IRI: c.IRI, Number: c.Identifier(), By: authorOf(n, c.Graph, c.Creator()), Time: c.Created(), Edited: c.Edited(),
		Text:      page.Text{Term: c.Text(), Limit: commentTextLimit, Whole: page.Href(x, string(c.IRI)) + "#comments"},
		MayChange: n.MayChange(res) == nil && c.MayChange(x.Caller, res.Project),
	}
	if editor := c.Editor(); !editor.IsZero() && editor != c.Creator() {
		shown.Editor = authorOf(n, c.Graph, editor).Title
	}
	if x.Named.ByName("comment") == "" {
		return shown, nil
	}
	shown.Text.Limit = 0
	if x.Route == editCommentPath {
		shown.Form, err = commentFormOf(x, n.Reader, res, refused)
	} else if !shown.Edited.IsZero() {
		err = shown.addEdits(n, c)
	}
	return shown, err
}

// loadPage returns the comments that the request asks for, when one page cannot hold all.
func (d *discussion) loadPage(x *exchange.Exchange, r *resource.Reader, res *resource.Resource) ([]comments.Comment, error) {
	latest := d.Total - pageSize
	skip, err := x.Number(skipParameter, 0, latest)
	if err != nil {
		return nil, err
	}
	from := func(skip int) string {
		return address{path: string(res.IRI)}.with(skipParameter, strconv.Itoa(skip)).String()
	}
	skip = min(skip, latest)
	if skip > 0 {
		d.Earlier = from(max(0, skip-pageSize))
	}
	if skip < latest {
		d.Later = from(skip + pageSize)
	}
	thread, _, err := comments.List(r, res, query.Page{Skip: skip, Limit: pageSize})
	return thread, err
}

// authorOf names who did something. The term is zero if nobody was signed in.
func authorOf(n *page.Namer, g rdf.Graph, author rdf.Term) page.Ref {
	if author.Value() == "" {
		return page.Ref{Title: "Someone"}
	}
	return n.Ref(g, graphs.Link{Target: author})
}

func postComment(x *exchange.Exchange) error {
	body := comments.InMarkdown(x.Parameter(commentParameter))
	var added comments.Comment
	err := x.Write(func(w *resource.Writer) (err error) {
		added, err = comments.Add(w, x.ResourceIRI(), body)
		return err
	})
	switch {
	case err == nil:
		return page.Redirect(x, string(x.ResourceIRI())+"#comment-"+added.Identifier())
	case errors.Is(err, fault.EmptyComment):
		return sendResource(x, fault.CommentWithoutText)
	}
	return err
}

func postCommentDeletion(x *exchange.Exchange) error {
	err := x.Write(func(w *resource.Writer) error {
		return comments.Delete(w, x.ResourceIRI(), x.Named.ByName("comment"), resource.Precondition{})
	})
	if err != nil {
		return err
	}
	return page.Redirect(x, string(x.ResourceIRI())+"#comments")
}
