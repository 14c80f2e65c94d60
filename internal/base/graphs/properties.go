package graphs

import (
	"maps"
	"slices"

	"oslcd/rdf"
)

// Properties holds one subject's values, in order.
type Properties struct {
	Order  []rdf.IRI
	Values map[rdf.IRI][]rdf.Term
}

// Set replaces a property's values. A new property comes last.
func (p *Properties) Set(property rdf.IRI, values ...rdf.Term) {
	p.Values[property] = values
	if len(p.Values) > len(p.Order) {
		p.Order = append(p.Order, property)
	}
}

// Clone returns a copy that shares the lists of values, and has room for a number of properties.
func (p *Properties) Clone(room int) *Properties {
	room = max(room, len(p.Order))
	clone := &Properties{Order: append(make([]rdf.IRI, 0, room), p.Order...), Values: make(map[rdf.IRI][]rdf.Term, room)}
	maps.Copy(clone.Values, p.Values)
	return clone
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
	triples, groups := 0, 0
	for i := range g {
		if g[i].Subject == subject {
			triples++
			if i == 0 || g[i].Predicate != g[i-1].Predicate {
				groups++
			}
		}
	}
	own = &Properties{Order: make([]rdf.IRI, 0, groups), Values: make(map[rdf.IRI][]rdf.Term, groups)}
	objects := make([]rdf.Term, 0, triples) // which the lists of values share
	for i := 0; i < len(g); {
		if g[i].Subject != subject {
			inner = append(inner, g[i])
			i++
			continue
		}
		property, start := g[i].Predicate, len(objects)
		for ; i < len(g) && g[i].Predicate == property && g[i].Subject == subject; i++ {
			objects = append(objects, g[i].Object)
		}
		values := slices.Clip(objects[start:])
		if earlier := own.Values[property]; earlier != nil {
			values = append(earlier, values...)
		}
		own.Set(property, values...)
	}
	return own, inner
}
