package review_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/andybalholm/cascadia"
	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"oslcd/internal/app/access"
	"oslcd/internal/base/xmltext"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

// start returns a server with the document D of the requirements R1, R2 and so on.
func start(tb testing.TB, requirements int) *servertest.Server {
	s := servertest.Start(tb)
	var turtle strings.Builder
	turtle.WriteString(`ex:D a oslc_rm:RequirementCollection ; dcterms:identifier "D" ; dcterms:title "Brakes" .`)
	for i := 1; i <= requirements; i++ {
		fmt.Fprintf(&turtle, `ex:D oslc_rm:uses ex:R%[1]d . ex:R%[1]d a oslc_rm:Requirement ; dcterms:identifier "R%[1]d" ; dcterms:title "Wheel %[1]d" ;
			dcterms:description "<p xmlns='http://www.w3.org/1999/xhtml'>It stops in <b>40 m</b> on a dry road.</p>"^^rdf:XMLLiteral .`, i)
	}
	s.Import("main", turtle.String())
	return s
}

func retitle(s *servertest.Server, identifier, title string) {
	s.Do(http.MethodPatch, "/resources/"+identifier, `{"dcterms:title": "`+title+`"}`, "Content-Type", "application/merge-patch+json", "If-Match", "*").Want(http.StatusOK)
}

func postJSON(s *servertest.Server, target, body string) *servertest.Response {
	return s.Do(http.MethodPost, target, body, "Content-Type", "application/json")
}

// A page is one that is read without a browser.
type page struct {
	*servertest.Response
	t *testing.T
	s *servertest.Server
}

func visit(t *testing.T, s *servertest.Server, target string) page {
	t.Helper()
	target, _, _ = strings.Cut(target, "#")
	return page{s.Get(target, "Accept", "text/html").Want(http.StatusOK), t, s}
}

func (p page) all(selector string) []*html.Node {
	p.t.Helper()
	require.True(p.t, xmltext.WellFormed(strings.TrimPrefix(p.Body, "<!DOCTYPE html>"), 100), p.Body)
	root, err := html.Parse(strings.NewReader(p.Body))
	require.NoError(p.t, err)
	return cascadia.QueryAll(root, cascadia.MustCompile(selector))
}

func (p page) one(selector string) *html.Node {
	p.t.Helper()
	found := p.all(selector)
	require.NotEmpty(p.t, found, "no %s in %s", selector, p.Body)
	return found[0]
}

func (p page) text(selector string) string {
	p.t.Helper()
	var text strings.Builder
	for node := range p.one(selector).Descendants() {
		if node.Type == html.TextNode {
			text.WriteString(node.Data)
		}
	}
	return strings.Join(strings.Fields(text.String()), " ")
}

func (p page) follow(selector string) page {
	p.t.Helper()
	return visit(p.t, p.s, servertest.Attribute(p.one(selector), "href"))
}

// submit sends a form with some more fields, and follows a redirect.
func (p page) submit(selector string, fields ...string) page {
	p.t.Helper()
	form := p.one(selector)
	values := servertest.FormFields(form)
	for _, input := range p.all(fmt.Sprintf("input[form=%q]", servertest.Attribute(form, "id"))) {
		values.Add(servertest.Attribute(input, "name"), servertest.Attribute(input, "value"))
	}
	for i := 0; i < len(fields); i += 2 {
		values.Set(fields[i], fields[i+1])
	}
	response := p.s.Do(http.MethodPost, servertest.Attribute(form, "action"), values.Encode(), "Content-Type", exchange.FormType, "Accept", "text/html")
	if response.Status == http.StatusSeeOther {
		return visit(p.t, p.s, response.Header.Get("Location"))
	}
	return page{response, p.t, p.s}
}

const tally = "#review-progress .review-tally"

func item(identifier string) string { return `[data-item="/resources/` + identifier + `"]` }

