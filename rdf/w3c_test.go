package rdf_test

import (
	"path"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
)

const (
	manifestNS = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"
)

var suites = []struct {
	folder string
	syntax rdf.Syntax
	size   int
}{
	{"rdf-turtle", rdf.Turtle, 313},
	{"rdf-n-triples", rdf.NTriples, 70},
	{"rdf-n-quads", rdf.NQuads, 87},
	{"rdf-xml", rdf.RDFXML, 166},
}

// A w3cCase is one entry of a manifest.
type w3cCase struct {
	name, kind    string
	base          rdf.IRI
	input, result string
}

func w3cCases(tb testing.TB, folder string) []w3cCase {
	tb.Helper()
	home := "https://w3c.github.io/rdf-tests/rdf/rdf11/" + folder + "/"
	file := func(t rdf.Term) string {
		if t.IsZero() {
			return ""
		}
		return testenv.ReadShared(tb, path.Join("w3c", folder, strings.TrimPrefix(t.Value(), home)))
	}
	self := rdf.IRI(home + "manifest.ttl")
	manifest, err := rdf.ReadGraph(strings.NewReader(file(self.Term())), rdf.Turtle, rdf.ReadOptions{Base: self})
	require.NoError(tb, err)
	var cases []w3cCase
	for cell := manifest.Object(self.Term(), manifestNS+"entries"); cell.IsBlank(); cell = manifest.Object(cell, rdfNS+"rest") {
		entry := manifest.Object(cell, rdfNS+"first")
		action := manifest.Object(entry, manifestNS+"action")
		cases = append(cases, w3cCase{
			name:   strings.TrimPrefix(entry.Value(), string(self)+"#"),
			kind:   manifest.Object(entry, rdfNS+"type").Value(),
			base:   action.IRI(),
			input:  file(action),
			result: file(manifest.Object(entry, manifestNS+"result")),
		})
	}
	return cases
}

func TestW3CSuites(t *testing.T) {
	total := 0
	for _, suite := range suites {
		cases := w3cCases(t, suite.folder)
		require.Len(t, cases, suite.size, suite.folder)
		for _, c := range cases {
			t.Run(suite.folder+"/"+c.name, func(t *testing.T) { runW3CCase(t, suite.syntax, c) })
		}
		total += len(cases)
	}
	require.Equal(t, 636, total)
}

func runW3CCase(t *testing.T, syntax rdf.Syntax, c w3cCase) {
	got, err := rdf.ReadGraph(strings.NewReader(c.input), syntax, rdf.ReadOptions{Base: c.base})
	switch {
	case strings.HasSuffix(c.kind, "NegativeSyntax"):
		var fault *rdf.SyntaxError
		require.ErrorAs(t, err, &fault)
		return
	case strings.HasSuffix(c.kind, "PositiveSyntax"):
		require.NoError(t, err)
	case strings.HasSuffix(c.kind, "Eval"):
		require.NoError(t, err)
		rdftest.Same(t, rdftest.Read(t, rdf.NTriples, c.result), got)
	default:
		t.Fatalf("unknown kind of test %q", c.kind)
	}
	requireRoundTrips(t, rdf.WriteOptions{}, rdf.Description{Graph: got})
}
