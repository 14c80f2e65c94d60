package upload_test

import (
	"bytes"
	"crypto/rand"
	"mime/multipart"
	"net/http"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const address = "/projects/main/requirements/import"

// post sends the page's form, with a file unless it is empty, and with fields given as name and value in turn.
func post(t *testing.T, s *servertest.Server, file string, fields ...string) *servertest.Response {
	return postTo(t, s, address, file, fields...)
}

func postTo(t *testing.T, s *servertest.Server, address, file string, fields ...string) *servertest.Response {
	var body bytes.Buffer
	form := multipart.NewWriter(&body)
	if file != "" {
		part, err := form.CreateFormFile("file", "<i>list.csv")
		require.NoError(t, err)
		_, err = part.Write([]byte(file))
		require.NoError(t, err)
	}
	for pair := range slices.Chunk(fields, 2) {
		require.NoError(t, form.WriteField(pair[0], pair[1]))
	}
	require.NoError(t, form.Close())
	return s.Do(http.MethodPost, address, body.String(), "Content-Type", form.FormDataContentType(), "Accept", "text/html")
}

var carried = regexp.MustCompile(`name="carried" value="([^"]*)"`)

func TestNothingIsStoredBeforeThePreviewIsConfirmed(t *testing.T) {
	s := servertest.Start(t)
	writer := s.AddUser("wim", access.CanWrite)
	preview := post(t, writer.Server, "ID,Title,<script>\nR-1,<b>Stop</b>,<img src=x>", "step", "import").Want(http.StatusOK)
	assert.Contains(t, preview.Body, "Ready to import 1 row: 1 new")
	assert.Contains(t, preview.Body, "&lt;b&gt;Stop")
	assert.NotRegexp(t, "<i>list|<b>Stop|<img src=x|<script>", preview.Body)
	writer.Get("/resources/R-1").Want(http.StatusNotFound)

	confirmation := []string{"name", "list.csv", "carried", carried.FindStringSubmatch(preview.Body)[1], "step", "import"}
	post(t, s.AddUser("rita", access.CanRead).Server, "", confirmation...).Want(http.StatusForbidden)
	assert.Contains(t, []int{http.StatusUnauthorized, http.StatusSeeOther, http.StatusForbidden}, post(t, s, "", confirmation...).Status)
	post(t, s.WithHeaders("Cookie", writer.Cookie().String(), "Sec-Fetch-Site", "cross-site"), "", confirmation...).Want(http.StatusForbidden)
	writer.Get("/resources/R-1").Want(http.StatusNotFound)

	assert.Contains(t, post(t, writer.Server, "", confirmation...).Want(http.StatusOK).Body, "Imported 1 row: 1 new")
	g := writer.Read("/resources/R-1")
	assert.Equal(t, []string{"<b>Stop</b>"}, servertest.Values(g, vocab.DCTitle))
	assert.Equal(t, []string{writer.Person}, servertest.Values(g, vocab.DCCreator))
}

func TestThePageOffersAPrefixOrOverwritingForAnotherList(t *testing.T) {
	s := servertest.Start(t)
	confirm := func(preview *servertest.Response, fields ...string) *servertest.Response {
		return post(t, s, "", append(fields, "name", "list.csv", "carried", carried.FindStringSubmatch(preview.Body)[1], "step", "import")...)
	}
	confirm(post(t, s, "ID,Title\n1,Stop")).Want(http.StatusOK)
	other := post(t, s, "ID,Title\n1,Log").Want(http.StatusConflict)
	assert.Regexp(t, `(?s)looks like another list.*name="overwrite"[^>]*aria-invalid.*name="id-prefix"[^>]*aria-invalid`, other.Body)
	confirm(other).Want(http.StatusConflict)
	assert.Contains(t, confirm(other, "id-prefix", "SW-").Body, "Imported 1 row: 1 new")
	assert.Equal(t, []string{"Stop"}, servertest.Values(s.Read("/resources/1"), vocab.DCTitle))
	assert.Contains(t, confirm(other, "overwrite", "true").Body, "Imported 1 row: 0 new, 1 changed")
}

func TestABadUploadIsExplainedOnThePage(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{BodyBytes: 1 << 16}})
	noise := make([]byte, 60_000)
	_, _ = rand.Read(noise) // it cannot fail
	for want, response := range map[string]*servertest.Response{
		"No file arrived":                      post(t, s, ""),
		"No file arrived. Choose":              post(t, s, "", "carried", "not gzip"),
		"too large for this page":              post(t, s, strings.Repeat("a", 1<<16)),
		"The file is too large":                post(t, s, string(noise)),
		"more than 20000 rows":                 post(t, s, "Title"+strings.Repeat("\na", 20_001)),
		"The setting date-order cannot be":     post(t, s, "Title\na", "date-order", "dym"),
		"multipart/form-data":                  s.Do(http.MethodPost, address, "Title\na", "Content-Type", "text/csv"),
		"Es wurde nichts importiert":           post(t, s.WithHeaders("Accept-Language", "de"), "Title,Created\na,gestern"),
		"The quote that opens row 2, column A": post(t, s, "Title\n\"a"),
	} {
		assert.GreaterOrEqual(t, response.Status, http.StatusBadRequest, want)
		assert.Less(t, response.Status, http.StatusInternalServerError, want)
		assert.Contains(t, response.Body, want)
		assert.Contains(t, response.Body, "Import a spreadsheet", want)
	}
}

