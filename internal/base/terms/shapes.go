package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// OwnCollection names the collection of a shape's resources.
const OwnCollection rdf.IRI = vocab.Own + "collection"

// Terms by which a shape file states a workflow.
const (
	OwnWorkflowClass rdf.IRI = vocab.Own + "Workflow"
	OwnState         rdf.IRI = vocab.Own + "state"
	OwnInitial       rdf.IRI = vocab.Own + "initial"
	OwnAlias         rdf.IRI = vocab.Own + "alias"
	OwnHolds         rdf.IRI = vocab.Own + "holds"
	OwnKeeps         rdf.IRI = vocab.Own + "keeps"
	OwnAction        rdf.IRI = vocab.Own + "action"
	OwnFrom          rdf.IRI = vocab.Own + "from"
	OwnTo            rdf.IRI = vocab.Own + "to"
	OwnRequires      rdf.IRI = vocab.Own + "requires"
	OwnRequiresOne   rdf.IRI = vocab.Own + "requiresOne"
	OwnSets          rdf.IRI = vocab.Own + "sets"
	OwnClears        rdf.IRI = vocab.Own + "clears"
)

// Terms by which a shape states rules about its links, and how JSON shows them.
const (
	OwnMustExist rdf.IRI = vocab.Own + "mustExist"
	OwnRelation  rdf.IRI = vocab.Own + "relation"
	OwnJSONName  rdf.IRI = vocab.Own + "jsonName"
	OwnBacklink  rdf.IRI = vocab.Own + "backlink"
	OwnCountName rdf.IRI = vocab.Own + "countName"
	OwnNoOverlap rdf.IRI = vocab.Own + "noOverlap"
	OwnPer       rdf.IRI = vocab.Own + "per"
	OwnBegins    rdf.IRI = vocab.Own + "begins"
	OwnEnds      rdf.IRI = vocab.Own + "ends"
)
