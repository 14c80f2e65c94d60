package config

import (
	"net/http"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

const providerTitle = "Components and configurations"

func noSuchAddress(x *exchange.Exchange) error {
	return fault.NoSuchAddress.With(x.Path, x.URL("/rootservices"))
}

// sendDiscovery sends a resource of a class, which describe fills in from the projects that the caller may read.
func sendDiscovery(x *exchange.Exchange, class rdf.IRI, describe func(response.Document, []*catalog.Project)) error {
	var projects []*catalog.Project
	err := x.Read(func(r *resource.Reader) (err error) {
		projects, err = r.RequireProjects()
		return err
	})
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	out.Options.Prefixes = schema.Prefixes
	d := response.NewDocument(rdf.IRI(x.Path).Term(), class)
	describe(d, projects)
	return out.Send(http.StatusOK, *d.Description)
}

// getCatalog lists one provider for all projects, since a global configuration spans them.
func getCatalog(x *exchange.Exchange) error {
	return sendDiscovery(x, vocab.OSLCServiceProviderCatalogClass, func(d response.Document, _ []*catalog.Project) {
		d.Add(vocab.DCTitle, rdf.String("Configuration management"))
		d.Link(vocab.OSLCDomain, terms.Config)
		d.Child(vocab.OSLCServiceProvider, vocab.OSLCServiceProviderClass, providerPath).Text(vocab.DCTitle, providerTitle)
	})
}

func getProvider(x *exchange.Exchange) error {
	return sendDiscovery(x, vocab.OSLCServiceProviderClass, func(d response.Document, projects []*catalog.Project) {
		d.Text(vocab.DCTitle, providerTitle)
		d.Link(terms.TRSTrackedResourceSet, exchange.ConfigurationFeedPath)
		describeService(x, d.Child(vocab.OSLCService, vocab.OSLCServiceClass, ""), projects)
		for _, prefix := range [...]string{"dcterms", "oslc", "oslc_config", "prov", "rdf"} {
			definition := d.Child(vocab.OSLCPrefixDefinition, vocab.OSLCPrefixDefinitionClass, "")
			definition.Add(vocab.OSLCPrefix, rdf.String(prefix))
			definition.Link(vocab.OSLCPrefixBase, rdf.IRI(schema.Prefixes[prefix]))
		}
	})
}

var configurationClasses = []rdf.IRI{terms.ConfigConfigurationClass, terms.ConfigStreamClass, terms.ConfigBaselineClass}

func describeService(x *exchange.Exchange, service response.Document, projects []*catalog.Project) {
	service.Link(vocab.OSLCDomain, terms.Config)
	service.Link(vocab.OSLCUsage, terms.ConfigGlobalService)
	service.Link(terms.ConfigSettings, settingsPath)
	factory := func(title string, creation, shape, class rdf.IRI) response.Document {
		d := service.Child(vocab.OSLCCreationFactory, vocab.OSLCCreationFactoryClass, "")
		d.Text(vocab.DCTitle, title)
		d.Link(vocab.OSLCCreation, creation)
		d.Link(vocab.OSLCResourceShape, shapesPath+shape)
		d.Link(vocab.OSLCResourceType, class)
		return d
	}
	capability := func(title string, base, shape rdf.IRI, classes ...rdf.IRI) {
		d := service.Child(vocab.OSLCQueryCapability, vocab.OSLCQueryCapabilityClass, "")
		d.Text(vocab.DCTitle, title)
		d.Link(vocab.OSLCQueryBase, base)
		d.Link(vocab.OSLCResourceShape, shapesPath+shape)
		for _, class := range classes {
			d.Link(vocab.OSLCResourceType, class)
		}
	}
	factory("Component: create", componentsPath, componentShape, terms.ConfigComponentClass).Link(vocab.OSLCUsage, vocab.OSLCDefault)
	factory("Stream: create", configurationsPath, streamShape, terms.ConfigStreamClass)
	factory("Baseline: create", configurationsPath, baselineShape, terms.ConfigBaselineClass)
	// One client finds a project's components by a GET of the factory that has its title. These
	// have no type, so that no other client takes one of them for the container of all.
	for _, project := range projects {
		own := exchange.WithParameter(x.URL(componentsPath), "oslc.where", "dcterms:identifier="+strconv.Quote(project.Key))
		factory(project.Title, rdf.IRI(own), componentShape, "")
	}
	capability("Component: query", componentsPath, componentsShape, terms.ConfigComponentClass)
	capability("Configuration: query", configurationsPath, configurationsShape, configurationClasses...)
	describeDialog(service.Child(vocab.OSLCSelectionDialog, vocab.OSLCDialogClass, exchange.ConfigurationSelectionPath), exchange.ConfigurationSelectionPath)
	describeDialog(service.Child(vocab.OSLCCreationDialog, vocab.OSLCDialogClass, exchange.ConfigurationCreationPath), exchange.ConfigurationCreationPath)
}

func describeDialog(d response.Document, path string) {
	if path == exchange.ConfigurationCreationPath {
		d.Text(vocab.DCTitle, "Configuration: create")
	} else {
		d.Text(vocab.DCTitle, "Configuration: select")
	}
	d.Add(vocab.OSLCLabel, rdf.String("Configuration"))
	for _, class := range configurationClasses {
		d.Link(vocab.OSLCResourceType, class)
	}
	d.Link(vocab.OSLCDialog, rdf.IRI(path))
	d.Add(vocab.OSLCHintWidth, rdf.String(catalog.DialogWidth))
	d.Add(vocab.OSLCHintHeight, rdf.String(catalog.DialogHeight))
}

// getDialog sends the descriptor of a dialog, whose page is at the same address.
func getDialog(x *exchange.Exchange) error {
	return sendDiscovery(x, vocab.OSLCDialogClass, func(d response.Document, _ []*catalog.Project) { describeDialog(d, x.Path) })
}

// getSettings names a default only to a caller with one project. That of several is the main
// stream of each, for which no one configuration stands.
func getSettings(x *exchange.Exchange) error {
	return sendDiscovery(x, terms.ConfigSettingsClass, func(d response.Document, projects []*catalog.Project) {
		if len(projects) == 1 {
			d.Link(terms.ConfigDefaultConfiguration, configurations.MainIRI(projects[0].Key))
		}
	})
}
