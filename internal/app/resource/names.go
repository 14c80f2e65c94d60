package resource

import (
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/vocab"
)

// MaxNameLength is how many characters of a title or a name stand for a node in a
// page, a caption or a message.
const MaxNameLength = 300

// ShortTitle returns the Title, truncated to MaxNameLength.
func (r *Resource) ShortTitle() string { return literal.Truncate(r.Title(), MaxNameLength) }

// Caption returns one line of plain text by which another tool shows a link to
// the resource, such as "7: The seal leaks". For a person it is the name alone.
func (r *Resource) Caption() string {
	title := strings.Join(strings.Fields(r.ShortTitle()), " ")
	if title == r.Identifier() || r.Shape.Is(vocab.FOAFPersonClass) {
		return title
	}
	return r.Identifier() + ": " + title
}

// NameInMessage returns how an error message names a resource.
func NameInMessage(r *Resource) string {
	return strconv.Quote(r.ShortTitle()) + " (" + string(r.IRI) + ")"
}
