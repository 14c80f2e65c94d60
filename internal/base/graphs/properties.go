package graphs

import (
	"maps"
	"slices"
	"sync"

	"oslcd/rdf"
)

// Properties holds one subject's values, in order.
type Properties struct {
	Order  []rdf.IRI
	Values map[rdf.IRI][]rdf.Term
}

var released sync.Pool // of empty *Properties

func newProperties(room int) *Properties {
	if room > 0 {
		if p, ok := released.Get().(*Properties); ok {
			return p
		}
	}
	return &Properties{Order: make([]rdf.IRI, 0, room), Values: make(map[rdf.IRI][]rdf.Term, room)}
}

// Release lets a later Split or Clone reuse the memory of p, which must not be used
// afterwards. Its lists of values stay valid. Calling it is optional.
func (p *Properties) Release() {
	const worthKeeping = 100 // a larger map would be slow to clear and to range over
	if len(p.Order) > 0 && len(p.Order) <= worthKeeping {
		clear(p.Values)
		p.Order = p.Order[:0]
		released.Put(p)
	}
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
	clone := newProperties(max(room, len(p.Order)))
	clone.Order = append(clone.Order, p.Order...)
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
	own = newProperties(groups)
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
