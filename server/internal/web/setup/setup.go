// Package setup has the first run and the settings of projects, types, workflows and backups,
// as pages and for programs.
package setup

import (
	"embed"
	"net/http"
	"net/url"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed templates
var files embed.FS

// All are below /admin, which a friend's pages may not call.
const (
	setupPath    = "/admin/setup"
	projectsPath = "/admin/projects"
	typesPath    = "/admin/types"
	shapesPath   = "/admin/shapes"
	backupPath   = "/admin/backup"
)

// A Gate knows how a request was let in, and can sign a browser in.
type Gate interface {
	HasNoUsers(*exchange.Exchange) bool
	RequireLogin(*exchange.Exchange) error
	LogIn(x *exchange.Exchange, name, password string) error
}

type handler struct{ gate Gate }

// Protocol returns the routes of the first run and of the settings.
func Protocol(gate Gate) exchange.Protocol {
	const (
		get, post, put         = http.MethodGet, http.MethodPost, http.MethodPut
		project, oneType       = projectsPath + "/:project", typesPath + "/:type"
		workflow, typeWorkflow = project + "/workflow", oneType + "/workflow"
	)
	h := handler{gate}
	return exchange.Protocol{Claims: func(*exchange.Exchange) bool { return false }, Fail: fail, Routes: []exchange.Route{
		{Method: get, Path: setupPath, Handle: h.getSetup},
		{Method: post, Path: setupPath, Handle: h.postSetup},
		{Method: get, Path: projectsPath, Handle: getProjects},
		{Method: post, Path: projectsPath, Handle: postProjects},
		{Method: get, Path: project, Handle: getProject},
		{Method: post, Path: project, Handle: postProject},
		{Method: http.MethodPatch, Path: project, Handle: patchProject},
		{Method: get, Path: workflow, Handle: getProjectWorkflow},
		{Method: post, Path: workflow, Handle: postProjectWorkflow},
		{Method: put, Path: workflow, Handle: putWorkflow},
		{Method: http.MethodDelete, Path: workflow, Handle: deleteWorkflow},
		{Method: get, Path: typesPath, Handle: getTypes},
		{Method: post, Path: typesPath, Handle: postTypes},
		{Method: get, Path: oneType, Handle: getType},
		{Method: post, Path: oneType, Handle: postType},
		{Method: get, Path: typeWorkflow, Handle: getEditor},
		{Method: post, Path: typeWorkflow, Handle: postEditor},
		{Method: get, Path: shapesPath, Handle: getShapesFiles},
		{Method: post, Path: shapesPath, Handle: postShapesFile},
		{Method: get, Path: shapesPath + "/:file", Handle: getShapesFile},
		{Method: put, Path: shapesPath + "/:file", Handle: putShapesFile},
		{Method: get, Path: backupPath, Handle: h.getBackup},
		{Method: post, Path: backupPath, Handle: h.postBackup},
	}}
}

const jsonType = "application/json"

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if page.IsWanted(x) {
		page.Fail(x, refusal)
	} else {
		exchange.FailInPlainJSON(x, refusal)
	}
}

// An outcome is the result of the last form that was posted.
type outcome struct {
	Error, Done string
	status      int
	typed       url.Values // of a form that was refused
}

var doneMessages = map[string]string{
	"rename": "The project was saved.", "archive": "The project was archived.", "unarchive": "The project can be changed again.",
	"type": "The type was added to every project.", "attribute": "The attribute was added.", "link": "The link type was added.",
	"choice": "The choice was added.", "workflow": "The workflow was saved, and its items follow it.", "file": "The file was saved.",
}

// doneBefore returns the outcome of the form that has led to a page.
func doneBefore(x *exchange.Exchange) outcome {
	return outcome{Done: doneMessages[x.Parameter("done")]}
}

// ErrorIn returns the error if the form of an action was refused.
func (o outcome) ErrorIn(action string) string {
	if o.typed.Get("action") != action {
		return ""
	}
	return o.Error
}

// Typed returns what the form of an action had in a field, if it was refused.
func (o outcome) Typed(action, name string) string {
	if o.ErrorIn(action) == "" {
		return ""
	}
	return o.typed.Get(name)
}

func (o outcome) options(title, tab string) page.Options {
	return page.Options{Title: title, Status: o.status, Admin: true, Tab: tab}
}

func formOf(x *exchange.Exchange) url.Values {
	form := url.Values{}
	for _, p := range x.Parameters() {
		form.Add(p.Name, p.Value)
	}
	return form
}

// answer ends a form: it leads on to a path or, after a refusal, shows the form again as it was typed.
func answer(x *exchange.Exchange, err error, next string, show func(*exchange.Exchange, outcome) error) error {
	if err == nil {
		x.Log.Info("settings changed", "by", x.Caller.Name, "page", x.Path, "action", x.Parameter("action"))
		return page.Redirect(x, next)
	}
	refusal := fault.Of(err)
	if refusal.Kind() == fault.Internal || !page.IsWanted(x) {
		return err
	}
	return show(x, outcome{Error: x.Message(refusal), status: exchange.StatusOf(refusal.Kind()), typed: formOf(x)})
}

func reconfigure(x *exchange.Exchange, write func(*resource.Writer) error) error {
	return x.Service.Reconfigure(x.Context(), x.Caller, write)
}

func unknownAction(x *exchange.Exchange, known string) error {
	return fault.BadParameter.With("action", strconv.Quote(x.Parameter("action")), known)
}
