package cm1

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A byLocalName indexes properties by the local part of their names.
type byLocalName map[string][]rdf.IRI

func (n *names) indexByLocalName(properties []rdf.IRI) byLocalName {
	slices.Sort(properties)
	found := byLocalName{}
	for _, property := range slices.Compact(properties) {
		if local := n.of(property).Local; local != "" {
			found[local] = append(found[local], property)
		}
	}
	return found
}

// lookup returns the property that has a name, or else the only one that has its
// local part and no prefix of its own: the client's prefix may be from a
// document that it sent earlier. It returns "" if there is none.
func (n *names) lookup(written name, properties byLocalName) rdf.IRI {
	var likely []rdf.IRI
	for _, property := range properties[written.Local] {
		switch has := n.of(property); {
		case has.Prefix == written.Prefix:
			return property
		case written.Prefix == "" || n.prefixes[has.Space] == "" && !strings.HasPrefix(has.Space, undeclaredNamespace):
			likely = append(likely, property)
		}
	}
	if len(likely) != 1 {
		return ""
	}
	return likely[0]
}

// A resolver finds the properties that the names in a URL mean, within one transaction.
type resolver struct {
	*names
	reader *resource.Reader
	shape  *shapes.Shape
	// graph is that of the current resource, whose properties take precedence.
	graph rdf.Graph

	near, inUse byLocalName // made when first needed
	err         error       // of reading inUse
}

func resolverOn(n *names, r *resource.Reader, res *resource.Resource) *resolver {
	return &resolver{names: n, reader: r, shape: res.Shape, graph: res.Graph}
}

// resolveLocally returns the property that a name stands for or that the current resource
// has, or "". An unprefixed name is the resource's own before it is another shape's.
func (r *resolver) resolveLocally(written name) rdf.IRI {
	property := r.propertyOf(written, r.shape)
	if property != "" && (written.Prefix != "" || written.Space != "" || r.shape.Property(property) != nil) {
		return property
	}
	if r.near == nil {
		properties := make([]rdf.IRI, len(r.graph))
		for i, t := range r.graph {
			properties[i] = t.Predicate
		}
		r.near = r.indexByLocalName(properties)
	}
	return cmp.Or(r.lookup(written, r.near), property)
}

// resolve returns the property with a name, and false if no shape or resource has it.
func (r *resolver) resolve(text string) (rdf.IRI, bool) {
	written := parseName(text)
	if property := r.resolveLocally(written); property != "" {
		return property, r.schema.Property(property) != nil || listing.CanSelect(r.reader, property)
	}
	if r.inUse == nil {
		var properties []rdf.IRI
		properties, r.err = r.reader.PropertiesInUse()
		for _, shape := range r.schema.Shapes {
			for _, p := range shape.Properties {
				properties = append(properties, p.Definition)
			}
		}
		r.inUse = r.indexByLocalName(properties)
	}
	property := r.lookup(written, r.inUse)
	return property, property != ""
}
