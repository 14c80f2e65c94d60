package main

import (
	"context"
	"path/filepath"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

// The names of the timed tasks.
const (
	oslcdName    = "oslcd"
	largerName   = "oslcd with more data"
	baselineName = "the baseline"
	peerName     = "Virtuoso"
	fixedName    = "net/http writing fixed bytes"
	boltName     = "bare bbolt"
)

func (b *bench) measureReads(ctx context.Context) error {
	var ours, theirs []report.Quantity
	var fixedRows []report.Row
	for _, read := range b.reads() {
		rates, err := b.measureRead(ctx, read)
		if err != nil {
			return err
		}
		if read.Remark != "" {
			b.notes = append(b.notes, read.Remark)
		}
		rate := rates[oslcdName]
		ours = append(ours, rate)
		theirs = append(theirs, rates[peerName])
		b.table.Add(report.Row{Name: against(read.Name, peerName), Ours: rate, Against: rates[peerName], Target: readTarget})
		b.addComparison(read.Name, rates, baselineTarget)

		largeTarget := largeQueryTarget
		if read.Name == workload.Get.Name {
			largeTarget = largeGetTarget
		}
		if fixed, measured := rates[fixedName]; measured {
			fixedRows = append(fixedRows, report.Row{Name: against(read.Name, fixedName), Ours: rate, Against: fixed})
		}
		if b.larger != nil {
			b.scaling.Add(report.Row{Name: read.Name, Ours: rates[largerName], Against: rate, Slowdown: true, Target: largeTarget})
		}
	}
	if len(ours) == len(workload.Reads) {
		b.table.Add(report.Row{Name: "their geometric mean", Ours: report.GeometricMean(ours), Against: report.GeometricMean(theirs), Target: meanTarget})
	}
	b.table.Add(fixedRows...)
	return nil
}

func against(kind, other string) string { return kind + ", against " + other }

func (b *bench) measureRead(ctx context.Context, read workload.Read) (map[string]report.Quantity, error) {
	requests := read.Requests(b.base.data)
	tasks := []task{oslcReader(oslcdName, b.base.server, requests)}
	if b.baseline != nil {
		tasks = append(tasks, oslcReader(baselineName, b.baseline.server, requests))
	}
	if b.peer != nil {
		tasks = append(tasks, sparqlReader(peerName, b.peer.Addr, requests, b.peer.Query))
	}
	if b.larger != nil {
		tasks = append(tasks, oslcReader(largerName, b.larger.server, read.Requests(b.larger.data)))
	}
	onlyTwoBuilds := b.alone && b.baseline != nil
	if read.Name == workload.Get.Name && !onlyTwoBuilds {
		fixed, err := servers.StartFixed(ctx, b.base.getSize, filepath.Join(b.base.dir, "fixed.log"))
		if err != nil {
			return nil, err
		}
		defer fixed.Stop()
		tasks = append(tasks, oslcReader(fixedName, fixed, requests))
	}
	return b.measureRates(ctx, read.Name, tasks)
}

func oslcReader(name string, server *servers.Server, requests []workload.Request) task {
	return reader(name, server.Addr, requests, func(r workload.Request) load.Request { return server.Get(r.Target) })
}

func reader(name, addr string, requests []workload.Request, encode func(workload.Request) load.Request) task {
	generator := &load.Generator{Addr: addr, Connections: readers, MinRequests: minRoundRequests}
	for _, request := range requests {
		generator.Requests = append(generator.Requests, encode(request))
	}
	return task{name, generator.Run}
}
