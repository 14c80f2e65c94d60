package main

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/anishathalye/porcupine"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/vocab"
)

// A step is a read of a resource's title, or a write on the condition that the
// resource is as it was when it had another. No title is written twice.
type step struct {
	resource   int
	from, to   string // to is "" in a read
	seen       string // by a read
	done, lost bool   // a write's outcome; if it is lost, either may be true
}

const (
	registers  = 4
	firstTitle = "first"
)

//nolint:forbidigo // porcupine's signatures
var titleModel = porcupine.Model{
	Partition: func(history []porcupine.Operation) [][]porcupine.Operation {
		parts := make([][]porcupine.Operation, registers)
		for _, operation := range history {
			resource := operation.Input.(step).resource
			parts[resource] = append(parts[resource], operation)
		}
		return parts
	},
	Init: func() any { return firstTitle },
	Step: func(state, input, _ any) (bool, any) {
		switch s := input.(step); {
		case s.to == "":
			return s.seen == state, state
		case s.from == state:
			return s.done || s.lost, s.to // one that was lost and not done goes at the very end
		default:
			return !s.done, state
		}
	},
}

// A history is what clients saw of some resources, through whichever server was up.
type history struct {
	base    string // of the resources' URIs
	pick    func(*rand.Rand) (url string)
	began   time.Time
	mu      sync.Mutex
	steps   []porcupine.Operation
	written atomic.Int64
}

func newHistory(t *testing.T, first *process, base string, pick func(*rand.Rand) string) *history {
	t.Helper()
	for range registers {
		first.want(t, http.StatusCreated, http.MethodPost, changes, titled(firstTitle, ""))
	}
	return &history{base: base, pick: pick, began: time.Now()}
}

// record makes a request, and notes the step that toStep makes of its answer, if any.
func (h *history) record(request func() (response, error), toStep func(response) (step, bool)) {
	called := time.Since(h.began).Nanoseconds()
	r, _ := request() // with no answer, the status is 0
	returned := time.Since(h.began).Nanoseconds()
	if s, counts := toStep(r); counts {
		if s.lost {
			returned = math.MaxInt64
		}
		h.mu.Lock()
		defer h.mu.Unlock()
		h.steps = append(h.steps, porcupine.Operation{Input: s, Call: called, Return: returned})
	} else {
		time.Sleep(5 * time.Millisecond) // the server is down
	}
}

// readAndWrite reads a resource, directly or through the index, and may then write it.
func (h *history) readAndWrite(ctx context.Context, t *testing.T, random *rand.Rand, title string) {
	resource, byQuery := random.IntN(registers), random.IntN(3) == 0
	path := fmt.Sprint("/resources/", resource+1)
	var seen, tag string
	h.record(func() (response, error) {
		if byQuery {
			return send(ctx, http.MethodGet, h.pick(random)+changes+"?oslc.select=dcterms:title&oslc.where="+url.QueryEscape(fmt.Sprintf(`dcterms:identifier="%d"`, resource+1)), "")
		}
		return send(ctx, http.MethodGet, h.pick(random)+path, "")
	}, func(r response) (step, bool) {
		if r.status != http.StatusOK {
			assert.Contains(t, []int{0, http.StatusServiceUnavailable}, r.status, r.body)
			return step{}, false
		}
		g, err := rdf.ReadGraph(strings.NewReader(r.body), rdf.Turtle, rdf.ReadOptions{})
		seen, tag = g.Object(rdf.IRI(h.base+path).Term(), vocab.DCTitle).Value(), r.header.Get("Etag")
		return step{resource: resource, seen: seen}, assert.NoError(t, err)
	})
	if seen == "" || byQuery {
		return
	}
	h.record(func() (response, error) {
		return send(ctx, http.MethodPut, h.pick(random)+path, titled(title, ""), "If-Match", tag)
	}, func(r response) (step, bool) {
		assert.Contains(t, []int{0, http.StatusOK, http.StatusPreconditionFailed, http.StatusServiceUnavailable}, r.status, r.body)
		if r.status == http.StatusOK {
			h.written.Add(1)
		}
		lost := r.status != http.StatusOK && r.status != http.StatusPreconditionFailed
		return step{resource: resource, from: seen, to: title, done: r.status == http.StatusOK, lost: lost}, true
	})
}

// checkDuring has clients act for the length of a call, and checks what they saw.
func (h *history) checkDuring(t *testing.T, call func()) {
	t.Helper()
	var over atomic.Bool
	wait := runConcurrently(8, func(client int) {
		for i, random := 0, random(1+client); !over.Load(); i++ {
			h.readAndWrite(t.Context(), t, random, fmt.Sprint(client, "-", i))
		}
	})
	func() {
		defer wait()
		defer over.Store(true)
		call()
	}()
	steps, lost := h.withoutUnseenLostWrites()
	require.Equal(t, porcupine.Ok, porcupine.CheckOperationsTimeout(titleModel, steps, 3*time.Minute))
	t.Logf("%d steps, %d writes done, %d with no clear answer", len(h.steps), h.written.Load(), lost)

	// The check can fail: a read that comes after all else may not see the first title.
	stale := porcupine.Operation{Input: step{seen: firstTitle}, Call: math.MaxInt64 - 2, Return: math.MaxInt64 - 1}
	require.False(t, porcupine.CheckOperations(titleModel, append(steps, stale)))
}

// withoutUnseenLostWrites returns the steps without the lost writes that nobody saw, each of
// which would double the search. Leaving one out can only make the check harder:
// if it had an effect, then no other step explains that.
func (h *history) withoutUnseenLostWrites() (steps []porcupine.Operation, lost int) {
	seen := map[string]bool{}
	for _, operation := range h.steps {
		seen[operation.Input.(step).seen] = true
	}
	for _, operation := range h.steps {
		s := operation.Input.(step)
		if s.lost {
			lost++
		}
		if !s.lost || seen[s.to] {
			steps = append(steps, operation)
		}
	}
	return steps, lost
}

// await returns when so many more writes are done.
func (h *history) await(t *testing.T, writes int64) {
	t.Helper()
	enough := h.written.Load() + writes
	require.Eventually(t, func() bool { return h.written.Load() >= enough }, 2*time.Minute, time.Millisecond)
}

func TestOneServerIsLinearizable(t *testing.T) {
	p := start(t, "--data", t.TempDir())
	h := newHistory(t, p, p.url, func(*rand.Rand) string { return p.url })
	h.checkDuring(t, func() { h.await(t, 400) })
}
