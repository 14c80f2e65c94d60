package core

import (
	"cmp"
	"net/http"
	"slices"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/query"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A linkCollection is the values of one property of a resource, as the
// rdfs:member values of an address of their own.
type linkCollection struct {
	of       *ops.Resource
	property rdf.IRI
	iri      rdf.IRI
}

// openLinks finds the collection that the path names, and how to answer.
func openLinks(x *exchange.Exchange) (c linkCollection, a *answer, err error) {
	name := x.Named.ByName("property")
	err = x.Read(func(r *ops.Reader) (err error) {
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
	x.Set("Accept-Post", acceptPost)
	x.Set("Allow", x.Allow)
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
	var l ops.Listing
	var links []ops.Link
	var targets rdf.Description
	err = x.Read(func(r *ops.Reader) (err error) {
		if links, err = r.Links(c.of, c.property); err != nil {
			return err
		}
		if l, err = readListing(x, ops.Collection{Project: c.of.Project}); err == nil && l.Select != nil {
			targets, err = r.Select(c.of, query.Selection{{Property: c.property, Nested: l.Select}}, x.Site)
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case l.Select == nil: // the tag says nothing of the targets
		if unchanged, err := x.Unchanged(c.of); unchanged || err != nil {
			return err
		}
	}
	labels := slices.Collect(targets.Graph.Subjects(vocab.RDFSubject, targets.Subject))
	about := slices.DeleteFunc(targets.Graph, func(t rdf.Triple) bool { return t.Subject == targets.Subject || slices.Contains(labels, t.Subject) })
	return c.send(a, http.StatusOK, links, about)
}

// refuseQuery keeps a list that cannot be queried from passing for a query's result.
func refuseQuery(x *exchange.Exchange) error {
	for _, name := range [...]string{"oslc.where", "oslc.searchTerms", "oslc.orderBy"} {
		if x.Parameter(name) != "" {
			return fault.ListNotQueried.With(name)
		}
	}
	return nil
}

func (c linkCollection) send(a *answer, status int, links []ops.Link, about rdf.Graph) error {
	d := newContainer(c.iri)
	d.add(vocab.OSLCTotalCount, value.OfInt(len(links)))
	d.links(vocab.RDFSMember, links)
	d.Graph = append(d.Graph, about...)
	a.x.SetValidators(c.of)
	return a.send(status, *d.Description)
}

// sendFeed sends an entry for each link: its target if the caller can read that, and else its label.
func (c linkCollection) sendFeed(a *answer) error {
	l, err := readListing(a.x, ops.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	var entries []rdf.Description
	err = a.x.Read(func(r *ops.Reader) error {
		for _, link := range ops.LinksOf(c.of.Description(), c.property) {
			if !link.Target.IsIRI() {
				continue
			}
			d := newDocument(link.Target, "")
			d.text(vocab.DCTitle, link.Label)
			target, err := r.Get(link.Target.IRI())
			if err == nil {
				*d.Description, err = r.Select(target, a.selecting(l.Select), a.x.Site)
			}
			if err != nil && !ops.IsAbsent(err) {
				return err
			}
			entries = append(entries, *d.Description)
		}
		return nil
	})
	if err != nil {
		return err
	}
	a.title, a.updated = c.of.Caption()+": "+c.of.Project.Schema.Name(c.property), c.of.Changed
	return a.sendFeed(*newContainer(c.iri).Description, each(entries))
}

// sendChildren answers as a query base does, since the children are a query's result.
func (c linkCollection) sendChildren(a *answer) error {
	paging, err := readPaging(a.x)
	if err != nil {
		return err
	}
	l, err := readListing(a.x, ops.Collection{Project: c.of.Project})
	if err != nil {
		return err
	}
	l.In, l.Page, l.Query.Where = ops.Collection{}, paging.Page, query.And{ops.ChildrenOf(c.of), l.Query.Where}
	l.Select, a.title = a.selecting(l.Select), c.of.Caption()+": children"
	var results *ops.Results
	err = a.x.Read(func(r *ops.Reader) (err error) {
		results, err = r.List(l)
		return err
	})
	if err != nil {
		return err
	}
	return a.sendList(describeResult(a, c.iri, paging, results), members(results, l.Query, paging.Start), vocab.RDFSMember)
}

// read returns the links in the body: the members of its subject, or the values
// that it has for the collection's property.
func (c linkCollection) read(x *exchange.Exchange) ([]ops.Link, error) {
	body, err := readPartialBody(x, exchange.SyntaxOf(x.ContentType()), c.iri, c.of.Project.Schema)
	links := append(ops.LinksOf(body, vocab.RDFSMember), ops.LinksOf(body, c.property)...)
	// A body that has something to say, but no link, must not pass for an empty list.
	if len(links) == 0 && len(body.Graph) > 0 && body.Graph.Object(body.Subject, vocab.LDPHasMemberRelation).IsZero() {
		err = cmp.Or[error](err, fault.NoLinks)
	}
	for _, link := range links {
		if link.Target.IsBlank() {
			err = cmp.Or[error](err, fault.NotALink.With("[]", c.of.Project.Schema.Name(c.property)))
		}
	}
	return links, err
}

// change adds and removes links, and answers with the collection as it then is.
// If whole is set, it removes all that it does not add.
func (c linkCollection) change(a *answer, status int, add []ops.Link, remove []rdf.Term, whole bool) error {
	var links []ops.Link
	err := a.x.Write(func(w *ops.Writer) (err error) {
		if whole {
			c.of, err = w.SetLinks(c.of.IRI, a.x.Precondition(), c.property, add)
		} else {
			c.of, err = w.Relink(c.of.IRI, a.x.Precondition(), c.property, add, remove)
		}
		if err == nil {
			links, err = w.Links(c.of, c.property)
		}
		return err
	})
	if err != nil {
		return err
	}
	return c.send(a, status, links, nil)
}

func postLinks(x *exchange.Exchange) error {
	c, a, err := openLinks(x)
	if err != nil {
		return err
	}
	links, err := c.read(x)
	if err != nil {
		return err
	} else if len(links) == 0 {
		return fault.NoLinks
	}
	x.Set("Location", x.URL(c.iri))
	return c.change(a, http.StatusCreated, links, nil, false)
}

func putLinks(x *exchange.Exchange) error {
	c, a, err := openLinks(x)
	if err != nil {
		return err
	}
	links, err := c.read(x)
	if err != nil {
		return err
	}
	// No tag covers the children, so there is none to ask for.
	if x.RequireIfMatch && x.Precondition().Match == nil && c.property != vocab.OwnChild {
		return fault.NeedsIfMatch
	}
	return c.change(a, http.StatusOK, links, nil, true)
}

// deleteLink removes the link whose target the parameter uri names.
func deleteLink(x *exchange.Exchange) error {
	c, a, err := openLinks(x)
	if err != nil {
		return err
	}
	uri, err := x.Only("uri")
	if err != nil {
		return err
	} else if uri == "" {
		return fault.NeedsParameter.With("uri")
	}
	return c.change(a, http.StatusOK, nil, []rdf.Term{x.Site.Local(rdf.IRI(uri)).Term()}, false)
}
