package rdf

// The terms that the syntaxes themselves are defined with. Package vocab, which
// imports this one, has all others.
const (
	rdfNS = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"
	xsdNS = "http://www.w3.org/2001/XMLSchema#"

	rdfFirst      IRI = rdfNS + "first"
	rdfJSON       IRI = rdfNS + "JSON"
	rdfLangString IRI = rdfNS + "langString"
	rdfNil        IRI = rdfNS + "nil"
	rdfRest       IRI = rdfNS + "rest"
	rdfType       IRI = rdfNS + "type"
	rdfObject     IRI = rdfNS + "object"
	rdfPredicate  IRI = rdfNS + "predicate"
	rdfStatement  IRI = rdfNS + "Statement"
	rdfSubject    IRI = rdfNS + "subject"
	rdfValue      IRI = rdfNS + "value"
	rdfXMLLiteral IRI = rdfNS + "XMLLiteral"

	dctermsTitle IRI = "http://purl.org/dc/terms/title"

	xsdBoolean IRI = xsdNS + "boolean"
	xsdDecimal IRI = xsdNS + "decimal"
	xsdDouble  IRI = xsdNS + "double"
	xsdInteger IRI = xsdNS + "integer"
	xsdString  IRI = xsdNS + "string"
)
