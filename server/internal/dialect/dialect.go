// Package dialect decides which family of protocols a request is in, where several
// answer at one address: OSLC Core, OSLC 1.0 or the web pages.
package dialect

import (
	"slices"
	"strings"

	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
)

// A Dialect is the family of protocols that a request's headers and parameters select.
type Dialect uint8

// The dialects.
const (
	// Generic selects none: a generic XML, JSON or Atom type, */* or no Accept.
	// It is OSLC 1.0 where the resource has a 1.0 form, and Core elsewhere.
	Generic Dialect = iota
	Core            // an RDF media type, OSLC-Core-Version, or an oslc.* parameter
	V1              // a media type of OSLC 1.0
	Browser         // HTML
)

// CoreVersionHeader is OSLC-Core-Version in the canonical form that Exchange.Header takes.
const CoreVersionHeader = "Oslc-Core-Version"

// Of returns the family of protocols that the request is in. A media type
// that only one family has decides, in Accept before Content-Type.
func Of(x *exchange.Exchange) Dialect {
	core := x.Header(CoreVersionHeader) != "" || hasCoreParameter(x)
	ranges := x.Accepted()
	best := 0.0 // the highest quality so far that anything is offered in
	for _, r := range ranges {
		if best == 0 && isOffered(r.Name) {
			best = r.Quality
		}
		switch dialect := ofMediaType(r.Name); {
		case r.Quality == 0 || dialect == Generic:
		case dialect == V1 && x.Header(CoreVersionHeader) != "" && x.Names(isCoreType):
			return Core // Jazz lists a type of 1.0 beside application/xml, and says by the header which it wants
		case dialect != Browser:
			return dialect
		// Java's default Accept starts with text/html, and no browser sends the version.
		case r.Quality == best && (len(ranges) == 1 || x.Header(CoreVersionHeader) == ""):
			return Browser
		}
	}
	if dialect := ofMediaType(x.ContentType()); dialect == Core || dialect == V1 {
		return dialect
	}
	if core {
		return Core
	}
	return Generic
}

func hasCoreParameter(x *exchange.Exchange) bool {
	return x.HasParameters() && slices.ContainsFunc(x.Parameters(), func(p exchange.Parameter) bool {
		return strings.HasPrefix(p.Name, "oslc.") || p.Name == "oslc_properties" || p.Name == "oslc_prefixes"
	})
}

// isOffered reports whether a media range has a type that some protocol answers in.
func isOffered(name string) bool {
	return ofMediaType(name) != Generic || isCoreType(name) || name == "text/plain" || name == atom.MediaType ||
		name == "*/*" || name == "text/*" || name == "application/*"
}

// CoreVersion returns the version of Core that the request is answered in.
func CoreVersion(x *exchange.Exchange) string {
	if strings.HasPrefix(strings.TrimSpace(x.Header(CoreVersionHeader)), "3") {
		return "3.0"
	}
	return "2.0"
}

// IsRDFType reports whether a media type is one of RDF alone, and not generic XML or JSON.
func IsRDFType(mediaType string) bool { return ofMediaType(mediaType) == Core }

func isCoreType(mediaType string) bool { return exchange.SyntaxOf(mediaType) != 0 }

func ofMediaType(mediaType string) Dialect {
	switch {
	case mediaType == "text/html" || mediaType == "application/xhtml+xml":
		return Browser
	case mediaType == "application/xml" || mediaType == "text/xml" || mediaType == "application/json" || mediaType == "text/json":
		return Generic
	case exchange.SyntaxOf(mediaType) != 0:
		return Core
	case strings.HasPrefix(mediaType, "application/x-oslc-cm-") || strings.HasPrefix(mediaType, "application/x-oslc-rm-") ||
		strings.HasPrefix(mediaType, "application/x-oslc-disc-"):
		return V1
	}
	return Generic
}

// Favorite is Exchange.Negotiate for a protocol that is asked before those of OSLC 1.0:
// the media types of 1.0 that Accept names compete with the offers. It may return "".
func Favorite(x *exchange.Exchange, offers []string) string {
	for _, r := range x.Accepted() {
		if ofMediaType(r.Name) == V1 {
			offers = append(slices.Clip(offers), r.Name)
		}
	}
	best, _ := x.Negotiate(offers) // "" if none is acceptable
	return best
}
