package listing

import (
	"slices"

	"oslcd/internal/shapes"
	"oslcd/store/query"
)

// ranked returns sort keys that put allowed values in their shape's order. The shape, which may be nil, is that of the listed resources.
func ranked(keys []query.SortKey, schema *shapes.Schema, shape *shapes.Shape) []query.SortKey {
	keys = slices.Clone(keys)
	for i, key := range keys {
		if len(key.Path) == 0 {
			continue
		}
		p := schema.Property(key.Path[len(key.Path)-1])
		if shape != nil && len(key.Path) == 1 && shape.Property(key.Path[0]) != nil {
			p = shape.Property(key.Path[0])
			keys[i].Default = impliedValue(shape, key.Path[0])
		}
		if p == nil {
			continue
		}
		for _, choice := range p.Allowed {
			keys[i].Rank = append(keys[i].Rank, choice.Value)
		}
	}
	return keys
}
