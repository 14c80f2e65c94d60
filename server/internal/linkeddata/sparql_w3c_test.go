package linkeddata_test

import (
	"bytes"
	"path"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
	"golang.org/x/text/encoding/unicode"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/server/internal/servertest"
	results "oslcd/store/sparql"
	"oslcd/vocab"
)

const (
	protocolTests = "w3c-sparql/sparql11/protocol/"
	mf            = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
	ht            = "http://www.w3.org/2011/http#"
	cnt           = "http://www.w3.org/2011/content#"
	ut            = "http://www.w3.org/2009/sparql/tests/test-update#"
)

// managesGraphs has the tests that begin with CLEAR or DROP. A graph is a resource here, so that is refused.
var managesGraphs = []string{
	"update_dataset_default_graph", "update_dataset_default_graphs", "update_dataset_named_graphs", "update_dataset_full",
	"update_post_form", "update_post_direct", "update_base_uri",
}

type manifest struct{ rdf.Graph }

func (m manifest) list(subject rdf.Term, property rdf.IRI) (members []rdf.Term) {
	for node := m.Object(subject, property); node.IsBlank(); node = m.Object(node, vocab.RDF+"rest") {
		members = append(members, m.Object(node, vocab.RDF+"first"))
	}
	return members
}

func TestW3CProtocolTests(t *testing.T) {
	const base = "https://example.org/manifest.ttl"
	m := manifest{rdftest.Read(t, rdf.Turtle, "@base <"+base+"> . "+testenv.ReadShared(t, protocolTests+"manifest.ttl"))}
	entries := m.list(rdf.IRI(base).Term(), mf+"entries")
	require.Len(t, entries, 34)
	for _, entry := range entries {
		_, name, _ := strings.Cut(entry.Value(), "#")
		t.Run(name, func(t *testing.T) {
			s := servertest.Start(t)
			for data := range m.Objects(entry, ut+"graphData") { // each file is about the IRI that names its graph
				s.Import("main", testenv.ReadShared(t, protocolTests+path.Base(m.Object(data, ut+"graph").Value())))
			}
			requests := m.list(m.Object(entry, mf+"action"), ht+"requests")
			require.NotEmpty(t, requests)
			if slices.Contains(managesGraphs, name) {
				assert.Regexp(t, "(CLEAR|DROP) is not supported", m.send(t, s, requests[0]).Want(400).Body)
				return
			}
			for _, request := range requests {
				m.check(t, m.Object(request, ht+"resp"), m.send(t, s, request))
			}
		})
	}
}

func (m manifest) send(t *testing.T, s *servertest.Server, request rdf.Term) *servertest.Response {
	var headers []string
	for _, header := range m.list(request, ht+"headers") {
		headers = append(headers, m.Object(header, ht+"fieldName").Value(), m.Object(header, ht+"fieldValue").Value())
	}
	content := m.Object(request, ht+"body")
	body := m.Object(content, cnt+"chars").Value()
	if m.Object(content, cnt+"characterEncoding").Value() == "UTF-16" {
		var err error
		body, err = unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewEncoder().String(body)
		require.NoError(t, err)
	}
	target := strings.Replace(m.Object(request, ht+"absolutePath").Value(), "/sparql/", "/sparql", 1)
	return s.Do(m.Object(request, ht+"methodName").Value(), target, body, headers...)
}

func (m manifest) check(t *testing.T, expected rdf.Term, r *servertest.Response) {
	class := rdf.IRI("http://www.w3.org/2011/http-statusCodes#StatusCode" + strconv.Itoa(r.Status/100) + "xx")
	require.True(t, m.Has(expected, mf+"expectedStatus", class.Term()), "%d %s", r.Status, r.Body)
	switch format := m.Object(expected, mf+"expectedFormat").Value(); format {
	case "RDF":
		r.Graph()
	case "boolean", "tabular":
		require.Equal(t, results.JSON.MediaType(), r.MediaType())
		read, err := results.ReadResults(bytes.NewBufferString(r.Body), results.JSON)
		require.NoError(t, err)
		require.Equal(t, format == "boolean", read.Boolean != nil)
		if answer := m.Object(expected, mf+"expectedBoolean"); !answer.IsZero() {
			assert.Equal(t, answer.Value(), strconv.FormatBool(*read.Boolean))
		}
	}
}
