// Package v1 holds what OSLC CM 1.0 and RM 1.0 share: which requests are
// theirs, their media types and prefixes, the catalog, and errors.
package v1

import (
	"net/http"
	"slices"
	"strings"

	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
)

// CoreCanAnswer reports whether Core has a format that the client accepts.
func CoreCanAnswer(x *exchange.Exchange) bool {
	_, err := x.Negotiate(exchange.RDFTypes)
	return err == nil
}

var coreReadTypes = append(slices.Clone(exchange.RDFTypes), atom.MediaType)

// PrefersCore reports whether Core has a format for a resource or a list that the
// client would rather have than any of the offers, as one that it names beside */*.
func PrefersCore(x *exchange.Exchange, offers []string) bool {
	if hasBody(x) {
		return x.Prefers(exchange.RDFTypes, offers)
	}
	return x.Prefers(coreReadTypes, offers)
}

// Claims reports whether a request may be for either protocol. Which one it is
// for depends on the type of the resource, so each route passes on what is not its own.
func Claims(x *exchange.Exchange) bool {
	switch d := dialect.Of(x); {
	case d == dialect.V1 || hasBody(x) && IsMediaType(x.ContentType()):
		return true
	case !slices.ContainsFunc(pathPrefixes, func(prefix string) bool { return strings.HasPrefix(x.Path, prefix) }):
		return false
	case d == dialect.Core:
		return !WantsCore(x) || hasBody(x) && hasV1XML(x)
	case d == dialect.Browser: // as Java's default Accept makes a client seem
		return hasBody(x) && (isXML(x.ContentType()) || IsJSON(x.ContentType())) || strings.HasPrefix(x.Path, "/catalog/")
	}
	return true
}

// pathPrefixes begin the addresses that have a 1.0 form.
var pathPrefixes = []string{"/resources/", "/projects/", "/catalog/", "/services/"}

func hasBody(x *exchange.Exchange) bool {
	method := x.Request.Method
	return method == http.MethodPost || method == http.MethodPut || method == http.MethodPatch
}

// HasCMParameter reports whether a request has one of CM 1.0's parameters.
func HasCMParameter(x *exchange.Exchange) bool {
	return x.Request.URL.RawQuery != "" && hasParameter(x, "oslc_cm.")
}

func hasParameter(x *exchange.Exchange, prefix string) bool {
	return slices.ContainsFunc(x.Parameters(), func(p exchange.Parameter) bool { return strings.HasPrefix(p.Name, prefix) })
}

// WantsCore reports whether a request asks for its answer in Core.
func WantsCore(x *exchange.Exchange) bool { return dialect.Of(x) == dialect.Core && !readsFeed(x) }

// readsFeed reports whether a CM 1.0 query comes from a feed reader. Those list
// RDF/XML after Atom, and mean RSS 1.0 by it.
func readsFeed(x *exchange.Exchange) bool {
	if !HasCMParameter(x) || x.Header(dialect.CoreVersionHeader) != "" || hasParameter(x, "oslc.") || hasBody(x) {
		return false
	}
	best, _ := x.Negotiate(allTypes)
	return best == atom.MediaType
}

var allTypes = slices.Concat(ChangeRequestTypes, []string{atom.MediaType}, exchange.RDFTypes)

// LeavesToCore reports whether a write whose body is in Core's namespaces is left wholly to
// Core. If it is not, it is answered in one of the offers.
func LeavesToCore(x *exchange.Exchange, offers []string) bool {
	_, unacceptable := x.Negotiate(offers)
	return CoreCanTake(x) && (WantsCore(x) || unacceptable != nil || PrefersCore(x, offers))
}

// CoreCanTake reports whether Core could both read the body and answer.
func CoreCanTake(x *exchange.Exchange) bool {
	return exchange.SyntaxOf(x.ContentType()) != 0 && dialect.Of(x) != dialect.V1
}
