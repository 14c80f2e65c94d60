package accessibility_test

import (
	"fmt"
	"io/fs"
	"net/http"
	"net/http/httptest"
	"os"
	"path"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/web/page"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const (
	wholePage                   = "html"
	desktopWidth, desktopHeight = 1280, 800
	phoneWidth, phoneHeight     = 375, 720
)

// An auditor is a tab that audits what it shows, and knows which templates that came from.
type auditor struct {
	*browsertest.Tab
	t           *testing.T
	url         string
	screenshots string

	mutex    sync.Mutex
	rendered []string        // the text of each template since the tab was last sent somewhere
	audited  map[string]bool // by a template's text, since their names are not unique
}

func newAuditor(t *testing.T, url string) *auditor {
	a := &auditor{Tab: browsertest.Open(t, "about:blank"), t: t, url: url, screenshots: os.Getenv("OSLCD_SCREENSHOTS"), audited: map[string]bool{}}
	a.EnableAudits()
	page.WatchTemplates(func(files fs.FS, names []string) {
		a.mutex.Lock()
		defer a.mutex.Unlock()
		for _, name := range names {
			text, _ := fs.ReadFile(files, name) // the template fails by itself
			a.rendered = append(a.rendered, string(text))
		}
	})
	return a
}

func (a *auditor) takeRendered() (texts []string) {
	a.mutex.Lock()
	defer a.mutex.Unlock()
	texts, a.rendered = a.rendered, nil
	return texts
}

// open loads a page without auditing it, and returns its status.
func (a *auditor) open(target string) int {
	a.t.Helper()
	a.takeRendered()
	return a.Load(chromedp.Navigate(a.url + strings.TrimPrefix(target, a.url)))
}

// visit loads and audits a page.
func (a *auditor) visit(name, target string) {
	a.t.Helper()
	a.visitRefused(name, target, http.StatusOK)
}

func (a *auditor) visitRefused(name, target string, status int) {
	a.t.Helper()
	require.Equal(a.t, status, a.open(target), target)
	a.audit(name, wholePage)
}

// follow audits the page that a link or a button leads to, which must have an element.
func (a *auditor) follow(name, control, element string) {
	a.t.Helper()
	a.takeRendered()
	a.Follow(control)
	a.waitFor(element)
	a.audit(name, wholePage)
}

// reveal audits what a click on a control brings up.
func (a *auditor) reveal(name, control, revealed string) {
	a.t.Helper()
	a.Click(control)
	a.waitFor(revealed)
	a.audit(name, revealed)
}

// menu audits an opened menu, and closes it.
func (a *auditor) menu(name, menu string) {
	a.t.Helper()
	a.reveal(name, menu+" > summary", menu+"[open]")
	a.Eval(fmt.Sprintf("document.querySelector(%q).open = false", menu+"[open]"))
}

// dialog audits the dialog that a control opens, and closes it.
func (a *auditor) dialog(name, control string) {
	a.t.Helper()
	a.reveal(name, control, "dialog[open]")
	a.Eval(`document.querySelector("dialog[open]").close()`)
}

func (a *auditor) waitFor(selector string) {
	a.t.Helper()
	a.Wait(fmt.Sprintf("document.querySelector(%q)", selector))
}

// audit checks an element of the page that is shown, or all of it.
func (a *auditor) audit(name, selector string) {
	a.t.Helper()
	for _, text := range a.takeRendered() {
		a.audited[text] = true
	}
	a.inspect(name, selector, func(view string, f browsertest.Finding) {
		if f.IsFailure() {
			a.t.Errorf("%s, %s: %v", name, view, f)
		} else {
			a.t.Logf("%s, %s: %v", name, view, f)
		}
	})
}

// inspect runs every rule in light, those about colours in dark, and checks the layout on a desktop and a phone.
func (a *auditor) inspect(name, selector string, report func(view string, f browsertest.Finding)) {
	a.t.Helper()
	done := func(view string, findings []browsertest.Finding) {
		for _, f := range findings {
			report(view, f)
		}
		if a.screenshots != "" {
			a.Screenshot(filepath.Join(a.screenshots, name+"."+view+".png"), selector == wholePage)
		}
	}
	done("light", append(a.Axe(selector), a.CheckLayout(selector)...))
	a.SetColorScheme("dark")
	done("dark", a.AxeColours(selector))
	a.SetColorScheme("light")
	a.resize(phoneWidth, phoneHeight)
	done("phone", a.CheckLayout(selector))
	a.resize(desktopWidth, desktopHeight)
}

// resize has the page's scripts adapt at once, and not only with the next frame.
func (a *auditor) resize(width, height int64) {
	a.t.Helper()
	a.Resize(width, height)
	a.Eval(`dispatchEvent(new Event("resize"))`)
}

// unaudited returns the server's templates that no audited page has used.
func (a *auditor) unaudited() (names []string) {
	server := os.DirFS(filepath.Join(testenv.Root(), "server"))
	require.NoError(a.t, fs.WalkDir(server, ".", func(name string, _ fs.DirEntry, err error) error {
		if err != nil || path.Ext(name) != ".html" || strings.Contains(name, "testdata/") || path.Base(name) == "components.html" { // which is part of each
			return err
		}
		text, err := fs.ReadFile(server, name)
		if !a.audited[string(text)] {
			names = append(names, name)
		}
		return err
	}))
	return names
}

const faultyPage = `<!DOCTYPE html><html lang="en"><title>Faults</title>
<style>@media (prefers-color-scheme: dark) { #dim { color: #ccc } }</style>
<nav><a href="/a">One</a></nav><nav><a href="/b">Two</a></nav>
<main style="min-width: 500px"><h1>Faults</h1><h3>Too deep</h3>
<p id="dim">This sentence has <a href="/c" style="color: #333; text-decoration: none">a link</a> that nobody can tell from its text.</p>
<p><button style="all: unset; font-size: 9px">a</button><button style="all: unset; font-size: 9px">b</button></p>
<input/><dl><dt style="width: 30px; overflow-wrap: anywhere">Contributors</dt><dd>None</dd></dl>
<svg><svg width="20"><text y="20">A long title</text></svg></svg></main>`

func TestTheAuditFindsFaults(t *testing.T) {
	faulty := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, faultyPage) }))
	t.Cleanup(faulty.Close)
	a := newAuditor(t, faulty.URL)
	a.open("/")
	var failures []string
	a.inspect("faults", wholePage, func(view string, f browsertest.Finding) {
		if f.IsFailure() {
			failures = append(failures, view+" "+f.Rule)
		}
	})
	assert.Subset(t, failures, []string{
		"light link-in-text-block", "light target-size", "light landmark-unique", "light heading-order", "light label",
		"light broken-word", "light clipped-text", "dark color-contrast", "phone sideways-scroll",
	})
	assert.NotContains(t, failures, "light color-contrast")
	assert.Contains(t, a.unaudited(), "internal/web/templates/list.html")
}
