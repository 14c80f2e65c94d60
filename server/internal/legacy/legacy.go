// Package legacy holds what OSLC CM 1.0 and RM 1.0 share: which requests are
// theirs, their media types and prefixes, the catalog, and errors.
package legacy

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/jargon"
	"oslcd/internal/schema"
	"oslcd/server/internal/atom"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// The media types of OSLC 1.0.
const (
	CatalogType = "application/x-oslc-disc-service-provider-catalog+xml"

	CMServicesType    = "application/x-oslc-cm-service-description+xml"
	ChangeRequestXML  = "application/x-oslc-cm-change-request+xml"
	ChangeRequestJSON = "application/x-oslc-cm-change-request+json"

	RMServicesType            = "application/x-oslc-rm-service-description-1.0+xml"
	RequirementType           = "application/x-oslc-rm-requirement-1.0+xml"
	RequirementCollectionType = "application/x-oslc-rm-requirement-collection-1.0+xml"
)

// ChangeRequestTypes lists the media types that a change request is read and
// written in, the default first. Some clients leave out the hyphen.
var ChangeRequestTypes = []string{
	"application/xml", ChangeRequestXML, "text/xml", "application/json", ChangeRequestJSON, "text/json",
	"application/x-oslc-cm-changerequest+xml", "application/x-oslc-cm-changerequest+json",
}

// WithXML returns a media type followed by the generic ones of XML.
func WithXML(mediaType string) []string { return []string{mediaType, "application/xml", "text/xml"} }

// IsJSON reports whether a media type is a kind of JSON.
func IsJSON(mediaType string) bool { return strings.HasSuffix(mediaType, "json") }

var otherTypes = []string{
	CatalogType, CMServicesType, RMServicesType, RequirementType, RequirementCollectionType, atom.MediaType,
	"text/html", "application/xhtml+xml", "text/csv", "application/x-oslc-compact+xml", "*/*", "text/*", "application/*",
}

// IsKnown reports whether the server has a media type for some resource or other.
func IsKnown(mediaType string) bool {
	return exchange.SyntaxOf(mediaType) != 0 || slices.Contains(ChangeRequestTypes, mediaType) || slices.Contains(otherTypes, mediaType)
}

// Negotiate is exchange's for a 1.0 resource, factory or query, where a media
// type that the server does not know at all is unsupported rather than unacceptable.
func Negotiate(x *exchange.Exchange, offers []string) (string, error) {
	mediaType, err := x.Negotiate(offers)
	if err != nil && !x.Names(IsKnown) && x.Names(func(string) bool { return true }) {
		err = fault.UnknownFormat.With(strings.Join(offers, ", "))
	}
	return mediaType, err
}

// CoreCanAnswer reports whether Core has a format that the client accepts.
func CoreCanAnswer(x *exchange.Exchange) bool {
	_, err := x.Negotiate(exchange.RDFTypes)
	return err == nil
}

// Claims reports whether a request may be for either protocol. Which one it is
// for depends on the type of the resource, so each route passes on what is not its own.
func Claims(x *exchange.Exchange) bool {
	switch dialect := x.Dialect(); {
	case dialect == exchange.Legacy || hasBody(x) && IsLegacy(x.ContentType()):
		return true
	case !slices.ContainsFunc(places, func(place string) bool { return strings.HasPrefix(x.Path, place) }):
		return false
	case dialect == exchange.Core:
		return !WantsCore(x) || hasBody(x) && hasLegacyXML(x)
	case dialect == exchange.Browser: // as Java's default Accept makes a client seem
		return hasBody(x) && (isXML(x.ContentType()) || IsJSON(x.ContentType())) || strings.HasPrefix(x.Path, "/catalog/")
	}
	return true
}

// places are where the addresses that have a 1.0 form begin.
var places = []string{"/resources/", "/projects/", "/catalog/", "/services/"}

func hasBody(x *exchange.Exchange) bool {
	method := x.Request.Method
	return method == http.MethodPost || method == http.MethodPut || method == http.MethodPatch
}

// IsLegacy reports whether a media type is in the families of OSLC 1.0.
func IsLegacy(mediaType string) bool {
	return isCM(mediaType) || isRM(mediaType) || strings.HasPrefix(mediaType, "application/x-oslc-disc-")
}

func isCM(mediaType string) bool { return strings.HasPrefix(mediaType, "application/x-oslc-cm-") }
func isRM(mediaType string) bool { return strings.HasPrefix(mediaType, "application/x-oslc-rm-") }

// HasCMParameter reports whether a request has one of CM 1.0's parameters.
func HasCMParameter(x *exchange.Exchange) bool {
	return x.Request.URL.RawQuery != "" && hasParameter(x, "oslc_cm.")
}

func hasParameter(x *exchange.Exchange, prefix string) bool {
	return slices.ContainsFunc(x.Parameters(), func(p exchange.Parameter) bool { return strings.HasPrefix(p.Name, prefix) })
}

// WantsCore reports whether a request asks for its answer in Core.
func WantsCore(x *exchange.Exchange) bool { return x.Dialect() == exchange.Core && !readsFeed(x) }

// readsFeed reports whether a CM 1.0 query comes from a feed reader. Those list
// RDF/XML after Atom, and mean RSS 1.0 by it.
func readsFeed(x *exchange.Exchange) bool {
	if !HasCMParameter(x) || x.Header(exchange.CoreVersionHeader) != "" || hasParameter(x, "oslc.") || hasBody(x) {
		return false
	}
	best, _ := x.Negotiate(bothGenerations)
	return best == atom.MediaType
}

var bothGenerations = slices.Concat(ChangeRequestTypes, []string{atom.MediaType}, exchange.RDFTypes)

// reserved are the prefixes that clients match literally, and those of the 2.0
// namespaces, whose usual ones are taken.
var reserved = map[string]string{
	"rdf": vocab.RDF, "rdfs": vocab.RDFS, "dc": vocab.DC, "atom": atom.Namespace,
	"oslc_disc": jargon.Discovery1, "oslc_cm": jargon.CM1, "oslc_rm": jargon.RM1,
	"oslc_cm2": vocab.CM, "oslc_rm2": vocab.RM, "rtc_cm": jargon.JazzWorkItems,
}

// Prefixes returns the prefixes that 1.0 writes a schema's namespaces with, one
// for each. The map is the caller's to change.
func Prefixes(s *schema.Schema) map[string]string {
	prefixes, taken := maps.Clone(reserved), make(map[string]bool, len(reserved)+len(s.Prefixes))
	for _, namespace := range reserved {
		taken[namespace] = true
	}
	for _, prefix := range slices.Sorted(maps.Keys(s.Prefixes)) {
		if namespace := s.Prefixes[prefix]; prefix != "" && prefixes[prefix] == "" && !taken[namespace] {
			prefixes[prefix], taken[namespace] = namespace, true
		}
	}
	return prefixes
}
