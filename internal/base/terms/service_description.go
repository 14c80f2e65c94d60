package terms

import "oslcd/rdf"

// SD is the namespace of SPARQL 1.1 Service Description.
const SD = "http://www.w3.org/ns/sparql-service-description#"

// Terms of the sd namespace.
const (
	SDServiceClass            rdf.IRI = SD + "Service"
	SDDatasetClass            rdf.IRI = SD + "Dataset"
	SDGraphClass              rdf.IRI = SD + "Graph"
	SDEndpoint                rdf.IRI = SD + "endpoint"
	SDSupportedLanguage       rdf.IRI = SD + "supportedLanguage"
	SDResultFormat            rdf.IRI = SD + "resultFormat"
	SDFeature                 rdf.IRI = SD + "feature"
	SDPropertyFeature         rdf.IRI = SD + "propertyFeature"
	SDExtensionFunction       rdf.IRI = SD + "extensionFunction"
	SDDefaultDataset          rdf.IRI = SD + "defaultDataset"
	SDDefaultGraph            rdf.IRI = SD + "defaultGraph"
	SDDefaultEntailmentRegime rdf.IRI = SD + "defaultEntailmentRegime"
	SDSPARQL10Query           rdf.IRI = SD + "SPARQL10Query"
	SDSPARQL11Query           rdf.IRI = SD + "SPARQL11Query"
	SDSPARQL11Update          rdf.IRI = SD + "SPARQL11Update"
	SDUnionDefaultGraph       rdf.IRI = SD + "UnionDefaultGraph"
	SDBasicFederatedQuery     rdf.IRI = SD + "BasicFederatedQuery"
)

// What a service description names from the W3C's lists of formats and entailment regimes.
const (
	Formats                  = "http://www.w3.org/ns/formats/"
	SimpleEntailment rdf.IRI = "http://www.w3.org/ns/entailment/Simple"
)
