package main

import (
	"context"
	"fmt"
	"path/filepath"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

// A scratch is an instance on a copy of another's data, which may be edited.
type scratch struct {
	instance
	nextEdit func() workload.Edit
}

// withScratches serves some copies of an instance's data while work runs.
func (b *bench) withScratches(ctx context.Context, of *instance, count int, work func([]*scratch) error) (err error) {
	scratches := make([]*scratch, count)
	for i := range scratches {
		s := &scratch{*of, of.data.Editor()}
		s.oslcd.Dir = filepath.Join(of.dir, fmt.Sprint("scratch-", i))
		defer b.remove(s.oslcd.Dir)
		if err := copyFolder(s.oslcd.Dir, of.oslcd.Dir); err != nil {
			return err
		}
		if s.server, err = s.oslcd.Serve(ctx); err != nil {
			return err
		}
		defer func() {
			if err != nil && s.server != nil {
				err = s.server.Explain(err)
			}
			s.stop()
		}()
		scratches[i] = s
	}
	return work(scratches)
}

func (s *scratch) stop() {
	if s.server != nil {
		s.server.Stop()
		s.server = nil
	}
}

// edit changes some resources that it has not changed before, as long as there are such.
func (s *scratch) edit(ctx context.Context, count int) error {
	// The generator may send the first few twice, which changes nothing more.
	generator := &load.Generator{Addr: s.server.Addr, Connections: min(writers, count), MinRequests: count}
	for range count {
		generator.Requests = append(generator.Requests, s.server.Update(s.nextEdit()))
	}
	_, err := generator.Run(ctx, 0)
	return err
}

// fewEdits is how many resources change between two baselines.
func (b *bench) fewEdits() int { return max(1, b.changes/10_000) }

// measureInBaseline compares reads in a baseline with the same in main, on one server.
func (b *bench) measureInBaseline(ctx context.Context) error {
	if !b.wants(inBaselineKind) {
		return nil
	}
	changed := b.base.data.Artifacts() / 10
	b.notes = append(b.notes, fmt.Sprintf("A baseline was read after %s resources had changed in main. Its answer to every request was found to agree with that of a server without the changes.",
		report.Number(float64(changed))))
	return b.withScratches(ctx, b.base, 2, func(scratches []*scratch) error {
		s, unchanged := scratches[0], scratches[1]
		b.log.Printf("changing %d resources after a baseline", changed)
		uri, _, err := s.oslcd.Command(ctx, "baseline", "add", firstBaseline, "--base-url", s.origin())
		if err != nil {
			return err
		}
		if err := s.edit(ctx, changed); err != nil {
			return err
		}
		if _, err := s.compare(ctx, changed); err != nil {
			return err
		}
		frozen := s.instance
		frozen.server = s.server.In(uri)
		return b.compareReads(ctx, &frozen, &s.instance, &unchanged.instance, "in a baseline", "main", inBaselineTarget)
	})
}

// measureManyBaselines compares two servers that get the same edits, one of them with baselines in between.
func (b *bench) measureManyBaselines(ctx context.Context) error {
	if !b.wants(manyBaselinesKind) {
		return nil
	}
	manyBaselines := min(100, b.changes/100) // fewer in a trial at a small size
	b.notes = append(b.notes, fmt.Sprintf("After each of the %d baselines, %d resources changed, and the same on the server with none. These answers were checked for their form only.",
		manyBaselines, b.fewEdits()))
	return b.withScratches(ctx, b.base, 2, func(scratches []*scratch) error {
		with, without := scratches[0], scratches[1]
		b.log.Printf("making %d baselines", manyBaselines)
		for i := range manyBaselines {
			if _, _, err := with.oslcd.Command(ctx, "baseline", "add", fmt.Sprint("b", i)); err != nil {
				return err
			}
			for _, s := range scratches {
				if err := s.edit(ctx, b.fewEdits()); err != nil {
					return err
				}
			}
		}
		name := fmt.Sprintf("with %d baselines", manyBaselines)
		if err := b.compareReads(ctx, &with.instance, &without.instance, nil, name, "none", manyBaselinesTarget); err != nil {
			return err
		}
		ours, other := with.creator(), without.creator()
		if err := b.comparePair(ctx, b.options, "durable creates", afterPause(task{name, ours.Run}), afterPause(task{"none", other.Run}), manyBaselinesTarget); err != nil {
			return err
		}
		if err := with.checkCount(ctx, b.changes+ours.Sent()); err != nil {
			return err
		}
		return without.checkCount(ctx, b.changes+other.Sent())
	})
}

// compareReads times every read on two instances. The answers of ours must agree with those of reference, unless that is nil.
// The ratios are near 1, so it takes more and shorter rounds, which pair better.
func (b *bench) compareReads(ctx context.Context, ours, other, reference *instance, ourName, otherName string, target report.Target) error {
	short := options{rounds: 2 * b.rounds, duration: b.duration / 4}
	for _, read := range workload.Reads {
		requests := read.Requests(ours.data)
		if _, err := ours.check(ctx, requests, nil, reference); err != nil {
			return fmt.Errorf("%s %s: %w", read.Name, ourName, err)
		}
		if _, err := other.check(ctx, requests, nil, nil); err != nil {
			return fmt.Errorf("%s, %s: %w", read.Name, otherName, err)
		}
		if err := b.comparePair(ctx, short, read.Name, oslcReader(ourName, ours.server, requests), oslcReader(otherName, other.server, requests), target); err != nil {
			return err
		}
	}
	return nil
}

// comparePair times two tasks in the rounds that o asks for, and adds their row.
func (b *bench) comparePair(ctx context.Context, o options, kind string, ours, other task, target report.Target) error {
	rates, err := (&bench{options: o, log: b.log}).measureRates(ctx, kind, []task{ours, other})
	b.configurations.Add(report.Row{Name: against(kind+" "+ours.name, other.name), Ours: rates[ours.name], Against: rates[other.name], Paired: true, Target: target})
	return err
}
