package resource

import "oslcd/rdf"

// A Selection lists the properties to show of a resource.
type Selection []Selected

// Selected is one property to show, or AnyProperty. Nested, if it is not nil,
// lists what to show of the nodes that the property leads to.
type Selected struct {
	Property rdf.IRI
	Nested   Selection
}
