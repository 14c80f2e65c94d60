package graphs

import "oslcd/rdf"

// Properties holds one subject's values, in order.
type Properties struct {
	Order  []rdf.IRI
	Values map[rdf.IRI][]rdf.Term
}

// Set replaces a property's values. A new property comes last.
func (p *Properties) Set(property rdf.IRI, values ...rdf.Term) {
	if _, known := p.Values[property]; !known {
		p.Order = append(p.Order, property)
	}
	p.Values[property] = values
}

// First returns a property's first value, or the zero Term.
func (p *Properties) First(property rdf.IRI) rdf.Term {
	if values := p.Values[property]; len(values) > 0 {
		return values[0]
	}
	return rdf.Term{}
}

// Split divides a graph into one subject's properties and all other triples.
func Split(g rdf.Graph, subject rdf.Term) (own *Properties, inner rdf.Graph) {
	own = &Properties{Values: make(map[rdf.IRI][]rdf.Term, len(g))}
	for _, t := range g {
		if t.Subject == subject {
			own.Set(t.Predicate, append(own.Values[t.Predicate], t.Object)...)
		} else {
			inner = append(inner, t)
		}
	}
	return own, inner
}
