// Package linkeddata lets other servers query the graph: by SPARQL, Triple Pattern Fragments,
// a VoID description with a dump, and incoming links. Each shows only what the
// caller may read.
package linkeddata

import (
	"net/http"

	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

const (
	fragmentsPath = "/fragments"
	voidPath      = "/void"
	dumpPath      = "/dump"
	incomingPath  = "/incoming"
)

// Protocol returns the routes. They share no path with another protocol, and
// leave error responses to the protocol that claims the request.
func Protocol() exchange.Protocol {
	const get = http.MethodGet
	return exchange.Protocol{Routes: []exchange.Route{
		{Method: get, Path: fragmentsPath, Handle: getFragment},
		{Method: get, Path: rdfio.SkolemPath + ":node/:label", Handle: getInnerNode},
		{Method: get, Path: voidPath, Handle: getVoID},
		{Method: get, Path: "/.well-known/void", Handle: getVoID},
		{Method: get, Path: dumpPath, Handle: getDump},
		{Method: get, Path: incomingPath, Handle: getIncoming},
	}}
}

// linkedDataTypes are offered to clients that know RDF rather than OSLC.
var linkedDataTypes = []string{"text/turtle", "application/n-quads", "application/n-triples", "application/ld+json", "application/rdf+xml"}

// requested returns the URL of the request, spelled as the client spelled it.
func requested(x *exchange.Exchange) rdf.IRI {
	address := x.URL(rdf.IRI(x.Path))
	if u := x.Request.URL; u.RawQuery != "" || u.ForceQuery {
		address += "?" + u.RawQuery
	}
	return rdf.IRI(address)
}
