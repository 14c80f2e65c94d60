package main

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/http"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A batch is the change requests that each of its writes changes together: one
// through OSLC, or three through the JSON API. They share their title.
type batch struct {
	title      string
	size       int
	generation int      // the number of its writes, or 0 if it is not there
	ids        []string // paths or UUIDs; nil if the answer to its creation was lost
}

// text is the description of a generation, which may span several pages.
func (b *batch) text(generation int) string {
	return strings.Repeat(fmt.Sprint(b.title, " generation ", generation, ". "), 1+len(b.title)*generation%7*40) + "End."
}

// A writer changes batches of its own, and knows what each must hold.
type writer struct {
	name    string
	random  *rand.Rand
	batches []*batch
	made    int
	acks    int
	// The write that the crash left without an answer, and the generation that it leads to.
	unanswered     *batch
	nextGeneration int
}

// write makes one write, and reports whether it was answered.
func (w *writer) write(ctx context.Context, t *testing.T, m *machine, url string) bool {
	b, next := &batch{title: fmt.Sprint(w.name, "-", w.made), size: 1 + 2*w.random.IntN(2)}, 1
	if choice := w.random.IntN(len(w.batches) + 10); choice < len(w.batches) && w.batches[choice].ids != nil {
		b = w.batches[choice]
		next = b.generation + 1
		if w.random.IntN(4) == 0 {
			next = 0
		}
	} else {
		w.batches = append(w.batches, b)
		w.made++
	}
	w.unanswered, w.nextGeneration = b, next
	r, err := b.send(ctx, url, next)
	if err != nil || m.off.Load() || !assert.Less(t, r.status, 300, r.body) {
		return false
	}
	var created []struct{ ID string }
	if next == 1 && b.size == 1 {
		b.ids = []string{strings.TrimPrefix(r.header.Get("Location"), url)}
	} else if next == 1 {
		assert.NoError(t, json.Unmarshal([]byte(r.body), &created))
		for _, element := range created {
			b.ids = append(b.ids, element.ID)
		}
	}
	w.acks++
	w.resolveUnanswered(next)
	return true
}

// resolveUnanswered records the outcome of the unanswered write.
func (w *writer) resolveUnanswered(generation int) {
	w.unanswered.generation = generation
	w.unanswered = nil
	w.batches = slices.DeleteFunc(w.batches, func(b *batch) bool { return b.generation == 0 })
}

func (b *batch) send(ctx context.Context, url string, generation int) (response, error) {
	method := cmp.Or(map[int]string{0: http.MethodDelete, 1: http.MethodPost}[generation], http.MethodPut)
	switch {
	case b.size == 1 && generation == 1:
		return send(ctx, method, url+changes, titled(b.title, b.text(generation)))
	case b.size == 1:
		return send(ctx, method, url+b.ids[0], titled(b.title, b.text(generation)), "If-Match", "*")
	}
	elements := make([]map[string]string, b.size)
	for i := range elements {
		elements[i] = map[string]string{"name": b.title, "description": b.text(generation)}
		if generation != 1 {
			elements[i]["id"] = b.ids[i]
		}
	}
	body, err := json.Marshal(elements)
	if err != nil {
		return response{}, err
	}
	return send(ctx, method, url+"/api/changes", string(body), "Accept", "application/json", "Content-Type", "application/json")
}

const lostWrite = "an acknowledged write is lost, or a write is there in part"

// verify takes the writer's batches out of what the server holds, by title and
// path, and notes the generation of each resource.
func (w *writer) verify(t *testing.T, held map[string]map[string]string, generations map[string]int) {
	t.Helper()
	if b := w.unanswered; b != nil {
		texts := slices.Collect(maps.Values(held[b.title]))
		if w.nextGeneration == 0 && len(texts) == 0 || len(texts) > 0 && texts[0] == b.text(w.nextGeneration) {
			w.resolveUnanswered(w.nextGeneration)
		} else {
			w.resolveUnanswered(b.generation)
		}
	}
	for _, b := range w.batches {
		require.Len(t, held[b.title], b.size, "%s: %s", lostWrite, b.title)
		for path, text := range held[b.title] {
			require.Equal(t, b.text(b.generation), text, "%s: %s", lostWrite, path)
			generations[path] = b.generation
		}
		delete(held, b.title)
	}
}

// A follower counts the events of each resource that the change feed says is there.
type follower struct {
	order       int
	generations map[string]int
}

func (f *follower) follow(t *testing.T, p *process) {
	t.Helper()
	type event struct {
		path    string
		deleted bool
	}
	events := map[int]event{}
	for page := "/trs"; page != ""; {
		g := parseTurtle(t, p.want(t, http.StatusOK, http.MethodGet, page, "").body)
		page = ""
		about := map[rdf.Term]rdf.Graph{}
		for _, triple := range g {
			about[triple.Subject] = append(about[triple.Subject], triple)
			if triple.Predicate == terms.TRSPrevious {
				page = strings.TrimPrefix(triple.Object.Value(), p.url)
			}
		}
		for node, g := range about {
			if order, err := strconv.Atoi(g.Object(node, terms.TRSOrder).Value()); err == nil && order <= f.order {
				page = ""
			} else if err == nil {
				events[order] = event{strings.TrimPrefix(g.Object(node, terms.TRSChanged).Value(), p.url), g.Has(node, vocab.RDFType, terms.TRSDeletionClass.Term())}
			}
		}
	}
	for _, f.order = range slices.Sorted(maps.Keys(events)) {
		if e := events[f.order]; e.deleted {
			delete(f.generations, e.path)
		} else {
			f.generations[e.path]++
		}
	}
}

func TestACrashOfTheServerLosesNoAcknowledgedWrite(t *testing.T) { forEachCrash(t, crashUnderWriters) }

func crashUnderWriters(t *testing.T, m *machine) {
	dir, delays, feed := filepath.Join(m.dir, "new", "data"), random(0), &follower{generations: map[string]int{}}
	writers := make([]*writer, 16)
	for i := range writers {
		writers[i] = &writer{name: fmt.Sprint("w", i), random: random(1 + i)}
	}
	p := start(t, "--data", dir)
	for range *kills {
		p.want(t, http.StatusOK, http.MethodDelete, strings.TrimPrefix(p.want(t, http.StatusCreated, http.MethodPost, changes, titled("warm", "up")).header.Get("Location"), p.url), "")
		wait := runConcurrently(len(writers), func(i int) {
			for answered := true; answered; {
				answered = writers[i].write(t.Context(), t, m, p.url)
			}
		})
		time.Sleep(time.Duration(delays.IntN(1300)) * time.Millisecond) // the index is written after a second
		p.mayPanic = m.disk != nil
		m.crash(t, func() {
			p.kill()
			wait()
		})

		p = start(t, "--data", dir)
		held, generations := p.descriptions(t), map[string]int{}
		for _, w := range writers {
			w.verify(t, held, generations)
		}
		require.Empty(t, held, "no writer made these")
		feed.follow(t, p)
		require.Equal(t, generations, feed.generations)
		require.Contains(t, oslcd(t, "check", "--data", dir), fmt.Sprintf("ok: %d resources", len(generations)))
	}
	acks := 0
	for _, w := range writers {
		acks += w.acks
	}
	require.Positive(t, acks)
	t.Logf("%d crashes, %d acknowledged writes", *kills, acks)
}
