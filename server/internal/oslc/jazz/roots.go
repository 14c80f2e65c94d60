package jazz

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A root is the context root of one application. It implements baseurl.Spelling.
type root struct {
	path   string
	domain rdf.IRI
}

var (
	ccm = root{"/ccm", vocab.CM}
	rm  = root{"/rm", vocab.RM}
)

// belowRoots are the starts of the paths that are served below each root too.
var belowRoots = []string{"/rootservices", "/authenticated/", "/catalog/", exchange.ProjectAreasPath, "/projects/", "/oslc/"}

func isBelowRoots(path string) bool {
	return slices.ContainsFunc(belowRoots, func(start string) bool { return strings.HasPrefix(path, start) })
}

// Rewrite takes the context root off a request's path, and has the response spelled for that root.
func Rewrite(x *exchange.Exchange) {
	for _, r := range [...]root{ccm, rm} {
		path, ok := strings.CutPrefix(x.Path, r.path)
		if !ok || !isBelowRoots(path) {
			continue
		}
		x.Path = path
		if dialect.Of(x) != dialect.Browser {
			x.BaseURL, x.Domain = x.BaseURL.With(r), r.domain
		}
		return
	}
}

// Show spells an IRI for the root's clients.
func (r root) Show(iri rdf.IRI) rdf.IRI {
	switch path := string(iri); {
	case strings.HasPrefix(path, "urn:oslcd:"):
		return baseurl.URNPath + iri
	case path == exchange.ConfigurationCatalogPath && r == rm:
		return configCatalogPath
	case path == "/catalog/cm":
		return rdf.IRI(ccm.path) + iri
	case path == "/catalog/rm":
		return rdf.IRI(rm.path) + iri
	case isBelowRoots(path) && !strings.HasPrefix(path, "/catalog/"):
		return rdf.IRI(r.path) + iri
	}
	return iri
}

// Read is the inverse of Show, but for the URNs, which every base URL reads.
func (r root) Read(iri rdf.IRI) rdf.IRI {
	if path, ok := strings.CutPrefix(string(iri), r.path); ok && isBelowRoots(path) {
		return rdf.IRI(path)
	}
	return iri
}

// ShowIn spells what depends on its place in a graph.
func (r root) ShowIn(g rdf.Graph) {
	for i, t := range g {
		g[i].Predicate = withSlash(t.Predicate)
		namesTerm := t.Predicate == vocab.OSLCPropertyDefinition || t.Predicate == vocab.OSLCDescribes || t.Predicate == vocab.OSLCRange
		if namesTerm && t.Object.IsIRI() {
			g[i].Object = withSlash(t.Object.IRI()).Term()
		}
	}
	if r == ccm {
		nameByDefinition(g)
	}
}

// withSlash gives a term that is a URN its http spelling. IBM's Python client takes any IRI without a slash for a prefixed name.
func withSlash(term rdf.IRI) rdf.IRI {
	if strings.HasPrefix(string(term), "urn:") && !strings.Contains(string(term), "/") {
		return baseurl.URNPath + term
	}
	return term
}

// nameByDefinition gives each property of a shape the IRI of its definition. For CM, IBM's Python client
// finds a title ambiguous if each shape has its own IRI for it, and it puts that IRI into its queries.
func nameByDefinition(g rdf.Graph) {
	definitions := map[rdf.Term]rdf.Term{}
	for _, t := range g {
		if t.Predicate == vocab.OSLCPropertyDefinition && strings.HasPrefix(string(t.Subject.IRI()), "/projects/") {
			definitions[t.Subject] = t.Object
		}
	}
	for i, t := range g {
		g[i].Subject, g[i].Object = cmp.Or(definitions[t.Subject], t.Subject), cmp.Or(definitions[t.Object], t.Object)
	}
}
