package main

import (
	"fmt"
	"runtime"
	"strings"

	"oslcd/cmd/oslcbench/internal/report"
)

// report returns the results, with what a reader needs to judge and to repeat them.
func (b *bench) report() string {
	notes := []string{
		"Command: `" + strings.Join(append([]string{"oslcbench"}, b.args...), " ") + "`",
		"Machine: " + report.Machine() + ". The load generator runs on it too.",
		"Versions: " + strings.Join(append(b.versions, runtime.Version()), "; ") + ".",
	}
	if b.changes != targetSize || b.large != 0 && b.large != largeTargetSize {
		notes = append(notes, fmt.Sprintf("**The targets are set for %s and %s change requests**, so the verdicts at other sizes are only a guide.",
			report.Number(targetSize), report.Number(largeTargetSize)))
	}
	notes = append(notes,
		fmt.Sprintf("A rate is the median of %d × %v, with the servers taking turns after a round to warm up; ± is half the range of the rounds. Reads use %d keep-alive connections on loopback.",
			b.rounds, b.duration, readers),
		"Every request to oslcd is signed in as a writer, by HTTP Basic. Virtuoso asks for no sign-in.",
		"Heap is the greatest size in the trace of `GODEBUG=gctrace=1`, garbage included, and is unknown if no collection ran. The resident set is the peak, with the pages of the mapped data file. A MB is a million bytes.",
	)
	return report.Markdown([]*report.Table{&b.table, &b.everyday, &b.sparql, &b.configurations, &b.documents, &b.comparison, &b.scaling, &b.postgres}, append(notes, b.notes...))
}
