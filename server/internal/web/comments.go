package web

import (
	"errors"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/format/richtext"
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
}

type comment struct {
	IRI       rdf.IRI
	Number    string
	By        page.Ref
	Time      time.Time
	Text      page.Text
	MayDelete bool
}

// discussionOf returns nil for a resource that takes no comments.
func discussionOf(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (*discussion, error) {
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
		text := page.Text{Term: c.Text(), Limit: commentTextLimit, Whole: page.Href(x, string(c.IRI)) + "#comments"}
		if x.Named.ByName("comment") != "" {
			text.Limit = 0
		}
		d.Comments = append(d.Comments, comment{c.IRI, c.Identifier(), authorOf(n, c.Graph, c.Creator()), c.Created(), text, mayWrite(n.Reader, res.Project) && c.MayDelete(x.Caller, res)})
	}
	return d, nil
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
	text := strings.TrimSpace(strings.ReplaceAll(x.Parameter(commentParameter), "\r\n", "\n"))
	var added comments.Comment
	err := x.Write(func(w *resource.Writer) (err error) {
		added, err = comments.Add(w, x.ResourceIRI(), comments.WithText(richtext.WithAttachments(text)))
		return err
	})
	switch {
	case err == nil:
		return page.Redirect(x, string(x.ResourceIRI())+"#comment-"+added.Identifier())
	case errors.Is(err, fault.EmptyComment):
		return sendResource(x, err)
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
