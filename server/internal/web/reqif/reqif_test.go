package reqif_test

import (
	"archive/zip"
	"bytes"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const (
	address      = "/projects/main/import"
	requirements = "/projects/main/requirements"
)

// pump returns the manual's example, with some texts replaced by others.
func pump(t *testing.T, replacements ...string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(testenv.Root(), "docs", "examples", "pump.reqif"))
	require.NoError(t, err)
	return strings.NewReplacer(replacements...).Replace(string(content))
}

// post sends the page's form, with a file unless it is empty, and with fields given as name and value in turn.
func post(t *testing.T, s *servertest.Server, file string, fields ...string) *servertest.Response {
	t.Helper()
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	if file != "" {
		part, err := form.CreateFormFile("file", "<i>pump.reqif")
		require.NoError(t, err)
		_, err = part.Write([]byte(file))
		require.NoError(t, err)
	}
	for pair := range slices.Chunk(fields, 2) {
		require.NoError(t, form.WriteField(pair[0], pair[1]))
	}
	require.NoError(t, form.Close())
	return s.Do(http.MethodPost, address, body.String(), "Content-Type", form.FormDataContentType())
}

func values(s *servertest.Server, id string, property rdf.IRI) []string {
	return servertest.Values(s.Read("/resources/"+id), property)
}

func TestNothingIsStoredByAPreview(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	writer := s.AddUser("wim", access.CanWrite)
	file := pump(t, "Pump specification", "&lt;b>Pump", `"Risk"`, `"&lt;b>Risk"`)
	preview := post(t, writer.Server, file).Want(http.StatusOK)
	assert.Regexp(t, "Ready to import.*: 5 new, 0 changed", preview.Body)
	assert.NotRegexp(t, "<i>pump|<b>Pump|<b>Risk", preview.Body)
	writer.Get("/resources/PUMP-2").Want(http.StatusNotFound)

	assert.Regexp(t, "Imported.*: 5 new", post(t, writer.Server, file, "step", "import").Want(http.StatusOK).Body)
	assert.Equal(t, []string{writer.Person}, values(writer.Server, "PUMP-2", vocab.DCCreator))
	assert.Contains(t, post(t, writer.Server, file).Want(http.StatusOK).Body, "changes nothing")
}

func TestABadUploadIsExplainedOnThePage(t *testing.T) {
	t.Parallel()
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: 1 << 16}})
	for want, response := range map[string]*servertest.Response{
		"No file arrived":           post(t, s, ""),
		"limit of 64 KiB":           post(t, s, strings.Repeat("a", 1<<16+1)),
		"This is not ReqIF":         post(t, s, "Title\nStop"),
		"found the end of the file": post(t, s, "<REQ-IF>"),
		"There is no side":          post(t, s, pump(t), "prefer", "mine"),
		"multipart/form-data":       s.Do(http.MethodPost, address, pump(t), "Content-Type", "application/xml"),
		"Das ist kein ReqIF":        post(t, s.WithHeaders("Accept-Language", "de"), "<a/>"),
	} {
		assert.GreaterOrEqual(t, response.Status, http.StatusBadRequest, want)
		assert.Less(t, response.Status, http.StatusInternalServerError, want)
		assert.Regexp(t, `(?s)Import ReqIF.*id="result".*`+want, response.Body)
	}
}

func TestTheScriptGetsEventsAndThenTheResult(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t).WithHeaders("Accept", "application/x-ndjson")
	assert.Regexp(t, `^\{\}\n(.*\n)*\{"result":".*Ready to import.*"\}\n$`, post(t, s, pump(t)).Want(http.StatusOK).Body)
	assert.Regexp(t, `\{"result":".*This is not ReqIF.*"\}\n$`, post(t, s, "<a/>").Want(http.StatusOK).Body)
}

func TestATypeNamedImportKeepsItsAddress(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	s.AddShapes("import.ttl", `ex:shape a oslc:ResourceShape ; oslc:describes ex:Import ; dcterms:title "Import" ; oslcd:collection "import" ;
		oslc:property [ oslc:propertyDefinition dcterms:title ; oslc:name "title" ; oslc:occurs oslc:Exactly-one ; oslc:valueType xsd:string ] .`)
	created := s.Create("import", `<> dcterms:title "Tea" .`)
	assert.Contains(t, s.Get(address, "Accept", "application/n-triples").Want(http.StatusOK).Body, created)
}

func TestAStreamIsImportedIntoAndDownloaded(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	post(t, s, pump(t), "step", "import").Want(http.StatusOK)
	add := func(path, name string) string {
		return s.Form(path+"/new", "name", name).Want(http.StatusSeeOther).Header.Get("Location")
	}
	baseline := add("/configurations/main-main", "sent")
	stream := s.WithHeaders("Configuration-Context", s.URL+add(baseline, "answer"))
	assert.Regexp(t, `id="open" href="/resources/1/document\?oslc_config.context=`, post(t, stream, pump(t, "quiet", "loud"), "step", "import").Want(http.StatusOK).Body)
	post(t, s.WithHeaders("Configuration-Context", s.URL+baseline), pump(t), "step", "import").Want(http.StatusConflict)

	assert.Contains(t, stream.Get("/resources/1/document.reqif").Body, "shall be loud")
	plain := s.Get("/resources/1/document.reqif").Want(http.StatusOK)
	assert.Contains(t, plain.Body, "shall be quiet")
	assert.Equal(t, `attachment; filename="1.reqif"`, plain.Header.Get("Content-Disposition"))
	packed := s.Get("/resources/1/document.reqifz").Want(http.StatusOK)
	archive, err := zip.NewReader(strings.NewReader(packed.Body), int64(len(packed.Body)))
	require.NoError(t, err)
	assert.Equal(t, "1.reqif", archive.File[0].Name)
	s.Get("/resources/1/document.reqifz", "If-None-Match", packed.Header.Get("Etag")).Want(http.StatusNotModified)
	assert.GreaterOrEqual(t, s.Get("/resources/PUMP-2/document.reqif").Status, http.StatusBadRequest)
}

