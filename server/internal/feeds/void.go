package feeds

import (
	"io"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/jargon"
	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/internal/transfer"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// dataset is the graph, as far as the caller may read it.
const dataset rdf.IRI = voidPath + "#dataset"

func getVoID(x *exchange.Exchange) error {
	description, set := about(rdf.IRI(x.Path)), dataset.Term()
	description.link(description.Subject, vocab.RDFType, jargon.VoIDDatasetDescriptionClass)
	description.link(description.Subject, jargon.FOAFPrimaryTopic, dataset)
	description.link(set, vocab.RDFType, jargon.VoIDDatasetClass)
	description.Graph.Add(set, vocab.DCTitle, rdf.String("oslcd at "+x.Site.Base()))
	description.Graph.Add(set, jargon.VoIDURISpace, rdf.String(x.URL(ops.ResourceIRI(""))))
	description.link(set, jargon.VoIDDataDump, dumpPath)
	description.link(set, jargon.VoIDSubset, fragmentsPath)
	description.link(set, jargon.VoIDURILookupEndpoint, "/describe?uri=")
	description.link(set, jargon.VoIDRootResource, "/catalog")
	description.link(set, jargon.TRSTrackedResourceSet, trsPath)
	reply, err := begin(x, linkedDataTypes, func(r *ops.Reader) error { return addStatistics(description, r) })
	if err != nil {
		return err
	}
	return reply.send(description)
}

func addStatistics(p *part, r *ops.Reader) error {
	set := dataset.Term()
	triples, err := r.Estimate(ops.Pattern{})
	if err != nil {
		return err
	}
	resources, err := r.Count(ops.Listing{})
	if err != nil {
		return err
	}
	p.Graph.Add(set, jargon.VoIDTriples, value.OfInt(triples))
	p.Graph.Add(set, jargon.VoIDEntities, value.OfInt(resources))
	namespaces := []string{vocab.DC, vocab.OSLC}
	for _, shape := range r.Catalog.Schema.Shapes {
		count, err := r.Count(ops.Listing{In: ops.Collection{Shape: shape}})
		if err != nil {
			return err
		} else if count == 0 {
			continue
		}
		partition := rdf.Blank(shape.Collection)
		p.Graph.Add(set, jargon.VoIDClassPartition, partition)
		p.link(partition, jargon.VoIDClass, shape.Class)
		p.Graph.Add(partition, jargon.VoIDEntities, value.OfInt(count))
		namespaces = append(namespaces, schema.Namespace(shape.Class))
	}
	slices.Sort(namespaces)
	for _, namespace := range slices.Compact(namespaces) {
		p.link(set, jargon.VoIDVocabulary, rdf.IRI(strings.TrimSuffix(namespace, "#"))) // as VoID names a vocabulary
	}
	return nil
}

var (
	dumpTypes      = []string{"application/n-quads", "application/n-triples", "text/turtle", "application/ld+json", "application/rdf+xml"}
	dumpExtensions = []string{"nq", "nt", "ttl", "jsonld", "rdf"}
)

// getDump streams what oslcd export writes.
func getDump(x *exchange.Exchange) error {
	reply, err := begin(x, dumpTypes, func(*ops.Reader) error { return nil })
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
		loss, err := transfer.Export(x.Context(), x.Ops, x.Caller, w, exchange.SyntaxOf(reply.mediaType), x.Site)
		if err == nil {
			x.ReportLoss(loss)
		}
		return err
	})
}
