package listing

import (
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
)

// ranked returns sort keys that put allowed values in their shape's order. The collection may lack its project, its shape or both.
func ranked(r *resource.Reader, keys []query.SortKey, in catalog.Collection) []query.SortKey {
	keys = slices.Clone(keys)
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
		}
	}
	return keys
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
			p = shape.Property(property)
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
