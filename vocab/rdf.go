package vocab

import "oslcd/rdf"

// RDF is the namespace of RDF itself.
const RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

// Terms of the rdf namespace.
const (
	RDFType           rdf.IRI = RDF + "type"
	RDFSubject        rdf.IRI = RDF + "subject"
	RDFPredicate      rdf.IRI = RDF + "predicate"
	RDFObject         rdf.IRI = RDF + "object"
	RDFValue          rdf.IRI = RDF + "value"
	RDFFirst          rdf.IRI = RDF + "first"
	RDFRest           rdf.IRI = RDF + "rest"
	RDFNil            rdf.IRI = RDF + "nil"
	RDFLangString     rdf.IRI = RDF + "langString"
	RDFXMLLiteral     rdf.IRI = RDF + "XMLLiteral"
	RDFHTML           rdf.IRI = RDF + "HTML"
	RDFPropertyClass  rdf.IRI = RDF + "Property"
	RDFStatementClass rdf.IRI = RDF + "Statement"
	RDFBagClass       rdf.IRI = RDF + "Bag"
	RDFSeqClass       rdf.IRI = RDF + "Seq"
)
