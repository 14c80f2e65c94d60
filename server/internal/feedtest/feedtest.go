// Package feedtest has the helpers that the tests of packages trs and linkeddata share.
package feedtest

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

// SharedURL is the base URL of several nodes. Nothing is sent there.
const SharedURL = "https://alm.example.org"

// ImportRequirements imports requirements that are titled and identified by a name and a number.
func ImportRequirements(s *servertest.Server, project, name string, count int) {
	var turtle strings.Builder
	for i := range count {
		fmt.Fprintf(&turtle, `ex:%[1]s%[2]d a oslc_rm:Requirement; dcterms:identifier "%[1]s%[2]d"; dcterms:title "%[1]s %[2]d" .`+"\n", name, i)
	}
	s.Import(project, turtle.String())
}

// Only returns the one value that a graph has for a property.
func Only(tb testing.TB, g rdf.Graph, property rdf.IRI) string {
	tb.Helper()
	values := servertest.Values(g, property)
	require.Len(tb, values, 1, property)
	return values[0]
}

// Optional returns the value that a graph has for a property, or "".
func Optional(tb testing.TB, g rdf.Graph, property rdf.IRI) string {
	tb.Helper()
	if len(servertest.Values(g, property)) == 0 {
		return ""
	}
	return Only(tb, g, property)
}

// Subjects returns the subjects of a class.
func Subjects(g rdf.Graph, class rdf.IRI) []rdf.Term {
	return slices.Collect(g.Subjects(vocab.RDFType, class.Term()))
}

// Resources lists every resource as OSLC queries do, without the feeds.
func Resources(s *servertest.Server) (all []string) {
	read := func(url string) rdf.Graph { return s.Read(strings.TrimPrefix(url, SharedURL)) }
	for _, provider := range servertest.Values(s.Read("/catalog"), vocab.OSLCServiceProvider) {
		for _, base := range servertest.Values(read(provider), vocab.OSLCQueryBase) {
			all = append(all, servertest.Values(read(base+"?oslc.paging=false"), vocab.RDFSMember)...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// SetTitle replaces a resource by one that has only a title.
func SetTitle(s *servertest.Server, url, title string) {
	s.Turtle(http.MethodPut, url, `<> dcterms:title "`+title+`" .`, "If-Match", "*").Want(http.StatusOK)
}

// Delete deletes a resource.
func Delete(s *servertest.Server, url string) { s.Do(http.MethodDelete, url, "").Want(http.StatusOK) }
