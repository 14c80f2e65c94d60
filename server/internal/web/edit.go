package web

import (
	"cmp"
	"errors"
	"html/template"
	"slices"

	"oslcd/internal/app/bulk"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/history"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	// actionParameter names the workflow action that a form takes.
	actionParameter = "_action"
	// fieldParameter names the one property that a form shows.
	fieldParameter = "_field"
)

// fieldPath returns the form for one of a resource's properties.
func fieldPath(res *resource.Resource, p *shapes.Property) string {
	return address{path: string(res.IRI) + "/edit"}.with(fieldParameter, p.Name).String()
}

// newLinkedPath returns the form for a new resource of a shape that links to a target.
func newLinkedPath(shape *shapes.Shape, link rdf.IRI, target *resource.Resource) string {
	in := catalog.Collection{Project: target.Project, Shape: shape}
	return address{path: string(in.IRI()) + "/new"}.with(shape.Property(link).Name, "#"+target.Identifier()).String()
}

// newChangePath returns the form for a change request that implements a requirement.
func newChangePath(requirement *resource.Resource) string {
	return newLinkedPath(requirement.Project.Changes().Shape, vocab.CMImplementsRequirement, requirement)
}

type formPage struct {
	Heading, Submit string
	Target, Back    rdf.IRI
	Of              *page.Ref
	Action, Field   string
	Fields          template.HTML
	OthersChanges   []event // what others did during a conflicting edit
	Earlier         bool    // they did more than that

	in   catalog.Collection
	form *form.Form
}

var formTemplate = page.Parse[*formPage](files, "templates/form.html", parts)

func (p *formPage) send(x *exchange.Exchange, status int) (err error) {
	options := optionsIn(p.in, p.Heading, nil)
	if p.Fields, options.Frames, err = p.form.Render(); err != nil {
		return err
	}
	options.Status = status
	return formTemplate.Send(x, options, p)
}

func creating(x *exchange.Exchange) (*formPage, error) {
	in, err := x.Collection()
	if err != nil {
		return nil, err
	}
	p := &formPage{Heading: "New " + page.MidSentence(in.Shape.Title), Submit: "Create", Target: in.IRI() + "/new", Back: in.IRI(), in: in}
	p.form = form.New(x, in, rdf.Description{})
	return p, page.MayWrite(x, in.Project)
}

func getNew(x *exchange.Exchange) error {
	p, err := creating(x)
	if err != nil {
		return err
	}
	return p.send(x, 0)
}

func postNew(x *exchange.Exchange) error {
	p, err := creating(x)
	if err != nil {
		return err
	}
	var created *resource.Resource
	err = form.Write(x, func(w *resource.Writer) (_ *resource.Resource, err error) {
		created, err = p.form.Create(w)
		return created, err
	})
	if err == nil {
		return page.Redirect(x, string(created.IRI))
	} else if status := p.form.Refused(err); status != 0 {
		return p.send(x, status)
	}
	return err
}

// editing returns the form of the whole resource, or that of what an action needs.
func editing(x *exchange.Exchange, r *resource.Reader) (*formPage, error) {
	res, err := r.Get(x.ResourceIRI())
	if err != nil {
		return nil, err
	}
	if err := r.MayChange(res); err != nil {
		return nil, err
	}
	ref := page.RefOf(res)
	p := &formPage{
		Heading: "Edit " + page.MidSentence(res.Shape.Title), Submit: "Save", Target: res.IRI + "/edit", Back: res.IRI,
		Of: &ref, Action: x.Parameter(actionParameter), in: res.Collection(), form: form.Edit(x, res),
	}
	if p.Action == "" {
		return p, p.narrowTo(res.Shape, x.Parameter(fieldParameter))
	}
	if res.Shape.Workflow == nil || res.Shape.Workflow.Action(p.Action) == nil {
		return nil, fault.NoSuchAction.With(string(res.IRI), p.Action)
	}
	action := res.Shape.Workflow.Action(p.Action)
	p.Heading, p.Submit = action.Title, action.Title
	p.form.Only(slices.Concat(action.Requires, action.RequiresOne)...)
	return p, nil
}

// narrowTo leaves the form only the property of a name, unless that is "".
func (p *formPage) narrowTo(shape *shapes.Shape, name string) error {
	if name == "" {
		return nil
	}
	at := slices.IndexFunc(shape.Properties, func(property *shapes.Property) bool { return property.Name == name })
	if at < 0 {
		return fault.UnknownProperty.With(name)
	}
	if !p.form.Only(shape.Properties[at].Definition) {
		return fault.ReadOnlyProperty.With(name)
	}
	p.Field, p.Heading = name, "Edit “"+cmp.Or(shape.Properties[at].Title, name)+"”"
	return nil
}

func getEdit(x *exchange.Exchange) error {
	var p *formPage
	err := x.Read(func(r *resource.Reader) (err error) {
		p, err = editing(x, r)
		return err
	})
	if err != nil {
		return err
	}
	return p.send(x, 0)
}

func postEdit(x *exchange.Exchange) error {
	var p *formPage
	var since uint64
	next := string(x.ResourceIRI())
	refusal := form.Write(x, func(w *resource.Writer) (*resource.Resource, error) {
		opened, err := editing(x, w.Reader)
		if err != nil {
			return nil, err
		}
		p, since = opened, opened.form.Since
		if err := checkApprovedText(x, w.Reader, p.Action); err != nil {
			return nil, err
		}
		before := w.Version()
		res, err := p.form.Update(w, p.Action)
		if err != nil || x.Parameter(change.InPlaceParameter) == "" {
			return res, err
		}
		write, err := bulk.Remember(w, before)
		next = change.SavedPath(res, write)
		return res, err
	})
	switch {
	case refusal == nil:
		return page.Redirect(x, next)
	case p == nil:
		return refusal
	case errors.Is(refusal, fault.ActionNotAvailable) && !typedAnything(x), errors.Is(refusal, fault.ChangedSinceRead):
		return sendResource(x, refusal)
	case errors.Is(refusal, fault.EditConflict):
		err := page.Read(x, func(n *page.Namer) error {
			res, err := n.Get(x.ResourceIRI())
			if err != nil {
				return err
			}
			var older uint64
			p.OthersChanges, older, err = eventsOf(n, res, history.Page{Since: since, Limit: pageSize})
			p.Earlier = older != 0
			return err
		})
		if err != nil {
			return err
		}
	}
	if status := p.form.Refused(refusal); status != 0 {
		return p.send(x, status)
	}
	return refusal
}
