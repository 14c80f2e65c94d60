package triples

import (
	"slices"

	"github.com/bits-and-blooms/bitset"

	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store/internal/index"
	"oslcd/store/internal/sparql/exec"
	"oslcd/store/query"
	"oslcd/vocab"
)

var operators = map[string]query.Operator{"=": query.Equal, "<": query.Less, "<=": query.LessOrEqual, ">": query.Greater, ">=": query.GreaterOrEqual}

// keepWithin removes records for which the index shows that no value passes a FILTER's comparisons.
func (p *property) keepWithin(records *bitset.BitSet, bounds []exec.Bound) {
	var lower, upper []query.Compare
	for _, b := range bounds {
		c := query.Compare{Property: p.iri, Operator: operators[b.Operator]}
		for _, value := range b.Values {
			c.Values = append(c.Values, p.stored(p.terms.Intern(value)).term)
		}
		switch {
		case slices.ContainsFunc(c.Values, func(value rdf.Term) bool { return !p.comparesAsIndexed(c.Operator, value) }):
		case c.Operator == query.Equal:
			p.narrow(records, c)
		case c.Operator == query.Less || c.Operator == query.LessOrEqual:
			upper = append(upper, c)
		default:
			lower = append(lower, c)
		}
	}
	if pair := slices.Concat(lower[:min(1, len(lower))], upper[:min(1, len(upper))]); len(pair) > 0 {
		p.narrow(records, pair...)
	}
}

// comparesAsIndexed reports whether SPARQL and the index agree on how a constant compares with values
// in the forms Usual and Seconds. They do not for floats, which SPARQL rounds to, or times without a zone.
func (p *property) comparesAsIndexed(operator query.Operator, value rdf.Term) bool {
	switch lexical := value.Value(); {
	case value.IsIRI():
		return operator == query.Equal
	case p.iri == vocab.DCIdentifier: // whose strings of digits are indexed as numbers
		return operator == query.Equal && value.Datatype() == vocab.XSDString
	case value.Datatype() == vocab.XSDDateTime:
		hasZone := len(lexical) >= len("2006-01-02T15:04:05Z") && (lexical[len(lexical)-1] == 'Z' || lexical[len(lexical)-3] == ':')
		return hasZone && len(lexical) <= len("2006-01-02T15:04:05.000+07:00") && literal.Valid(lexical, vocab.XSDDateTime)
	default:
		return slices.Contains([]rdf.IRI{vocab.XSDString, vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDBoolean}, value.Datatype())
	}
}

// narrow leaves the records with values in other forms for the FILTER to decide.
func (p *property) narrow(records *bitset.BitSet, comparisons ...query.Compare) {
	keep := p.session.NewSet()
	defer p.session.Free(keep)
	for segment := range p.session.Segments(records) {
		t := p.part(segment.Number)
		for _, f := range t.unusual {
			if f.form != index.Seconds {
				f.records.AddTo(keep.Words()[segment.First()/64:])
			}
		}
	}
	p.session.Narrow(records, keep, comparisons...)
}
