// Package jazz serves the clients that were written for IBM's Jazz servers rather than for OSLC.
//
// They expect one application for each domain, at the context roots /ccm and /rm. Below those, the
// discovery documents, shapes and queries are those of the other protocols, with some IRIs spelled
// as these clients need them. Resources keep their own URIs. This package adds what only Jazz has:
// project areas, the addresses of DOORS Next's configurations, and EWM's work items.
//
// Jazz's ways of signing in are in package signin, with the others.
package jazz

import (
	"net/http"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
)

// A QueryReader reads a request's oslc_cm.query, in which some names stand for properties.
type QueryReader func(x *exchange.Exchange, r *resource.Reader, c catalog.Collection, names map[string]rdf.IRI) (query.Query, error)

// Protocol returns the routes that only Jazz has. Rewrite leads to the others.
func Protocol(readQuery QueryReader) exchange.Protocol {
	const get, post = http.MethodGet, http.MethodPost
	discovery := exchange.Unversioned(exchange.Protocol{Routes: []exchange.Route{
		{Method: get, Path: exchange.ProjectAreasPath, Handle: getProjectAreas},
		{Method: get, Path: exchange.ProjectAreasPath + "/:project", Handle: getProjectAreas},
		{Method: get, Path: baseurl.URNPath + ":urn", Handle: getTerms},

		{Method: get, Path: configCatalogPath, Handle: getConfigCatalog},
		{Method: get, Path: configProviderPath, Handle: getConfigProvider},
		{Method: get, Path: componentsPath + ":project", Handle: getComponents},
		{Method: get, Path: componentPath + ":project", Handle: getComponent},
		{Method: get, Path: componentPath + ":project/configurations", Handle: getConfigurations},
		{Method: get, Path: streamPath + ":id", Handle: getConfiguration},
		{Method: get, Path: baselinePath + ":id", Handle: getConfiguration},
		{Method: get, Path: streamPath + ":id/baselines", Handle: getConfigurations},
		{Method: get, Path: baselinePath + ":id/streams", Handle: getConfigurations},
		{Method: post, Path: streamPath + ":id/baselines", Handle: postConfiguration},
		{Method: post, Path: baselinePath + ":id/streams", Handle: postConfiguration},
		{Method: get, Path: taskPath + ":id", Handle: getTask},

		{Method: get, Path: workItemProjectsPath, Handle: getWorkItemProjects},
		{Method: get, Path: workItemProjectsPath + "/:project", Handle: getWorkItemProjects},
	}})
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // no other protocol has these paths
		Fail:   response.Fail,
		Routes: append(discovery.Routes,
			exchange.Route{Method: get, Path: "/oslc/contexts/:project/workitems", Handle: readQuery.getWorkItems},
			exchange.Route{Method: get, Path: workItemsPath + ":id", Handle: getWorkItem},
			exchange.Route{Method: get, Path: workItemsPath + ":id/:link", Handle: getWorkItemLinks},
		),
	}
}
