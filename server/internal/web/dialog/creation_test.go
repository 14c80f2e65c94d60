package dialog_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/terms"
	"oslcd/server"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func location(r *servertest.Response) string {
	return r.Want(http.StatusCreated).Header.Get("Location")
}

func TestARefusedCreationKeepsWhatWasTyped(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	f := s.ready(createChange + byMessage)
	s.Press(kb.Tab, "It drips", kb.Escape)
	f.Click(".primary")
	assert.Contains(t, f.Text(".trouble"), "“Title” is required")
	assert.Equal(t, "It drips", f.Text("#field-description"))
	assert.Equal(t, "0", s.Eval("answers.length"), "neither Escape nor the refusal ends the dialog")

	f.Wait(focused("#field-title"))
	s.Press("Seal", kb.Enter, kb.Enter)
	assert.Equal(t, []string{"It drips"}, servertest.Values(s.Read(s.results("rdf:resource")[0]), vocab.DCDescription))
	assert.Len(t, servertest.Values(s.Read(servertest.With("/projects/main/changes", "oslc.where", `dcterms:title="Seal"`)), vocab.RDFSMember), 1)
}

func TestPrefillFillsTheFormAndKeepsWhatTheFormDoesNotShow(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	const test = "https://tests.example.org/7"
	url := location(s.Turtle(http.MethodPost, createChange, `<> a oslc_cm:Defect ; dcterms:description "Run 7 failed" ;
		oslc_cm:severity "Major" ; ex:build 42 ; oslc_cm:testedByTestCase <`+test+`> .
		[] a rdf:Statement ; rdf:subject <> ; rdf:predicate oslc_cm:testedByTestCase ; rdf:object <`+test+`> ; dcterms:title "Flow test" .`))
	f := s.ready(url + byName)
	assert.Equal(t, []string{"Run 7 failed", "defects", vocab.CM + "Major"},
		[]string{f.Text("#field-description"), f.Text("#field-_kind"), f.Text("#field-severity")})
	assert.Contains(t, f.Text(".kept"), "Flow test")
	f.Click(".primary") // which is refused, and must not lose the prefill
	f.Text(".trouble")
	f.Wait(focused("#field-title"))
	s.Press("Low", kb.Enter)

	created := s.Read(s.results("rdf:resource")[0])
	assert.ElementsMatch(t, []string{"Low", "Flow test"}, servertest.Values(created, vocab.DCTitle))
	assert.Equal(t, []string{"42"}, servertest.Values(created, servertest.Example+"build"))
	assert.Equal(t, []string{test}, servertest.Values(created, vocab.CM+"testedByTestCase"))
	assert.Equal(t, []string{vocab.CM + "Major"}, servertest.Values(created, vocab.CMSeverity))
	assert.Contains(t, servertest.Values(created, vocab.RDFType), string(vocab.CMDefectClass))
}

func TestPrefillIsReadInEveryGenerationsFormats(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	const names = ` xmlns:rdf="` + vocab.RDF + `" xmlns:dc="` + vocab.DC + `"`
	const cm1 = `<cm:ChangeRequest xmlns:cm="` + terms.CM1 + `"` + names + `><dc:title>Seal</dc:title></cm:ChangeRequest>`
	const rm1 = `<rdf:RDF` + names + `><rm:Requirement xmlns:rm="` + terms.RM1 + `"><dc:title>Seal</dc:title></rm:Requirement></rdf:RDF>`
	for i, p := range []struct{ collection, mediaType, body string }{
		{"changes", "application/rdf+xml", `<rdf:RDF` + names + `><rdf:Description><dc:title>Seal</dc:title></rdf:Description></rdf:RDF>`},
		{"changes", "application/ld+json", `{"` + vocab.DC + `title": "Seal"}`},
		{"changes", "application/json", `{"prefixes": {"dcterms": "` + vocab.DC + `"}, "dcterms:title": "Seal"}`},
		{"changes", "application/x-oslc-cm-change-request+xml", cm1},
		{"changes", "application/x-oslc-cm-change-request+json", `{"dc:title": "Seal"}`},
		{"changes", "application/json", `{"dc:title": "Seal"}`},
		{"changes", "application/xml", cm1},
		{"requirements", "application/x-oslc-rm-requirement-1.0+xml", rm1},
		{"requirements", "application/rdf+xml", rm1},
	} {
		c := call{Collection: p.collection, Action: "create", Fragment: fragments[i%len(fragments)]}
		address := strings.TrimSuffix(c.path(), c.Fragment)
		f := s.embed(location(s.Server.Do(http.MethodPost, address, p.body, "Content-Type", p.mediaType)) + c.Fragment)
		assert.Equal(t, "Seal", f.Text("#field-title"), p.mediaType)
		f.Click(".primary")
		s.answer()
		url := s.Eval(`/"rdf:resource":"([^"]+)"/.exec(answers[0])[1]`)
		c.check(t, s, url, strings.TrimPrefix(url, s.URL+"/resources/")+": Seal")
		classes := servertest.Values(s.Read(url), vocab.RDFType)
		require.NotEmpty(t, classes, p.mediaType)
		for _, class := range classes {
			assert.NotContains(t, class, "/1.0/", p.mediaType)
		}
	}
}

