package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// The usages of the query capabilities that are saved views.
const (
	OwnProjectView  rdf.IRI = vocab.Own + "projectView"
	OwnPersonalView rdf.IRI = vocab.Own + "personalView"
)
