package core

import (
	"cmp"
	"io"
	"iter"
	"net/http"
	"time"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// An answer writes a response in the syntax that was negotiated.
type answer struct {
	x         *exchange.Exchange
	mediaType string
	syntax    rdf.Syntax
	options   rdf.WriteOptions
	publisher baseurl.Publisher
	loss      rdfio.Loss
	needsPage bool      // the list is paged, and the page is not described yet
	title     string    // of a list, for Atom
	updated   time.Time // for an entry that has no date of its own
}

// negotiate comes before any change, so that a request which cannot be answered changes nothing.
func negotiate(x *exchange.Exchange) (*answer, error) {
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	return answerIn(x, mediaType), err
}

func answerIn(x *exchange.Exchange, mediaType string) *answer {
	x.Set(versionHeader, x.CoreVersion())
	options := rdf.WriteOptions{Prefixes: builtinPrefixes, Indent: x.WantsIndent(), Repeats: repeatsInDiscovery}
	return &answer{x: x, mediaType: mediaType, syntax: exchange.SyntaxOf(mediaType), options: options, publisher: baseurl.Publisher{Site: x.Site}}
}

// using writes with a schema's prefixes and, in JSON, its cardinalities.
func (a *answer) using(s *shapes.Schema) *answer {
	a.options.Prefixes = s.Prefixes
	if a.syntax == rdf.OSLCJSON {
		a.options.Repeats = func(property rdf.IRI) bool {
			p := s.Property(property)
			// JSON clients take a person's name for one string, whatever FOAF allows.
			return p != nil && p.Many && naming.Namespace(property) != vocab.FOAF || repeatsInDiscovery(property)
		}
	}
	return a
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

// Format returns how a syntax narrows a resource, for an update through it.
func Format(x *exchange.Exchange, syntax rdf.Syntax) merge.Format {
	return merge.ServedFormat(syntax, x.Site)
}

// publish readies a description for writing, changing its graph.
func (a *answer) publish(d rdf.Description) rdf.Description {
	d = a.publisher.Publish(d)
	if a.syntax != rdf.RDFXML && a.syntax != rdf.OSLCJSON {
		return d
	}
	a.loss.Syntax = a.syntax
	d.Graph = a.loss.Filter(d.Graph)
	for i := 0; a.syntax == rdf.OSLCJSON && i < len(d.Graph); i++ {
		d.Graph[i].Object = merge.PlainInJSON(d.Graph[i].Object)
	}
	return d
}

func (a *answer) write(status int, write func(*rdf.Writer) error) error {
	return a.x.Send(status, a.mediaType, func(w io.Writer) error {
		defer a.x.ReportLoss(&a.loss)
		writer := rdf.NewWriter(w, a.syntax, a.options)
		return cmp.Or(write(writer), writer.Close())
	})
}

// send sends a description, changing its graph.
func (a *answer) send(status int, d rdf.Description) error {
	if a.isAtom() {
		return a.sendEntry(status, d)
	}
	d = a.publish(d)
	return a.write(status, func(w *rdf.Writer) error {
		if d.Subject.IsIRI() {
			return w.WriteNamed(d.Subject, d)
		}
		return w.Write(d)
	})
}

// sendList sends a container and its members, changing their graphs.
func (a *answer) sendList(d rdf.Description, members iter.Seq2[rdf.Description, error], properties ...rdf.IRI) error {
	if a.needsPage {
		describePage(a, document{&d, d.Subject}, uncounted, "", "")
	}
	if a.isAtom() {
		return a.sendFeed(d, members)
	}
	published := func(yield func(rdf.Description, error) bool) {
		for member, err := range members {
			if !yield(a.publish(member), err) {
				return
			}
		}
	}
	return a.write(http.StatusOK, func(w *rdf.Writer) error { return w.WriteList(a.publish(d), published, properties...) })
}

// sendResource sends a resource whole, with its validators.
func (a *answer) sendResource(status int, res *resource.Resource) error {
	a.x.SetValidators(res)
	return a.using(res.Project.Schema).send(status, res.Representation())
}

// Answer negotiates a format, and returns what sends a resource in it.
func Answer(x *exchange.Exchange) (func(status int, res *resource.Resource) error, error) {
	a, err := negotiate(x)
	return a.sendResource, err
}

// Send sends a description with IRIs in their stored form as Core does, in a
// syntax and under a media type. It changes the description's graph.
func Send(x *exchange.Exchange, mediaType string, syntax rdf.Syntax, d rdf.Description) error {
	a := answerIn(x, mediaType)
	a.syntax = syntax
	return a.send(http.StatusOK, d)
}
