package web_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"runtime"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/store"
	"oslcd/vocab"
)

// numbered repeats Turtle n times, with $i counting from 0, $next one ahead and $tenth a tenth of it.
func numbered(n int, turtle string) string {
	var out strings.Builder
	for i := range n {
		out.WriteString(strings.NewReplacer("$i", strconv.Itoa(i), "$next", strconv.Itoa(i+1), "$tenth", strconv.Itoa(i/10)).Replace(turtle))
	}
	return out.String()
}

const largeTitle = `<> dcterms:title "Large" . `

// largeResources are large in one way each, in proportion to n.
var largeResources = map[string]func(n int) string{
	"flat nodes":  func(n int) string { return largeTitle + numbered(n, `<> ex:p [ ex:v $i ] .`) },
	"named nodes": func(n int) string { return largeTitle + numbered(n, `<> ex:p <#n$i> . <#n$i> ex:v $i .`) },
	"nested nodes": func(n int) string {
		return largeTitle + `<> ex:p _:n0 .` + numbered(n, ` _:n$tenth ex:p _:n$next ; ex:v $i .`)
	},
	"chained nodes": func(n int) string { return largeTitle + `<> ex:p _:n0 .` + numbered(n, ` _:n$i ex:p _:n$next .`) },
	"shared node":   func(n int) string { return largeTitle + numbered(n, `<> ex:p$i _:s . _:s foaf:name "$i" .`) },
	"people": func(n int) string {
		return largeTitle + numbered(n, `<> dcterms:contributor [ foaf:name "$i" ] ; dcterms:creator [ foaf:name "$i" ] .`)
	},
	"values": func(n int) string {
		return largeTitle + numbered(n, `<> dcterms:subject "$i" ; oslc_cm:parent <https://example.org/$i> .`)
	},
	"properties": func(n int) string { return largeTitle + numbered(n, `<> ex:p$i <https://example.org/0> .`) },
	"labelled links": func(n int) string {
		return largeTitle + numbered(n, `<> oslc_cm:tracksRequirement ex:r$i .
			[] rdf:subject <> ; rdf:predicate oslc_cm:tracksRequirement ; rdf:object ex:r$i ; dcterms:title "$i" .`)
	},
	"text": func(n int) string {
		return largeTitle + `<> dcterms:description "` + strings.Repeat("ä word ", 30*n) + `" .`
	},
	"markup": func(n int) string {
		return largeTitle + `<> dcterms:description "` + strings.Repeat("<p>one <b>&amp;</b> two</p>", 8*n) + `"^^rdf:XMLLiteral .`
	},
	"title": func(n int) string { return `<> dcterms:title "Large ` + strings.Repeat("word ", 40*n) + `" .` },
	"tag":   func(n int) string { return largeTitle + `<> dcterms:subject "` + strings.Repeat("x", 200*n) + `" .` },
}

