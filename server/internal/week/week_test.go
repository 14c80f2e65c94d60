// Package week_test does a team's week in a browser, from an empty directory and with no command but "oslcd serve".
package week_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	standardwebhooks "github.com/standard-webhooks/standard-webhooks/libraries/go"
	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/browsertest"
)

const (
	password = "a made-up password"
	changes  = "/projects/main/changes"

	// The change requests that Monday imports, as #1 to #4.
	wheel  = "The wheel squeaks"
	camera = "Clean the camera"
	brakes = "The brakes <b>fail</b>"
	manual = "Translate the manual"

	titles = "#results [data-row]"
)

// A week has Ada, who administers the server, and Bo, who writes in its first project.
type week struct {
	t       *testing.T
	ada, bo user
	mail    mailServer

	deliveries <-chan delivery
	secret     string // that they are signed with
	view       string // the URL of the view that Wednesday saves
}

func TestATeamsWeekInABrowser(t *testing.T) {
	testenv.Program(t, "chromium")
	w := &week{t: t, mail: startMailServer(t)}
	url := serve(t, "--smtp-server", w.mail.address, "--smtp-from", "oslcd@example.org")
	w.ada = open(t, url)

	// Monday
	w.firstRun()
	w.bo = open(t, url)
	w.addTheTeam()

	// Tuesday
	w.adaptTheTypes()
	w.adaptTheWorkflow()
	w.connectAPipeline()

	// Wednesday
	w.editInPlace()
	w.changeManyAndUndo()
	w.saveAView()
	w.workTheBoard()

	// Thursday
	w.beAssigned()
	w.discuss()
	w.specifyAndReview()

	// Friday
	w.letProgramsWork()
	w.moveAndArchive()
	w.downloadABackup()
}

func (w *week) firstRun() {
	ada := w.ada
	ada.sees("h1", "Welcome to oslcd")
	ada.submit("#first-administrator", "fullName", "Ada Example", "name", "ada", "password", password, "again", password)
	ada.submit("#first-project", "title", "Rover")
	ada.follow("#first-sheet")
	ada.upload("#file", "backlog.csv", "Title,Priority,Severity\n"+wheel+",Medium,Minor\n"+camera+",Low,\n"+brakes+",High,Blocker\n"+manual+",,\n")
	ada.follow("#import")
	ada.follow("#list")
	ada.sees(".projects summary", "Rover")
	require.ElementsMatch(w.t, []string{wheel, camera, brakes, manual}, ada.texts(titles))
}

func (w *week) addTheTeam() {
	ada, bo := w.ada, w.bo
	ada.visit("/admin/users")
	ada.submit("#add-user", "name", "bo", "fullName", "Bo Example", "password", password, "role", "writer", "project", "main")
	ada.visit("/admin/projects")
	ada.submit("#add-project", "title", "Attic")
	ada.follow("#project-settings")
	ada.submit("#rename", "title", "Some day")
	ada.sees("h1", "Some day")

	bo.sees("h1", "Sign in")
	bo.submit("#login", "username", "bo", "password", password)
	bo.sees(".summary h2", "Rover")
	bo.follow("#inbox-link")
	bo.follow(bo.labelled("main a", "E-mail"))
	bo.submit("#mail", "address", "bo@example.org")
}

func (w *week) adaptTheTypes() {
	ada := w.ada
	ada.visit("/admin/types")
	ada.submit("#add-type", "name", "Risk")
	ada.click("#add-attribute summary")
	ada.submit("#add-attribute", "name", "Impact", "kind", "choice", "choices", "Slight\nGrave")
	ada.click("#add-link summary")
	ada.submit("#add-link", "name", "Mitigated by", "backward", "Mitigates", "to", "changes")
	ada.follow("#turtle")
	require.Contains(w.t, ada.Text("[name=turtle]"), "custom:mitigatedBy")

	ada.visit("/admin/types/changes")
	ada.click("[data-property=priority] summary")
	ada.submit("[data-property=priority]", "name", "Urgent")
	ada.sees("[data-property=priority] li", "Unassigned", "Low", "Medium", "High", "Urgent")

	ada.visit("/projects/main/risks/new")
	ada.submit("form.editor", "title", "A crash", "impact", "Grave", "mitigatedBy", "3")
	ada.follow(ada.labelled("#outgoing a", brakes))
	ada.sees("#incoming dt", "Mitigates")
}

func (w *week) adaptTheWorkflow() {
	ada := w.ada
	ada.visit("/admin/projects/main")
	ada.follow("#workflow")
	ada.Fill("#s0", "Backlog")
	ada.Wait(`document.querySelector("#diagram .name").textContent == "Backlog"`)

	// A new state, an action that leads there, and one that leads on. Each new row has the focus.
	ada.follow("#add-state")
	ada.Fill("#states [autofocus]", "In test")
	ada.follow("#add-action")
	const action = "#actions .workflow-row:has([autofocus]) "
	ada.Fill(action+"[autofocus]", "Hand over")
	ada.Type(action+"select", "In t")
	ada.click(ada.labelled(action+".from label", "In Progress"))
	ada.click(ada.labelled(`[aria-label="The action Resolve"] .from label`, "In test"))
	ada.follow("#save")
	ada.sees("#diagram .name", "Backlog", "In Progress", "In test", "Resolved", "Closed")
}

