package sparqlquery

import (
	"context"
	"iter"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/sparql"
)

// ParseOptions returns what a text need not declare: the endpoint as its base, and the
// built-in prefixes with those of the shapes.
func ParseOptions(r *resource.Reader, base *baseurl.Base) sparql.ParseOptions {
	return sparql.ParseOptions{Base: base.Base() + Path, Prefixes: r.Catalog.Schema.Prefixes}
}

// Dataset returns what a Reader may see, with the named graphs of the N-Quads export. It is for
// updates, to which a blank node that is a record of its own appears under that record's IRI.
func Dataset(r *resource.Reader, base *baseurl.Base) (*sparql.Dataset, error) {
	return datasetWith(r, base, "")
}

func datasetWith(r *resource.Reader, base *baseurl.Base, blankPrefix rdf.IRI) (*sparql.Dataset, error) {
	return r.View.SPARQL(store.SPARQLOptions{BaseURL: base.Base(), GraphName: resource.DescribedIRI, BlankPrefix: blankPrefix})
}

// An Evaluation is a parsed query on one version of the graph.
type Evaluation struct {
	Query *sparql.Query
	// Reader reads the same version.
	Reader *resource.Reader

	ctx     context.Context
	dataset *sparql.Dataset
	options sparql.Options
}

// GivesGraph reports whether the query is a CONSTRUCT or a DESCRIBE.
func (e *Evaluation) GivesGraph() bool {
	return e.Query.Form() == sparql.Construct || e.Query.Form() == sparql.Describe
}

// Solutions evaluates a SELECT. The slice is reused.
func (e *Evaluation) Solutions() iter.Seq2[[]rdf.Term, error] {
	return e.Query.Solutions(e.ctx, e.dataset, e.options)
}

// Ask evaluates an ASK.
func (e *Evaluation) Ask() (bool, error) { return e.Query.Ask(e.ctx, e.dataset, e.options) }

// Triples evaluates a CONSTRUCT or a DESCRIBE.
func (e *Evaluation) Triples() iter.Seq2[rdf.Triple, error] {
	return e.Query.Triples(e.ctx, e.dataset, e.options)
}

// Query parses a query and calls read with its Evaluation, inside a transaction. read must not wait for
// a client, and must return the Evaluation's error. After an error it may be called again, and must then
// start over. A syntax error wraps an *rdf.SyntaxError.
func (r *Runner) Query(ctx context.Context, request Request, read func(*Evaluation) error) error {
	return r.newJob(request).query(ctx, read)
}

func (j *job) query(ctx context.Context, read func(*Evaluation) error) error {
	if length, limit := len(j.request.Text), j.runner.limits.TextBytes; length > limit {
		return fault.SPARQLTooLong.With(strconv.Itoa(length), strconv.Itoa(limit))
	}
	j.needsSlot = true
	var query *sparql.Query
	return j.run(ctx, func(ctx context.Context, options sparql.Options) error {
		return j.runner.service.Read(ctx, j.request.Caller, func(r *resource.Reader) (err error) {
			if r.Caller.IsAnonymous() { // who is asked to sign in, rather than shown an empty graph
				_, err = r.RequireProjects()
			}
			if query == nil && err == nil {
				query, err = parse(j.request.Text, ParseOptions(r, j.request.BaseURL))
			}
			if err != nil {
				return err
			}
			dataset, err := datasetWith(r, j.request.BaseURL, baseurl.SkolemPath)
			if err != nil {
				return err
			}
			return read(&Evaluation{query, r, ctx, dataset, options})
		})
	})
}

func parse(text string, options sparql.ParseOptions) (*sparql.Query, error) {
	query, err := sparql.ParseQuery(text, options)
	switch {
	case err == nil:
		return query, nil
	case sparql.IsUpdate(text):
		return nil, fault.SPARQLUpdateAsQuery
	}
	return nil, SyntaxError(err)
}

// SyntaxError returns the catalogue's error for one of the parser, in which errors.As still finds the *rdf.SyntaxError.
func SyntaxError(err error) error {
	return fault.Of(fault.OfSyntax("SPARQL", err)).Because(err)
}

// ReadThenWrite is for updates. It calls read, which takes its turn among the queries, and then write. Each gets the
// options for the request's evaluation and a context that ends at the time limit, opens its transaction, and
// must return the evaluation's error. It may then be called again, as when a SERVICE has been fetched.
func (r *Runner) ReadThenWrite(ctx context.Context, request Request, read, write func(context.Context, sparql.Options) error) error {
	j := r.newJob(request)
	j.needsSlot = true
	if err := j.run(ctx, read); err != nil {
		return err
	}
	j.needsSlot, j.isWaiting = false, false
	return j.run(ctx, write)
}
