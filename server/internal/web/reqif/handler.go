// Package reqif is the page that imports ReqIF after a preview, and the download of a document as ReqIF.
//
// The server keeps nothing between the preview and the import: the browser sends the files twice, so any node can take the next step.
package reqif

import (
	"embed"
	"errors"
	"io"
	"net/http"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/reqif"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed *.html
var files embed.FS

var (
	pageTemplate   = page.Parse[*view](files, "import.html", "result.html")
	resultTemplate = page.Parse[*view](files, "fragment.html", "result.html")
)

const (
	// importName stands where a collection's name would, since the router cannot have a fixed segment beside a variable one.
	importName    = "import"
	downloadRoute = exchange.ResourcePath + "/document.reqif"
	// A file takes many times its size while it is read, so further imports wait.
	atOnce = 2
)

// Protocol returns the page and the downloads.
func Protocol() exchange.Protocol {
	running := make(chan struct{}, atOnce)
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool {
			return x.Route == exchange.CollectionPath && x.Named.ByName("collection") == importName
		},
		Fail: page.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.CollectionPath, Handle: getImport},
			{Method: http.MethodPost, Path: exchange.CollectionPath, Handle: func(x *exchange.Exchange) error { return postImport(x, running) }},
			{Method: http.MethodGet, Path: downloadRoute, Handle: func(x *exchange.Exchange) error { return download(x, false) }},
			{Method: http.MethodGet, Path: downloadRoute + "z", Handle: func(x *exchange.Exchange) error { return download(x, true) }},
		},
	}
}

func download(x *exchange.Exchange, isArchive bool) error {
	export, err := reqif.Prepare(x.Context(), x.Service, x.Caller, reqif.ExportOptions{Document: x.ResourceIRI(), BaseURL: x.BaseURL})
	if err != nil {
		return err
	}
	name, mediaType, write := export.Name+".reqif", "application/xml", export.WriteXML
	if isArchive {
		name, mediaType, write = name+"z", "application/zip", func(out io.Writer) error { return export.WriteArchive(x.Context(), out) }
	}
	x.Set("Content-Disposition", `attachment; filename="`+name+`"`)
	err = x.Send(http.StatusOK, mediaType, write)
	if x.Status == 0 {
		x.Response.Header().Del("Content-Disposition") // an error is to be shown, not saved
	}
	return err
}

// newView returns the empty page, for a caller who may write to the project.
func newView(x *exchange.Exchange) (*view, error) {
	project, err := x.Project()
	if err != nil {
		return nil, err
	}
	if project.Schema.ByCollection(importName) != nil {
		return nil, exchange.ErrPass
	}
	return &view{x: x, Project: project}, page.MayWrite(x, project)
}

func getImport(x *exchange.Exchange) error {
	v, err := newView(x)
	if err != nil {
		return err
	}
	return v.send()
}

func postImport(x *exchange.Exchange, running chan struct{}) error {
	v, err := newView(x)
	if err != nil {
		return err
	}
	u, progress := new(upload), newProgress(x)
	defer u.close()
	err = u.read(x)
	if err == nil {
		u.options.Project, u.options.MaxAttachment, u.options.Progress = v.Project.Key, x.MaxAttachment, progress.set
		err = progress.during(func() error { return v.run(u, running) })
	}
	// Once progress has been sent, only the result can tell of a full disk and the like.
	if err != nil && !rdfio.IsRefusal(err) && (x.Status == 0 || fault.Of(err).Kind() == fault.Internal) {
		return err
	} else if err != nil {
		v.refusal = fault.Of(err)
	}
	if !progress.isWanted {
		return v.send()
	}
	result, err := resultTemplate.Render(x, v)
	if err != nil {
		return err
	}
	return progress.send(event{Result: string(result)})
}

// run previews or imports the files, once it is their turn.
func (v *view) run(u *upload, running chan struct{}) error {
	ctx := v.x.Context()
	select {
	case running <- struct{}{}:
		defer func() { <-running }()
	case <-ctx.Done():
		return ctx.Err()
	}
	report, err := reqif.Import(ctx, v.x.Service, v.x.Caller, u.files, u.options)
	if err == nil || errors.Is(err, fault.ReqIFConflicts) {
		v.show(u, report, err == nil && !u.options.DryRun)
	}
	return err
}

func (v *view) send() error {
	options := page.Options{Title: "Import ReqIF", Project: v.Project, Tab: string(v.Documents())}
	if v.refusal != nil {
		options.Status = exchange.StatusOf(v.refusal.Kind())
	}
	return pageTemplate.Send(v.x, options, v)
}