func (w *week) connectAPipeline() {
	var pipeline string
	pipeline, w.deliveries = startPipeline(w.t)
	w.ada.visit("/admin/webhooks")
	w.ada.submit("#add-webhook", "name", "tests", "url", pipeline, "project", "main", "where", `oslc_cm:status="In test"`)
	w.secret = w.ada.Text("#new-secret")
}

func (w *week) editInPlace() {
	ada := w.ada
	ada.visit(changes)
	ada.click(`[data-id="#2"] [data-edit=priority]`)
	ada.pick("Urgent")
	ada.isTold("Changed 1 change request.")
	ada.click(`[data-id="#3"] [data-edit=contributor]`)
	ada.pick("Bo Example")
	ada.isTold("Changed 1 change request.")

	ada.follow(ada.labelled("th a", "Priority"))
	ada.sees(titles, camera, brakes, wheel, manual)
	ada.sees("[data-edit=priority]", "Urgent", "High", "Medium", "")
	ada.sees("tr:has([data-edit=severity].highest) [data-row]", brakes)
}

func (w *week) changeManyAndUndo() {
	ada := w.ada
	ada.click(`[data-id="#1"] [name=_id]`)
	ada.click("#all")
	ada.click(ada.labelled("#selection button", "State"))
	ada.pick("Close")
	ada.isTold("Changed 4 change requests.")
	ada.sees("td.state", "Closed", "Closed", "Closed", "Closed")
	ada.click("#undo")
	ada.isTold("Undone.")
	ada.sees("td.state", "Backlog", "Backlog", "Backlog", "Backlog")

	ada.follow(ada.labelled(".views a", "Backlog"))
	ada.click(`[data-id="#1"] [name=_id]`)
	ada.click(`[data-id="#4"] [name=_id]`)
	ada.click("#selection [value=delete]")
	ada.pick("Delete")
	ada.isTold("Deleted 2 change requests.")
	ada.sees(titles, camera, brakes)
	ada.Press("u")
	ada.isTold("Undone.")
	ada.sees(titles, camera, brakes, wheel, manual)
}

func (w *week) saveAView() {
	ada, bo := w.ada, w.bo
	ada.click("#display summary")
	ada.click(ada.labelled("#display .check", "Release"))
	ada.click(ada.labelled("#display .check", "Severity"))
	ada.submit("#display", "_group", "severity")
	ada.click("#save-view summary")
	ada.click("#save-view [name=shared]")
	ada.submit("#save-view", "title", "To do")

	bo.visit(changes)
	bo.click("#views summary")
	bo.follow(bo.labelled("#views a", "To do"))
	bo.sees("thead th", "ID", "Title", "Status", "Priority", "Assignee", "Modified")
	bo.sees("tr.group", "Blocker 1", "Minor 1", "No severity 2")
	bo.sees(titles, brakes, wheel, camera, manual)
	w.view = bo.Eval("location.origin + location.pathname")
}

func (w *week) workTheBoard() {
	bo := w.bo
	bo.visit(changes)
	bo.follow(".layouts [aria-label=Board]")
	bo.sees(".lane h2", "Backlog 4", "In Progress 0", "In test 0", "Resolved 0", "Closed 0")
	bo.drag(`[data-id="#3"] .identifier`, `[data-state="In Progress"]`)
	bo.isTold("Changed 1 change request.")
	bo.Shortcut(browsertest.Shift, kb.ArrowRight)
	bo.isTold("Changed 1 change request.")
	bo.sees(".lane h2", "Backlog 3", "In Progress 0", "In test 1", "Resolved 0", "Closed 0")

	// That is the first change that passes the pipeline's filter.
	d := next(w.t, w.deliveries, "a delivery")
	verifier, err := standardwebhooks.NewWebhook(w.secret)
	require.NoError(w.t, err)
	require.NoError(w.t, verifier.Verify(d.body, d.header))
	require.Contains(w.t, string(d.body), `"oslc_cm:status":{"removed":["In Progress"],"added":["In test"]}`)
	w.ada.visit("/admin/webhooks/tests")
	w.ada.seesSoon("#deliveries td:nth-child(-n+2)", "resource.updated #3", "200")
}

func (w *week) beAssigned() {
	bo := w.bo
	m := w.mail.next(w.t)
	require.Equal(w.t, []string{"bo@example.org"}, m.To)
	require.Contains(w.t, m.Headers.Subject, "Ada Example assigned you to 3: "+brakes)
	require.Contains(w.t, m.Body, bo.url+"/resources/3")

	bo.follow("#inbox-link")
	bo.follow(bo.labelled("#notifications .entry", "assigned you to"))
	bo.sees("h1", brakes+" #3")
	bo.sees("#watch button", "Stop watching")
	bo.visit("/resources/4")
	bo.follow("#watch button")
	bo.visit("/inbox")
	bo.follow("#read-all")
}

