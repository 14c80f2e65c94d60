package document_test

import (
	"encoding/json"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/andybalholm/cascadia"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const smallGIF = "GIF89a\x01\x00\x01\x00\x80\x00\x00\x00\x00\x00\xff\xff\xff,\x00\x00\x00\x00\x01\x00\x01\x00\x00\x02\x02D\x01\x00;"

// A fixture is a server with one document.
type fixture struct {
	*servertest.Server
	t    *testing.T
	iri  rdf.IRI
	page string // its URL
}

func newFixture(t *testing.T) *fixture {
	s := servertest.Start(t)
	address := s.Create("requirementCollections", `<> dcterms:title "Pump" .`)
	return &fixture{Server: s, t: t, iri: rdf.IRI(strings.TrimPrefix(address, s.URL)), page: address + "/document"}
}

// withSections returns the fixture with the places scope (start, stop) and safety (leak).
func (f *fixture) withSections() *fixture {
	f.add("scope", "", "heading", "title", "Scope")
	f.add("start", "scope", "requirement", "text", "The pump starts.")
	f.add("stop", "scope", "requirement", "text", "The pump stops.")
	f.add("safety", "", "heading", "title", "Safety")
	f.add("leak", "safety", "requirement", "text", "Nothing leaks.")
	return f
}

// edit sends what the page's script would.
func (f *fixture) edit(fields ...string) *servertest.Response {
	f.t.Helper()
	return f.WithHeaders("Accept", "application/json").Do(http.MethodPost, f.page, encode(fields), "Content-Type", "application/x-www-form-urlencoded")
}

func encode(fields []string) string {
	values := url.Values{}
	for i := 0; i < len(fields); i += 2 {
		values.Add(fields[i], fields[i+1])
	}
	return values.Encode()
}

func (f *fixture) add(key, parent, kind string, fields ...string) {
	f.t.Helper()
	f.edit(append(fields, "_edit", "add", "_key", key, "_place", parent, "_as", kind)...).Want(http.StatusOK)
}

// opened returns a function that saves an item's text, as one who has opened it now.
func (f *fixture) opened(key string) func(text string, more ...string) *servertest.Response {
	f.t.Helper()
	item := f.visit().all("#p-" + key)[0]
	var was struct{ TextWas string }
	require.NoError(f.t, json.Unmarshal([]byte(servertest.Attribute(item, "data-edit")), &was))
	return func(text string, more ...string) *servertest.Response {
		return f.edit(append(more, "_edit", "save", "_target", servertest.Attribute(item, "data-target"), "text", text, "_was.text", was.TextWas)...)
	}
}

// stored returns the document's places, and the resource in each.
func (f *fixture) stored() (entries []documents.Entry, resources []*resource.Resource) {
	f.t.Helper()
	f.Write(func(w *resource.Writer) error {
		outline, err := documents.Read(w.Reader, f.iri)
		require.NoError(f.t, err)
		for _, e := range outline.Entries {
			res, err := w.Get(e.Target)
			require.NoError(f.t, err)
			entries, resources = append(entries, e), append(resources, res)
		}
		return nil
	})
	return entries, resources
}

// outline returns the number and the title of each stored place.
func (f *fixture) outline() (lines []string) {
	f.t.Helper()
	entries, resources := f.stored()
	for i, e := range entries {
		lines = append(lines, strings.TrimSpace(e.Number+" "+resources[i].Title()))
	}
	return lines
}

func (f *fixture) resourceAt(index int) *resource.Resource {
	_, resources := f.stored()
	return resources[index]
}

func (f *fixture) textAt(index int) string {
	return f.resourceAt(index).Value(vocab.DCDescription).Value()
}

// baseline makes one named first, and returns its URL.
func (f *fixture) baseline() (address string) {
	f.t.Helper()
	f.Write(func(w *resource.Writer) error {
		c, err := configurations.AddBaseline(w, configurations.MainIRI("main"), configurations.Draft{Name: "first"})
		if err == nil {
			address = f.URL + string(c.IRI)
		}
		return err
	})
	return address
}

type markup struct{ *html.Node }

func parse(t *testing.T, body string) markup {
	t.Helper()
	root, err := html.Parse(strings.NewReader(body))
	require.NoError(t, err)
	return markup{root}
}

// visit returns the page, which must be well-formed XML, since it is served as XHTML too.
func (f *fixture) visit(parameters ...string) markup {
	f.t.Helper()
	body := f.Get(servertest.With(f.page, parameters...), "Accept", "text/html").Want(http.StatusOK).Body
	require.True(f.t, xmltext.WellFormed(strings.TrimPrefix(body, "<!DOCTYPE html>"), 100), body)
	return parse(f.t, body)
}

func (m markup) all(selector string) []*html.Node {
	return cascadia.QueryAll(m.Node, cascadia.MustCompile(selector))
}

func (m markup) texts(selector string) (texts []string) {
	for _, found := range m.all(selector) {
		var text strings.Builder
		for node := range found.Descendants() {
			if node.Type == html.TextNode {
				text.WriteString(node.Data)
			}
		}
		texts = append(texts, strings.Join(strings.Fields(text.String()), " "))
	}
	return texts
}

func (m markup) attribute(selector, name string) string {
	if found := m.all(selector); len(found) > 0 {
		return servertest.Attribute(found[0], name)
	}
	return ""
}
