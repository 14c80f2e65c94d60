package web_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestCreateEditActCommentAndSearchInABrowser(t *testing.T) {
	s := servertest.StartDemo(t)
	ada := s.AddUser("ada", access.CanWrite)
	tab := browsertest.Open(t, s.URL+changes)
	tab.Fill("input[autocomplete=username]", ada.Name)
	tab.Fill("input[type=password]", ada.Password)
	tab.Follow("main form button")

	tab.Follow("#new")
	tab.Type("#field-description", "It hums\nall night.")
	tab.Fill("#field-_kind", "defects")
	tab.Fill("#field-release", "#60")
	assert.Equal(t, http.StatusBadRequest, tab.Follow("#submit"))
	assert.Contains(t, tab.Text("[role=alert]"), "“Title”")
	assert.Equal(t, "It hums\nall night.", tab.Text("#field-description"))
	tab.Wait(`document.activeElement.id == "field-title"`)
	tab.Press("Transformer buzzes")
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))
	change := tab.Eval("location.href")
	assert.Contains(t, tab.Text(".facts"), "Defect")
	assert.Equal(t, []string{ada.Person}, stored(ada.Server, change, vocab.DCCreator))
	assert.Equal(t, []string{s.URL + "/resources/60"}, stored(ada.Server, change, vocab.OwnRelease))

	tab.Follow("#edit")
	tab.Fill("#field-subject", "noise, power")
	tab.Follow("#submit")
	assert.Equal(t, []string{"noise", "power"}, stored(ada.Server, change, vocab.DCSubject))
	assert.Equal(t, []string{"It hums\nall night."}, stored(ada.Server, change, vocab.DCDescription))

	tab.Follow(".actions [value=start]")
	assert.Equal(t, "In Progress", tab.Text(".facts .badge"))
	tab.Follow(".actions a")
	tab.Type("#field-duplicateOf", "#6")
	tab.Follow("#submit")
	assert.Equal(t, []string{"true"}, stored(ada.Server, change, vocab.CMDuplicate))
	assert.Contains(t, tab.Text("#outgoing"), "Valve stays open")

	tab.Type(".reply textarea", "The same relay.")
	tab.Follow(".reply button")
	assert.Equal(t, "The same relay.", tab.Text(".comment:target .body"))
	assert.Equal(t, "ada", tab.Text(".comment strong"))

	tab.Follow(`.graph a[href="/resources/6"] rect`)
	tab.Type(".top input", "transformer buz")
	tab.Load(chromedp.KeyEvent(kb.Enter))
	assert.Equal(t, `["`+change+`"]`, tab.Eval(`[...document.querySelectorAll("[data-row]")].map(a => a.href)`))
}

func TestAConflictKeepsWhatWasTyped(t *testing.T) {
	s := servertest.Start(t)
	change := s.Create("changes", `<> dcterms:title "Leak" .`)
	tab := browsertest.Open(t, change+"/edit")
	tab.Fill("#field-title", "My title")
	tab.Fill("#field-description", "My long text")
	edit(t, s, change, "title", "Their title", "subject", "theirs")

	assert.Equal(t, http.StatusConflict, tab.Follow("#submit"))
	assert.Contains(t, tab.Text("[role=alert]"), "Someone else changed this while you were editing: Title.")
	assert.Equal(t, "My title", tab.Text("#field-title"))
	assert.Equal(t, "My long text", tab.Text("#field-description"))
	assert.Equal(t, "Their title", tab.Text(".theirs p"))
	assert.Equal(t, "Their title", tab.Text("#meanwhile ins"))
	assert.Empty(t, stored(s, change, vocab.DCDescription))

	assert.Equal(t, http.StatusOK, tab.Follow("#submit"))
	assert.Equal(t, []string{"My title"}, stored(s, change, vocab.DCTitle))
	assert.Equal(t, []string{"My long text"}, stored(s, change, vocab.DCDescription))
	assert.Equal(t, []string{"theirs"}, stored(s, change, vocab.DCSubject))
}

