package webhooks

import (
	"embed"
	"slices"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/webhooks"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// A representation is a webhook in JSON.
type representation struct {
	URI string `json:"uri"`
	draft
	Secret      string              `json:"secret,omitempty"`
	State       string              `json:"state"`
	NextAttempt time.Time           `json:"nextAttempt,omitzero"`
	Deliveries  []webhooks.Delivery `json:"deliveries,omitempty"`
}

func represent(x *exchange.Exchange, h webhooks.Webhook) representation {
	return representation{x.BaseURL.Base() + pathOf(h.Name), draft{h.Name, h.Settings}, h.Secret, h.State(), h.Progress.Failure.Next, h.Progress.Log}
}

//go:embed *.html
var files embed.FS

var (
	listTemplate = page.Parse[listPage](files, "list.html", "parts.html")
	hookTemplate = page.Parse[hookPage](files, "webhook.html", "parts.html")
)

// A form has the fields of a webhook's settings.
type form struct {
	draft
	Projects, Types, EventTypes []page.Option
}

func formOf(r *resource.Reader, d draft) form {
	f := form{draft: d, Projects: []page.Option{{Label: "All projects"}}, Types: []page.Option{{Label: "All types"}}}
	for _, project := range r.Projects() {
		f.Projects = append(f.Projects, page.Option{Value: project.Key, Label: project.Title, Chosen: project.Key == d.Project})
	}
	for _, shape := range r.Catalog.Schema.Shapes {
		f.Types = append(f.Types, page.Option{Value: shape.Collection, Label: page.Plural(shape), Chosen: shape.Collection == d.Type})
	}
	for _, event := range webhooks.EventTypes {
		f.EventTypes = append(f.EventTypes, page.Option{Value: event, Label: event, Chosen: slices.Contains(d.Events, event)})
	}
	return f
}

type listPage struct {
	Hooks   []webhooks.Webhook
	Form    form
	Refusal string
}

type hookPage struct {
	webhooks.Webhook
	Path          string
	Form          form
	Refusal, Done string
}

// ShortName is page.ShortName, for the template.
func (hookPage) ShortName(identifier string) string { return page.ShortName(identifier) }

// optionsOf returns a page's options, and the message of a form's refusal, which may be nil.
func optionsOf(x *exchange.Exchange, title string, refused error) (options page.Options, message string, err error) {
	options = page.Options{Title: title, Admin: true, Tab: listPath}
	if refused == nil {
		return options, "", nil
	}
	refusal := fault.Of(refused)
	if refusal.Kind() == fault.Internal {
		return options, "", refused
	}
	options.Status = exchange.StatusOf(refusal.Kind())
	return options, x.Message(refusal), nil
}

func sendListPage(x *exchange.Exchange, typed draft, refused error) error {
	options, message, err := optionsOf(x, "Webhooks", refused)
	if err != nil {
		return err
	}
	p := listPage{Refusal: message}
	err = x.Read(func(r *resource.Reader) (err error) {
		p.Form = formOf(r, typed)
		p.Hooks, err = webhooks.List(r)
		return err
	})
	if err != nil {
		return err
	}
	return listTemplate.Send(x, options, p)
}

var doneMessages = map[string]string{
	"save":          "The settings were saved.",
	webhooks.Pause:  "Events are held back until you resume.",
	webhooks.Resume: "Events are sent again, starting with those that were held back.",
	webhooks.Retry:  "The event is being sent again. Refresh the log to see the answer.",
	webhooks.Skip:   "The event is being skipped. Later ones follow.",
	webhooks.Ping:   "A test event is on its way. Refresh the log to see the answer.",
}

func sendHookPage(x *exchange.Exchange, h webhooks.Webhook, typed webhooks.Settings, refused error) error {
	options, message, err := optionsOf(x, "Webhook "+h.Name, refused)
	if err != nil {
		return err
	}
	p := hookPage{Webhook: h, Path: pathOf(h.Name), Refusal: message, Done: doneMessages[x.Parameter("done")]}
	err = x.Read(func(r *resource.Reader) error {
		p.Form = formOf(r, draft{h.Name, typed})
		return nil
	})
	if err != nil {
		return err
	}
	return hookTemplate.Send(x, options, p)
}
