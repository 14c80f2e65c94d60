package shapes

import (
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/vocab"
)

// respelled returns a text that is no valid date, number or truth value of the
// property in XSD's spelling, if it can be read in one way only: 2024-01-31 14:30
// and 1,5, but not 01/02/2024. It returns any other term as it is.
func (p *Property) respelled(term rdf.Term) rdf.Term {
	if term.Datatype() != vocab.XSDString && term.Datatype() != p.ValueType || literal.Valid(term.Value(), p.ValueType) {
		return term
	}
	read, ok := lenient.Value(term.Value(), p.ValueType)
	if !ok || !literal.Valid(read.Value(), p.ValueType) {
		return term
	}
	return rdf.Typed(read.Value(), p.ValueType)
}
