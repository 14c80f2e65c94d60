package core

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"
	"sync"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/internal/record"
	"oslcd/internal/schema"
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
		if selection, err = propertiesOf(x, resource.Project.Schema); selection != nil && err == nil {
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

func readBody(x *exchange.Exchange, syntax rdf.Syntax, address rdf.IRI, s *schema.Schema) (rdf.Description, error) {
	if syntax == 0 {
		return rdf.Description{}, x.Unreadable(exchange.RDFTypes)
	}
	g, err := x.ReadGraph(syntax, address, s.Prefixes)
	if err != nil {
		return rdf.Description{}, err
	}
	return ops.FindSubject(g, address, s)
}

// readPartialBody is readBody for a body that may say nothing, and so clears what it replaces.
func readPartialBody(x *exchange.Exchange, syntax rdf.Syntax, address rdf.IRI, s *schema.Schema) (rdf.Description, error) {
	body, err := readBody(x, syntax, address, s)
	if errors.Is(err, fault.NoSubject) {
		return rdf.Description{Subject: address.Term()}, nil
	}
	return body, err
}

func deleteResource(x *exchange.Exchange) error {
	err := x.Write(func(w *ops.Writer) error { return w.Delete(x.ResourceIRI(), x.Precondition()) })
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}

// propertiesOf returns the selection in oslc.properties and oslc_cm.properties, or nil.
func propertiesOf(x *exchange.Exchange, s *schema.Schema) (query.Selection, error) {
	if x.Request.URL.RawQuery == "" && x.Request.Method != http.MethodPost {
		return nil, nil
	}
	dotted, dottedErr := x.Only("oslc.properties")
	underscored, underscoredErr := x.Only("oslc_properties")
	parser, err := parserOf(x, s)
	if err := cmp.Or(dottedErr, underscoredErr, err, x.CMQuery.Err); err != nil {
		return nil, err
	}
	selection, err := parser.Select("oslc.properties", cmp.Or(dotted, underscored))
	return append(selection, x.CMQuery.Select...), err
}

func describe(x *exchange.Exchange) error {
	uri := strings.TrimSpace(x.Parameter("uri"))
	if uri == "" {
		return fault.NeedsParameter.With("uri")
	}
	return sendDescription(x, x.Site.Local(rdf.IRI(uri)))
}

func describeSelf(x *exchange.Exchange) error { return sendDescription(x, rdf.IRI(x.Path)) }

func sendDescription(x *exchange.Exchange, iri rdf.IRI) error {
	a, err := negotiate(x)
	if err != nil {
		return err
	}
	var d rdf.Description
	err = x.Read(func(r *ops.Reader) (err error) {
		a.using(r.Catalog.Schema)
		d, err = r.Describe(iri)
		return err
	})
	if err != nil {
		return err
	}
	return a.send(http.StatusOK, d)
}
