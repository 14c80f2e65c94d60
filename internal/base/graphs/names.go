package graphs

import (
	"slices"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// nameProperties name a node, the best first.
var nameProperties = [...]rdf.IRI{vocab.FOAFName, vocab.DCTitle, vocab.RDFSLabel, vocab.FOAFNick, vocab.FOAFMbox}

// NameIn returns what a graph calls a node, as plain text, or "". It scans the
// graph, so use NamesIn for many nodes.
func NameIn(g rdf.Graph, node rdf.Term) string {
	for _, property := range nameProperties {
		if name := g.Object(node, property); name.IsLiteral() {
			if text := strings.TrimSpace(literal.PlainText(name)); text != "" {
				return text
			}
		}
	}
	return ""
}

// NamesIn returns NameIn of each node that has a name.
func NamesIn(g rdf.Graph) map[rdf.Term]string {
	naming := Nodes{}
	for _, t := range g {
		if slices.Contains(nameProperties[:], t.Predicate) {
			naming[t.Subject] = append(naming[t.Subject], t)
		}
	}
	names := make(map[rdf.Term]string, len(naming))
	for node, triples := range naming {
		names[node] = NameIn(triples, node)
	}
	return names
}
