package sparql_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func withCtrl(key string) chromedp.Action[chromedp.Void] {
	return chromedp.KeyEvent(key, chromedp.KeyModifiers(chromedp.ModifierCtrl))
}

const offers = `[...document.querySelectorAll(".completions:not([hidden]) li > :first-child")].map(e => e.textContent).join(" ")`

func TestWriteRunAndCorrectAQueryInABrowser(t *testing.T) {
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL)
	tab.Follow("#sparql-link")
	tab.Fill("#query", "")
	tab.Type("#query", "SELECT ?change {")
	tab.Press(kb.Enter, "?change oslc_cm:sev")
	assert.Equal(t, "oslc_cm:severity oslc_cm:SeverityUnassigned", tab.Eval(offers))
	tab.Press(kb.Tab, " oslc_cm:Blocker", kb.Enter, "}")
	const query = "SELECT ?change {\n  ?change oslc_cm:severity oslc_cm:Blocker\n}"
	require.Equal(t, query, tab.Text("#query"))
	assert.Equal(t, "3", tab.Eval(`document.querySelectorAll(".lines > div").length`))
	assert.Equal(t, "SELECT", tab.Text(".lines .token-keyword"))
	assert.Equal(t, "oslc_cm:severity", tab.Text(".lines .token-name"))

	require.Equal(t, http.StatusOK, tab.Load(withCtrl(kb.Enter)))
	assert.Equal(t, "2 rows", tab.Text("#size"))
	assert.Equal(t, strings.ReplaceAll(query, "\n", "\r\n"), tab.Eval(`new URLSearchParams(location.search).get("query")`))

	// The cursor is still at the end.
	tab.Wait(`document.activeElement.id == "query"`)
	tab.Press(" LIMT 1")
	require.Equal(t, http.StatusBadRequest, tab.Load(withCtrl(kb.Enter)))
	assert.Equal(t, "LIMT", tab.Text(".lines .wrong mark"))
	tab.Wait(`document.activeElement.id == "query"`)
	tab.Press(kb.ArrowRight, kb.ArrowRight, kb.ArrowRight, "I")
	assert.Equal(t, "0", tab.Eval(`document.querySelectorAll(".lines mark").length`))
	require.Equal(t, http.StatusOK, tab.Follow("#run"))
	assert.Equal(t, "1 row", tab.Text("#size"))
	tab.Follow(".solutions a")
	assert.Contains(t, tab.Text(".facts"), "Defect")

	tab.Go(s.URL + pathOf("ASK { ?s ?p '😀😀' ) }"))
	assert.Equal(t, ") }", tab.Eval(`(q => q.value.slice(q.selectionStart))(document.activeElement)`))

	tab.Fill("#query", "ASK {} #"+strings.Repeat("x", 40_000))
	require.Equal(t, http.StatusOK, tab.Follow("#run"))
	assert.Equal(t, "Yes", tab.Text("#answer b"))
	assert.Empty(t, tab.Eval("location.search"), "a long query is posted")
}

func TestCompletionByKeyboardAndPointer(t *testing.T) {
	tab := browsertest.Open(t, servertest.Start(t).URL+"/sparql")
	start := func(text string) {
		tab.Fill("#query", "")
		tab.Type("#query", text)
	}
	start("dcterms:cre")
	assert.Equal(t, "dcterms:created dcterms:creator", tab.Eval(offers))
	tab.Press(kb.ArrowDown)
	assert.Contains(t, tab.Eval(`document.getElementById(document.activeElement.getAttribute("aria-activedescendant")).textContent`), "dcterms:creator")
	tab.Press(kb.Enter)
	assert.Equal(t, "dcterms:creator", tab.Text("#query"))

	start("PREFIX cm: <http://open-services.net/ns/cm#> cm:Def")
	tab.Click(".completions li")
	assert.Equal(t, "PREFIX cm: <http://open-services.net/ns/cm#> cm:Defect", tab.Text("#query"))

	start("?long ?l")
	assert.Empty(t, tab.Eval(offers))
	tab.Do(withCtrl(" "))
	tab.Press("o", kb.Enter, " foa")
	tab.Do(withCtrl(" "))
	tab.Press(kb.Enter, "nic", kb.Enter)
	assert.Equal(t, "?long ?long foaf:nick", tab.Text("#query"))

	for _, text := range []string{"# dcterms:", `"dcterms:`} {
		start(text)
		assert.Empty(t, tab.Eval(offers), text)
	}

	// Tab leaves the editor unless the list is open.
	start("dcterms:")
	tab.Press(kb.Escape, kb.Tab)
	assert.Equal(t, "dcterms:", tab.Text("#query"))
	assert.Equal(t, "run", tab.Eval("document.activeElement.id"))
}

func TestThePageFitsAPhoneAndTheColoursLieOnTheText(t *testing.T) {
	s := servertest.StartDemo(t)
	tab := browsertest.Open(t, s.URL+"/sparql")
	tab.Resize(360, 700)
	for _, link := range visit(t, s, "/sparql").attributes(".examples a", "href") {
		tab.Go(s.URL + link)
		assert.Equal(t, "true", tab.Eval("document.documentElement.scrollWidth <= innerWidth"), link)
		assert.Equal(t, tab.Eval(`document.querySelector(".lines").offsetHeight`), tab.Eval(`document.querySelector("#query").scrollHeight`), link)
	}
}