func TestPrefilledAndPickedLinksKeepTheirOwnLabels(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	url := location(s.Do(http.MethodPost, createChange,
		`{"oslc_cm:testedByTestCase": [{"rdf:resource": "https://example.org/test", "oslc_cm:label": "Flow test"}], "dc:title": "Seal"}`,
		"Content-Type", "application/x-oslc-cm-change-request+json"))
	created := location(s.Do(http.MethodPost, url, "implementsRequirement=https://example.org/need+Enough+flow", "Content-Type", "application/x-www-form-urlencoded"))
	labels := map[string]string{}
	for link, label := range graphs.LabelsOf(s.Read(created)) {
		labels[link.Object.Value()] = label
	}
	assert.Equal(t, map[string]string{"https://example.org/test": "Flow test", "https://example.org/need": "Enough flow"}, labels)
}

func TestPrefillOfASelectionIsItsSearch(t *testing.T) {
	t.Parallel()
	s := newFixture(t)
	f := s.embed(location(s.Turtle(http.MethodPost, selectChange, `<> a oslc_cm:Defect ; dcterms:title "Valve stays open if the controller" .`)))
	f.Wait(listed("6"))
	assert.Equal(t, []string{"Valve stays open if the controller", "defects"}, []string{f.Text("[name=q]"), f.Text("[name=type]")})
}

func TestParametersPrefillToo(t *testing.T) {
	t.Parallel()
	assert.Contains(t, servertest.Start(t).Get(createChange+"?title=Seal+leaks").Body, `value="Seal leaks"`)
}

func TestAPrefillCreatesNothingAndServesOnlyItsOwnDialog(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddProject("other", catalog.ProjectSettings{})
	url := strings.TrimPrefix(location(s.Turtle(http.MethodPost, createChange, `<> dcterms:title "Seal" .`)), s.URL)
	assert.Empty(t, servertest.Values(s.Read("/projects/main/changes"), vocab.RDFSMember))
	s.Restart(server.Options{})
	assert.Contains(t, s.Get(url).Want(http.StatusOK).Body, `value="Seal"`)
	s.Get(strings.Replace(url, "/main/", "/other/", 1)).Want(http.StatusGone)
	assert.Contains(t, s.Get(url+"x").Want(http.StatusGone).Body, "Open the dialog again")
	s.Get(location(s.Turtle(http.MethodPost, createChange, ""))).Want(http.StatusOK)
}

func TestABadPrefillIsRefusedToTheProgram(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	message := func(r *servertest.Response) string { return servertest.Values(r.Graph(), vocab.OSLCMessage)[0] }
	assert.Contains(t, message(s.Turtle(http.MethodPost, createChange, `<> dcterms:title`).Want(http.StatusBadRequest)), "line 1")
	assert.Contains(t, message(s.Turtle(http.MethodPost, createChange, `<> dcterms:title "`+strings.Repeat("x", 300<<10)+`" .`).
		Want(http.StatusRequestEntityTooLarge)), s.URL+"/projects/main/changes")
	s.Do(http.MethodPost, createChange, "a", "Content-Type", "image/png").Want(http.StatusUnsupportedMediaType)
	legacy := s.Do(http.MethodPost, createChange, `{"colour": "red"}`, "Content-Type", "application/x-oslc-cm-change-request+json").Want(http.StatusConflict)
	assert.Regexp(t, `oslc_cm:message.*colour`, legacy.Body)

	reader := s.AddUser("reader", access.CanRead)
	reader.Turtle(http.MethodPost, createChange, "").Want(http.StatusForbidden)
	reader.Get(createChange).Want(http.StatusForbidden)
	s.Turtle(http.MethodPost, createChange, "").Want(http.StatusUnauthorized)
	s.Turtle(http.MethodPost, selectChange, "").Want(http.StatusUnauthorized)
}
