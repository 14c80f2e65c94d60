package jazz

import (
	"net/http"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/vocab"
)

// IBM's Python client tells a stream from a baseline by its URI, and can only create one through a task
// that it polls. So configurations have these further addresses, each with an owl:sameAs to its URI.
const (
	configCatalogPath  = "/rm/cm/catalog"
	configProviderPath = "/rm/cm/provider"
	componentsPath     = "/rm/cm/components/" // the container of a project's one component
	componentPath      = "/rm/cm/component/"
	streamPath         = "/rm/cm/stream/"
	baselinePath       = "/rm/cm/baseline/"
	taskPath           = "/rm/cm/task/"

	// initialPrefix begins the identifier under which a main stream has the title that the client takes by default.
	initialPrefix = "initial-"
)

// ConfigurationIRI returns the IRI of the configuration that an address of this package stands for, and any other IRI as it is.
func ConfigurationIRI(address rdf.IRI) rdf.IRI {
	for _, path := range [...]string{streamPath, baselinePath} {
		if id, ok := strings.CutPrefix(string(address), path); ok {
			return rdf.IRI(configurations.Path + strings.TrimPrefix(id, initialPrefix))
		}
	}
	return address
}

func idOf(configuration rdf.IRI) rdf.IRI { return configuration[len(configurations.Path):] }

func addressOf(c *configurations.Configuration) rdf.IRI {
	if c.Baseline {
		return baselinePath + idOf(c.IRI)
	}
	return streamPath + idOf(c.IRI)
}

// sendDocument answers with what describe adds to a document about the request's path.
func sendDocument(x *exchange.Exchange, class rdf.IRI, describe func(*resource.Reader, response.Document) error) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	d := response.NewDocument(rdf.IRI(x.Path).Term(), class)
	x.SetConfiguration(resource.Metadata) // whose changes give the document its state
	if err := x.Read(func(r *resource.Reader) error { return describe(r, d) }); err != nil {
		return err
	}
	out.Options.Prefixes = vocab.Prefixes()
	out.Options.Prefixes["oslc_config"] = terms.Config
	return out.Send(http.StatusOK, *d.Description)
}

func getConfigCatalog(x *exchange.Exchange) error {
	return sendDocument(x, vocab.OSLCServiceProviderCatalogClass, func(r *resource.Reader, d response.Document) error {
		d.Link(vocab.OSLCDomain, terms.Config)
		d.Child(vocab.OSLCServiceProvider, vocab.OSLCServiceProviderClass, configProviderPath).Text(vocab.DCTitle, "Components")
		_, err := r.RequireProjects()
		return err
	})
}

// getConfigProvider has a factory with each project's title, which the client reads as the list of its components.
func getConfigProvider(x *exchange.Exchange) error {
	return sendDocument(x, vocab.OSLCServiceProviderClass, func(r *resource.Reader, d response.Document) error {
		service := d.Child(vocab.OSLCService, vocab.OSLCServiceClass, "")
		service.Link(vocab.OSLCDomain, terms.Config)
		projects, err := r.RequireProjects()
		for _, project := range projects {
			factory := service.Child(vocab.OSLCCreationFactory, vocab.OSLCCreationFactoryClass, "")
			factory.Text(vocab.DCTitle, project.Title)
			factory.Link(vocab.OSLCCreation, rdf.IRI(componentsPath+project.Key))
		}
		return err
	})
}

func sendOfProject(x *exchange.Exchange, class rdf.IRI, describe func(*catalog.Project, response.Document)) error {
	return sendDocument(x, class, func(r *resource.Reader, d response.Document) error {
		project, err := r.Project(x.Named.ByName("project"))
		if err == nil {
			describe(project, d)
		}
		return err
	})
}

func getComponents(x *exchange.Exchange) error {
	return sendOfProject(x, vocab.LDP+"BasicContainer", func(project *catalog.Project, d response.Document) {
		d.Link(vocab.LDPContains, rdf.IRI(componentPath+project.Key))
	})
}

func getComponent(x *exchange.Exchange) error {
	return sendOfProject(x, terms.ConfigComponentClass, func(project *catalog.Project, d response.Document) {
		d.Text(vocab.DCTitle, project.Title)
		d.Link(terms.ConfigConfigurations, rdf.IRI(componentPath+project.Key+configurations.ConfigurationsPath))
		d.Link(owlSameAs, configurations.ComponentIRI(project.Key))
	})
}

// configurationInPath returns the configuration that the path names, if it is of the kind that the path says.
func configurationInPath(x *exchange.Exchange, r *resource.Reader) (*configurations.Configuration, error) {
	c, err := configurations.Get(r, ConfigurationIRI(rdf.IRI(streamPath+x.Named.ByName("id"))))
	if err == nil && !strings.HasPrefix(x.Route, taskPath) && c.Baseline != strings.HasPrefix(x.Route, baselinePath) {
		return nil, fault.NoSuchAddress.With(x.Path, x.URL("/rm/rootservices"))
	}
	return c, err
}

