// Package sparqlupdate carries out SPARQL updates, of the whole graph or of one resource.
//
// The operations of a request are evaluated in order, on drafts of the records that they change. Only the
// result is stored, by the same steps as any other write, so a resource gets one revision and may be invalid
// in between. The drafts are made before the write begins, and again inside it only if what they were made
// from has changed. So an update that is slow to evaluate is refused before it holds up anybody else.
package sparqlupdate

import (
	"bytes"
	"context"
	"io"
	"strconv"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/charset"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

// MediaType is the media type of an update.
const MediaType = "application/sparql-update"

// A Request is a parsed update.
type Request struct {
	operations    []*sparql.Operation
	lastWhere     int  // the position of the last operation that reads the graph
	digitBooleans bool // see hasDigitBooleans
}

// Parse parses an update, and refuses LOAD and the management of graphs. A syntax error wraps an *rdf.SyntaxError.
func Parse(text string, o sparql.ParseOptions) (*Request, error) {
	operations, err := sparql.ParseUpdate(text, o)
	if err != nil {
		return nil, fault.Of(fault.OfSyntax("SPARQL Update", err)).Because(err)
	}
	r := &Request{operations: operations, digitBooleans: hasDigitBooleans(text)}
	for i, op := range operations {
		switch op.Keyword() {
		case "INSERT DATA", "DELETE DATA":
		case "DELETE WHERE", "MODIFY":
			r.lastWhere = i
		default:
			return nil, atOperation(op, fault.SPARQLGraphManagement.With(op.Keyword()))
		}
	}
	return r, nil
}

// ParsePatch is Parse for the body of a PATCH, which is read with the options of a body in RDF.
// As in one Turtle document, a blank node's label means the same node throughout.
func ParsePatch(body []byte, o rdf.ReadOptions) (*Request, error) {
	text, err := io.ReadAll(charset.NewSource(bytes.NewReader(body), o.Charset))
	if err != nil {
		return nil, fault.OfSyntax("SPARQL Update", err)
	}
	return Parse(string(text), sparql.ParseOptions{Base: string(o.Base), Prefixes: o.Prefixes, MaxDepth: o.MaxDepth, SharedBlankLabels: true})
}

func atOperation(op *sparql.Operation, err error) error {
	line, column := op.Position()
	return withPlace(fault.AtOperation.With(strconv.Itoa(line), strconv.Itoa(column)), err)
}

// withPlace says where a refusal arose. It leaves any other error as it is.
func withPlace(place *fault.Error, err error) error {
	if err == nil || fault.Of(err).Kind() == fault.Internal {
		return err
	}
	return place.Because(err)
}

// A target takes the quads that operations delete and insert, in their stored form.
type target interface {
	delete(rdf.Quad) error
	insert([]rdf.Quad) error
}

// An evaluation runs a request's operations, and shows each the changes of the earlier ones.
type evaluation struct {
	base    *baseurl.Base
	overlay *sparql.Overlay
	isRead  bool // whether a later operation reads the overlay
}

// show tells later operations of a change to the default graph, or to a named one.
func (e *evaluation) show(t rdf.Triple, graph rdf.Term, present bool) {
	if e.isRead {
		e.overlay.Set(rdf.Quad{Triple: e.base.AbsoluteTriple(t), Graph: e.base.AbsoluteTerm(graph)}, present)
	}
}

func (e *evaluation) run(ctx context.Context, r *Request, o sparql.Options, to target) error {
	changed, nothing, triples := e.overlay.Dataset(), sparql.NewDataset(nil, nil), 0
	for i, op := range r.operations {
		dataset := changed
		if op.Keyword() == "INSERT DATA" || op.Keyword() == "DELETE DATA" {
			dataset = nothing // which costs nothing to open
		}
		deleted, inserted, err := op.Changes(ctx, dataset, o)
		if err != nil {
			return atOperation(op, err)
		}
		triples += len(deleted) + len(inserted)
		if triples > maxTriples {
			return tooLarge()
		}
		e.isRead = i < r.lastWhere
		if err := e.apply(ctx, deleted, inserted, to); err != nil {
			return err
		}
	}
	return nil
}

func (e *evaluation) apply(ctx context.Context, deleted, inserted []rdf.Quad, to target) error {
	for _, q := range deleted {
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := to.delete(e.stored(q)); err != nil {
			return err
		}
	}
	for i, q := range inserted {
		if _, ok := rdf.NTriples.Carries(q.Triple); !ok { // which a function such as STRLANG can make
			return fault.UpdateWithMalformedTerm.With(q.Subject.String() + " " + q.Predicate.Term().String() + " " + q.Object.String())
		}
		inserted[i] = e.stored(q)
	}
	return to.insert(inserted)
}

func (e *evaluation) stored(q rdf.Quad) rdf.Quad {
	t := rdf.Triple{Subject: e.base.LocalTerm(q.Subject), Predicate: e.base.Local(q.Predicate), Object: e.base.LocalTerm(q.Object)}
	return rdf.Quad{Triple: t, Graph: e.base.LocalTerm(q.Graph)}
}

// The most records and triples that one update may change.
const (
	maxRecords = 50_000
	maxTriples = 1_000_000
)

func tooLarge() error {
	return fault.UpdateTooLarge.With(strconv.Itoa(maxRecords), strconv.Itoa(maxTriples))
}
