package web_test

import (
	"net/http"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestAMergeNeedsChoicesAndDoesOnlyWhatItShowed(t *testing.T) {
	s := servertest.Start(t)
	leak, drip, noise := s.Create("changes", `<> dcterms:title "Big leak" .`), s.Create("changes", `<> dcterms:title "Drip" .`), s.Create("changes", `<> dcterms:title "Noise" .`)
	stream := branchFrom(t, s, branchFrom(t, s, mainStream, "1.0"), "fixes")
	assert.NotEmpty(t, visit(t, s, stream).follow("#merge").all("#nothing"))
	editIn(t, s, stream, leak, "title", "Small leak")
	edit(t, s, leak, "title", "Huge leak")
	editIn(t, s, stream, drip, "title", "Steady drip")
	s.Do(http.MethodDelete, drip, "").Want(http.StatusOK)
	editIn(t, s, stream, noise, "description", "It hums.")

	preview := visit(t, s, stream).follow("#merge")
	assert.Equal(t, []string{"Big leak", "Small leak", "Huge leak", "It existed", "Changed or commented on", "Deleted"}, preview.texts(".conflict .edit"))
	assert.Equal(t, []string{"It hums."}, preview.texts("#changes ins"))
	// choose sends a form with the first conflict's side, and leaves the other radio buttons unchecked.
	choose := func(d doc, side, all string) *servertest.Response {
		radios := d.all(".source input")
		return d.send(editor, radios[0].attribute("name"), side, radios[1].attribute("name"), "", "all", all)
	}

	undecided := parse(t, s, choose(preview, "target", "").Want(http.StatusConflict))
	assert.Contains(t, undecided.one("[role=alert]").text(), "conflicts are unresolved: 1")
	assert.Equal(t, []string{"Steady drip"}, undecided.texts(".undecided .ref a"))
	assert.Len(t, undecided.all(".target [checked]"), 1)

	editIn(t, s, stream, noise, "description", "It roars.")
	outdated := parse(t, s, choose(undecided, "target", "source").Want(http.StatusConflict))
	assert.Contains(t, outdated.one("[role=alert]").text(), "changed after the preview was shown")
	assert.Equal(t, []string{"It roars."}, outdated.texts("#changes ins"))
	assert.Empty(t, stored(s, noise, vocab.DCDescription))

	done := parse(t, s, choose(outdated, "target", "source").Want(http.StatusOK))
	assert.Equal(t, "Merged fixes into main", done.one("h1").text())
	assert.Equal(t, "1 added 0 removed 1 changed 0 moved", done.one("#totals").text())
	assert.Equal(t, []string{"Huge leak"}, stored(s, leak, vocab.DCTitle))
	assert.Equal(t, []string{"Steady drip"}, stored(s, drip, vocab.DCTitle))
	assert.Equal(t, []string{"It roars."}, stored(s, noise, vocab.DCDescription))
	assert.NotEmpty(t, visit(t, s, stream).follow("#merge").all("#nothing"))
	assert.Contains(t, refused(t, s, component+"/merge?from="+mainStream+"&into=/configurations/1", http.StatusConflict).text(), "is a baseline")
}

func TestBaselineSwitchEditCompareAndMergeInABrowser(t *testing.T) {
	s := servertest.Start(t)
	requirement := s.Create("requirements", `<> dcterms:title "Close in ten seconds" .`)
	tab := browsertest.Open(t, s.URL+"/projects/main")
	tab.Follow("#configurations")
	tab.Follow(".stream .new")
	tab.Type("#name", "1.0")
	tab.Follow("#submit")
	tab.Follow("#new")
	tab.Type("#name", "fixes")
	tab.Follow("#submit")
	edit(t, s, requirement, "title", "Close in eight seconds")

	tab.Go(requirement)
	tab.Click(".switcher summary")
	tab.Follow(".switcher .switch:has(.icon-lock)")
	assert.Equal(t, "[Baseline 1.0] Close in ten seconds · oslcd", tab.Eval("document.title"))
	assert.Equal(t, "null", tab.Eval(`JSON.stringify(document.querySelector("#edit, .reply"))`))

	tab.Click(".switcher summary")
	tab.Follow(".switcher .switch + .switch")
	tab.Follow("#edit")
	tab.Fill("#field-title", "Close in five seconds")
	tab.Follow("#submit")
	assert.Equal(t, "fixes", tab.Text("#context .name"))
	assert.Equal(t, []string{"Close in eight seconds"}, stored(s, requirement, vocab.DCTitle))

	tab.Type(".top input[type=search]", "five")
	tab.Eval(`document.querySelector(".top form").requestSubmit()`)
	tab.Wait(`location.pathname == "/search" && document.readyState == "complete"`)
	tab.Frame("/search").Hover("[data-row]")
	assert.Contains(t, tab.Text("#hover-card header"), "five")

	tab.Follow("#context .compare")
	assert.Equal(t, "eight", tab.Text(".differences del"))
	assert.Equal(t, "five", tab.Text(".differences ins"))
	tab.Follow("#merge")
	assert.Equal(t, "Close in ten seconds", tab.Text(".conflict .base .edit"))
	tab.Click(".conflict .source")
	assert.Equal(t, http.StatusOK, tab.Follow("#submit"))
	assert.Contains(t, tab.Text("[role=status]"), "1 conflict resolved")
	tab.Follow("#open")
	assert.Equal(t, s.URL+"/projects/main", tab.Eval("location.href"))
	assert.Equal(t, []string{"Close in five seconds"}, stored(s, requirement, vocab.DCTitle))
}
