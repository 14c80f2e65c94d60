package vocab

import "oslcd/rdf"

// Own is the namespace of oslcd's own vocabulary, which docs/operator/shapes.md describes.
const Own = "urn:oslcd:vocab#"

// Terms of the oslcd namespace that resources have.
const (
	OwnReleaseClass     rdf.IRI = Own + "Release"
	OwnRelease          rdf.IRI = Own + "release"
	OwnTargetDate       rdf.IRI = Own + "targetDate"
	OwnFormerIdentifier rdf.IRI = Own + "formerIdentifier"
	OwnFormerDiscussion rdf.IRI = Own + "formerDiscussion"
	OwnCommentOn        rdf.IRI = Own + "commentOn"
	OwnChild            rdf.IRI = Own + "child"    // the inverse of a type's parent link, such as oslc_cm:parent
	OwnChildren         rdf.IRI = Own + "children" // the collection of those
)

// Terms of a resource's history.
const (
	OwnHistory          rdf.IRI = Own + "history"
	OwnHistoryClass     rdf.IRI = Own + "History"
	OwnRevisionClass    rdf.IRI = Own + "Revision"
	OwnCreationClass    rdf.IRI = Own + "Creation"
	OwnVersion          rdf.IRI = Own + "version"
	OwnEdit             rdf.IRI = Own + "edit"
	OwnRemoved          rdf.IRI = Own + "removed"
	OwnAdded            rdf.IRI = Own + "added"
	OwnOldOrder         rdf.IRI = Own + "oldOrder"
	OwnNewOrder         rdf.IRI = Own + "newOrder"
	OwnDeletionClass    rdf.IRI = Own + "Deletion"
	OwnRestorationClass rdf.IRI = Own + "Restoration"
	OwnRestore          rdf.IRI = Own + "restore" // where a POST undoes a deletion
	OwnSkipped          rdf.IRI = Own + "skipped" // a link that a restoration left out
)

// The predicate and the function by which SPARQL reaches the text index.
const (
	OwnSearch rdf.IRI = Own + "search"
	OwnScore  rdf.IRI = Own + "score"
)

// OwnPredefinedQuery is the oslc:usage of a query capability that has a condition of its own.
const OwnPredefinedQuery rdf.IRI = Own + "predefinedQuery"

// Custom is the namespace of the properties that an import makes of a
// spreadsheet's columns, where no shape has one for them.
const Custom = "urn:oslcd:custom#"
