package documents

import (
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/app/resource"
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

// OwnTitle returns a resource's title as plain text. It returns "" for a requirement
// or a note whose title only repeats its text, as one from TitleFromText does.
func OwnTitle(res *resource.Resource) string {
	title, text := res.Title(), res.Value(vocab.DCDescription)
	if kind := KindOf(res); kind != Requirement && kind != Note {
		return title
	}
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	if made, ok := TitleFor(res, text); ok && (title == literal.PlainText(made) || words(title) == words(literal.PlainText(text))) {
		return ""
	}
	return title
}

// TitleFor returns the title that a resource without one of its own has with a text, in the
// language of its present one. It returns false for an empty text.
func TitleFor(res *resource.Resource, text rdf.Term) (rdf.Term, bool) {
	body := rdf.Description{Subject: res.Subject()}
	if !text.IsZero() {
		body.Graph.Add(body.Subject, vocab.DCDescription, text)
	}
	body, ok := withTitle(body)
	return literal.Edited(res.Value(vocab.DCTitle), body.Graph.Object(body.Subject, vocab.DCTitle).Value(), literal.Plain), ok
}
