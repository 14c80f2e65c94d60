package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// Config is the namespace of OSLC Configuration Management.
const Config = "http://open-services.net/ns/config#"

// Terms of the oslc_config namespace.
const (
	ConfigBaselineClass      rdf.IRI = Config + "Baseline"
	ConfigConfigurationClass rdf.IRI = Config + "Configuration"
	ConfigContributionClass  rdf.IRI = Config + "Contribution"
	ConfigStreamClass        rdf.IRI = Config + "Stream"
	ConfigAcceptedBy         rdf.IRI = Config + "acceptedBy"
	ConfigAccepts            rdf.IRI = Config + "accepts"
	ConfigBaselineOfStream   rdf.IRI = Config + "baselineOfStream"
	ConfigBaselines          rdf.IRI = Config + "baselines"
	ConfigBranch             rdf.IRI = Config + "branch"
	ConfigComponent          rdf.IRI = Config + "component"
	ConfigConfiguration      rdf.IRI = Config + "configuration"
	ConfigContribution       rdf.IRI = Config + "contribution"
	ConfigContributionOrder  rdf.IRI = Config + "contributionOrder"
	ConfigOverrides          rdf.IRI = Config + "overrides"
	ConfigPreviousBaseline   rdf.IRI = Config + "previousBaseline"
	ConfigSelections         rdf.IRI = Config + "selections"
	ConfigStreams            rdf.IRI = Config + "streams"
)

// Terms of other namespaces that configurations have.
const (
	OSLCArchived       rdf.IRI = vocab.OSLC + "archived"
	ProvWasDerivedFrom rdf.IRI = "http://www.w3.org/ns/prov#wasDerivedFrom"
)

// Auto is the namespace of OSLC Automation.
const Auto = "http://open-services.net/ns/auto#"

// Terms by which an oslc_config:Activity reports its progress and its result.
const (
	AutoState    rdf.IRI = Auto + "state"
	AutoComplete rdf.IRI = Auto + "complete"
	AutoCanceled rdf.IRI = Auto + "canceled"
	DCReferences rdf.IRI = vocab.DC + "references"
)

// Terms of the oslcd namespace that configurations have.
const (
	// OwnStoreID holds the store.ConfigurationID of a baseline or a stream.
	OwnStoreID rdf.IRI = vocab.Own + "storeID"
	// OwnIsBaseline and OwnIsLeaf say, of a contribution from another server, that it
	// is a baseline, and that it can have no contributions of its own.
	OwnIsBaseline rdf.IRI = vocab.Own + "isBaseline"
	OwnIsLeaf     rdf.IRI = vocab.Own + "isLeaf"
)
