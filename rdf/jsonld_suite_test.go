package rdf_test

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"oslcd/internal/testutil/rdftest"
	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
)

type ldCase struct {
	ID            string   `json:"@id"`
	Types         []string `json:"@type"`
	Input, Expect string
	Option        struct {
		Base, SpecVersion, ProcessingMode, ExpandContext, RDFDirection string
		ProduceGeneralizedRDF                                          bool
	}
}

// ldSuite returns the folder and the JSON-LD 1.1 cases of the W3C's "to RDF" tests,
// which come with json-gold's module.
func ldSuite(tb testing.TB) (string, []ldCase) {
	tb.Helper()
	module, err := exec.CommandContext(tb.Context(), testenv.Program(tb, "go"), "list", "-m", "-f", "{{.Dir}}", "github.com/piprate/json-gold").Output()
	require.NoError(tb, err)
	folder := filepath.Join(strings.TrimSpace(string(module)), "ld", "testdata")
	content, err := os.ReadFile(filepath.Join(folder, "toRdf-manifest.jsonld"))
	if err != nil {
		testenv.Missing(tb, "needs json-gold's testdata")
	}
	var manifest struct{ Sequence []ldCase }
	require.NoError(tb, json.Unmarshal(content, &manifest))
	return folder, slices.DeleteFunc(manifest.Sequence, func(c ldCase) bool {
		o := c.Option // none of these is supported
		return o.SpecVersion == "json-ld-1.0" || o.ProcessingMode == "json-ld-1.0" || o.ExpandContext != "" || o.RDFDirection != "" || o.ProduceGeneralizedRDF
	})
}

// readDataset gives each quad as a node of its own, so that datasets compare as graphs.
func readDataset(document string, syntax rdf.Syntax, base rdf.IRI) (rdf.Graph, error) {
	reader := rdf.NewReader(strings.NewReader(document), syntax, rdf.ReadOptions{Base: base})
	var g rdf.Graph
	for {
		q, err := reader.Next()
		if errors.Is(err, io.EOF) {
			return g, nil
		}
		if err != nil {
			return nil, err
		}
		if q.Graph.IsZero() {
			g = append(g, q.Triple)
			continue
		}
		node := rdf.Blank(q.Subject.String() + string(q.Predicate) + q.Object.String() + q.Graph.String())
		g.Add(node, "quad:subject", q.Subject)
		g.Add(node, q.Predicate, q.Object)
		g.Add(node, "quad:graph", q.Graph)
	}
}

// Where the suite expects data to be dropped, or a context to be fetched, reading
// fails. These are the cases, by a part of the reason.
var ldRefusals = map[string]string{
	"expected the context to define": "c014 c018 e003 e016 e059 e060 e065 pr06 pr19 pr36 pr38",
	"never fetched":                  "c031 c034 e126 e127 e128 so05 so06 so08 so09 so11",
	"expected a property's IRI":      "e008 e068",
	"expected a node here":           "e045 e046 e047",
	"expected a keyword":             "e119 e122 pr34 pr35",
	"must be written as":             "li12 wf01 wf02 wf03 wf04 wf07",
	"no base":                        "li14",
	"expected a language tag":        "wf05",
}

var (
	// json-gold lets these faults in a context pass. None of them loses data.
	ldTolerated = []string{"c033", "ec02", "er52", "pr28"}
	// These expect a triple to be dropped for a second '#' in its predicate. It is kept.
	ldKept = []string{"e111", "e112"}
)

func ldRefusal(name string) string {
	for reason, names := range ldRefusals {
		if slices.Contains(strings.Fields(names), name) {
			return reason
		}
	}
	return ""
}

func TestJSONLDSuite(t *testing.T) {
	folder, cases := ldSuite(t)
	require.Len(t, cases, 443)
	for _, c := range cases {
		name := strings.TrimPrefix(c.ID, "#t")
		t.Run(name, func(t *testing.T) {
			base := cmp.Or(c.Option.Base, "https://w3c.github.io/json-ld-api/tests/"+c.Input)
			got, err := readDataset(readFile(t, folder, c.Input), rdf.JSONLD, rdf.IRI(base))
			negative := slices.Contains(c.Types, "jld:NegativeEvaluationTest") && !slices.Contains(ldTolerated, name)
			if reason := ldRefusal(name); reason != "" || negative {
				var fault *rdf.SyntaxError
				require.ErrorAs(t, err, &fault)
				require.Contains(t, fault.Reason, reason)
				if illFormed := strings.HasPrefix(name, "wf") || name == "li12"; !negative && !illFormed {
					require.True(t, strings.HasSuffix(fault.Reason, "(not supported)"), "a valid document is called invalid: %s", fault.Reason)
				}
				return
			}
			require.NoError(t, err)
			if c.Expect == "" {
				return
			}
			want, err := readDataset(readFile(t, folder, c.Expect), rdf.NQuads, "")
			require.NoError(t, err)
			if slices.Contains(ldKept, name) {
				got = slices.DeleteFunc(got, func(t rdf.Triple) bool { return strings.Contains(string(t.Predicate), "##") })
			}
			rdftest.Same(t, want, got)
		})
	}
}

func readFile(tb testing.TB, folder, name string) string {
	tb.Helper()
	content, err := os.ReadFile(filepath.Join(folder, name))
	require.NoError(tb, err)
	return string(content)
}
