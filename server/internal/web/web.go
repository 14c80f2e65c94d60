// Package web is the web interface: what a browser gets at the addresses of
// projects, collections and resources, and the forms that change them.
package web

import (
	"embed"
	"errors"
	"net/http"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed templates
var files embed.FS

// parts holds the templates that several pages call.
const parts = "templates/parts.html"

// Protocol returns the web interface.
func Protocol() exchange.Protocol {
	const get, post, res = http.MethodGet, http.MethodPost, exchange.ResourcePath
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool { return dialect.Of(x) == dialect.Browser },
		Fail:   page.Fail,
		Routes: append([]exchange.Route{
			page.Assets,
			{Method: get, Path: "/", Handle: getHome},
			{Method: get, Path: searchPath, Handle: getSearch},
			{Method: get, Path: "/describe", Handle: getDescription},
			{Method: get, Path: exchange.ProjectPath, Handle: getProject},
			{Method: get, Path: exchange.CollectionPath, Handle: getList},
			{Method: get, Path: exchange.CollectionPath + "/queries/:query", Handle: getList},
			{Method: get, Path: exchange.CollectionPath + "/new", Handle: getNew},
			{Method: post, Path: exchange.CollectionPath + "/new", Handle: preservingInput(postNew)},

			{Method: get, Path: res, Handle: orDeleted(getResource)},
			{Method: get, Path: res + "/history", Handle: getHistory},
			{Method: get, Path: res + "/history/:version", Handle: getRevision},
			{Method: get, Path: res + page.ChangesPath, Handle: getChanges},
			{Method: post, Path: exchange.RevertPath, Handle: postRevert},
			{Method: post, Path: exchange.RestorePath, Handle: postRestore},
			{Method: get, Path: exchange.DeletedPath, Handle: getDeleted},
			{Method: get, Path: res + "/comments", Handle: getResource},
			{Method: get, Path: res + "/comments/:comment", Handle: getResource},
			{Method: get, Path: res + "/comments/:comment/history", Handle: getResource},
			{Method: get, Path: editCommentPath, Handle: getResource},
			{Method: post, Path: editCommentPath, Handle: preservingInput(postCommentEdit)},
			{Method: post, Path: res + "/comment", Handle: preservingInput(postComment)},
			{Method: post, Path: res + "/comments/:comment/delete", Handle: postCommentDeletion},
			{Method: get, Path: res + "/edit", Handle: getEdit},
			{Method: post, Path: res + "/edit", Handle: preservingInput(postEdit)},
			{Method: get, Path: res + "/delete", Handle: getDelete},
			{Method: post, Path: res + "/delete", Handle: postDelete},
			{Method: post, Path: res + "/confirm", Handle: postConfirm},
		}, slices.Concat(attachmentRoutes(), configurationRoutes(), listRoutes())...),
	}
}

// mayWrite reports whether both the caller's role and the configuration allow changes in a project.
func mayWrite(r *resource.Reader, project *catalog.Project) bool { return r.MayWrite(project) == nil }

// optionsIn returns the options of a page that belongs under a collection's tab.
func optionsIn(in catalog.Collection, title string, frames []string) page.Options {
	in.Shape = in.Shape.Root()
	return page.Options{Title: title, Project: in.Project, Tab: string(in.IRI()), Frames: frames}
}

// pagePrecondition returns the precondition that a resource is as a page showed it.
func pagePrecondition(x *exchange.Exchange) resource.Precondition {
	return resource.Precondition{Match: []string{x.Parameter("tag")}}
}

// withPageWording replaces the error about ETags with one about an outdated page.
func withPageWording(err error) error {
	if errors.Is(err, fault.ConcurrentChange) {
		return fault.PageOutdated
	}
	return err
}
