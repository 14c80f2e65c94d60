package page

import (
	"html/template"
	"strings"
	"unicode/utf8"

	"oslcd/rdf"
)

// DefaultTextLimit is how many bytes of a long text a page shows unless it is asked for all.
const DefaultTextLimit = 64 << 10

// A Text is a literal that may be too long to show whole, for the component "text".
type Text struct {
	Term  rdf.Term
	Limit int    // in bytes; 0 for all
	Whole string // the link to all of it
}

// An Excerpt is the markup of a Text.
type Excerpt struct {
	HTML      template.HTML
	Truncated bool
}

// Excerpt returns the start of the text, as Rich would show it.
func (t Text) Excerpt() Excerpt { return excerptOf(t.Term, t.Limit) }

// startOf returns up to limit bytes of a text, or for 0 all, and whether that leaves any out.
func startOf(text string, limit int) (start string, truncated bool) {
	if limit == 0 || len(text) <= limit {
		return text, false
	}
	for limit > 0 && !utf8.RuneStart(text[limit]) {
		limit--
	}
	return text[:limit], true
}

// startOfMarkup is startOf that splits no tag or entity of sanitized markup.
func startOfMarkup(markup string, limit int) (start string, truncated bool) {
	start, truncated = startOf(markup, limit)
	if !truncated {
		return start, false
	}
	if open := strings.LastIndexByte(start, '<'); open > strings.LastIndexByte(start, '>') {
		start = start[:open]
	}
	if open := strings.LastIndexByte(start, '&'); open > strings.LastIndexByte(start, ';') {
		start = start[:open]
	}
	return start, true
}
