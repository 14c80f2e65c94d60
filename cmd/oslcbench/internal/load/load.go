// Package load sends prepared HTTP requests as fast as a server answers them.
// It shares the processors with that server, so it does as little as it can
// while still reading every response whole and checking its status.
package load

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// A Generator sends its requests in turn, over and over. One run goes on where
// the last stopped.
type Generator struct {
	Addr        string
	Requests    []Request
	Connections int
	MinRequests int // a run goes on past its time until it has sent this many

	// Slowest has, for each run so far, the time within which 99% of its responses came.
	Slowest []time.Duration

	sent atomic.Int64
}

// Sent returns how many requests all runs have sent. If none of them failed,
// that many were answered.
func (g *Generator) Sent() int { return int(g.sent.Load()) }

// Run keeps every connection busy for a time, and returns the responses a second.
// The first response with a wrong status ends it with an error.
func (g *Generator) Run(ctx context.Context, duration time.Duration) (float64, error) {
	// With more threads, Go's scheduler spins on processors that the server needs.
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))

	ctx, cancel := context.WithTimeoutCause(ctx, duration+timeout, fmt.Errorf("no response from %s within %v", g.Addr, timeout))
	defer cancel()
	group, ctx := errgroup.WithContext(ctx)
	conns := make([]*Conn, g.Connections)
	for i := range conns {
		conns[i] = NewConn(ctx, g.Addr)
		defer conns[i].Close()
		if err := conns[i].open(); err != nil {
			return 0, err
		}
	}

	before, began := g.Sent(), time.Now()
	times := make([][]time.Duration, len(conns))
	for i, conn := range conns {
		group.Go(func() error {
			for last := time.Since(began); ; {
				turn := (g.sent.Add(1) - 1) % int64(len(g.Requests))
				err := conn.do(g.Requests[turn], nil)
				now := time.Since(began)
				times[i], last = append(times[i], now-last), now
				if err != nil || now >= duration && g.Sent()-before >= g.MinRequests {
					return err
				}
			}
		})
	}
	if err := group.Wait(); err != nil {
		return 0, err
	}
	rate := float64(g.Sent()-before) / time.Since(began).Seconds()
	all := slices.Concat(times...)
	slices.Sort(all)
	g.Slowest = append(g.Slowest, all[len(all)*99/100])
	return rate, nil
}

// Pace sends requests on one connection, at most one in each interval, until stop is closed.
// It returns how many were answered.
func Pace(ctx context.Context, addr string, interval time.Duration, next func() Request, stop <-chan struct{}) (int, error) {
	conn, ticker := NewConn(ctx, addr), time.NewTicker(interval)
	defer conn.Close()
	defer ticker.Stop()
	for answered := 1; ; answered++ {
		if err := conn.do(next(), nil); err != nil {
			return 0, err
		}
		select {
		case <-stop:
			return answered, nil
		case <-ticker.C:
		}
	}
}
