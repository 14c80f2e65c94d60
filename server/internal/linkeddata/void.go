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
	"oslcd/vocab"
)

// dataset is the graph, as far as the caller may read it.
const dataset rdf.IRI = voidPath + "#dataset"

func getVoID(x *exchange.Exchange) error {
	description, set := about(rdf.IRI(x.Path)), dataset.Term()
	description.link(description.Subject, vocab.RDFType, terms.VoIDDatasetDescriptionClass)
	description.link(description.Subject, terms.FOAFPrimaryTopic, dataset)
	description.link(set, vocab.RDFType, terms.VoIDDatasetClass)
	description.Graph.Add(set, vocab.DCTitle, rdf.String("oslcd at "+x.Site.Base()))
	description.Graph.Add(set, terms.VoIDURISpace, rdf.String(x.URL(resource.ResourceIRI(""))))
	description.link(set, terms.VoIDDataDump, dumpPath)
	description.link(set, terms.VoIDSubset, fragmentsPath)
	description.link(set, terms.VoIDURILookupEndpoint, "/describe?uri=")
	description.link(set, terms.VoIDRootResource, "/catalog")
	description.link(set, terms.TRSTrackedResourceSet, trsPath)
	reply, err := begin(x, linkedDataTypes, func(r *resource.Reader) error { return addStatistics(description, r) })
	if err != nil {
		return err
	}
	return reply.send(description)
}

func addStatistics(p *part, r *resource.Reader) error {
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
		p.link(partition, terms.VoIDClass, shape.Class)
		p.Graph.Add(partition, terms.VoIDEntities, literal.OfInt(count))
		namespaces = append(namespaces, naming.Namespace(shape.Class))
	}
	slices.Sort(namespaces)
	for _, namespace := range slices.Compact(namespaces) {
		p.link(set, terms.VoIDVocabulary, rdf.IRI(strings.TrimSuffix(namespace, "#"))) // as VoID names a vocabulary
	}
	return nil
}

var (
	dumpTypes      = []string{"application/n-quads", "application/n-triples", "text/turtle", "application/ld+json", "application/rdf+xml"}
	dumpExtensions = []string{"nq", "nt", "ttl", "jsonld", "rdf"}
)

// getDump streams what oslcd export writes.
func getDump(x *exchange.Exchange) error {
	reply, err := begin(x, dumpTypes, func(*resource.Reader) error { return nil })
	if err != nil {
		return err
	}
	x.Set("Content-Disposition", `attachment; filename="oslcd.`+dumpExtensions[slices.Index(dumpTypes, reply.mediaType)]+`"`)
	if x.Request.Method == http.MethodHead { // which would else be made whole, to be thrown away
		x.Set("Content-Type", reply.mediaType)
		x.SendStatus(http.StatusOK)
		return nil
	}
	return x.Send(http.StatusOK, reply.mediaType, func(w io.Writer) error {
		loss, err := rdfio.Export(x.Context(), x.Ops, x.Caller, w, exchange.SyntaxOf(reply.mediaType), x.Site)
		if err == nil {
			x.ReportLoss(loss)
		}
		return err
	})
}
