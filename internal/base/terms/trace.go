package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// Properties that only a query's condition can name. They are derived from the trace links.
const (
	OwnCoverage       rdf.IRI = vocab.Own + "coverage"
	OwnHasSuspectLink rdf.IRI = vocab.Own + "hasSuspectLink"
)
