package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/workload"
)

// The measurements that -only can name besides the reads.
const (
	importKind   = "import"
	createKind   = "create"
	exportKind   = "export"
	postgresKind = "postgres"
	jsonKind     = "json"

	inBaselineKind         = "in-baseline"
	manyBaselinesKind      = "many-baselines"
	configurationCostsKind = "configuration-costs"
)

// groups are the names in -only that stand for several kinds.
var groups = map[string][]string{
	"reads":          readKinds(workload.Reads),
	"everyday":       everydayKinds(),
	"sparql":         readKinds(workload.SPARQLReads),
	"reports":        readKinds(workload.Reports),
	"configurations": {inBaselineKind, manyBaselinesKind, configurationCostsKind},
}

type options struct {
	args []string // as typed, for the report

	changes, large int
	seed           uint64
	only           []string
	duration       time.Duration
	rounds         int
	alone          bool
	program        string
	baselineArg    string
	work           string
	generate       string
	reqif          string
}

func readKinds(reads []workload.Read) (names []string) {
	for _, read := range reads {
		names = append(names, read.Name)
	}
	return names
}

func kinds() []string {
	return append(slices.Concat(groups["reads"], groups["everyday"], groups["sparql"], groups["reports"], groups["configurations"]),
		jsonKind, traceabilityKind, importKind, junitKind, createKind, exportKind, documentKind, postgresKind)
}

func parseOptions(args []string, help io.Writer) (options, error) {
	o := options{args: args}
	flags := flag.NewFlagSet("oslcbench", flag.ContinueOnError)
	flags.SetOutput(io.Discard)
	flags.IntVar(&o.changes, "n", targetSize, "the `number` of change requests")
	flags.IntVar(&o.large, "large", 0, "also run oslcd with this `number` of change requests, to see how it scales")
	flags.Uint64Var(&o.seed, "seed", 1, "the `number` that data and requests are made from")
	only := flags.String("only", strings.Join(kinds(), ","), "the `kinds` to measure; reads stands for get to search, everyday for mix to added-shape,\n"+
		"sparql for the reads in SPARQL, reports for by-state to substring, and configurations for the three after those")
	flags.DurationVar(&o.duration, "duration", time.Second, "how long a server is timed in one round")
	flags.IntVar(&o.rounds, "rounds", 5, "the `number` of rounds that a rate is the median of")
	flags.BoolVar(&o.alone, "alone", false, "measure oslcd without Virtuoso")
	flags.StringVar(&o.program, "oslcd", "bin/oslcd", "the `program` to measure")
	flags.StringVar(&o.baselineArg, "baseline", "", "also measure another oslcd, and compare the two: a `program`, or a Git commit to build")
	flags.StringVar(&o.work, "work", "", "keep data and logs in this `folder`; what is loaded there is used again if -only leaves out import")
	flags.StringVar(&o.reqif, "reqif", "", "the ReqIF `file` to measure the kind document with, instead of a generated one")
	flags.StringVar(&o.generate, "generate", "", "only write the data to this `file`, as N-Triples")

	switch err := flags.Parse(args); {
	case errors.Is(err, flag.ErrHelp):
		flags.SetOutput(help)
		flags.Usage()
		return o, err
	case err != nil:
		return o, fmt.Errorf("%w (-h lists the flags)", err)
	case flags.NArg() > 0:
		return o, fmt.Errorf("unexpected argument %q (-h lists the flags)", flags.Arg(0))
	case o.duration <= 0 || o.rounds <= 0:
		return o, errors.New("-duration and -rounds must be more than zero")
	case o.large != 0 && o.large <= o.changes:
		return o, fmt.Errorf("-large must be more than -n, which is %d", o.changes)
	}
	for kind := range strings.SplitSeq(*only, ",") {
		kind = strings.TrimSpace(kind)
		if group, isGroup := groups[kind]; isGroup {
			o.only = append(o.only, group...)
			continue
		}
		if !slices.Contains(kinds(), kind) {
			return o, fmt.Errorf("-only does not know %q: choose from %s", kind, strings.Join(kinds(), ", "))
		}
		o.only = append(o.only, kind)
	}
	return o, nil
}

func (o options) wants(kind string) bool { return slices.Contains(o.only, kind) }

func (o options) reads() []workload.Read { return o.chosen(workload.Reads) }

func (o options) sparqlReads() []workload.Read {
	return o.chosen(slices.Concat(workload.SPARQLReads, workload.Reports))
}

func (o options) chosen(reads []workload.Read) []workload.Read {
	return slices.DeleteFunc(slices.Clone(reads), func(read workload.Read) bool { return !o.wants(read.Name) })
}
