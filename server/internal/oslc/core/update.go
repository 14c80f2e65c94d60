package core

import (
	"bytes"
	"errors"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
)

var (
	patchTypes  = []string{response.MergePatchType, sparqlupdate.MediaType}
	acceptPatch = strings.Join(patchTypes, ", ")
)

// A change is an update that has been read, and waits for its transaction.
type change func(*resource.Writer) (*resource.Resource, error)

func putResource(x *exchange.Exchange) error { return update(x, readPut) }

func patchResource(x *exchange.Exchange) error {
	x.Set("Accept-Patch", acceptPatch)
	return update(x, readPatch)
}

// update changes a resource, at its own URI or at that of an action, by what read
// makes of the body. At an action's URI no body is needed.
func update(x *exchange.Exchange, read func(*exchange.Exchange, *resource.Resource, resource.Update) (change, error)) error {
	current, err := x.Resource()
	if err != nil {
		return err
	}
	out, err := response.NegotiateItems(x)
	if err != nil {
		return err
	}
	body, err := x.Body()
	if err != nil {
		return err
	}
	u := resource.Update{If: x.Precondition(), Action: x.Named.ByName("action")}
	apply := actionOnly(current, u)
	if u.Action == "" || len(bytes.TrimSpace(body)) > 0 {
		if apply, err = read(x, current, u); err != nil {
			return err
		}
	}
	var changed *resource.Resource
	err = x.Write(func(w *resource.Writer) (err error) {
		changed, err = apply(w)
		return err
	})
	if err != nil {
		return err
	}
	x.Add("Link", constraintLink(x, changed.Collection()))
	x.Set("Content-Location", x.URL(changed.IRI))
	return out.SendResource(http.StatusOK, changed)
}

func updateWith(current *resource.Resource, u resource.Update) change {
	return func(w *resource.Writer) (*resource.Resource, error) { return w.Update(current.IRI, u) }
}

func actionOnly(current *resource.Resource, u resource.Update) change {
	return updateWith(current, resource.Update{If: u.If, Action: u.Action, Partial: true})
}

func readPut(x *exchange.Exchange, current *resource.Resource, u resource.Update) (change, error) {
	s, syntax := current.Project.Schema, exchange.SyntaxOf(x.ContentType())
	selection, err := params.Properties(x, s)
	if err != nil {
		return nil, err
	}
	if err := u.Limit(selection, x.BaseURL); err != nil {
		return nil, err
	}
	u.KnownOnly = true
	u.Format = merge.ServedFormat(syntax, x.BaseURL)
	if u.Partial {
		u.Body, err = readPartialBody(x, syntax, current.IRI, s)
	} else {
		u.Body, err = readBody(x, syntax, current.IRI, s)
	}
	switch {
	case u.Action != "" && errors.Is(err, fault.NoSubject): // such as {}
		return actionOnly(current, u), nil
	case err == nil && x.RequireIfMatch && u.If.Match == nil:
		return nil, fault.NeedsIfMatch
	}
	return updateWith(current, u), err
}

// readPatch asks for no If-Match, since a patch leaves alone what it does not name.
func readPatch(x *exchange.Exchange, current *resource.Resource, u resource.Update) (change, error) {
	s := current.Project.Schema
	switch mediaType := x.ContentType(); {
	case mediaType == sparqlupdate.MediaType:
		return readSPARQLPatch(x, current, u)
	case slices.Contains(patchTypes, mediaType) || exchange.SyntaxOf(mediaType) == rdf.OSLCJSON:
		var outline resource.Outline
		var err error
		if u.Body, err = readPartialBody(x, rdf.OSLCJSON, current.IRI, s); err == nil {
			outline, err = readOutline(x, s)
		}
		u.Format = merge.ServedFormat(rdf.OSLCJSON, x.BaseURL)
		return func(w *resource.Writer) (*resource.Resource, error) { return w.Merge(current.IRI, u, outline) }, err
	}
	return nil, x.Unreadable(patchTypes)
}

func readSPARQLPatch(x *exchange.Exchange, current *resource.Resource, u resource.Update) (change, error) {
	body, err := x.Body()
	if err != nil {
		return nil, err
	}
	request, err := sparqlupdate.ParsePatch(body, x.ReadOptions(current.IRI, current.Project.Schema.Prefixes))
	if err != nil {
		return nil, err
	}
	if err := x.Caller.Require(access.CanWrite, current.Project); err != nil { // before any time is spent on WHERE
		return nil, err
	}
	patch, err := request.Patch(x.Context(), current, x.BaseURL)
	return func(w *resource.Writer) (*resource.Resource, error) { return patch.Store(w, u) }, err
}

func actionOptions(x *exchange.Exchange) error {
	res, err := x.Resource()
	if err != nil {
		return err
	}
	if name := x.Named.ByName("action"); res.Shape.Workflow == nil || res.Shape.Workflow.Action(name) == nil {
		return fault.NoSuchAction.With(string(res.IRI), name)
	}
	x.Set("Accept-Patch", acceptPatch)
	x.SendStatus(http.StatusOK)
	return nil
}
