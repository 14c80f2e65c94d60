package codec

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// common lists the IRIs that are stored as their position here. It is part of
// the file format: changing it in any way needs a new format version.
var common = [...]rdf.IRI{
	"", // 0 says that the IRI is written in full
	vocab.RDFType, vocab.DCTitle, vocab.DCDescription, vocab.DCIdentifier,
	vocab.DCType, vocab.DCSubject, vocab.DCCreator, vocab.DCContributor,
	vocab.DCCreated, vocab.DCModified,
	vocab.OSLCServiceProvider, vocab.OSLCInstanceShape, vocab.OSLCShortTitle, vocab.OSLCShortID,
	vocab.OSLCModifiedBy, vocab.OSLCDiscussedBy, vocab.OSLCComment,
	vocab.CMStatus, vocab.CMState, vocab.CMCloseDate, vocab.CMPriority,
	vocab.CMSeverity, vocab.CMParent, vocab.CMRelatedChangeRequest, vocab.CMImplementsRequirement,
	vocab.CMAffectsRequirement, vocab.CMTracksRequirement, vocab.CMDuplicateOf,
	vocab.CMOpen, vocab.CMInProgress, vocab.CMInProgress2, vocab.CMFixed,
	vocab.CMClosed, vocab.CMApproved, vocab.CMReviewed, vocab.CMVerified,
	vocab.CMDuplicate,
	vocab.RMUses, vocab.RMImplementedBy, vocab.RMValidatedBy, vocab.RMSatisfies,
	vocab.RMDecomposedBy, vocab.FOAFName, vocab.FOAFNick, vocab.FOAFMbox,
	vocab.RDFSubject, vocab.RDFPredicate, vocab.RDFObject, vocab.RDFValue,
	vocab.RDFFirst, vocab.RDFRest, vocab.RDFSLabel, vocab.RDFSComment,
	vocab.RDFSMember,
	vocab.RDFNil, vocab.RDFStatementClass, vocab.RDFXMLLiteral, vocab.XSDBoolean,
	vocab.XSDInteger, vocab.XSDDecimal, vocab.XSDDouble, vocab.XSDDate,
	vocab.XSDDateTime,
	vocab.CMChangeRequestClass, vocab.CMDefectClass, vocab.CMTaskClass, vocab.CMEnhancementClass,
	vocab.RMRequirementClass, vocab.RMRequirementCollectionClass, vocab.FOAFPersonClass, vocab.OSLCDiscussionClass,
	vocab.OSLCCommentClass,
	vocab.CMPriorityHigh, vocab.CMPriorityMedium, vocab.CMPriorityLow,
	vocab.CMSeverityBlocker, vocab.CMSeverityCritical, vocab.CMSeverityMajor, vocab.CMSeverityNormal, vocab.CMSeverityMinor,
	vocab.CMStateClosed, vocab.CMStateVerified, vocab.CMStateFixed, vocab.CMStateInProgress,
}

var codes = func() map[rdf.IRI]byte {
	codes := make(map[rdf.IRI]byte, len(common))
	for code, iri := range common {
		codes[iri] = byte(code)
	}
	return codes
}()

// Code returns the byte that stands for a common IRI, or 0 for any other.
func Code(iri rdf.IRI) byte { return codes[iri] }
