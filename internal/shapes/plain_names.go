package shapes

import (
	"slices"
	"strings"

	"oslcd/internal/base/naming"
	"oslcd/vocab"
)

// HasPlainName reports whether PropertyNamed finds the property. It finds none that only says what or where a resource is.
func (p *Property) HasPlainName() bool {
	return !p.Computed && p.Definition != vocab.RDFType && p.Definition != vocab.OSLCServiceProvider && p.Definition != vocab.OSLCInstanceShape
}

// PropertyNamed returns the property that a name typed by a user refers to, of the first of some
// shapes that has one, or nil. A property's own name counts before any other's title.
func (s *Schema) PropertyNamed(among []*Shape, name string) *Property {
	like := func(other string) bool {
		return other != "" && naming.SameName(strings.TrimSuffix(other, "s"), strings.TrimSuffix(name, "s"))
	}
	for _, matches := range [...]func(*Shape, *Property) bool{
		func(_ *Shape, p *Property) bool { return p.Name == name },
		func(_ *Shape, p *Property) bool {
			return strings.Contains(name, ":") && (s.Name(p.Definition) == name || string(p.Definition) == name)
		},
		func(_ *Shape, p *Property) bool { return like(p.Name) },
		func(_ *Shape, p *Property) bool { return like(p.Title) || like(p.JSONName) },
		func(shape *Shape, p *Property) bool {
			return like("title") && p.Definition == shape.TitleProperty() || like("status") && shape.IsState(p.Definition) || like("id") && p.Definition == vocab.DCIdentifier
		},
	} {
		for _, shape := range among {
			if i := slices.IndexFunc(shape.Properties, func(p *Property) bool { return p.HasPlainName() && matches(shape, p) }); i >= 0 {
				return shape.Properties[i]
			}
		}
	}
	return nil
}
