package dialog

import (
	"html/template"
	"net/http"
	"net/url"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
)

var creationTemplate = page.Parse[creation](files, "templates/creation.html", "templates/shell.html")

type creation struct {
	shell
	Path   string
	Fields template.HTML
}

// writable returns the collection of the path, if the caller may add to it.
func writable(x *exchange.Exchange) (c catalog.Collection, err error) {
	err = x.Read(func(r *resource.Reader) (err error) {
		c, err = x.CollectionIn(r)
		if err != nil {
			return err
		}
		return r.MayWrite(c.Project)
	})
	return c, err
}

// openForm returns the form with what a tool has prefilled and the user has typed.
func openForm(x *exchange.Exchange) (c catalog.Collection, f *form.Form, err error) {
	if c, err = writable(x); err != nil {
		return c, nil, err
	}
	var prefill rdf.Description
	if key, ok := x.Lookup(prefillParameter); ok {
		if prefill, err = loadPrefill(x.Context(), x.Service.Store(), c, key, time.Now()); err != nil {
			return c, nil, err
		}
	}
	return c, form.New(x, c, prefill), nil
}

func getCreation(x *exchange.Exchange) error {
	c, f, err := openForm(x)
	if err != nil {
		return err
	}
	return sendForm(x, c, f, http.StatusOK)
}

// postCreation takes the form from the dialog's own page, and anything else as a prefill.
func (o OSLC) postCreation(x *exchange.Exchange) error {
	if x.ContentType() != exchange.FormType {
		return o.prefillCreation(x)
	}
	if err := x.ReadForm(); err != nil {
		return err
	}
	c, f, err := openForm(x)
	if err != nil {
		return err
	}
	var res *resource.Resource
	err = form.Write(x, func(w *resource.Writer) (_ *resource.Resource, err error) {
		res, err = f.Create(w)
		return res, err
	})
	if err != nil {
		if status := f.Refused(err); status != 0 {
			return sendForm(x, c, f, status)
		}
		return err
	}
	view, created := creationOf(x, c), hitOf(x, res)
	view.Created = &created
	x.Set("Location", created.URL)
	return creationTemplate.Send(x, page.Options{Title: view.Heading, Status: http.StatusCreated, Bare: true}, view)
}

func creationOf(x *exchange.Exchange, c catalog.Collection) creation {
	view := creation{shell: shellOf(x, c), Path: string(c.CreationDialogIRI())}
	view.Heading = "New " + page.MidSentence(c.Shape.Title)
	if key, ok := x.Lookup(prefillParameter); ok {
		view.Path += "?" + prefillParameter + "=" + url.QueryEscape(key)
	}
	view.Path = x.InConfiguration(view.Path)
	return view
}

func sendForm(x *exchange.Exchange, c catalog.Collection, f *form.Form, status int) error {
	fields, frames, err := f.Render()
	if err != nil {
		return err
	}
	view := creationOf(x, c)
	// Browsers refuse autofocus in another site's frame, so the script takes over.
	// Users' text cannot match, since its quotes are escaped.
	view.Fields = template.HTML(strings.Replace(string(fields), ` autofocus="autofocus"`, ` data-first=""`, 1))
	return creationTemplate.Send(x, page.Options{Title: view.Heading, Status: status, Bare: true, Frames: frames}, view)
}
