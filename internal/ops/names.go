package ops

import (
	"strconv"
	"strings"

	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// NameIn returns what a graph calls a node, as plain text, or "".
func NameIn(g rdf.Graph, node rdf.Term) string {
	for _, property := range [...]rdf.IRI{vocab.FOAFName, vocab.DCTitle, vocab.RDFSLabel, vocab.FOAFNick, vocab.FOAFMbox} {
		if name := g.Object(node, property); name.IsLiteral() {
			if text := strings.TrimSpace(value.PlainText(name)); text != "" {
				return text
			}
		}
	}
	return ""
}

// Caption returns one line of plain text by which another tool shows a link to
// the resource, such as "7: The seal leaks". A person goes by name alone.
func (r *Resource) Caption() string {
	title := strings.Join(strings.Fields(r.Title()), " ")
	if title == r.Identifier() || r.Shape.Is(vocab.FOAFPersonClass) {
		return title
	}
	return r.Identifier() + ": " + title
}

// Mention returns what a message calls a resource.
func Mention(r *Resource) string { return strconv.Quote(r.Title()) + " (" + string(r.IRI) + ")" }
