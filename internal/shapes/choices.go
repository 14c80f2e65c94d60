package shapes

import (
	"slices"

	"oslcd/rdf"
)

// WithSubtypes returns a shape's property as a list of its resources needs it: with the choices that its
// subtypes add. A nil shape stands for all types. It returns p itself if they add none.
func (s *Schema) WithSubtypes(shape *Shape, p *Property) *Property {
	if len(p.Allowed) == 0 {
		return p
	}
	for _, other := range s.Shapes {
		if own := other.Property(p.Definition); own != nil && own != p && (shape == nil || other.Is(shape.Class)) {
			p = p.withChoices(own.Allowed)
		}
	}
	return p
}

// withChoices returns p with those of some choices that it lacks, each after the one that it follows among them.
func (p *Property) withChoices(choices []Choice) *Property {
	if slices.EqualFunc(p.Allowed, choices, func(a, b Choice) bool { return a.Value == b.Value }) {
		return p
	}
	known := make(map[rdf.Term]bool, len(p.Allowed))
	for _, c := range p.Allowed {
		known[c.Value] = true
	}
	following := map[rdf.Term][]Choice{} // those that come first follow the zero Term
	var previous rdf.Term
	for _, c := range choices {
		if known[c.Value] {
			previous = c.Value
		} else {
			following[previous] = append(following[previous], c)
		}
	}
	if len(following) == 0 {
		return p
	}
	merged := *p
	merged.Allowed = following[rdf.Term{}]
	for _, c := range p.Allowed {
		merged.Allowed = append(append(merged.Allowed, c), following[c.Value]...)
	}
	return &merged
}
