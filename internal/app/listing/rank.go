package listing

import (
	"cmp"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
)

// ranked returns sort keys that put allowed values in their shape's order.
func ranked(r *resource.Reader, keys []query.SortKey, l Listing) []query.SortKey {
	keys, in := slices.Clone(keys), l.In
	for i, key := range keys {
		if len(key.Path) == 0 {
			continue
		}
		property, of := key.Path[len(key.Path)-1], in
		if in.Shape != nil && len(key.Path) == 1 && in.Shape.Property(property) != nil {
			keys[i].Default = impliedValue(in.Shape, property)
		} else {
			of.Shape = nil
		}
		for _, choice := range choicesIn(r, of, property) {
			keys[i].Rank = append(keys[i].Rank, choice.Value)
			if l.seesFormerStates(r) {
				keys[i].Rank = appendFormerNames(keys[i].Rank, choice)
			}
		}
	}
	return keys
}

// byRank turns a bound < or > with an allowed value into a list of those that sort before or after it.
// Only IRIs are compared so: texts, numbers and dates have an order of their own.
func byRank(c query.Compare, choices []shapes.Choice) query.Compare {
	if isEquality(c.Operator) || len(c.Values) != 1 {
		return c
	}
	limit := c.Values[0]
	at := slices.IndexFunc(choices, func(choice shapes.Choice) bool { return choice.Value == limit })
	if at < 0 || !limit.IsIRI() {
		return c
	}
	if c.Operator == query.LessOrEqual || c.Operator == query.Greater {
		at++
	}
	within := choices[at:]
	if c.Operator == query.Less || c.Operator == query.LessOrEqual {
		within = choices[:at]
	}
	listed := query.Compare{Property: c.Property, Operator: query.Equal}
	for _, choice := range within {
		listed.Values = append(listed.Values, choice.Value)
	}
	return listed
}

// choicesIn returns a property's allowed values among a collection's resources. Subtypes may add some. Without
// a project, so may each that the caller sees, by its own workflow or attributes.
func choicesIn(r *resource.Reader, in catalog.Collection, property rdf.IRI) []shapes.Choice {
	projects := []*catalog.Project{in.Project}
	if in.Project == nil {
		projects = r.Projects()
	}
	var merged *shapes.Property
	for _, project := range projects {
		p, shape := project.Schema.Property(property), in.Shape
		if shape != nil {
			shape = project.Schema.ByClass(shape.Class)
			p = cmp.Or(shape.Property(property), p)
		}
		if merged == nil {
			merged = p
		}
		if merged != nil {
			merged = project.Schema.WithSubtypes(shape, merged)
		}
	}
	if merged == nil {
		return nil
	}
	return merged.Allowed
}
