package document_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"

	"oslcd/rdf"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// A writer is somebody with a document's page.
type writer struct{ *browsertest.Tab }

func (f *fixture) open() writer {
	w := writer{browsertest.Open(f.t, f.page)}
	w.Resize(1280, 1000)
	w.waitUntilSaved()
	return w
}

func (w writer) waitUntilSaved() {
	w.Wait(`window.oslcdDocument?.waiting === 0 && !document.querySelector(".saving")`)
}

func (w writer) click(selector string) { w.Frame("/document").Click(selector) }

// item returns the selector of the item at an index.
func item(index int) string { return ".doc-item:nth-child(" + strconv.Itoa(index+1) + ")" }

func (w writer) focus(selector string) { w.Eval(`document.querySelector("` + selector + `").focus()`) }

func (w writer) shift(arrow string) {
	w.Shortcut(browsertest.Alt+browsertest.Shift, arrow)
	w.waitUntilSaved()
}

func (w writer) drag(from, to string) {
	page := w.Frame("/document")
	page.Hover(from + " .doc-text")
	x, y := page.Hover(from + " .doc-grip")
	w.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMousePressed, x, y, chromedp.ButtonLeft))
	x, y = page.Hover(to)
	w.Do(chromedp.MouseEvent(input.DispatchMouseEventTypeMouseReleased, x, y, chromedp.ButtonLeft))
	w.waitUntilSaved()
}

func (w writer) texts(selector string) string {
	return w.Eval(`[...document.querySelectorAll("` + selector + `")].map(e => e.textContent).join("|")`)
}

func TestWritingReorderingAndComparingASpecification(t *testing.T) {
	s := servertest.Start(t)
	w := writer{browsertest.Open(t, s.URL+"/projects/main")}
	w.Resize(1280, 1000)
	w.Follow("#new-document")
	w.Type("#title", "Pump")
	w.Follow("#submit")
	w.waitUntilSaved()
	f := &fixture{Server: s, t: t, page: w.Eval("location.href")}
	f.iri = rdf.IRI(strings.TrimSuffix(strings.TrimPrefix(f.page, s.URL), "/document"))

	w.Eval(`void oslcdDocument.enqueue(() => new Promise(resolve => window.proceed = resolve))`) // a slow server
	w.click("[data-add=heading]")
	w.Press("Scope", kb.Enter, "It starts.", kb.Enter, "It ")
	w.Shortcut(browsertest.Ctrl, "b")
	w.Press("stops", kb.Enter, "# Safety", kb.Enter, "Wiring")
	w.Paste(browsertest.Clipboard{FileName: "pump.gif", FileType: "image/gif", File: []byte(smallGIF)})
	w.Wait(`document.querySelector(".rte-area img")`)
	w.Press(kb.Enter, "Limits")
	w.Eval(`proceed()`)
	w.waitUntilSaved()
	w.click(".editing [data-command=table]")
	w.Press("Pressure", kb.Tab, "4 bar", kb.Escape)
	w.waitUntilSaved()
	assert.Equal(t, []string{"1 Scope", "1-1 It starts.", "1-2 It stops", "2 Safety", "2-1 Wiring", "2-2 Limits Pressure 4 bar"}, f.outline())
	assert.Contains(t, f.textAt(2), "<b>stops</b>")
	assert.Contains(t, f.textAt(4), `<img src="`+string(f.resourceAt(4).IRI)+"/attachments/")
	assert.Contains(t, f.textAt(5), "<th>Pressure</th>")
	w.Wait(`document.querySelector(".doc-text img").naturalWidth === 1`)
	assert.Equal(t, "1 Scope|2 Safety", w.texts(".headings a"))
	f.baseline()

	w.shift(kb.ArrowUp)
	w.focus(item(2))
	w.shift(kb.ArrowRight)
	assert.Equal(t, []string{"1 Scope", "1-1 It starts.", "1-1.1 It stops", "2 Safety", "2-1 Limits Pressure 4 bar", "2-2 Wiring"}, f.outline())
	w.shift(kb.ArrowLeft)
	w.drag(item(1), ".headings a:last-child")
	assert.Equal(t, []string{"1 Scope", "1-1 It stops", "2 Safety", "2-1 Limits Pressure 4 bar", "2-2 Wiring", "2-3 It starts."}, f.outline())

	w.click(item(3) + " .doc-text th")
	w.Select(".rte-area", "4")
	w.Press("5", kb.Escape)
	w.waitUntilSaved()

	s.Create("requirements", `<> dcterms:title "It is quiet" .`)
	w.focus(item(1))
	w.Press("x")
	dialog := w.Frame("/select")
	dialog.Click(`.hit[title*="quiet"]`)
	dialog.Click(".primary")
	w.Wait(`document.querySelectorAll(".doc-item").length === 7`)
	assert.Equal(t, "1-2 It is quiet", f.outline()[2])

	w.waitUntilSaved()
	w.Go(f.page)
	w.click("#compare summary")
	w.Follow("#compare .options a")
	assert.Equal(t, "1 added|1 changed|2 moved", w.texts(".doc-redline .badge"))
	assert.Equal(t, "4", w.texts("table del"))
	assert.Equal(t, "5", w.texts("table ins"))
	w.Wait(`document.querySelector(".doc-text img").naturalWidth === 1`)
	w.waitUntilSaved()
	w.Press("n")
	assert.Equal(t, "It is quiet", w.Text(".target .doc-text"))
}

