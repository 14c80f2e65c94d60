package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// The types of a document's text that are not requirements.
const (
	OwnHeadingClass rdf.IRI = vocab.Own + "Heading"
	OwnNoteClass    rdf.IRI = vocab.Own + "Note"
)

// Terms of an outline as it is stored.
const (
	OwnOutline      rdf.IRI = vocab.Own + "outline" // leads from a collection to its outline
	OwnOutlineClass rdf.IRI = vocab.Own + "Outline"
	OwnPlaceClass   rdf.IRI = vocab.Own + "Place"
	OwnParentPlace  rdf.IRI = vocab.Own + "parentPlace" // a place or, at the top level, the outline
	OwnTarget       rdf.IRI = vocab.Own + "target"
	OwnPosition     rdf.IRI = vocab.Own + "position" // a text by which the places below one parent sort
	OwnImplied      rdf.IRI = vocab.Own + "implied"  // the place was made for a member, and nobody has moved it
)

// Terms of an outline as it is served.
const (
	OwnPlaces        rdf.IRI = vocab.Own + "places" // an rdf:List of the places below an outline or a place
	OwnSectionNumber rdf.IRI = vocab.Own + "sectionNumber"
)
