// Package response writes RDF responses as OSLC Core does: resources, lists, Atom
// and oslc:Error. The other protocols use it where a client asks them for RDF.
package response

import (
	"io"
	"iter"
	"net/http"
	"slices"
	"time"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// VersionHeader names the version of Core that a response is in.
const VersionHeader = "OSLC-Core-Version"

// A Writer writes a response in the syntax that was negotiated.
type Writer struct {
	Exchange  *exchange.Exchange
	MediaType string
	Syntax    rdf.Syntax
	Options   rdf.WriteOptions
	publisher baseurl.Publisher
	loss      rdfio.Loss
	NeedsPage bool      // the list is paged, and the page is not described yet
	Title     string    // of a list, for Atom
	Updated   time.Time // for an entry that has no date of its own
}

// Negotiate returns a Writer for the RDF syntax that the client prefers. Call it before
// any write, so that a request which cannot be answered changes nothing.
func Negotiate(x *exchange.Exchange) (*Writer, error) {
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	return New(x, mediaType), err
}

// setVersion names the version of Core in the response, and in its ETag.
func setVersion(x *exchange.Exchange) {
	x.Variant = dialect.CoreVersion(x)
	x.Set(VersionHeader, x.Variant)
}

// New returns a Writer for a media type.
func New(x *exchange.Exchange, mediaType string) *Writer {
	setVersion(x)
	options := rdf.WriteOptions{Prefixes: builtinPrefixes, Indent: x.WantsIndent(), Repeats: repeatsInDiscovery}
	return &Writer{Exchange: x, MediaType: mediaType, Syntax: exchange.SyntaxOf(mediaType), Options: options, publisher: baseurl.Publisher{Base: x.BaseURL}}
}

// Using makes the Writer use a schema's prefixes and, in JSON, its cardinalities.
func (out *Writer) Using(s *shapes.Schema) *Writer {
	out.Options.Prefixes = s.Prefixes
	if out.Syntax == rdf.OSLCJSON {
		out.Options.Repeats = func(property rdf.IRI) bool {
			p := s.Property(property)
			// JSON clients take a person's name for one string, whatever FOAF allows.
			return p != nil && p.Many && naming.Namespace(property) != vocab.FOAF || repeatsInDiscovery(property)
		}
	}
	return out
}

func repeatsInDiscovery(property rdf.IRI) bool {
	switch property {
	case vocab.OSLCServiceProvider, vocab.OSLCService, vocab.OSLCCreationFactory, vocab.OSLCQueryCapability,
		vocab.OSLCSelectionDialog, vocab.OSLCCreationDialog, vocab.OSLCPrefixDefinition, vocab.OSLCResourceType, vocab.OSLCUsage,
		vocab.OSLCProperty, vocab.OSLCAllowedValue, vocab.OSLCDescribes, vocab.OSLCRange, vocab.OSLCComment,
		vocab.RDFSMember, vocab.OwnChild, vocab.OwnEdit, vocab.OwnRemoved, vocab.OwnAdded:
		return true
	}
	return false
}

// publish prepares a description for writing, and modifies its graph.
func (out *Writer) publish(d rdf.Description) rdf.Description {
	d = out.publisher.Publish(d)
	if out.Syntax != rdf.RDFXML && out.Syntax != rdf.OSLCJSON {
		return d
	}
	out.loss.Syntax = out.Syntax
	d.Graph = out.loss.Filter(d.Graph)
	for i := 0; out.Syntax == rdf.OSLCJSON && i < len(d.Graph); i++ {
		d.Graph[i].Object = merge.PlainInJSON(d.Graph[i].Object)
	}
	return d
}

func (out *Writer) write(status int, write func(*rdf.Writer) error) error {
	return out.Exchange.Send(status, out.MediaType, func(w io.Writer) error {
		defer ReportLoss(out.Exchange, &out.loss)
		writer := rdf.NewWriter(w, out.Syntax, out.Options)
		if err := write(writer); err != nil {
			return err
		}
		return writer.Close()
	})
}

// Send sends a description, and modifies its graph.
func (out *Writer) Send(status int, d rdf.Description) error {
	if out.IsAtom() {
		return out.sendEntry(status, d)
	}
	d = out.publish(d)
	return out.write(status, func(w *rdf.Writer) error {
		if d.Subject.IsIRI() {
			return w.WriteNamed(d.Subject, d)
		}
		return w.Write(d)
	})
}

// SendList sends a container and its members, and modifies their graphs.
func (out *Writer) SendList(d rdf.Description, members iter.Seq2[rdf.Description, error], properties ...rdf.IRI) error {
	if out.NeedsPage {
		out.DescribePage(DocumentOf(&d), UnknownTotal, "", "")
	}
	if out.IsAtom() {
		return out.SendFeed(d, members)
	}
	published := func(yield func(rdf.Description, error) bool) {
		for member, err := range members {
			if !yield(out.publish(member), err) {
				return
			}
		}
	}
	return out.write(http.StatusOK, func(w *rdf.Writer) error { return w.WriteList(out.publish(d), published, properties...) })
}

// SendResource sends a resource whole, with its validators.
func (out *Writer) SendResource(status int, res *resource.Resource) error {
	out.Exchange.SetValidators(res)
	return out.Using(res.Project.Schema).Send(status, res.Representation())
}

// Send sends a description with IRIs in their stored form as Core does, in a
// syntax and under a media type. It modifies the description's graph.
func Send(x *exchange.Exchange, mediaType string, syntax rdf.Syntax, d rdf.Description) error {
	out := New(x, mediaType)
	out.Syntax = syntax
	return out.Send(http.StatusOK, d)
}

var builtinPrefixes = vocab.Prefixes()

// SetValidators gives a response the validators of a resource, as a selection shows it.
func SetValidators(x *exchange.Exchange, res *resource.Resource, selection resource.Selection) {
	x.SetValidators(res)
	if slices.ContainsFunc(selection, func(s resource.Selected) bool { return s.Nested != nil || s.Property == vocab.OwnChild }) {
		x.ShowsOthers()
	}
}
