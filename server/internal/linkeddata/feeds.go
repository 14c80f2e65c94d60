// Package linkeddata lets other servers follow and query the graph: by a Tracked
// Resource Set, Triple Pattern Fragments, a VoID description with a dump, and
// incoming links. Each shows what the caller may read, and no more.
package linkeddata

import (
	"bytes"
	"maps"
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

const (
	trsPath       = exchange.FeedPath
	basePath      = trsPath + "/base"
	logPath       = trsPath + "/log"
	fragmentsPath = "/fragments"
	voidPath      = "/void"
	dumpPath      = "/dump"
	incomingPath  = "/incoming"
)

// Protocol returns the feeds. They share no path with another protocol, and
// leave it to the others to tell of a refusal.
func Protocol() exchange.Protocol {
	const get = http.MethodGet
	return exchange.Protocol{Announce: announce, Routes: []exchange.Route{
		{Method: get, Path: trsPath, Handle: getTrackedResourceSet},
		{Method: get, Path: basePath, Handle: getBase},
		{Method: get, Path: basePath + "/:page", Handle: getBase},
		{Method: get, Path: logPath + "/:page", Handle: getLog},
		{Method: get, Path: fragmentsPath, Handle: getFragment},
		{Method: get, Path: rdfio.SkolemPath + ":node/:label", Handle: getInnerNode},
		{Method: get, Path: voidPath, Handle: getVoID},
		{Method: get, Path: "/.well-known/void", Handle: getVoID},
		{Method: get, Path: dumpPath, Handle: getDump},
		{Method: get, Path: incomingPath, Handle: getIncoming},
	}}
}

// linkedDataTypes are offered to clients that know RDF rather than OSLC.
var linkedDataTypes = []string{"text/turtle", "application/n-quads", "application/n-triples", "application/ld+json", "application/rdf+xml"}

// A reply is a response in the making.
type reply struct {
	*exchange.Exchange
	mediaType string
	prefixes  map[string]string
}

// begin settles a reply's format and reads what it needs. A stranger who may
// read nothing is asked to sign in, rather than shown an empty graph.
func begin(x *exchange.Exchange, offers []string, read func(*resource.Reader) error) (*reply, error) {
	mediaType, err := x.Negotiate(offers)
	if err != nil {
		return nil, err
	}
	prefixes := map[string]string{"trs": terms.TRS, "hydra": terms.Hydra, "void": terms.VoID}
	return &reply{x, mediaType, prefixes}, x.Read(func(r *resource.Reader) error {
		if _, err := r.SomeProjects(); err != nil {
			return err
		}
		maps.Copy(prefixes, r.Catalog.Schema.Prefixes)
		return read(r)
	})
}

// A part is a description, and the graph that N-Quads puts it in.
type part struct {
	rdf.Description
	graph rdf.Term
}

// about returns the part that will describe an IRI.
func about(subject rdf.IRI) *part {
	return &part{Description: rdf.Description{Subject: subject.Term()}}
}

func (p *part) add(property rdf.IRI, object rdf.Term) { p.Graph.Add(p.Subject, property, object) }

// link adds links from a node, but none to "".
func (p *part) link(node rdf.Term, property rdf.IRI, targets ...rdf.IRI) {
	for _, target := range targets {
		if target != "" {
			p.Graph.Add(node, property, target.Term())
		}
	}
}

// send sends the parts, changing their graphs, unless the client has them already.
func (r *reply) send(parts ...*part) error {
	var body bytes.Buffer
	syntax := exchange.SyntaxOf(r.mediaType)
	writer := rdf.NewWriter(&body, syntax, rdf.WriteOptions{Prefixes: r.prefixes, Repeats: repeats})
	loss := &rdfio.Loss{Syntax: syntax}
	for _, p := range parts {
		d := r.Site.Publish(p.Description)
		if syntax == rdf.RDFXML || syntax == rdf.OSLCJSON { // which cannot write every triple
			d.Graph = loss.Filter(d.Graph)
		}
		if err := writer.WriteNamed(p.graph, d); err != nil {
			return err
		}
	}
	if err := writer.Close(); err != nil {
		return err
	}
	if err := loss.WriteComment(&body); err != nil {
		return err
	}
	r.ReportLoss(loss)
	return r.SendBytes(http.StatusOK, r.mediaType, body.Bytes())
}

// sendCore is send for a document that OSLC clients read.
func (r *reply) sendCore(p *part) error {
	r.Set("OSLC-Core-Version", r.CoreVersion())
	return r.send(p)
}

func repeats(property rdf.IRI) bool {
	return property == vocab.RDFSMember || property == terms.LDPMember || property == terms.TRSChange
}

// requested returns the URL of the request, spelled as the client spelled it.
func requested(x *exchange.Exchange) rdf.IRI {
	address := x.URL(rdf.IRI(x.Path))
	if u := x.Request.URL; u.RawQuery != "" || u.ForceQuery {
		address += "?" + u.RawQuery
	}
	return rdf.IRI(address)
}