// allocated returns the bytes that the process allocates during a call.
func allocated(call func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	call()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestPagesOfLargeResourcesAreBounded(t *testing.T) {
	pages := []string{
		"/resources/1", "/resources/1?links=all", "/resources/1/history", "/resources/1/edit", "/resources/1/delete",
		"/", "/projects/main/changes", "/projects/main/changes/select", "/search?q=large", "/resources/1/hover?size=large",
	}
	for name, turtle := range largeResources {
		t.Run(name, func(t *testing.T) {
			type cost struct{ Sent, Allocated float64 }
			measure := func(n int) map[string]cost {
				s, costs := servertest.Start(t), map[string]cost{}
				s.Create("changes", turtle(n))
				// A bulk write indexes all, so that no indexing allocates beside a request.
				require.NoError(t, s.Service.Store().Bulk(t.Context(), func(*store.Tx) error { return nil }))
				for _, path := range pages {
					var response *servertest.Response
					bytes := allocated(func() { response = s.Get(path, "Accept", asHTML).Want(http.StatusOK) })
					parse(t, s, response)
					costs[path] = cost{Sent: float64(len(response.Body)), Allocated: float64(bytes)}
				}
				return costs
			}
			small, large := measure(500), measure(5000)
			for _, path := range pages {
				assert.Less(t, large[path].Sent, 1.5*small[path].Sent, path)
				assert.Less(t, large[path].Sent, 500_000.0, path)
				// The margin is for whatever else the process allocates meanwhile.
				assert.Less(t, large[path].Allocated, 15*small[path].Allocated+30e6, path)
			}
		})
	}
}

// BenchmarkLargePages shows the time that scanning takes, which no count of bytes does.
func BenchmarkLargePages(b *testing.B) {
	for name, turtle := range largeResources {
		for _, n := range []int{1000, 10_000} {
			for _, path := range []string{"", "/history", "/history.ttl", "/edit", ".csv"} {
				b.Run(fmt.Sprintf("%s/%d/resource%s", name, n, path), func(b *testing.B) {
					s := servertest.Start(b)
					resource := s.Create("changes", turtle(n))
					for b.Loop() {
						s.Get(resource+path, "Accept", asHTML).Want(http.StatusOK)
					}
				})
			}
		}
	}
}

func TestEveryValueOfALargePropertyCanBeReached(t *testing.T) {
	s := servertest.Start(t)
	resource := s.Create("changes", largeTitle+numbered(1200, `<> ex:n "v$i" .`))
	details := visit(t, s, resource)
	assert.Len(t, details.all("aside .more"), 1)
	assert.Equal(t, "and 1,100 more", details.one(".more").text())
	var seen []string
	for range 3 {
		details = visit(t, s, resource+details.one(".more:not([rel])").attribute("href"))
		seen = append(seen, details.texts("#values .value")...)
	}
	assert.Equal(t, strings.Fields(numbered(1200, "v$i ")), seen)
	assert.Equal(t, []string{"1,000 before these"}, details.texts(".more"))
	assert.NotEmpty(t, details.property("Created"))
}

func TestWhatAPageLeavesOutIsInItsTurtle(t *testing.T) {
	s := servertest.Start(t)
	for name, want := range map[string]string{"properties": "100 more properties, in Turtle", "chained nodes": "1 more property, in Turtle"} {
		resource := s.Create("changes", largeResources[name](400))
		link := visit(t, s, resource).one(".omitted a")
		assert.Equal(t, want, link.text())
		assert.Equal(t, s.Read(resource), s.Get(link.attribute("href"), "Accept", asHTML).Want(http.StatusOK).Graph())
	}
	assert.Contains(t, visit(t, s, "/describe?uri=https://example.org/0").one("#incoming .omitted").text(), "390 more links")
}

func TestALongTextTitleOrCommentLeadsToAllOfIt(t *testing.T) {
	s, long := servertest.Start(t), strings.Repeat("wörd ", 20_000)+"end"
	for _, property := range []string{`dcterms:title "Short" ; dcterms:description`, "dcterms:title"} {
		resource := s.Create("changes", `<> `+property+` "`+long+`" .`)
		details := visit(t, s, resource)
		assert.Less(t, len(details.one("h1").text()), 400)
		assert.NotContains(t, details.one(".prose .rich").text(), "end")
		whole := visit(t, s, resource+details.one(".prose .omitted a").attribute("href"))
		assert.Equal(t, long, whole.one(".prose .rich").text())
		assert.Empty(t, whole.all(".omitted"))
	}
	details := visit(t, s, "/resources/1").submit("form.reply", "comment", long)
	assert.Less(t, len(details.one(".comment .rich").text()), 10_000)
	assert.Equal(t, long, details.follow(".comment .omitted a").one(".comment .rich").text())
}

func TestAFormKeepsWhatIsTooLargeToShow(t *testing.T) {
	s, long := servertest.Start(t), strings.Repeat("word ", 20_000)+"end"
	resource := s.Create("changes", largeTitle+`<> dcterms:description "`+long+`" .`+
		numbered(300, `<> dcterms:subject "t$i" ; dcterms:contributor [ foaf:name "P$i" ] .`))
	form := visit(t, s, resource+"/edit")
	assert.Contains(t, form.one("#field-description").text(), "100,003 characters")
	assert.Contains(t, form.one("#field-subject").text(), "300 values")
	form.untick("P7").submit(editor, "title", "Renamed")
	assert.Equal(t, []string{"Renamed"}, stored(s, resource, vocab.DCTitle))
	assert.Equal(t, []string{long}, stored(s, resource, vocab.DCDescription))
	assert.Len(t, stored(s, resource, vocab.DCSubject), 300)
	assert.ElementsMatch(t, strings.Fields(strings.Replace(numbered(300, "P$i "), "P7 ", "", 1)), stored(s, resource, vocab.FOAFName))

	own := form.follow("#field-description a")
	assert.Equal(t, long, own.one("textarea").raw())
	own.submit(editor, "description", long+"!")
	assert.Equal(t, []string{long + "!"}, stored(s, resource, vocab.DCDescription))
}

func TestValuesThatLookAlikeAreSavedInLinearMemory(t *testing.T) {
	save := func(n int) uint64 {
		s := servertest.Start(t)
		resource := s.Create("changes", largeTitle+numbered(n, `<> dcterms:subject "same"@en-x-$i .`))
		form := visit(t, s, resource+"/edit?_field=subject")
		bytes := allocated(func() { form.send(editor, "subject", strings.Repeat("same, ", n)+"new").Want(http.StatusSeeOther) })
		assert.Len(t, stored(s, resource, vocab.DCSubject), n+1)
		return bytes
	}
	assert.Less(t, save(1500), 20*save(150))
}

func TestALongTextsHistoryShowsTheChangedWords(t *testing.T) {
	for name, separator := range map[string]string{"one line": " ", "lines": `\n`, "markup": "<br/>"} {
		t.Run(name, func(t *testing.T) {
			s, text := servertest.Start(t), numbered(12_000, "word$i"+separator)
			body := func() string { return largeTitle + `<> dcterms:description "` + text + `"^^rdf:XMLLiteral .` }
			resource := s.Create("changes", body())
			for i := 1; i <= 21; i++ {
				text = strings.Replace(text, fmt.Sprintf("word%d00%s", 5*i, separator), fmt.Sprintf("edit%d%s", i, separator), 1)
				s.Turtle(http.MethodPut, resource, body(), "If-Match", "*").Want(http.StatusOK)
			}
			history := visit(t, s, resource+"/history")
			assert.Less(t, len(history.raw()), 15_000)
			events := history.all(".events > li")
			require.Len(t, events, 22)
			assert.Equal(t, []string{"word10500"}, events[0].texts("del"))
			assert.Equal(t, []string{"edit21"}, events[0].texts("ins"))
			assert.Contains(t, events[0].text(), "word10498 word10499 word10500edit21 word10501 word10502")
			assert.Len(t, events[0].all(".gap"), 2)
			whole := s.Get(events[1].one(".omitted a").attribute("href")).Want(http.StatusOK).Graph()
			require.Len(t, servertest.Values(whole, vocab.OwnAdded), 1)
			assert.Equal(t, strings.Replace(stored(s, resource, vocab.DCDescription)[0], "edit21", "word10500", 1), servertest.Values(whole, vocab.OwnAdded)[0])
		})
	}
}

func TestALargeRevisionSaysWhatItLeavesOut(t *testing.T) {
	s := servertest.Start(t)
	resource := s.Create("changes", largeTitle)
	s.Turtle(http.MethodPut, resource, largeTitle+numbered(120, `<> dcterms:subject "t$i" ; ex:p$i $i .`), "If-Match", "*").Want(http.StatusOK)
	latest := visit(t, s, resource+"/history").one(".events > li")
	assert.Equal(t, []string{"100 more added"}, latest.texts(".gap"))
	assert.Equal(t, "And 71 more properties. The whole change, in Turtle", latest.one(".omitted").text())
}

func TestANodeThatIsTooDeepOnOnePathIsShownOnAShorterOne(t *testing.T) {
	s := servertest.Start(t)
	resource := s.Create("changes", largeTitle+`<> ex:a [ ex:p [ ex:p [ ex:p [ ex:p _:deep ] ] ] ] ; ex:b _:deep . _:deep ex:v "found" .`)
	assert.Equal(t, []string{"found"}, visit(t, s, resource).property("V"))
}

func TestAConflictSaysThatItLeavesOutEarlierChanges(t *testing.T) {
	s := servertest.Start(t)
	resource := s.Create("changes", largeTitle)
	form := visit(t, s, resource+"/edit")
	for i := range 51 {
		s.Turtle(http.MethodPut, resource, `<> dcterms:title "`+strconv.Itoa(i)+`" .`, "If-Match", "*").Want(http.StatusOK)
	}
	again := form.submitRefused(http.StatusConflict, editor, "title", "Mine")
	assert.Len(t, again.all("#meanwhile .events > li"), 50)
	assert.Len(t, again.follow("#meanwhile .omitted a").all(".events > li"), 50)
}

// A cancellingContext is a context that is cancelled after a number of calls of Err.
type cancellingContext struct {
	context.Context
	Cancel func()
	Calls  *atomic.Int64
	Limit  int64
}

func (c *cancellingContext) Err() error {
	if c.Calls.Add(1) > c.Limit {
		c.Cancel()
	}
	return c.Context.Err()
}

func TestAPageStopsWhenItsClientDisconnects(t *testing.T) {
	s := servertest.Start(t)
	links := numbered(300, `<> ex:p$i <https://example.org/$i> .`)
	resource := s.Create("changes", largeTitle+links)
	for i := range 48 {
		s.Turtle(http.MethodPut, resource, largeTitle+links+`<> ex:count `+strconv.Itoa(i)+` .`, "If-Match", "*").Want(http.StatusOK)
	}
	// A server.Server would give the request a context of its own, which hides the calls.
	handler, err := server.New(s.Service.Store(), server.Options{})
	require.NoError(t, err)
	// serve returns how often the server looked at the context, and what it sent.
	serve := func(target string, limit int64) (calls int64, sent *httptest.ResponseRecorder) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		client := &cancellingContext{Context: ctx, Cancel: cancel, Calls: new(atomic.Int64), Limit: limit}
		request := httptest.NewRequestWithContext(client, http.MethodGet, target, nil)
		request.RemoteAddr = "127.0.0.1:1"
		request.Header.Set("Accept", asHTML)
		sent = httptest.NewRecorder()
		func() {
			defer func() {
				if cause := recover(); cause != nil {
					assert.Equal(t, http.ErrAbortHandler, cause)
				}
			}()
			handler.ServeHTTP(sent, request)
		}()
		return client.Calls.Load(), sent
	}
	for _, path := range []string{"", "/history", "/history.ttl", "/edit"} {
		steps, whole := serve(resource+path, 1<<60)
		require.Equal(t, http.StatusOK, whole.Code)
		require.NotZero(t, whole.Body.Len())
		require.Greater(t, steps, int64(48), path)
		for _, limit := range []int64{10, steps / 10, steps / 2} {
			calls, sent := serve(resource+path, limit)
			assert.Less(t, calls, limit+10, path)
			assert.Zero(t, sent.Body.Len(), path)
		}
	}
}
