package core

import (
	"net/http"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/vocab"
)

func collectionOptions(x *exchange.Exchange) error {
	_, err := x.Collection()
	if err == nil {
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
	out, body, err := readPosted(x, c.IRI(), c.Project.Schema)
	if err != nil {
		return err
	}
	var res *resource.Resource
	err = x.Write(func(w *resource.Writer) (err error) {
		res, err = w.Create(c, body)
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(res.IRI))
	x.Add("Link", ldp.SourceLink)
	x.Add("Link", compactLink(x, res.IRI)+`; anchor="`+x.URL(res.IRI)+`"`)
	return out.SendResource(http.StatusCreated, res)
}

// memberProperties returns the properties by which a container lists its members,
// as far as the header Prefer wants them.
func memberProperties(x *exchange.Exchange) []rdf.IRI {
	membership, containment := true, true
	if strings.Contains(strings.Join(x.Request.Header["Prefer"], ","), "return=representation") {
		minimal := ldp.Includes(x, vocab.LDPPreferMinimalContainer) || ldp.Includes(x, vocab.LDP+"PreferEmptyContainer")
		wanted := func(iri rdf.IRI) bool { return !ldp.Omits(x, iri) && (!minimal || ldp.Includes(x, iri)) }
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