func TestTwoPeopleInOneDocumentLoseNothing(t *testing.T) {
	f := newFixture(t).withSections()
	w := f.open()
	w.AllowConsoleError("409")
	w.click("#p-stop .doc-text")
	w.Select(".rte-area", "stops|")
	w.Press(" at once")

	f.opened("stop")("The pump halts.").Want(http.StatusOK)
	f.opened("leak")("Nothing drips.").Want(http.StatusOK)
	f.edit("_edit", "move", "_key", "stop", "_relation", "first", "_place", "safety").Want(http.StatusOK)
	w.Eval(`dispatchEvent(new Event("focus"))`)
	w.Wait(`document.querySelector("#p-leak").textContent.includes("drips")`)
	w.Press("!", kb.Escape)

	assert.Contains(t, w.Text(".theirs"), "The pump halts.")
	assert.Equal(t, "The pump stops at once!.", w.Text(".rte-area"))
	assert.Equal(t, "The pump halts.", f.textAt(3))
	w.click(".doc-notice button")
	w.Wait(`!document.querySelector(".editing")`)
	assert.Equal(t, []string{"1 Scope", "1-1 The pump starts.", "2 Safety", "2-1 The pump stops at once!.", "2-2 Nothing drips."}, f.outline())
}

func TestEditingInPlaceKeepsMarkupAndCanUndoARemoval(t *testing.T) {
	f := newFixture(t).withSections()
	const markup = `<div xmlns="http://www.w3.org/1999/xhtml"><p style="color:red" id="a">Keep <span class="x">this</span></p><p>Change that</p></div>`
	target := f.Create("requirements", `<> dcterms:title "Own" ; dcterms:description `+servertest.Quoted(markup)+`^^rdf:XMLLiteral .`)
	f.edit("_edit", "reuse", "_key", "rich", "_place", "safety", "_target", target).Want(http.StatusOK)
	stored := f.textAt(5)
	w := f.open()
	w.focus("#p-rich")
	w.Press(kb.Enter)
	w.Select(".rte-area", "that")
	w.Press("it", kb.Escape)
	w.waitUntilSaved()
	assert.Equal(t, strings.Replace(stored, "that", "it", 1), f.textAt(5))

	w.Press("a")
	w.Fill(".doc-sheet #field-subject", "seal")
	w.click(".doc-submit .primary")
	assert.Equal(t, "seal", w.Text("#p-rich .doc-facts dd"))
	assert.Equal(t, rdf.String("seal"), f.resourceAt(5).Value(vocab.DCSubject))

	before := f.outline()
	w.Wait(`!document.querySelector(".doc-sheet")`)
	w.focus("#p-safety")
	w.Press(kb.Delete)
	w.Wait(`document.querySelector(".doc-status button")`)
	assert.NotContains(t, f.outline(), "2 Safety")
	w.click(".doc-status button")
	w.waitUntilSaved()
	assert.Equal(t, before, f.outline())

	w.focus("#p-start")
	w.click(`#p-start [aria-label="Change this item"]`)
	w.click(`#p-start [data-not-for=heading]`)
	w.Wait(`document.querySelector("#p-start .doc-heading")`)
	assert.Equal(t, "1.1 The pump starts.", f.outline()[1])
}

func TestALongDocumentLoadsAsItIsScrolled(t *testing.T) {
	f := newFixture(t).long()
	f.page += "?at=R-150"
	w := f.open()
	assert.Equal(t, "Rule 150", w.Text(".target .doc-text"))
	w.Wait(`(scrollTo(0, 1e6), document.querySelector(".doc-items").textContent.includes("Rule 300"))`)
	w.Wait(`(scrollTo(0, 0), document.querySelectorAll(".doc-item").length === 300)`)
	assert.Equal(t, "Rule 1", w.Text(".doc-text"))
}
