package vocab

import "oslcd/rdf"

// CM is the namespace of OSLC Change Management 2.0 and 3.0.
const CM = "http://open-services.net/ns/cm#"

// Terms of the oslc_cm namespace.
const (
	CMChangeRequestClass    rdf.IRI = CM + "ChangeRequest"
	CMDefectClass           rdf.IRI = CM + "Defect"
	CMTaskClass             rdf.IRI = CM + "Task"
	CMEnhancementClass      rdf.IRI = CM + "Enhancement"
	CMDefectUsage           rdf.IRI = CM + "defect"
	CMTaskUsage             rdf.IRI = CM + "task"
	CMStatus                rdf.IRI = CM + "status"
	CMState                 rdf.IRI = CM + "state"
	CMCloseDate             rdf.IRI = CM + "closeDate"
	CMPriority              rdf.IRI = CM + "priority"
	CMSeverity              rdf.IRI = CM + "severity"
	CMParent                rdf.IRI = CM + "parent"
	CMRelatedChangeRequest  rdf.IRI = CM + "relatedChangeRequest"
	CMImplementsRequirement rdf.IRI = CM + "implementsRequirement"
	CMAffectsRequirement    rdf.IRI = CM + "affectsRequirement"
	CMTracksRequirement     rdf.IRI = CM + "tracksRequirement"
	CMDuplicateOf           rdf.IRI = CM + "duplicateOf"

	CMOpen        rdf.IRI = CM + "open"
	CMInProgress  rdf.IRI = CM + "inProgress"
	CMInProgress2 rdf.IRI = CM + "inprogress" // as CM 2.0 spells it
	CMFixed       rdf.IRI = CM + "fixed"
	CMClosed      rdf.IRI = CM + "closed"
	CMApproved    rdf.IRI = CM + "approved"
	CMReviewed    rdf.IRI = CM + "reviewed"
	CMVerified    rdf.IRI = CM + "verified"
	CMDuplicate   rdf.IRI = CM + "duplicate"

	CMStateClosed     rdf.IRI = CM + "Closed"
	CMStateVerified   rdf.IRI = CM + "Verified"
	CMStateFixed      rdf.IRI = CM + "Fixed"
	CMStateInProgress rdf.IRI = CM + "Inprogress"
	CMStateReviewed   rdf.IRI = CM + "Reviewed"
	CMStateApproved   rdf.IRI = CM + "Approved"

	CMPriorityHigh   rdf.IRI = CM + "High"
	CMPriorityMedium rdf.IRI = CM + "Medium"
	CMPriorityLow    rdf.IRI = CM + "Low"

	CMSeverityBlocker  rdf.IRI = CM + "Blocker"
	CMSeverityCritical rdf.IRI = CM + "Critical"
	CMSeverityMajor    rdf.IRI = CM + "Major"
	CMSeverityNormal   rdf.IRI = CM + "Normal"
	CMSeverityMinor    rdf.IRI = CM + "Minor"
)
