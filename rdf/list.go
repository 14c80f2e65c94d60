package rdf

import "slices"

// A list is the state of WriteList.
type list struct {
	container  Term
	properties []IRI
	members    []byte // in Turtle, the object list of those whose links are yet to be written
}

func (l *list) addProperty(property IRI) {
	if !slices.Contains(l.properties, property) {
		l.properties = append(l.properties, property)
	}
}

func (l *list) release() { l.container, l.members = Term{}, l.members[:0] }
