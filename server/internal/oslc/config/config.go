// Package config speaks OSLC Configuration Management 1.0, as a local and as a global provider,
// without change sets. Package configurations has the rules and lists the IRIs. The dialogs, the
// previews and the Tracked Resource Set are with the others of their kind.
//
// None of its routes honours a configuration context.
package config

import (
	"maps"
	"net/http"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const (
	providerPath = "/config/provider"
	settingsPath = "/config/settings"
	shapesPath   = "/config/shapes/"

	componentsPath     = "/components"
	configurationsPath = "/configurations"

	ofComponentRoute = exchange.ComponentRoute + configurations.ConfigurationsPath
	baselinesRoute   = exchange.ConfigurationRoute + configurations.BaselinesPath
	streamsRoute     = exchange.ConfigurationRoute + configurations.StreamsPath
	selectionsRoute  = exchange.ConfigurationRoute + configurations.SelectionsPath
)

// Protocol returns OSLC Configuration Management.
func Protocol() exchange.Protocol {
	const get, put = http.MethodGet, http.MethodPut
	routes := []exchange.Route{
		{Method: get, Path: exchange.CatalogPath, Handle: getCatalog},
		{Method: get, Path: providerPath, Handle: getProvider},
		{Method: get, Path: settingsPath, Handle: getSettings},
		{Method: get, Path: shapesPath + ":shape", Handle: getShape},
		{Method: get, Path: exchange.ConfigurationSelectionPath, Handle: getDialog},
		{Method: get, Path: exchange.ConfigurationCreationPath, Handle: getDialog},

		{Method: get, Path: exchange.ComponentRoute, Handle: getComponent},
		{Method: put, Path: exchange.ComponentRoute, Handle: putComponent},
		{Method: get, Path: exchange.ConfigurationRoute, Handle: getConfiguration},
		{Method: put, Path: exchange.ConfigurationRoute, Handle: putConfiguration},
		{Method: http.MethodDelete, Path: exchange.ConfigurationRoute, Handle: deleteConfiguration},
		{Method: get, Path: selectionsRoute, Handle: getSelections},
		{Method: get, Path: exchange.VersionRoute, Handle: getVersion},
	}
	for route := range containers {
		routes = append(routes,
			exchange.Route{Method: get, Path: route, Handle: getContainer},
			exchange.Route{Method: http.MethodPost, Path: route, Handle: postContainer})
	}
	for _, route := range [...]string{
		exchange.ComponentRoute, ofComponentRoute, exchange.ConfigurationRoute, baselinesRoute, streamsRoute, selectionsRoute, exchange.VersionRoute,
	} {
		routes = append(routes, exchange.Route{Method: http.MethodOptions, Path: route, Handle: options})
	}
	return exchange.Unversioned(exchange.Protocol{Prepare: prepare, Announce: announce, Claims: claims, Fail: response.Fail, Routes: routes})
}

func claims(x *exchange.Exchange) bool {
	return x.Path == exchange.ConfigurationCatalogPath || x.Route == exchange.VersionRoute ||
		strings.HasPrefix(x.Route, "/config") || strings.HasPrefix(x.Route, componentsPath)
}

// prepare has the precondition of a POST to a container checked against the state that its GET gives.
func prepare(x *exchange.Exchange) {
	if x.Request.Method == http.MethodPost && containers[x.Route].shape != "" && dialect.Of(x) != dialect.Browser {
		x.SetConfiguration(resource.Metadata)
	}
}

// A target is what a request's path names, or lies below. The fields that it does not name are zero.
type target struct {
	component     configurations.Component
	configuration *configurations.Configuration
	version       *resource.Resource
}

func targetIn(x *exchange.Exchange, r *resource.Reader) (t target, err error) {
	switch {
	case x.Route == exchange.VersionRoute:
		t.version, err = x.VersionIn(r)
	case strings.HasPrefix(x.Route, exchange.ComponentRoute):
		t.component.Project, err = r.Project(x.Named.ByName("project"))
	case strings.HasPrefix(x.Route, exchange.ConfigurationRoute):
		t.configuration, err = configurations.Get(r, x.ConfigurationInPath())
		if err == nil && !hasRoute(t.configuration, x.Route) {
			err = noSuchAddress(x)
		}
	default:
		_, err = r.RequireProjects()
	}
	return t, err
}

// hasRoute reports whether a configuration is of the kind that has a route below its IRI.
func hasRoute(c *configurations.Configuration, route string) bool {
	switch route {
	case baselinesRoute:
		return !c.Baseline
	case streamsRoute:
		return c.Baseline
	case selectionsRoute:
		return !c.Global
	}
	return true
}

// readTarget is targetIn in a transaction of its own, which leaves the exchange's validators alone.
func readTarget(x *exchange.Exchange) (t target, err error) {
	err = x.Service.Read(x.Context(), x.Caller, func(r *resource.Reader) (err error) {
		t, err = targetIn(x, r)
		return err
	})
	return t, err
}

func options(x *exchange.Exchange) error {
	_, err := readTarget(x)
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}

// schema has the prefixes for responses, queries and OSLC JSON, and no shapes.
var schema = func() *shapes.Schema {
	prefixes := vocab.Prefixes()
	maps.Copy(prefixes, map[string]string{"oslc_config": terms.Config, "prov": terms.Prov, "trs": terms.TRS})
	return &shapes.Schema{Prefixes: prefixes}
}()

func negotiate(x *exchange.Exchange) (*response.Writer, error) {
	out, err := response.Negotiate(x)
	repeats := out.Options.Repeats
	out.Options.Prefixes = schema.Prefixes
	out.Options.Repeats = func(property rdf.IRI) bool {
		return property == vocab.DCSubject || property == terms.ConfigContribution || repeats(property) && property != vocab.OSLCServiceProvider
	}
	return out, err
}

var acceptPost = strings.Join(exchange.RDFTypes[:7], ", ")

// announce adds the headers that LDP and Core 3.0 want.
func announce(x *exchange.Exchange, status int) {
	if !claims(x) || !ldp.Exists(status) {
		return
	}
	link := func(to, relation rdf.IRI) { x.Add("Link", "<"+x.URL(to)+`>; rel="`+string(relation)+`"`) }
	switch c := containers[x.Route]; {
	case c.shape != "":
		x.Add("Link", ldp.ContainerLinks)
		link(shapesPath+c.shape, vocab.LDPConstrainedBy)
		x.Set("Accept-Post", acceptPost)
		if x.Route == configurationsPath {
			link(exchange.ConfigurationSelectionPath, vocab.OSLCSelectionDialog)
			link(exchange.ConfigurationCreationPath, vocab.OSLCCreationDialog)
		}
	case x.Route == exchange.ComponentRoute || x.Route == exchange.ConfigurationRoute || x.Route == exchange.VersionRoute:
		x.Add("Link", ldp.SourceLinks)
		link(rdf.IRI(x.Path+exchange.CompactSuffix), vocab.OSLCCompactClass)
	case x.Route == selectionsRoute || x.Route == providerPath:
		x.Add("Link", ldp.SourceLinks)
	default:
		return
	}
	x.Set("Allow", x.Allow)
}
