// Package admin gives pages the dialogs and previews of the other OSLC
// servers that are registered, and lets an administrator register them.
package admin

import (
	"encoding/json"
	"io"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

type handler struct{ client *federation.Client }

// Protocol returns the routes of one server, which share a client and its cache.
func Protocol(client *federation.Client) exchange.Protocol {
	h := handler{client}
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool { return strings.HasPrefix(x.Path, "/remote/") },
		Fail:   fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: "/remote/dialogs", Handle: h.getDialogs},
			{Method: http.MethodGet, Path: "/remote/preview", Handle: h.getPreview},
			{Method: http.MethodGet, Path: adminPath, Handle: h.getServers},
			{Method: http.MethodPost, Path: adminPath, Handle: h.postServers},
		},
	}
}

type dialogList struct {
	Dialogs  []federation.Dialog `json:"dialogs"`
	Failures []failure           `json:"failures"`
}

type failure struct {
	Server  string `json:"server,omitempty"`
	Message string `json:"message"`
}

func send[T dialogList | federation.Preview | failure](x *exchange.Exchange, status int, body T) error {
	return x.Send(status, "application/json", func(w io.Writer) error { return json.NewEncoder(w).Encode(body) })
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if x.Path == adminPath {
		page.Fail(x, refusal)
		return
	}
	// If this fails the client has gone, and there is nobody left to tell.
	_ = send(x, exchange.StatusOf(refusal.Kind()), failure{Message: x.Message(refusal)})
}

// usableServers returns the servers for a caller, who must not be anonymous.
func usableServers(x *exchange.Exchange) (federation.Servers, error) {
	if x.Caller.IsAnonymous() {
		return federation.Servers{}, fault.SignIn
	}
	return federation.Registered(x.Context(), x.Service, x.Caller)
}

// getDialogs lists the selection dialogs: all, or those that offer one of the
// classes given as type, or do not say what they offer.
func (h handler) getDialogs(x *exchange.Exchange) error {
	servers, err := usableServers(x)
	if err != nil {
		return err
	}
	classes := parameterValues(x, "type")
	wanted := func(class rdf.IRI) bool { return slices.Contains(classes, string(class)) }
	list := dialogList{[]federation.Dialog{}, []failure{}}
	for _, offer := range h.client.Offers(x.Context(), servers) {
		for _, dialog := range offer.Dialogs {
			if len(classes) == 0 || len(dialog.ResourceTypes) == 0 || slices.ContainsFunc(dialog.ResourceTypes, wanted) {
				list.Dialogs = append(list.Dialogs, dialog)
			}
		}
		if offer.Err != nil {
			list.Failures = append(list.Failures, failure{offer.Server.Name, x.Message(fault.Of(offer.Err))})
		}
	}
	return send(x, http.StatusOK, list)
}

func (h handler) getPreview(x *exchange.Exchange) error {
	servers, err := usableServers(x)
	if err != nil {
		return err
	}
	link, err := x.Only("uri")
	if err != nil {
		return err
	}
	if link == "" {
		return fault.NeedsParameter.With("uri")
	}
	preview, err := h.client.Preview(x.Context(), servers, link)
	if err != nil {
		return err
	}
	return send(x, http.StatusOK, preview)
}
