package shapes

import "oslcd/rdf"

// A Violation is one way in which a description breaks its shape.
type Violation struct {
	// Property is the property at fault.
	Property rdf.IRI
	// Value is the value at fault. It is the zero Term if there are too few or too many.
	Value rdf.Term
	// Message says, in English, what is wrong and how to fix it. Its wording may change.
	Message string
}

// Validate returns every violation of the shape by a description, in the order of the
// shape's properties, or nil if there is none. It checks value types, allowed values,
// sizes and cardinalities, as the server does when it creates a resource:
//
//   - A string is valid if it can be read as a valid value, as "7" for an integer.
//   - A property with a default may be left out.
//   - Read-only properties, and those that the shape does not list, are ignored.
//
// It does not check the description's types, or the rules that relate a resource to
// others, such as oslcd:mustExist and oslcd:noOverlap.
func (s *Shape) Validate(d rdf.Description) []Violation {
	var violations []Violation
	for _, v := range s.model.Validate(d) {
		violations = append(violations, Violation{Property: v.Property, Value: v.Value, Message: v.Err.Error()})
	}
	return violations
}
