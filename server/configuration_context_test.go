package server_test

import (
	"fmt"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	contextHeader    = "Configuration-Context"
	contextParameter = "oslc_config.context"
	// laterWord is in all that changeEverything writes.
	laterWord = "Walrus"
)

// unversionedPaths matches the paths that ignore the configuration context. Any other must honour it.
var unversionedPaths = regexp.MustCompile(`^/(healthz|readyz|metrics|assets|icons|login|logout|j_security_check|authenticated|oauth|admin|inbox|remote|trs|views|` +
	`(ccm/|rm/)?rootservices|\.well-known/oslc|catalog|config|process|services|ns|oslc/projectareas|get-contributors)\b|/(query-)?shape$`)

// configurationPaths matches the paths that name configurations or versions themselves.
var configurationPaths = regexp.MustCompile(`^/(configurations|components|rm/cm)\b|/versions/`)

// pageFragments matches the paths from which a page's script loads more of that page.
var pageFragments = regexp.MustCompile(`/document/(items|fields|order)\b`)

func (r request) path() string {
	path, _, _ := strings.Cut(strings.Fields(string(r))[1], "?")
	return path
}

func (r request) ignoresContext(in format) bool {
	isProvider := r.path() == "/projects/rd" && in != html
	return unversionedPaths.MatchString(r.path()) || isProvider || r == "GET /bulk" || r == "OPTIONS /projects/rd/changes"
}

// branch makes a baseline of rd and a stream from it, and returns their URLs.
func (s *Fixture) branch() (baselineURL, streamURL string) {
	var baseline, stream *configurations.Configuration
	s.Write(func(w *resource.Writer) (err error) {
		baseline, err = configurations.AddBaseline(w, configurations.MainIRI("rd"), configurations.Draft{Name: "frozen", AdjustName: true})
		if err == nil {
			stream, err = configurations.AddStream(w, baseline.IRI, configurations.Draft{Name: "branch", AdjustName: true})
		}
		return err
	})
	return s.URL + string(baseline.IRI), s.URL + string(stream.IRI)
}

// changeEverything changes, in a stream, all that a read of the fixture shows, and adds more of each kind.
func (s *Fixture) changeEverything(stream rdf.IRI) {
	s.Write(func(w *resource.Writer) error {
		c, err := configurations.Get(w.Reader, stream)
		if err != nil {
			return err
		}
		return w.WriteIn(c.Context(), func(w *resource.Writer) error {
			for _, name := range []string{"release", "application", "unused", "next", "requirement", "change"} {
				u := resource.Update{Body: s.body(`dcterms:title "Walrus ` + name + `"`), Partial: true, Named: []rdf.IRI{vocab.DCTitle}}
				if _, err := w.Update(resource.IRIOf(s.Names[name]), u); err != nil {
					return err
				}
			}
			s.create(w, "rd", "changes", "later", `dcterms:title "Walrus change"; oslc_cm:parent </resources/{change}>;
				oslcd:release </resources/{release}>; oslc_cm:implementsRequirement </resources/{requirement}>`)
			kept := s.body(`ex:p "Walrus"`)
			kept.Subject = rdf.IRI(servertest.Example + "a").Term()
			kept.Graph[0].Subject = kept.Subject
			if _, err := w.AddForeignTriples(c.Project, kept); err != nil {
				return err
			}
			_, err := comments.Add(w, resource.IRIOf(s.Names["change"]), comments.WithText(rdf.String("Walrus comment")))
			return err
		})
	})
}

// contextProbes are the reads of routeTable, and queries that join, sort and search.
func contextProbes() []probe {
	all := []probe{
		newProbe(`GET /projects/rd/changes?oslc.where=oslc_cm:implementsRequirement{dcterms:title="Quokka%20requirement"}&oslc.select=*{dcterms:title}`, turtle, csv),
		newProbe(`GET /projects/rd/changes?oslc_cm.query=oslc_cm:implementsRequirement{dc:title="Quokka%20requirement"}`, generic, atom),
		newProbe(`GET /projects/rd/changes?oslc.searchTerms="quokka"&oslc.select=dcterms:title`, turtle),
		newProbe("GET /projects/rd/releases?oslc.orderBy=-dcterms:title&oslc.select=dcterms:title", turtle),
		newProbe("GET /api/changes?orderField=release.name", generic),
		newProbe("POST /projects/rd/changes oslc.select=*", turtle),
		newProbe("POST /projects/rd/changes oslc_cm.properties=*", generic),
	}
	for _, row := range routeTable {
		if row.request.isSafe() && !configurationPaths.MatchString(row.request.path()) {
			all = append(all, probe{Request: row.request, In: row.in})
		}
	}
	return all
}

// contextParts matches what a response may have more in a context, and what depends on when it was made.
var contextParts = regexp.MustCompile(`(\?|&|&amp;|\\u0026)oslc_config\.context=[\w%.-]+|\{.subject,predicate,object\}|[?&]uri=>|_page=[\w-]+|` +
	`\n<\S+/versions/\d+>\s+a \S+VersionResource> ;\s+dcterms:isVersionOf \S+ \.\n|` +
	`"partial":true,|,"countsOnlyProjectsYouSee":true|,\\"countsOnlyProjectsYouSee\\":true`) // a context selects one project alone

