package cm1

import (
	"net/http"

	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/rdf"
	"oslcd/server/internal/core"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/legacy"
)

func getResource(x *exchange.Exchange) error {
	var resource *ops.Resource
	var n *names
	var selection query.Selection
	var d rdf.Description
	err := x.Read(func(r *ops.Reader) (err error) {
		if resource, err = legacy.CM.ResourceIn(x, r); err != nil {
			return err
		}
		n = namesAsked(x, resource.Project)
		if selection, err = core.Properties(x, n.schema); err != nil {
			return err
		} else if selection == nil {
			selection = ops.Everything
		}
		d, err = r.Select(resource, selection, x.Site)
		return err
	})
	if err != nil {
		return err
	}
	return answerRead(x, resource, selection, func(mediaType string) error { return send(x, http.StatusOK, mediaType, n, d, selection) })
}

// answerRead negotiates a format, and calls send with it.
func answerRead(x *exchange.Exchange, resource *ops.Resource, selection query.Selection, send func(mediaType string) error) error {
	if legacy.PrefersCore(x, legacy.ChangeRequestTypes) { // CM 1.0 has Atom for query results only
		return exchange.ErrPass
	}
	mediaType, err := legacy.Negotiate(x, legacy.ChangeRequestTypes)
	if err != nil {
		return err
	}
	core.SetValidators(x, resource, selection)
	return send(mediaType)
}

func send(x *exchange.Exchange, status int, mediaType string, n *names, d rdf.Description, selection query.Selection) error {
	e, err := viewOf(n, legacy.IsJSON(mediaType), d, selection)
	switch {
	case err != nil:
		return err
	case legacy.IsJSON(mediaType):
		return x.SendBytes(status, mediaType, append(laidOut(x, appendChangeRequest(nil, e)), '\n'))
	}
	return changeRequestElement(e).Declaring(always...).Send(x, status, mediaType)
}
