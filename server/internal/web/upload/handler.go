// Package upload is the page that imports a spreadsheet, after a preview.
//
// The server keeps nothing between the preview and the import: the page carries
// the file, so any node can take the next step.
package upload

import (
	"bytes"
	"embed"
	"errors"
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed import.html
var files embed.FS

var importTemplate = page.Parse[*view](files, "import.html")

// Path follows a collection's IRI in the address of its page.
const Path = "/import"

// Protocol returns the page.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // nothing else is at its address
		Fail:   page.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.CollectionPath + Path, Handle: getImport},
			{Method: http.MethodPost, Path: exchange.CollectionPath + Path, Handle: postImport},
		},
	}
}

// newView returns the empty page, for a caller who may write to the collection.
func newView(x *exchange.Exchange) (*view, error) {
	in, err := x.Collection()
	if err != nil {
		return nil, err
	}
	return &view{In: in, Plural: page.Plural(in.Shape), Properties: spreadsheet.Properties(in)}, page.MayWrite(x, in.Project)
}

func getImport(x *exchange.Exchange) error {
	v, err := newView(x)
	if err != nil {
		return err
	}
	return v.send(x, nil)
}

func postImport(x *exchange.Exchange) error {
	v, err := newView(x)
	if err != nil {
		return err
	}
	u, err := readUpload(x)
	if err != nil {
		return v.send(x, err)
	}
	options := u.options
	options.Project, options.Type, options.BaseURL, options.DryRun = v.In.Project.Key, v.In.Shape.Collection, x.BaseURL, !u.confirmed
	result, err := spreadsheet.Import(x.Context(), x.Service, x.Caller, []spreadsheet.File{{Name: u.name, Content: bytes.NewReader(u.content)}}, nil, options)
	if err == nil || errors.Is(err, fault.BadRows) {
		v.show(x, u, result)
	}
	return v.send(x, err)
}

// send sends the page, with a refusal if there is one.
func (v *view) send(x *exchange.Exchange, err error) error {
	root := catalog.Collection{Project: v.In.Project, Shape: v.In.Shape.Root()}
	options := page.Options{Title: "Import " + v.Plural, Project: v.In.Project, Tab: string(root.IRI())}
	if err != nil && !rdfio.IsRefusal(err) {
		return err
	} else if err != nil {
		refusal := fault.Of(err)
		v.Refusal, options.Status = x.Message(refusal), exchange.StatusOf(refusal.Kind())
	}
	return importTemplate.Send(x, options, v)
}
