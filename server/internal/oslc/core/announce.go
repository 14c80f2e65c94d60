package core

import (
	"net/http"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

var acceptPost = strings.Join(exchange.RDFTypes[:7], ", ")

// ldpTypes has the routes of the LDP resources, each with the value of Link for its types.
var ldpTypes = map[string]string{
	exchange.CollectionPath: ldp.ContainerLinks, exchange.PredefinedPath: ldp.ContainerLinks, exchange.LinksPath: ldp.ContainerLinks,

	exchange.ResourcePath: ldp.SourceLinks, exchange.ResourcePath + exchange.CompactSuffix: ldp.SourceLinks,
	discussionPath: ldp.SourceLinks, commentPath: ldp.SourceLinks, historyPath: ldp.SourceLinks,
	catalogPath: ldp.SourceLinks, wellKnownCatalog: ldp.SourceLinks, exchange.CatalogPath: ldp.SourceLinks, exchange.ProjectPath: ldp.SourceLinks,
	exchange.CollectionPath + "/shape": ldp.SourceLinks, exchange.CollectionPath + queryShapePath: ldp.SourceLinks,
}

// announce adds the headers that LDP and Core 3.0 want of a response, whichever
// protocol gives it and whatever format it is in.
func announce(x *exchange.Exchange, status int) {
	announceVersion(x, status)
	if x.Route == exchange.ResourcePath {
		addResourceLinks(x)
		x.Set("Accept-Patch", acceptPatch)
	}
	if !ldp.Exists(status) {
		return
	}
	if types, ok := ldpTypes[x.Route]; ok {
		x.Add("Link", types)
		x.Set("Allow", x.Allow)
	}
	switch x.Route {
	case exchange.CollectionPath:
		announceCollection(x, status)
	case discussionPath, exchange.LinksPath, exchange.CollectionPath + "/create":
		x.Set("Accept-Post", acceptPost)
	case exchange.PredefinedPath:
		x.Set("Accept-Post", exchange.FormType)
	}
	if strings.HasPrefix(x.Route, exchange.ResourcePath) && brokeConstraint(x, status) {
		if res, err := x.Resource(); err == nil {
			x.Add("Link", constraintLink(x, res.Collection()))
		}
	}
}

// announceVersion names the version of Core in every answer in RDF, but for the
// service description of RM 1.0.
func announceVersion(x *exchange.Exchange, status int) {
	if version := x.Response.Header()[response.VersionHeader]; version != nil { //nolint:staticcheck // it is set in this spelling
		version[0] = dialect.CoreVersion(x)
		return
	}
	mediaType, _, _ := strings.Cut(x.ResponseType(), ";")
	if dialect.IsRDFType(mediaType) && status < http.StatusBadRequest && !strings.HasPrefix(x.Path, "/services/") {
		x.Set(response.VersionHeader, dialect.CoreVersion(x))
	}
}

func announceCollection(x *exchange.Exchange, status int) {
	x.Set("Accept-Post", acceptPost)
	c, found := x.FoundCollection()
	if !found {
		return
	}
	links := []string{
		link(x, c.Shape.Class, vocab.OSLCResourceType) + ", " + constraintLink(x, c),
		link(x, c.SelectionDialogIRI(), vocab.OSLCSelectionDialog),
		link(x, c.CreationDialogIRI(), vocab.OSLCCreationDialog),
	}
	if status >= http.StatusBadRequest {
		links = links[:1]
	}
	x.Add("Link", links...)
}

// brokeConstraint reports whether a write was refused with a status that a violation of its
// shape can cause. RM 1.0 uses 403.
func brokeConstraint(x *exchange.Exchange, status int) bool {
	return (status == http.StatusBadRequest || status == http.StatusForbidden || status == http.StatusConflict) &&
		x.Request.Method != http.MethodGet && x.Request.Method != http.MethodHead
}

func constraintLink(x *exchange.Exchange, c catalog.Collection) string {
	return link(x, c.ShapeIRI(), vocab.LDPConstrainedBy)
}

// addResourceLinks names the Compact and the attachments of the resource at the request's path. Both
// values share one allocation, and their list has room for the LDP types.
func addResourceLinks(x *exchange.Exchange) {
	base, context, header := x.BaseURL.Base(), x.InConfiguration(""), x.Response.Header()
	both := "<" + base + x.Path + exchange.CompactSuffix + context + `>; rel="` + string(vocab.OSLCCompactClass) + `"<` +
		base + x.Path + resource.AttachmentsPath + context + `>; rel="` + string(terms.OSLCAttachmentContainerClass) + `"`
	second := strings.LastIndexByte(both, '<')
	header["Link"] = append(append(make([]string, 0, 3), header["Link"]...), both[:second], both[second:])
}

// compactLink returns the value of the header Link that names a resource's Compact.
func compactLink(x *exchange.Exchange, res rdf.IRI) string {
	return link(x, rdf.IRI(x.InConfiguration(string(res+exchange.CompactSuffix))), vocab.OSLCCompactClass)
}

// link returns a value of the header Link, in one allocation.
func link(x *exchange.Exchange, target, relation rdf.IRI) string {
	base := ""
	if baseurl.IsLocal(target) {
		base = x.BaseURL.Base()
	}
	return "<" + base + string(target) + `>; rel="` + string(relation) + `"`
}
