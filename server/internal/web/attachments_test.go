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
	"oslcd/vocab"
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

// give drops or pastes a file on an element.
func give(tab *browsertest.Tab, event, selector, name, mediaType, content string) {
	tab.Eval(`(() => { const data = new DataTransfer();
		data.items.add(new File([Uint8Array.from(atob("` + base64.StdEncoding.EncodeToString([]byte(content)) + `"), (c) => c.charCodeAt(0))], "` + name + `", { type: "` + mediaType + `" }));
		const options = { bubbles: true, cancelable: true, dataTransfer: data, clipboardData: data };
		return document.querySelector("` + selector + `").dispatchEvent("` + event + `" == "drop" ? new DragEvent("drop", options) : new ClipboardEvent("paste", options)); })()`)
}

func TestAPastedFileKeepsToTheLimit(t *testing.T) {
	t.Parallel()
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: 6}}).WithHeaders("Accept", "text/html")
	save := func(content string) *servertest.Response {
		link := `<a href="data:text/plain;name=a.txt;base64,` + base64.StdEncoding.EncodeToString([]byte(content)) + `">a</a>`
		return s.Form("/projects/main/changes/new", "title", "Leak", "_xhtml.description", "0", "description", link)
	}
	refused := save("1234567").Want(http.StatusRequestEntityTooLarge)
	assert.Contains(t, refused.Body, "over the limit of 6 bytes")
	assert.Equal(t, "Leak", refused.FormFields("form.editor").Get("title"))
	s.Get("/resources/1").Want(http.StatusNotFound)
	save("123456")
	assert.Contains(t, s.Get("/resources/1").Want(http.StatusOK).Body, "6 bytes")
}

func TestFilesThatAreDroppedInAStreamStayThere(t *testing.T) {
	s := servertest.StartWith(t, server.Options{Limits: server.Limits{AttachmentBytes: 2 << 20}})
	s.Import("main", describedBy(`<p>Wet</p>`))
	baseline := s.Do(http.MethodPost, "/configurations/main-main/baselines", "").Want(http.StatusCreated).Header.Get("Location")
	stream := s.Do(http.MethodPost, baseline+"/streams", "").Want(http.StatusCreated).Header.Get("Location")
	tab := browsertest.Open(t, servertest.With(s.URL+"/resources/1/edit", "oslc_config.context", stream))
	give(tab, "drop", ".rte-area", "small.png", "image/png", pngOf(t, 20))
	give(tab, "drop", ".rte-area", "large.png", "image/png", pngOf(t, 30)+string(make([]byte, 1<<20))) // which is uploaded at once
	give(tab, "drop", ".rte-area", "page.html", "text/html", "<script>localStorage.ran = 1</script>")
	const widths = `[...document.querySelectorAll(".rte-area img, .rich img")].map((img) => img.naturalWidth).sort().join()`
	tab.Wait(widths + ` == "20,30" && document.querySelector(".rte-area a")`)
	require.Equal(t, http.StatusOK, tab.Follow("#submit"))
	give(tab, "drop", ".reply textarea", "reply.png", "image/png", pngOf(t, 40))
	tab.Follow(".reply button")
	tab.Wait(`(document.querySelector(".comment").scrollIntoView(), ` + widths + ` == "20,30,40")`)

	assert.Len(t, servertest.Values(s.Get("/resources/1/attachments.ttl", "Configuration-Context", stream).Graph(), vocab.LDPContains), 4)
	assert.Empty(t, servertest.Values(s.Read("/resources/1/attachments"), vocab.LDPContains))
	assert.Equal(t, "200", tab.Eval(`fetch(document.querySelector(".prose a").href).then((response) => response.status)`))

	// A comment that waits for a file is not sent without it.
	tab.Type(".reply textarea", "See the log")
	tab.Eval(`(() => { const data = new DataTransfer(), box = document.querySelector(".reply textarea");
		data.items.add(new File([new Uint8Array(3 << 20)], "huge.log"));
		box.dispatchEvent(new DragEvent("drop", { bubbles: true, cancelable: true, dataTransfer: data }));
		box.form.addEventListener("submit", (event) => (event.preventDefault(), (window.sent = true)));
		box.form.requestSubmit(); })()`)
	tab.Wait(`document.querySelector(".uploads [role=alert]") && !document.querySelector(".reply textarea").value.includes("Uploading")`)
	assert.Equal(t, "false", tab.Eval(`new Promise((resolve) => setTimeout(() => resolve(Boolean(window.sent))))`))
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

	tab.Type(".reply textarea", "Look <here>: ")
	give(tab, "drop", "h1", "図面.txt", "text/plain", "text")
	tab.Wait(`document.querySelectorAll("#attachments li").length == 3`)
	give(tab, "drop", "h1", "large.bin", "", string(make([]byte, 2049)))
	tab.Wait(`document.querySelector(".uploads [role=alert]")?.textContent.includes("over the limit of 2 KiB")`)

	give(tab, "paste", ".reply textarea", "shot.png", "image/png", pngOf(t, 40))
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