func (w *week) discuss() {
	ada, bo := w.ada, w.bo
	bo.visit("/resources/1")
	bo.Type(".reply textarea", "It needs **oil**, @a")
	bo.Text("#mentions li")
	bo.Press(kb.Enter)
	bo.follow(".reply button")

	ada.visit("/inbox")
	ada.seesSoon("#notifications li:first-child .what > span:first-child", "Unread: Bo Example mentioned you in "+wheel+" #1")
	ada.follow("#notifications .entry")
	ada.sees("#comment-1 .body", "It needs oil, @ada")
	ada.sees("#comment-1 .body strong", "oil")

	bo.click("#comment-1 .edit-comment")
	bo.submit("#comment-1 form.reply", "comment", strings.Replace(bo.Text("#comment-1 textarea"), "oil", "grease", 1))
	bo.sees("#comment-1 .body strong", "grease")
	bo.sees("#comment-1 .edited", "edited just now")

	ada.visit("/resources/4")
	ada.Fill(".reply textarea", "Not this year.")
	ada.follow(".reply button")
}

func (w *week) specifyAndReview() {
	ada, bo := w.ada, w.bo
	ada.visit("/projects/main/requirements/new")
	ada.submit("form.editor", "title", "Stop within 2 m")
	requirement := ada.Eval("location.pathname")
	ada.visit("/resources/3/edit")
	ada.submit("form.editor", "implementsRequirement", ada.url+requirement)
	ada.visit(requirement)
	ada.click("h1 .pencil")
	ada.Fill(".popover [name=title]", "Stop within 1 m")
	ada.Press(kb.Enter)
	ada.isTold("Saved.")

	ada.visit("/projects/main/requirementCollections/new")
	ada.submit("form.editor", "title", "Safety", "uses", ada.url+requirement)
	ada.follow(`.toolbar a[href$="/reviews"]`)
	ada.click(ada.labelled("#start .check", "Bo Example"))
	ada.submit("#start")

	bo.visit("/inbox")
	bo.seesSoon("#notifications .unread .what > span:first-child",
		"Unread: Ada Example asked you to review Safety #7",
		"Unread: Ada Example made a link suspect on "+brakes+" #3",
		"Unread: Ada Example edited "+brakes+" #3",
		"Unread: Ada Example commented on "+manual+" #4")
	bo.sees("#inbox-link", "4")
}

// letProgramsWork has an OSLC client and an assistant use a token from the pages.
func (w *week) letProgramsWork() {
	bo := w.bo
	bo.visit("/admin/tokens")
	bo.submit("#add-token", "label", "Bo's programs")
	token := bo.Text("#new-token")

	require.Contains(w.t, ask(w.t, token, http.MethodGet, bo.url+"/projects/main", "text/turtle", ""), "oslc:queryBase <"+w.view+">")
	require.Regexp(w.t, "(?s)"+camera+".*"+wheel+".*"+manual, ask(w.t, token, http.MethodGet, w.view+"?oslc.select=dcterms:title", "text/turtle", ""))

	ask(w.t, token, http.MethodPost, bo.url+"/mcp", "application/json", `{"jsonrpc": "2.0", "id": 1, "method": "tools/call",
		"params": {"name": "create", "arguments": {"type": "Risk", "properties": {"title": "Dust", "Impact": "Slight", "Mitigated by": "2"}}}}`)
	bo.visit("/resources/2")
	bo.follow(bo.labelled("#incoming a", "Dust"))
	require.Contains(w.t, bo.texts("aside .properties > div"), "Impact Slight")
}

func (w *week) moveAndArchive() {
	ada, bo := w.ada, w.bo
	ada.visit("/resources/4")
	ada.follow("#move")
	ada.submit("main form", "project", "attic")
	ada.follow("#open")
	require.Equal(w.t, "/resources/4", ada.Eval("location.pathname"))
	ada.sees(".projects summary", "Some day")
	ada.sees("#comment-1 .body", "Not this year.")
	ada.follow(ada.labelled(".toolbar a", "History"))
	ada.sees(".events > li:first-child > p", "Ada Example moved this just now")
	require.Contains(w.t, ada.Text(".events > li:last-child"), "Ada Example created this")

	// Bo has no role there, so he is no longer told of it.
	bo.visit("/inbox")
	require.NotContains(w.t, bo.Text("#notifications"), manual)
	bo.sees("#inbox-link", "3")

	ada.visit("/admin/projects/attic")
	ada.follow("#archive button")
	ada.visit("/resources/4")
	ada.sees("#project-archived", "This project is archived, and so read-only.")
	ada.sees("#edit, [data-edit], .reply")
}

func (w *week) downloadABackup() {
	w.ada.follow(w.ada.labelled("header a", "Administration"))
	w.ada.follow(w.ada.labelled("a", "Backup"))
	backup := string(w.ada.download("#backup button", "oslcd-*.backup"))
	require.True(w.t, strings.Contains(backup, "Dust"), "the backup has the week's last resource")
}
