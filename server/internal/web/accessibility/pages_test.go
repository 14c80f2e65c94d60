package accessibility_test

import (
	"bytes"
	"net/http"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/testutil/testenv"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

const (
	project   = "/projects/main"
	changes   = project + "/changes"
	component = "/components/main"
)

// A tour goes through the pages of a server with the demo.
type tour struct {
	*auditor
	s        *servertest.Server
	ada, ben *servertest.User // the tab is signed in as ada
}

func TestEveryPageIsAccessible(t *testing.T) {
	s := servertest.Start(t)
	r := &tour{auditor: newAuditor(t, s.URL), s: s}
	for _, part := range []func(){
		r.firstRun, r.signIn, r.home, r.lists, r.resources, r.forms, r.history, r.configurations, r.documents, r.reviews,
		r.traceability, r.testRuns, r.imports, r.inbox, r.sparql, r.dialogs, r.accounts, r.settings, r.webhooks,
	} {
		part()
	}
	assert.Empty(t, r.unaudited(), "No audited page has used these templates. Add their pages to this file.")
}

// firstRun sets up a server of its own, since the demo needs an empty store.
func (r *tour) firstRun() {
	r.url = servertest.Start(r.t).URL
	r.visit("inbox-without-users", "/inbox")
	r.visit("first-run", "/admin/setup")
	r.follow("first-project", "#without-users", "#first-project")
	r.Fill("[name=title]", "Pumps")
	r.follow("first-item", "#first-project button", "#first-item")
	r.visit("list-empty", project+"/requirementCollections")
	r.menu("menu-more", "#more")
	r.url = r.s.URL
}

func (r *tour) signIn() {
	r.s.WithDemo().AddProject("spares", catalog.ProjectSettings{Title: "Spare parts", Description: "What the workshop keeps in stock."})
	r.ada, r.ben = r.s.AddUser("ada", access.CanAdminister), r.s.AddUser("ben", access.CanWrite)
	r.visitRefused("dialog-signed-out", changes+"/create", http.StatusUnauthorized)
	r.visit("sign-in", "/login")
	r.Fill("#username", r.ada.Name)
	r.Fill("#password", r.ada.Password)
	r.Follow("#login button")
}

func (r *tour) home() {
	r.visit("home", "/")
	r.visit("project", project)
	r.visit("search", "/search?q=gallons")
	r.visitRefused("not-found", "/resources/unknown", http.StatusNotFound)
	r.menu("menu-projects", ".top .projects")
	r.menu("menu-account", ".top .account .menu")
}

// lists shows few rows, since an audit takes time for each element of its page.
func (r *tour) lists() {
	r.visit("list", servertest.With(changes, "oslc.where", `dcterms:subject="leaks"`, "_group", "priority"))
	r.visit("board", servertest.With(changes, "oslc.where", `dcterms:subject="leaks"`, "_layout", "board"))
	r.open(servertest.With(changes, "oslc.searchTerms", "gallons"))
	for _, id := range []string{"views", "save-view", "add-filter", "display"} {
		r.menu("list-menu-"+id, "#"+id)
	}
	r.menu("list-menu-filter", ".chip .menu")
	r.dialog("list-edit-state", "[data-edit=_state]")
	r.reveal("list-selection", "input[form=selection]", "#results")
	r.visitRefused("list-bad-query", servertest.With(project+"/releases", "oslc.where", "dcterms:title=="), http.StatusBadRequest)
	r.menu("list-menu-help", "#help")
	r.visit("change", changes+"/change?_id=6&_field=priority")
	r.follow("change-done", `#change [aria-pressed=false]`, "#undo")
}

func (r *tour) resources() {
	r.s.Attach("/resources/22", "log", "bench.log", "No false alarm.")
	r.ada.Turtle(http.MethodPost, "/resources/22/comments", `<> dcterms:description "The bench is free on Monday." .`).Want(http.StatusCreated)
	r.visit("change-request", "/resources/22")
	r.menu("resource-menu-attachment", ".attachments .menu")
	r.Frame(r.url).Hover("#links [data-preview]")
	r.waitFor(".hover-card iframe")
	r.audit("hover-card", ".hover-card")
	for _, kind := range []struct{ name, id string }{
		{"requirement", "38"}, {"collection", "SPEC-1"}, {"release", "60"}, {"person", "54"},
		{"test-case", "TC-1"}, {"test-plan", "TP-1"}, {"test-result", "TR-3"},
	} {
		r.visit(kind.name, "/resources/"+kind.id)
	}
	r.menu("resource-menu-link", "#add-link")
	r.dialog("resource-edit-title", "h1 [data-edit]")
	r.s.Import("main", `ex:valve dcterms:title "Valve" ; ex:maximumOperatingPressure 6 ; ex:madeBy [ foaf:name "Made-up Works" ] .`)
	r.visit("describe", servertest.With("/describe", "uri", servertest.Example+"valve"))
}

func (r *tour) forms() {
	r.visit("edit", "/resources/22/edit")
	r.open(project + "/releases/new")
	r.follow("new-refused", "#submit", ".notice.bad")
	r.dialog("picker", ".shape-form [data-picker]")
	r.visit("move", "/resources/6/move")
	r.visit("derive", "/resources/38/derive")
}

// rename changes a title by its form.
func (r *tour) rename(target, title string) {
	fields := r.ben.Get(target, "Accept", "text/html").Want(http.StatusOK).FormFields("form.editor")
	fields.Set("title", title)
	r.ben.Do(http.MethodPost, target, fields.Encode(), "Content-Type", exchange.FormType, "Accept", "text/html").Want(http.StatusSeeOther)
}

func (r *tour) history() {
	release := r.ben.Create("releases", `<> dcterms:title "Spring" .`)
	change := r.ben.Create("changes", `<> dcterms:title "Big leak" ; oslcd:release <`+release+`> .`)
	r.rename(change+"/edit", "Small leak")
	r.visit("history", change+"/history")
	r.follow("revision", ".revision a", "#revision")
	r.visit("text-changes", change+"/changes?since="+r.Eval(`location.pathname.split("/").at(-1)`))
	r.visit("delete", release+"/delete")

	r.open(change + "/edit")
	r.ben.Do(http.MethodDelete, release, "").Want(http.StatusOK)
	r.ben.Do(http.MethodDelete, change, "").Want(http.StatusOK)
	r.follow("unsaved", "#submit", "pre")
	r.visit("deleted", "/deleted?project=main")
	r.visitRefused("gone", release, http.StatusGone)
	r.follow("restored", "#restore button", "#skipped")
}

func (r *tour) configurations() {
	r.visit("baseline-new", "/configurations/main-main/new")
	r.Fill("#name", "1.0")
	r.follow("baseline", "#submit", "#children")
	baseline := r.Text("aside pre")
	stream := r.ben.Turtle(http.MethodPost, baseline+"/streams", `<> dcterms:title "fixes" .`).Want(http.StatusCreated).Header.Get("Location")
	in := func(configuration, target string) string {
		return exchange.WithParameter(target, exchange.ContextParameter, "<"+configuration+">")
	}
	r.rename("/resources/38/edit", "Close every valve within 10 seconds of a burst pipe")
	r.rename(in(stream, "/resources/38/edit"), "Close every valve within 20 seconds of a burst pipe")
	r.rename(in(stream, "/resources/39/edit"), "Report a leak to the owner")
	r.visit("configurations", component)
	r.visit("compare", in(stream, servertest.With(component+"/compare", "from", "/configurations/main-main", "to", stream)))
	r.follow("merge", "#merge", "#conflicts")
	r.visit("in-baseline", in(baseline, project+"/testPlans"))
	r.menu("menu-switcher", ".top .switcher")
	r.visit("redline", servertest.With("/resources/SPEC-1/document", "compare", baseline, "only", "changes"))
	r.menu("document-menu-attributes", "#attributes")
	r.menu("document-menu-compare", "#compare")
}

func (r *tour) documents() {
	r.visit("document", "/resources/SPEC-1/document")
	r.open(r.ben.Create("requirementCollections", `<> dcterms:title "Short" ; oslc_rm:uses </resources/31> .`) + "/document")
	r.Frame(r.url).Hover(".doc-item")
	r.menu("document-menu-item", ".doc-tools .menu:last-child")
	r.reveal("document-editing", ".doc-text", ".doc-item.editing")
	r.visit("document-new", project+"/requirementCollections/document")
}

func (r *tour) reviews() {
	r.visit("reviews", "/resources/52/reviews")
	r.follow("review", ".review-summary h2 a", ".review-item")
	r.menu("review-menu-reviewers", "#reviewers")
	r.visit("review-new", "/resources/51/reviews")
	r.Click(`[name=reviewer][value="` + strings.TrimPrefix(r.ada.Person, r.url) + `"]`)
	r.follow("review-own", "#start button", ".review-decide")
}

func (r *tour) traceability() {
	r.visit("trace-project", project+"/traceability?view=suspect")
	r.visit("trace-table", "/resources/52/traceability?view=table")
	r.visit("trace-matrix", "/resources/52/traceability?view=matrix")
	r.visit("trace-tree", "/resources/NEED-1/traceability?view=tree")
	r.visit("trace-graph", "/resources/NEED-1/traceability?view=graph")
	r.menu("trace-menu-groups", "#groups")
}

func (r *tour) testRuns() {
	r.visit("test-run", "/resources/TP-1/run")
}

// upload chooses a file for the page's form.
func (r *tour) upload(name string, content []byte) chromedp.Action[chromedp.Void] {
	file := filepath.Join(r.t.TempDir(), name)
	require.NoError(r.t, os.WriteFile(file, content, 0o600))
	return chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file})
}