func TestTheKeyboardIsEnough(t *testing.T) {
	s := startWithChanges(t)
	tab := browsertest.Open(t, s.URL+changes)
	leave := func(keys string, options ...chromedp.KeyOption) { tab.Load(chromedp.KeyEvent(keys, options...)) }
	tabTo := func(selector string) {
		for range 60 {
			tab.Press(kb.Tab)
			if tab.Eval(`document.activeElement.matches('`+selector+`')`) == "true" {
				return
			}
		}
		require.Fail(t, "Tab does not reach "+selector)
	}
	tab.Press(kb.Tab)
	assert.Equal(t, "Skip to the content", tab.Text(":focus"))

	tabTo("#formats summary")
	tab.Press(kb.Enter, kb.Tab)
	assert.Equal(t, "CSV", tab.Text(":focus"))
	tab.Press(kb.Escape)
	tab.Wait(`document.activeElement.matches("#formats:not([open]) summary")`)

	tab.Press("q")
	tab.Press(`dcterms:title="a" und`)
	leave(kb.Enter)
	tab.Wait(`document.activeElement.id == "where" && document.activeElement.selectionStart == 18`)

	tab.Go(s.URL + changes)
	tab.Press("jjjk")
	leave(kb.Enter)
	assert.Equal(t, "Valve leaks #1", tab.Text("h1"))
	tabTo("[value=start]")
	leave(kb.Enter)
	assert.Equal(t, "In Progress", tab.Text(".facts .badge"))

	tab.Press("c")
	tab.Press("jake/")
	leave(kb.Enter, chromedp.KeyModifiers(kb.ModifierCtrl))
	assert.Equal(t, "jake/", tab.Text(".comment .body"))

	tab.Press("e")
	tab.Wait(`document.activeElement.id == "field-title"`)
	tab.Press(kb.End, " badly")
	leave(kb.Enter)
	assert.Equal(t, "Valve leaks badly #1", tab.Text("h1"))

	tab.Press("/")
	tab.Press("2")
	leave(kb.Enter)
	assert.Equal(t, "Order a valve #2", tab.Text("h1"))
}

// The tab fails the test by itself if a page throws or breaks its policy.
func TestMarkupIsTextOnEveryPageAndFitsAPhone(t *testing.T) {
	const markup = `</title></textarea>"'><i class="injected">x</i>&amp;<script>document.title=1</script>`
	literal := strconv.Quote(markup + strings.Repeat("w", 80))
	s := servertest.Start(t)
	s.AddProject("p", catalog.ProjectSettings{Title: markup, Description: markup})
	s.Import("p", strings.ReplaceAll(`
		ex:c a oslc_cm:Defect ; dcterms:identifier "c" ; dcterms:title TEXT ; dcterms:description TEXT ; dcterms:subject TEXT ; ex:note TEXT ;
			dcterms:creator ex:who ; dcterms:contributor ex:who ; oslcd:release ex:v ; oslc_cm:implementsRequirement ex:r .
		ex:r a oslc_rm:Requirement ; dcterms:identifier "r" ; dcterms:title TEXT ; oslc_rm:validatedBy ex:test .
		ex:set a oslc_rm:RequirementCollection ; dcterms:identifier "set" ; dcterms:title TEXT ; oslc_rm:uses ex:r .
		ex:v a oslcd:Release ; dcterms:identifier "v" ; dcterms:title TEXT .
		ex:who a foaf:Person ; dcterms:identifier "who" ; foaf:name TEXT .
		ex:test dcterms:title TEXT .`, "TEXT", literal))
	edit(t, s, "/resources/r", "description", markup).submit(".reply", "comment", markup)

	tab := browsertest.Open(t, s.URL+"/")
	tab.Resize(360, 740)
	check := func(name string) {
		assert.Equal(t, "0", tab.Eval(`document.querySelectorAll(".injected, body script").length`), name)
		assert.Contains(t, tab.Eval(`document.querySelector("main").textContent`), markup, name)
		assert.True(t, strings.HasSuffix(tab.Eval("document.title"), "oslcd"), name)
		assert.Equal(t, "true", tab.Eval("document.documentElement.scrollWidth <= innerWidth"), "%s is wider than a phone", name)
		assert.Equal(t, "[]", tab.Eval(`[...document.querySelectorAll("details.menu")].filter(menu => {
			menu.open = true;
			const {left, right} = menu.querySelector(".options").getBoundingClientRect();
			menu.open = false;
			return left < 0 || right > innerWidth;
		}).map(menu => menu.textContent)`), "menus of %s reach past the edge", name)
	}
	for _, path := range []string{
		"/", "/projects/p", "/projects/p/changes", "/projects/p/users", "/projects/p/changes/new", "/projects/p/traceability",
		"/admin/users", "/admin/servers", "/search?q=injected", "/resources/c", "/resources/c.xhtml", "/resources/c/edit", "/resources/c/edit?_action=duplicate",
		"/resources/c/delete", "/resources/r", "/resources/r/history", "/resources/r/comments/1", "/resources/who", "/resources/set",
		"/resources/set/traceability", "/resources/v", "/resources/v/traceability",
		servertest.With("/describe", "uri", servertest.Example+"test"), servertest.With("/search", "q", markup),
		servertest.With("/projects/p/changes", "oslc.where", markup),
	} {
		tab.Go(s.URL + path)
		check(path)
	}

	tab.Go(s.URL + "/resources/c/edit")
	tab.Fill("#field-description", markup+"mine")
	edit(t, s, "/resources/c", "description", markup+"theirs")
	require.Equal(t, http.StatusConflict, tab.Follow("#submit"))
	check("a conflict")
	s.Do(http.MethodDelete, "/resources/c", "").Want(http.StatusOK)
	require.Equal(t, http.StatusGone, tab.Follow("#submit"))
	check("an unsaved form")
}

