package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// OwnFormerURI holds, as a text, each URI of a resource that had several in the tool that it was imported from.
const OwnFormerURI rdf.IRI = vocab.Own + "formerURI"