func (r *tour) imports() {
	r.visit("sheet", "/projects/spares/changes/import")
	r.Load(r.upload("work.csv", []byte("Title,Status,Cost\nOrder seals,Open,12\nCount valves,Waiting,3\n")))
	r.audit("sheet-preview", wholePage)

	pump, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "pump.reqif"))
	require.NoError(r.t, err)
	r.visit("reqif", "/projects/spares/import")
	r.Do(r.upload("pump.reqif", pump))
	r.Click("#import")
	r.waitFor("#open")
	r.rename("/resources/PUMP-2/edit", "Renamed here")
	r.open("/projects/spares/import")
	r.Do(r.upload("pump.reqif", bytes.ReplaceAll(pump, []byte("shall"), []byte("must"))))
	r.waitFor("#taken")
	r.audit("reqif-preview", wholePage)
}

func (r *tour) inbox() {
	r.ada.Do(http.MethodPut, "/resources/6/watch", `{"watching":true}`, "Content-Type", "application/json").Want(http.StatusOK)
	r.ben.Turtle(http.MethodPost, "/resources/6/comments", `<> dcterms:description "Can you try it, @ada?" .`).Want(http.StatusCreated)
	require.Eventually(r.t, func() bool { return strings.Contains(r.ada.Get("/inbox").Body, "try it") }, time.Minute, 20*time.Millisecond)
	r.visit("inbox", "/inbox")
	r.visit("inbox-watches", "/inbox/watches")
	r.visit("inbox-settings", "/inbox/settings")
}

