package main

import (
	"context"
	"fmt"
	"net/url"
	"strings"

	"oslcd/cmd/oslcbench/internal/answer"
	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

// checkAnswers sends every request that will be timed, so that no rate is
// reported for wrong answers.
func (b *bench) checkAnswers(ctx context.Context) error {
	if len(b.reads()) == 0 {
		return nil
	}
	for _, s := range b.instances() {
		peer, checked := b.peer, "was found to agree with Virtuoso's"
		if s != b.base || peer == nil {
			peer, checked = nil, "was checked for its form only, not against a peer"
		}
		var baseline *instance
		if s == b.base && b.baseline != nil {
			baseline = b.baseline
			checked += ", and was found to agree with the baseline's"
		}
		var counts []string
		for _, read := range b.reads() {
			b.log.Printf("checking %s at %v", read.Name, s)
			count, err := s.check(ctx, read.Requests(s.data), peer, baseline)
			if err != nil {
				return fmt.Errorf("%s at %v: %w", read.Name, s, err)
			}
			counts = append(counts, read.Name+" "+count)
		}
		b.notes = append(b.notes, fmt.Sprintf("At %v, oslcd's answer to every request %s. Different requests: %s.", s, checked, strings.Join(counts, "; ")))
	}
	return nil
}

// check compares the instance's answers with those of the peer and of another oslcd,
// either of which may be nil. It returns a summary for the report: the number of
// requests and the mean size of their answers.
func (s *instance) check(ctx context.Context, requests []workload.Request, peer *peer, other *instance) (string, error) {
	conn := load.NewConn(ctx, s.server.Addr)
	defer conn.Close()
	var ask answer.Peer
	if peer != nil {
		peerConn := load.NewConn(ctx, peer.Addr)
		defer peerConn.Close()
		ask = peer.client(peerConn)
	}
	var otherConn *load.Conn
	if other != nil {
		otherConn = load.NewConn(ctx, other.server.Addr)
		defer otherConn.Close()
	}

	var bytes, rows, matches int
	for _, request := range requests {
		body, err := conn.Fetch(s.server.Get(request.Target))
		if err != nil {
			return "", err
		}
		ours, err := answer.FromTurtle(body, s.origin(), request)
		if err == nil && ask != nil {
			err = answer.Compare(request, ours, ask)
		}
		if err == nil && other != nil {
			err = other.checkSameAnswer(otherConn, request, ours)
		}
		if err != nil {
			target, _ := url.QueryUnescape(request.Target) // the workload escaped it
			return "", fmt.Errorf("%w\n  request: GET %s\n  in SPARQL: %s", err, target, request.SPARQL)
		}
		bytes += len(body)
		rows += len(ours.Rows)
		matches += ours.Total
	}
	if rows == 0 {
		return "", fmt.Errorf("all %d answers are empty", len(requests))
	}
	count := float64(len(requests))
	if requests[0].Form == workload.Resource {
		s.getSize = bytes / len(requests)
		return fmt.Sprintf("%s (a mean of %s bytes)", report.Number(count), report.Number(float64(s.getSize))), nil
	}
	return fmt.Sprintf("%s (a mean of %s matches)", report.Number(count), report.Number(float64(matches)/count)), nil
}

// checkSameAnswer sends a request to s, and compares its answer with ours.
func (s *instance) checkSameAnswer(conn *load.Conn, request workload.Request, ours answer.Answer) error {
	body, err := conn.Fetch(s.server.Get(request.Target))
	if err != nil {
		return fmt.Errorf("the other oslcd failed: %w", err)
	}
	theirs, err := answer.FromTurtle(body, s.origin(), request)
	if err != nil {
		return fmt.Errorf("the other oslcd's answer is wrong: %w", err)
	}
	if err := answer.CompareBuilds(request, ours, theirs); err != nil {
		return fmt.Errorf("with the other oslcd as the peer: %w", err)
	}
	return nil
}
