package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// Terms of the part that says what a resource last was in a ReqIF file. Neither value is text, so search finds neither.
const (
	OwnReqIFIdentifier rdf.IRI = vocab.Own + "reqifIdentifier"
	OwnReqIFData       rdf.IRI = vocab.Own + "reqifData"
)
