package shapes

import (
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/vocab"
)

// standardValueTypes has, by namespace, the names that can be an oslc:valueType:
// the built-in datatypes of XSD 1.1, those of RDF, and OSLC's kinds of resource.
var standardValueTypes = map[string][]string{
	vocab.XSD: strings.Fields(`anyType anySimpleType anyAtomicType string boolean decimal float double
		duration dateTime time date gYearMonth gYear gMonthDay gDay gMonth hexBinary base64Binary anyURI QName NOTATION
		normalizedString token language NMTOKEN NMTOKENS Name NCName ID IDREF IDREFS ENTITY ENTITIES
		integer nonPositiveInteger negativeInteger long int short byte
		nonNegativeInteger unsignedLong unsignedInt unsignedShort unsignedByte positiveInteger
		yearMonthDuration dayTimeDuration dateTimeStamp`),
	vocab.RDF:  {"XMLLiteral", "HTML", "JSON", "langString", "dirLangString", "PlainLiteral"},
	vocab.OSLC: {"Resource", "AnyResource", "LocalResource"},
}

// isMisspeltValueType reports whether an IRI is in a standard namespace that lacks it, or in a
// misspelling of XSD's. Any other namespace may define datatypes of its own.
func isMisspeltValueType(iri rdf.IRI) bool {
	for namespace, names := range standardValueTypes {
		if name, ok := strings.CutPrefix(string(iri), namespace); ok {
			return !slices.Contains(names, name)
		}
	}
	return strings.Contains(string(iri), "w3.org/2001/XMLSchema")
}

// checkDatatypes refuses a misspelt value type, which would accept any text, and
// a literal with such a datatype.
func (s Source) checkDatatypes(prefixes map[string]string) error {
	for _, t := range s.Graph {
		switch {
		case t.Predicate == vocab.OSLCValueType && (t.Object.IsLiteral() || isMisspeltValueType(t.Object.IRI())):
			return fault.UnknownDatatype.With(show(prefixes, t.Object))
		case isMisspeltValueType(t.Object.Datatype()):
			return fault.UnknownDatatype.With(prefixed(prefixes, t.Object.Datatype()))
		}
	}
	return nil
}
