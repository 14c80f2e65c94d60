package web

import (
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

type descriptionPage struct {
	page.Ref
	URI        string
	Linkable   bool
	Properties []property
	Omitted    omitted // other properties
	Links      links
	Formats    []choice
}

var descriptionTemplate = page.Parse[*descriptionPage](files, "templates/describe.html", parts)

// getDescription shows what the graph says of any IRI, and what links to it.
func getDescription(x *exchange.Exchange) error {
	iri := x.BaseURL.Local(rdf.IRI(x.Parameter("uri")))
	if iri == "" {
		return fault.BadParameter.With("uri", `""`, "https://example.org/thing")
	} else if _, ok := resource.IdentifierOf(iri); ok {
		return page.Redirect(x, string(iri))
	}
	p := &descriptionPage{URI: x.URL(iri), Linkable: page.IsLinkable(string(iri))}
	subject := addressOf(x, "/describe", "uri")
	for _, format := range rdfFormats {
		p.Formats = append(p.Formats, choice{Label: format.label, Path: subject.with("_mediaType", format.mediaType).String()})
	}
	w, err := windowOf(x, subject, subject.with("_mediaType", "text/turtle").String())
	if err != nil {
		return err
	}
	var options page.Options
	err = page.Read(x, func(n *page.Namer) error {
		d, unknown := n.Describe(iri)
		if unknown != nil && fault.Of(unknown).Kind() != fault.NotFound {
			return unknown
		}
		p.Ref = n.Ref(d.Graph, graphs.Link{Target: d.Subject})
		p.IRI = iri // which a Ref lacks if it is very long
		p.Properties, p.Omitted = present(n, n.Catalog.Schema, d.Graph, w).properties(d.Subject, 0)
		options = page.Options{Title: p.Title, Frames: n.Servers.Origins()}
		if err := p.Links.addIncomingPage(x, n, n.Catalog.Schema, p.Ref, nil); err != nil || p.Links.Pager.Total > 0 {
			return err
		}
		return unknown
	})
	if err != nil {
		return err
	}
	return descriptionTemplate.Send(x, options, p)
}
