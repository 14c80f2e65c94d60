package syntax_test

import (
	"errors"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"oslcd/internal/testutil/testenv"
	"oslcd/rdf"
	"oslcd/store/internal/sparql/syntax"
	"oslcd/vocab"
)

const manifestNamespace = "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#"

// syntaxTests returns the query files of the syntax tests that a manifest lists, and whether each is valid.
func syntaxTests(t *testing.T, manifest string) map[string]bool {
	t.Helper()
	content, err := os.ReadFile(manifest)
	if err != nil {
		t.Fatal(err)
	}
	kinds, actions := map[rdf.Term]string{}, map[rdf.Term]string{}
	var listed []rdf.Term
	r := rdf.NewReader(strings.NewReader(string(content)), rdf.Turtle, rdf.ReadOptions{Base: rdf.IRI("file://" + manifest)})
	for {
		q, err := r.Next()
		if errors.Is(err, io.EOF) {
			break
		}
		if err != nil {
			t.Fatal(manifest, err)
		}
		switch q.Predicate {
		case vocab.RDFType:
			kinds[q.Subject] = strings.TrimPrefix(q.Object.Value(), manifestNamespace)
		case vocab.RDFFirst:
			listed = append(listed, q.Object)
		case manifestNamespace + "action":
			actions[q.Subject] = strings.TrimPrefix(q.Object.Value(), "file://")
		}
	}
	tests := map[string]bool{}
	for _, test := range listed {
		if strings.Contains(kinds[test], "SyntaxTest") {
			tests[actions[test]] = strings.HasPrefix(kinds[test], "Positive")
		}
	}
	return tests
}

func TestW3CSyntax(t *testing.T) {
	manifests, err := filepath.Glob(filepath.Join(testenv.Shared(t, "w3c-sparql"), "*", "*", "manifest.ttl"))
	if err != nil {
		t.Fatal(err)
	}
	count := map[bool]int{}
	for _, manifest := range manifests {
		for file, valid := range syntaxTests(t, manifest) {
			count[valid]++
			text, err := os.ReadFile(file)
			if err != nil {
				t.Fatal(err)
			}
			_, err = syntax.ParseQuery(string(text), syntax.Options{Base: "file://" + file})
			if (err == nil) != valid {
				t.Errorf("%s: valid is %t, but the error is %v", file, valid, err)
			}
		}
	}
	if count[true] != 212 || count[false] != 90 {
		t.Errorf("ran %d positive and %d negative tests, want 212 and 90", count[true], count[false])
	}
}
