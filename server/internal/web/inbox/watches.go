package inbox

import (
	"net/http"
	"strconv"

	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store"
)

type watch struct {
	Resource string   `json:"resource"`
	Watching *bool    `json:"watching"`
	Ref      page.Ref `json:"-"`
}

// IsOn is for the template.
func (w watch) IsOn() bool { return *w.Watching }

type watchesPage struct {
	Tabs    []page.Tab
	Watches []watch
}

var watchesTemplate = page.Parse[watchesPage](files, "watches.html")

func getWatches(x *exchange.Exchange) error {
	all := []watch{}
	err := x.Read(func(r *resource.Reader) error {
		watches, err := notify.Watches(r)
		for _, w := range watches {
			all = append(all, watch{x.URL(w.IRI), &w.Watching, page.RefOf(w.Resource)})
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return watchesTemplate.Send(x, page.Options{Title: "Watches"}, watchesPage{tabsAt(watchesPath), all})
	}
	return exchange.SendPlainJSON(x, http.StatusOK, all)
}

func getWatch(x *exchange.Exchange) error {
	var watching bool
	err := x.Read(func(r *resource.Reader) error {
		res, err := x.PathResource(r)
		if err == nil {
			watching, err = notify.IsWatching(r, res)
		}
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(x, http.StatusOK, watch{Resource: x.URL(x.ResourceIRI()), Watching: &watching})
}

// changeWatch finds the resource in the request's configuration, and writes outside it, so a baseline is no obstacle.
func changeWatch(x *exchange.Exchange, next string, change func(*resource.Writer, *resource.Resource) error) error {
	res, err := x.Resource()
	if err != nil {
		return err
	}
	err = x.Service.WriteWithSettings(x.Context(), x.Caller, func(w *resource.Writer, _ *store.Tx) error { return change(w, res) })
	switch {
	case err != nil:
		return err
	case page.IsWanted(x):
		return page.Redirect(x, next)
	}
	return getWatch(x)
}

func setWatch(x *exchange.Exchange) error {
	var sent watch
	var err error
	if x.ContentType() == exchange.FormType {
		err = x.ReadForm()
	} else {
		err = exchange.ReadPlainJSON(x, &sent)
	}
	if err != nil {
		return err
	}
	value := x.Parameter("watching")
	if sent.Watching != nil {
		value = strconv.FormatBool(*sent.Watching)
	}
	if value == "default" {
		return resetWatch(x)
	} else if value != "true" && value != "false" {
		return fault.BadParameter.With("watching", strconv.Quote(value), "true, false")
	}
	return changeWatch(x, string(x.ResourceIRI()), func(w *resource.Writer, res *resource.Resource) error {
		return notify.SetWatching(w, res, value == "true")
	})
}

func resetWatch(x *exchange.Exchange) error {
	return changeWatch(x, watchesPath, func(w *resource.Writer, res *resource.Resource) error { return notify.ResetWatching(w, res.IRI) })
}

func getMentions(x *exchange.Exchange) error {
	var found []notify.Candidate
	err := x.Read(func(r *resource.Reader) error {
		res, err := x.PathResource(r)
		if err == nil {
			found, err = notify.Mentionable(r, x.Accounts, res, x.Parameter("q"))
		}
		return err
	})
	if err != nil {
		return err
	}
	return exchange.SendPlainJSON(x, http.StatusOK, found)
}