func TestImportingInABrowser(t *testing.T) {
	s := servertest.Start(t)
	file := filepath.Join(t.TempDir(), "pump.csv")
	require.NoError(t, os.WriteFile(file, []byte("Pumpe\r\nID;Anforderung;Termin;Intern\r\nR-1;Gr\xf6\xdfe pr\xfcfen;01/02/2024;x\r\nR-2;Stoppen;;y\r\n"), 0o600))
	tab := browsertest.Open(t, s.URL+address)
	tab.AllowConsoleError("409")
	choose := func(selector, value string) int {
		return tab.Load(chromedp.SetValue(chromedp.CSS(selector), value))
	}
	assert.Equal(t, http.StatusConflict, tab.Load(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file})))
	assert.Contains(t, tab.Text("#problems"), "No column gives Title")
	assert.Equal(t, "The whole file", tab.Text(".place"))
	assert.Contains(t, tab.Text(".notes"), `which gives "Größe"`)

	choose("#map-B", "dcterms:title")
	tab.Wait(`document.activeElement.id == "map-B"`)
	assert.Contains(t, tab.Text("#problems"), `"01/02/2024" can be 2024-02-01 or 2024-01-02`)
	assert.Equal(t, "Row 3, column C (Termin)", tab.Text(".place"))
	assert.Equal(t, "true", tab.Eval(`document.querySelector("#date-order").ariaInvalid`))

	choose("#map-D", "skip")
	assert.Equal(t, http.StatusOK, choose("#date-order", "dmy"))
	assert.Contains(t, tab.Text("#verdict"), "Ready to import 2 rows: 2 new, 0 changed, 0 unchanged")
	assert.Contains(t, tab.Text("#rows"), "Größe prüfen")
	s.Get("/resources/R-1").Want(http.StatusNotFound)
	tab.Resize(375, 700)
	assert.Equal(t, "true", tab.Eval(`document.documentElement.scrollWidth <= innerWidth`))

	assert.Equal(t, http.StatusOK, tab.Follow("#import"))
	assert.Contains(t, tab.Text("#verdict"), "Imported 2 rows")
	tab.Follow("#list")
	assert.Contains(t, tab.Text("main"), "Größe prüfen")
	g := s.Read("/resources/R-1")
	assert.Equal(t, []string{"2024-02-01"}, servertest.Values(g, vocab.Custom+"termin"))
	assert.Empty(t, servertest.Values(g, vocab.Custom+"intern"))
}

func TestTheKeyboardGoesThroughAMenuBeforeThePreviewFollows(t *testing.T) {
	file := filepath.Join(t.TempDir(), "pump.csv")
	require.NoError(t, os.WriteFile(file, []byte("ID,Need,Remark\nR-1,Stop,At once\n"), 0o600))
	tab := browsertest.Open(t, servertest.Start(t).URL+address)
	tab.Load(chromedp.SetUploadFiles(chromedp.CSS("#file"), []string{file}))

	tab.Eval(`document.querySelector("#map-B").focus()`)
	tab.Press(kb.ArrowDown, kb.ArrowDown, "Title")
	assert.Equal(t, "dcterms:title", tab.Eval(`document.querySelector("form.import:not([aria-busy]) #map-B:focus").value`))
	assert.Contains(t, tab.Text("#problems"), "No column gives Title")
	tab.Press(kb.Tab)
	tab.Wait(`document.querySelector("#import") && document.activeElement.id == "map-C"`)

	tab.Press("Description", kb.Enter)
	tab.Wait(`document.querySelector("tr:has(#map-C:focus) code")?.textContent == "dcterms:description"`)
}

func TestThePageHasATableOfValues(t *testing.T) {
	s := servertest.Start(t)
	send := func(file string, fields ...string) *servertest.Response {
		return postTo(t, s, "/projects/main/changes/import", file, fields...)
	}
	refused := send("Issue key,Summary,Status\nP-1,a,<Parked>\nP-2,b,<Parked>\nP-3,c,Done").Want(http.StatusConflict).Body
	assert.Contains(t, refused, "2 rows (2, 3), column C (Status)")
	assert.NotContains(t, refused, "<Parked>")
	unknown := regexp.MustCompile(`name="(value-[^"]*)"[^>]*aria-invalid`).FindAllStringSubmatch(refused, -1)
	require.Len(t, unknown, 1)

	fields := []string{"name", "list.csv", "layout", "0 ", "carried", carried.FindStringSubmatch(refused)[1], "step", "import", unknown[0][1], "Resolved"}
	send("", fields...).Want(http.StatusOK)
	assert.Equal(t, []string{"Resolved"}, servertest.Values(s.Read("/resources/P-2"), vocab.CMStatus))
	send("", append(fields, "own-states", "true")...).Want(http.StatusOK)
	g := s.Read("/resources/P-2")
	assert.Equal(t, []string{"<Parked>", "false"}, append(servertest.Values(g, vocab.CMStatus), servertest.Values(g, vocab.CMOpen)...))
}
