package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"golang.org/x/sync/errgroup"

	"oslcd/cmd/oslcbench/internal/answer"
	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An everydayRead is a read as real clients make it: with many different values, and in their formats.
type everydayRead struct {
	name     string
	requests func(*workload.Data) []workload.Request
	format   servers.Format
	gain     float64 // see bench.gain
}

func mixOf(shown workload.Selection) func(*workload.Data) []workload.Request {
	return func(d *workload.Data) []workload.Request { return d.Mix(shown) }
}

var (
	plainMix = everydayRead{"mix", mixOf(workload.Titles), servers.Turtle, 0}

	everydayReads = []everydayRead{
		plainMix,
		{"mix-rdfxml", plainMix.requests, servers.RDFXML, 1.5},
		{"mix-gzip", plainMix.requests, servers.GzippedRDFXML, 0},
		{"whole", mixOf(workload.Whole), servers.Turtle, 1.5},
		{"whole-rdfxml", mixOf(workload.Whole), servers.RDFXML, 3},
		{"gets", (*workload.Data).Gets, servers.Turtle, 0},
		{"gets-rdfxml", (*workload.Data).Gets, servers.RDFXML, 1.3},
		{"gets-cm1", (*workload.Data).Gets, servers.CM1XML, 2},
	}
)

const (
	besideWriterKind = "beside-writer"
	addedShapeKind   = "added-shape"

	editInterval = 10 * time.Millisecond
)

func everydayKinds() (names []string) {
	for _, read := range everydayReads {
		names = append(names, read.name)
	}
	return append(names, besideWriterKind, addedShapeKind)
}

// An everydayTask is a task whose latencies are reported too.
type everydayTask struct {
	task
	generator *load.Generator
}

// everydayTask returns the task of a read on an instance, after checking some of its answers.
// Those must agree with the answers of another instance, unless that is nil.
func (s *instance) everydayTask(ctx context.Context, name string, read everydayRead, other *instance) (everydayTask, error) {
	const checked = 181 // which has no factor in common with the number of queries in the mix
	requests := read.requests(s.data)
	generator := &load.Generator{Addr: s.server.Addr, Connections: readers, MinRequests: minRoundRequests}
	for _, request := range requests {
		generator.Requests = append(generator.Requests, s.server.GetAs(read.format, request.Target))
	}
	for i := range min(checked, len(requests)) {
		request := requests[i*len(requests)/min(checked, len(requests))]
		if err := s.checkFormat(ctx, request, read.format, other); err != nil {
			return everydayTask{}, fmt.Errorf("%s on %s: %w\n  request: GET %s", read.name, name, err, request.Target)
		}
	}
	return everydayTask{task{name, generator.Run}, generator}, nil
}

// checkFormat compares an answer in a format with that in Turtle, from another instance or else the same.
func (s *instance) checkFormat(ctx context.Context, request workload.Request, format servers.Format, other *instance) error {
	if other == nil {
		other = s
	}
	got, err := s.answer(ctx, request, format)
	if err != nil {
		return err
	}
	want, err := other.answer(ctx, request, servers.Turtle)
	if err != nil {
		return err
	}
	if slices.Equal(format, servers.CM1XML) { // which has names of its own for most properties
		want.Rows = slices.DeleteFunc(want.Rows, func(row answer.Row) bool {
			return !slices.Contains([]rdf.IRI{vocab.DCTitle, vocab.DCIdentifier, vocab.DCDescription}, rdf.IRI(row[0]))
		})
	}
	return answer.CompareBuilds(request, got, want)
}

func (s *instance) answer(ctx context.Context, request workload.Request, format servers.Format) (answer.Answer, error) {
	conn := load.NewConn(ctx, s.server.Addr)
	defer conn.Close()
	body, err := conn.Fetch(s.server.GetAs(format, request.Target))
	if err != nil {
		return answer.Answer{}, err
	}
	var content io.Reader = bytes.NewReader(body)
	if unzipped, err := gzip.NewReader(bytes.NewReader(body)); err == nil { // a short answer is sent as it is
		content = unzipped
	}
	syntax := rdf.RDFXML
	if slices.Equal(format, servers.Turtle) {
		syntax = rdf.Turtle
	}
	return answer.From(content, syntax, s.origin(), request)
}

// everydayTasks returns the tasks of a read on oslcd and, if there is one, on the baseline.
func (b *bench) everydayTasks(ctx context.Context, read everydayRead) ([]everydayTask, error) {
	ours, err := b.base.everydayTask(ctx, oslcdName, read, b.baseline)
	if err != nil || b.baseline == nil {
		return []everydayTask{ours}, err
	}
	theirs, err := b.baseline.everydayTask(ctx, baselineName, read, nil)
	return []everydayTask{ours, theirs}, err
}

