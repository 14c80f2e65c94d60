// Package core speaks OSLC Core 2.0 and 3.0, and with them the Linked Data
// Platform. It answers whatever no other protocol claims.
package core

import (
	"net/http"

	"oslcd/internal/format/rdfio"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
)

const (
	rootServicesPath = "/rootservices"
	catalogPath      = "/catalog"
	wellKnownCatalog = "/.well-known/oslc/sp-catalog"
)

// Protocol returns OSLC Core.
func Protocol() exchange.Protocol {
	const get, post, put, options = http.MethodGet, http.MethodPost, http.MethodPut, http.MethodOptions
	return exchange.Protocol{
		Claims:   func(*exchange.Exchange) bool { return true },
		Fail:     response.Fail,
		Announce: announce,
		Routes: []exchange.Route{
			{Method: get, Path: rootServicesPath, Handle: getRootServices, Unversioned: true},
			{Method: get, Path: "/.well-known/oslc/rootservices.xml", Handle: getRootServices, Unversioned: true},
			{Method: get, Path: wellKnownCatalog, Handle: getCatalog, Unversioned: true},
			{Method: get, Path: catalogPath, Handle: getCatalog, Unversioned: true},
			{Method: get, Path: exchange.CatalogPath, Handle: getCatalog, Unversioned: true},
			{Method: get, Path: exchange.ProjectPath, Handle: getProvider, Unversioned: true},

			{Method: get, Path: exchange.CollectionPath, Handle: getCollection},
			{Method: post, Path: exchange.CollectionPath, Handle: postCollection},
			{Method: options, Path: exchange.CollectionPath, Handle: collectionOptions, Unversioned: true},
			{Method: get, Path: exchange.CollectionPath + "/shape", Handle: getShape, Unversioned: true},
			{Method: get, Path: exchange.CollectionPath + queryShapePath, Handle: getQueryShape, Unversioned: true},
			{Method: get, Path: exchange.PredefinedPath, Handle: getCollection},
			{Method: post, Path: exchange.PredefinedPath, Handle: postQuery},

			{Method: get, Path: exchange.ResourcePath, Handle: getResource},
			{Method: put, Path: exchange.ResourcePath, Handle: putResource},
			{Method: http.MethodDelete, Path: exchange.ResourcePath, Handle: exchange.DeleteResource},
			{Method: options, Path: exchange.ResourcePath, Handle: resourceOptions},
			{Method: http.MethodPatch, Path: exchange.ResourcePath, Handle: patchResource},

			{Method: put, Path: exchange.ActionPath, Handle: putResource},
			{Method: http.MethodPatch, Path: exchange.ActionPath, Handle: patchResource},
			{Method: options, Path: exchange.ActionPath, Handle: actionOptions},

			{Method: get, Path: discussionPath, Handle: getDiscussion},
			{Method: post, Path: discussionPath, Handle: postComment},
			{Method: get, Path: commentPath, Handle: getComment},
			{Method: put, Path: commentPath, Handle: putComment},
			{Method: get, Path: commentPath + "/history", Handle: getHistory},
			{Method: http.MethodDelete, Path: commentPath, Handle: deleteComment},
			{Method: get, Path: historyPath, Handle: getHistory},
			{Method: get, Path: revisionPath, Handle: getRevision},
			{Method: post, Path: exchange.RevertPath, Handle: postRevert},
			{Method: post, Path: exchange.RestorePath, Handle: postRestore},
			{Method: get, Path: exchange.DeletedPath, Handle: getDeleted},
			{Method: get, Path: exchange.LinksPath, Handle: getLinks},
			{Method: post, Path: exchange.LinksPath, Handle: linksHandler(linkCollection.add)},
			{Method: put, Path: exchange.LinksPath, Handle: linksHandler(linkCollection.replace)},
			{Method: http.MethodDelete, Path: exchange.LinksPath, Handle: deleteLink},

			{Method: get, Path: "/describe", Handle: describe},
			{Method: get, Path: rdfio.SkolemPath + ":node", Handle: describeSelf},
		},
	}
}
