// Package move is the page that moves a resource to another project, and undoes that.
package move

import (
	"embed"
	"errors"
	"net/http"
	"slices"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed move.html
var files embed.FS

var moveTemplate = page.Parse[*view](files, "move.html")

const path = "/move"

// Protocol returns the page.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool {
			return x.Route == exchange.ResourcePath+path && x.ContentType() != "application/json" && dialect.Of(x) == dialect.Browser
		},
		Fail: page.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.ResourcePath + path, Handle: func(x *exchange.Exchange) error { return show(x, nil) }},
			{Method: http.MethodPost, Path: exchange.ResourcePath + path, Handle: post},
		},
	}
}

type view struct {
	page.Ref
	Project  *catalog.Project
	Targets  []*catalog.Project // where the caller may write
	Chosen   string
	Tag      string
	Contents string // what can be taken along, if anything
	Status   string
	Refusal  string
	Obstacle string      // why it cannot move at all
	Done     *bulk.Entry // the move that has just been made
}

// show sends the form, with a refusal if there is one, or what a move has done.
func show(x *exchange.Exchange, refusal *fault.Error) error {
	v := &view{Chosen: x.Parameter("project")}
	options := page.Options{Title: "Move to another project", Narrow: true}
	err := x.Read(func(r *resource.Reader) error {
		res, err := r.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		options.Project, options.Tab = res.Project, string(catalog.Collection{Project: res.Project, Shape: res.Shape.Root()}.IRI())
		if err := r.MayChange(res); err != nil {
			return err
		}
		if err := r.MayMove(res); err != nil {
			v.Obstacle = x.Message(fault.Of(err))
		}
		return v.fill(r, res, x.Parameter("done"))
	})
	if err != nil {
		return err
	}
	if refusal != nil {
		v.Refusal, options.Status = x.Message(refusal), exchange.StatusOf(refusal.Kind())
	}
	return moveTemplate.Send(x, options, v)
}

func (v *view) fill(r *resource.Reader, res *resource.Resource, done string) (err error) {
	v.Ref, v.Project, v.Tag = page.RefOf(res), res.Project, res.Tag()
	v.Targets = r.MoveTargets(res)
	if res.Shape.Workflow != nil {
		v.Status = res.Position().State.Status
	}
	children, err := r.View.Count(r.Context, append(r.Members(res.Project, nil), resource.ChildrenOf(res)))
	if err != nil {
		return err
	}
	if len(resource.MembersOf(res.Record)) > 0 && res.IsDocument() {
		v.Contents = "requirements"
	} else if children > 0 {
		v.Contents = "children"
	}
	recent, err := bulk.Recent(r)
	if i := slices.IndexFunc(recent, func(e bulk.Entry) bool { return e.ID == done && e.Kind == bulk.Moved && !e.Undone }); i >= 0 {
		v.Done = &recent[i]
	}
	return err
}

func post(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	next, err := write(x)
	if errors.Is(err, fault.ConcurrentChange) {
		err = fault.PageOutdated
	}
	if err == nil {
		return page.Redirect(x, page.LinkIn(x, next, "")) // out of the former project's stream, which no longer has the resource
	}
	if refusal := fault.Of(err); refusal.Kind() != fault.Internal {
		return show(x, refusal)
	}
	return err
}

// write makes the move that the form asks for, or undoes one, and returns the path to go to.
func write(x *exchange.Exchange) (next string, err error) {
	iri := x.ResourceIRI()
	if id := x.Parameter("done"); id != "" {
		_, err := bulk.Undo(x.Write, bulk.UndoRequest{ID: id})
		return string(iri), err
	}
	if x.Parameter("project") == "" {
		return "", fault.MoveNeedsProject
	}
	result, err := bulk.Run(x.Write, bulk.Request{
		Selection: bulk.Selection{IRIs: []rdf.IRI{iri}, If: resource.Precondition{Match: []string{x.Parameter("tag")}}},
		Operation: bulk.Operation{MoveTo: x.Parameter("project"), WithContents: x.Parameter("contents") != ""},
	})
	if result.ID == "" {
		return string(iri), err
	}
	return string(iri) + path + "?done=" + result.ID, err
}
