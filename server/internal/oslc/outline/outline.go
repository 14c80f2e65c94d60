// Package outline serves a document's outline: as RDF, which can be written back, and as a spreadsheet.
package outline

import (
	"io"
	"net/http"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
)

const (
	outlinePath = exchange.ResourcePath + places.Path
	placePath   = outlinePath + "/:place"
)

// Protocol returns the routes of an outline and its places.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool {
			return (x.Route == outlinePath || x.Route == placePath) && dialect.Of(x) != dialect.Browser
		},
		Fail: response.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: outlinePath, Handle: get},
			{Method: http.MethodPut, Path: outlinePath, Handle: put},
			{Method: http.MethodGet, Path: placePath, Handle: get},
		},
	}
}

func get(x *exchange.Exchange) error {
	key := x.Named.ByName("place")
	if key == "" && csvexport.Wanted(x) {
		return download(x)
	}
	var o *documents.Outline
	err := x.Read(func(r *resource.Reader) (err error) {
		o, err = documents.Read(r, x.ResourceIRI())
		return err
	})
	switch {
	case err != nil:
		return err
	case key != "" && o.Index(key) < 0:
		return fault.NoSuchResource.With(x.Path)
	case dialect.Of(x) == dialect.Browser:
		x.Set("Location", x.URL(o.Document.IRI+"/document"))
		x.SendStatus(http.StatusSeeOther)
		return nil
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	return send(out, o, key)
}

func send(out *response.Writer, o *documents.Outline, key string) error {
	x := out.Exchange
	x.SetValidators(o.Document)
	x.ShowsOthers() // the targets' titles
	x.Add("Link", ldp.SourceLinks)
	return out.Using(o.Document.Project.Schema).Send(http.StatusOK, describe(o, key))
}

func head(x *exchange.Exchange) (document *resource.Resource, err error) {
	err = x.Read(func(r *resource.Reader) error {
		document, err = r.DocumentHead(x.ResourceIRI())
		return err
	})
	return document, err
}

func download(x *exchange.Exchange) error {
	document, err := head(x)
	if err != nil {
		return err
	}
	x.SetValidators(document)
	x.ShowsOthers()
	return csvexport.Download(x, document.Project.Key+"-document-"+document.Identifier(), func(out io.Writer, format grid.Format) error {
		return spreadsheet.ExportDocument(x.Context(), x.Service, x.Caller, out, format, document.IRI, x.BaseURL)
	})
}

func put(x *exchange.Exchange) error {
	document, err := head(x)
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	g, err := x.ReadRDF(places.IRI(document.IRI, ""), document.Project.Schema.Prefixes)
	if err != nil {
		return err
	}
	var o *documents.Outline
	err = x.Write(func(w *resource.Writer) error {
		e, err := documents.Edit(w, document.IRI, x.Precondition())
		if err != nil {
			return err
		} else if x.RequireIfMatch && x.Precondition().Match == nil {
			return fault.NeedsIfMatch
		}
		if err := store(w, e, g); err != nil {
			return err
		}
		o, err = documents.Read(w.Reader, document.IRI)
		return err
	})
	if err != nil {
		return err
	}
	return send(out, o, "")
}
