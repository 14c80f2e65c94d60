package main

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/internal/testutil/pglocal"
)

const (
	nodeName     = "a node on PostgreSQL"
	embeddedName = "the embedded store"
)

// measurePostgres moves the imported data into a private PostgreSQL, and compares
// one node on it with the embedded store.
func (b *bench) measurePostgres(ctx context.Context) error {
	if !b.wants(postgresKind) {
		return nil
	}
	cluster, err := pglocal.Start(ctx)
	if errors.Is(err, pglocal.ErrNotInstalled) {
		b.notes = append(b.notes, "Nothing was measured on PostgreSQL: "+err.Error()+".")
		return nil
	} else if err != nil {
		return err
	}
	defer func() { b.logFailure(cluster.Remove()) }()

	b.log.Printf("restoring %v into PostgreSQL", b.base)
	work := filepath.Join(b.base.dir, "postgres")
	b.remove(work)
	defer b.remove(work)
	node, embedded := *b.base, *b.base
	node.oslcd = servers.Oslcd{Program: b.program, Dir: filepath.Join(work, "node"), Store: cluster.URL()}
	embedded.oslcd.Dir = filepath.Join(work, "embedded")
	if err := copyFolder(embedded.oslcd.Dir, b.base.oslcd.Dir); err != nil {
		return err
	}
	restored, err := b.base.oslcd.MoveTo(ctx, servers.Oslcd{Program: b.program, Dir: filepath.Join(work, "tool"), Store: cluster.URL()})
	if err != nil {
		return err
	}
	for _, s := range []*instance{&node, &embedded} {
		if s.server, err = s.oslcd.Serve(ctx); err != nil {
			return err
		}
		defer s.server.Stop()
	}
	b.postgres = report.Table{Name: "On PostgreSQL, at " + b.base.String(), Ours: "One node", Against: "Embedded", Ratio: "Ratio"}
	if err := b.compareStores(ctx, &node, &embedded); err != nil {
		return node.server.Explain(err)
	}
	b.postgres.Add(
		report.Row{Name: "restore into PostgreSQL", Ours: report.Time(restored.Time)},
		report.Row{Name: "time to ready, from an empty directory", Ours: report.Time(node.server.Ready)},
	)
	b.notes = append(b.notes, "PostgreSQL runs on the same machine, with its default settings. The node's answers were checked as the embedded store's were.")
	return nil
}

func (b *bench) compareStores(ctx context.Context, node, embedded *instance) error {
	add := func(kind string, ours, other task) error {
		rates, err := b.measureRates(ctx, kind, []task{ours, other})
		b.postgres.Add(report.Row{Name: kind, Ours: rates[nodeName], Against: rates[embeddedName]})
		return err
	}
	for _, read := range workload.Reads {
		requests := read.Requests(node.data)
		if _, err := node.check(ctx, requests, b.peer, nil); err != nil {
			return fmt.Errorf("%s on PostgreSQL: %w", read.Name, err)
		}
		if err := add(read.Name, oslcReader(nodeName, node.server, requests), oslcReader(embeddedName, embedded.server, requests)); err != nil {
			return err
		}
	}
	creator := node.creator()
	if err := add("durable creates", task{nodeName, creator.Run}, task{embeddedName, embedded.creator().Run}); err != nil {
		return err
	}
	return node.checkCount(ctx, node.data.Changes()+creator.Sent())
}
