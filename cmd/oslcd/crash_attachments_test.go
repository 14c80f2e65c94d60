package main

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/pgtest"
	"oslcd/vocab"
)

// An attacher attaches, replaces and removes the files of a resource of its own, and knows what they must hold.
type attacher struct {
	container string
	random    *rand.Rand
	steps     int
	paths     map[string]string // of the attachments, by name
	// The step that wrote each attachment, by name: after the last acknowledged step, and after the one without an answer.
	acknowledged, unanswered map[string]int
}

// content returns what a step writes. Some span several of PostgreSQL's rows.
func (a *attacher) content(step int) string {
	return strings.Repeat(fmt.Sprintf("%s %9d ", a.container, step), 1+step*step*7919%40_000)
}

// step takes one random step, and reports whether it was acknowledged.
func (a *attacher) step(t *testing.T, m *machine, url string) bool {
	a.steps++
	name := fmt.Sprint("file", a.random.IntN(4))
	method, path, body := http.MethodPut, a.paths[name], a.content(a.steps)
	a.unanswered = maps.Clone(a.acknowledged)
	a.unanswered[name] = a.steps
	if a.acknowledged[name] == 0 {
		method, path = http.MethodPost, a.container
	} else if a.random.IntN(3) == 0 {
		method, body = http.MethodDelete, ""
		delete(a.unanswered, name)
	}
	r, err := send(t.Context(), method, url+path, body, "Slug", name)
	if err != nil || m.off.Load() || !assert.Less(t, r.status, 300, r.body) {
		return false
	}
	if method == http.MethodPost {
		a.paths[name] = strings.TrimPrefix(r.header.Get("Location"), balancer)
	}
	a.acknowledged = a.unanswered
	return true
}

func (a *attacher) verify(t *testing.T, p *process) {
	t.Helper()
	found := map[string]string{}
	for _, triple := range parseTurtle(t, p.want(t, http.StatusOK, http.MethodGet, a.container, "").body) {
		if name := triple.Object.Value(); triple.Predicate == vocab.DCTitle {
			require.NotContains(t, found, name)
			a.paths[name] = strings.TrimSuffix(strings.TrimPrefix(triple.Subject.Value(), balancer), "/descriptor")
			found[name] = p.want(t, http.StatusOK, http.MethodGet, a.paths[name], "").body
		}
	}
	holds := func(steps map[string]int) bool {
		return maps.EqualFunc(steps, found, func(step int, content string) bool { return a.content(step) == content })
	}
	if holds(a.unanswered) {
		a.acknowledged = a.unanswered
	}
	require.True(t, holds(a.acknowledged), "%s: %s has %v", lostWrite, a.container, slices.Collect(maps.Keys(found)))
}

func TestACrashLosesNoAttachment(t *testing.T) {
	forEachCrash(t, func(t *testing.T, m *machine) { crashUnderAttachers(t, m) })
	t.Run("kill on PostgreSQL", func(t *testing.T) { crashUnderAttachers(t, &machine{dir: t.TempDir()}, "--store", pgtest.URL(t)) })
}

func crashUnderAttachers(t *testing.T, m *machine, flags ...string) {
	flags = append(flags, "--data", filepath.Join(m.dir, "data"))
	serve := func() *process { return start(t, append([]string{"--base-url", balancer}, flags...)...) }
	p, delays, attachers := serve(), random(0), make([]*attacher, 3)
	for i := range attachers {
		created := p.want(t, http.StatusCreated, http.MethodPost, changes, titled("with", "files")).header.Get("Location")
		attachers[i] = &attacher{container: strings.TrimPrefix(created, balancer) + "/attachments", random: random(1 + i), paths: map[string]string{}, acknowledged: map[string]int{}}
	}
	var acks atomic.Int64
	for range *kills {
		enough := acks.Load() + 10
		wait := runConcurrently(len(attachers), func(i int) {
			for attachers[i].step(t, m, p.url) {
				acks.Add(1)
			}
		})
		assert.Eventually(t, func() bool { return acks.Load() >= enough || t.Failed() }, time.Minute, 5*time.Millisecond)
		time.Sleep(time.Duration(delays.IntN(50)) * time.Millisecond)
		p.mayPanic = m.disk != nil
		m.crash(t, func() {
			p.kill()
			wait()
		})

		p = serve()
		oslcd(t, append([]string{"compact"}, flags...)...) // which removes what the crash left unlisted, and must remove no more
		for _, a := range attachers {
			a.verify(t, p)
		}
		oslcd(t, append([]string{"check"}, flags...)...)
	}
	t.Logf("%d crashes, %d acknowledged writes", *kills, acks.Load())
}
