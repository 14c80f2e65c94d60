package dialog_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

// The members of an answer. {action} is select or create, and a result stands in angle brackets.
const (
	coreWords = `"oslc:results": [<{"oslc:label": "{label}", "rdf:resource": "{url}"}>]`
	cmWords   = `"oslc_cm:message": "oslc_cm:{action}", "oslc_cm:results": [<{"oslc_cm:label": "{label}", "rdf:resource": "{url}"}>]`
	rmWords   = `"oslc_rm:message": "oslc_rm:{action}", "oslc_rm:results": [<{"rdfs:label": "{label}", "rdf:resource": "{url}"}>],
		"http://open-services.net/xmlns/rm/1.0/web/message": "http://open-services.net/xmlns/rm/1.0/web/{action}",
		"http://open-services.net/xmlns/rm/1.0/web/results":
			[<{"http://www.w3.org/2000/01/rdf-schema#label": "{label}", "http://www.w3.org/1999/02/22-rdf-syntax-ns#resource": "{url}"}>]`
)

var fragments = []string{"", byMessage, byName, "#oslc-postMessage-1.0", "#oslc-windowName-1.0"}

// protocolsOf returns all the fragments for the nth dialog, or in a short run one of them.
func protocolsOf(n int) []string {
	if testing.Short() {
		return fragments[n%len(fragments):][:1]
	}
	return fragments
}

// A call is one use of a dialog.
type call struct{ Collection, Action, Fragment string }

func (c call) path() string { return "/projects/main/" + c.Collection + "/" + c.Action + c.Fragment }

// check compares the whole answer and the way that it came. No url means cancelled.
func (c call) check(t *testing.T, s *fixture, url, label string) {
	t.Helper()
	words := cmWords
	if strings.HasPrefix(c.Collection, "requirement") {
		words = rmWords
	}
	switch c.Fragment {
	case "":
		words += ", " + coreWords
	case byMessage, byName:
		words = coreWords
	}
	var want string
	for i, part := range strings.FieldsFunc(words, func(r rune) bool { return r == '<' || r == '>' }) {
		if i%2 == 0 || url != "" {
			want += strings.NewReplacer("{action}", c.Action, "{url}", url, "{label}", label).Replace(part)
		}
	}
	answer, prefixed := strings.CutPrefix(s.answer(), "oslc-response:")
	assert.JSONEq(t, "{"+want+"}", answer, c.path())
	if strings.Contains(c.Fragment, "windowName") {
		assert.Equal(t, "name at "+s.Tool+"/return", s.Eval("route"), c.path())
		assert.False(t, prefixed, c.path())
	} else {
		assert.Equal(t, "message from "+s.URL, s.Eval("route"), c.path())
		assert.True(t, prefixed, c.path())
	}
}

// run picks or creates a resource of a title, and checks the answer.
func (c call) run(t *testing.T, s *fixture, title string) {
	t.Helper()
	f := s.ready(c.path())
	if c.Action == "create" {
		s.Press(title, kb.Enter)
		s.answer()
	} else {
		f.Click(".hit")
		f.Click(".primary")
	}
	property := "dcterms:title"
	if c.Collection == "users" {
		property = "foaf:name"
	}
	found := servertest.Values(s.Read(servertest.With("/projects/main/"+c.Collection, "oslc.where", fmt.Sprintf("%s=%q", property, title))), vocab.RDFSMember)
	require.Len(t, found, 1, c.path())
	if c.Collection != "users" {
		title = strings.TrimPrefix(found[0], s.URL+"/resources/") + ": " + title
	}
	c.check(t, s, found[0], title)
}

func TestEachDialogAnswersInEachProtocol(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	for n, collection := range []string{"changes", "requirements", "requirementCollections"} {
		for i, fragment := range protocolsOf(2 * n) {
			title := fmt.Sprint("new", i)
			call{Collection: collection, Action: "create", Fragment: fragment}.run(t, s, title)
			call{Collection: collection, Action: "select", Fragment: fragment}.run(t, s, title)
		}
	}
}

