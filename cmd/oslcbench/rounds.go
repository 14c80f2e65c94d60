package main

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/report"
)

// A task is work to be timed. run repeats it for a duration, and returns how
// many times a second it was done.
type task struct {
	name string
	run  func(context.Context, time.Duration) (float64, error)
}

// measureRates runs one round to warm up, and then returns each task's rate by
// name, over the number of rounds that the options ask for.
func (b *bench) measureRates(ctx context.Context, kind string, tasks []task) (map[string]report.Quantity, error) {
	if _, err := b.runRounds(ctx, kind, 1, tasks); err != nil {
		return nil, err
	}
	rates, err := b.runRounds(ctx, kind, b.rounds, tasks)
	if err != nil {
		return nil, err
	}
	var results []string
	for _, t := range tasks {
		results = append(results, t.name+" "+rates[t.name].String())
	}
	b.log.Printf("%s: %s", kind, strings.Join(results, ", "))
	return rates, nil
}

// runRounds runs every task once in each round, so that other load on the machine
// affects all alike. Every second round is in reverse order, so that a steady
// change in the machine's speed does not favour the task that comes first.
func (b *bench) runRounds(ctx context.Context, kind string, rounds int, tasks []task) (map[string]report.Quantity, error) {
	samples := map[string][]float64{}
	order := slices.Clone(tasks)
	for range rounds {
		for _, t := range order {
			rate, err := t.run(ctx, b.duration)
			if err != nil {
				return nil, fmt.Errorf("timing %s on %s: %w", kind, t.name, err)
			}
			samples[t.name] = append(samples[t.name], rate)
		}
		slices.Reverse(order)
	}
	rates := map[string]report.Quantity{}
	for name, values := range samples {
		rates[name] = report.Rate(values...)
	}
	return rates, nil
}
