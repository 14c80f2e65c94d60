package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// OwnReviewState holds the state of a requirement in its built-in workflow.
const OwnReviewState rdf.IRI = vocab.Own + "reviewState"

// Terms by which a workflow says that it is optional, and what is approved in it.
const (
	OwnOptional rdf.IRI = vocab.Own + "optional"
	OwnApproves rdf.IRI = vocab.Own + "approves"
	OwnLapsesTo rdf.IRI = vocab.Own + "lapsesTo"
)

// The properties that record a resource's latest approval.
const (
	OwnApprovedBy           rdf.IRI = vocab.Own + "approvedBy"
	OwnApprovedAt           rdf.IRI = vocab.Own + "approvedAt"
	OwnApprovedVersion      rdf.IRI = vocab.Own + "approvedVersion"
	OwnApprovedDigest       rdf.IRI = vocab.Own + "approvedDigest"
	OwnChangedSinceApproval rdf.IRI = vocab.Own + "changedSinceApproval"
)

// OwnChangedFile has a value for each time that an attachment was replaced or removed while the resource's text referred to it.
const OwnChangedFile rdf.IRI = vocab.Own + "changedFile"

// Terms of the review of a document.
const (
	OwnReviewClass    rdf.IRI = vocab.Own + "Review"
	OwnReviewer       rdf.IRI = vocab.Own + "reviewer"
	OwnReviewStatus   rdf.IRI = vocab.Own + "reviewStatus"
	OwnReviewBaseline rdf.IRI = vocab.Own + "reviewBaseline"
	OwnEndedBy        rdf.IRI = vocab.Own + "endedBy"
	OwnEndedAt        rdf.IRI = vocab.Own + "endedAt"

	OwnApprovalClass   rdf.IRI = vocab.Own + "Approval"
	OwnObjectionClass  rdf.IRI = vocab.Own + "Objection"
	OwnInReview        rdf.IRI = vocab.Own + "inReview"
	OwnReviewedItem    rdf.IRI = vocab.Own + "reviewedItem"
	OwnReviewedVersion rdf.IRI = vocab.Own + "reviewedVersion"
	OwnReviewedDigest  rdf.IRI = vocab.Own + "reviewedDigest"
)
