package jazz

import (
	"net/http"
	"strings"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const owlSameAs rdf.IRI = vocab.OWL + "sameAs"

// getTerms resolves the http spelling of a URN: it describes the classes, properties and choices
// that have that URN before their fragment.
func getTerms(x *exchange.Exchange) error {
	urn := x.Named.ByName("urn")
	if !strings.HasPrefix(urn, "urn:") {
		return fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
	}
	projects, err := projectsInPath(x)
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	d, described := rdf.Description{Subject: rdf.IRI(x.Path).Term()}, map[rdf.IRI]bool{}
	describe := func(term, class rdf.IRI, label, comment string) {
		if document, _, _ := strings.Cut(string(term), "#"); document != urn || described[term] {
			return
		}
		described[term] = true
		node := (baseurl.URNPath + term).Term()
		d.Graph.Add(node, vocab.RDFType, class.Term())
		d.Graph.Add(node, owlSameAs, term.Term())
		d.Graph.Add(node, vocab.RDFSLabel, rdf.String(label))
		if comment != "" {
			d.Graph.Add(node, vocab.RDFSComment, rdf.String(comment))
		}
	}
	for _, project := range projects {
		for _, shape := range project.Schema.Shapes {
			describe(shape.Class, vocab.RDFS+"Class", shape.Title, shape.Description)
			for _, p := range shape.Properties {
				describe(p.Definition, vocab.RDF+"Property", p.Title, p.Description)
				for _, choice := range p.Allowed {
					describe(choice.Value.IRI(), vocab.RDFS+"Resource", choice.Label, "")
				}
			}
		}
	}
	if !described[rdf.IRI(urn)] {
		d.Graph.Add(d.Subject, owlSameAs, rdf.IRI(urn).Term())
	}
	return out.Send(http.StatusOK, d)
}
