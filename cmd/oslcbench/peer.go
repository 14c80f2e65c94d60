package main

import (
	"context"
	"fmt"
	"path/filepath"
	"time"

	"oslcd/cmd/oslcbench/internal/answer"
	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

// The peer is Virtuoso, with the base instance's data.
type peer struct {
	*servers.Virtuoso
	loadTime time.Duration // zero if kept from another run
	disk     int64
}

func (b *bench) startPeer(ctx context.Context) error {
	dir := filepath.Join(b.base.dir, "virtuoso")
	start := func() error {
		virtuoso, err := servers.StartVirtuoso(ctx, dir)
		if err == nil {
			b.peer = &peer{Virtuoso: virtuoso}
			b.onClose(virtuoso.Stop)
		}
		return err
	}
	err := buildOnce(dir, b.wants(importKind), func() (err error) {
		b.log.Printf("loading %v into Virtuoso", b.base)
		if err := start(); err != nil {
			return err
		}
		if b.peer.loadTime, b.peer.disk, err = b.peer.Load(ctx, b.base.file, workload.Graph); err != nil {
			return err
		}
		return b.peer.checkTripleCount(ctx, b.base.data.Triples())
	})
	if err == nil && b.peer == nil {
		return start()
	}
	return err
}

// checkTripleCount is needed because the bulk loader silently skips a file that it cannot read.
func (p *peer) checkTripleCount(ctx context.Context, triples int) error {
	conn := load.NewConn(ctx, p.Addr)
	defer conn.Close()
	count, err := p.client(conn).Count("SELECT (COUNT(*) AS ?count) WHERE { ?s ?p ?o }")
	if err == nil && count != triples {
		err = fmt.Errorf("the peer loaded %d of %d triples", count, triples)
	}
	return err
}

func (p *peer) client(conn *load.Conn) answer.Peer {
	return sparqlClient("the peer", conn, p.Query)
}
