package cm1_test

import (
	"net/http"
	"strings"
	"testing"

	"oslcd/rdf"
	"oslcd/server/internal/oslc/v1/v1test"
	"oslcd/server/internal/servertest"
)

const (
	get, post, put = http.MethodGet, http.MethodPost, http.MethodPut

	xmlType  = "application/x-oslc-cm-change-request+xml"
	jsonType = "application/x-oslc-cm-change-request+json"
	atomType = "application/atom+xml"

	changes = "/projects/main/changes"
)

type object = v1test.Object

// A client talks CM 1.0 to a server of its own.
type client struct {
	*servertest.Server
	T *testing.T
}

func start(t *testing.T) client {
	t.Helper()
	return client{Server: servertest.Start(t), T: t}
}

func changeRequest(content string) string { return v1test.Wrap("oslc_cm:ChangeRequest", content) }

// send sends XML or JSON, whichever the body is, and asks for the same.
func (c client) send(method, target, body string, headers ...string) *servertest.Response {
	c.T.Helper()
	mediaType := jsonType
	if strings.HasPrefix(body, "<") {
		mediaType = xmlType
	}
	return c.Do(method, target, body, append([]string{"Content-Type", mediaType, "Accept", mediaType}, headers...)...)
}

// create creates a change request, and returns its URL.
func (c client) create(body string) string {
	c.T.Helper()
	return c.send(post, changes, body).Want(http.StatusCreated).Header.Get("Location")
}

func (c client) xml(target string) *v1test.Node {
	c.T.Helper()
	return v1test.XML(c.T, c.Get(target, "Accept", xmlType).Want(http.StatusOK).Body)
}

func (c client) json(target string) object {
	c.T.Helper()
	return v1test.JSON[object](c.T, c.Get(target, "Accept", jsonType).Want(http.StatusOK).Body)
}

func (c client) result(target string) v1test.Result {
	c.T.Helper()
	return v1test.JSON[v1test.Result](c.T, c.Get(target, "Accept", "application/json").Want(http.StatusOK).Body)
}

// stored returns a property's values as Core shows them.
func (c client) stored(url string, property rdf.IRI) []string {
	c.T.Helper()
	values := []string{}
	for v := range c.Read(url).Objects(rdf.IRI(url).Term(), property) {
		values = append(values, v.Value())
	}
	return values
}

// message returns the message of a response that must be an oslc_cm:Error with a status.
func (c client) message(response *servertest.Response, status int) string {
	c.T.Helper()
	response.Want(status)
	if strings.HasSuffix(response.MediaType(), "json") {
		return v1test.JSON[object](c.T, response.Body).Text(c.T, "oslc_cm:message")
	}
	return v1test.XML(c.T, response.Body).One(c.T, "oslc_cm:Error/oslc_cm:message")
}

func selecting(target, properties string) string {
	return servertest.With(target, "oslc_cm.properties", properties)
}
