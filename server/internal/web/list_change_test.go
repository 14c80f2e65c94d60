package web_test

import (
	"net/http"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	selection  = "#selection"
	changeForm = "#change"
)

// priorities returns those of the list, in the order of the identifiers.
func priorities(t *testing.T, s *servertest.Server, list string) []string {
	t.Helper()
	return visit(t, s, list).follow("th.id a").follow("th.id a").texts("td.state + td")
}

func TestAFieldIsEditedInPlaceWithoutLosingAnothersChange(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	picker := visit(t, s, changes).follow(`[data-id="#1"] [data-edit=priority]`)
	assert.Equal(t, []string{"High"}, picker.texts("[aria-pressed=true]"))
	edit(t, s, "/resources/1", "title", "Their title")
	done := picker.submit(changeForm, "_set", string(vocab.CM)+"Low")
	assert.Equal(t, "Changed 1 defect.", done.one("h1").text())
	assert.Equal(t, []string{"Their title"}, stored(s, "/resources/1", vocab.DCTitle))

	stale := picker.submitRefused(http.StatusPreconditionFailed, changeForm, "_set", string(vocab.CM)+"Medium")
	assert.Contains(t, stale.one("[role=alert]").text(), "has changed since you saw it")
	assert.Equal(t, []string{"Low"}, stale.texts("[aria-pressed=true]"))
	stale.submit(changeForm, "_set", "")
	assert.Empty(t, stored(s, "/resources/1", vocab.CMPriority))
	assert.Contains(t, done.submitRefused(http.StatusConflict, ".change-outcome form").text(), "has been changed again since, in “Priority”")
}

func TestASelectionIsChangedAsOneWriteAndUndone(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	s.AddProject("other", catalog.ProjectSettings{})
	high := visit(t, s, changes+"?oslc.pageSize=1").follow(`.filters a:contains("High")`)
	all := high.ask(selection, "_id", "3", "_all", "true", "_field", "priority")
	assert.Equal(t, "2 change requests that the list finds", all.one(".change header p").text())
	done := all.submit(changeForm, "_set", "Medium")
	assert.Equal(t, []string{"Medium", "Low", "Medium"}, priorities(t, s, changes))
	assert.Equal(t, "#3", done.submit(".change-outcome form").follow("#back").follow("th.id a").identifiers())
	assert.Equal(t, []string{"High", "Low", "High"}, priorities(t, s, changes))

	two := func(typed ...string) doc {
		return visit(t, s, changes).ask(selection, append(typed, "_id", "1", "_id", "2")...)
	}
	tags := two("_field", "subject")
	tags.submitRefused(http.StatusBadRequest, changeForm, "_how", "_set")
	tags.submit(changeForm, "_how", "_add", "_value.subject", "a, b")
	assert.ElementsMatch(t, []string{`say "wet" and dry`, "a", "b"}, stored(s, "/resources/1", vocab.DCSubject))

	partly := two("_do", "act").submitRefused(http.StatusConflict, changeForm, "_action", "start")
	assert.Equal(t, []string{"#2 Order a valve“Start working” is not available in its present state."}, partly.texts(".failures li"))
	assert.Equal(t, []string{"Open"}, stored(s, "/resources/1", vocab.CMStatus))
	partly.submit("form:has(#skip)")
	assert.Equal(t, []string{"In Progress"}, stored(s, "/resources/1", vocab.CMStatus))

	deleted := two("_do", "delete").submit(changeForm)
	assert.Equal(t, "#3", deleted.follow("#back").identifiers())
	deleted.submit(".change-outcome form")
	assert.Equal(t, "Moved 2 change requests.", two("_do", "move").submit(changeForm).one("h1").text())
	assert.ElementsMatch(t, []string{"#1", "#2"}, visit(t, s, "/projects/other/changes").texts("td.id"))
}

func TestAllThatMatchIsNoMoreThanTheUserWasShown(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	list := visit(t, s, changes+"/queries/open")
	s.Create("changes", `<> dcterms:title "Came later" .`)
	refusal := list.ask(selection, "_all", "true", "_do", "delete").submitRefused(http.StatusPreconditionFailed, changeForm)
	refusal.submit("form:has(#skip)")
	assert.Equal(t, []string{"Came later", "Paint the lid", "Order a valve"}, visit(t, s, changes).texts("[data-row]"))
}

func TestListsHonourRolesBaselinesAndStreams(t *testing.T) {
	t.Parallel()
	s := startWithChanges(t)
	baseline := branchFrom(t, s, mainStream, "one")
	stream := branchFrom(t, s, baseline, "next")
	const controls = "[data-edit], #selection, [name=_id], [data-reachable]"
	for _, path := range []string{changes, changes + "?_layout=board", "/resources/1"} {
		assert.NotEmpty(t, visit(t, s, within(path, stream)).all(controls), path)
		assert.Empty(t, visit(t, s, within(path, baseline)).all(controls), path)
	}
	refused(t, s, within(changes+"/change?_id=1&_field=priority", baseline), http.StatusConflict)

	list := visit(t, s, within(changes, stream))
	assert.Empty(t, list.all("[value=move]"))
	done := list.ask(selection, "_all", "true", "_field", "priority").submit(changeForm, "_set", "Medium")
	assert.Equal(t, []string{"Medium", "Medium", "Medium"}, done.follow("#back").texts("td.state + td"))
	assert.Equal(t, []string{"High", "Low", "High"}, priorities(t, s, changes))
	done.submit(".change-outcome form")
	assert.Equal(t, []string{"High", "Low", "High"}, priorities(t, s, within(changes, stream)))

	reader := s.AddUser("bo", access.CanRead).Server
	for _, path := range []string{changes, changes + "?_layout=board", "/resources/1"} {
		assert.Empty(t, visit(t, reader, path).all(controls), path)
	}
}

