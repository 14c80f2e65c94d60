package core

import (
	"cmp"
	"net/http"
	"slices"
	"sync"

	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const resourceLinks = "<" + string(vocab.LDPResourceClass) + `>; rel="type", <` + string(vocab.LDPRDFSourceClass) + `>; rel="type"`

func announceResource(x *exchange.Exchange) {
	x.Add("Link", resourceLinks)
	x.Set("Allow", x.Allow)
}

var records = sync.Pool{New: func() any { return new(record.Record) }} //nolint:forbidigo // sync.Pool's signature

func release(rec *record.Record) {
	const worthKeeping = 256 // triples
	if cap(rec.Graph) <= worthKeeping {
		records.Put(rec)
	}
}

func getResource(x *exchange.Exchange) error {
	rec := records.Get().(*record.Record)
	defer release(rec)
	var resource *ops.Resource
	var selection query.Selection
	var d rdf.Description
	a, unacceptable := negotiateItems(x)
	err := x.Read(func(r *ops.Reader) (err error) {
		if resource, err = r.GetInto(rec, x.ResourceIRI()); err != nil {
			return err
		}
		if selection, err = Properties(x, resource.Project.Schema); selection != nil && err == nil {
			d, err = r.Select(resource, a.selecting(selection), x.Site)
		}
		return err
	})
	if err := cmp.Or(err, unacceptable); err != nil {
		return err
	}
	announceResource(x)
	// The tag says nothing of children, or of the other resources that a nested selection shows.
	if slices.ContainsFunc(selection, func(s query.Selected) bool { return s.Nested != nil || s.Property == vocab.OwnChild }) {
		x.SetValidators(resource)
	} else if unchanged, err := x.Unchanged(resource); unchanged || err != nil {
		return err
	}
	if selection == nil {
		d = resource.IntoRepresentation()
	}
	return a.using(resource.Project.Schema).send(http.StatusOK, d)
}

func resourceOptions(x *exchange.Exchange) error {
	if _, err := x.Resource(); err != nil {
		return err
	}
	announceResource(x)
	x.SendStatus(http.StatusOK)
	return nil
}

// Delete answers a DELETE of a resource, which is the same in every generation.
func Delete(x *exchange.Exchange) error {
	err := x.Write(func(w *ops.Writer) error { return w.Delete(x.ResourceIRI(), x.Precondition()) })
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}
