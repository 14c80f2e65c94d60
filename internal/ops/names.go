package ops

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// MaxNameLength is how many characters of a title or a name stand for a node in a
// page, a caption or a message.
const MaxNameLength = 300

// nameProperties name a node, the best first.
var nameProperties = [...]rdf.IRI{vocab.FOAFName, vocab.DCTitle, vocab.RDFSLabel, vocab.FOAFNick, vocab.FOAFMbox}

// NameIn returns what a graph calls a node, as plain text, or "". It scans the
// graph, so use NamesIn for many nodes.
func NameIn(g rdf.Graph, node rdf.Term) string {
	for _, property := range nameProperties {
		if name := g.Object(node, property); name.IsLiteral() {
			if text := strings.TrimSpace(value.PlainText(name)); text != "" {
				return text
			}
		}
	}
	return ""
}

// NamesIn returns NameIn of each node that has a name.
func NamesIn(g rdf.Graph) map[rdf.Term]string {
	naming := nodes{}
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

// ShortTitle returns the Title, truncated to MaxNameLength.
func (r *Resource) ShortTitle() string { return value.Truncate(r.Title(), MaxNameLength) }

// Caption returns one line of plain text by which another tool shows a link to
// the resource, such as "7: The seal leaks". A person goes by name alone.
func (r *Resource) Caption() string {
	title := strings.Join(strings.Fields(r.ShortTitle()), " ")
	if title == r.Identifier() || r.Shape.Is(vocab.FOAFPersonClass) {
		return title
	}
	return r.Identifier() + ": " + title
}

// Mention returns what a message calls a resource.
func Mention(r *Resource) string { return strconv.Quote(r.ShortTitle()) + " (" + string(r.IRI) + ")" }
