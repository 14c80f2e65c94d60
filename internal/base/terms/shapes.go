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

// Terms by which a shape gives its type a workflow, a hierarchy and list columns,
// and a property the order of its allowed values.
const (
	OwnWorkflow       rdf.IRI = vocab.Own + "workflow"
	OwnStateProperty  rdf.IRI = vocab.Own + "stateProperty"
	OwnParentProperty rdf.IRI = vocab.Own + "parentProperty"
	OwnColumns        rdf.IRI = vocab.Own + "columns"
	OwnValueOrder     rdf.IRI = vocab.Own + "valueOrder"
)

// DefaultWorkflow is the built-in workflow that a project can replace with its own.
const DefaultWorkflow rdf.IRI = "urn:oslcd:workflow#default"

// Terms by which a shape file says what a link means.
const (
	OwnTrace         rdf.IRI = vocab.Own + "trace"
	OwnUpstream      rdf.IRI = vocab.Own + "Upstream"
	OwnDownstream    rdf.IRI = vocab.Own + "Downstream"
	OwnSuspect       rdf.IRI = vocab.Own + "suspect"
	OwnInverse       rdf.IRI = vocab.Own + "inverse"
	OSLCInverseLabel rdf.IRI = vocab.OSLC + "inverseLabel"
)

// OwnColumnHeading gives a property another heading in exported spreadsheets than its title.
const OwnColumnHeading rdf.IRI = vocab.Own + "columnHeading"
