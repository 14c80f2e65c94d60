package page

import (
	"fmt"
	"html/template"
	"slices"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Choices returns a property's allowed values, the most urgent first if they say how urgent something is, or else yes and no for a boolean.
func Choices(p *shapes.Property) []shapes.Choice {
	if len(p.Allowed) == 0 && p.ValueType == vocab.XSDBoolean {
		return []shapes.Choice{{Value: literal.OfBool(true), Label: "Yes"}, {Value: literal.OfBool(false), Label: "No"}}
	}
	choices := slices.Clone(p.Allowed)
	if IsUrgency(p) {
		slices.Reverse(choices)
	}
	return choices
}

// IsUrgency reports whether a property's allowed values say how urgent something is, as a priority's or a severity's do.
// An attribute's are in the order that an import found them in.
func IsUrgency(p *shapes.Property) bool {
	name := strings.ToLower(naming.LocalName(p.Definition))
	return len(p.Allowed) > 1 && !p.IsAttribute && (name == "priority" || name == "severity")
}

// A Rank is a value's position among those of a priority or a severity, from 1 to Of. Other values have the zero Rank.
type Rank struct{ Level, Of int }

// RankOf returns the rank that a value has in its property's shape.
func RankOf(p *shapes.Property, value rdf.Term) (r Rank) {
	if p == nil || !IsUrgency(p) {
		return r
	}
	for _, c := range p.Allowed {
		if c.Value.IsIRI() && naming.Namespace(c.Value.IRI()) == vocab.CM && strings.HasSuffix(c.Value.Value(), "Unassigned") {
			continue
		}
		r.Of++
		if c.Value == value {
			r.Level = r.Of
		}
	}
	return r
}

// Class is "highest" for the most urgent value, "high" for the others in the upper third, and else "".
func (r Rank) Class() string {
	switch {
	case r.Level == 0:
		return ""
	case r.Level == r.Of:
		return "highest"
	case 3*r.Level > 2*r.Of:
		return "high"
	}
	return ""
}

// Icon draws the rank as rising bars, of which a higher one fills more.
func (r Rank) Icon() template.HTML {
	if r.Level == 0 {
		return ""
	}
	const most = 5
	bars := min(r.Of, most)
	filled := max(1, r.Level*bars/r.Of)
	var all, some strings.Builder
	for i := range bars {
		step := 16 / float64(bars)
		bar := fmt.Sprintf("M%.1f 14h%.1fv-%dh-%.1fz", float64(i)*step, step*0.7, 3+9*(i+1)/bars, step*0.7)
		all.WriteString(bar)
		if i < filled {
			some.WriteString(bar)
		}
	}
	return template.HTML(`<svg xmlns="http://www.w3.org/2000/svg" class="rank ` + r.Class() + `" width="16" height="16" viewBox="0 0 16 16" aria-hidden="true"><path class="rest" d="` +
		all.String() + `"/><path d="` + some.String() + `"/></svg>`)
}
