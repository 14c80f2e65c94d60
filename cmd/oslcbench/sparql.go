package main

import (
	"context"
	"fmt"
	"slices"

	"oslcd/cmd/oslcbench/internal/answer"
	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

// measureSPARQL starts oslcd anew, under the base URL of the generated file, so that
// both servers can get the same text. That also gives these queries a heap of their own.
func (b *bench) measureSPARQL(ctx context.Context) (err error) {
	if len(b.sparqlReads()) == 0 {
		return nil
	}
	for _, s := range b.instances() {
		if s.server, err = s.oslcd.Serve(ctx, "--base-url", workload.BaseURL); err != nil {
			return err
		}
		b.onClose(s.server.Stop)
	}
	b.sparql = report.Table{Name: "In SPARQL, at " + b.base.String(), Ours: "oslcd", Against: peerName, Ratio: "Ratio"}
	for _, read := range b.chosen(workload.SPARQLReads) {
		rates, err := b.measureQueries(ctx, read, []*instance{b.base})
		if err != nil {
			return err
		}
		b.sparql.Add(report.Row{Name: read.Name, Ours: rates[oslcdName], Against: rates[peerName], Target: sparqlReadTarget})
	}
	if err := b.measureReports(ctx); err != nil {
		return err
	}
	for _, s := range b.instances() {
		memory, err := s.finish()
		if err != nil {
			return err
		}
		table, heap := &b.sparql, report.Target{}
		if s == b.larger {
			table, heap = &b.scaling, largeReportHeapTarget
		}
		table.Add(memoryRows("SPARQL", memory, heap)...)
	}
	checked := "was checked for its form only"
	if b.peer != nil {
		checked = fmt.Sprintf("was found to agree with Virtuoso's, at %v only", b.base)
	}
	b.notes = append(b.notes, fmt.Sprintf("In SPARQL, both servers get the same text and answer in CSV. oslcd's answer to every request %s. "+
		"A round goes on until it has sent at least %d requests.", checked, minRoundRequests))
	return nil
}

func (b *bench) measureReports(ctx context.Context) error {
	var ours, theirs []report.Quantity
	for _, read := range b.chosen(workload.Reports) {
		rates, err := b.measureQueries(ctx, read, b.instances())
		if err != nil {
			return err
		}
		ours = append(ours, rates[oslcdName])
		theirs = append(theirs, rates[peerName])
		b.sparql.Add(report.Row{Name: read.Name, Ours: rates[oslcdName], Against: rates[peerName], Target: reportTarget})
		if b.larger != nil {
			b.scaling.Add(report.Row{Name: read.Name, Ours: rates[largerName], Against: rates[oslcdName], Slowdown: true, Target: largeReportTarget})
		}
	}
	if len(ours) == len(workload.Reports) {
		b.sparql.Add(report.Row{Name: "the reports' geometric mean", Ours: report.GeometricMean(ours), Against: report.GeometricMean(theirs), Target: reportMeanTarget})
	}
	return nil
}

// measureQueries checks the answers to a read in SPARQL, and then times it on some instances and on the peer.
func (b *bench) measureQueries(ctx context.Context, read workload.Read, instances []*instance) (map[string]report.Quantity, error) {
	var tasks []task
	for _, s := range instances {
		name, peer := oslcdName, b.peer
		if s == b.larger {
			name, peer = largerName, nil
		}
		b.log.Printf("checking %s at %v", read.Name, s)
		requests := read.Requests(s.data)
		if err := s.checkSPARQL(ctx, requests, peer); err != nil {
			return nil, fmt.Errorf("%s at %v: %w", read.Name, s, err)
		}
		tasks = append(tasks, sparqlReader(name, s.server.Addr, requests, s.server.Query))
		if peer != nil {
			tasks = append(tasks, sparqlReader(peerName, peer.Addr, requests, peer.Query))
		}
	}
	return b.measureRates(ctx, read.Name, tasks)
}

// checkSPARQL compares the instance's answers with those of the peer, which may be nil.
func (s *instance) checkSPARQL(ctx context.Context, requests []workload.Request, peer *peer) error {
	conn := load.NewConn(ctx, s.server.Addr)
	defer conn.Close()
	var ask answer.Peer
	if peer != nil {
		peerConn := load.NewConn(ctx, peer.Addr)
		defer peerConn.Close()
		ask = peer.client(peerConn)
	}
	// A count of none is empty too, unless the data is so small that it may be right.
	hasContent := func(row answer.Row) bool { return row[0] != "0" || s.data.Changes() < targetSize/10 }
	found := false
	for _, request := range requests {
		ours, err := answer.FromSPARQL(request, sparqlClient(oslcdName, conn, s.server.Query))
		if err == nil && ask != nil {
			err = answer.Compare(request, ours, ask)
		}
		if err != nil {
			return fmt.Errorf("%w\n  query: %s", err, request.SPARQL)
		}
		found = found || slices.ContainsFunc(ours.Rows, hasContent)
	}
	if !found {
		return fmt.Errorf("all %d answers are empty", len(requests))
	}
	return nil
}

func sparqlClient(name string, conn *load.Conn, encode func(sparql string) load.Request) answer.Peer {
	return func(sparql string) ([]answer.Row, error) {
		body, err := conn.Fetch(encode(sparql))
		if err != nil {
			return nil, fmt.Errorf("%s failed: %w", name, err)
		}
		return answer.FromCSV(body)
	}
}

func sparqlReader(name, addr string, requests []workload.Request, encode func(sparql string) load.Request) task {
	return reader(name, addr, requests, func(r workload.Request) load.Request { return encode(r.SPARQL) })
}
