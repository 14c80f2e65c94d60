package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"time"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
)

const (
	junitKind = "junit"
	// plannedRequirements is the number of requirements that the generated tests mention.
	plannedRequirements = 20
)

var (
	largeReportTimeTarget = report.Under(report.Time(10 * time.Second))
	resultPageTarget      = report.Under(report.Time(100 * time.Millisecond))
)

// resultPages are the pages that results must not slow, each with a text that shows it to be right.
var resultPages = []struct{ name, path, shows string }{
	{"the home page", "/", "Test results"},
	{"the project's page", "/projects/main", "Test results"},
	{"the list of cases", "/projects/main/testCases", "valve"},
	{"the list of results", "/projects/main/testResults", "valve"},
	{"a search", "/search?q=valve", "Also found"},
	{"a case", "/resources/C-0", "Latest results"},
	{"a requirement", "/resources/R-0", "The valve closes"},
	{"a plan of all cases", "/resources/PLAN", "Run again"},
	{"running that plan", "/resources/PLAN/run?case=C-1", "Case 2 of"},
}

// measureTestReports times one large report, and the pages after a year of daily runs. Each has a store of its own.
func (b *bench) measureTestReports(ctx context.Context) error {
	if !b.wants(junitKind) {
		return nil
	}
	large, daily := b.changes/2, max(b.changes/180, plannedRequirements)
	err := b.withTestStore(ctx, 0, func(s *testStore) error {
		for run, name := range []string{"a first report of %s tests", "a second run of those %s"} {
			elapsed, err := s.send(large, run)
			if err != nil {
				return err
			}
			b.table.Add(report.Row{Name: fmt.Sprintf(name, report.Number(float64(large))), Ours: report.Time(elapsed), Target: largeReportTimeTarget})
		}
		return nil
	})
	if err != nil {
		return err
	}
	b.notes = append(b.notes, fmt.Sprintf("A year of runs is 365 reports of %s tests. A page's time is the median of single requests, and is set against that after the first run.", report.Number(float64(daily))))
	return b.withTestStore(ctx, daily, func(s *testStore) error { return b.measureYear(s, daily) })
}

func (b *bench) measureYear(s *testStore, tests int) error {
	var sending []time.Duration
	var pages [][]report.Quantity
	for day := range 365 {
		elapsed, err := s.send(tests, day)
		if err != nil {
			return err
		}
		sending = append(sending, elapsed)
		if day == 0 || day == 364 {
			times, err := s.timePages(3 * b.rounds)
			if err != nil {
				return err
			}
			pages = append(pages, times)
		}
	}
	b.table.Add(report.Row{Name: "a daily report, after a year", Ours: medianTime(sending[350:]), Against: medianTime(sending[:15])})
	for i, page := range resultPages {
		b.table.Add(report.Row{Name: page.name + ", after a year of runs", Ours: pages[1][i], Against: pages[0][i], Target: resultPageTarget})
	}
	return nil
}

type testStore struct {
	server *servers.Server
	conn   *load.Conn
}

// withTestStore serves a new store with the requirements, and a plan of cases for the first tests.
func (b *bench) withTestStore(ctx context.Context, planned int, use func(*testStore) error) error {
	b.log.Printf("sending test reports, with %d cases in a plan", planned)
	dir := filepath.Join(b.work, junitKind)
	defer b.remove(dir)
	if err := os.MkdirAll(dir, 0o700); err != nil {
		return err
	}
	data := []byte("@prefix dc: <http://purl.org/dc/terms/> . @prefix qm: <http://open-services.net/ns/qm#> . @prefix : <https://example.org/> .\n" +
		":plan a qm:TestPlan ; dc:identifier 'PLAN' ; dc:title 'All' .\n")
	for i := range plannedRequirements {
		data = fmt.Appendf(data, ":r%d a <http://open-services.net/ns/rm#Requirement> ; dc:identifier 'R-%[1]d' ; dc:title 'The valve closes' .\n", i)
	}
	for i := range planned {
		data = fmt.Appendf(data, ":plan qm:usesTestCase :c%d . :c%[1]d a qm:TestCase ; dc:identifier 'C-%[1]d' ; dc:title 'valve' ; <urn:oslcd:vocab#automatedTest> 'Valves::%s' .\n", i, testName(i))
	}
	file, oslcd := filepath.Join(dir, "data.ttl"), servers.Oslcd{Program: b.program, Dir: filepath.Join(dir, "oslcd")}
	if err := os.WriteFile(file, data, 0o600); err != nil {
		return err
	}
	if _, err := oslcd.Import(ctx, file); err != nil {
		return err
	}
	if err := oslcd.AddUser(ctx); err != nil {
		return err
	}
	server, err := oslcd.Serve(ctx)
	if err != nil {
		return err
	}
	defer server.Stop()
	conn := load.NewConn(ctx, server.Addr)
	defer conn.Close()
	if err := use(&testStore{server, conn}); err != nil {
		return server.Explain(err)
	}
	return nil
}

func testName(i int) string { return fmt.Sprintf("valve %d meets R-%d", i, i%plannedRequirements) }

// send posts a run in which one test in fifty fails, and checks that all of it was stored.
func (s *testStore) send(tests, run int) (time.Duration, error) {
	body := []byte(`<testsuite name="all">`)
	for i := range tests {
		body = fmt.Appendf(body, `<testcase classname="Valves" name=%q time="0.%03d">`, testName(i), (i+run)%1000)
		if (i+run)%50 == 0 {
			body = append(body, `<failure message="it stayed open">at Valves.close</failure>`...)
		}
		body = append(body, "</testcase>\n"...)
	}
	request := s.server.PostReport(fmt.Sprintf("build=%d&release=2.0&environment=Linux", run), append(body, "</testsuite>"...))
	began := time.Now()
	answer, err := s.conn.Fetch(request)
	elapsed := time.Since(began)
	if err != nil {
		return 0, err
	}
	var added struct{ NewResults, NewCases int }
	if err := json.Unmarshal(answer, &added); err != nil || added.NewResults != tests || run > 0 && added.NewCases > 0 {
		return 0, fmt.Errorf("run %d of %d tests was answered with %s", run, tests, answer)
	}
	return elapsed, nil
}

func (s *testStore) timePages(rounds int) (medians []report.Quantity, err error) {
	for _, page := range resultPages {
		times := make([]time.Duration, rounds)
		for i := range times {
			began := time.Now()
			body, err := s.conn.Fetch(s.server.Browse(page.path))
			times[i] = time.Since(began)
			if err != nil {
				return nil, err
			} else if !bytes.Contains(body, []byte(page.shows)) {
				return nil, fmt.Errorf("%s does not show %q", page.path, page.shows)
			}
		}
		medians = append(medians, medianTime(times))
	}
	return medians, nil
}