type answer struct {
	status int
	body   string
}

func (s *Fixture) answers(context string, probes []probe) map[string]answer {
	as, all := s.Server, map[string]answer{}
	if context != "" {
		as = s.WithHeaders(contextHeader, context)
	}
	for _, p := range probes {
		for _, in := range p.In {
			if !p.Request.ignoresContext(in) {
				r := s.send(as, in, p.Request)
				all[fmt.Sprint(p.Request, " in ", in)] = answer{r.Status, contextParts.ReplaceAllString(r.Body, "")}
			}
		}
	}
	return all
}

// assertUnchanged compares pages only by their words, since they also show their configuration.
func assertUnchanged(t *testing.T, before, after map[string]answer, where string) {
	t.Helper()
	for asked, want := range before {
		got, isPage := after[asked], strings.HasSuffix(asked, string(html)) || pageFragments.MatchString(asked)
		if where == "baseline" && got.status == http.StatusConflict && isPage {
			assert.Contains(t, got.body, "is a baseline", "%s, in the %s", asked, where) // a form
			continue
		}
		assert.Equal(t, want.status, got.status, "%s, in the %s: %.300s", asked, where, got.body)
		assert.NotContains(t, got.body, laterWord, "%s, in the %s", asked, where)
		switch {
		case isPage:
			pattern := regexp.MustCompile(fixtureWord + ` (release|application|unused|next|requirement|change|comment)`)
			assert.ElementsMatch(t, distinct(pattern.FindAllString(want.body, -1)), distinct(pattern.FindAllString(got.body, -1)), "%s, in the %s", asked, where)
		case strings.Contains(asked, " /sparql"): // whose solutions come in no order
			assert.ElementsMatch(t, strings.Fields(strings.ReplaceAll(want.body, ",", " ")), strings.Fields(strings.ReplaceAll(got.body, ",", " ")), "%s, in the %s", asked, where)
		case !strings.HasSuffix(asked, string(atom)): // whose feed has the date of the latest change that is found
			assert.Equal(t, want.body, got.body, "%s, in the %s", asked, where)
		}
	}
}

func distinct(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }

func TestEveryReadHonoursTheContext(t *testing.T) {
	s, probes := newFixture(t, true), contextProbes()
	before := s.answers("", probes)
	baseline, untouched := s.branch()
	_, changed := s.branch()

	s.changeEverything(rdf.IRI(strings.TrimPrefix(changed, s.URL)))
	assertUnchanged(t, before, s.answers("", probes), "main stream")
	inStream := s.answers(changed, probes)

	s.changeEverything(configurations.MainIRI("rd"))
	assertUnchanged(t, before, s.answers(baseline, probes), "baseline")
	assertUnchanged(t, before, s.answers(untouched, probes), "untouched stream")
	showing := 0
	for asked, inMain := range s.answers("", probes) {
		shows := strings.Contains(inMain.body, laterWord)
		assert.Equal(t, shows, strings.Contains(inStream[asked].body, laterWord), "%s shows a stream's changes as it does those of main: %.900s", asked, inStream[asked].body)
		if shows {
			showing++
		}
	}
	assert.Greater(t, showing, 50, "the probes prove too little")
}

func TestEveryRouteRefusesAnUnknownContextOrIgnoresIt(t *testing.T) {
	s := newFixture(t, true)
	unknown := s.WithHeaders(contextHeader, s.URL+"/configurations/404")
	for _, p := range contextProbes() {
		for _, in := range p.In {
			r := s.send(unknown, in, p.Request)
			if p.Request.ignoresContext(in) {
				assert.Equal(t, s.send(s.Server, in, p.Request).Status, r.Status, "%s in %s", p.Request, in)
			} else {
				assert.Contains(t, r.Body, "is no configuration that you may use", "%s in %s", p.Request, in)
				assert.Equal(t, http.StatusBadRequest, r.Status, "%s in %s", p.Request, in)
			}
		}
	}
}

func TestNoWriteChangesABaselineOrLeavesItsStream(t *testing.T) {
	s := newFixture(t, true)
	export := func(context string) string {
		return s.Get("/dump", "Accept", "application/n-quads", contextHeader, context).Want(http.StatusOK).Body
	}
	for _, row := range routeTable {
		for _, in := range row.in {
			if row.permission != write && row.permission != administer || row.request.isSafe() || row.request.ignoresContext(in) || configurationPaths.MatchString(row.request.path()) {
				continue
			}
			s.createResources()
			baseline, stream := s.branch()
			before := export("")
			r := s.send(s.WithHeaders(contextHeader, baseline), in, row.request)
			assert.Contains(t, r.Body, "is a baseline", "%s in %s", row.request, in)
			assert.Contains(t, []int{http.StatusConflict, http.StatusForbidden}, r.Status, "%s in %s", row.request, in) // the latter in RM 1.0
			r = s.send(s.WithHeaders(contextHeader, stream), in, row.request)
			if row.status == 0 {
				assert.Less(t, r.Status, http.StatusBadRequest, "%s in %s: %.300s", row.request, in, r.Body)
			}
			require.Equal(t, before, export(""), "%s in %s", row.request, in)
			require.Equal(t, before, export(baseline), "%s in %s", row.request, in)
		}
	}
}

