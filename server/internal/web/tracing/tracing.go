// Package tracing serves the traceability of a project, a document, a release or one resource: as
// pages, as JSON and as spreadsheets. It also has the cards by which other pages lead there.
package tracing

import (
	"embed"
	"html/template"
	"net/http"

	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed templates
var files embed.FS

const sharedTemplates = "templates/parts.html"

// Parts is what these pages share with a resource's other pages.
type Parts struct {
	Header func(*exchange.Exchange, *page.Namer, *resource.Resource) (template.HTML, error)
	Edits  func(*exchange.Exchange, *page.Namer, *resource.Resource, []history.Edit) (template.HTML, error)
	// PreservingInput reads a form for its handler, and shows what was typed if that fails.
	PreservingInput func(func(*exchange.Exchange) error) func(*exchange.Exchange) error
}

// Protocol returns the routes. It must come before the protocols of collections.
func Protocol(parts Parts) exchange.Protocol {
	const get, post, res = http.MethodGet, http.MethodPost, exchange.ResourcePath
	return exchange.Protocol{
		// The router allows no fixed name beside a variable one, so a project's traceability has the route of a collection.
		Claims: func(x *exchange.Exchange) bool { return "/"+x.Named.ByName("collection") == page.TracePath },
		Fail:   fail,
		Routes: []exchange.Route{
			{Method: get, Path: exchange.CollectionPath, Handle: unlessCollection(parts.get)},
			{Method: post, Path: exchange.CollectionPath, Handle: unlessCollection(postConfirmations)},
			{Method: get, Path: res + page.TracePath, Handle: parts.get},
			{Method: post, Path: res + page.TracePath, Handle: postConfirmations},
			{Method: get, Path: res + DerivePath, Handle: getDerive},
			{Method: post, Path: res + DerivePath, Handle: parts.PreservingInput(postDerive)},
		},
	}
}

// unlessCollection leaves a request alone if an added type has taken the name.
func unlessCollection(handle func(*exchange.Exchange) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		if _, err := x.Collection(); err == nil {
			return exchange.ErrPass
		}
		return handle(x)
	}
}

func (parts Parts) get(x *exchange.Exchange) error {
	switch {
	case csvexport.Wanted(x):
		return sendSpreadsheet(x)
	case wantsJSON(x):
		return sendJSON(x)
	}
	return parts.sendPage(x)
}

func wantsJSON(x *exchange.Exchange) bool {
	return x.Names(func(mediaType string) bool { return mediaType == jsonType }) && dialect.Of(x) != dialect.Browser
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if !wantsJSON(x) {
		page.Fail(x, refusal)
		return
	}
	status := exchange.StatusOf(refusal.Kind())
	_ = sendEncoded(x, status, problem{status, x.Message(refusal)}) // fails only if the client has disconnected
}
