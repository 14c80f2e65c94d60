package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"os/exec"
	"path/filepath"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/vocab"
)

// configuredTitles holds the titles of a project's change requests, by the name of a configuration and by path.
type configuredTitles map[string]map[string]string

// A brancher changes a project of its own, and knows what each configuration must hold. It edits
// half of the resources in main and the others in the stream "work", so no merge has a conflict.
type brancher struct {
	project, dir string
	random       *rand.Rand
	paths        map[string][]string // the resources that each stream edits
	workURI      string
	steps        int
	acks         map[string]int
	// The titles after the last acknowledged step, and after the one that the crash left without an answer.
	acknowledged, unanswered configuredTitles
}

func (b *brancher) args(args ...string) []string {
	return append(args, "--project", b.project, "--data", b.dir, "--base-url", balancer)
}

func newBrancher(t *testing.T, p *process, dir string, n int) *brancher {
	t.Helper()
	b := &brancher{project: fmt.Sprint("p", n), dir: dir, random: random(1 + n), paths: map[string][]string{}, acks: map[string]int{}}
	oslcd(t, "project", "add", b.project, "--data", dir)
	titles := map[string]string{}
	for _, stream := range []string{"main", "main", "work", "work", "work"} {
		created := p.want(t, http.StatusCreated, http.MethodPost, "/projects/"+b.project+"/changes", titled("first", "text"))
		path := strings.TrimPrefix(created.header.Get("Location"), balancer)
		b.paths[stream], titles[path] = append(b.paths[stream], path), "first"
	}
	oslcd(t, b.args("baseline", "add", "first")...)
	b.workURI = lastField(oslcd(t, b.args("stream", "add", "work", "--from", "first")...))
	b.acknowledged = configuredTitles{"main": titles, "first": titles, "work": titles}
	return b
}

func lastField(text string) string {
	fields := strings.Fields(text)
	return fields[len(fields)-1]
}

// step takes one random step, and reports whether it was acknowledged.
func (b *brancher) step(t *testing.T, m *machine, url string) bool {
	b.steps++
	next, name, stream := maps.Clone(b.acknowledged), fmt.Sprint("n", b.steps), []string{"main", "work"}[b.random.IntN(2)]
	b.unanswered = next
	var kind string
	var err error
	switch b.random.IntN(8) {
	case 0:
		kind, next[name] = "baselines", next[stream]
		err = exec.CommandContext(t.Context(), "oslcd", b.args("baseline", "add", name, "--stream", stream)...).Run()
	case 1:
		kind, next["main"] = "merges", maps.Clone(next["main"])
		for _, path := range b.paths["work"] {
			next["main"][path] = next["work"][path]
		}
		err = exec.CommandContext(t.Context(), "oslcd", b.args("merge", "work", "main")...).Run()
	default:
		path := b.paths[stream][b.random.IntN(len(b.paths[stream]))]
		kind, next[stream] = "writes in "+stream, maps.Clone(next[stream])
		next[stream][path] = name
		var r response
		r, err = send(t.Context(), http.MethodPut, url+path, titled(name, "text"), "If-Match", "*", "Configuration-Context", map[string]string{"work": b.workURI}[stream])
		if err == nil && r.status != http.StatusOK {
			err = fmt.Errorf("%d: %s", r.status, r.body)
		}
	}
	if err != nil || m.off.Load() {
		return false
	}
	b.acknowledged = next
	b.acks[kind]++
	return true
}

// verify reads every configuration of the project, so it also finds a baseline that has changed since an earlier crash.
func (b *brancher) verify(t *testing.T, p *process) {
	t.Helper()
	uris, found := map[string]string{"main": "", "work": b.workURI}, configuredTitles{}
	_, rows, _ := strings.Cut(oslcd(t, b.args("baseline", "list")...), "\n")
	for row := range strings.Lines(rows) {
		uris[strings.Fields(row)[0]] = lastField(row)
	}
	for name, uri := range uris {
		found[name] = map[string]string{}
		list := p.want(t, http.StatusOK, http.MethodGet, "/projects/"+b.project+"/changes?oslc.select=dcterms:title", "", "Configuration-Context", uri)
		for _, triple := range parseTurtle(t, list.body) {
			if path := strings.TrimPrefix(triple.Subject.Value(), balancer); triple.Predicate == vocab.DCTitle && strings.HasPrefix(path, "/resources/") {
				found[name][path] = triple.Object.Value()
			}
		}
	}
	if !reflect.DeepEqual(b.unanswered, found) {
		require.Equal(t, b.acknowledged, found, lostWrite)
	}
	b.acknowledged, b.unanswered = found, nil
}

func TestACrashLosesNoBaselineStreamWriteOrMerge(t *testing.T) { forEachCrash(t, crashUnderBranchers) }

func crashUnderBranchers(t *testing.T, m *machine) {
	dir, delays := filepath.Join(m.dir, "data"), random(0)
	p := start(t, "--data", dir, "--base-url", balancer)
	branchers := []*brancher{newBrancher(t, p, dir, 0), newBrancher(t, p, dir, 1), newBrancher(t, p, dir, 2)}
	for range *kills {
		var crashing atomic.Bool
		var steps atomic.Int64
		wait := runConcurrently(len(branchers), func(i int) {
			for !crashing.Load() && branchers[i].step(t, m, p.url) {
				steps.Add(1)
			}
			assert.True(t, crashing.Load(), "a step failed by itself")
		})
		assert.Eventually(t, func() bool { return steps.Load() >= 30 || t.Failed() }, time.Minute, 10*time.Millisecond)
		time.Sleep(time.Duration(delays.IntN(1000)) * time.Millisecond)
		p.mayPanic = m.disk != nil
		crashing.Store(true) // the steps under way go on
		m.crash(t, func() {
			p.kill()
			wait()
		})

		p = start(t, "--data", dir, "--base-url", balancer)
		for _, b := range branchers {
			b.verify(t, p)
		}
		oslcd(t, "check", "--data", dir)
	}
	acks := map[string]int{}
	for _, b := range branchers {
		for kind, count := range b.acks {
			acks[kind] += count
		}
	}
	require.Len(t, acks, 4, "each kind of step should have been acknowledged")
	t.Logf("%d crashes, acknowledged: %v", *kills, acks)
}
