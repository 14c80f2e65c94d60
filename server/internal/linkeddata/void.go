package linkeddata

import (
	"io"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/fragment"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// dataset is the graph, as far as the caller may read it.
const dataset rdf.IRI = voidPath + "#dataset"

func getVoID(x *exchange.Exchange) error {
	description, set := response.About(rdf.IRI(x.Path)), dataset.Term()
	description.Link(description.Subject, vocab.RDFType, terms.VoIDDatasetDescriptionClass)
	description.Link(description.Subject, terms.FOAFPrimaryTopic, dataset)
	description.Link(set, vocab.RDFType, terms.VoIDDatasetClass)
	description.Graph.Add(set, vocab.DCTitle, rdf.String("oslcd at "+x.BaseURL.Base()))
	description.Graph.Add(set, terms.VoIDURISpace, rdf.String(x.URL(resource.IRIOf(""))))
	description.Link(set, terms.VoIDSPARQLEndpoint, exchange.SPARQLPath)
	description.Link(set, terms.VoIDDataDump, rdf.IRI(x.InConfiguration(dumpPath)))
	description.Link(set, terms.VoIDSubset, rdf.IRI(x.InConfiguration(fragmentsPath)))
	description.Link(set, terms.VoIDURILookupEndpoint, rdf.IRI(exchange.WithParameter(x.InConfiguration("/describe"), "uri", "")))
	description.Link(set, terms.VoIDRootResource, "/catalog")
	description.Link(set, terms.TRSTrackedResourceSet, exchange.FeedPath)
	reply, err := response.Begin(x, linkedDataTypes, func(r *resource.Reader) error { return addStatistics(description, r) })
	if err != nil {
		return err
	}
	return reply.Send(description)
}

func addStatistics(p *response.Part, r *resource.Reader) error {
	set := dataset.Term()
	triples, err := fragment.Estimate(r, fragment.Pattern{})
	if err != nil {
		return err
	}
	resources, err := listing.Count(r, listing.Listing{})
	if err != nil {
		return err
	}
	p.Graph.Add(set, terms.VoIDTriples, literal.OfInt(triples))
	p.Graph.Add(set, terms.VoIDEntities, literal.OfInt(resources))
	namespaces := []string{vocab.DC, vocab.OSLC}
	for _, shape := range r.Catalog.Schema.Shapes {
		count, err := listing.Count(r, listing.Listing{In: catalog.Collection{Shape: shape}})
		if err != nil {
			return err
		} else if count == 0 {
			continue
		}
		partition := rdf.Blank(shape.Collection)
		p.Graph.Add(set, terms.VoIDClassPartition, partition)
		p.Link(partition, terms.VoIDClass, shape.Class)
		p.Graph.Add(partition, terms.VoIDEntities, literal.OfInt(count))
		namespaces = append(namespaces, naming.Namespace(shape.Class))
	}
	slices.Sort(namespaces)
	for _, namespace := range slices.Compact(namespaces) {
		p.Link(set, terms.VoIDVocabulary, rdf.IRI(strings.TrimSuffix(namespace, "#"))) // as VoID names a vocabulary
	}
	return nil
}

var (
	dumpTypes      = []string{"application/n-quads", "application/n-triples", "text/turtle", "application/ld+json", "application/rdf+xml"}
	dumpExtensions = []string{"nq", "nt", "ttl", "jsonld", "rdf"}
)

// getDump streams what oslcd export writes.
func getDump(x *exchange.Exchange) error {
	reply, err := response.Begin(x, dumpTypes, func(*resource.Reader) error { return nil })
	if err != nil {
		return err
	}
	x.Set("Content-Disposition", `attachment; filename="oslcd.`+dumpExtensions[slices.Index(dumpTypes, reply.MediaType)]+`"`)
	if x.Request.Method == http.MethodHead { // so that the dump is not generated and discarded
		x.Set("Content-Type", reply.MediaType)
		x.SendStatus(http.StatusOK)
		return nil
	}
	return x.Send(http.StatusOK, reply.MediaType, func(w io.Writer) error {
		loss, err := rdfio.Export(x.Context(), x.Service, x.Caller, w, exchange.SyntaxOf(reply.MediaType), x.BaseURL)
		if err == nil {
			response.ReportLoss(x, loss)
		}
		return err
	})
}