func TestHowARequestNamesItsContext(t *testing.T) {
	s := newFixture(t, true)
	baseline, stream := s.branch()
	s.changeEverything(configurations.MainIRI("rd"))
	main, change := s.URL+string(configurations.MainIRI("rd")), s.fill("/resources/{change}.ttl")
	with := func(parameters ...string) string { return servertest.With(change, parameters...) }

	for _, r := range []*servertest.Response{
		s.Get(change, contextHeader, baseline),
		s.Get(change, contextHeader, "<"+baseline+">"),
		s.Get(change, contextHeader, baseline+", "+baseline),
		s.Get(with(contextParameter, baseline)),
		s.Get(with(contextParameter, "<"+baseline+">", contextParameter, baseline)),
		s.Get(with("vvc.configuration", baseline)),
		s.Get(with(contextParameter, baseline), contextHeader, main),
		s.Get(with(contextParameter, baseline), contextHeader, "urn:example:unknown"),
		s.Do(http.MethodPost, "/projects/rd/changes", "oslc.select=dcterms:title&oslc_config.context="+url.QueryEscape(baseline),
			"Content-Type", "application/x-www-form-urlencoded", "Accept", "text/turtle", contextHeader, main),
	} {
		assert.Contains(t, r.Want(http.StatusOK).Body, "Quokka change")
		assert.Contains(t, r.Header.Get("Vary"), contextHeader)
	}
	for _, r := range []*servertest.Response{
		s.Get(change, contextHeader, baseline+", "+stream),
		s.Get(with(contextParameter, baseline, contextParameter, stream)),
		s.Get(with(contextParameter, baseline, "vvc.configuration", stream)),
	} {
		assert.Contains(t, r.Want(http.StatusBadRequest).Body, "names two configurations")
	}
	s.Get(s.fill("/resources/{later}"), contextHeader, baseline).Want(http.StatusNotFound)
	assert.Equal(t, s.Get("/trs").Want(http.StatusOK).Body, s.Get("/trs", contextHeader, baseline).Body)
}

func TestLinksKeepTheContextWithoutAHeader(t *testing.T) {
	s := newFixture(t, true)
	baseline, stream := s.branch()
	s.changeEverything(configurations.MainIRI("rd"))
	frozen := s.WithHeaders(contextHeader, baseline, "Accept", string(turtle))
	follow := func(links []string) {
		require.NotEmpty(t, links)
		for _, link := range links {
			body := s.Get(link).Want(http.StatusOK).Body
			assert.Contains(t, body, fixtureWord+" ", link)
			assert.NotContains(t, body, laterWord, link)
		}
	}
	follow(servertest.Values(frozen.Get("/projects/rd/releases?oslc.select=dcterms:title&oslc.pageSize=1").Graph(), vocab.OSLCNextPage))
	follow(servertest.Values(frozen.Get(s.fill("/resources/{change}/compact")).Graph(), vocab.OSLCDocument))
	follow(regexp.MustCompile(`http[^>]*/compact[^>]*`).FindAllString(strings.Join(frozen.Get(s.fill("/resources/{change}")).Header.Values("Link"), ""), 1))
	follow([]string{frozen.Turtle(http.MethodPost, "/projects/rd/changes/select", `<> dcterms:title "change" .`).Want(http.StatusCreated).Header.Get("Location")})
	assert.Contains(t, frozen.Get("/projects/rd/changes/select", "Accept", string(html)).Body, `name="oslc_config.context" value="`+baseline+`"`)

	created := s.Turtle(http.MethodPost, servertest.With("/projects/rd/changes", contextParameter, stream), `<> dcterms:title "Quokka more" .`)
	follow([]string{created.Want(http.StatusCreated).Header.Get("Location")})
	plain := s.Turtle(http.MethodPost, "/projects/rd/changes", `<> dcterms:title "More" .`, contextHeader, stream).Want(http.StatusCreated).Header.Get("Location")
	assert.Regexp(t, `/resources/\d+$`, plain)

	tags := map[string]bool{}
	for _, context := range []string{"", baseline, stream} {
		tags[s.Get("/projects/rd/changes.ttl", contextHeader, context).State()] = true
	}
	assert.Len(t, tags, 3)
}

func TestTheFeedShowsOnlyTheMainStreams(t *testing.T) {
	s := newFixture(t, true)
	before := s.Get("/trs").Want(http.StatusOK).Body
	_, stream := s.branch()
	s.changeEverything(rdf.IRI(strings.TrimPrefix(stream, s.URL)))
	assert.Equal(t, before, s.Get("/trs", contextHeader, stream).Body)
	assert.NotContains(t, s.Get("/trs/base").Want(http.StatusOK).Body, s.fill("/resources/{later}>"))
}
