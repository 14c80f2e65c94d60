package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/workload"
)

// firstBaseline is the name of a baseline of the data as it was imported.
const firstBaseline = "first"

// measureConfigurationCosts measures comparing and making configurations, at each size against the
// next smaller one. For the base instance that is a store of a tenth its size.
func (b *bench) measureConfigurationCosts(ctx context.Context) error {
	if !b.wants(configurationCostsKind) {
		return nil
	}
	tenth, err := b.newInstance(max(b.changes/10, workload.MinChanges))
	if err != nil {
		return err
	}
	if err := b.loadOslcd(ctx, tenth); err != nil {
		return err
	}
	smaller, err := b.configurationCosts(ctx, tenth)
	if err != nil {
		return err
	}
	for _, s := range b.instances() {
		rows, err := b.configurationCosts(ctx, s)
		if err != nil {
			return err
		}
		for i, row := range rows {
			row.Against = smaller[i].Ours
			if s == b.larger {
				b.scaling.Add(row)
			} else {
				row.Name = against(row.Name, tenth.String())
				b.configurations.Add(row)
			}
		}
		smaller = rows
	}
	b.notes = append(b.notes, "Configurations are made and compared by commands that run inside the server. A time is their median, without the initialization of the command's process, which has its own row. "+
		"A size is the mean growth of the store's used pages.")
	return nil
}

func (b *bench) configurationCosts(ctx context.Context, of *instance) (rows []report.Row, err error) {
	b.log.Printf("comparing and making configurations at %v", of)
	err = b.withScratches(ctx, of, 1, func(scratches []*scratch) error {
		comparing, err := b.measureComparing(ctx, scratches[0])
		if err != nil {
			return err
		}
		making, err := b.measureMaking(ctx, scratches[0])
		rows = slices.Concat(comparing, making)
		return err
	})
	return rows, err
}

// measureComparing compares a baseline with main, as more and more has changed. The amounts are the same at every size.
func (b *bench) measureComparing(ctx context.Context, s *scratch) (rows []report.Row, err error) {
	if _, _, err := s.oslcd.Command(ctx, "baseline", "add", firstBaseline); err != nil {
		return nil, err
	}
	edited := 0
	for changed := b.fewEdits(); changed <= b.changes/10; changed *= 10 {
		if err := s.edit(ctx, changed-edited); err != nil {
			return nil, err
		}
		edited = changed
		times := make([]time.Duration, b.rounds)
		for i := range times {
			if times[i], err = s.compare(ctx, changed); err != nil {
				return nil, err
			}
		}
		rows = append(rows, report.Row{Name: "comparing, with " + report.Number(float64(changed)) + " changed", Ours: medianTime(times), Target: comparingTarget})
	}
	return rows, nil
}

// compare returns the time to compare the first baseline with main, and fails unless exactly so many resources have changed.
func (s *scratch) compare(ctx context.Context, changed int) (time.Duration, error) {
	totals, elapsed, err := s.oslcd.Command(ctx, "diff", firstBaseline, "main")
	want := fmt.Sprintf("0 added, 0 removed, %d changed, 0 moved", changed)
	if err == nil && totals != want {
		err = fmt.Errorf("oslcd diff found %q, and should find %q", totals, want)
	}
	return elapsed.Work, err
}

// A making is what it cost to make some configurations of one kind.
type making struct {
	times, initTimes []time.Duration
	bytes            int64
}

// measureMaking makes baselines and streams, each pair after a few edits. In a turn it times one pair, and
// then makes another with the server stopped, so that the pages can be counted without those of the edits.
func (b *bench) measureMaking(ctx context.Context, s *scratch) (rows []report.Row, err error) {
	var costs [2]making
	turns := 3 * b.rounds
	for turn := range turns {
		if err := s.timeMaking(ctx, fmt.Sprint("timed", turn), b.fewEdits(), &costs); err != nil {
			return nil, err
		}
		if err := s.sizeMaking(ctx, fmt.Sprint("sized", turn), b.fewEdits(), &costs); err != nil {
			return nil, err
		}
	}
	for i, kind := range []string{"baseline", "stream"} {
		const page = 4096 // less growth than this cannot be seen, so it counts as this much
		rows = append(rows,
			report.Row{Name: "time to make a " + kind, Ours: medianTime(costs[i].times), Target: makingTimeTarget},
			report.Row{Name: "size of a " + kind, Ours: report.Size(max(costs[i].bytes, page) / int64(turns)), Target: makingSizeTarget},
		)
	}
	return append(rows, report.Row{Name: "initialization of a command", Ours: medianTime(costs[0].initTimes)}), nil
}

// makingCommands returns the commands that make a baseline, and a stream from it.
func makingCommands(name string) [2][]string {
	return [2][]string{{"baseline", "add", name}, {"stream", "add", name + "-stream", "--from", name}}
}

func (s *scratch) timeMaking(ctx context.Context, name string, edits int, costs *[2]making) error {
	if err := s.edit(ctx, edits); err != nil {
		return err
	}
	for i, args := range makingCommands(name) {
		_, elapsed, err := s.oslcd.Command(ctx, args...)
		if err != nil {
			return err
		}
		costs[i].times = append(costs[i].times, elapsed.Work)
		costs[i].initTimes = append(costs[i].initTimes, elapsed.Init)
	}
	return nil
}

func (s *scratch) sizeMaking(ctx context.Context, name string, edits int, costs *[2]making) (err error) {
	if err := s.edit(ctx, edits); err != nil {
		return err
	}
	s.stop()
	before, err := s.oslcd.UsedBytes()
	if err != nil {
		return err
	}
	for i, args := range makingCommands(name) {
		if _, _, err := s.oslcd.Command(ctx, args...); err != nil {
			return err
		}
		after, err := s.oslcd.UsedBytes()
		if err != nil {
			return err
		}
		costs[i].bytes += after - before
		before = after
	}
	s.server, err = s.oslcd.Serve(ctx)
	return err
}

func medianTime(times []time.Duration) report.Quantity {
	slices.Sort(times)
	return report.Time(times[len(times)/2])
}
