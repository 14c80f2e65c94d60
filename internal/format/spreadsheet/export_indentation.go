package spreadsheet

import (
	"regexp"
	"strings"

	"oslcd/internal/base/literal"
)

var (
	aroundLineBreak = regexp.MustCompile(`\s*\n\s*`)
	preformatted    = regexp.MustCompile(`(?i)[<:]pre[\s>]`)
)

// withoutIndentation removes the blank lines and the indentation that a cell's only text has from its
// markup's source, and that no page shows. It reports whether there were any. The CSV of a list
// has them, so an import takes a cell for unedited in either form.
func withoutIndentation(shown []shownValue) ([]shownValue, bool) {
	if len(shown) != 1 {
		return shown, false
	}
	v := shown[0]
	if !literal.IsMarkup(v.term) || !strings.Contains(v.text, "\n") || v.text == v.term.Value() || preformatted.MatchString(v.term.Value()) {
		return shown, false
	}
	text := strings.TrimSpace(aroundLineBreak.ReplaceAllString(v.text, "\n"))
	if text == "" || text == v.text { // an empty cell would clear the value
		return shown, false
	}
	return []shownValue{{text, v.term}}, true
}
