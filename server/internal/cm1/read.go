package cm1

import (
	"net/http"
	"slices"

	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/rdf"
	"oslcd/server/internal/atom"
	"oslcd/server/internal/core"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/legacy"
	"oslcd/vocab"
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

// answerRead negotiates a format, and calls send unless the client's copy is still good.
func answerRead(x *exchange.Exchange, resource *ops.Resource, selection query.Selection, send func(mediaType string) error) error {
	mediaType, err := legacy.Negotiate(x, legacy.ChangeRequestTypes)
	if err != nil {
		if _, noAtom := x.Negotiate([]string{atom.MediaType}); noAtom == nil {
			return exchange.ErrPass // CM 1.0 has Atom for query results only
		}
		return err
	}
	// The tag says nothing of the other resources that a selection shows.
	if slices.ContainsFunc(selection, func(s query.Selected) bool { return s.Nested != nil || s.Property == vocab.OwnChild }) {
		x.SetValidators(resource)
	} else if answered, err := x.Unchanged(resource); answered || err != nil {
		return err
	}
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
