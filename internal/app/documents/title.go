package documents

import (
	"slices"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// withTitle returns a body that has a title, if it has a text to make one from.
func withTitle(body rdf.Description) (rdf.Description, bool) {
	if title := body.Graph.Object(body.Subject, vocab.DCTitle); strings.TrimSpace(title.Value()) != "" {
		return body, true
	}
	title := resource.MadeTitle(body.Graph.Object(body.Subject, vocab.DCDescription))
	body.Graph = slices.DeleteFunc(slices.Clone(body.Graph), func(t rdf.Triple) bool { return t.Subject == body.Subject && t.Predicate == vocab.DCTitle })
	body.Graph.Add(body.Subject, vocab.DCTitle, rdf.String(title))
	return body, title != ""
}

// OwnTitle returns a resource's title as plain text, or "" if that only repeats its text.
func OwnTitle(res *resource.Resource) string {
	if res.HasMadeTitle() {
		return ""
	}
	return res.Title()
}

// TitleFor returns the title that a resource without one of its own has with a text, in the
// language of its present one. It returns false for an empty text.
func TitleFor(res *resource.Resource, text rdf.Term) (rdf.Term, bool) {
	made := resource.MadeTitle(text)
	return literal.Edited(res.Value(vocab.DCTitle), made, literal.Plain), made != ""
}
