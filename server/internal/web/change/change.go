// Package change has the forms that change one resource or many from a list, a board or a resource's page, and
// the page that says what happened and offers to undo it. Each is a whole page, which a script shows in a popover.
package change

import (
	"embed"
	"errors"
	"net/http"
	"net/url"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

//go:embed *.html
var files embed.FS

// These follow a collection's IRI.
const (
	formPath = "/change"
	undoPath = "/undo"
)

// The parameters that say what is selected. Those of OSLC Query count with allParameter.
const (
	idParameter     = "_id"
	allParameter    = "_all"
	exceptParameter = "_except"
	seenParameter   = "_seen"
	backParameter   = "_back"
	// QueryParameter names a predefined query.
	QueryParameter = "_query"
)

// The parameters that say which form is meant.
const (
	fieldParameter  = "_field"
	stateParameter  = "_state"
	actionParameter = "_action"
	doParameter     = "_do" // act, move or delete
)

// Routes returns the package's routes, which are for browsers.
func Routes() []exchange.Route {
	return []exchange.Route{
		{Method: http.MethodGet, Path: exchange.CollectionPath + formPath, Handle: getForm},
		{Method: http.MethodPost, Path: exchange.CollectionPath + formPath, Handle: postForm},
		{Method: http.MethodGet, Path: exchange.CollectionPath + undoPath, Handle: getOutcome},
		{Method: http.MethodPost, Path: exchange.CollectionPath + undoPath, Handle: postUndo},
	}
}

// IsEditable reports whether a user can give a property of a shape other values.
func IsEditable(shape *shapes.Shape, p *shapes.Property) bool {
	return p != nil && !p.ReadOnly && !p.Hidden && !shape.WorkflowSets(p.Definition) && p.Definition != vocab.DCCreator && p.Definition != vocab.RDFType
}

// FieldPath returns the form for one property of a resource, or "" if there is none.
func FieldPath(res *resource.Resource, p *shapes.Property) string {
	switch {
	case !IsEditable(res.Shape, p):
		return ""
	case len(page.Choices(p)) > 0 || (p.IsPerson() || page.IsCategoryLink(p)) && page.TargetsIn(res.Project, p).Shape != nil:
		return pathOf(res, fieldParameter, p.Name)
	}
	// That form keeps a text's language and markup, and a time's zone.
	return string(res.IRI) + "/edit?" + url.Values{fieldParameter: {p.Name}}.Encode()
}

// ActionsPath returns the form that offers a resource's actions.
func ActionsPath(res *resource.Resource) string { return pathOf(res, doParameter, "act") }

func pathOf(res *resource.Resource, name, value string) string {
	return string(res.Collection().IRI()) + formPath + "?" + url.Values{idParameter: {ID(res)}, name: {value}}.Encode()
}

// ID returns what a selection calls a resource.
func ID(res *resource.Resource) string {
	id, _ := resource.IdentifierOf(res.IRI)
	return id
}

var formTemplate = page.Parse[*form](files, "form.html", "refusal.html")

func getForm(x *exchange.Exchange) error {
	err := sendForm(x, nil, nil)
	if errors.Is(err, fault.BulkNoSelection) {
		return page.Redirect(x, backOf(x, strings.TrimSuffix(x.Path, formPath)))
	}
	return err
}

// sendForm sends the form that the request asks for, with the refusal of its last attempt if there is one.
func sendForm(x *exchange.Exchange, result *bulk.Result, refused error) error {
	var f *form
	var options page.Options
	err := page.Read(x, func(n *page.Namer) error {
		s, err := selectionOf(x, n.Reader)
		if err != nil {
			return err
		}
		f = newForm(s, n, refused != nil)
		err = f.fill()
		if kind := fault.Of(err).Kind(); err != nil && (kind == fault.Conflict || kind == fault.TooLarge) {
			result, refused, err = new(bulk.Result), err, nil
		}
		options = page.Options{Title: f.Heading, Project: s.in.Project, Tab: string(s.in.IRI()), Frames: n.Servers.Origins()}
		if refused != nil {
			f.Refusal, options.Status = refusalOf(x, s.in, result, refused), exchange.StatusOf(fault.Of(refused).Kind())
		}
		return err
	})
	if err != nil {
		return err
	}
	return formTemplate.Send(x, options, f)
}

func postForm(x *exchange.Exchange) error {
	if err := x.RequireForm(); err != nil {
		return err
	}
	var s *selection
	var request bulk.Request
	err := x.Read(func(r *resource.Reader) (err error) {
		s, err = selectionOf(x, r)
		return err
	})
	if err != nil {
		return err
	}
	result := new(bulk.Result)
	request.Selection = s.Selection
	request.Operation, err = operationOf(x, s.in.Shape)
	if err == nil {
		result, err = bulk.Run(x.Write, request)
	}
	switch {
	case err == nil:
		return page.Redirect(x, outcomePath(s.in, result.ID, s.back))
	case !isExplained(err):
		return err
	}
	return sendForm(x, result, err)
}

// isExplained reports whether a form shows an error itself, and does not leave it to the error page.
func isExplained(err error) bool {
	kind := fault.Of(err).Kind()
	return kind != fault.Internal && kind != fault.Unauthenticated
}

// backOf returns the page that the user came from, which must be a list or a resource's.
func backOf(x *exchange.Exchange, fallback string) string {
	back := x.Parameter(backParameter)
	if strings.HasPrefix(back, "/projects/") || strings.HasPrefix(back, "/resources/") {
		return back
	}
	return fallback
}
