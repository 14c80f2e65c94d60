package web_test

import (
	"maps"
	"math"
	"net/http"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

const (
	mainStream = "/configurations/main-main"
	component  = "/components/main"
)

// branchFrom makes a baseline of a stream or a stream from a baseline through its form, and returns its URI.
func branchFrom(t *testing.T, s *servertest.Server, from, name string) string {
	t.Helper()
	return visit(t, s, from+"/new").submit(editor, "name", name).one("aside pre").text()
}

// within returns a target in a configuration.
func within(target, configuration string) string {
	return exchange.WithParameter(target, exchange.ContextParameter, "<"+configuration+">")
}

func editIn(t *testing.T, s *servertest.Server, configuration, resource string, typed ...string) {
	t.Helper()
	visit(t, s, within(resource+"/edit", configuration)).submit(editor, typed...)
}

// contextsOf returns the configurations that an element's link or form names.
func contextsOf(element doc, link string) []string {
	if element.Data == "form" && element.attribute("method") != "post" {
		return element.fields()[exchange.ContextParameter]
	}
	parsed, err := url.Parse(link)
	require.NoError(element.T, err)
	return parsed.Query()[exchange.ContextParameter]
}

const crawledHost, crawledPrefix = "http://localhost:1", "/tracker"

// linksWithin checks that a page's links keep a configuration, and returns those that can be followed.
func linksWithin(d doc, configuration string) (links []string) {
	elsewhere := regexp.MustCompile(`^(#|https?:|mailto:|` + crawledPrefix + `/(admin|login|logout))`)
	for _, element := range d.all("a[href]:not(.switch):not(.what a), form, [data-dialog]") {
		link := strings.TrimPrefix(element.attribute("href")+element.attribute("action")+element.attribute("data-dialog"), crawledHost)
		if elsewhere.MatchString(link) {
			continue
		}
		assert.Equal(d.T, configuration, strings.Trim(strings.Join(contextsOf(element, link), " "), "<>"), "%s on %s", link, d.one("title").text())
		if element.Data != "form" {
			links = append(links, link)
		} else if element.attribute("method") != "post" {
			links = append(links, link+"?"+element.fields().Encode())
		}
	}
	return links
}

// crawlWithin visits one page of each sort in a configuration, and returns the sorts.
func crawlWithin(t *testing.T, s *servertest.Server, configuration string, check func(path string, d doc)) []string {
	particulars, sorts := regexp.MustCompile(`=[^&]*|\d+`), map[string]bool{}
	var queue []string
	for _, path := range []string{"/", "/search?q=22", "/resources/22", "/resources/22/hover?size=large", "/resources/22/history", "/resources/27", "/resources/60"} {
		queue = append(queue, within(crawledPrefix+path, configuration))
	}
	for i := 0; i < len(queue); i++ {
		target, _, _ := strings.Cut(queue[i], "#")
		response := s.Get(target, "Accept", asHTML)
		if response.Status == http.StatusSeeOther {
			queue = append(queue, response.Header.Get("Location"))
			continue
		}
		require.Contains(t, []int{http.StatusOK, http.StatusGone}, response.Status, target)
		if response.MediaType() != asHTML || response.Header.Get("Content-Disposition") != "" {
			continue
		}
		d := parse(t, s, response)
		check(strings.TrimPrefix(target, crawledPrefix), d)
		for _, link := range linksWithin(d, configuration) {
			path, _, _ := strings.Cut(strings.TrimPrefix(link, crawledPrefix), "?")
			if sort := particulars.ReplaceAllString(path, ""); !sorts[sort] && strings.HasPrefix(link, "/") {
				sorts[sort] = true
				queue = append(queue, link)
			}
		}
	}
	return slices.Collect(maps.Keys(sorts))
}

func TestEveryPageKeepsAndShowsItsConfiguration(t *testing.T) {
	s := servertest.StartWith(t, server.Options{BaseURL: crawledHost + crawledPrefix}).WithDemo()
	edit(t, s, "/resources/22", "title", "Edited before the baseline")
	s.Do(http.MethodDelete, "/resources/27", "").Want(http.StatusOK)
	baseline := strings.TrimPrefix(branchFrom(t, s, mainStream, "1.0"), crawledHost)
	stream := strings.TrimPrefix(branchFrom(t, s, baseline, "fixes"), crawledHost)
	edit(t, s, "/resources/22", "title", "Only main says this")

	everywhere := []string{"/resources//history/", "/deleted", "/search", "/projects/main/traceability", "/projects/main/changes.csv", "/sparql", component + "/compare"}
	for name, configuration := range map[string]string{"[Baseline 1.0]": crawledHost + baseline, "[Stream fixes]": crawledHost + stream} {
		frozen := strings.HasPrefix(name, "[Baseline")
		sorts := crawlWithin(t, s, configuration, func(path string, d doc) {
			assert.True(t, strings.HasPrefix(d.one("title").text(), name), path)
			assert.Len(t, d.all("#context, body.bare"), 1, path)
			if strings.HasPrefix(path, "/components") || strings.HasPrefix(path, "/configurations") {
				return
			}
			assert.NotContains(t, d.text(), "Only main", path)
			if frozen {
				assert.Empty(t, d.texts(`form[method=post] button, a[href*="/edit"], a[href*="/new"], a[href*="/import"], a[href*="/delete?"]`), path)
			}
		})
		assert.Subset(t, sorts, everywhere)
		if !frozen {
			assert.Subset(t, sorts, []string{"/resources//edit", "/resources//delete", "/projects/main/changes/import", "/projects/main/changes/select", component + "/merge"})
		}
	}
	for _, path := range []string{changes + "/new", changes + "/import", "/resources/22/edit"} {
		assert.Contains(t, refused(t, s, within(path, crawledHost+baseline), http.StatusConflict).text(), "is a baseline")
	}
	assert.Empty(t, visit(t, s, within("/admin/servers", crawledHost+baseline)).all("#context"))
}

func TestSwitchingStaysOnThePage(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" ; dcterms:description "Says href=\"/x\" <form action=\"/y\"></form>" .`)
	plain := visit(t, s, "/projects/main")
	assert.Empty(t, plain.all(".switcher, #context"))
	assert.Equal(t, []string{"Baselines", "Baselines"}, plain.texts(`a[href^="/components"], a[href^="/configurations"]`)) // in the menu More, and on the page

	baseline := branchFrom(t, s, mainStream, `<i>"1.0"`)
	edit(t, s, change, "title", "Flood")
	later := s.Create("changes", `<> dcterms:title "Later" .`)

	frozen := visit(t, s, change).follow(`.switcher a:contains("1.0")`)
	assert.Equal(t, `[Baseline <i>"1.0"] Leak · oslcd`, frozen.one("title").text())
	assert.Regexp(t, `^Baseline <i>"1.0" As of \d+ \w+ 20\d\d, .* Read-only`, frozen.one("#context").text())
	assert.Equal(t, `Says href="/x" <form action="/y"></form>`, frozen.one(".prose .rich").text())
	assert.Equal(t, strings.TrimPrefix(change, s.URL), frozen.one("#context .switch").attribute("href"))
	assert.Equal(t, "Flood · oslcd", frozen.follow(`.switcher a:contains("main")`).one("title").text())
	assert.Equal(t, "1 added 0 removed 1 changed 0 moved", frozen.follow("#context .compare").one("#totals").text())
	assert.Equal(t, []string{"Leak"}, visit(t, s, changes+"?oslc.searchTerms=leak").follow(`.switcher a:contains("1.0")`).texts("[data-row]"))

	lacking := refused(t, s, within(later, baseline), http.StatusNotFound)
	assert.Equal(t, "Not in this baseline", lacking.one("h1").text())
	assert.Equal(t, "Later · oslcd", lacking.follow("#in-main").one("title").text())
	assert.Empty(t, refused(t, s, within("/resources/404", baseline), http.StatusNotFound).all("#in-main"))
}

func TestTheSwitcherReadsOnlyTheNewestAndTheCurrent(t *testing.T) {
	s := servertest.Start(t)
	post := func(container, name string) string {
		return s.Do(http.MethodPost, container, `<> <http://purl.org/dc/terms/title> "`+name+`" .`, "Content-Type", "text/turtle").Want(http.StatusCreated).Header.Get("Location")
	}
	first := post(mainStream+"/baselines", "first")
	branch := func(from, to int) (allocations float64) {
		for i := from; i < to; i++ {
			post(post(mainStream+"/baselines", "b"+strconv.Itoa(i))+"/streams", "s"+strconv.Itoa(i))
		}
		allocations = math.Inf(1)
		for range 10 { // the least, since the count includes what the server does in the background
			allocations = min(allocations, testing.AllocsPerRun(1, func() { s.Get(changes, "Accept", asHTML).Want(http.StatusOK) }))
		}
		return allocations
	}
	few := branch(0, 10)
	newest := strings.Fields("main s9 s8 s7 s6 s5 s4 s3 b9 b8 b7 b6 b5 b4 b3 b2")
	assert.Equal(t, newest, visit(t, s, changes).texts(".switcher .switch"))
	assert.Equal(t, append(newest, "first"), visit(t, s, within(changes, first)).texts(".switcher .switch"))
	assert.Less(t, branch(10, 200), few+380, "one allocation for each further configuration is too many")
}

