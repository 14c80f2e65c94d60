package resource

import (
	"strings"

	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// takesAsItIs reports whether a property's values are stored even if they do not fit its shape. That is so in an RDF
// import of tests whose shapes are the built-in ones. Release 1 had none, and took any such file.
func (e *edit) takesAsItIs(p *shapes.Property) bool {
	return e.importing && p.IsFallback() && e.shape.Domain() == vocab.QM && !strings.HasPrefix(string(e.old.Origin), "urn:oslcd:row:") // a spreadsheet's
}