func TestTriageInABrowser(t *testing.T) {
	s := startWithChanges(t)
	tab := browsertest.Open(t, s.URL+changes)
	tab.Resize(1280, 900)
	page := tab.Frame(s.URL)
	// done waits for a change's toast, and dismisses it.
	done := func(text string) {
		t.Helper()
		assert.Equal(t, text, page.Text("#toast strong"))
		tab.Eval(`document.querySelector("#toast").replaceChildren()`)
	}
	choose := func(selector string) { page.Click(".popover " + selector) }

	// A cell is edited in place, and its row stays where it was.
	page.Click(`[data-id="#2"] [data-edit=severity]`)
	choose(`[value$=Blocker]`)
	done("Changed 1 task.")
	assert.Equal(t, "Blocker", page.Text(`tr:nth-child(3) [data-edit=severity]`))
	tab.Press("r")
	page.Text(".popover #field-title")
	tab.Press(" today", kb.Enter)
	page.Text("#toast #undo")
	done("Saved.")
	assert.Equal(t, "Order a valve today", page.Text(`[data-id="#2"] .name`))

	// A range is selected by keys or by a click with Shift, changed, and the change undone.
	tab.Press("kkx", "J")
	assert.Equal(t, "2 selected", page.Text("#selected"))
	x, y := page.Hover(`[data-id="#2"] .id`)
	tab.Do(chromedp.MouseClickXY(x, y, chromedp.ButtonModifiers(kb.ModifierShift)))
	assert.Equal(t, "3 selected", page.Text("#selected"))
	tab.Press("p")
	choose(`[value$=Medium]`)
	assert.Equal(t, "Changed 3 change requests.", page.Text("#toast strong"))
	assert.Equal(t, []string{"Medium", "Medium", "Medium"}, priorities(t, s, changes))
	tab.Press("u")
	tab.Wait(`document.querySelector("#toast strong")?.textContent == "Undone."`)
	assert.Equal(t, []string{"High", "Low", "High"}, priorities(t, s, changes))

	// A card moves by keys and by dragging. The board asks for what a move needs, and says why one is refused.
	tab.Follow(`.layouts [aria-label=Board]`)
	drag := func(id, state string) {
		x, y := page.Hover(`[data-id="` + id + `"] .identifier`)
		tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
		x, y = page.Hover(`[data-state="` + state + `"]`)
		tab.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x, y, chromedp.ButtonLeft, chromedp.ClickCount(1)))
	}
	tab.Press("j")
	tab.Shortcut(browsertest.Shift, kb.ArrowRight)
	done("Changed 1 defect.")
	assert.Equal(t, "Valve leaks", page.Text(`[data-state="In Progress"] :focus`))
	drag("#2", "Resolved")
	assert.Equal(t, "The workflow has no action that leads from Closed to Resolved. From Closed it leads to: Open.", page.Text(".popover [role=alert]"))
	tab.Press(kb.Escape)
	drag("#1", "Resolved")
	choose(`.choices a`)
	page.Text(`.popover [name="_value.duplicateOf"]`)
	tab.Press("#3", kb.Enter)
	done("Changed 1 defect.")
	assert.Equal(t, []string{s.URL + "/resources/3"}, stored(s, "/resources/1", vocab.CMDuplicateOf))
	assert.Equal(t, "1", page.Text(`[data-state=Resolved] .count`))

	// On a resource's page an edit leaves a comment that is being written.
	tab.Go(s.URL + "/resources/3")
	tab.Fill(".reply textarea", "Half a thought")
	page.Click(`aside [aria-label="Edit Release"]`)
	choose(`[value$="/9"]`)
	done("Changed 1 task.")
	assert.Contains(t, page.Text("aside .properties"), "First")
	assert.Equal(t, "Half a thought", tab.Text(".reply textarea"))

	// No tab is cut off, and on a phone the rows begin in the upper half.
	for _, width := range []int64{900, 390} {
		tab.Resize(width, 740)
		tab.Go(s.URL + "/projects/main/releases")
		assert.Equal(t, "true", tab.Eval(`(bar => bar.scrollWidth <= bar.clientWidth)(document.querySelector(".top .tabs"))`), width)
		assert.Equal(t, "Releases", tab.Text(".top .tabs [aria-current]"))
	}
	tab.Go(s.URL + changes)
	assert.Equal(t, "true", tab.Eval(`document.querySelector("[data-id]").getBoundingClientRect().top < 0.4 * innerHeight`))
}
