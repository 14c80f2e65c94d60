// Package rdftest helps tests to make, read, write and compare graphs.
package rdftest

import (
	"slices"
	"strings"

	"oslcd/rdf"
)

// T is what the helpers need of a *testing.T, a *testing.B or a *rapid.T.
type T interface {
	Helper()
	Fatal(args ...any) //nolint:forbidigo // the signature of testing.TB
}

// Read returns the graph of a document whose IRIs are absolute.
func Read(t T, syntax rdf.Syntax, document string) rdf.Graph {
	t.Helper()
	graph, err := rdf.ReadGraph(strings.NewReader(document), syntax, rdf.ReadOptions{})
	if err != nil {
		t.Fatal("reading " + syntax.String() + ": " + err.Error() + "\n" + truncate(document))
	}
	return graph
}

// Write returns the document that holds the descriptions.
func Write(t T, syntax rdf.Syntax, options rdf.WriteOptions, descriptions ...rdf.Description) string {
	t.Helper()
	var document strings.Builder
	w := rdf.NewWriter(&document, syntax, options)
	for _, d := range descriptions {
		if w.Write(d) != nil {
			break // Close returns the error too
		}
	}
	if err := w.Close(); err != nil {
		t.Fatal("writing " + syntax.String() + ": " + err.Error())
	}
	return document.String()
}

// Same ends the test unless the graphs are isomorphic, and then shows how they
// differ, followed by the notes.
func Same(t T, want, got rdf.Graph, notes ...string) {
	t.Helper()
	if diff := Diff(want, got); diff != "" {
		t.Fatal("the graphs differ (- missing, + unexpected):\n" + diff + "\n" + truncate(strings.Join(notes, "\n")))
	}
}

func truncate(text string) string {
	const limit = 8 << 10
	if len(text) > limit {
		return text[:limit] + "…"
	}
	return text
}

// Diff lists the triples that only want has after "-" and those that only got has
// after "+". It returns "" exactly when the graphs are isomorphic.
func Diff(want, got rdf.Graph) string {
	if rdf.Isomorphic(want, got) {
		return ""
	}
	wantLines, gotLines := lines(want), lines(got)
	diff := append(onlyIn("- ", wantLines, gotLines), onlyIn("+ ", gotLines, wantLines)...)
	if len(diff) == 0 {
		diff = []string{"the blank nodes are linked differently"}
		diff = append(diff, withBlanks("- ", want)...)
		diff = append(diff, withBlanks("+ ", got)...)
	}
	const limit = 60
	if len(diff) > limit {
		diff = append(diff[:limit], "…")
	}
	return strings.Join(diff, "\n")
}

// lines counts the distinct triples of g by how they look without blank node labels.
func lines(g rdf.Graph) map[string]int {
	unlabelled := func(t rdf.Term) string {
		if t.IsBlank() {
			return "[]"
		}
		return t.String()
	}
	counts, seen := map[string]int{}, map[rdf.Triple]bool{}
	for _, t := range g {
		if !seen[t] {
			seen[t] = true
			counts[line(t, unlabelled)]++
		}
	}
	return counts
}

func line(t rdf.Triple, show func(rdf.Term) string) string {
	return show(t.Subject) + " " + show(t.Predicate.Term()) + " " + show(t.Object)
}

func onlyIn(sign string, counts, others map[string]int) []string {
	var found []string
	for text, count := range counts {
		for range count - others[text] {
			found = append(found, sign+text)
		}
	}
	slices.Sort(found)
	return found
}

func withBlanks(sign string, g rdf.Graph) []string {
	var found []string
	for _, t := range g {
		if t.Subject.IsBlank() || t.Object.IsBlank() {
			found = append(found, sign+line(t, rdf.Term.String))
		}
	}
	return found
}
