package page

import (
	"strings"

	"oslcd/internal/base/tokenize"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// ByModified puts the resource that was changed last first.
var ByModified = []query.SortKey{{Path: []rdf.IRI{vocab.DCModified}, Descending: true}}

// TruncateSearch cuts a text to the length that a search field allows.
func TruncateSearch(text string) string {
	const longest = 200
	characters := []rune(text)
	return string(characters[:min(len(characters), longest)])
}

// PrefixTerms returns the search terms for a text whose last word may be
// unfinished, or nil if it has no words. The whole word is a term too, so that
// "1" puts 1 before 10.
func PrefixTerms(text string) []string {
	text = strings.TrimRight(strings.TrimSpace(TruncateSearch(text)), "*")
	if len(tokenize.OfQuery(text)) == 0 {
		return nil
	}
	return []string{text, text + "*"}
}
