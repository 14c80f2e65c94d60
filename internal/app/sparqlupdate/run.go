package sparqlupdate

import (
	"context"
	"errors"
	"slices"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/fault"
	"oslcd/store/sparql"
)

// maxWriteTime is the longest that an update holds up other writes, unless queries have less time.
const maxWriteTime = 20 * time.Second

// Transactions are those of one caller; see resource.Service.
type Transactions interface {
	Read(func(*resource.Reader) error) error
	Write(func(*resource.Writer) error) error
}

// Run carries out an update of the graph, all or nothing. It shares the limits of a runner's queries.
func Run(ctx context.Context, runner *sparqlquery.Runner, request sparqlquery.Request, in Transactions) (Result, error) {
	u := &update{request: request, writeTime: min(maxWriteTime, runner.Limits().Time)}
	err := runner.ReadThenWrite(ctx, request, func(ctx context.Context, o sparql.Options) error {
		return in.Read(func(r *resource.Reader) error { return u.makeDrafts(ctx, r, o) })
	}, func(ctx context.Context, o sparql.Options) error {
		return in.Write(func(w *resource.Writer) error { return u.write(ctx, w, o) })
	})
	if errors.Is(err, fault.QueryTooSlow) {
		err = fault.UpdateTooSlow.With(runner.Limits().Time.String())
	}
	return u.result, err
}

// An update is the state of Run.
type update struct {
	request   sparqlquery.Request
	writeTime time.Duration

	parsed  *Request
	drafts  []*draft
	version uint64 // of the graph that the drafts were made from
	result  Result
}

func (u *update) makeDrafts(ctx context.Context, r *resource.Reader, o sparql.Options) error {
	if len(writableProjects(r)) == 0 {
		return r.Caller.Require(access.CanWrite, nil)
	}
	if err := u.parse(r); err != nil {
		return err
	}
	dataset, err := sparqlquery.Dataset(r, u.request.BaseURL)
	if err != nil {
		return err
	}
	p := newPlan(ctx, r, evaluation{base: u.request.BaseURL, overlay: sparql.NewOverlay(dataset)})
	if err := p.run(ctx, u.parsed, o, p); err != nil {
		return err
	}
	if err := p.complete(); err != nil {
		return err
	}
	u.drafts, u.version = p.drafts, r.Version()
	return nil
}

func (u *update) parse(r *resource.Reader) (err error) {
	if u.parsed == nil {
		u.parsed, err = Parse(u.request.Text, sparqlquery.ParseOptions(r, u.request.BaseURL))
	}
	if err == nil && len(u.request.DefaultGraphs)+len(u.request.NamedGraphs) > 0 && slices.ContainsFunc(u.parsed.operations, (*sparql.Operation).HasDataset) {
		return fault.UpdateWithTwoDatasets
	}
	return err
}

func (u *update) write(ctx context.Context, w *resource.Writer, o sparql.Options) (err error) {
	w.BaseURL = u.request.BaseURL
	limited, cancel := context.WithTimeout(ctx, u.writeTime)
	defer cancel()
	if w.Version() != u.version {
		err = u.makeDrafts(limited, w.Reader, o)
	}
	if err == nil {
		u.result, err = store(limited, w, u.drafts)
	}
	if errors.Is(err, context.DeadlineExceeded) && w.Context.Err() == nil {
		return fault.UpdateTooSlow.With(u.writeTime.String())
	}
	return err
}
