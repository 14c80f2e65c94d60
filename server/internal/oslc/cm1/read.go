package cm1

import (
	"net/http"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	v1 "oslcd/server/internal/oslc/v1"
)

func getResource(x *exchange.Exchange) error {
	var res *resource.Resource
	var n *names
	var selection resource.Selection
	var d rdf.Description
	err := x.Read(func(r *resource.Reader) (err error) {
		if res, err = v1.CM.ResourceIn(x, r); err != nil {
			return err
		}
		n = namesAsRequested(x, res.Project)
		if selection, err = params.Properties(x, n.schema); err != nil {
			return err
		} else if selection == nil {
			selection = listing.Everything
		}
		d, err = listing.Select(r, res, selection, x.BaseURL)
		return err
	})
	if err != nil {
		return err
	}
	return respondToRead(x, res, selection, func(mediaType string) error { return send(x, http.StatusOK, mediaType, n, d, selection) })
}

// respondToRead negotiates a format, and calls send with it.
func respondToRead(x *exchange.Exchange, res *resource.Resource, selection resource.Selection, send func(mediaType string) error) error {
	if v1.PrefersCore(x, v1.ChangeRequestTypes) { // CM 1.0 has Atom for query results only
		return exchange.ErrPass
	}
	mediaType, err := v1.Negotiate(x, v1.ChangeRequestTypes)
	if err != nil {
		return err
	}
	response.SetValidators(x, res, selection)
	return send(mediaType)
}

func send(x *exchange.Exchange, status int, mediaType string, n *names, d rdf.Description, selection resource.Selection) error {
	var loss rdfio.Loss
	e, err := viewOf(n, v1.IsJSON(mediaType), d, selection, &loss)
	response.ReportLoss(x, &loss)
	switch {
	case err != nil:
		return err
	case v1.IsJSON(mediaType):
		return x.SendBytes(status, mediaType, append(maybeIndent(x, appendChangeRequest(nil, e)), '\n'))
	}
	return changeRequestElement(e).Declaring(rootPrefixes...).Send(x, status, mediaType)
}
