package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// OwnPartOf leads from a part, such as an attachment's descriptor, to its resource.
const OwnPartOf rdf.IRI = vocab.Own + "partOf"

// Terms of OSLC Core 3.0 Attachments.
const (
	OSLCAttachmentContainerClass  rdf.IRI = vocab.OSLC + "AttachmentContainer"
	OSLCAttachmentDescriptorClass rdf.IRI = vocab.OSLC + "AttachmentDescriptor"
	OSLCAttachmentSize            rdf.IRI = vocab.OSLC + "attachmentSize"
	DCFormat                      rdf.IRI = vocab.DC + "format"
)

// OwnSHA256 is the hash of an attachment's content, in lower-case hex.
const OwnSHA256 rdf.IRI = vocab.Own + "sha256"

// OwnMediaType is an attachment's media type with its parameters, which dcterms:format cannot hold.
const OwnMediaType rdf.IRI = vocab.Own + "mediaType"

// MediaTypes is the namespace of the resources that stand for media types.
const MediaTypes = "http://purl.org/NET/mediatypes/"
