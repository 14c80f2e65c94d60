package federation

import (
	"regexp"
	"strings"
	"unicode"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Frame is a page of a registered server that is meant to be embedded.
type Frame struct {
	URL string `json:"url"`
	// Width and Height are CSS lengths, or "" if the server gave no usable hint.
	Width  string `json:"width,omitempty"`
	Height string `json:"height,omitempty"`
}

// A document is a graph indexed by subject, since another server decides how large it is.
type document map[rdf.Term]rdf.Graph

func documentOf(g rdf.Graph) document {
	d := document{}
	for _, t := range g {
		d[t.Subject] = append(d[t.Subject], t)
	}
	return d
}

func (d document) value(node rdf.Term, property rdf.IRI) rdf.Term {
	return d[node].Object(node, property)
}

// frame returns the page that a node names by a property, or nil if that is not the server's.
func (sc serverClient) frame(d document, node rdf.Term, property rdf.IRI) *Frame {
	link := sc.ownURL(d.value(node, property))
	if link == "" {
		return nil
	}
	return &Frame{link, cssLength(d.value(node, vocab.OSLCHintWidth)), cssLength(d.value(node, vocab.OSLCHintHeight))}
}

var lengthPattern = regexp.MustCompile(`^[0-9]{1,4}(\.[0-9]{1,4})?(px|em|ex|rem|ch|pt|pc|in|cm|mm|%)?$`)

func cssLength(hint rdf.Term) string {
	text := strings.ToLower(strings.TrimSpace(hint.Value()))
	switch parts := lengthPattern.FindStringSubmatch(text); {
	case parts == nil:
		return ""
	case parts[2] == "":
		return text + "px"
	}
	return text
}

// plainLine returns a literal as one short line of plain text.
func plainLine(term rdf.Term) string {
	const maxLength = 500
	if !term.IsLiteral() {
		return ""
	}
	words := strings.FieldsFunc(literal.PlainText(term), func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) })
	text := []rune(strings.Join(words, " "))
	if len(text) > maxLength {
		return string(text[:maxLength]) + "…"
	}
	return string(text)
}
