package main

import (
	"context"
	"fmt"

	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
)

// reportImport checks that the data was imported, and adds the costs that setUp measured.
func (b *bench) reportImport(ctx context.Context) error {
	if !b.wants(importKind) {
		return nil
	}
	for _, s := range b.instances() {
		if err := s.checkCount(ctx, s.data.Changes()); err != nil {
			return fmt.Errorf("after the import: %w", err)
		}
	}
	var theirs peer
	if b.peer != nil {
		theirs = *b.peer
	}
	time, disk := report.Time(b.base.imported.Time), report.Size(b.base.disk)
	b.table.Add(
		report.Row{Name: against("import time", peerName), Ours: time, Against: report.Time(theirs.loadTime), Target: importTimeTarget},
		report.Row{Name: against("disk", peerName), Ours: disk, Against: report.Size(theirs.disk), Target: importDiskTarget},
	)
	b.table.Add(memoryRows(importKind, b.base.imported.Memory, report.Target{})...)
	if b.larger != nil {
		b.scaling.Add(
			report.Row{Name: "import time", Ours: report.Time(b.larger.imported.Time), Against: time, Target: largeImportTarget},
			report.Row{Name: "disk", Ours: report.Size(b.larger.disk), Against: disk},
		)
		b.scaling.Add(memoryRows(importKind, b.larger.imported.Memory, largeHeapTarget)...)
	}
	return nil
}

// finishServing stops oslcd, and reports its peak memory so far.
func (b *bench) finishServing(context.Context) error {
	for _, s := range b.instances() {
		readyTime := s.server.Ready
		memory, err := s.finish()
		if err != nil {
			return err
		}
		table, ready, heap := &b.table, readyTarget, servingHeapTarget
		if s == b.larger {
			table, ready, heap = &b.scaling, report.Target{}, report.Target{}
		}
		table.Add(report.Row{Name: "time to ready", Ours: report.Time(readyTime), Target: ready})
		table.Add(memoryRows("serving", memory, heap)...)
	}
	return nil
}

func (b *bench) measureExport(ctx context.Context) error {
	if !b.wants(exportKind) {
		return nil
	}
	var baseTime report.Quantity
	for _, s := range b.instances() {
		b.log.Printf("exporting %v", s)
		triples, cost, err := s.oslcd.Export(ctx)
		if err != nil {
			return err
		}
		if triples < s.data.Triples() {
			return fmt.Errorf("oslcd exported %d triples, but %d were imported", triples, s.data.Triples())
		}
		table, heap := &b.table, report.Target{}
		if s == b.larger {
			table, heap = &b.scaling, largeHeapTarget
		}
		table.Add(report.Row{Name: "export time", Ours: report.Time(cost.Time), Against: baseTime})
		table.Add(memoryRows(exportKind, cost.Memory, heap)...)
		baseTime = report.Time(cost.Time)
	}
	return nil
}

func memoryRows(activity string, memory servers.Memory, heap report.Target) []report.Row {
	return []report.Row{
		{Name: activity + " heap", Ours: report.Size(memory.Heap), Target: heap},
		{Name: activity + " resident set", Ours: report.Size(memory.Resident)},
	}
}
