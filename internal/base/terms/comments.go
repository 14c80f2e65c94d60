package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// OwnMarkdown is the text that a comment's author typed, if its dcterms:description was made from that.
const OwnMarkdown rdf.IRI = vocab.Own + "markdown"
