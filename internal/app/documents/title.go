package documents

import (
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// maxTitleLength is in characters, without the ellipsis.
const maxTitleLength = 80

// TitleFromText returns a title, as plain text, for a requirement or a note that has only a text: its
// beginning, cut between words. It returns "" for a text without words, such as a picture alone.
func TitleFromText(text rdf.Term) string {
	words := strings.Join(strings.Fields(literal.PlainText(text)), " ")
	start, isCut := strings.CutSuffix(literal.Truncate(words, maxTitleLength), "…")
	if !isCut || start+"…" == words {
		return words
	}
	if space := strings.LastIndexByte(start, ' '); words[len(start)] != ' ' && space > len(start)/2 {
		start = start[:space]
	}
	return strings.TrimRightFunc(start, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",;:.", c) }) + "…"
}

// withTitle returns a body that has a title, if it has a text to make one from.
func withTitle(body rdf.Description) (rdf.Description, bool) {
	if title := body.Graph.Object(body.Subject, vocab.DCTitle); strings.TrimSpace(title.Value()) != "" {
		return body, true
	}
	text := body.Graph.Object(body.Subject, vocab.DCDescription)
	title := TitleFromText(text)
	if title == "" && strings.TrimSpace(text.Value()) != "" {
		title = "Untitled"
	}
	body.Graph = slices.DeleteFunc(slices.Clone(body.Graph), func(t rdf.Triple) bool { return t.Subject == body.Subject && t.Predicate == vocab.DCTitle })
	body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String(title))
	return body, title != ""
}
