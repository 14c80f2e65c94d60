package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// VoID is the namespace of the Vocabulary of Interlinked Datasets.
const VoID = "http://rdfs.org/ns/void#"

// Terms of the void namespace.
const (
	VoIDDatasetClass            rdf.IRI = VoID + "Dataset"
	VoIDDatasetDescriptionClass rdf.IRI = VoID + "DatasetDescription"
	VoIDSubset                  rdf.IRI = VoID + "subset"
	VoIDTriples                 rdf.IRI = VoID + "triples"
	VoIDEntities                rdf.IRI = VoID + "entities"
	VoIDClassPartition          rdf.IRI = VoID + "classPartition"
	VoIDClass                   rdf.IRI = VoID + "class"
	VoIDDataDump                rdf.IRI = VoID + "dataDump"
	VoIDURISpace                rdf.IRI = VoID + "uriSpace"
	VoIDURILookupEndpoint       rdf.IRI = VoID + "uriLookupEndpoint"
	VoIDSPARQLEndpoint          rdf.IRI = VoID + "sparqlEndpoint"
	VoIDVocabulary              rdf.IRI = VoID + "vocabulary"
	VoIDRootResource            rdf.IRI = VoID + "rootResource"
)

// FOAFPrimaryTopic says which dataset a description is about.
const FOAFPrimaryTopic rdf.IRI = vocab.FOAF + "primaryTopic"
