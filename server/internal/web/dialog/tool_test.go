package dialog_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"oslcd/server"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const (
	selectChange = "/projects/main/changes/select"
	createChange = "/projects/main/changes/create"
	byMessage    = "#oslc-core-postMessage-1.0"
	byName       = "#oslc-core-windowName-1.0"
)

// toolPage is another tool's page. It collects answers that come by either
// transport, and notes which that was.
const toolPage = `<!DOCTYPE html><meta name="color-scheme" content="light dark"><link rel="icon" href="data:,">
<body style="margin:0"><button id="open">Open</button><script>
	var answers = [], sizes = [], route = "";
	addEventListener("message", e => {
		if (/^oslc-(resize|preview)/.test(e.data)) return sizes.push(e.data);
		route = "message from " + e.origin;
		answers.push(e.data);
	});
	function embed(src, name) {
		answers = [];
		const frame = Object.assign(document.createElement("iframe"), {name, src, style: "border:0; width:680px; height:520px; display:block"});
		frame.onload = () => {
			if (!frame.contentDocument) return;
			route = "name at " + frame.contentWindow.location;
			answers.push(frame.contentWindow.name);
		};
		document.body.replaceChildren(frame);
	}
</script>`

// elsewhere returns a loopback URL under the name localhost, which to a browser is another site than 127.0.0.1.
func elsewhere(url string) string { return strings.Replace(url, "127.0.0.1", "localhost", 1) }

// startTool serves toolPage on a site of its own, and returns its origin.
func startTool(t *testing.T) string {
	tool := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == "/discreet" {
			w.Header().Set("Referrer-Policy", "no-referrer")
		}
		fmt.Fprint(w, toolPage)
	}))
	t.Cleanup(tool.Close)
	return elsewhere(tool.URL)
}

// A fixture is a server with the demo, and a browser that shows a friend of it.
type fixture struct {
	*servertest.Server
	*browsertest.Tab
	Tool string
}

func startFriendOf(t *testing.T, origins ...string) *servertest.Server {
	return servertest.StartWith(t, server.Options{Access: server.Access{FriendOrigins: origins}}).WithDemo()
}

func newFixture(t *testing.T) *fixture {
	tool := startTool(t)
	s := startFriendOf(t, tool)
	return &fixture{Server: s, Tab: browsertest.Open(t, tool), Tool: tool}
}

// embed shows a path or URL of the server in a frame, whose name is the tool's return URL.
func (s *fixture) embed(target string) browsertest.Frame {
	return s.embedNamed(target, s.Tool+"/return")
}

func (s *fixture) embedNamed(target, name string) browsertest.Frame {
	s.Eval(fmt.Sprintf("embed(%q, %q)", s.URL+strings.TrimPrefix(target, s.URL), name))
	return s.Frame(s.URL)
}

// ready is embed for a dialog that then takes the keyboard.
func (s *fixture) ready(target string) browsertest.Frame {
	f := s.embed(target)
	f.Wait(focused("[data-first]"))
	return f
}

// answer waits for the dialog's answer, of which there must be only one.
func (s *fixture) answer() string {
	s.Wait("answers.length")
	return s.Eval(`answers.join("\n")`)
}

// results returns one member of each result in a Core answer.
func (s *fixture) results(member string) []string {
	s.answer()
	return strings.Split(s.Eval(fmt.Sprintf(
		`JSON.parse(answers[0].replace(/^oslc-response:/, ""))["oslc:results"].map(r => r[%q]).join("\n")`, member)), "\n")
}

// picked returns the identifiers in a Core answer.
func (s *fixture) picked() string {
	return strings.ReplaceAll(strings.Join(s.results("rdf:resource"), " "), s.URL+"/resources/", "")
}

func focused(selector string) string {
	return fmt.Sprintf("document.hasFocus() && document.activeElement.matches(%q)", selector)
}

// listed holds once a selection dialog lists just these identifiers.
func listed(identifiers string) string {
	return fmt.Sprintf(`[...document.querySelectorAll(".hit input")].map(e => e.value.split("/").pop()).join(" ") === %q`, identifiers)
}

func rows(n int) string { return fmt.Sprintf("document.querySelectorAll('.hit').length === %d", n) }

func hit(identifier string) string {
	return `.hit:has(input[value$="/resources/` + identifier + `"])`
}
