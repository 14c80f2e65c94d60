package linkeddata

import (
	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/sparqlio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

var resultFormats = []rdf.IRI{
	"SPARQL_Results_JSON", "SPARQL_Results_XML", "SPARQL_Results_CSV", "SPARQL_Results_TSV", "Turtle", "N-Triples", "N-Quads", "JSON-LD", "RDF_XML",
}

// getServiceDescription sends the SPARQL 1.1 Service Description.
func getServiceDescription(x *exchange.Exchange) error {
	format, err := chooseFormat(x, sparqlio.For(true))
	if err != nil {
		return err
	}
	x.Prefer(format.MediaType)
	reply, err := response.Begin(x, []string{format.MediaType}, func(*resource.Reader) error { return nil })
	if err != nil {
		return err
	}
	p := response.About(exchange.SPARQLPath)
	service, graphs := p.Subject, rdf.Blank("dataset")
	p.Link(service, vocab.RDFType, terms.SDServiceClass)
	p.Link(service, terms.SDEndpoint, exchange.SPARQLPath)
	p.Link(service, terms.SDSupportedLanguage, terms.SDSPARQL10Query, terms.SDSPARQL11Query, terms.SDSPARQL11Update)
	for _, name := range resultFormats {
		p.Link(service, terms.SDResultFormat, terms.Formats+name)
	}
	p.Link(service, terms.SDFeature, terms.SDUnionDefaultGraph, terms.SDBasicFederatedQuery)
	p.Link(service, terms.SDPropertyFeature, vocab.Own+"search")
	p.Link(service, terms.SDExtensionFunction, vocab.Own+"score")
	p.Link(service, terms.SDDefaultEntailmentRegime, terms.SimpleEntailment)
	p.Add(terms.SDDefaultDataset, graphs)
	p.Link(graphs, vocab.RDFType, terms.SDDatasetClass)
	p.Link(graphs, terms.SDDefaultGraph, dataset)
	p.Link(dataset.Term(), vocab.RDFType, terms.SDGraphClass, terms.VoIDDatasetClass)
	p.Link(dataset.Term(), terms.VoIDSPARQLEndpoint, exchange.SPARQLPath)
	return reply.Send(p)
}
