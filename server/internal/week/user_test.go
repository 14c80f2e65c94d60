package week_test

import (
	"encoding/json"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

// A user has a browser tab. Each step builds on those before it, so the first that fails ends the test.
type user struct {
	*browsertest.Tab
	t   *testing.T
	url string
}

func open(t *testing.T, url string) user { return user{browsertest.Open(t, url), t, url} }

func (u user) visit(path string) {
	u.t.Helper()
	require.Equal(u.t, http.StatusOK, u.Load(chromedp.Navigate(u.url+path)), path)
}

func shown(selector string) string {
	return "[...document.querySelectorAll(" + strconv.Quote(selector) + ")].filter(e => e.checkVisibility())"
}

// texts returns those of the visible elements that match, with single spaces.
func (u user) texts(selector string) (texts []string) {
	u.t.Helper()
	require.NoError(u.t, json.Unmarshal([]byte(u.Eval(shown(selector)+`.map(e => (e.innerText ?? e.textContent).trim().replace(/\s+/g, " "))`)), &texts))
	return texts
}

func (u user) sees(selector string, want ...string) {
	u.t.Helper()
	require.Equal(u.t, append([]string{}, want...), u.texts(selector), selector)
}

// seesSoon reloads the page until it shows what the server does in the background.
func (u user) seesSoon(selector string, want ...string) {
	u.t.Helper()
	for limit := time.Now().Add(patience); !slices.Equal(want, u.texts(selector)) && time.Now().Before(limit); {
		time.Sleep(200 * time.Millisecond)
		u.Load(chromedp.Reload())
	}
	u.sees(selector, want...)
}

// labelled waits for a visible element with a text, and returns a selector for it alone.
func (u user) labelled(selector, text string) string {
	u.t.Helper()
	found := shown(selector) + `.find(e => e.innerText.includes(` + strconv.Quote(text) + `))`
	u.Wait(found)
	u.Eval(`document.querySelector("[data-found]")?.removeAttribute("data-found"); ` + found + `.setAttribute("data-found", "")`)
	return "[data-found]"
}

// click clicks something that stays on the page.
func (u user) click(selector string) {
	u.t.Helper()
	u.Frame(u.url).Click(selector)
}

// follow clicks something that leads to another page, which must be no refusal.
func (u user) follow(selector string) {
	u.t.Helper()
	if status := u.Follow(selector); status != http.StatusOK {
		require.FailNow(u.t, "refused", "%s: %d %s", selector, status, u.texts("[role=alert]"))
	}
}

// submit fills in a form, by its fields' names and values in turn, and presses its main button.
func (u user) submit(form string, fields ...string) {
	u.t.Helper()
	for field := range slices.Chunk(fields, 2) {
		u.Fill(form+` [name="`+field[0]+`"]`, field[1])
	}
	u.follow(form + " button.primary")
}

// pick chooses from the menu that editing in place has opened.
func (u user) pick(label string) {
	u.t.Helper()
	u.click(u.labelled(".popover button", label))
}

// isTold waits for the toast that follows a change in place, when the page is up to date.
func (u user) isTold(want string) {
	u.t.Helper()
	const fresh = "#toast strong:not([data-read]), .popover [role=alert]"
	require.Equal(u.t, want, u.Text(fresh))
	u.Eval(`document.querySelector("#toast strong").dataset.read = ""`)
}

func (u user) drag(from, to string) {
	u.t.Helper()
	x, y := u.Frame(u.url).Hover(from)
	u.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	x, y = u.Frame(u.url).Hover(to)
	u.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
}

// upload chooses a file in a field that sends its form at once.
func (u user) upload(selector, name, content string) {
	u.t.Helper()
	file := filepath.Join(u.t.TempDir(), name)
	require.NoError(u.t, os.WriteFile(file, []byte(content), 0o600))
	require.Equal(u.t, http.StatusOK, u.Load(chromedp.SetUploadFiles(chromedp.CSS(selector), []string{file})), u.texts("[role=alert]"))
}

// download clicks something, and returns the file that the browser saves under a name that matches a pattern.
func (u user) download(selector, pattern string) []byte {
	u.t.Helper()
	dir := u.t.TempDir()
	_, err := chromedp.CallBrowser(u.Context, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllow, DownloadPath: dir, BrowserContextID: chromedp.FromContext(u.Context).BrowserContextID,
	})
	require.NoError(u.t, err)
	u.click(selector)
	var content []byte
	require.Eventually(u.t, func() bool {
		files, _ := filepath.Glob(filepath.Join(dir, pattern)) // a bad pattern finds none
		if len(files) > 0 {
			content, err = os.ReadFile(files[0])
		}
		return len(content) > 0 || err != nil
	}, patience, 25*time.Millisecond)
	require.NoError(u.t, err)
	return content
}
