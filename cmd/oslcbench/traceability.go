package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

const traceabilityKind = "traceability"

const projectTrace = "/projects/main/traceability"

var tracePageTarget = report.Under(report.Time(100 * time.Millisecond))

var tracePages = [][2]string{
	{"a project's overview", "/projects/main"},
	{"its trace table", projectTrace},
	{"its failing requirements", projectTrace + "?show=failing"},
	{"its trace tree", projectTrace + "?view=tree"},
	{"the end of that tree", projectTrace + "?view=tree&_startIndex=%d"},
	{"its trace matrix", projectTrace + "?view=matrix"},
	{"its trace graph", projectTrace + "?view=graph"},
	{"its suspect links", projectTrace + "?view=suspect"},
	{"the tree of a document with all requirements", "/resources/DOC-1/traceability?view=tree"},
	{"a need", "/resources/R-1"},
	{"its impact", "/resources/R-1/traceability"},
	{"a release", "/resources/REL-1"},
	{"its traceability", "/resources/REL-1/traceability"},
}

// measureTraceability times the pages of traceability, in a store of its own with a fifth as many requirements as there are change requests.
func (b *bench) measureTraceability(ctx context.Context) error {
	if !b.wants(traceabilityKind) {
		return nil
	}
	data := workload.Traced{Requirements: b.changes / 5, Seed: b.seed}
	dir := filepath.Join(b.work, traceabilityKind)
	defer b.remove(dir)
	b.log.Printf("importing %d requirements with their tests and results", data.Requirements)
	oslcd := servers.Oslcd{Program: b.program, Dir: filepath.Join(dir, "oslcd")}
	failing, err := loadTraced(ctx, oslcd, data, filepath.Join(dir, "data.ttl"))
	if err != nil {
		return err
	}
	server, err := oslcd.Serve(ctx)
	if err != nil {
		return err
	}
	defer server.Stop()
	t := &tracer{server: server, conn: load.NewConn(ctx, server.Addr), requirements: data.Requirements}
	defer t.conn.Close()
	first, err := t.check(failing)
	if err != nil {
		return server.Explain(err)
	}
	b.table.Add(report.Row{Name: "the first traceability after a start", Ours: report.Time(first)})
	for _, page := range tracePages {
		median, err := t.measure(page[1], 3*b.rounds)
		if err != nil {
			return server.Explain(err)
		}
		b.table.Add(report.Row{Name: "page of " + page[0], Ours: median, Target: tracePageTarget})
	}
	b.notes = append(b.notes, fmt.Sprintf("The pages are of a store with %s requirements on three levels, as many tests, and %s results. Its figures were checked against the generated data. "+
		"A time is the median of single requests, each just after a requirement was changed and a result was added.",
		report.Number(float64(data.Requirements)), report.Number(float64(data.Requirements*workload.RunsOfTest))))
	return nil
}

func loadTraced(ctx context.Context, oslcd servers.Oslcd, data workload.Traced, path string) (failing int, err error) {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return 0, err
	}
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	failing, err = data.Write(file)
	if err := errors.Join(err, file.Close()); err != nil {
		return 0, err
	}
	if _, err := oslcd.Import(ctx, path); err != nil {
		return 0, err
	}
	return failing, oslcd.AddUser(ctx)
}

// A tracer sends one request at a time.
type tracer struct {
	server               *servers.Server
	conn                 *load.Conn
	requirements, writes int
}

// check compares the server's figures with the data's, and returns how long they took.
func (t *tracer) check(failing int) (time.Duration, error) {
	if _, err := t.conn.Fetch(t.server.Get("/resources/R-1")); err != nil { // the first request checks the password
		return 0, err
	}
	start := time.Now()
	body, err := t.conn.Fetch(t.server.GetJSON(projectTrace))
	elapsed := time.Since(start)
	if err != nil {
		return 0, err
	}
	var figures struct{ Groups map[string]int }
	if err := json.Unmarshal(body, &figures); err != nil {
		return 0, err
	}
	if got := figures.Groups; got["failing"] != failing || got["passing"] != t.requirements-failing {
		return 0, fmt.Errorf("traceability has %d failing and %d passing, and should have %d of %d failing", got["failing"], got["passing"], failing, t.requirements)
	}
	return elapsed, nil
}

func (t *tracer) measure(target string, count int) (report.Quantity, error) {
	if strings.Contains(target, "%d") {
		target = fmt.Sprintf(target, t.requirements*12/5) // the tree has two and a half rows for each
	}
	times := make([]time.Duration, count)
	for i := range times {
		if err := t.write(); err != nil {
			return report.Quantity{}, err
		}
		start := time.Now()
		if _, err := t.conn.Fetch(t.server.GetPage(target)); err != nil {
			return report.Quantity{}, err
		}
		times[i] = time.Since(start)
	}
	return medianTime(times), nil
}

func (t *tracer) write() error {
	t.writes++
	n := 1 + t.writes*37%t.requirements
	edit := workload.Edit{
		Target: fmt.Sprintf("/resources/R-%d?oslc.properties=dcterms:title", n),
		Body:   fmt.Appendf(nil, `<> <http://purl.org/dc/terms/title> "Edit %d" .`, t.writes),
	}
	if _, err := t.conn.Fetch(t.server.Update(edit)); err != nil {
		return err
	}
	const qm = "http://open-services.net/ns/qm#"
	result := fmt.Appendf(nil, `<> <http://purl.org/dc/terms/title> "Run" ; <%[1]sreportsOnTestCase> </resources/TC-%[2]d> ; <%[1]sstatus> "passed" .`, qm, n)
	_, err := t.conn.Fetch(t.server.Create("/projects/main/testResults", result))
	return err
}