func TestConfigurationsAreMadeEditedAndArchived(t *testing.T) {
	s := servertest.Start(t)
	admin, walt, rita := s.AddUser("ada", access.CanAdminister).Server, s.AddUser("walt", access.CanWrite).Server, s.AddUser("rita", access.CanRead).Server
	form := visit(t, walt, "/projects/main").follow("#configurations").follow(".stream .new")
	made := form.submit(editor, "name", "1.0", "title", "Spring", "description", "Shipped.", "tags", "audit, <b>")
	assert.Equal(t, "1.0 Spring", made.one("h1").text())
	assert.Equal(t, []string{"audit", "<b>"}, made.texts(".facts .tag"))
	assert.Contains(t, made.one(".facts").text(), "by walt")
	assert.Empty(t, made.all("#archive"))

	again := form.submitRefused(http.StatusConflict, editor, "name", "1.0", "description", "Typed with care")
	assert.Contains(t, again.one("[role=alert]").text(), "Choose another name")
	assert.Equal(t, "Typed with care", again.one("#description").text())

	first, second := made.follow("#edit"), made.follow("#edit")
	assert.Equal(t, "Withdrawn.", first.submit(editor, "description", "Withdrawn.").one("#description").text())
	outdated := second.submitRefused(http.StatusConflict, editor, "title", "Mine")
	assert.Contains(t, outdated.one("[role=alert]").text(), "changed while you were editing")
	assert.Equal(t, "1.0 Mine", outdated.submit(editor).one("h1").text())

	stream := made.follow("#new").submit(editor, "name", "fixes").one("aside pre").text()
	list := visit(t, rita, component)
	assert.Equal(t, []string{"main", "1.0", "fixes"}, list.texts(".stream .ref a"))
	assert.Empty(t, list.all(".new, .merge, #new-global"))

	archived := visit(t, admin, stream).submit("#archive")
	assert.Equal(t, []string{"main", "1.0"}, visit(t, rita, component).texts(".stream .ref a"))
	assert.Equal(t, []string{"main", "1.0", "fixes"}, visit(t, rita, component).follow("#archived").texts(".stream .ref a"))
	assert.Contains(t, archived.follow("#open").one("#context").text(), "Archived")
	assert.Empty(t, visit(t, walt, within(changes, stream)).all("#new"))
	archived.submit("#archive")
	assert.NotEmpty(t, visit(t, walt, within(changes, stream)).all("#new"))
}

