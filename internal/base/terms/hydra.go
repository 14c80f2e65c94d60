package terms

import "oslcd/rdf"

// Hydra is the namespace of the Hydra Core Vocabulary.
const Hydra = "http://www.w3.org/ns/hydra/core#"

// Terms of the hydra namespace.
const (
	HydraCollectionClass            rdf.IRI = Hydra + "Collection"
	HydraPartialCollectionViewClass rdf.IRI = Hydra + "PartialCollectionView"
	HydraSearch                     rdf.IRI = Hydra + "search"
	HydraTemplate                   rdf.IRI = Hydra + "template"
	HydraVariableRepresentation     rdf.IRI = Hydra + "variableRepresentation"
	HydraExplicitRepresentation     rdf.IRI = Hydra + "ExplicitRepresentation"
	HydraMapping                    rdf.IRI = Hydra + "mapping"
	HydraVariable                   rdf.IRI = Hydra + "variable"
	HydraProperty                   rdf.IRI = Hydra + "property"
	HydraTotalItems                 rdf.IRI = Hydra + "totalItems"
	HydraItemsPerPage               rdf.IRI = Hydra + "itemsPerPage"
	HydraFirst                      rdf.IRI = Hydra + "first"
	HydraNext                       rdf.IRI = Hydra + "next"
	HydraPrevious                   rdf.IRI = Hydra + "previous"
	// The names that next and previous had when Triple Pattern Fragments were specified.
	HydraNextPage     rdf.IRI = Hydra + "nextPage"
	HydraPreviousPage rdf.IRI = Hydra + "previousPage"
)
