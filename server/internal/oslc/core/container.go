package core

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
)

func collectionOptions(x *exchange.Exchange) error {
	_, err := x.Collection()
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}

// postCollection creates a resource, or answers a query that comes as a form.
func postCollection(x *exchange.Exchange) error {
	if x.ContentType() == exchange.FormType {
		return postQuery(x)
	}
	c, err := x.Collection()
	if err != nil {
		return err
	}
	out, body, err := readPosted(x, c.IRI(), c.Project.Schema)
	if err != nil {
		return err
	}
	var res *resource.Resource
	err = x.Write(func(w *resource.Writer) (err error) {
		res, err = w.Create(c, body)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(res.IRI))
	x.Add("Link", ldp.SourceLink)
	x.Add("Link", compactLink(x, res.IRI)+`; anchor="`+x.URL(res.IRI)+`"`)
	return out.SendResource(http.StatusCreated, res)
}
