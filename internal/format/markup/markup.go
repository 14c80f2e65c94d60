// Package markup converts the light markup of trackers to XHTML.
//
// A text is converted only if it has markup and nothing of it would be lost. Otherwise it is best kept as it is.
package markup

import (
	"oslcd/internal/base/markdown"
	"oslcd/internal/base/xmltext"
)

// A Syntax is a way of writing markup.
type Syntax string

// The syntaxes.
const (
	Markdown Syntax = "markdown" // as GitHub and GitLab have it
	Wiki     Syntax = "wiki"     // as Jira has it
)

// XHTML returns a text as well-formed XHTML, or false if it should stay plain text.
func (s Syntax) XHTML(text string) (string, bool) {
	const longest, deepest = 64 << 10, 30
	if len(text) > longest {
		return "", false
	}
	var converted string
	switch s {
	case Markdown:
		converted = markdown.Imported(text)
	case Wiki:
		converted = fromWiki(text)
	}
	return converted, converted != "" && xmltext.WellFormed(converted, deepest)
}
