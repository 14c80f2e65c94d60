package server_test

import (
	"net/http"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"

	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	axiosAccept  = "application/json, text/plain, */*"
	rdflibAccept = "text/plain, */*;q=0.1"
)

var shortNames = map[string]string{
	"application/rdf+xml": "rdf", turtleType: "ttl", jsonLDType: "jsonld", jsonType: "json", "application/xml": "xml", atomType: "atom",
	"application/n-triples": "nt", "text/plain": "plain", "application/n-quads": "nq", "text/html": "html", "text/csv": "csv",
	"application/x-oslc-rm-requirement-1.0+xml": "rm1", "application/x-oslc-cm-change-request+xml": "cm1",
	"application/x-oslc-disc-service-provider-catalog+xml": "disc", "application/x-oslc-compact+xml": "compact",
}

func TestWhatClientsGetForTheirAccept(t *testing.T) {
	s, element := startItems(t)
	targets := []string{
		"/resources/1", "/resources/3", itemList, "/projects/main/requirements", itemLinks, "/resources/1/comments",
		"/catalog/rm", "/projects/main", itemList + "/shape", "/trs", "/fragments", "/dump", element,
	}
	for _, c := range []struct{ client, accept, want string }{
		{"curl, fetch and requests", "*/*", "xml rm1 xml rdf xml rdf disc rdf rdf rdf ttl nq json"},
		{"Go", "", "xml rm1 xml rdf xml rdf disc rdf rdf rdf ttl nq json"},
		{"axios", axiosAccept, "json json json json json json json json json json plain plain json"},
		{"Spring's RestTemplate", "text/plain, application/json, application/*+json, */*", "json json json json json json json json json json plain plain json"},
		{"jQuery", "application/json, text/javascript, */*; q=0.01", "json json json json json json json json json json ttl nq json"},
		{"HttpURLConnection", "text/html, image/gif, image/jpeg, *; q=.2, */*; q=.2", "html html html html rdf html disc html rdf rdf ttl nq 406"},
		{"Firefox", "text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8", "html html html html xml html xml html xml xml ttl nq 406"},
		{"Jena", "text/turtle,application/n-triples;q=0.9,application/rdf+xml;q=0.7,application/trig,application/n-quads;q=0.9,application/ld+json;q=0.8,*/*;q=0.5",
			"ttl ttl ttl ttl ttl ttl ttl ttl ttl ttl ttl ttl json"},
		{"rdflib", "application/rdf+xml,text/rdf+n3;q=0.9,application/xhtml+xml;q=0.5, */*;q=0.1", "rdf rdf rdf rdf rdf rdf rdf rdf rdf rdf rdf rdf json"},
		{"rdflib for N-Triples", rdflibAccept, "plain plain plain plain plain plain plain plain plain plain plain plain json"},
		{"rdflib for JSON-LD", "application/ld+json, application/json;q=0.9, */*;q=0.1", strings.Repeat("jsonld ", 12) + "json"},
		{"RDF4J with Turtle preferred", "text/turtle, application/x-turtle, application/n-triples;q=0.8, text/plain;q=0.8, application/rdf+xml;q=0.8, application/xml;q=0.8",
			strings.Repeat("ttl ", 12) + "406"},
		{"RDF4J for N-Triples", "application/n-triples, text/plain", strings.Repeat("nt ", 12) + "406"},
		{"Comunica", "application/n-quads,application/trig;q=0.95,application/ld+json;q=0.9,application/n-triples;q=0.8,*/*;q=0.1", strings.Repeat("nq ", 12) + "json"},
		{"feedparser", "application/atom+xml,application/rdf+xml,application/rss+xml,application/x-netcdf,application/xml;q=0.9,text/xml;q=0.2,*/*;q=0.1",
			"atom atom atom atom atom atom rdf rdf rdf rdf rdf rdf json"},
		{"a reader of Atom alone", "application/atom+xml, */*;q=0.1", "atom atom atom atom atom atom disc rdf rdf rdf ttl nq json"},
	} {
		var got []string
		for _, target := range targets {
			got = append(got, answerTo(s, target, c.accept))
		}
		assert.Equal(t, c.want, strings.Join(got, " "), c.client)
	}
}

