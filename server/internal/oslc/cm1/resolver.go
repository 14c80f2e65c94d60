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

// A namesakes holds properties by the local part of their names.
type namesakes map[string][]rdf.IRI

func (n *names) namesakesOf(properties []rdf.IRI) namesakes {
	slices.Sort(properties)
	found := namesakes{}
	for _, property := range slices.Compact(properties) {
		if local := n.of(property).Local; local != "" {
			found[local] = append(found[local], property)
		}
	}
	return found
}

// among returns the property that has a name, or else the only one that has its
// local part and no prefix of its own: the client's prefix may be from a
// document that it sent earlier. It returns "" if there is none.
func (n *names) among(written name, properties namesakes) rdf.IRI {
	var likely []rdf.IRI
	for _, property := range properties[written.Local] {
		switch has := n.of(property); {
		case has.Prefix == written.Prefix:
			return property
		case written.Prefix == "" || n.prefixes[has.Space] == "" && !strings.HasPrefix(has.Space, undeclared):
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
	// graph is that of the resource in question, whose properties count before those of others.
	graph rdf.Graph

	near, inUse namesakes // made when first needed
	err         error     // of reading inUse
}

func resolverOn(n *names, r *resource.Reader, res *resource.Resource) *resolver {
	return &resolver{names: n, reader: r, shape: res.Shape, graph: res.Graph}
}

// nearby returns the property that a name spells or that the resource in question
// has, or "". An unprefixed name is the resource's own before it is another shape's.
func (r *resolver) nearby(written name) rdf.IRI {
	property := r.spelled(written, r.shape)
	if property != "" && (written.Prefix != "" || written.Space != "" || r.shape.Property(property) != nil) {
		return property
	}
	if r.near == nil {
		properties := make([]rdf.IRI, len(r.graph))
		for i, t := range r.graph {
			properties[i] = t.Predicate
		}
		r.near = r.namesakesOf(properties)
	}
	return cmp.Or(r.among(written, r.near), property)
}

// resolve returns the property with a name, and false if no shape or resource has it.
func (r *resolver) resolve(text string) (rdf.IRI, bool) {
	written := parseName(text)
	if property := r.nearby(written); property != "" {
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
		r.inUse = r.namesakesOf(properties)
	}
	property := r.among(written, r.inUse)
	return property, property != ""
}
