package sparqlquery

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"sync/atomic"
	"time"

	"golang.org/x/sync/semaphore"

	"oslcd/internal/base/fault"
	"oslcd/store/sparql"
)

const (
	// shortTime is how long a query may run without a long slot.
	shortTime = 100 * time.Millisecond
	// waitingPerSlot is how many jobs may wait, for each long slot.
	waitingPerSlot = 16
)

// The causes for which an attempt is given up, and another made.
var (
	errNeedsLongSlot = errors.New("the query needs a long slot")
	errNeedsAnswer   = errors.New("the query needs the answer to a SERVICE")
)

// A job is one request, over all its attempts. Nothing waits inside a transaction: an attempt that
// would have to is cancelled, and the job waits and then makes another.
//
// A query runs in a slot. Its cost cannot be told beforehand, so it starts in a short one, which
// it must exchange for a long one after shortTime. So long queries never keep short ones waiting.
type job struct {
	runner  *Runner
	request Request

	needsSlot bool // an update's write does not, since writes run one at a time
	isLong    atomic.Bool
	isWaiting bool          // it is counted in Runner.waiting
	timeLeft  time.Duration // which waiting for a slot does not use

	services serviceCalls
}

func (r *Runner) newJob(request Request) *job {
	return &job{runner: r, request: request, timeLeft: r.limits.Time}
}

func (j *job) run(ctx context.Context, try func(context.Context, sparql.Options) error) error {
	defer func() {
		if j.isWaiting {
			j.runner.waiting.Add(-1)
		}
	}()
	for {
		err := j.attempt(ctx, try)
		needsAnswer := errors.Is(err, errNeedsAnswer)
		if !needsAnswer && !errors.Is(err, errNeedsLongSlot) {
			return err
		}
		if err := j.countAsWaiting(); err != nil {
			return err
		}
		if !needsAnswer {
			j.isLong.Store(true)
		} else if err := j.fetch(ctx); err != nil {
			return err
		}
	}
}

// countAsWaiting bounds the jobs that hold memory, and a request, without running.
func (j *job) countAsWaiting() error {
	if j.isWaiting {
		return nil
	}
	j.isWaiting = true
	waiting := j.runner.waiting.Add(1)
	if waiting > waitingPerSlot*int64(j.runner.limits.LongQueries) {
		return j.runner.tooManyQueries()
	}
	return nil
}

func (r *Runner) tooManyQueries() error {
	return fault.SPARQLTooManyQueries.With(strconv.Itoa(r.limits.LongQueries))
}

// attempt calls try once. If the attempt was cancelled, it returns the cause.
func (j *job) attempt(ctx context.Context, try func(context.Context, sparql.Options) error) error {
	slot, err := j.acquireSlot(ctx)
	if err != nil {
		return err
	}
	a := &attemptContext{job: j, slot: slot, began: time.Now()}
	a.Context, a.cancel = context.WithCancelCause(ctx)
	defer a.finish()
	err = try(a, sparql.Options{
		DefaultGraphs: j.request.DefaultGraphs, NamedGraphs: j.request.NamedGraphs, MaxMemory: j.runner.limits.MemoryBytes, Service: a.service,
	})
	if err != nil && ctx.Err() == nil && a.Context.Err() != nil {
		return context.Cause(a.Context)
	}
	return err
}

// acquireSlot returns the semaphore that it has acquired, or nil if the job needs none.
func (j *job) acquireSlot(ctx context.Context) (*semaphore.Weighted, error) {
	if !j.needsSlot {
		return nil, nil
	}
	slot := j.runner.short
	if j.isLong.Load() {
		slot = j.runner.long
	}
	if slot.TryAcquire(1) {
		return slot, nil
	}
	limited, cancel := context.WithTimeout(ctx, j.runner.limits.Time)
	defer cancel()
	err := slot.Acquire(limited, 1)
	if err != nil && ctx.Err() == nil {
		return nil, j.runner.tooManyQueries()
	}
	return slot, err
}

// An attemptContext is the context of one attempt. An evaluation polls Err, which therefore
// applies the limits of time, so that a query needs no timer.
type attemptContext struct {
	context.Context
	cancel context.CancelCauseFunc
	job    *job
	began  time.Time

	mu   sync.Mutex          // guards slot, and the job's timeLeft
	slot *semaphore.Weighted // that is held, or nil
}

func (a *attemptContext) Err() error {
	a.mu.Lock()
	defer a.mu.Unlock()
	switch elapsed, r := time.Since(a.began), a.job.runner; {
	case a.Context.Err() != nil:
	case elapsed >= a.job.timeLeft:
		a.cancel(fault.QueryTooSlow.With(r.limits.Time.String()))
	case elapsed < shortTime || a.slot != r.short:
	case r.long.TryAcquire(1):
		r.short.Release(1)
		a.slot = r.long
		a.job.isLong.Store(true)
	default:
		a.cancel(errNeedsLongSlot)
	}
	return a.Context.Err()
}

func (a *attemptContext) finish() {
	a.mu.Lock()
	defer a.mu.Unlock()
	a.cancel(nil)
	a.job.timeLeft -= time.Since(a.began)
	if a.slot != nil {
		a.slot.Release(1)
	}
}
