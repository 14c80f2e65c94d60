package core

import (
	"net/http"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A linkCollection is the values of one property of a resource, as the
// rdfs:member values of an address of their own.
type linkCollection struct {
	of       *resource.Resource
	property rdf.IRI
	iri      rdf.IRI
}

// openLinks finds the collection that the path names, and how to answer.
func openLinks(x *exchange.Exchange) (c linkCollection, out *response.Writer, err error) {
	name := x.Named.ByName("property")
	err = x.Read(func(r *resource.Reader) (err error) {
		if c.of, err = r.Get(x.ResourceIRI()); err != nil {
			return err
		}
		parser, err := params.Parser(x, c.of.Project.Schema)
		if err != nil {
			return err
		}
		// A name that does not parse is reported as an unknown property.
		if selection, _ := parser.Select("", name); len(selection) == 1 && selection[0].Nested == nil {
			c.property = x.BaseURL.Local(selection[0].Property)
		}
		if !r.HasLinks(c.of, c.property) {
			return fault.NoSuchLinks.With(string(c.of.IRI), name)
		}
		return nil
	})
	if err != nil {
		return c, nil, err
	}
	c.iri = c.of.IRI + "/links/" + rdf.IRI(name)
	if x.Request.Method == http.MethodGet || x.Request.Method == http.MethodHead {
		out, err = response.NegotiateItems(x)
	} else {
		out, err = response.Negotiate(x)
	}
	return c, out.Using(c.of.Project.Schema), err
}

func getLinks(x *exchange.Exchange) error {
	c, out, err := openLinks(x)
	if err != nil {
		return err
	}
	if c.property == vocab.OwnChild {
		return c.sendChildren(out)
	}
	if err := params.RefuseQuery(x); err != nil {
		return err
	}
	if out.IsAtom() {
		return c.sendFeed(out)
	}
	var l listing.Listing
	var links []graphs.Link
	var targets rdf.Description
	err = x.Read(func(r *resource.Reader) (err error) {
		if links, err = r.Links(c.of, c.property); err != nil {
			return err
		}
		if l, err = params.Listing(x, catalog.Collection{Project: c.of.Project}); err == nil && l.Select != nil {
			targets, err = listing.Select(r, c.of, resource.Selection{{Property: c.property, Nested: l.Select}}, x.BaseURL)
		}
		return err
	})
	if err != nil {
		return err
	}
	if l.Select != nil {
		x.ShowsOthers()
	}
	labels := map[rdf.Term]bool{}
	for label := range targets.Graph.Subjects(vocab.RDFSubject, targets.Subject) {
		labels[label] = true
	}
	about := slices.DeleteFunc(targets.Graph, func(t rdf.Triple) bool { return t.Subject == targets.Subject || labels[t.Subject] })
	return c.send(out, http.StatusOK, links, about)
}

func (c linkCollection) send(out *response.Writer, status int, links []graphs.Link, about rdf.Graph) error {
	d := response.NewContainer(c.iri)
	d.Add(vocab.OSLCTotalCount, literal.OfInt(len(links)))
	d.Links(vocab.RDFSMember, links)
	d.Graph = append(d.Graph, about...)
	out.Exchange.SetValidators(c.of)
	return out.Send(status, *d.Description)
}

// sendFeed sends an entry for each link: its target if the caller can read that, and else its label.
func (c linkCollection) sendFeed(out *response.Writer) error {
	l, err := params.Listing(out.Exchange, catalog.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	var entries []rdf.Description
	err = out.Exchange.Read(func(r *resource.Reader) error {
		for _, link := range graphs.LinksOf(c.of.Description(), c.property) {
			if !link.Target.IsIRI() {
				continue
			}
			d := response.NewDocument(link.Target, "")
			d.Text(vocab.DCTitle, link.Label)
			target, err := r.Get(link.Target.IRI())
			if err == nil {
				*d.Description, err = listing.Select(r, target, out.Selecting(l.Select), out.Exchange.BaseURL)
			}
			if err != nil && !resource.IsAbsent(err) {
				return err
			}
			entries = append(entries, *d.Description)
		}
		return nil
	})
	if err != nil {
		return err
	}
	out.Exchange.SetValidators(c.of)
	out.Exchange.ShowsOthers()
	out.Title, out.Updated = c.of.Caption()+": "+c.of.Project.Schema.Name(c.property), c.of.Changed
	return out.SendFeed(*response.NewContainer(c.iri).Description, response.Each(entries))
}

// sendChildren answers as a query base does, since the children are a query's result.
func (c linkCollection) sendChildren(out *response.Writer) error {
	paging, err := params.Paging(out.Exchange)
	if err != nil {
		return err
	}
	l, err := params.Listing(out.Exchange, catalog.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	l.In = catalog.Collection{}
	l.Page = paging.Page
	l.Query.Where = query.And{resource.ChildrenOf(c.of), l.Query.Where}
	l.Select = out.Selecting(l.Select)
	out.Title = c.of.Caption() + ": children"
	var results *listing.Results
	err = out.Exchange.Read(func(r *resource.Reader) (err error) {
		results, err = listing.List(r, l)
		return err
	})
	if err != nil {
		return err
	}
	return out.SendList(describeResult(out, c.iri, paging, results), members(results, l.Query, paging.Start), vocab.RDFSMember)
}