// answerTo returns the short name of the format that a GET is answered in, or the status of its refusal.
func answerTo(s *servertest.Server, target, accept string) string {
	r := s.Get(target, "Accept", accept)
	if r.Status != http.StatusOK {
		return strconv.Itoa(r.Status)
	}
	return shortNames[r.MediaType()]
}

func TestQualityAndSpecificityDecideAcrossProtocols(t *testing.T) {
	s, _ := startItems(t)
	const change, requirement = "/resources/1", "/resources/3"
	const cm1, rm1 = "application/x-oslc-cm-change-request+xml", "application/x-oslc-rm-requirement-1.0+xml"
	for _, c := range [][3]string{
		{requirement, "*/*, application/json", "json"},
		{requirement, "application/*, application/json", "json"},
		{requirement, "application/xml;q=0.5, application/json", "json"},
		{requirement, rm1 + ";q=0.5, application/json", "json"},
		{requirement, "application/json;q=0.5, */*", "rm1"},
		{requirement, "application/json, application/xml", "xml"},
		{change, rm1 + ", text/turtle;q=0.5", "ttl"},
		{change, cm1 + ", text/csv;q=0.5", "cm1"},
		{change, cm1 + ", application/x-oslc-compact+xml;q=0.5", "cm1"},
		{change, "text/csv, application/x-oslc-compact+xml;q=0.5", "csv"},
		{change, "image/png, text/html;q=0.5", "html"},
		{change, "*/*, application/xml;q=0", "cm1"},
		{change, "text/plain", "plain"},
		{change, "text/plain, text/turtle", "ttl"},
		{change, "text/plain, application/xml", "xml"},
		{change, "text/plain, text/csv", "csv"},
		{change, "text/plain, application/atom+xml", "atom"},
		{change, "text/plain, " + cm1, "cm1"},
		{change, "text/plain, application/json;q=0.9", "plain"},
		{change, "*/*, text/plain", "plain"},
		{"/fragments", "text/plain, application/ld+json", "jsonld"},
		{change, "text/plain, application/n-triples;q=0", "plain"},
		{change, `application/ld+json;profile="a,b";q=0.1, text/turtle;q=0.5`, "ttl"},
		{"/catalog", "application/json, application/x-oslc-disc-service-provider-catalog+xml;q=0.5", "json"},
	} {
		assert.Equal(t, c[2], answerTo(s, c[0], c[1]), c)
	}
}

func TestWritesAndRefusalsFollowAcceptToo(t *testing.T) {
	s, _ := startItems(t)
	assert.Equal(t, s.Get("/resources/3.nt").Want(http.StatusOK).Body, s.Get("/resources/3", "Accept", rdflibAccept).Body)
	assert.Equal(t, "text/plain", s.Do(http.MethodHead, "/dump", "", "Accept", rdflibAccept).MediaType())
	s.Do(http.MethodPost, itemList, `<> <`+string(vocab.DCTitle)+`> "A" .`, "Content-Type", "text/plain").Want(http.StatusUnsupportedMediaType)

	axios := s.WithHeaders("Accept", axiosAccept)
	for contentType, body := range map[string]string{"application/xml": aRequirement, jsonType: `{"dcterms:title": "Sent"}`} {
		created := axios.Do(http.MethodPost, "/projects/main/requirements", body, "Content-Type", contentType).Want(http.StatusCreated)
		assert.Equal(t, []string{"Sent"}, servertest.Values(created.Graph(), vocab.DCTitle))
		assert.Equal(t, jsonType, created.MediaType())
	}
	s.Do(http.MethodDelete, "/resources/3", "").Want(http.StatusOK)
	assert.Equal(t, jsonType, axios.Get("/resources/3").Want(http.StatusGone).MediaType())
}
