package listing

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A LinkQuery asks for the links to some resources, which may be another server's.
type LinkQuery struct {
	Resources  []rdf.IRI
	Properties []rdf.IRI // none for all
	Outgoing   bool      // also for the links from them
}

// Links returns the links that a page of the visible resources have, of those that a query asks for.
// In a configuration, a link to a resource of this server counts only if that is selected too.
func Links(r *resource.Reader, q LinkQuery, page query.Page) (links rdf.Graph, result *query.Result, err error) {
	asked, targets := map[rdf.Term]bool{}, make([]rdf.Term, len(q.Resources))
	for i, iri := range q.Resources {
		asked[iri.Term()], targets[i] = true, iri.Term()
	}
	var where query.Or
	for _, property := range q.Properties {
		where = append(where, query.Equals(property, targets...))
	}
	if len(where) == 0 {
		where = append(where, query.Equals(query.AnyProperty, targets...))
	}
	if q.Outgoing {
		where = append(where, query.Is(q.Resources))
	}
	matches, err := Match(r, Listing{Query: query.Query{Where: where}, Page: page})
	if err != nil {
		return nil, nil, err
	}
	for {
		res, err := Next(r, matches)
		if err != nil || res == nil {
			return links, matches.result, err
		}
		for _, t := range res.Graph {
			if t.Subject != res.Subject() || len(q.Properties) > 0 && !slices.Contains(q.Properties, t.Predicate) {
				continue
			}
			if (asked[t.Object] || q.Outgoing && asked[t.Subject] && isLink(res.Shape, t)) && isSelected(r, t.Object.IRI()) {
				links = append(links, t)
			}
		}
	}
}

// isLink reports whether a triple leads to something else than a class, a choice or what the server sets.
func isLink(shape *shapes.Shape, t rdf.Triple) bool {
	p := shape.Property(t.Predicate)
	return t.Object.IsIRI() && t.Predicate != vocab.RDFType && !slices.Contains(shapes.Managed[:], t.Predicate) && (p == nil || len(p.Allowed) == 0)
}

func isSelected(r *resource.Reader, iri rdf.IRI) bool {
	if _, local := resource.IdentifierOf(iri); !local || r.Configuration == nil {
		return true
	}
	_, err := r.Get(iri)
	return !resource.IsAbsent(err)
}
