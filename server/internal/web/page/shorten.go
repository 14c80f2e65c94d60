package page

import (
	"strings"

	"golang.org/x/text/width"
)

// Shorten cuts a text to about the width of a number of Latin letters. Of a bare
// address it keeps the end, which is what distinguishes it from the others.
func Shorten(text string, columns int) string {
	if runes := []rune(text); IsLinkable(text) && len(runes) > columns {
		return "…" + string(runes[len(runes)-columns+1:])
	}
	for i, r := range text {
		columns--
		if width.LookupRune(r).Kind() == width.EastAsianWide {
			columns--
		}
		if columns < 0 {
			return strings.TrimSpace(text[:i]) + "…"
		}
	}
	return text
}
