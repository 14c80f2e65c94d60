package core

import (
	"maps"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// domainsOf returns the domains of a schema's shapes, in their order.
func domainsOf(s *shapes.Schema) (domains []rdf.IRI) {
	for _, shape := range s.Shapes {
		if !slices.Contains(domains, shape.Domain()) {
			domains = append(domains, shape.Domain())
		}
	}
	return domains
}

// getCatalog lists the projects. Every project serves every domain, so the
// catalogs differ only in the domains that they announce.
func getCatalog(x *exchange.Exchange) error {
	var projects []*catalog.Project
	var domains []rdf.IRI
	err := x.Read(func(r *resource.Reader) (err error) {
		domains = domainsOf(r.Catalog.Schema)
		projects, err = r.RequireProjects()
		return err
	})
	if err != nil {
		return err
	}
	switch x.Path {
	case cmCatalog:
		domains = []rdf.IRI{vocab.CM}
	case rmCatalog:
		domains = []rdf.IRI{vocab.RM}
	case qmCatalog:
		domains = []rdf.IRI{vocab.QM}
	case catalogPath, wellKnownCatalog:
	default:
		return fault.NoSuchAddress.With(x.Path, x.URL(rootServicesPath))
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	d := response.NewDocument(rdf.IRI(x.Path).Term(), vocab.OSLCServiceProviderCatalogClass)
	// A plain string, since one client takes the first XML literal with a project's title for that project.
	d.Add(vocab.DCTitle, rdf.String("Projects"))
	addPublisher(d)
	for _, domain := range domains {
		d.Link(vocab.OSLCDomain, domain)
	}
	for _, project := range projects {
		describeProject(d.Child(vocab.OSLCServiceProvider, vocab.OSLCServiceProviderClass, project.IRI()), project)
	}
	return out.Send(http.StatusOK, *d.Description)
}

func addPublisher(d response.Document) {
	publisher := d.Child(vocab.DCPublisher, vocab.OSLCPublisherClass, "")
	publisher.Add(vocab.DCTitle, rdf.String("oslcd"))
	publisher.Add(vocab.DCIdentifier, rdf.String("oslcd"))
}

func describeProject(d response.Document, project *catalog.Project) {
	d.Text(vocab.DCTitle, project.Title)
	d.Text(vocab.DCDescription, project.Description)
	d.Link(vocab.OSLCDetails, rdf.IRI(exchange.ProjectAreasPath+"/"+project.Key))
	if project.Archived {
		d.Add(terms.OSLCArchived, literal.OfBool(true))
	}
}

func getProvider(x *exchange.Exchange) error {
	project, saved, err := projectWithViews(x)
	if err != nil {
		return err
	}
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	d := response.NewDocument(project.IRI().Term(), vocab.OSLCServiceProviderClass)
	describeProject(d, project)
	addPublisher(d)
	for _, domain := range domainsOf(project.Schema) {
		if x.Domain != "" && domain != x.Domain {
			continue
		}
		service := d.Child(vocab.OSLCService, vocab.OSLCServiceClass, "")
		service.Link(vocab.OSLCDomain, domain)
		first := true
		for _, shape := range project.Schema.Preferred() {
			if shape.Domain() == domain {
				addCapabilities(service, catalog.Collection{Project: project, Shape: shape}, first)
				first = false
			}
		}
		for _, shape := range project.Schema.Shapes {
			if shape.Domain() == domain && (shape.Base == nil || shape.Base.Workflow == nil) {
				addPredefinedQueries(service, catalog.Collection{Project: project, Shape: shape})
			}
		}
		addViews(service, domain, saved)
	}
	prefixes := project.Schema.Prefixes
	for _, prefix := range slices.Sorted(maps.Keys(prefixes)) {
		definition := d.Child(vocab.OSLCPrefixDefinition, vocab.OSLCPrefixDefinitionClass, "")
		definition.Add(vocab.OSLCPrefix, rdf.String(prefix))
		definition.Link(vocab.OSLCPrefixBase, rdf.IRI(prefixes[prefix]))
	}
	return out.Send(http.StatusOK, *d.Description)
}

// addCapabilities gives a type one entry of each kind, with that type alone,
// since clients disagree on whether the first or the last entry for a type wins.
func addCapabilities(service response.Document, c catalog.Collection, isDefault bool) {
	entry := func(property, class rdf.IRI, title string) response.Document {
		d := service.Child(property, class, "")
		d.Text(vocab.DCTitle, title)
		d.Add(vocab.OSLCLabel, rdf.String(c.Shape.Title))
		d.Link(vocab.OSLCResourceType, c.Shape.Class)
		if isDefault {
			d.Link(vocab.OSLCUsage, vocab.OSLCDefault)
		}
		return d
	}
	factory := entry(vocab.OSLCCreationFactory, vocab.OSLCCreationFactoryClass, c.Shape.Title+": create")
	factory.Link(vocab.OSLCCreation, c.IRI())
	factory.Link(vocab.OSLCResourceShape, c.ShapeIRI())
	if usage, ok := cmUsages[c.Shape.Class]; ok {
		factory.Link(vocab.OSLCUsage, usage)
	}
	capability := entry(vocab.OSLCQueryCapability, vocab.OSLCQueryCapabilityClass, c.Shape.Title+": query")
	capability.Link(vocab.OSLCQueryBase, c.IRI())
	capability.Link(vocab.OSLCResourceShape, c.IRI()+queryShapePath)
	addDialogs(service, c, isDefault)
}

// addPredefinedQueries comes after all other capabilities and gives these no type,
// so that no client takes one of them for the query of all change requests.
func addPredefinedQueries(service response.Document, c catalog.Collection) {
	for _, q := range listing.PredefinedQueries(c) {
		d := service.Child(vocab.OSLCQueryCapability, vocab.OSLCQueryCapabilityClass, "")
		d.Text(vocab.DCTitle, c.Shape.Title+": "+strings.ToLower(q.Title))
		d.Add(vocab.OSLCLabel, rdf.String(q.Title))
		d.Link(vocab.OSLCUsage, vocab.OwnPredefinedQuery)
		d.Link(vocab.OSLCQueryBase, listing.QueryIRI(c, q.Name))
		d.Link(vocab.OSLCResourceShape, c.IRI()+queryShapePath)
	}
}

// cmUsages are how CM 2.0, which has no subclasses, tells its factories apart.
var cmUsages = map[rdf.IRI]rdf.IRI{vocab.CMDefectClass: vocab.CMDefectUsage, vocab.CMTaskClass: vocab.CMTaskUsage}
