package tracing

import (
	"html/template"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/form"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// DerivePath follows a resource's IRI in the address of the form that derives a requirement from it.
const DerivePath = "/derive"

// derivedByParameter names the link, as the resource's shape does.
const derivedByParameter = "_link"

// CanDerive reports whether a resource has that form.
func CanDerive(res *resource.Resource) bool { return len(trace.Derivations(res)) > 0 }

type derivePage struct {
	From   page.Ref
	Links  []page.Option
	Fields template.HTML

	from *resource.Resource
	link *shapes.Property
	in   catalog.Collection
	form *form.Form
}

var deriveTemplate = page.Parse[*derivePage](files, "templates/derive.html")

func deriving(x *exchange.Exchange) (*derivePage, error) {
	from, err := x.Resource()
	if err != nil {
		return nil, err
	}
	if err := page.MayWrite(x, from.Project); err != nil {
		return nil, err
	}
	links := trace.Derivations(from)
	if len(links) == 0 {
		return nil, fault.NothingToDerive.With(resource.NameInMessage(from))
	}
	names := make([]string, len(links))
	for i, link := range links {
		names[i] = link.Name
	}
	name, err := choose(x, derivedByParameter, names)
	if err != nil {
		return nil, err
	}
	schema := from.Project.Schema
	p := &derivePage{From: page.RefOf(from), from: from, link: links[slices.Index(names, name)]}
	for _, link := range links {
		p.Links = append(p.Links, page.Option{Value: link.Name, Label: linkLabel(schema, link.Definition), Chosen: link == p.link})
	}
	p.in = catalog.Collection{Project: from.Project, Shape: schema.ByClass(vocab.RMRequirementClass)}
	p.setForm(x, rdf.Description{})
	return p, nil
}

// setForm makes a form for the text of a requirement, and for whatever else it must have.
func (p *derivePage) setForm(x *exchange.Exchange, prefill rdf.Description) {
	shown := []rdf.IRI{vocab.DCTitle, vocab.DCDescription}
	for _, property := range p.in.Shape.Properties {
		if property.Required && !slices.Contains(shown, property.Definition) {
			shown = append(shown, property.Definition)
		}
	}
	p.form = form.New(x, p.in, prefill)
	p.form.Only(shown...)
}

func (p *derivePage) send(x *exchange.Exchange, status int) (err error) {
	options := page.Options{Title: "Derive a requirement", Status: status, Project: p.in.Project, Tab: string(p.in.IRI())}
	p.Fields, options.Frames, err = p.form.Render()
	if err != nil {
		return err
	}
	return deriveTemplate.Send(x, options, p)
}

func getDerive(x *exchange.Exchange) error {
	p, err := deriving(x)
	if err != nil {
		return err
	}
	return p.send(x, 0)
}

func postDerive(x *exchange.Exchange) error {
	p, err := deriving(x)
	if err != nil {
		return err
	}
	var created *resource.Resource
	err = form.Write(x, func(w *resource.Writer) (*resource.Resource, error) {
		from, err := w.Get(p.from.IRI)
		if err != nil {
			return nil, err
		}
		created, err = trace.Derive(w, from, p.link, func(body rdf.Description) (*resource.Resource, error) {
			p.setForm(x, body)
			return p.form.Create(w)
		})
		return created, err
	})
	if err == nil {
		return page.Redirect(x, string(created.IRI))
	}
	if status := p.form.Refused(err); status != 0 {
		return p.send(x, status)
	}
	return err
}