// addConfiguration describes a configuration under an address.
func addConfiguration(g *rdf.Graph, address rdf.IRI, c *configurations.Configuration) {
	node, own := address.Term(), c.Description()
	title, class, children := c.Title, terms.ConfigStreamClass, [2]rdf.IRI{terms.ConfigBaselines, configurations.BaselinesPath}
	if c.Baseline {
		class, children = terms.ConfigBaselineClass, [2]rdf.IRI{terms.ConfigStreams, configurations.StreamsPath}
	} else if strings.HasPrefix(string(address), streamPath+initialPrefix) {
		title = c.Project.Title + " Initial Stream"
	}
	g.Add(node, vocab.RDFType, class.Term())
	g.Add(node, vocab.DCTitle, response.XMLText(title))
	g.Add(node, vocab.DCCreated, own.Graph.Object(own.Subject, vocab.DCCreated))
	g.Add(node, terms.ConfigComponent, rdf.IRI(componentPath+c.Project.Key).Term())
	g.Add(node, children[0], (addressOf(c) + children[1]).Term())
	g.Add(node, owlSameAs, c.IRI.Term())
}

func getConfiguration(x *exchange.Exchange) error {
	return sendDocument(x, "", func(r *resource.Reader, d response.Document) error {
		c, err := configurationInPath(x, r)
		if err == nil {
			addConfiguration(&d.Graph, d.Subject.IRI(), c)
		}
		return err
	})
}

// filterInPath returns the filter for the configurations of the component, the stream or the baseline that the path names.
func filterInPath(x *exchange.Exchange, r *resource.Reader) (configurations.Filter, error) {
	if key := x.Named.ByName("project"); key != "" {
		_, err := r.Project(key)
		return configurations.Filter{Project: key}, err
	}
	switch c, err := configurationInPath(x, r); {
	case err != nil:
		return configurations.Filter{}, err
	case c.Baseline:
		return configurations.Filter{DerivedFrom: c.IRI}, nil
	default:
		return configurations.Filter{Stream: c.IRI}, nil
	}
}

func getConfigurations(x *exchange.Exchange) error {
	return sendDocument(x, vocab.LDP+"Container", func(r *resource.Reader, d response.Document) error {
		filter, err := filterInPath(x, r)
		if err != nil {
			return err
		}
		add := func(address rdf.IRI, c *configurations.Configuration) {
			d.Link(vocab.RDFSMember, address)
			addConfiguration(&d.Graph, address, c)
		}
		found, err := configurations.List(r, filter)
		for _, c := range found {
			add(addressOf(c), c)
			if c.IsMain() {
				add(streamPath+initialPrefix+idOf(c.IRI), c)
			}
		}
		return err
	})
}

// postConfiguration makes a baseline of a stream, or a stream from a baseline. It is done before the answer, which
// is 202 all the same.
func postConfiguration(x *exchange.Exchange) error {
	var from *configurations.Configuration
	err := x.Read(func(r *resource.Reader) (err error) {
		from, err = configurationInPath(x, r)
		return err
	})
	if err != nil {
		return err
	}
	draft, err := readDraft(x)
	if err != nil {
		return err
	}
	var made *configurations.Configuration
	if from.Baseline {
		made, err = x.Configurations.AddStream(x.Context(), x.Caller, x.BaseURL, from.IRI, draft, nil)
	} else {
		made, err = x.Configurations.AddBaseline(x.Context(), x.Caller, x.BaseURL, from.IRI, draft)
	}
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(taskPath+idOf(made.IRI)))
	x.SendStatus(http.StatusAccepted)
	return nil
}

// readDraft reads a title and a description, of whatever subject the client has made up.
func readDraft(x *exchange.Exchange) (configurations.Draft, error) {
	draft := configurations.Draft{AdjustName: true}
	g, err := x.ReadRDF(rdf.IRI(x.Path), vocab.Prefixes())
	for _, t := range g {
		switch t.Predicate {
		case vocab.DCTitle:
			draft.Title = literal.PlainText(t.Object)
		case vocab.DCDescription:
			draft.Description = literal.PlainText(t.Object)
		}
	}
	return draft, err
}

// getTask describes the task that made a configuration, which is complete from the start.
func getTask(x *exchange.Exchange) error {
	return sendDocument(x, terms.Config+"Activity", func(r *resource.Reader, d response.Document) error {
		c, err := configurationInPath(x, r)
		if err != nil {
			return err
		}
		d.Link(terms.Auto+"state", terms.Auto+"complete")
		d.Link(terms.Auto+"verdict", terms.Auto+"passed")
		d.Link(vocab.DC+"references", addressOf(c))
		return nil
	})
}
