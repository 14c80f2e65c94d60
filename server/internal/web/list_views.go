package web

import (
	"cmp"
	"net/url"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// viewsPath follows a collection's IRI in the address that saves and deletes its views.
const viewsPath = "/views"

// A viewList is a part of the menu of views.
type viewList struct {
	Heading string
	Choices []choice
}

// A viewForm saves the list as a view.
type viewForm struct {
	HiddenFields      []exchange.Parameter
	Title, Message    string
	Shared            bool
	MayShare, MayKeep bool
	Tag               string // of the view that the list began as, if the user may change that
	Modified          bool   // the list differs from that view
}

// openView makes a list's address from the request. A saved view becomes the parameters that it stands for, so that
// its filters can be seen and changed like any others.
func (p *listPage) openView(x *exchange.Exchange, r *resource.Reader) (a address, err error) {
	a = addressOf(x, p.In.IRI(), whereParameter, searchParameter, orderParameter, prefixParameter, sizeParameter, cmQueryParameter,
		columnsParameter, groupParameter, layoutParameter, viewParameter)
	p.saved, err = views.List(r, x.BaseURL, p.In.Project)
	if err != nil {
		return a, err
	}
	name := cmp.Or(x.Named.ByName("query"), x.Parameter(change.QueryParameter))
	for _, v := range p.saved {
		if v.In.Shape.Class == p.In.Shape.Class && v.Key == cmp.Or(name, a.parameters.Get(viewParameter)) {
			p.view, p.Heading = v, v.Title
		}
	}
	switch {
	case name == "":
		return a, nil
	case p.view == nil:
		p.predefined, a.path = name, string(listing.QueryIRI(p.In, name))
		return a.without(viewParameter), nil
	case p.view.SearchTerms != "" && a.parameters.Has(searchParameter):
		return a, fault.TwoSearches
	}
	for name, values := range p.parametersOf(p.view) {
		switch own := a.parameters[name]; {
		case own == nil:
			a.parameters[name] = values
		case name == whereParameter:
			a.parameters.Set(name, strings.Join(append(clauses(values[0]), clauses(own[0])...), " and "))
		case name == prefixParameter:
			a.parameters[name] = append(values, own...)
		}
	}
	return a, nil
}

// parametersOf leaves out the properties that the shape has lost since the view was saved.
func (p *listPage) parametersOf(v *views.View) url.Values {
	a := address{}.with(viewParameter, v.Key).with(whereParameter, v.Where).with(searchParameter, v.SearchTerms).with(orderParameter, v.OrderBy).with(prefixParameter, v.Prefix)
	add := func(parameter string, definition rdf.IRI) {
		if at := slices.IndexFunc(p.properties, func(property *shapes.Property) bool { return property.Definition == definition }); at >= 0 {
			a.parameters.Add(parameter, p.properties[at].Name)
		}
	}
	for _, definition := range v.Columns {
		add(columnsParameter, definition)
	}
	add(groupParameter, v.GroupBy)
	if v.Layout == views.AsBoard && p.In.Shape.Workflow != nil {
		return a.with(layoutParameter, string(views.AsBoard)).parameters
	}
	return a.parameters
}

func (p *listPage) fillViews(r *resource.Reader, a address) {
	kept := a.without(viewParameter).parameters
	if p.view != nil {
		kept = nil
	}
	at := func(label string, path rdf.IRI) choice {
		return choice{Label: label, Path: address{string(path), kept}.String(), Current: string(path) == a.path && p.view == nil}
	}
	p.Views = []viewList{{Choices: []choice{at("Everything", p.In.IRI())}}, {Heading: "The project's views"}, {Heading: "Your views"}, {Heading: "In other lists"}}
	for _, q := range listing.PredefinedQueries(p.In) {
		p.Views[0].Choices = append(p.Views[0].Choices, at(q.Title, listing.QueryIRI(p.In, q.Name)))
		if q.Name == p.predefined {
			p.Shown = q.Title
		}
	}
	for _, v := range p.saved {
		list := &p.Views[2]
		if v.In.Shape.Root().Class != p.In.Shape.Root().Class {
			list = &p.Views[3]
		} else if v.Shared {
			list = &p.Views[1]
		}
		list.Choices = append(list.Choices, choice{Label: v.Title, Path: string(v.QueryIRI()), Current: v == p.view})
	}
	form := &viewForm{MayShare: views.MaySave(r, p.In.Project, true) == nil, MayKeep: views.MaySave(r, p.In.Project, false) == nil}
	form.HiddenFields, form.Shared = a.with(change.QueryParameter, p.predefined).fields(), !form.MayKeep
	if v := p.view; v != nil {
		form.Modified = a.without(sizeParameter).parameters.Encode() != p.parametersOf(v).Encode()
		if views.MaySave(r, p.In.Project, v.Shared) == nil {
			form.Title, form.Shared, form.Tag = v.Title, v.Shared, v.Validators().Tag()
		}
		if !form.Modified { // the address that goes on to follow the view
			p.Formats = listFormats(address{path: string(v.QueryIRI())})
		}
	}
	inBaseline := r.Configuration != nil && r.Configuration.Baseline // whose pages offer no writes
	if (form.MayShare || form.MayKeep) && !inBaseline && !a.parameters.Has(cmQueryParameter) {
		p.Save = form
	}
}

// predefinedClause returns a predefined query as a clause, since a view is saved as text. "Recently" becomes a date.
func predefinedClause(f filters, name string) (string, error) {
	switch name {
	case "open":
		return f.name(vocab.CMOpen) + "=true", nil
	case "mine":
		return f.clause(vocab.DCContributor, rdf.String(listing.CurrentUser)), nil
	case "recent":
		return f.name(vocab.DCModified) + `>="` + time.Now().Add(-listing.Recent).UTC().Format(time.DateOnly) + `"`, nil
	}
	return "", fault.NoSuchView.With(name)
}

// definition returns the list as a view, without its title.
func (p *listPage) definition(x *exchange.Exchange, a address) (d views.Definition, err error) {
	if err := p.readDisplay(a); err != nil {
		return d, err
	}
	get := a.parameters.Get
	d.Query = views.Query{Where: get(whereParameter), SearchTerms: get(searchParameter), OrderBy: get(orderParameter), Prefix: strings.Join(a.parameters[prefixParameter], ",")}
	if a.parameters.Has(columnsParameter) {
		d.Columns = []rdf.IRI{vocab.DCIdentifier}
		for _, column := range p.columns {
			d.Columns = append(d.Columns, column.Definition)
		}
	}
	if p.IsBoard {
		d.Layout = views.AsBoard
	} else if p.groupBy != nil {
		d.GroupBy = p.groupBy.Definition
	}
	if p.predefined == "" {
		return d, nil
	}
	clause, err := predefinedClause(filtersOn(x, p.In), p.predefined)
	d.Where = strings.Join(append([]string{clause}, clauses(d.Where)...), " and ")
	return d, err
}

func postView(x *exchange.Exchange) error {
	if err := x.RequireForm(); err != nil {
		return err
	}
	var next string
	err := x.Write(func(w *resource.Writer) (err error) {
		next, err = saveView(x, w)
		return err
	})
	if err == nil {
		return page.Redirect(x, next)
	} else if kind := fault.Of(err).Kind(); kind != fault.Malformed && kind != fault.Conflict && kind != fault.TooLarge && kind != fault.Stale {
		return err
	}
	return sendList(x, withPageWording(err))
}

// saveView adds, changes or deletes a view, and returns the page that follows.
func saveView(x *exchange.Exchange, w *resource.Writer) (next string, err error) {
	p, err := newListPage(x, w.Reader)
	if err != nil {
		return "", err
	}
	a, err := p.openView(x, w.Reader)
	if err != nil {
		return "", err
	}
	if x.Parameter("do") == "delete" { // the list stays, so it can be saved again
		return a.without(viewParameter).String(), views.Delete(w, x.Parameter(viewParameter), pagePrecondition(x))
	}
	d, err := p.definition(x, a)
	if err != nil {
		return "", err
	}
	d.Title, d.Shared = x.Parameter("title"), x.Parameter("shared") == "true"
	var v *views.View
	if x.Parameter("do") == "change" {
		v, err = views.Change(w, x.Parameter(viewParameter), pagePrecondition(x), d, params.ViewParser(x))
	} else {
		v, err = views.Add(w, p.In, d, params.ViewParser(x))
	}
	if err != nil {
		return "", err
	}
	return string(v.QueryIRI()), nil
}
