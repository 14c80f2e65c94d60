package shapes

import (
	"oslcd/internal/base/naming"
	"oslcd/rdf"
)

// DefaultCollection returns the name in URLs of a class whose shape gives none.
func DefaultCollection(class rdf.IRI) string { return plural(naming.LocalName(class)) }
