// Package attach speaks OSLC Core 3.0 Attachments: a container for each resource,
// the content of each attachment, and its descriptor.
package attach

import (
	"net/http"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	containerPath  = exchange.AttachmentsPath
	contentPath    = exchange.AttachmentPath
	descriptorPath = contentPath + attachments.DescriptorPath

	basicContainerClass rdf.IRI = vocab.LDP + "BasicContainer"
	nonRDFSourceClass   rdf.IRI = vocab.LDP + "NonRDFSource"
	describedBy         rdf.IRI = "http://www.w3.org/2007/05/powder-s#describedby"
	descriptorShape     rdf.IRI = "http://open-services.net/ns/core/shapes/3.0#AttachmentDescriptorShape"
)

// Protocol returns the routes of attachments. Package core links each resource to its container.
func Protocol() exchange.Protocol {
	const get, put, options = http.MethodGet, http.MethodPut, http.MethodOptions
	return exchange.Protocol{
		Claims:   claims,
		Fail:     fail,
		Announce: announce,
		Routes: []exchange.Route{
			{Method: get, Path: containerPath, Handle: getContainer},
			{Method: http.MethodPost, Path: containerPath, Handle: postContent},
			{Method: options, Path: containerPath, Handle: sendOptions},
			{Method: get, Path: contentPath, Handle: getContent},
			{Method: put, Path: contentPath, Handle: putContent},
			{Method: http.MethodDelete, Path: contentPath, Handle: deleteContent},
			{Method: options, Path: contentPath, Handle: sendOptions},
			{Method: get, Path: descriptorPath, Handle: getDescriptor},
			{Method: put, Path: descriptorPath, Handle: putDescriptor},
			{Method: options, Path: descriptorPath, Handle: sendOptions},
		},
	}
}

func claims(x *exchange.Exchange) bool { return strings.HasPrefix(x.Route, containerPath) }

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if dialect.Of(x) == dialect.Browser {
		page.Fail(x, refusal)
	} else {
		response.Fail(x, refusal)
	}
}

func keyOf(x *exchange.Exchange) string { return x.Named.ByName("attachment") }

func typeLinks(class rdf.IRI) string {
	return "<" + string(class) + `>; rel="type", <` + string(vocab.LDPResourceClass) + `>; rel="type"`
}

func descriptorLink(x *exchange.Exchange, content rdf.IRI) string {
	return "<" + x.InConfiguration(x.URL(content+attachments.DescriptorPath)) + `>; rel="describedby"`
}

// announce adds the headers that LDP and Attachments want of every response.
func announce(x *exchange.Exchange, status int) {
	if !claims(x) || !ldp.Exists(status) {
		return
	}
	content := rdf.IRI(strings.TrimSuffix(x.Path, attachments.DescriptorPath))
	switch x.Route {
	case containerPath:
		x.Add("Link", typeLinks(basicContainerClass))
		x.Set("Accept-Post", "*/*")
	case contentPath:
		x.Add("Link", typeLinks(nonRDFSourceClass), descriptorLink(x, content))
	case descriptorPath:
		x.Add("Link", ldp.SourceLinks, "<"+x.InConfiguration(x.URL(content))+`>; rel="describes"`,
			"<"+string(descriptorShape)+`>; rel="`+string(vocab.LDPConstrainedBy)+`"`)
	default:
		return
	}
	x.Set("Allow", x.Allow)
}

// find reads the resource that the path names, and its attachment if the path names one.
func find(x *exchange.Exchange) (of *resource.Resource, a attachments.Attachment, err error) {
	err = x.Read(func(r *resource.Reader) (err error) {
		if of, err = x.PathResource(r); err == nil && x.Route != containerPath {
			a, err = attachments.Get(r, of, keyOf(x))
		}
		return err
	})
	return of, a, err
}

func sendOptions(x *exchange.Exchange) error {
	_, _, err := find(x)
	if err == nil {
		x.SendStatus(http.StatusOK)
	}
	return err
}