// measureEverydayTasks times some tasks, and adds the rows for oslcd's rate and latency, beside the baseline's.
func (b *bench) measureEverydayTasks(ctx context.Context, kind string, gain float64, timed []everydayTask) (map[string]report.Quantity, error) {
	var tasks []task
	for _, t := range timed {
		tasks = append(tasks, t.task)
	}
	rates, err := b.measureRates(ctx, kind, tasks)
	if err != nil {
		return nil, err
	}
	latencies := map[string]report.Quantity{}
	for _, t := range timed {
		latencies[t.name] = report.Latency(t.generator.Slowest[1:]...) // the first round warms up
	}
	rate := report.Row{Name: kind, Ours: rates[oslcdName]}
	if theirs, measured := rates[baselineName]; measured {
		rate = report.Row{Name: against(kind, baselineName), Ours: rate.Ours, Against: theirs, Paired: true, Target: b.gain(gain)}
	}
	b.everyday.Add(rate, report.Row{Name: "  99th percentile", Ours: latencies[oslcdName], Against: latencies[baselineName]})
	return rates, nil
}

func (b *bench) measureEveryday(ctx context.Context) error {
	for _, read := range everydayReads {
		if !b.wants(read.name) {
			continue
		}
		tasks, err := b.everydayTasks(ctx, read)
		if err != nil {
			return err
		}
		scaled := b.larger != nil && read.name == plainMix.name
		if scaled {
			larger, err := b.larger.everydayTask(ctx, largerName, read, nil)
			if err != nil {
				return err
			}
			tasks = append(tasks, larger)
		}
		rates, err := b.measureEverydayTasks(ctx, read.name, read.gain, tasks)
		if err != nil {
			return err
		}
		if scaled {
			b.scaling.Add(report.Row{Name: read.name, Ours: rates[largerName], Against: rates[oslcdName], Slowdown: true, Target: largeQueryTarget})
		}
	}
	return nil
}

// measureAddedShape compares the mix with the properties of an added shape to the plain one, on one server.
func (b *bench) measureAddedShape(ctx context.Context) error {
	if !b.wants(addedShapeKind) {
		return nil
	}
	s, err := b.serveOwn(ctx, b.base.data.Extended(), "oslcd", b.program)
	if err != nil {
		return err
	}
	defer s.server.Stop()
	const plainName = "title and identifier"
	added, err := s.everydayTask(ctx, oslcdName, everydayRead{addedShapeKind, mixOf(workload.Added), servers.Turtle, 0}, nil)
	if err != nil {
		return s.server.Explain(err)
	}
	plain, err := s.everydayTask(ctx, plainName, plainMix, nil)
	if err != nil {
		return s.server.Explain(err)
	}
	rates, err := b.measureEverydayTasks(ctx, addedShapeKind, 0, []everydayTask{added, plain})
	if err != nil {
		return s.server.Explain(err)
	}
	b.everyday.Add(report.Row{Name: against(addedShapeKind, plainName), Ours: rates[oslcdName], Against: rates[plainName], Paired: true, Target: addedShapeTarget})
	return nil
}

// measureBesideWriter times the mix while one more client edits titles and tags.
func (b *bench) measureBesideWriter(ctx context.Context) error {
	if !b.wants(besideWriterKind) {
		return nil
	}
	tasks, err := b.everydayTasks(ctx, plainMix)
	if err != nil {
		return err
	}
	const aloneName = "its rate without one"
	generator := &load.Generator{Addr: b.base.server.Addr, Connections: readers, MinRequests: minRoundRequests, Requests: tasks[0].generator.Requests}
	alone := everydayTask{afterIndexing(task{aloneName, generator.Run}), generator}
	var edits [2][]float64
	for i, s := range []*instance{b.base, b.baseline}[:len(tasks)] {
		tasks[i].task = afterIndexing(s.besideWriter(tasks[i].task, &edits[i]))
	}
	// An index is updated once a second, so a shorter round would leave that work out.
	defer func(duration time.Duration) { b.duration = duration }(b.duration)
	b.duration *= 3
	rates, err := b.measureEverydayTasks(ctx, besideWriterKind, besideWriterGain, append(tasks, alone))
	if err != nil {
		return err
	}
	b.everyday.Add(
		report.Row{Name: "  edits", Ours: report.Rate(edits[0]...), Against: report.Rate(edits[1]...)},
		report.Row{Name: against(besideWriterKind, aloneName), Ours: rates[oslcdName], Against: rates[aloneName], Paired: true, Target: besideWriterTarget},
	)
	return nil
}

// afterIndexing delays a task until a server has indexed the edits of the task before.
func afterIndexing(t task) task {
	return task{t.name, func(ctx context.Context, duration time.Duration) (float64, error) {
		time.Sleep(min(duration, 1200*time.Millisecond))
		return t.run(ctx, duration)
	}}
}

// besideWriter returns a task that runs while a client edits. Each run adds the rate of the edits to a list.
func (s *instance) besideWriter(t task, editRates *[]float64) task {
	nextEdit := s.data.Retitler()
	return task{t.name, func(ctx context.Context, duration time.Duration) (rate float64, err error) {
		group, ctx := errgroup.WithContext(ctx)
		done, began := make(chan struct{}), time.Now()
		group.Go(func() error {
			edits, err := load.Pace(ctx, s.server.Addr, editInterval, func() load.Request { return s.server.Update(nextEdit()) }, done)
			*editRates = append(*editRates, float64(edits)/time.Since(began).Seconds())
			return err
		})
		group.Go(func() (err error) {
			defer close(done)
			rate, err = t.run(ctx, duration)
			return err
		})
		err = group.Wait()
		return rate, err
	}}
}