func TestFromADocumentToItsBaselineInABrowser(t *testing.T) {
	t.Parallel()
	s := start(t, 3)
	ann, bo := s.AddUser("ann", access.CanWrite), s.AddUser("bo", access.CanWrite)
	tab := browsertest.Open(t, s.URL+"/resources/D/document")
	tab.AllowConsoleError("409")
	tab.Fill("[name=username]", ann.Name)
	tab.Fill("[name=password]", ann.Password)
	tab.Follow("main form button")
	tab.Follow(`.toolbar a[href$="/reviews"]`)
	tab.Click(`[value$="user-ann"]`)
	tab.Click(`[value$="user-bo"]`)
	tab.Follow("#start button")
	address := tab.Eval("location.pathname")
	visit(t, bo.Server, address).submit("#rest", "_step", "page")

	tab.Eval("window.stayed = true")
	shows := func(text string) { tab.Wait(`document.querySelector("` + tally + `").textContent == "` + text + `"`) }
	tab.Do(chromedp.KeyEvent("ja"))
	shows("1 approved 0 with objections 2 waiting")
	tab.Press("jo")
	tab.Wait(`document.activeElement.name == "reason"`)
	tab.Do(chromedp.KeyEvent("Which <wheel>?"))
	tab.Click(item("R2") + " [value=objected]")
	shows("1 approved 1 with objections 1 waiting")
	assert.Equal(t, "Which <wheel>?", tab.Text(".review-reason"))

	retitle(bo.Server, "R2", "Front wheel")
	tab.Click(item("R2") + " .approve")
	assert.Contains(t, tab.Text(item("R2")+" [role=alert]"), "has changed since you read it")
	assert.Equal(t, "Front wheel", tab.Text(item("R2")+" .review-name"))
	assert.Equal(t, "true", tab.Eval("window.stayed"))
	tab.Follow("#rest button")
	shows("2 approved 0 with objections 1 waiting")
	his := visit(t, bo.Server, address).follow(`.views a[href*=mine]`)
	assert.Equal(t, "Front wheel", his.follow(`a:contains("See what has changed")`).text("#text-changes ins"))
	his.submit(item("R2")+" form", "_step", "approved")

	tab.Go(s.URL + address)
	tab.Fill("#baseline", "1.0")
	tab.Follow("#finish button")
	tab.Follow("#review-result a")
	assert.Equal(t, "Approved", tab.Text(".doc-state"))
	assert.Contains(t, tab.Eval("location.search"), "configurations")
	assert.Contains(t, visit(t, bo.Server, "/resources/R2").text("#approval"), "was approved by ann, bo")
}

func TestLargeReviewInParts(t *testing.T) {
	t.Parallel()
	s := start(t, 120)
	person := s.Create("users", `<> foaf:name "Ann" .`)
	list := visit(t, s, "/resources/D/reviews")
	refused := list.submit("#start", "message", "Keep <this>")
	assert.Equal(t, http.StatusBadRequest, refused.Status)
	assert.Equal(t, "Keep <this>", refused.text("#message"))

	first := list.submit("#start", "reviewer", strings.TrimPrefix(person, s.URL))
	assert.Len(t, first.all(".review-item"), 50)
	second := first.follow("[rel=next]")
	assert.Len(t, second.follow("[rel=next]").all(".review-item"), 20)
	second.submit(item("R51")+" form", "_step", "objected", "reason", "No")
	assert.Equal(t, "49 approved 1 with objections 70 waiting", second.submit("#rest", "_step", "page").text(tally), "an objection stays")

	retitle(s, "R1", "Changed")
	refused = first.submit(item("R1")+" form", "_step", "objected", "reason", "Typed")
	assert.Equal(t, http.StatusConflict, refused.Status)
	assert.Equal(t, "Typed", refused.text(item("R1")+" textarea"))
	assert.Equal(t, http.StatusConflict, first.submit("#all form", "_step", "all").Status)
	done := refused.submit("#all form", "_step", "all")
	assert.Equal(t, "119 approved 1 with objections 0 waiting", done.text(tally))
	assert.Equal(t, "R51", done.follow(`.views a[href*=objected]`).text(".review-id"))
	assert.Empty(t, done.all("#finish"))

	done.submit("#cancel form", "_step", "cancel")
	assert.Equal(t, "You wrote: Late", done.submit(item("R2")+" form", "_step", "objected", "reason", "Late").text("#review-problem .review-reason"))
}

func TestReviewByAProgram(t *testing.T) {
	t.Parallel()
	s := start(t, 2)
	ann := s.AddUser("ann", access.CanWrite).Server
	for _, bad := range []string{``, `[]`, `{"reviewer": ["user-ann"]}`, `{"reviewers": "user-ann"}`, `{"reviewers": []}`, `{"reviewers": ["user-ann"]} 1`} {
		postJSON(ann, "/resources/D/reviews", bad).Want(http.StatusBadRequest)
	}
	address := postJSON(ann, "/resources/D/reviews", `{"reviewers": ["`+s.URL+`/resources/user-ann"]}`).Want(http.StatusCreated).Header.Get("Location")
	var waiting struct {
		Items []struct{ URI, Digest string }
	}
	require.NoError(t, json.Unmarshal([]byte(ann.Get(address+"/items?status=waiting").Want(http.StatusOK).Body), &waiting))
	require.Len(t, waiting.Items, 2)
	approve := func(i int) *servertest.Response {
		return postJSON(ann, address+"/verdicts", fmt.Sprintf(`[{"item": %q, "digest": %q, "verdict": "approved"}]`, waiting.Items[i].URI, waiting.Items[i].Digest))
	}
	approve(0).Want(http.StatusNoContent)
	approve(1).Want(http.StatusNoContent)
	retitle(ann, "R2", "Changed")
	approve(1).Want(http.StatusConflict)
	assert.Contains(t, ann.Get(address+"/items?status=waiting").Body, `"lapsed":true`)
	assert.Contains(t, ann.Get(address).Body, `"progress":{"approved":1,"objected":0,"waiting":1}`)
	postJSON(ann, address, `{"status": "approved"}`).Want(http.StatusConflict)
	postJSON(ann, address, `{"status": "open"}`).Want(http.StatusBadRequest)
	retitle(ann, "R2", "Wheel 2")
	assert.Contains(t, postJSON(ann, address, `{"status": "approved"}`).Want(http.StatusOK).Body, `"baseline":"`+s.URL+`/configurations/1"`)
	assert.Equal(t, []string{"approved"}, servertest.Values(ann.Read(address), "urn:oslcd:vocab#reviewStatus"))
}

