package web

import (
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/server/internal/web/testrun"
	"oslcd/store/query"
)

// links are those from and to a resource, for the template "links".
type links struct {
	Outgoing, Incoming []property
	Pager              pager // of the resources that link here
	Omitted            int   // further links that the same resources have to it
	Graph              *drawing
}

// maxLinksOfReferrer is by how many of its properties a resource that links here is listed.
const maxLinksOfReferrer = 10

func linkingTo(iri rdf.IRI) query.Query {
	return query.Query{Where: query.Equals(query.AnyProperty, iri.Term())}
}

func (l *links) addOutgoing(x *exchange.Exchange, pr *presenter, res *resource.Resource, triples rdf.Graph) error {
	group := pr.property(res.Shape, triples, 0)
	for i, v := range group.Values {
		t := v.triple
		if !pr.schema.Link(t.Predicate).Suspect {
			break
		}
		target, err := pr.Get(t.Object.IRI())
		if err != nil && !resource.IsAbsent(err) {
			return err
		}
		if group.Values[i].Flag, err = flagOfLink(x, pr.Reader, res, t, target); err != nil {
			return err
		}
	}
	l.Outgoing = append(l.Outgoing, group)
	return nil
}

// addIncomingPage adds a page of the links that lead to a node, and draws all the links.
// res is nil unless the node is a resource.
func (l *links) addIncomingPage(x *exchange.Exchange, n *page.Namer, s *shapes.Schema, centre page.Ref, res *resource.Resource) error {
	paging, err := x.Paging(pageSize)
	if err != nil {
		return err
	}
	referrers, result, err := testrun.Incoming(n.Reader, centre.IRI, paging.Page)
	if err != nil {
		return err
	}
	if x.Request.Method == http.MethodPost { // whose parameters are no part of an address
		l.Pager = pager{First: 1, Last: len(referrers), Total: result.Total}
	} else {
		l.Pager = pagerOf(x, rdf.IRI(x.Path), paging, result)
	}
	for _, referrer := range referrers {
		ref := page.RefOf(referrer.Resource)
		listed := min(len(referrer.Properties), maxLinksOfReferrer)
		l.Omitted += len(referrer.Properties) - listed
		for _, definition := range referrer.Properties[:listed] {
			v := valueView{Ref: &ref}
			if res != nil && s.Link(definition).Suspect {
				link := rdf.Triple{Subject: referrer.Subject(), Predicate: definition, Object: res.Subject()}
				if v.Flag, err = flagOfLink(x, n.Reader, referrer.Resource, link, res); err != nil {
					return err
				}
			}
			l.addIncoming(incomingLabel(s, referrer.Shape, definition, centre), definition, v)
		}
	}
	l.Graph = draw(centre, l.Incoming, l.Outgoing, result.Total-len(referrers))
	return nil
}

// addIncoming leaves out a link that the resource states too, from its own end.
func (l *links) addIncoming(label string, definition rdf.IRI, v valueView) {
	same := func(other valueView) bool { return other.Ref != nil && other.Ref.IRI == v.Ref.IRI }
	if slices.ContainsFunc(l.Outgoing, func(p property) bool { return p.Label == label && slices.ContainsFunc(p.Values, same) }) {
		return
	}
	at := slices.IndexFunc(l.Incoming, func(p property) bool { return p.Hint == hintOf(definition) && p.Label == label })
	if at < 0 {
		at = len(l.Incoming)
		l.Incoming = append(l.Incoming, property{Label: label, Hint: hintOf(definition)})
	}
	l.Incoming[at].Values = append(l.Incoming[at].Values, v)
}

// incomingLabel names the resources of a shape that have a link to something.
func incomingLabel(s *shapes.Schema, from *shapes.Shape, definition rdf.IRI, to page.Ref) string {
	if label := s.Link(definition).InverseLabel; label != "" {
		return label
	}
	label := literal.Truncate(s.TitleOf(from, definition), resource.MaxNameLength)
	if strings.TrimSuffix(label, "s") == to.Kind { // a release's page need not say "Release of"
		return page.Plural(from.Root())
	}
	return label + " of"
}
