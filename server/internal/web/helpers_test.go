package web_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/andybalholm/cascadia"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/servertest"
)

const asHTML = "text/html"

// A doc is a page, or a part of one, read without a browser.
type doc struct {
	*html.Node
	T *testing.T
	S *servertest.Server
}

// parse also holds the page to being well-formed XML, since it is served as XHTML too.
func parse(t *testing.T, s *servertest.Server, response *servertest.Response) doc {
	t.Helper()
	require.Equal(t, asHTML, response.MediaType())
	require.True(t, xmltext.WellFormed(strings.TrimPrefix(response.Body, "<!DOCTYPE html>"), 100), response.Body)
	root, err := html.Parse(strings.NewReader(response.Body))
	require.NoError(t, err)
	return doc{Node: root, T: t, S: s}
}

func visit(t *testing.T, s *servertest.Server, target string) doc {
	t.Helper()
	return refused(t, s, target, http.StatusOK)
}

func refused(t *testing.T, s *servertest.Server, target string, status int) doc {
	t.Helper()
	target, _, _ = strings.Cut(target, "#")
	return parse(t, s, s.Get(target, "Accept", asHTML).Want(status))
}

func (d doc) all(selector string) (found []doc) {
	for _, node := range cascadia.QueryAll(d.Node, cascadia.MustCompile(selector)) {
		found = append(found, doc{Node: node, T: d.T, S: d.S})
	}
	return found
}

func (d doc) one(selector string) doc {
	d.T.Helper()
	found := d.all(selector)
	require.NotEmpty(d.T, found, "no %s in: %s", selector, d.text())
	return found[0]
}

func (d doc) raw() string {
	var text strings.Builder
	for node := range d.Descendants() {
		if node.Type == html.TextNode {
			text.WriteString(node.Data)
		}
	}
	return text.String()
}

func (d doc) text() string { return strings.Join(strings.Fields(d.raw()), " ") }

func (d doc) texts(selector string) (texts []string) {
	for _, found := range d.all(selector) {
		texts = append(texts, found.text())
	}
	return texts
}

func (d doc) attribute(name string) string {
	if at := slices.IndexFunc(d.Attr, func(a html.Attribute) bool { return a.Key == name }); at >= 0 {
		return d.Attr[at].Val
	}
	return ""
}

func (d doc) follow(selector string) doc {
	d.T.Helper()
	return visit(d.T, d.S, d.one(selector).attribute("href"))
}

// property returns the values that a list of properties gives under a label.
func (d doc) property(label string) (values []string) {
	for _, entry := range d.all("dl > div") {
		if entry.one("dt").text() == label {
			values = append(values, entry.texts("dd > *")...)
		}
	}
	return values
}

// fields returns what a browser would send of a form.
func (d doc) fields() url.Values { return servertest.FormFields(d.Node) }

// send sends a form with some fields replaced, given as name and value in turn.
func (d doc) send(selector string, typed ...string) *servertest.Response {
	d.T.Helper()
	form := d.one(selector)
	values := form.fields()
	for pair := range slices.Chunk(typed, 2) {
		values.Set(pair[0], pair[1])
	}
	return d.S.Do(http.MethodPost, form.attribute("action"), values.Encode(), "Accept", asHTML, "Content-Type", exchange.FormType)
}

// submit is send for a form that must succeed. It returns the page that follows.
func (d doc) submit(selector string, typed ...string) doc {
	d.T.Helper()
	return visit(d.T, d.S, d.send(selector, typed...).Want(http.StatusSeeOther).Header.Get("Location"))
}

// submitRefused is send for a form that must be refused with a status.
func (d doc) submitRefused(status int, selector string, typed ...string) doc {
	d.T.Helper()
	return parse(d.T, d.S, d.send(selector, typed...).Want(status))
}

// editor is the form that creates or edits.
const editor = "form.editor"

// edit changes some of a resource's fields through its form.
func edit(t *testing.T, s *servertest.Server, resource string, typed ...string) doc {
	t.Helper()
	return visit(t, s, resource+"/edit").submit(editor, typed...)
}

// stored returns the values that a resource has for a property.
func stored(s *servertest.Server, resource string, property rdf.IRI) []string {
	return servertest.Values(s.Read(resource), property)
}

func TestMain(m *testing.M) { browsertest.Main(m) }