func TestAGlobalStreamIsMadeAndItsContributionsEdited(t *testing.T) {
	s := servertest.Start(t)
	s.AddProject("lab", catalog.ProjectSettings{Title: "Hush lab"})
	baseline := branchFrom(t, s, mainStream, "1.0")
	admin, walt := s.AddUser("ada", access.CanAdminister).Server, s.AddUser("walt", access.CanWrite, "main").Server
	const lab, parts = "/configurations/main-lab", "#contributions li"

	form := visit(t, admin, component).follow("#new-global")
	assert.Equal(t, lab, form.one(`#candidates label:contains("Hush lab") input`).attribute("value"))
	unknown := form.submitRefused(http.StatusConflict, editor, "name", "product", "contribution", lab, "remote", "urn:example:unregistered")
	assert.Contains(t, unknown.one("[role=alert]").text(), "cannot be a contribution")
	global := unknown.submit(editor, "remote", baseline)
	assert.Equal(t, []string{"mainHush lab", "1.0Main"}, global.texts(parts))
	home := global.follow("#open")
	assert.Contains(t, home.one("#context").text(), "Global stream product")
	assert.Len(t, home.all(".summary"), 2)
	assert.Contains(t, visit(t, admin, within("/projects/lab", baseline)).one("#context").text(), "The project Hush lab is no part of it")

	// One who may not read a contribution neither sees nor loses it.
	uri := global.one("aside pre").text()
	theirs := visit(t, walt, uri+"/edit")
	assert.NotContains(t, theirs.text()+theirs.submit(editor, "position:"+lab, "3").text(), "Hush")
	assert.Equal(t, []string{"1.0Main", "mainHush lab"}, visit(t, admin, uri).texts(parts))
	assert.Equal(t, []string{"mainHush lab"}, visit(t, admin, uri+"/edit").submit(editor, "contribution", lab).texts(parts))
	assert.Contains(t, visit(t, admin, branchFrom(t, admin, uri, "product 1")).one(".facts").text(), "Global baseline")
}
