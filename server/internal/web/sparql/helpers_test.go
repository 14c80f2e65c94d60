package sparql_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/andybalholm/cascadia"
	"github.com/stretchr/testify/require"
	"golang.org/x/net/html"

	"oslcd/internal/base/xmltext"
	"oslcd/server/internal/browsertest"
	"oslcd/server/internal/servertest"
)

func TestMain(m *testing.M) { browsertest.Main(m) }

const browserAccept = "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8"

func pathOf(query string, parameters ...string) string {
	return servertest.With("/sparql", append([]string{"query", query}, parameters...)...)
}

func asBrowser(s *servertest.Server) *servertest.Server {
	return s.WithHeaders("Accept", browserAccept)
}

// A doc is a page, or a part of one, read without a browser.
type doc struct {
	node *html.Node
	t    *testing.T
}

// parse also holds the page to being well-formed XML, since it is served as XHTML too.
func parse(t *testing.T, response *servertest.Response) doc {
	t.Helper()
	require.Equal(t, "text/html", response.MediaType())
	require.True(t, xmltext.WellFormed(strings.TrimPrefix(response.Body, "<!DOCTYPE html>"), 100), response.Body)
	root, err := html.Parse(strings.NewReader(response.Body))
	require.NoError(t, err)
	return doc{root, t}
}

func visit(t *testing.T, s *servertest.Server, target string) doc {
	t.Helper()
	return parse(t, asBrowser(s).Get(target).Want(http.StatusOK))
}

func run(t *testing.T, s *servertest.Server, query string) doc {
	t.Helper()
	return visit(t, s, pathOf(query))
}

func (d doc) all(selector string) (found []doc) {
	for _, node := range cascadia.QueryAll(d.node, cascadia.MustCompile(selector)) {
		found = append(found, doc{node, d.t})
	}
	return found
}

func (d doc) one(selector string) doc {
	d.t.Helper()
	found := d.all(selector)
	require.NotEmpty(d.t, found, "no %s", selector)
	return found[0]
}

func (d doc) text() string {
	var text strings.Builder
	for node := range d.node.Descendants() {
		if node.Type == html.TextNode {
			text.WriteString(node.Data)
		}
	}
	return text.String()
}

func (d doc) attribute(name string) string { return servertest.Attribute(d.node, name) }

func (d doc) texts(selector string) (texts []string) {
	for _, found := range d.all(selector) {
		texts = append(texts, found.text())
	}
	return texts
}

func (d doc) attributes(selector, name string) (values []string) {
	for _, found := range d.all(selector) {
		values = append(values, found.attribute(name))
	}
	return values
}

// rows returns each row of the table, with a resource as its path and "|" between the cells.
func (d doc) rows() (rows []string) {
	for _, row := range d.all(".solutions tbody tr") {
		cells := row.texts("td")
		for i, cell := range row.all("td") {
			if links := cell.attributes(".ref a", "href"); links != nil {
				cells[i] = links[0]
			}
		}
		rows = append(rows, strings.Join(cells, "|"))
	}
	return rows
}

// bars returns the label and the total of each bar of the chart.
func (d doc) bars() (bars []string) {
	for _, bar := range d.all("#chart dl > div") {
		bars = append(bars, strings.Join(bar.texts("dt, .total"), " "))
	}
	return bars
}
