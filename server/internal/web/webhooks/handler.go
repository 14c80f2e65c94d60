// Package webhooks lets the server's administrators manage webhooks, by page and as JSON.
package webhooks

import (
	"net/http"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/webhooks"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const (
	listPath  = "/admin/webhooks"
	hookRoute = listPath + "/:webhook"
)

// Protocol returns the routes.
func Protocol() exchange.Protocol {
	route := func(method, path string, handle func(*exchange.Exchange) error) exchange.Route {
		return exchange.Route{Method: method, Path: path, Unversioned: true, Handle: func(x *exchange.Exchange) error {
			if err := x.Caller.Require(access.CanAdminister, nil); err != nil { // before a body is read
				return err
			}
			return handle(x)
		}}
	}
	return page.OrJSON(
		route(http.MethodGet, listPath, getList),
		route(http.MethodPost, listPath, add),
		route(http.MethodGet, hookRoute, getOne),
		route(http.MethodPut, hookRoute, change),
		route(http.MethodPost, hookRoute, change),
		route(http.MethodDelete, hookRoute, remove),
		route(http.MethodPost, hookRoute+"/:action", act),
	)
}

func nameOf(x *exchange.Exchange) string { return x.Named.ByName("webhook") }

func pathOf(name string) string { return listPath + "/" + name }

// A draft is what a form or a JSON body says of a webhook.
type draft struct {
	Name string `json:"name"`
	webhooks.Settings
}

func readDraft(x *exchange.Exchange) (d draft, err error) {
	if x.ContentType() != exchange.FormType {
		var sent representation // so that a client can send back what it has read
		err = exchange.ReadPlainJSON(x, &sent)
		return sent.draft, err
	}
	if err := x.ReadForm(); err != nil {
		return d, err
	}
	d = draft{x.Parameter("name"), webhooks.Settings{
		URL: x.Parameter("url"), Project: x.Parameter("project"), Type: x.Parameter("type"), Where: x.Parameter("where"), Paused: x.Parameter("paused") == "true",
	}}
	d.Events = x.Values("events")
	return d, nil
}

func getList(x *exchange.Exchange) error {
	if page.IsWanted(x) {
		return sendListPage(x, draft{}, nil)
	}
	all := []representation{}
	err := x.Read(func(r *resource.Reader) error {
		hooks, err := webhooks.List(r)
		for _, h := range hooks {
			h.Progress.Log = nil
			all = append(all, represent(x, h))
		}
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(x, http.StatusOK, all)
}

func getOne(x *exchange.Exchange) error { return sendOne(x, http.StatusOK, nameOf(x), "") }

// sendOne sends a webhook, with its secret if that has just been made.
func sendOne(x *exchange.Exchange, status int, name, secret string) error {
	if secret != "" {
		x.Set("Cache-Control", "no-store")
	}
	h, err := load(x, name)
	if err != nil {
		return err
	}
	h.Secret = secret
	if page.IsWanted(x) {
		return sendHookPage(x, h, h.Settings, nil)
	}
	return exchange.SendPlainJSON(x, status, represent(x, h))
}

func load(x *exchange.Exchange, name string) (h webhooks.Webhook, err error) {
	err = x.Read(func(r *resource.Reader) error {
		h, err = webhooks.Get(r, name)
		return err
	})
	return h, err
}

// add answers without a redirect, since the secret must be in no URL.
func add(x *exchange.Exchange) error {
	d, err := readDraft(x)
	if err != nil {
		return err
	}
	var secret string
	err = x.Write(func(w *resource.Writer) (err error) {
		secret, err = webhooks.Add(w, x.BaseURL, d.Name, d.Settings)
		return err
	})
	if err != nil && page.IsWanted(x) {
		return sendListPage(x, d, err)
	} else if err != nil {
		return err
	}
	x.Set("Location", x.BaseURL.Base()+pathOf(d.Name))
	return sendOne(x, http.StatusCreated, d.Name, secret)
}

func change(x *exchange.Exchange) error {
	d, err := readDraft(x)
	if err != nil {
		return err
	}
	refused := x.Write(func(w *resource.Writer) error { return webhooks.Change(w, x.BaseURL, nameOf(x), d.Settings) })
	if refused == nil {
		return sendDone(x, "save")
	} else if !page.IsWanted(x) {
		return refused
	}
	h, err := load(x, nameOf(x))
	if err != nil {
		return err
	}
	return sendHookPage(x, h, d.Settings, refused)
}

func sendDone(x *exchange.Exchange, action string) error {
	if page.IsWanted(x) {
		return page.Redirect(x, pathOf(nameOf(x))+"?done="+action)
	}
	return getOne(x)
}

func remove(x *exchange.Exchange) error {
	if err := x.Write(func(w *resource.Writer) error { return webhooks.Remove(w, nameOf(x)) }); err != nil {
		return err
	}
	if page.IsWanted(x) {
		return page.Redirect(x, listPath)
	}
	x.SendStatus(http.StatusNoContent)
	return nil
}

func act(x *exchange.Exchange) error {
	action := x.Named.ByName("action")
	if action == "remove" { // a form cannot send DELETE
		return remove(x)
	}
	var secret string
	err := x.Write(func(w *resource.Writer) (err error) {
		secret, err = webhooks.Act(w, nameOf(x), action)
		return err
	})
	switch {
	case err != nil:
		return err
	case secret != "":
		return sendOne(x, http.StatusOK, nameOf(x), secret)
	}
	return sendDone(x, action)
}
