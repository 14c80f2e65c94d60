package linkeddata_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	"oslcd/vocab"
)

const (
	ex = servertest.Example
	// sharedURL is the base URL of several nodes. Nothing is sent there.
	sharedURL = "https://alm.example.org"
)

// fill imports requirements that are titled and identified by a name and a number.
func fill(s *servertest.Server, project, name string, count int) {
	var turtle strings.Builder
	for i := range count {
		fmt.Fprintf(&turtle, `ex:%[1]s%[2]d a oslc_rm:Requirement; dcterms:identifier "%[1]s%[2]d"; dcterms:title "%[1]s %[2]d" .`+"\n", name, i)
	}
	s.Import(project, turtle.String())
}

// only returns the one value that a graph has for a property.
func only(tb testing.TB, g rdf.Graph, property rdf.IRI) string {
	tb.Helper()
	values := servertest.Values(g, property)
	require.Len(tb, values, 1, property)
	return values[0]
}

// optional returns the value that a graph has for a property, or "".
func optional(tb testing.TB, g rdf.Graph, property rdf.IRI) string {
	tb.Helper()
	if len(servertest.Values(g, property)) == 0 {
		return ""
	}
	return only(tb, g, property)
}

func subjects(g rdf.Graph, class rdf.IRI) []rdf.Term {
	return slices.Collect(g.Subjects(vocab.RDFType, class.Term()))
}

// resources lists every resource as OSLC queries do, without the feeds.
func resources(s *servertest.Server) (all []string) {
	read := func(url string) rdf.Graph { return s.Read(strings.TrimPrefix(url, sharedURL)) }
	for _, provider := range servertest.Values(s.Read("/catalog"), vocab.OSLCServiceProvider) {
		for _, base := range servertest.Values(read(provider), vocab.OSLCQueryBase) {
			all = append(all, servertest.Values(read(base+"?oslc.paging=false"), vocab.RDFSMember)...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func retitle(s *servertest.Server, url, title string) {
	s.Turtle(http.MethodPut, url, `<> dcterms:title "`+title+`" .`, "If-Match", "*").Want(http.StatusOK)
}

func remove(s *servertest.Server, url string) { s.Do(http.MethodDelete, url, "").Want(http.StatusOK) }
