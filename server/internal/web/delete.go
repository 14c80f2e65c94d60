package web

import (
	"cmp"

	"oslcd/internal/ops"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
)

type deletePage struct {
	page.Ref
	Tag      string
	Incoming int
}

var deleteTemplate = page.Parse[deletePage](files, "templates/delete.html")

func getDelete(x *exchange.Exchange) error {
	var p deletePage
	var options page.Options
	err := x.Read(func(r *ops.Reader) error {
		resource, err := r.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		p, options = deletePage{Ref: page.RefOf(resource), Tag: resource.Tag()}, optionsIn(resource.Collection(), "Delete", nil)
		p.Incoming, err = r.Count(ops.Listing{Query: linkingTo(resource.IRI)})
		return cmp.Or(r.MayDelete(resource), err)
	})
	if err != nil {
		return err
	}
	options.Narrow = true
	return deleteTemplate.Send(x, options, p)
}

func postDelete(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	var from ops.Collection
	err := x.Write(func(w *ops.Writer) error {
		resource, err := w.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		from = ops.Collection{Project: resource.Project, Shape: resource.Shape.Root()}
		return w.Delete(resource.IRI, seen(x))
	})
	if err != nil {
		return inPlainWords(err)
	}
	return page.Redirect(x, string(from.IRI()))
}
