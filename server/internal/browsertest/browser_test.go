package browsertest_test

import (
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

func TestAPageLoadsWithItsAssets(t *testing.T) {
	s := servertest.Start(t)
	tab := browsertest.Open(t, s.URL+"/nowhere")
	assert.Equal(t, "Not Found", tab.Text("h1"))
	tab.SetColorScheme("dark")
	assert.Equal(t, "rgb(17, 19, 24)", tab.Eval("getComputedStyle(document.body).backgroundColor"))
	tab.Type(".brand", "/")
	assert.Equal(t, "q", tab.Eval("document.activeElement.name"))
}

// A recorder keeps the errors that would have failed a test.
type recorder struct {
	testing.TB
	errors string
}

func (r *recorder) Error(args ...any) { r.errors += fmt.Sprint(args...) } //nolint:forbidigo // testing.TB's signature

func TestAViolatedPolicyFailsTheTest(t *testing.T) {
	site := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Security-Policy", "script-src 'none'")
		fmt.Fprint(w, "<!DOCTYPE html><p>text</p><script>1</script>")
	}))
	t.Cleanup(site.Close)
	r := &recorder{TB: t}
	t.Cleanup(func() {
		if !t.Skipped() {
			assert.Contains(t, r.errors, "Content Security Policy")
		}
	})
	assert.Equal(t, "text", browsertest.Open(r, site.URL).Text("p"))
}
