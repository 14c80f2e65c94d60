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
func openLinks(x *exchange.Exchange) (c linkCollection, a *answer, err error) {
	name := x.Named.ByName("property")
	err = x.Read(func(r *resource.Reader) (err error) {
		if c.of, err = r.Get(x.ResourceIRI()); err != nil {
			return err
		}
		parser, err := parserOf(x, c.of.Project.Schema)
		if err != nil {
			return err
		}
		// What does not parse names no property, and is refused as that.
		if selection, _ := parser.Select("", name); len(selection) == 1 && selection[0].Nested == nil {
			c.property = x.Site.Local(selection[0].Property)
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
		a, err = negotiateItems(x)
	} else {
		a, err = negotiate(x)
	}
	return c, a.using(c.of.Project.Schema), err
}

func getLinks(x *exchange.Exchange) error {
	c, a, err := openLinks(x)
	if err != nil {
		return err
	}
	if c.property == vocab.OwnChild {
		return c.sendChildren(a)
	}
	if err := refuseQuery(x); err != nil {
		return err
	}
	if a.isAtom() {
		return c.sendFeed(a)
	}
	var l listing.Listing
	var links []graphs.Link
	var targets rdf.Description
	err = x.Read(func(r *resource.Reader) (err error) {
		if links, err = r.Links(c.of, c.property); err != nil {
			return err
		}
		if l, err = Listing(x, catalog.Collection{Project: c.of.Project}); err == nil && l.Select != nil {
			targets, err = listing.Select(r, c.of, resource.Selection{{Property: c.property, Nested: l.Select}}, x.Site)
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
	return c.send(a, http.StatusOK, links, about)
}

func (c linkCollection) send(a *answer, status int, links []graphs.Link, about rdf.Graph) error {
	d := newContainer(c.iri)
	d.add(vocab.OSLCTotalCount, literal.OfInt(len(links)))
	d.links(vocab.RDFSMember, links)
	d.Graph = append(d.Graph, about...)
	a.x.SetValidators(c.of)
	return a.send(status, *d.Description)
}

// sendFeed sends an entry for each link: its target if the caller can read that, and else its label.
func (c linkCollection) sendFeed(a *answer) error {
	l, err := Listing(a.x, catalog.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	var entries []rdf.Description
	err = a.x.Read(func(r *resource.Reader) error {
		for _, link := range graphs.LinksOf(c.of.Description(), c.property) {
			if !link.Target.IsIRI() {
				continue
			}
			d := newDocument(link.Target, "")
			d.text(vocab.DCTitle, link.Label)
			target, err := r.Get(link.Target.IRI())
			if err == nil {
				*d.Description, err = listing.Select(r, target, a.selecting(l.Select), a.x.Site)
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
	a.x.SetValidators(c.of)
	a.x.ShowsOthers()
	a.title, a.updated = c.of.Caption()+": "+c.of.Project.Schema.Name(c.property), c.of.Changed
	return a.sendFeed(*newContainer(c.iri).Description, each(entries))
}

// sendChildren answers as a query base does, since the children are a query's result.
func (c linkCollection) sendChildren(a *answer) error {
	paging, err := readPaging(a.x)
	if err != nil {
		return err
	}
	l, err := Listing(a.x, catalog.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	l.In, l.Page, l.Query.Where = catalog.Collection{}, paging.Page, query.And{resource.ChildrenOf(c.of), l.Query.Where}
	l.Select, a.title = a.selecting(l.Select), c.of.Caption()+": children"
	var results *listing.Results
	err = a.x.Read(func(r *resource.Reader) (err error) {
		results, err = listing.List(r, l)
		return err
	})
	if err != nil {
		return err
	}
	return a.sendList(describeResult(a, c.iri, paging, results), members(results, l.Query, paging.Start), vocab.RDFSMember)
}