func TestAttributesAreEditedFilteredAndQueried(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	post(t, s, pump(t), "step", "import").Want(http.StatusOK)
	form := s.Get("/resources/PUMP-4/edit", "Accept", "text/html").Want(http.StatusOK)
	assert.Regexp(t, `(?s)<select[^>]* name="risk".*?>Low<.*?>Medium<.*?>High<`, form.Body)
	fields := form.FormFields("form.editor")
	submit := func() *servertest.Response {
		return s.Do(http.MethodPost, "/resources/PUMP-4/edit", fields.Encode(), "Accept", "text/html", "Content-Type", "application/x-www-form-urlencoded")
	}
	for name, value := range map[string]string{"risk": "Medium", "effort": "much", "agreed": "false", "due": "2026-05-01T08:00"} {
		fields.Set(name, value)
	}
	assert.GreaterOrEqual(t, submit().Status, http.StatusBadRequest)
	fields.Set("effort", "100")
	submit().Want(http.StatusSeeOther)

	for where, want := range map[string][]string{
		`custom:risk="Medium"`: {"PUMP-4"}, `custom:effort>5`: {"PUMP-2", "PUMP-4"}, `custom:agreed="true"`: {"PUMP-2"}, `custom:due>"2026-04-01"`: {"PUMP-4"},
	} {
		found := s.Read(servertest.With(requirements, "oslc.where", where, "oslc.select", "dcterms:identifier"))
		assert.ElementsMatch(t, want, servertest.Values(found, vocab.DCIdentifier), where)
	}
	assert.Regexp(t, `(?s)>Risk<.*oslc.where=custom%3Arisk%3D%22High%22`, s.Get(requirements+"?menu=risk", "Accept", "text/html").Body)
	assert.Regexp(t, `(?s)>Agreed<.*custom%3Aagreed%3D%22false%22`, s.Get(requirements+"?menu=agreed", "Accept", "text/html").Body)
	assert.Regexp(t, `(?s)"noise".*>risk-medium<.*"valve-stop"`, s.Get("/resources/1/document.reqif").Body)
}

func TestManyAttributesShareOneMenu(t *testing.T) {
	t.Parallel()
	s := servertest.Start(t)
	post(t, s, pump(t), "step", "import").Want(http.StatusOK)
	list := s.Get(requirements, "Accept", "text/html").Body
	assert.Regexp(t, `data-narrows="Find a property">.*\?menu=agreed">Agreed<.*\?menu=risk">Risk<`, list)
	assert.NotContains(t, list, "oslc.where=custom%3Arisk")
	assert.Regexp(t, `(?s)open="open">\s*<summary[^>]*>Risk<.*custom%3Arisk`, s.Get(requirements+"?menu=risk", "Accept", "text/html").Body)
	assert.Contains(t, s.Get(servertest.With(requirements, "oslc.where", `custom:risk="High"`), "Accept", "text/html").Body, `Risk: <b class="clip">High`)
}

func TestImportingInABrowser(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+address)
	choose := func(content string) {
		file := filepath.Join(t.TempDir(), "pump.reqif")
		require.NoError(t, os.WriteFile(file, []byte(content), 0o600))
		tab.Do(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file}))
	}
	choose("<a/>")
	assert.Contains(t, tab.Text("#result .notice"), "This is not ReqIF")
	choose(pump(t))
	assert.Contains(t, tab.Text("#verdict"), "Ready to import pump.reqif: 5 new")
	assert.Contains(t, tab.Text("#documents"), "The valve shall close first.")
	assert.Contains(t, tab.Text("#attributes"), "One of Low, Medium, High")
	s.Get("/resources/PUMP-2").Want(http.StatusNotFound)
	tab.Click("#import")
	assert.Equal(t, http.StatusOK, tab.Follow("#open"))
	assert.Contains(t, tab.Text("main"), "The valve shall close first.")

	s.Turtle(http.MethodPut, "/resources/PUMP-2?oslc.properties=custom:effort", "<> custom:effort 20 .", "If-Match", "*").Want(http.StatusOK)
	tab.Go(s.URL + address)
	choose(pump(t, `"12"`, `"14"`, "quiet", "silent"))
	assert.Contains(t, tab.Text("#verdict"), "Both sides have changed 1 value")
	assert.Equal(t, "silent.", tab.Text("#taken td:last-child mark"))
	tab.Resize(375, 700)
	assert.Equal(t, "true", tab.Eval(`document.documentElement.scrollWidth <= innerWidth`))
	tab.Click(`#conflicts [value=theirs]`)
	tab.Click("#import")
	assert.Contains(t, tab.Text("#verdict.good"), "Imported pump.reqif: 0 new, 2 changed")
	assert.Equal(t, []string{"14"}, values(s, "PUMP-2", vocab.Custom+"effort"))
}
