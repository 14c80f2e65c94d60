package core

import (
	"net/http"
	"sync"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/record"
)

var records = sync.Pool{New: func() any { return new(record.Record) }} //nolint:forbidigo // sync.Pool's signature

func release(rec *record.Record) {
	const worthKeeping = 256 // triples
	if cap(rec.Graph) <= worthKeeping {
		records.Put(rec)
	}
}

func getResource(x *exchange.Exchange) error {
	rec := records.Get().(*record.Record)
	defer release(rec)
	var res *resource.Resource
	var selection resource.Selection
	var d rdf.Description
	out, unacceptable := response.NegotiateItems(x)
	err := x.Read(func(r *resource.Reader) (err error) {
		if res, err = r.GetInto(rec, x.ResourceIRI()); err != nil {
			return err
		}
		if selection, err = params.Properties(x, res.Project.Schema); selection != nil && err == nil {
			d, err = listing.Select(r, res, out.Selecting(selection), x.BaseURL)
		}
		return err
	})
	if err != nil {
		return err
	}
	if unacceptable != nil {
		return unacceptable
	}
	response.SetValidators(x, res, selection)
	if selection == nil {
		version := out.NameVersion(res)
		d = res.IntoRepresentation()
		d.Graph = append(d.Graph, version...)
	}
	return out.Using(res.Project.Schema).Send(http.StatusOK, d)
}

// WithResourceTags returns a protocol whose answer at a resource's own URI has that
// resource's state in its tag, so that the tag is good in If-Match like any other.
func WithResourceTags(p exchange.Protocol) exchange.Protocol {
	for i, route := range p.Routes {
		if route.Method != http.MethodGet || route.Path != exchange.ResourcePath {
			continue
		}
		p.Routes[i].Handle = func(x *exchange.Exchange) error {
			// It is read first, so the tag is never newer than the answer. The route reports any error
			// itself.
			if res, err := x.Resource(); err == nil {
				x.SetValidators(res)
				x.ShowsOthers()
			}
			return route.Handle(x)
		}
	}
	return p
}

func resourceOptions(x *exchange.Exchange) error {
	if _, err := x.Resource(); err != nil {
		return err
	}
	x.SendStatus(http.StatusOK)
	return nil
}
