package v1

import (
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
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

// CompactType is Core's preview, which a client of 1.0 may ask for too.
const CompactType = "application/x-oslc-compact+xml"

// ChangeRequestTypes lists the media types that a change request is read and
// written in, the default first. Some clients leave out the hyphen.
var ChangeRequestTypes = []string{
	"application/xml", ChangeRequestXML, "text/xml", "application/json", ChangeRequestJSON, "text/json",
	"application/x-oslc-cm-changerequest+xml", "application/x-oslc-cm-changerequest+json",
}

// WithXML returns a media type followed by the generic ones of XML.
func WithXML(mediaType string) []string { return []string{mediaType, "application/xml", "text/xml"} }

func isXML(mediaType string) bool { return strings.HasSuffix(mediaType, "xml") }

// IsJSON reports whether a media type is a kind of JSON.
func IsJSON(mediaType string) bool { return strings.HasSuffix(mediaType, "json") }

var otherTypes = []string{
	CatalogType, CMServicesType, RMServicesType, RequirementType, RequirementCollectionType, atom.MediaType,
	"text/html", "application/xhtml+xml", spreadsheet.MediaType, CompactType, "*/*", "text/*", "application/*",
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

// IsMediaType reports whether a media type is in the families of OSLC 1.0.
func IsMediaType(mediaType string) bool {
	return isCM(mediaType) || isRM(mediaType) || strings.HasPrefix(mediaType, "application/x-oslc-disc-")
}

func isCM(mediaType string) bool { return strings.HasPrefix(mediaType, "application/x-oslc-cm-") }
func isRM(mediaType string) bool { return strings.HasPrefix(mediaType, "application/x-oslc-rm-") }
