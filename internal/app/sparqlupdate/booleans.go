package sparqlupdate

import (
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// rdflib.js reads true and false as "1" and "0", and sends them back so. To SPARQL those are other
// terms, and its patch would match nothing. So a patch that is written that way sees them that way.

func hasDigitBooleans(text string) bool {
	return strings.Contains(text, rdf.Typed("1", vocab.XSDBoolean).String()) || strings.Contains(text, rdf.Typed("0", vocab.XSDBoolean).String())
}

// asWritten returns a triple with a boolean spelled as the request spells it.
func (r *Request) asWritten(t rdf.Triple) rdf.Triple {
	switch {
	case !r.digitBooleans:
	case t.Object == literal.OfBool(true):
		t.Object = rdf.Typed("1", vocab.XSDBoolean)
	case t.Object == literal.OfBool(false):
		t.Object = rdf.Typed("0", vocab.XSDBoolean)
	}
	return t
}

// asStored undoes asWritten for a triple of a draft.
func (r *Request) asStored(t rdf.Triple, d *draft) rdf.Triple {
	inWords := t
	inWords.Object = literal.OfBool(literal.IsTrue(t.Object))
	if r.asWritten(inWords) == t && d.has(inWords) {
		return inWords
	}
	return t
}
