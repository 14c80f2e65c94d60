package main

import (
	"context"
	"encoding/binary"
	"fmt"
	"path/filepath"
	"time"

	"go.etcd.io/bbolt"

	"oslcd/cmd/oslcbench/internal/answer"
	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

const differentCreates = 20_000

func (s *instance) creator() *load.Generator {
	generator := &load.Generator{Addr: s.server.Addr, Connections: writers}
	for _, body := range s.data.Creates(s.origin()+workload.ResourcePath, differentCreates) {
		generator.Requests = append(generator.Requests, s.server.Create(workload.ChangesPath, body))
	}
	return generator
}

func (b *bench) measureCreates(ctx context.Context) error {
	if !b.wants(createKind) {
		return nil
	}
	s := b.base
	generator := s.creator()
	db, err := bbolt.Open(filepath.Join(s.copyDir(), "bare-bbolt.db"), 0o600, nil)
	if err != nil {
		return err
	}
	defer db.Close()

	tasks := []task{afterPause(task{oslcdName, generator.Run})}
	var baselineGenerator *load.Generator
	if b.baseline != nil {
		baselineGenerator = b.baseline.creator()
		tasks = append(tasks, afterPause(task{baselineName, baselineGenerator.Run}))
	}
	tasks = append(tasks, afterPause(task{boltName, func(ctx context.Context, duration time.Duration) (float64, error) {
		return commitKeys(ctx, db, duration)
	}}))
	rates, err := b.measureRates(ctx, createKind, tasks)
	if err != nil {
		return err
	}
	if b.baseline != nil {
		if err := b.baseline.checkCount(ctx, s.data.Changes()+baselineGenerator.Sent()); err != nil {
			return fmt.Errorf("after %d creates on the baseline: %w", baselineGenerator.Sent(), err)
		}
	}
	b.addComparison("durable creates", rates, baselineTarget)
	if err := s.checkCount(ctx, s.data.Changes()+generator.Sent()); err != nil {
		return fmt.Errorf("after %d creates: %w", generator.Sent(), err)
	}
	b.table.Add(report.Row{Name: against("durable creates", boltName), Ours: rates[oslcdName], Against: rates[boltName], Target: createTarget})
	b.notes = append(b.notes, fmt.Sprintf("%d clients made %s change requests over HTTP, and a query then counted them all. Bare bbolt commits one small key at a time in the same folder.",
		writers, report.Number(float64(generator.Sent()))))
	return nil
}

// afterPause delays a task, so that it does not compete with the indexing that a
// server deferred during the task before.
func afterPause(t task) task {
	return task{t.name, func(ctx context.Context, duration time.Duration) (float64, error) {
		time.Sleep(min(duration/2, time.Second))
		return t.run(ctx, duration)
	}}
}

// commitKeys returns how many transactions of one key bbolt commits a second.
func commitKeys(ctx context.Context, db *bbolt.DB, duration time.Duration) (float64, error) {
	began := time.Now()
	for commits := 1.0; ctx.Err() == nil; commits++ {
		if err := db.Update(putKey); err != nil {
			return 0, err
		}
		if elapsed := time.Since(began); elapsed >= duration {
			return commits / elapsed.Seconds(), nil
		}
	}
	return 0, ctx.Err()
}

func putKey(tx *bbolt.Tx) error {
	bucket, err := tx.CreateBucketIfNotExists([]byte("keys"))
	if err != nil {
		return err
	}
	sequence, err := bucket.NextSequence()
	if err != nil {
		return err
	}
	key := binary.BigEndian.AppendUint64(nil, sequence)
	return bucket.Put(key, key)
}

// checkCount fails unless the server has exactly that many change requests.
func (s *instance) checkCount(ctx context.Context, changes int) error {
	conn := load.NewConn(ctx, s.server.Addr)
	defer conn.Close()
	request := workload.Everything()
	body, err := conn.Fetch(s.server.Get(request.Target))
	if err != nil {
		return err
	}
	page, err := answer.FromTurtle(body, s.origin(), request)
	if err == nil && page.Total != changes {
		err = fmt.Errorf("oslcd counts %d change requests, not %d", page.Total, changes)
	}
	return err
}