func TestApprovalOnThePagesOfAnyType(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddShapes("permit.ttl", `ex:shape a oslc:ResourceShape ; oslc:describes ex:Permit ; dcterms:title "Permit" ; oslcd:workflow ex:w ; oslcd:stateProperty ex:stage ;
			oslc:property [ oslc:propertyDefinition dcterms:title ; oslc:name "title" ; oslc:occurs oslc:Exactly-one ] .
		ex:w a oslcd:Workflow ; oslcd:initial ex:asked ; oslcd:state ex:asked, ex:granted ; oslcd:action ex:grant .
		ex:asked rdfs:label "Asked" . ex:granted rdfs:label "Granted" .
		ex:grant oslc:propertyDefinition ex:actionGrant ; oslc:name "approve" ; oslcd:from ex:asked ; oslcd:to ex:granted ; oslcd:approves dcterms:title .`)
	ann, bo := s.AddUser("ann", access.CanWrite).Server, s.AddUser("bo", access.CanWrite).Server
	for collection, facts := range map[string]string{"requirements": "Draft", "changes": "Open", "permits": "Granted"} {
		address := bo.Create(collection, `<> dcterms:title "Stop in 50 m" .`)
		identifier := strings.TrimPrefix(address, s.URL+"/resources/")
		read := visit(t, ann, address)
		if collection == "requirements" {
			read = read.submit("form.actions", "_action", "submit")
		}
		assert.Empty(t, read.all("#approval"))
		retitle(bo, identifier, "Stop in 40 m")
		refused := read.submit("form.actions", "_action", "approve")
		assert.Equal(t, http.StatusConflict, refused.Status, "ann has not read that text")
		approved := refused.submit("form.actions", "_action", "approve")
		assert.Regexp(t, `^Version \d+ was approved by ann, just now\. The text is unchanged`, approved.text("#approval"))

		retitle(bo, identifier, "Stop in 38 m")
		retitle(bo, identifier, "Stop in 35 m")
		changed := visit(t, ann, address)
		assert.Regexp(t, "^"+facts+" ?Changed since approval", changed.text(".facts"))
		assert.Contains(t, changed.follow("#approval a").text("h1"), "Stop in 40 m")
		since := changed.follow(`#approval a[href*=changes]`)
		assert.Equal(t, [2]string{"40", "35"}, [2]string{since.text("#text-changes del"), since.text("#text-changes ins")})
		assert.Contains(t, visit(t, ann, address+"/history").text(".events"), "ann approved this")
	}
}

// BenchmarkReview is of a document of 3,767 requirements, on all of which three reviewers have given verdicts.
func BenchmarkReview(b *testing.B) {
	s := start(b, 3767)
	var reviewers []*servertest.Server
	for _, name := range []string{"ann", "bo", "cy"} {
		reviewers = append(reviewers, s.AddUser(name, access.CanWrite).Server)
	}
	ann := reviewers[0]
	address := postJSON(ann, "/resources/D/reviews", `{"reviewers": ["user-ann", "user-bo", "user-cy"]}`).Want(http.StatusCreated).Header.Get("Location")
	for _, reviewer := range reviewers {
		form := reviewer.Get(address, "Accept", "text/html").FormFields("#all form")
		reviewer.WithHeaders("Accept", "text/html").Form(address, "_step", "all", "digest", form.Get("digest")).Want(http.StatusSeeOther)
	}
	b.ReportAllocs()
	for b.Loop() {
		ann.Get(address, "Accept", "text/html").Want(http.StatusOK)
	}
	postJSON(ann, address, `{"status": "approved"}`).Want(http.StatusOK)
}
