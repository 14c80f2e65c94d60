// Package core speaks OSLC Core 2.0 and 3.0, and with them the Linked Data
// Platform. It answers whatever no other protocol claims.
//
// A request may have its body or its parameters in one generation of OSLC and want
// its answer in another. OSLC 1.0 takes those, with the parts that Core exports.
package core

import (
	"net/http"
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const (
	rootServicesPath = "/rootservices"
	catalogPath      = "/catalog"
	wellKnownCatalog = "/.well-known/oslc/sp-catalog"
)

// PredefinedPath is the route of a predefined query.
const PredefinedPath = exchange.CollectionPath + "/queries/:query"

// Protocol returns OSLC Core.
func Protocol() exchange.Protocol {
	const get, post, put, options = http.MethodGet, http.MethodPost, http.MethodPut, http.MethodOptions
	return exchange.Protocol{
		Claims:   func(*exchange.Exchange) bool { return true },
		Fail:     Fail,
		Announce: announce,
		Routes: []exchange.Route{
			{Method: get, Path: rootServicesPath, Handle: getRootServices},
			{Method: get, Path: "/.well-known/oslc/rootservices.xml", Handle: getRootServices},
			{Method: get, Path: wellKnownCatalog, Handle: getCatalog},
			{Method: get, Path: catalogPath, Handle: getCatalog},
			{Method: get, Path: exchange.CatalogPath, Handle: getCatalog},
			{Method: get, Path: projectAreasPath, Handle: getProjectAreas},
			{Method: get, Path: projectAreasPath + "/:project", Handle: getProjectAreas},
			{Method: get, Path: exchange.ProjectPath, Handle: getProvider},

			{Method: get, Path: exchange.CollectionPath, Handle: getCollection},
			{Method: post, Path: exchange.CollectionPath, Handle: postCollection},
			{Method: options, Path: exchange.CollectionPath, Handle: collectionOptions},
			{Method: get, Path: exchange.CollectionPath + "/shape", Handle: getShape},
			{Method: get, Path: exchange.CollectionPath + queryShapePath, Handle: getQueryShape},
			{Method: get, Path: PredefinedPath, Handle: getCollection},
			{Method: post, Path: PredefinedPath, Handle: postQuery},

			{Method: get, Path: exchange.ResourcePath, Handle: getResource},
			{Method: put, Path: exchange.ResourcePath, Handle: putResource},
			{Method: http.MethodDelete, Path: exchange.ResourcePath, Handle: Delete},
			{Method: options, Path: exchange.ResourcePath, Handle: resourceOptions},
			{Method: http.MethodPatch, Path: exchange.ResourcePath, Handle: patchResource},

			{Method: put, Path: exchange.ActionPath, Handle: putResource},
			{Method: http.MethodPatch, Path: exchange.ActionPath, Handle: patchResource},
			{Method: options, Path: exchange.ActionPath, Handle: actionOptions},

			{Method: get, Path: discussionPath, Handle: getDiscussion},
			{Method: post, Path: discussionPath, Handle: postComment},
			{Method: get, Path: commentPath, Handle: getComment},
			{Method: http.MethodDelete, Path: commentPath, Handle: deleteComment},
			{Method: get, Path: historyPath, Handle: getHistory},
			{Method: get, Path: exchange.LinksPath, Handle: getLinks},
			{Method: post, Path: exchange.LinksPath, Handle: writingLinks(linkCollection.add)},
			{Method: put, Path: exchange.LinksPath, Handle: writingLinks(linkCollection.replace)},
			{Method: http.MethodDelete, Path: exchange.LinksPath, Handle: deleteLink},

			{Method: get, Path: "/describe", Handle: describe},
			{Method: get, Path: rdfio.SkolemPath + ":node", Handle: describeSelf},
		},
	}
}

var builtinPrefixes = vocab.Prefixes()

// Fail sends an oslc:Error, in RDF/XML if the client accepts no other RDF.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	if err != nil {
		mediaType = exchange.RDFTypes[0]
	}
	status := exchange.StatusOf(refusal.Kind())
	d := newDocument(rdf.Blank("error"), vocab.OSLCErrorClass)
	d.add(vocab.OSLCStatusCode, rdf.String(strconv.Itoa(status)))
	d.add(vocab.OSLCMessage, rdf.String(x.Message(refusal)))
	// If this fails the client has gone, and there is nobody left to tell.
	_ = answerIn(x, mediaType).send(status, *d.Description)
}
