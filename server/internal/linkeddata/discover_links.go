package linkeddata

import (
	"cmp"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

// OSLC Link Discovery Management 1.0.
const (
	discoverLinksPath = "/discover-links"
	contributorsPath  = "/get-contributors"

	maxLinkTargets = 1000
)

// The fields of a request as a form, which are those of the draft before the present one.
const (
	resourcesField  = "objectResources"
	predicatesField = "predicateFilters"
	directionField  = "direction"
)

// linkFields gives the field for each property of a request in RDF. The specification's examples misspell its namespace.
var linkFields = func() map[rdf.IRI]string {
	fields := map[rdf.IRI]string{}
	for _, namespace := range [...]rdf.IRI{"http://open-services.net/ns/ldm#", "http://open-services/net/ns/ldm#"} {
		fields[namespace+"resources"], fields[namespace+"linkPredicates"], fields[namespace+"direction"] = resourcesField, predicatesField, directionField
	}
	return fields
}()

// readLinkFields returns a request's fields, whether it is RDF or a form.
func readLinkFields(x *exchange.Exchange) (url.Values, error) {
	fields := url.Values{}
	if x.ContentType() == exchange.FormType {
		err := x.ReadForm()
		for _, p := range x.Parameters() {
			fields.Add(strings.Replace(p.Name, "objectConceptResources", resourcesField, 1), p.Value)
		}
		return fields, err
	}
	g, err := x.ReadRDF(discoverLinksPath, vocab.Prefixes())
	for _, t := range g {
		if field := linkFields[t.Predicate]; field != "" {
			fields.Add(field, x.BaseURL.AbsoluteTerm(t.Object).Value())
		}
	}
	return fields, err
}

func readLinkQuery(x *exchange.Exchange, fields url.Values) (q listing.LinkQuery, err error) {
	switch count := len(fields[resourcesField]); {
	case count == 0:
		return q, fault.NoLinkTargets
	case count > maxLinkTargets || len(fields[predicatesField]) > maxLinkTargets:
		return q, fault.TooManyLinkTargets.With(strconv.Itoa(maxLinkTargets))
	}
	switch direction := cmp.Or(fields.Get(directionField), "incoming"); direction {
	case "incoming", "any":
		q.Outgoing = direction == "any"
	default:
		return q, fault.BadParameter.With(directionField, strconv.Quote(direction), "incoming, any")
	}
	for field, iris := range map[string]*[]rdf.IRI{resourcesField: &q.Resources, predicatesField: &q.Properties} {
		for _, text := range fields[field] {
			iri, ok := parseIRI(text)
			if !ok {
				return q, fault.NotAnAbsoluteIRI.With(field, text)
			}
			*iris = append(*iris, x.BaseURL.Local(iri))
		}
	}
	return q, nil
}

// discoverLinks answers with the bare triples of links, since clients take every triple for one. It pages only if asked to.
func discoverLinks(x *exchange.Exchange) error {
	fields, err := readLinkFields(x)
	if err != nil {
		return err
	}
	q, err := readLinkQuery(x, fields)
	if err != nil {
		return err
	}
	paging, err := params.Paging(x)
	if err != nil {
		return err
	}
	links := new(response.Part)
	var result *query.Result
	reply, err := response.Begin(x, exchange.RDFTypes, func(r *resource.Reader) (err error) {
		links.Graph, result, err = listing.Links(r, q, paging.Page)
		return err
	})
	if err != nil {
		return err
	}
	if c := x.Configuration(); c != nil {
		x.Set("Configuration-Context", x.URL(c.IRI))
	}
	if _, next := x.PageLinks(discoverLinksPath, paging, result); next != "" {
		page := requested(x).Term()
		links.Link(page, vocab.RDFType, vocab.OSLCResponseInfoClass)
		links.Link(page, vocab.OSLCNextPage, discoverLinksPath)
		links.Graph.Add(page, vocab.OSLC+"postBody", rdf.String(nextBody(next, fields)))
	}
	return reply.SendCore(links)
}

// nextBody returns the form that asks for the next page, given that page's URL.
func nextBody(next string, fields url.Values) string {
	_, rawQuery, _ := strings.Cut(next, "?")
	form, _ := url.ParseQuery(rawQuery) // which this server wrote
	form.Del("objectConceptResources")
	for _, field := range [...]string{resourcesField, predicatesField, directionField} {
		form[field] = fields[field]
	}
	return form.Encode()
}

// getContributors lists the servers whose links are found, which is this one alone.
func getContributors(x *exchange.Exchange) error {
	reply, err := response.Begin(x, exchange.RDFTypes, func(*resource.Reader) error { return nil })
	if err != nil {
		return err
	}
	contributors := response.About(contributorsPath)
	contributors.Link(contributors.Subject, vocab.RDFType, vocab.OSLCServiceProviderCatalogClass)
	contributors.Link(contributors.Subject, vocab.OSLC+"serviceProviderCatalog", "/catalog")
	return reply.SendCore(contributors)
}

// failDiscovery gives an error the identifier that the specification has for it.
func failDiscovery(x *exchange.Exchange, refusal *fault.Error) {
	var identifier string
	switch {
	case errors.Is(refusal, fault.NoLinkTargets):
		identifier = "MissingObject"
	case errors.Is(refusal, fault.TooManyLinkTargets):
		identifier = "LimitReached"
	case errors.Is(refusal, fault.NotAnAbsoluteIRI):
		identifier = "BadObjectRequest"
	}
	response.FailWithIdentifier(x, refusal, identifier)
}

// DiscoveryProtocol returns OSLC Link Discovery Management.
func DiscoveryProtocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: func(x *exchange.Exchange) bool { return x.Path == discoverLinksPath },
		Fail:   failDiscovery,
		Routes: []exchange.Route{
			{Method: http.MethodPost, Path: discoverLinksPath, Handle: discoverLinks},
			{Method: http.MethodGet, Path: contributorsPath, Handle: getContributors, Unversioned: true},
		},
	}
}
