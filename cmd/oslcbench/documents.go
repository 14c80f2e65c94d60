package main

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"oslcd/cmd/oslcbench/internal/load"
	"oslcd/cmd/oslcbench/internal/report"
	"oslcd/cmd/oslcbench/internal/servers"
	"oslcd/cmd/oslcbench/internal/workload"
)

const (
	documentKind   = "document"
	collectionsAPI = "/api/requirementCollections"
)

var (
	documentImportTarget = report.Under(report.Time(10 * time.Second))
	firstScreenTarget    = report.Under(report.Time(100 * time.Millisecond))
	moveTarget           = report.AtLeast(0.9) // no slower, with the same allowance for noise as against a baseline
)

// A place is an item of an outline in the JSON API.
type place struct {
	Place    string
	Children []place
}

func countPlaces(places []place) int {
	count := len(places)
	for _, p := range places {
		count += countPlaces(p.Children)
	}
	return count
}

// A document is a requirement collection with its outline.
type document struct {
	ID, URI string
	places  []place
}

func (d *document) outlinePath() string { return collectionsAPI + "/" + d.ID + "/outline" }

// measureDocument imports a ReqIF file into an empty store, and then shows and edits its longest document.
func (b *bench) measureDocument(ctx context.Context) (err error) {
	if !b.wants(documentKind) {
		return nil
	}
	file, err := b.specification()
	if err != nil {
		return err
	}
	b.log.Printf("importing %s", file)
	oslcd := servers.Oslcd{Program: b.program, Dir: filepath.Join(b.work, "document")}
	b.remove(oslcd.Dir)
	defer b.remove(oslcd.Dir)
	imported, err := oslcd.Import(ctx, file)
	if err != nil {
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
	b.documents = report.Table{Name: "The document of " + filepath.Base(file), Ours: "oslcd", Against: "Against", Ratio: "Ratio (95% interval)"}
	b.documents.Add(report.Row{Name: "import time", Ours: report.Time(imported.Time), Target: documentImportTarget})
	b.documents.Add(memoryRows(importKind, imported.Memory, report.Target{})...)

	c := documentClient{server, load.NewConn(ctx, server.Addr)}
	defer c.conn.Close()
	if err := b.measureShowingAndMoving(ctx, c); err != nil {
		return server.Explain(err)
	}
	return nil
}

// specification returns the file of -reqif, or else generates one.
func (b *bench) specification() (string, error) {
	if b.reqif != "" {
		return b.reqif, nil
	}
	objects := max(workload.MinObjects, workload.SpecificationObjects*min(b.changes, targetSize)/targetSize) // fewer in a trial at a small size
	file := filepath.Join(b.work, "generated.reqifz")
	return file, writeFile(file, func(out *os.File) error { return workload.WriteSpecification(out, objects, b.seed) })
}

func (b *bench) measureShowingAndMoving(ctx context.Context, c documentClient) error {
	long, err := c.longest()
	if err != nil {
		return err
	}
	times := make([]time.Duration, 5*b.rounds)
	for i := range times {
		times[i], err = c.firstScreen(long)
		if err != nil {
			return err
		}
	}
	first := report.Time(times[0])
	b.documents.Add(
		report.Row{Name: "first screen", Ours: medianTime(times), Target: firstScreenTarget},
		report.Row{Name: "first screen, when first asked for", Ours: first},
	)

	short, err := c.addShort()
	if err != nil {
		return err
	}
	ours, other := newMover(c, long), newMover(c, short)
	if ours == nil {
		return errors.New("the document has no two places of one level, so nothing can be moved")
	}
	paired := &bench{options: options{rounds: 2 * b.rounds, duration: b.duration / 4}, log: b.log}
	rates, err := paired.measureRates(ctx, "moves", []task{{"long", ours.run}, {"short", other.run}})
	if err != nil {
		return err
	}
	b.documents.Add(report.Row{Name: against("moves of a section", "a short document"), Ours: rates["long"], Against: rates["short"], Paired: true, Target: moveTarget})
	b.notes = append(b.notes, fmt.Sprintf("The document has %s places, and the section that is moved %s. The short one has %d, on the same server. "+
		"One client makes these requests. The first screen's time is the median of %d, from the request to the last byte of the page.",
		report.Number(float64(countPlaces(long.places))), report.Number(float64(countPlaces([]place{ours.section}))), countPlaces(short.places), len(times)))
	return errors.Join(ours.check(), other.check())
}

// A documentClient reads and writes documents, one request at a time.
type documentClient struct {
	server *servers.Server
	conn   *load.Conn
}

func fetchJSON[T document | []document | []place](c documentClient, request load.Request) (answer T, err error) {
	body, err := c.conn.Fetch(request)
	if err != nil {
		return answer, err
	}
	err = json.Unmarshal(body, &answer)
	return answer, err
}

func (c documentClient) outline(d *document) ([]place, error) {
	return fetchJSON[[]place](c, c.server.GetJSON(d.outlinePath()))
}

func (c documentClient) longest() (*document, error) {
	all, err := fetchJSON[[]document](c, c.server.GetJSON(collectionsAPI))
	if err != nil {
		return nil, err
	}
	longest := new(document)
	for i := range all {
		all[i].places, err = c.outline(&all[i])
		if err != nil {
			return nil, err
		}
		if countPlaces(all[i].places) > countPlaces(longest.places) {
			longest = &all[i]
		}
	}
	if len(longest.places) == 0 {
		return nil, errors.New("the import has made no document with a place")
	}
	return longest, nil
}

// addShort makes a document of three sections.
func (c documentClient) addShort() (*document, error) {
	d, err := fetchJSON[document](c, c.server.SendJSON(http.MethodPost, collectionsAPI, `{"name":"Short"}`, http.StatusCreated))
	if err != nil {
		return nil, err
	}
	const section = `{"kind":"heading","name":"Section","children":[{"kind":"requirement","name":"It starts"},{"kind":"requirement","name":"It stops"}]}`
	d.places, err = fetchJSON[[]place](c, c.server.SendJSON(http.MethodPut, d.outlinePath(), "["+section+","+section+","+section+"]", http.StatusOK))
	return &d, err
}

// firstScreen times a document's page, which must show its first place.
func (c documentClient) firstScreen(d *document) (time.Duration, error) {
	request := c.server.GetPage(strings.TrimPrefix(d.URI, "http://"+c.server.Addr) + "/document")
	began := time.Now()
	body, err := c.conn.Fetch(request)
	elapsed := time.Since(began)
	if err == nil && !bytes.Contains(body, []byte(`id="p-`+d.places[0].Place+`"`)) {
		err = fmt.Errorf("%s does not show the document's first place", request)
	}
	return elapsed, err
}

// A mover moves a document's largest section to the end and to the start of its level, in turns.
type mover struct {
	documentClient
	document *document
	depth    int // of that level, above which each has only one place
	section  place
	requests [2]load.Request
	moves    int
}

// newMover returns nil if no level has two places.
func newMover(c documentClient, d *document) *mover {
	m, level, parent := &mover{documentClient: c, document: d}, d.places, ""
	for len(level) == 1 {
		m.depth, level, parent = m.depth+1, level[0].Children, level[0].Place
	}
	if len(level) == 0 {
		return nil
	}
	m.section = slices.MaxFunc(level, func(a, b place) int { return countPlaces(a.Children) - countPlaces(b.Children) })
	for i, spot := range []string{"lastIn", "firstIn"} {
		m.requests[i] = c.server.SendJSON(http.MethodPost, d.outlinePath()+"/"+m.section.Place, `{"`+spot+`":"`+parent+`"}`, http.StatusOK)
	}
	return m
}

func (m *mover) move() error {
	_, err := m.conn.Fetch(m.requests[m.moves%2])
	m.moves++
	return err
}

func (m *mover) run(_ context.Context, duration time.Duration) (float64, error) {
	began, before := time.Now(), m.moves
	for m.moves < before+2 || time.Since(began) < duration {
		if err := m.move(); err != nil {
			return 0, err
		}
	}
	return float64(m.moves-before) / time.Since(began).Seconds(), nil
}

// check confirms that each of the two requests moves the whole section, and loses no place.
func (m *mover) check() error {
	for range m.requests {
		if err := m.move(); err != nil {
			return err
		}
		level, err := m.outline(m.document)
		if err != nil {
			return err
		}
		if got, want := countPlaces(level), countPlaces(m.document.places); got != want {
			return fmt.Errorf("after the moves, a document has %d places of %d", got, want)
		}
		for range m.depth {
			level = level[0].Children
		}
		found := level[m.moves%2*(len(level)-1)]
		if found.Place != m.section.Place || countPlaces(found.Children) != countPlaces(m.section.Children) {
			return errors.New("a section is not where it was moved to")
		}
	}
	return nil
}