func TestEachDialogCancelsInEachProtocol(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	for n, c := range []call{
		{Collection: "changes", Action: "select", Fragment: ""}, {Collection: "changes", Action: "create", Fragment: ""}, {Collection: "requirements", Action: "select", Fragment: ""}, {Collection: "requirements", Action: "create", Fragment: ""},
		{Collection: "requirementCollections", Action: "select", Fragment: ""},
	} {
		for _, c.Fragment = range protocolsOf(n) {
			s.embed(c.path()).Click("[data-cancel]")
			c.check(t, s, "", "")
		}
	}
}

func TestEveryOtherTypeHasBothDialogs(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	s.AddShapes("risk.ttl", `[] a oslc:ResourceShape ; dcterms:title "Risk" ; oslc:describes ex:Risk ; oslcd:collection "risks" ;
		oslc:property [ oslc:propertyDefinition dcterms:title ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ] .`)
	for i, collection := range []string{
		"risks", "defects", "tasks", "enhancements", "users", "releases", "changeTypes", "applications", "teams", "initiatives",
		"lifecycleModels", "environments",
	} {
		fragment := fragments[i%len(fragments)]
		call{Collection: collection, Action: "create", Fragment: fragment}.run(t, s, "new")
		call{Collection: collection, Action: "select", Fragment: fragment}.run(t, s, "new")
	}

	reservation := call{Collection: "environmentReservations", Action: "create", Fragment: ""} // which needs more than a title
	s.embed(location(s.Turtle(http.MethodPost, reservation.path(), `<> dcterms:title "new" ; oslcd:environment </resources/74> ;
		oslcd:startDate "2040-01-01T08:00:00Z" ; oslcd:endDate "2040-01-02T08:00:00Z" .`))).Click(".primary")
	reservation.check(t, s, s.results("rdf:resource")[0], s.picked()+": new")
	call{Collection: reservation.Collection, Action: "select", Fragment: byName}.run(t, s, "new")
}

func TestADialogInAWindowAnswersItsOpener(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	// The tool sends no referrer, so the dialog cannot tell which friend it is.
	s.Go(s.Tool + "/discreet")
	window := s.Popup(func() { s.Eval(fmt.Sprintf("void window.open(%q)", s.URL+selectChange+"?q=6")) }).Frame(s.URL)
	window.Click(hit("6"))
	window.Click(".primary")
	assert.Equal(t, "6", s.picked())
}

func TestOnlyAFriendIsAnswered(t *testing.T) {
	t.Parallel()
	s, stranger := newFixture(t), startTool(t)
	assert.Contains(t, s.Get(selectChange).Header.Get("Content-Security-Policy")+";", "frame-ancestors 'self' "+s.Tool+";")
	refused := func(f browsertest.Frame, because string) {
		t.Helper()
		assert.Contains(t, f.Text(".trouble"), because)
		assert.Equal(t, "false", f.Eval(`document.querySelector(".primary").checkVisibility()`))
		s.Press(kb.Escape)
		assert.Equal(t, "true", f.Eval(`document.querySelector(".outcome").hidden`))
		assert.Equal(t, "0", s.Eval("answers.length"))
	}
	refused(s.embedNamed(createChange+byName, stranger+"/return"), "may not answer "+stranger)
	refused(s.embedNamed(selectChange+byName, "javascript:void 0"), "is no http or https URL")
	refused(s.embedNamed(selectChange+byName, ""), "is no http or https URL")
	refused(s.embed(selectChange+"#oslc-carrierPigeon-1.0"), "#oslc-carrierPigeon-1.0, which is unknown")

	s.Go(stranger)
	window := s.Popup(func() { s.Eval(fmt.Sprintf("void window.open(%q)", s.URL+selectChange)) })
	refused(window.Frame(s.URL), "may not answer "+stranger)
}

func TestARefusedDialogCanStillBeCancelled(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	const missing = "/projects/nowhere/changes/select"
	s.Get(missing).Want(http.StatusNotFound)
	f := s.embed(missing + byMessage)
	assert.Contains(t, f.Text(".refusal [role=alert]"), "nowhere")
	f.Click("[data-cancel]")
	assert.Equal(t, `oslc-response:{"oslc:results":[]}`, s.answer())
}
