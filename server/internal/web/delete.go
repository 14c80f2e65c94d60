package web

import (
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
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
	err := x.Read(func(r *resource.Reader) error {
		res, err := r.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		p, options = deletePage{Ref: page.RefOf(res), Tag: res.Tag()}, optionsIn(res.Collection(), "Delete", nil)
		if err := r.MayDelete(res); err != nil {
			return err
		}
		p.Incoming, err = listing.Count(r, listing.Listing{Query: linkingTo(res.IRI)})
		return err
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
	var from catalog.Collection
	err := x.Write(func(w *resource.Writer) error {
		res, err := w.Get(x.ResourceIRI())
		if err != nil {
			return err
		}
		from = catalog.Collection{Project: res.Project, Shape: res.Shape.Root()}
		return w.Delete(res.IRI, pagePrecondition(x))
	})
	if err != nil {
		return withPageWording(err)
	}
	return page.Redirect(x, string(from.IRI()))
}