func TestThePolicyStopsInlineScript(t *testing.T) {
	tab := browsertest.Open(t, servertest.Start(t).URL+"/")
	tab.AllowConsoleError("Content Security Policy")
	assert.Equal(t, "script-src-elem", tab.Eval(`new Promise(resolve => {
		addEventListener("securitypolicyviolation", event => resolve(event.effectiveDirective));
		window.ran = () => resolve("it ran");
		document.body.append(Object.assign(document.createElement("script"), {textContent: "ran()"}));
	})`))
}

func TestTextStandsOutInLightAndDark(t *testing.T) {
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL+changes)
	// The least contrast of any text with what lies behind it, as WCAG measures it.
	const contrast = `(() => {
		const pixel = document.createElement("canvas").getContext("2d", {willReadFrequently: true});
		const paint = colour => { pixel.fillStyle = colour; pixel.fillRect(0, 0, 1, 1) };
		const ground = e => { if (e) { ground(e.parentElement); paint(getComputedStyle(e).backgroundColor) } };
		const light = () => [.2126, .7152, .0722].reduce((sum, weight, i) =>
			sum + weight * ((pixel.getImageData(0, 0, 1, 1).data[i] / 255 + .055) / 1.055) ** 2.4, .05);
		return Math.min(...[...document.querySelectorAll("body *")].filter(e => e.checkVisibility() &&
			[...e.childNodes].some(n => n.nodeType == Node.TEXT_NODE && n.data.trim())).map(e => {
				ground(e);
				const behind = light();
				paint(getComputedStyle(e).color);
				return Math.max(behind / light(), light() / behind);
			}));
	})()`
	grounds := map[string]bool{}
	for _, scheme := range []string{"light", "dark"} {
		tab.SetColorScheme(scheme)
		for _, path := range []string{changes, "/resources/6", projectTrace} {
			tab.Go(s.URL + path)
			least, err := strconv.ParseFloat(tab.Eval(contrast), 64)
			require.NoError(t, err)
			assert.GreaterOrEqual(t, least, 4.5, "%s in %s", path, scheme)
		}
		grounds[tab.Eval("getComputedStyle(document.body).backgroundColor")] = true
	}
	assert.Len(t, grounds, 2)
}
