package setup_test

import (
	"html"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

// A site is a server as a browser sees it.
type site struct {
	*servertest.Server
	t *testing.T
}

func start(t *testing.T) site {
	t.Parallel()
	return site{servertest.Start(t), t}
}

func (s site) page(path string) *servertest.Response {
	s.t.Helper()
	return s.Get(path, "Accept", "text/html").Want(http.StatusOK)
}

// submit posts a form's fields, with some replaced by names and values in turn.
func (s site) submit(path string, form url.Values, fields ...string) *servertest.Response {
	s.t.Helper()
	for pair := range slices.Chunk(fields, 2) {
		form.Set(pair[0], pair[1])
	}
	return s.Do(http.MethodPost, path, form.Encode(), "Accept", "text/html", "Content-Type", exchange.FormType)
}

func (s site) post(path string, fields ...string) *servertest.Response {
	s.t.Helper()
	return s.submit(path, url.Values{}, fields...)
}

func (s site) must(path string, fields ...string) {
	s.t.Helper()
	s.post(path, fields...).Want(http.StatusSeeOther)
}

func (s site) json(method, path, body string) *servertest.Response {
	s.t.Helper()
	return s.Do(method, path, body, "Content-Type", "application/json", "Accept", "application/json")
}

func (s site) mainProject() (project *catalog.Project) {
	require.NoError(s.t, s.Service.Read(s.t.Context(), access.Operator, func(r *resource.Reader) (err error) {
		project, err = r.Project("main")
		return err
	}))
	return project
}

func (s site) shape(collection string) *shapes.Shape {
	return s.mainProject().Schema.ByCollection(collection)
}

func (s site) values(target string, property rdf.IRI) []string {
	return servertest.Values(s.Read(target), property)
}

// refusal returns the text of a page's error.
func refusal(r *servertest.Response) string {
	_, rest, _ := strings.Cut(r.Body, `role="alert">`)
	_, rest, _ = strings.Cut(rest, "<div>")
	text, _, _ := strings.Cut(rest, "</div>")
	return html.UnescapeString(text)
}
