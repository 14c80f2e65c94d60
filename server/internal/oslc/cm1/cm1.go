// Package cm1 speaks OSLC Change Management 1.0.
//
// Its XML and JSON serialize the same tree of entries and fields. A view builds that tree
// from a graph, and a bodyParser builds an update from the tree.
package cm1

import (
	"net/http"

	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	v1 "oslcd/server/internal/oslc/v1"
)

// Protocol returns CM 1.0.
func Protocol() exchange.Protocol {
	const get, post, put = http.MethodGet, http.MethodPost, http.MethodPut
	return exchange.Protocol{
		Prepare: readParameters,
		Claims:  v1.Claims,
		Fail:    v1.Fail,
		Routes: []exchange.Route{
			{Method: get, Path: "/catalog", Handle: v1.GetCatalogs, Unversioned: true},
			{Method: get, Path: "/.well-known/oslc/sp-catalog", Handle: v1.GetCatalogs, Unversioned: true},
			{Method: get, Path: exchange.CatalogPath, Handle: v1.CM.GetCatalog, Unversioned: true},
			{Method: get, Path: v1.CM.ServicesPath(), Handle: getServices, Unversioned: true},

			{Method: get, Path: exchange.CollectionPath, Handle: getCollection},
			{Method: post, Path: exchange.CollectionPath, Handle: postCollection},

			{Method: get, Path: exchange.ResourcePath, Handle: getResource},
			{Method: put, Path: exchange.ResourcePath, Handle: putResource},
			{Method: http.MethodPatch, Path: exchange.ResourcePath, Handle: patchResource},
			{Method: put, Path: exchange.ActionPath, Handle: putResource},
			{Method: http.MethodPatch, Path: exchange.ActionPath, Handle: patchResource},
			{Method: http.MethodDelete, Path: exchange.ResourcePath, Handle: exchange.DeleteResource}, // for RM 1.0 too

			{Method: get, Path: exchange.LinksPath, Handle: getLinks},
			{Method: post, Path: exchange.LinksPath, Handle: postLinks},
			{Method: put, Path: exchange.LinksPath, Handle: putLinks},
		},
	}
}

// An entry is one value: a literal, or else a resource or a node inside one,
// with whichever of its fields are shown.
type entry struct {
	literal rdf.Term
	uri     string // as on the wire
	nodeID  string // of a node that has no URI
	label   string
	fields  []field
}

// A field is a property with its values. One that has none is unset.
type field struct {
	name   name
	values []entry
	list   bool // JSON has an array, even for one value
	// collref is where the values are, if XML does not have them in place.
	collref string
	// expanded puts the values inside the element that has the collref.
	expanded bool
}

func (e entry) isLiteral() bool { return !e.literal.IsZero() }
