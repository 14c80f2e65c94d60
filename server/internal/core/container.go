package core

import (
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/ops"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const containerLinks = "<" + string(vocab.LDPDirectContainerClass) + `>; rel="type", <` + string(vocab.LDPResourceClass) + `>; rel="type"`

var acceptPost = strings.Join(exchange.RDFTypes[:7], ", ")

// announceContainer sends the headers by which generic tools know an LDP container.
func announceContainer(x *exchange.Exchange, c ops.Collection) {
	x.Add("Link", containerLinks+", <"+x.URL(c.Shape.Class)+`>; rel="`+string(vocab.OSLCResourceType)+`", `+constraintLink(x, c))
	x.Set("Accept-Post", acceptPost)
	x.Set("Allow", x.Allow)
}

// containerTag returns the ETag that LDP wants of a container. Any write may change a result.
func containerTag(r *ops.Reader, a *answer) string {
	var room [24]byte
	return string(append(strconv.AppendUint(append(room[:0], `W/"`...), r.Stamp(a.mediaType, strings.Join(a.x.Request.Header["Prefer"], ",")), 10), '"'))
}

func constraintLink(x *exchange.Exchange, c ops.Collection) string {
	return "<" + x.URL(c.ShapeIRI()) + `>; rel="` + string(vocab.LDPConstrainedBy) + `"`
}

// constrainedBy points at the shape, for a write that it may refuse.
func constrainedBy(x *exchange.Exchange, c ops.Collection) { x.Add("Link", constraintLink(x, c)) }

func collectionOptions(x *exchange.Exchange) error {
	c, err := x.Collection()
	if err == nil {
		announceContainer(x, c)
		x.SendStatus(http.StatusOK)
	}
	return err
}

// postCollection creates a resource, or answers a query that comes as a form.
func postCollection(x *exchange.Exchange) error {
	if x.ContentType() == exchange.FormType {
		return postQuery(x)
	}
	c, err := x.Collection()
	if err != nil {
		return err
	}
	constrainedBy(x, c)
	a, body, err := readPosted(x, c.IRI(), c.Project.Schema)
	if err != nil {
		return err
	}
	var resource *ops.Resource
	err = x.Write(func(w *ops.Writer) (err error) {
		resource, err = w.Create(c, body)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(resource.IRI))
	x.Add("Link", resourceLinks)
	x.Add("Link", x.CompactLink(resource.IRI)+`; anchor="`+x.URL(resource.IRI)+`"`)
	return a.sendResource(http.StatusCreated, resource)
}

// memberProperties returns the properties by which a container lists its members,
// as far as the header Prefer wants them.
func memberProperties(x *exchange.Exchange) []rdf.IRI {
	membership, containment := true, true
	if strings.Contains(strings.Join(x.Request.Header["Prefer"], ","), "return=representation") {
		minimal := x.Includes(vocab.LDPPreferMinimalContainer) || x.Includes(vocab.LDP+"PreferEmptyContainer")
		wanted := func(iri rdf.IRI) bool { return !x.Omits(iri) && (!minimal || x.Includes(iri)) }
		membership, containment = wanted(vocab.LDPPreferMembership), wanted(vocab.LDPPreferContainment)
		x.Set("Preference-Applied", "return=representation")
	}
	properties := make([]rdf.IRI, 0, 2)
	if membership {
		properties = append(properties, vocab.RDFSMember)
	}
	if containment {
		properties = append(properties, vocab.LDPContains)
	}
	return properties
}