func (r *tour) sparql() {
	r.visit("sparql", "/sparql")
	r.menu("sparql-menu-prefixes", "#prefixes")
	r.follow("sparql-chart", ".examples a", "#chart")
	r.visit("sparql-graph", servertest.With("/sparql", "query", "DESCRIBE <"+r.url+"/resources/54>"))
	r.visitRefused("sparql-mistake", servertest.With("/sparql", "query", "SELECT * { ?s ?p }"), http.StatusBadRequest)
}

func (r *tour) dialogs() {
	r.visit("dialog-select", project+"/releases/select")
	r.visit("dialog-create", changes+"/create")
	r.visit("dialog-baseline", "/config/create?project=main")
	r.visit("preview", "/resources/22/hover?size=large")
	r.visitRefused("preview-refused", "/resources/unknown/hover", http.StatusNotFound)
	r.visit("dialog-signed-in", "/login/frame")
}

func (r *tour) accounts() {
	r.open("/admin/users")
	r.reveal("users", "[data-user=ben] > summary", wholePage)
	r.open("/admin/tokens")
	r.follow("tokens", "#add-token button", "#new-token")
	r.visit("password", "/admin/password")

	ctx, users := r.t.Context(), r.s.Accounts()
	key, err := users.RequestFriend(ctx, accounts.Friend{Name: "Made-up Test Manager", Secret: "made up"})
	require.NoError(r.t, err)
	r.visit("friends", "/admin/friends")
	require.NoError(r.t, users.ApproveFriend(ctx, access.Operator, key, accounts.Terms{}))
	signed := accounts.Signed{Consumer: key, Time: time.Now(), Nonce: "1", Verify: func(string, string) error { return nil }}
	request, err := users.RequestToken(ctx, signed, "oob")
	require.NoError(r.t, err)
	r.visit("consent", servertest.With(exchange.AuthorizePath, "oauth_token", request.Token))
	r.visit("servers", "/admin/servers")
}

func (r *tour) settings() {
	r.visit("projects", "/admin/projects")
	r.visit("project-settings", "/admin/projects/main")
	r.visit("workflow", "/admin/types/requirements/workflow")
	r.visit("types", "/admin/types")
	r.open("/admin/types/releases")
	r.reveal("type", "#add-attribute > summary", wholePage)
	r.visit("turtle", "/admin/shapes")
	r.visit("backup", "/admin/backup")
}

func (r *tour) webhooks() {
	r.ada.Form("/admin/webhooks", "name", "builds", "url", r.url+"/healthz", "paused", "true").Want(http.StatusCreated)
	r.visit("webhooks", "/admin/webhooks")
	r.visit("webhook", "/admin/webhooks/builds")
}
