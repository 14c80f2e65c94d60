package response

import (
	"bytes"
	"maps"
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A Buffered is a response about the whole graph, such as a page of a feed. It is never
// streamed, so its ETag is a hash of its bytes and outlasts unrelated writes.
type Buffered struct {
	x         *exchange.Exchange
	MediaType string
	prefixes  map[string]string
}

// Begin negotiates a format, and calls read in a transaction. An anonymous caller who
// may read nothing is asked to sign in, rather than shown an empty graph.
func Begin(x *exchange.Exchange, offers []string, read func(*resource.Reader) error) (*Buffered, error) {
	mediaType, err := x.Negotiate(offers)
	if err != nil {
		return nil, err
	}
	prefixes := map[string]string{"trs": terms.TRS, "hydra": terms.Hydra, "void": terms.VoID, "sd": terms.SD}
	return &Buffered{x, mediaType, prefixes}, x.Read(func(r *resource.Reader) error {
		if _, err := r.RequireProjects(); err != nil {
			return err
		}
		maps.Copy(prefixes, r.Catalog.Schema.Prefixes)
		return read(r)
	})
}

// A Part is a description, and the graph that N-Quads puts it in.
type Part struct {
	rdf.Description
	GraphName rdf.Term
}

// About returns the part that will describe an IRI.
func About(subject rdf.IRI) *Part {
	return &Part{Description: rdf.Description{Subject: subject.Term()}}
}

// Add adds a value to the subject.
func (p *Part) Add(property rdf.IRI, object rdf.Term) { p.Graph.Add(p.Subject, property, object) }

// Link adds links from a node, but none to "".
func (p *Part) Link(node rdf.Term, property rdf.IRI, targets ...rdf.IRI) {
	for _, target := range targets {
		if target != "" {
			p.Graph.Add(node, property, target.Term())
		}
	}
}

// Send sends the parts, and modifies their graphs.
func (r *Buffered) Send(parts ...*Part) error {
	var body bytes.Buffer
	syntax := exchange.SyntaxOf(r.MediaType)
	writer := rdf.NewWriter(&body, syntax, rdf.WriteOptions{Prefixes: r.prefixes, Repeats: repeatsInFeeds})
	loss := &rdfio.Loss{Syntax: syntax}
	for _, p := range parts {
		d := r.x.BaseURL.Publish(p.Description)
		if syntax == rdf.RDFXML || syntax == rdf.OSLCJSON { // which cannot write every triple
			d.Graph = loss.Filter(d.Graph)
		}
		if err := writer.WriteNamed(p.GraphName, d); err != nil {
			return err
		}
	}
	if err := writer.Close(); err != nil {
		return err
	}
	if err := loss.WriteComment(&body); err != nil {
		return err
	}
	ReportLoss(r.x, loss)
	r.x.Variant = dialect.CoreVersion(r.x)
	return r.x.SendBytes(http.StatusOK, r.MediaType, body.Bytes())
}

// SendCore is Send for a document that OSLC clients read.
func (r *Buffered) SendCore(p *Part) error {
	setVersion(r.x)
	return r.Send(p)
}

func repeatsInFeeds(property rdf.IRI) bool {
	return property == vocab.RDFSMember || property == terms.LDPMember || property == terms.TRSChange
}
