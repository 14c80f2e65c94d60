package terms

import (
	"oslcd/rdf"
	"oslcd/vocab"
)

// Terms of the oslc_config namespace for discovery, components and versions.
const (
	ConfigComponentClass       rdf.IRI = Config + "Component"
	ConfigChangeSetClass       rdf.IRI = Config + "ChangeSet"
	ConfigSelectionsClass      rdf.IRI = Config + "Selections"
	ConfigSettingsClass        rdf.IRI = Config + "ConfigurationSettings"
	ConfigVersionResourceClass rdf.IRI = Config + "VersionResource"
	ConfigCommitted            rdf.IRI = Config + "committed"
	ConfigConfigurations       rdf.IRI = Config + "configurations"
	ConfigDefaultConfiguration rdf.IRI = Config + "defaultConfiguration"
	ConfigGlobalService        rdf.IRI = Config + "globalConfigurationService"
	ConfigSelects              rdf.IRI = Config + "selects"
	ConfigServiceProviders     rdf.IRI = Config + "cmServiceProviders"
	ConfigSettings             rdf.IRI = Config + "configurationSettings"
	ConfigVersionID            rdf.IRI = Config + "versionId"
)

// DCIsVersionOf leads from a version to its concept resource.
const DCIsVersionOf rdf.IRI = vocab.DC + "isVersionOf"

// Prov is the namespace of PROV-O.
const Prov = "http://www.w3.org/ns/prov#"

// JazzGlobalConfig is the namespace in which clients of Jazz look for a provider of global configurations.
const JazzGlobalConfig = "http://jazz.net/ns/globalconfig#"
