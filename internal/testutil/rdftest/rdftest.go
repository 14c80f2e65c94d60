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
		t.Fatal("reading " + syntax.String() + ": " + err.Error() + "\n" + clipped(document))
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
		t.Fatal("the graphs differ (- missing, + unexpected):\n" + diff + "\n" + clipped(strings.Join(notes, "\n")))
	}
}

func clipped(text string) string {
	const most = 8 << 10
	if len(text) > most {
		return text[:most] + "…"
	}
	return text
}

// Diff lists the triples that only want has after "-" and those that only got has
// after "+". It returns "" exactly when the graphs are isomorphic.
func Diff(want, got rdf.Graph) string {
	if rdf.Isomorphic(want, got) {
		return ""
	}
	wanted, gotten := lines(want), lines(got)
	diff := append(surplus("- ", wanted, gotten), surplus("+ ", gotten, wanted)...)
	if len(diff) == 0 {
		diff = []string{"the blank nodes are linked differently"}
		diff = append(diff, withBlanks("- ", want)...)
		diff = append(diff, withBlanks("+ ", got)...)
	}
	const most = 60
	if len(diff) > most {
		diff = append(diff[:most], "…")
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

func surplus(sign string, these, those map[string]int) []string {
	var found []string
	for text, count := range these {
		for range count - those[text] {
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
