package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// TRS is the namespace of OSLC Tracked Resource Sets.
const TRS = "http://open-services.net/ns/core/trs#"

// Terms of the trs namespace.
const (
	TRSTrackedResourceSetClass rdf.IRI = TRS + "TrackedResourceSet"
	TRSBaseClass               rdf.IRI = TRS + "Base"
	TRSChangeLogClass          rdf.IRI = TRS + "ChangeLog"
	TRSCreationClass           rdf.IRI = TRS + "Creation"
	TRSModificationClass       rdf.IRI = TRS + "Modification"
	TRSDeletionClass           rdf.IRI = TRS + "Deletion"
	TRSTrackedResourceSet      rdf.IRI = TRS + "trackedResourceSet"
	TRSBase                    rdf.IRI = TRS + "base"
	TRSChangeLog               rdf.IRI = TRS + "changeLog"
	TRSCutoffEvent             rdf.IRI = TRS + "cutoffEvent"
	TRSChange                  rdf.IRI = TRS + "change"
	TRSPrevious                rdf.IRI = TRS + "previous"
	TRSChanged                 rdf.IRI = TRS + "changed"
	TRSOrder                   rdf.IRI = TRS + "order"
)

// Terms of the ldp namespace that the base of a Tracked Resource Set uses. Those
// for paging are from a draft, which followers still read.
const (
	LDPMember    rdf.IRI = vocab.LDP + "member"
	LDPPageClass rdf.IRI = vocab.LDP + "Page"
	LDPPageOf    rdf.IRI = vocab.LDP + "pageOf"
	LDPNextPage  rdf.IRI = vocab.LDP + "nextPage"
)
