package core

import (
	"net/http"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
)

func describe(x *exchange.Exchange) error {
	uri := strings.TrimSpace(x.Parameter("uri"))
	if uri == "" {
		return fault.NeedsParameter.With("uri")
	}
	return sendDescription(x, x.BaseURL.Local(rdf.IRI(uri)))
}

func describeSelf(x *exchange.Exchange) error { return sendDescription(x, rdf.IRI(x.Path)) }

func sendDescription(x *exchange.Exchange, iri rdf.IRI) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	var d rdf.Description
	err = x.Read(func(r *resource.Reader) (err error) {
		out.Using(r.Catalog.Schema)
		d, err = r.Describe(iri)
		return err
	})
	if err != nil {
		return err
	}
	return out.Send(http.StatusOK, d)
}
