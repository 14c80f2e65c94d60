package linkeddata

import (
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

// iriParameter returns a parameter that is an IRI or a prefixed name, in its stored form, or "".
func iriParameter(x *exchange.Exchange, name string, prefixes map[string]string) (rdf.IRI, error) {
	text, err := x.Only(name)
	text = strings.TrimSpace(text)
	if err != nil || text == "" {
		return "", err
	}
	if prefix, local, ok := strings.Cut(text, ":"); ok && prefixes[prefix] != "" {
		text = prefixes[prefix] + local
	}
	iri, ok := parseIRI(text)
	if !ok {
		return "", fault.NotAnAbsoluteIRI.With(name, text)
	}
	return x.BaseURL.Local(iri), nil
}

// An incomingQuery asks which resources point at a target.
type incomingQuery struct {
	target, property rdf.IRI
	paging           exchange.Paging
}

func readIncomingQuery(x *exchange.Exchange, prefixes map[string]string) (q incomingQuery, err error) {
	if q.target, err = iriParameter(x, "uri", nil); err != nil {
		return q, err
	} else if q.target == "" {
		return q, fault.NeedsParameter.With("uri")
	}
	if q.property, err = iriParameter(x, "property", prefixes); err != nil {
		return q, err
	}
	size, err := x.Number("oslc.pageSize", 1, exchange.DefaultPageSize)
	if err == nil {
		q.paging, err = x.Paging(size)
	}
	return q, err
}

// getIncoming lists the resources that point at an IRI, each with its links to it and its
// type, identifier and title.
func getIncoming(x *exchange.Exchange) error {
	var q incomingQuery
	var referrers []listing.Referrer
	var result *query.Result
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) (err error) {
		if q, err = readIncomingQuery(x, r.Catalog.Schema.Prefixes); err == nil {
			referrers, result, err = listing.Incoming(r, q.target, q.property, q.paging.Page)
		}
		return err
	})
	if err != nil {
		return err
	}
	page := response.About(requested(x))
	page.Link(page.Subject, vocab.RDFType, vocab.OSLCResponseInfoClass)
	page.Add(vocab.OSLCTotalCount, literal.OfInt(result.Total))
	previous, next := x.PageLinks(incomingPath, q.paging, result)
	page.Link(page.Subject, vocab.OSLCNextPage, rdf.IRI(next))
	page.Link(page.Subject, vocab.OSLCPreviousPage, rdf.IRI(previous))
	for _, referrer := range referrers {
		node := referrer.Subject()
		page.Add(vocab.RDFSMember, node)
		page.Link(node, vocab.RDFType, referrer.Shape.Class)
		page.Graph.Add(node, vocab.DCIdentifier, rdf.String(referrer.Identifier()))
		for title := range referrer.Graph.Objects(node, referrer.Shape.TitleProperty()) {
			page.Graph.Add(node, referrer.Shape.TitleProperty(), title)
		}
		for _, property := range referrer.Properties {
			if property != vocab.RDFType || q.target != referrer.Shape.Class {
				page.Link(node, property, q.target)
			}
		}
	}
	return reply.SendCore(page)
}
