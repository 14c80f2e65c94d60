package core

import (
	"net/http"
	"slices"
	"strconv"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

const (
	discussionPath = exchange.DiscussionPath
	commentPath    = discussionPath + "/:comment"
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
	out, body, err := readPosted(x, of.DiscussionIRI(), of.Project.Schema)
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
	validators := comment.Validators()
	validators.Project = of.Project // whose shapes give the prefixes
	out.Exchange.SetValidators(validators)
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
