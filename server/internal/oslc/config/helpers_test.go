package config_test

import (
	"net/http"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	mainStream    = "/configurations/main-main"
	mainComponent = "/components/main"
	contextHeader = "Configuration-Context"
	prefixes      = "@prefix c: <" + terms.Config + "> . @prefix prov: <" + terms.Prov + "> . "
)

var syntaxes = map[string]rdf.Syntax{
	"application/rdf+xml": rdf.RDFXML, "text/turtle": rdf.Turtle, "application/ld+json": rdf.JSONLD,
	"application/json": rdf.OSLCJSON, "application/n-triples": rdf.NTriples, "application/n-quads": rdf.NQuads,
}

// A client sends Turtle that may use the prefixes c: and prov:.
type client struct {
	*servertest.Server
	t *testing.T
}

func start(t *testing.T) client { return client{servertest.Start(t), t} }

func (c client) as(u *servertest.User) client { return client{u.Server, c.t} }

func (c client) in(context string) client { return client{c.WithHeaders(contextHeader, context), c.t} }

func (c client) post(target, turtle string) *servertest.Response {
	return c.Turtle(http.MethodPost, target, prefixes+turtle)
}

// add posts a member to a container, and returns its URL.
func (c client) add(container, turtle string) string {
	c.t.Helper()
	return c.post(container, turtle).Want(http.StatusCreated).Header.Get("Location")
}

func (c client) baseline(stream, title string) string {
	c.t.Helper()
	return c.add(c.one(stream, terms.ConfigBaselines), `<> dcterms:title "`+title+`" .`)
}

func (c client) stream(baseline, title string) string {
	c.t.Helper()
	return c.add(c.one(baseline, terms.ConfigStreams), `<> dcterms:title "`+title+`" .`)
}

// global makes a global stream in the project main.
func (c client) global(title string, contributed ...string) string {
	c.t.Helper()
	return c.add(mainComponent+"/configurations", `<> a c:Stream; c:accepts c:Configuration; dcterms:title "`+title+`" . `+contributions(contributed...))
}

func contributions(configurations ...string) (turtle string) {
	for _, url := range configurations {
		turtle += "<> c:contribution [ c:configuration <" + url + "> ] . "
	}
	return turtle
}

func (c client) put(target, turtle string) *servertest.Response {
	return c.Turtle(http.MethodPut, target, prefixes+turtle, "If-Match", "*")
}

func (c client) retitle(url, title string) {
	c.t.Helper()
	c.put(url, `<> dcterms:title "`+title+`" .`).Want(http.StatusOK)
}

// all returns the values that any subject has for a property in what a GET gives.
func (c client) all(target string, property rdf.IRI) []string {
	c.t.Helper()
	return servertest.Values(c.Read(target), property)
}

func (c client) one(target string, property rdf.IRI) string {
	c.t.Helper()
	values := c.all(target, property)
	require.Len(c.t, values, 1, "%s of %s", property, target)
	return values[0]
}

func (c client) title(target string) string { return c.one(target, vocab.DCTitle) }

func (c client) members(container string) []string { return c.all(container, vocab.RDFSMember) }

// version returns the URL of the version that a resource has in the client's context.
func (c client) version(url string) string {
	c.t.Helper()
	versions := slices.Collect(c.Read(url).Subjects(terms.DCIsVersionOf, rdf.IRI(url).Term()))
	require.Len(c.t, versions, 1)
	return versions[0].Value()
}
