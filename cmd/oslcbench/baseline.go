package main

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/internal/testutil/release"
)

// maxImportRounds limits the rounds of the comparison of imports, which are slow.
const maxImportRounds = 3

// findBaseline returns the program that -baseline names: a file, or else a Git
// commit, which it builds.
func (b *bench) findBaseline(ctx context.Context) (string, error) {
	info, err := os.Stat(b.baselineArg)
	if err == nil && !info.IsDir() {
		return filepath.Abs(b.baselineArg)
	}
	dir, err := os.MkdirTemp(b.work, "baseline-")
	if err != nil {
		return "", err
	}
	b.onClose(func() { b.remove(dir) })
	source, program := filepath.Join(dir, "source"), filepath.Join(dir, "oslcd")
	if err := release.Extract(ctx, ".", b.baselineArg, source); err != nil {
		return "", fmt.Errorf("-baseline %s is neither a file nor a commit: %w", b.baselineArg, err)
	}
	b.log.Printf("building %s", b.baselineArg)
	return program, release.Build(ctx, source, b.baselineArg, program)
}

// setUpBaseline prepares the other build's instance, with the base instance's data.
func (b *bench) setUpBaseline(ctx context.Context) error {
	program, err := b.findBaseline(ctx)
	if err != nil {
		return err
	}
	oslcd := servers.Oslcd{Program: program, Dir: filepath.Join(b.base.dir, "baseline")}
	version, err := oslcd.Version(ctx)
	if err != nil {
		return err
	}
	b.versions = append(b.versions, "baseline "+version)
	b.besideRelease1 = strings.Contains(version, "data format 1,")
	b.baseline = &instance{data: b.base.data, dir: b.base.dir, file: b.base.file, oslcd: oslcd}
	b.comparison = report.Table{Name: "Beside " + b.baselineArg + ", at " + b.base.String(), Ours: "oslcd", Against: "Baseline", Ratio: "Ratio (95% interval)"}
	b.notes = append(b.notes, "A ratio to the baseline is the median of the rounds' own ratios, with a 95% confidence interval of that median. "+
		"With fewer than 6 rounds the interval is their whole range, and is less certain than that.")
	return nil
}

// serveBaseline starts the baseline on a data directory that lasts for this run.
// Unless imports are measured, that is a copy of what oslcd imported, if the
// baseline can open it.
func (b *bench) serveBaseline(ctx context.Context) error {
	s := b.baseline
	b.onClose(func() { b.remove(s.copyDir()) })
	if !b.wants(importKind) {
		if err := s.serveCopy(ctx, b.base.oslcd.Dir); err != nil {
			b.log.Printf("the baseline cannot serve what oslcd imported: %v", err)
		}
	}
	if s.server == nil {
		b.onClose(func() { b.remove(s.oslcd.Dir) })
		if err := os.RemoveAll(s.oslcd.Dir); err != nil {
			return err
		}
		b.log.Printf("importing %v into the baseline", s)
		if err := s.importData(ctx); err != nil {
			return err
		}
		if err := s.serveCopy(ctx, s.oslcd.Dir); err != nil {
			return err
		}
	}
	b.onClose(s.server.Stop)
	return s.checkCount(ctx, s.data.Changes())
}

// addComparison adds a row for rates that include the baseline's.
func (b *bench) addComparison(name string, rates map[string]report.Quantity, target report.Target) {
	if b.baseline != nil {
		b.comparison.Add(report.Row{Name: name, Ours: rates[oslcdName], Against: rates[baselineName], Paired: true, Target: target})
	}
}

// gain returns the target for a rate that is to be some times that of release 1. Beside
// any other build, and for 0, the target is that the rate does not fall.
func (b *bench) gain(times float64) report.Target {
	if b.besideRelease1 && times > 0 {
		return report.AtLeast(times)
	}
	return baselineTarget
}

// compareImports has both builds import the data into an empty directory, in turn.
func (b *bench) compareImports(ctx context.Context) error {
	if b.baseline == nil || !b.wants(importKind) {
		return nil
	}
	dir := filepath.Join(b.base.dir, "timed-import")
	defer b.remove(dir)
	importer := func(name, program string) task {
		return task{name, func(ctx context.Context, _ time.Duration) (float64, error) {
			b.log.Printf("timing an import by %s", name)
			if err := os.RemoveAll(dir); err != nil {
				return 0, err
			}
			cost, err := servers.Oslcd{Program: program, Dir: dir}.Import(ctx, b.base.file)
			return float64(b.base.data.Triples()) / cost.Time.Seconds(), err
		}}
	}
	tasks := []task{importer(oslcdName, b.program), importer(baselineName, b.baseline.oslcd.Program)}
	rates, err := b.runRounds(ctx, importKind, min(b.rounds, maxImportRounds), tasks)
	if err != nil {
		return err
	}
	b.addComparison("imported triples", rates, b.gain(importGain))
	b.comparison.Add(report.Row{Name: "disk", Ours: report.Size(b.base.disk), Against: report.Size(b.baseline.disk)})
	return nil
}
