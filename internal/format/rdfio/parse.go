package rdfio

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime/debug"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// A parsedRun is some consecutive triples with one subject, in one graph.
type parsedRun struct {
	triples rdf.Graph
	graph   rdf.Term
	line    int
}

// A runBatch is the runs that the parser hands over at a time.
type runBatch struct {
	runs    []parsedRun
	triples rdf.Graph // which the runs share
	bytes   int       // of their objects
}

const (
	longestRun   = 4096
	batchTriples = 2048
	batchBytes   = 1 << 20
)

// parseRuns calls add with each run of a document, in order. It parses in the caller's goroutine, and
// adds in another, so that both work at once. add may change a run's triples, but must not keep the list.
func parseRuns(ctx context.Context, quads Quads, add func(parsedRun) error) error {
	p := &runParser{quads: quads}
	parsing, adding := new(runBatch), new(runBatch)
	more, err := p.fill(adding)
	for ; err == nil && more; parsing, adding = adding, parsing {
		added := make(chan error, 1)
		go func(b *runBatch) { added <- b.each(add) }(adding)
		more, err = p.fill(parsing)
		if addErr := <-added; addErr != nil {
			return addErr
		}
		if err == nil {
			err = ctx.Err()
		}
	}
	if err != nil {
		return err
	}
	return adding.each(add)
}

// each turns a panic into an error, since no handler would recover it in another goroutine.
func (b *runBatch) each(add func(parsedRun) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = &fault.PanicError{Cause: fmt.Sprint(cause), Stack: debug.Stack()}
		}
	}()
	for _, r := range b.runs {
		if err := add(r); err != nil {
			return err
		}
	}
	return nil
}

// A runParser groups a document's quads into runs.
type runParser struct {
	quads   Quads
	next    rdf.Quad // the first of the next run, which has been read
	started bool
}

// fill replaces a batch's runs by the next ones, and reports whether more follow.
func (p *runParser) fill(b *runBatch) (more bool, err error) {
	b.runs, b.triples, b.bytes = b.runs[:0], b.triples[:0], 0
	if !p.started {
		p.started = true
		p.next, err = p.quads.Next()
	}
	for err == nil && len(b.triples) < batchTriples && b.bytes < batchBytes {
		first, line, start := p.next, p.quads.Line(), len(b.triples)
		for err == nil && p.next.Subject == first.Subject && p.next.Graph == first.Graph && len(b.triples)-start < longestRun {
			b.triples = append(b.triples, p.next.Triple)
			b.bytes += len(p.next.Object.Value())
			p.next, err = p.quads.Next()
		}
		b.runs = append(b.runs, parsedRun{b.triples[start:], first.Graph, line})
	}
	if errors.Is(err, io.EOF) {
		return false, nil
	}
	return err == nil, err
}
