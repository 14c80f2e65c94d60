package main

import (
	"context"
	"encoding/json"
	"fmt"
	"slices"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

// examplePageSize is the size of the sorted page in the REST conventions' example.
const examplePageSize = 5

// measureJSON compares a page of the JSON API, sorted by release, with the read
// newest. The releases are in a store of their own, so no other row has them.
func (b *bench) measureJSON(ctx context.Context) error {
	if !b.wants(jsonKind) {
		return nil
	}
	s, err := b.serveOwn(ctx, b.base.data.Planned(), "oslcd", b.program)
	if err != nil {
		return err
	}
	defer s.server.Stop()

	newest := workload.Newest.Requests(b.base.data)
	if _, err := b.base.check(ctx, newest, nil, nil); err != nil {
		return err
	}
	tasks := []task{oslcReader(workload.Newest.Name, b.base.server, newest)}
	for _, rows := range []int{examplePageSize, workload.PageSize} {
		request, err := s.checkedPage(ctx, rows)
		if err != nil {
			return s.server.Explain(err)
		}
		generator := &load.Generator{Addr: s.server.Addr, Connections: readers, Requests: []load.Request{request}}
		tasks = append(tasks, task{fmt.Sprintf("cost of a JSON page of %d by release", rows), generator.Run})
	}
	if b.baseline != nil {
		if err := b.compareJSON(ctx, s, tasks[2]); err != nil {
			return s.server.Explain(err)
		}
	}
	rates, err := b.measureRates(ctx, jsonKind, tasks)
	if err != nil {
		return s.server.Explain(err)
	}
	for i, target := range []report.Target{jsonPageTarget, {}} {
		name := tasks[1+i].name
		b.table.Add(report.Row{Name: against(name, workload.Newest.Name), Ours: rates[name], Against: rates[workload.Newest.Name], Slowdown: true, Target: target})
	}
	b.notes = append(b.notes, fmt.Sprintf("A JSON page is the first of all change requests in the format detail, by `orderField=release.name`, in a store that has the same data and %d releases. "+
		"Its order and its counts were checked against the generated data. A page of newest has the titles of %d.", workload.Releases, workload.PageSize))
	return nil
}

// compareJSON measures the larger page beside the baseline's.
func (b *bench) compareJSON(ctx context.Context, ours *instance, page task) error {
	s, err := b.serveOwn(ctx, ours.data, "baseline", b.baseline.oslcd.Program)
	if err != nil {
		return err
	}
	defer b.remove(s.oslcd.Dir) // the next run may have another baseline
	defer s.server.Stop()
	request, err := s.checkedPage(ctx, workload.PageSize)
	if err != nil {
		return s.server.Explain(err)
	}
	generator := &load.Generator{Addr: s.server.Addr, Connections: readers, Requests: []load.Request{request}}
	rates, err := b.measureRates(ctx, jsonKind, []task{{oslcdName, page.run}, {baselineName, generator.Run}})
	if err == nil {
		b.addComparison("a JSON page of 50", rates, b.gain(jsonPageGain))
	}
	return err
}

// checkedPage returns the request for a page of planned data, after checking its answer.
func (s *instance) checkedPage(ctx context.Context, rows int) (load.Request, error) {
	target, want := s.data.PageByRelease(rows)
	request, conn := s.server.GetJSON(target), load.NewConn(ctx, s.server.Addr)
	defer conn.Close()
	var got []workload.PlannedChange
	body, err := conn.Fetch(request)
	if err == nil {
		err = json.Unmarshal(body, &got)
	}
	if err == nil && !slices.Equal(got, want) {
		err = fmt.Errorf("GET %s gave %v, and should give %v", target, got, want)
	}
	return request, err
}
