// Oslcbench measures oslcd beside Virtuoso, a general triple store, and prints
// the results against oslcd's targets as Markdown. With -baseline it also measures
// another build of oslcd in the same run.
//
// One run generates data from a seed, loads it into both servers, checks that
// they answer every request alike, and only then times them. Run it with
// `make bench`; `make bench BENCHFLAGS=-h` lists the flags. A missed target is a
// result and not a failure: the exit status is 0 unless the run itself went wrong.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"log"
	"os"
	"os/signal"
	"syscall"

	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

func main() {
	servers.ServeFixedIfAsked()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM, syscall.SIGHUP)
	err := run(ctx, os.Args[1:], os.Stdout, os.Stderr)
	if err != nil && ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	stop()
	if err != nil && !errors.Is(err, flag.ErrHelp) {
		fmt.Fprintln(os.Stderr, "oslcbench:", err)
		os.Exit(1)
	}
}

// run writes the report to out and its progress to progress.
func run(ctx context.Context, args []string, out, progress io.Writer) error {
	options, err := parseOptions(args, out)
	if err != nil {
		return err
	}
	if options.generate != "" {
		data, err := workload.New(options.changes, options.seed)
		if err != nil {
			return err
		}
		return generate(ctx, data, options.generate)
	}

	b := &bench{options: options, log: log.New(progress, "", log.Ltime)}
	defer b.close()
	if err := b.setUp(ctx); err != nil {
		return err
	}
	for _, step := range steps {
		if err := step(b, ctx); err != nil {
			return b.explain(err)
		}
	}
	_, err = io.WriteString(out, b.report())
	return err
}

// steps is what a run does once the servers are up, in order. Each adds its rows
// to the report. Those that write come after those that read the generated data,
// or have a copy of their own.
var steps = []func(*bench, context.Context) error{
	(*bench).checkAnswers,
	(*bench).measureReads,
	(*bench).measureEveryday,
	(*bench).measureAddedShape,
	(*bench).measureJSON,
	(*bench).reportImport,
	(*bench).measureBesideWriter,
	(*bench).measureCreates,
	(*bench).finishServing,
	(*bench).measureSPARQL,
	(*bench).measureInBaseline,
	(*bench).measureManyBaselines,
	(*bench).measureConfigurationCosts,
	(*bench).measureTraceability,
	(*bench).compareImports,
	(*bench).measureExport,
	(*bench).measureDocument,
	(*bench).measureTestReports,
	(*bench).measurePostgres,
}
