package richtext

import (
	"html/template"
	"strings"
	"unicode/utf8"
)

// DefaultLimit is how many bytes of a long text are shown unless all are asked for.
const DefaultLimit = 64 << 10

// An Excerpt is the markup of the start of a literal.
type Excerpt struct {
	HTML      template.HTML
	Truncated bool
}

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
