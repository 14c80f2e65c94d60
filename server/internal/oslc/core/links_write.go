package core

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// read returns the links in the body: the members of its subject, or the values
// that it has for the collection's property.
func (c linkCollection) read(x *exchange.Exchange) ([]graphs.Link, error) {
	body, err := readPartialBody(x, exchange.SyntaxOf(x.ContentType()), c.iri, c.of.Project.Schema)
	if err != nil {
		return nil, err
	}
	links := append(graphs.LinksOf(body, vocab.RDFSMember), graphs.LinksOf(body, c.property)...)
	// A body that has triples, but no link, must not be taken for an empty list.
	if len(links) == 0 && len(body.Graph) > 0 && body.Graph.Object(body.Subject, vocab.LDPHasMemberRelation).IsZero() {
		return nil, fault.NoLinks
	}
	for _, link := range links {
		if link.Target.IsBlank() {
			return nil, fault.NotALink.With("[]", c.of.Project.Schema.Name(c.property))
		}
	}
	return links, nil
}

// change adds and removes links, and answers with the collection as it then is.
// If whole is set, it removes all that it does not add.
func (c linkCollection) change(out *response.Writer, status int, add []graphs.Link, remove []rdf.Term, whole bool) error {
	var links []graphs.Link
	err := out.Exchange.Write(func(w *resource.Writer) (err error) {
		if whole {
			c.of, err = w.SetLinks(c.of.IRI, out.Exchange.Precondition(), c.property, add)
		} else {
			c.of, err = w.Relink(c.of.IRI, out.Exchange.Precondition(), c.property, add, remove)
		}
		if err == nil {
			links, err = w.Links(c.of, c.property)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.send(out, status, links, nil)
}

// linksHandler returns a handler that finds the collection, and reads the body's links for write.
func linksHandler(write func(linkCollection, *response.Writer, []graphs.Link) error) func(*exchange.Exchange) error {
	return func(x *exchange.Exchange) error {
		c, out, err := openLinks(x)
		if err != nil {
			return err
		}
		links, err := c.read(x)
		if err != nil {
			return err
		}
		return write(c, out, links)
	}
}

func (c linkCollection) add(out *response.Writer, links []graphs.Link) error {
	if len(links) == 0 {
		return fault.NoLinks
	}
	out.Exchange.Set("Location", out.Exchange.URL(c.iri))
	return c.change(out, http.StatusCreated, links, nil, false)
}

func (c linkCollection) replace(out *response.Writer, links []graphs.Link) error {
	// No tag covers the children, so there is none to ask for.
	if out.Exchange.RequireIfMatch && out.Exchange.Precondition().Match == nil && c.property != vocab.OwnChild {
		return fault.NeedsIfMatch
	}
	return c.change(out, http.StatusOK, links, nil, true)
}

// deleteLink removes the link whose target the parameter uri names.
func deleteLink(x *exchange.Exchange) error {
	c, out, err := openLinks(x)
	if err != nil {
		return err
	}
	uri, err := x.Only("uri")
	if err != nil {
		return err
	} else if uri == "" {
		return fault.NeedsParameter.With("uri")
	}
	return c.change(out, http.StatusOK, nil, []rdf.Term{x.BaseURL.Local(rdf.IRI(uri)).Term()}, false)
}
