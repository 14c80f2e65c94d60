package sparqlquery

import (
	"context"
	"strconv"
	"time"

	"oslcd/internal/app/federation"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/sparql"
)

const (
	// maxDepth is how long a chain of SERVICE calls may be, so that servers cannot call each other for ever.
	maxDepth = 2
	// maxFetches bounds the calls of a job whose attempts differ, as they do with RAND.
	maxFetches = 32
	// The answers to one job may have this fraction of its memory.
	answersShare = 8
)

type call struct {
	endpoint rdf.IRI
	query    string
}

type answer struct {
	results *sparql.Results
	err     error
}

// serviceCalls are those of one job.
type serviceCalls struct {
	answers map[call]answer
	bytes   int64 // of the answers
	missing call  // that ended the last attempt
}

// service is the sparql.Options.Service of an attempt.
func (a *attemptContext) service(_ context.Context, endpoint rdf.IRI, query string) (*sparql.Results, error) {
	calls := &a.job.services
	if known, ok := calls.answers[call{endpoint, query}]; ok {
		return known.results, known.err
	}
	if a.job.request.Depth >= maxDepth {
		return nil, fault.SPARQLServiceTooDeep.With(strconv.Itoa(maxDepth))
	}
	calls.missing = call{endpoint, query}
	a.cancel(errNeedsAnswer)
	return nil, errNeedsAnswer
}

// fetch makes the call that the last attempt needed. A failure of the call is its
// answer, since the SERVICE may be SILENT.
func (j *job) fetch(ctx context.Context) error {
	r, calls, began := j.runner, &j.services, time.Now()
	if len(calls.answers) == maxFetches {
		return fault.SPARQLTooManyCalls.With(strconv.Itoa(maxFetches))
	}
	servers, err := federation.Registered(ctx, r.service, j.request.Caller)
	if err != nil {
		return err
	}
	results, size, err := r.remotes.Select(ctx, servers, federation.Query{
		Endpoint: string(calls.missing.endpoint), Text: calls.missing.query, Depth: j.request.Depth + 1,
		Timeout:  (j.timeLeft / 2).Round(time.Millisecond), // so that the query can go on without the answer
		MaxBytes: r.limits.MemoryBytes/answersShare - calls.bytes,
	})
	if calls.answers == nil {
		calls.answers = map[call]answer{}
	}
	calls.answers[calls.missing] = answer{results, err}
	calls.bytes += size
	j.timeLeft -= time.Since(began)
	return ctx.Err()
}
