package web_test

import (
	"bytes"
	"encoding/base64"
	"image"
	"image/png"
	"net/http"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func pngOf(t *testing.T, width int) string {
	t.Helper()
	var out bytes.Buffer
	require.NoError(t, png.Encode(&out, image.NewGray(image.Rect(0, 0, width, 10))))
	return out.String()
}

func describedBy(markup string) string {
	return `</resources/1> a oslc_cm:Defect ; dcterms:title "Leak" ; dcterms:description """` + markup + `"""^^rdf:XMLLiteral .`
}

func TestPicturesAreLocatedOrLeaveANote(t *testing.T) {
	t.Parallel()
	const base, files = "https://oslc.example/alm", "/resources/1/attachments/"
	s := servertest.StartWith(t, server.Options{BaseURL: base})
	s.Import("main", describedBy(`<p><img src="`+files+`a"/><img src="`+base+files+`a" alt="By URL"/><img src="`+files+`scan" alt="Scan"/>`+
		`<img src="`+files+`gone" alt="Gone"/><img src="https://other.example`+files+`a" alt="Far"/><a href="`+files+`scan">file</a></p>`))
	s.Attach("/resources/1", "a", "a.png", pngOf(t, 10))
	s.Attach("/resources/1", "scan", "scan.tiff", "II*")
	get := func(path string, headers ...string) string {
		return s.Get(path, append(headers, "Accept", "text/html")...).Want(http.StatusOK).Body
	}
	for _, path := range []string{"/resources/1", "/resources/1/hover?size=large"} {
		body := get(path)
		for _, want := range []string{
			`<img src="/alm` + files + `a" alt="a.png"`, `<img src="/alm` + files + `a" alt="By URL"`, `<a href="/alm` + files + `scan" rel="nofollow noreferrer">file`,
			`Picture not shown: <a href="/alm` + files + `scan"`, "Picture not shown: Gone", `Picture not shown: <a href="https://other.example`,
		} {
			assert.Contains(t, body, want, path)
		}
		assert.NotContains(t, body, `src="https://other.example`)
	}

	baseline := s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	s.Import("main", describedBy(`<img src="`+files+`a" alt="Kept"/>`))
	version, _, _ := strings.Cut(s.Get("/resources/1").State(), "-")
	s.Do(http.MethodDelete, files+"a", "").Want(http.StatusNoContent)
	assert.Contains(t, get("/resources/1"), "Picture not shown: Kept")
	assert.Contains(t, get("/resources/1", "Configuration-Context", baseline), `<img src="/alm`+files+`a?oslc_config.context=`)
	history := get("/resources/1/history")
	assert.Contains(t, history, `removed <a dir="auto" href="/alm`+files+`a?version=2">a.png</a>`)
	assert.Contains(t, get("/resources/1/history/"+version), `<img src="/alm`+files+`a?version=2" alt="Kept"`)
}

func TestDropPasteRenameAndRemoveInABrowser(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: 2048}})
	const script = `<svg xmlns="http://www.w3.org/2000/svg" width="30" height="10"><script>localStorage.ran = 1</script></svg>`
	s.Import("main", describedBy(`<p><img src="/resources/1/attachments/svg"/><img src="/resources/1/attachments/broken" alt="Torn"/></p>`))
	s.Attach("/resources/1", "svg", "plan.svg", script)
	s.Attach("/resources/1", "broken", "torn.png", "no picture")
	ada := s.AddUser("ada", access.CanWrite)
	tab := browsertest.Open(t, s.URL+"/resources/1")
	tab.Fill("input[autocomplete=username]", ada.Name)
	tab.Fill("input[type=password]", ada.Password)
	tab.Follow("main form button")
	tab.Wait(`document.querySelector(".prose img").naturalWidth == 30`)
	tab.Wait(`document.querySelector(".prose .no-picture")?.textContent == "Picture not shown: Torn"`)
	assert.Equal(t, "none", tab.Eval(`localStorage.ran ?? "none"`))

	give := func(event, selector, name, mediaType, content string) {
		tab.Eval(`(() => { const data = new DataTransfer();
			data.items.add(new File([Uint8Array.from(atob("` + base64.StdEncoding.EncodeToString([]byte(content)) + `"), (c) => c.charCodeAt(0))], "` + name + `", { type: "` + mediaType + `" }));
			const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
			return document.querySelector("` + selector + `").dispatchEvent("` + event + `" == "drop" ? new DragEvent("drop", options) : new ClipboardEvent("paste", options)); })()`)
	}
	tab.Type(".reply textarea", "Look <here>: ")
	give("drop", "h1", "図面.txt", "text/plain", "text")
	tab.Wait(`document.querySelectorAll("#attachments li").length == 3`)
	give("drop", "h1", "large.bin", "", string(make([]byte, 2049)))
	tab.Wait(`document.querySelector(".uploads [role=alert]")?.textContent.includes("over the limit of 2 KiB")`)

	give("paste", ".reply textarea", "shot.png", "image/png", pngOf(t, 40))
	tab.Wait(`document.querySelectorAll("#attachments li").length == 4 && document.querySelector(".reply textarea").value.includes("![shot.png](")`)
	tab.Follow(".reply button")
	assert.Contains(t, tab.Text(".comment .body"), "Look <here>:")
	tab.Wait(`document.querySelector(".comment img").naturalWidth == 40`)

	const third = "#attachments li:nth-child(3) "
	assert.Equal(t, "図面.txt", tab.Text(third+"a"))
	tab.Click(third + "summary")
	tab.Fill(third+"input", "notes.txt")
	tab.Follow(third + ".rename button")
	assert.Equal(t, "notes.txt", tab.Text(third+"a"))
	tab.Click(third + "summary")
	tab.Follow(third + "form:last-child button")
	assert.Equal(t, "shot.png", tab.Text(third+"a"))
}
