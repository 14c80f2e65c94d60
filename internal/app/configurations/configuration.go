package configurations

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// The parts of the IRIs that the package's documentation lists.
const (
	Path               = "/configurations/"
	ComponentsPath     = "/components/"
	ConfigurationsPath = "/configurations" // follows a component's IRI
	BaselinesPath      = "/baselines"      // follows a stream's IRI
	StreamsPath        = "/streams"        // follows a baseline's IRI
	SelectionsPath     = "/selections"     // follows a configuration's IRI
	VersionsPath       = "/versions/"      // follows a resource's IRI

	mainPrefix = Path + MainName + "-"
)

// MainName is the name of the stream that every project has.
const MainName = "main"

// MainIRI returns the IRI of a project's stream main.
func MainIRI(project string) rdf.IRI { return rdf.IRI(mainPrefix + project) }

// ComponentIRI returns the IRI of a project's component.
func ComponentIRI(project string) rdf.IRI { return rdf.IRI(ComponentsPath + project) }

// A Configuration is a baseline or a stream of this server.
type Configuration struct {
	IRI     rdf.IRI
	Project *catalog.Project
	Name    string // oslc:shortTitle; unique in the project, and never changed
	Details

	Baseline bool
	Global   bool // it has Contributions, and selects nothing itself
	Archived bool // it is left out of lists and takes no changes, but can still be read

	Stream        rdf.IRI        // of which a baseline was made
	Previous      rdf.IRI        // the stream's latest baseline or the one that it started from; for a baseline, the one before
	DerivedFrom   rdf.IRI        // the baseline that a stream started from
	Branch        rdf.IRI        // oslc_config:branch, which means nothing to this server
	Contributions []Contribution // in their order

	Created time.Time // zero for a main stream
	Creator rdf.IRI   // a user's person, or ""

	id     store.ConfigurationID // Main for a global one
	header record.Header         // zero but for IRI and Project if there is no record
}

// Details are what stays editable of any configuration, a baseline too. They are plain text.
type Details struct {
	Title       string // the name, if it is left empty
	Description string
	Tags        []string
}

// A Contribution is a configuration's place in a global one. Of several that select the
// same project, the first counts, depth first.
type Contribution struct {
	Configuration rdf.IRI // another server's is absolute
	// Order sorts the contributions, as text. If one is left empty, all are numbered as they are given.
	Order string
	// Overrides, if set, is a configuration that is ignored, with its contributions, wherever it comes later.
	Overrides rdf.IRI

	isBaseline, isLeaf bool // of another server's configuration
}

// IsMain reports whether c is its project's stream main.
func (c *Configuration) IsMain() bool { return strings.HasPrefix(string(c.IRI), mainPrefix) }

// Validators wraps the description in a Resource without a shape, for ETags and preconditions.
func (c *Configuration) Validators() *resource.Resource {
	header := c.header
	header.Changed = cmp.Or(header.Changed, epoch)
	return &resource.Resource{Record: &record.Record{Header: header}, Project: c.Project}
}

// epoch is the date of a main stream in RDF, where some clients need one.
var epoch = time.Unix(0, 0).UTC()

// Description returns the configuration in the vocabulary of OSLC Configuration Management. The graph is the caller's.
func (c *Configuration) Description() rdf.Description {
	d := rdf.Description{Subject: c.IRI.Term()}
	add := func(property rdf.IRI, v rdf.Term) {
		if v.Value() != "" {
			d.Graph.Add(d.Subject, property, v)
		}
	}
	if c.Baseline {
		add(vocab.RDFType, terms.ConfigBaselineClass.Term())
		add(terms.ConfigStreams, (c.IRI + StreamsPath).Term())
	} else {
		add(vocab.RDFType, terms.ConfigStreamClass.Term())
		add(terms.ConfigBaselines, (c.IRI + BaselinesPath).Term())
	}
	add(vocab.RDFType, terms.ConfigConfigurationClass.Term())
	add(vocab.DCIdentifier, rdf.String(strings.TrimPrefix(string(c.IRI), Path)))
	add(vocab.OSLCShortTitle, rdf.String(c.Name))
	add(vocab.DCTitle, rdf.String(c.Title))
	add(vocab.DCDescription, rdf.String(c.Details.Description))
	for _, tag := range c.Tags {
		add(vocab.DCSubject, rdf.String(tag))
	}
	add(vocab.DCCreated, literal.OfTime(cmp.Or(c.Created, epoch)))
	add(vocab.DCModified, literal.OfTime(cmp.Or(c.header.Changed, epoch)))
	add(vocab.DCCreator, c.Creator.Term())
	add(vocab.OSLCServiceProvider, c.Project.IRI().Term())
	add(terms.ConfigComponent, ComponentIRI(c.Project.Key).Term())
	add(terms.ConfigBaselineOfStream, c.Stream.Term())
	add(terms.ConfigPreviousBaseline, c.Previous.Term())
	add(terms.ProvWasDerivedFrom, c.DerivedFrom.Term())
	add(terms.ConfigBranch, c.Branch.Term())
	add(terms.ConfigAcceptedBy, terms.ConfigConfigurationClass.Term())
	if !c.Global {
		add(terms.ConfigSelections, (c.IRI + SelectionsPath).Term())
	} else if !c.Baseline {
		add(terms.ConfigAccepts, terms.ConfigConfigurationClass.Term())
	}
	if c.Archived {
		add(terms.OSLCArchived, literal.OfBool(true))
	}
	for i, contribution := range c.Contributions {
		node := contributionNode(c, i)
		d.Graph.Add(d.Subject, terms.ConfigContribution, node)
		d.Graph.Add(node, vocab.RDFType, terms.ConfigContributionClass.Term())
		d.Graph.Add(node, terms.ConfigConfiguration, contribution.Configuration.Term())
		d.Graph.Add(node, terms.ConfigContributionOrder, rdf.String(contribution.Order))
		if contribution.Overrides != "" {
			d.Graph.Add(node, terms.ConfigOverrides, contribution.Overrides.Term())
		}
	}
	return d
}

func contributionNode(of *Configuration, i int) rdf.Term {
	return rdf.Blank("c" + strings.TrimPrefix(string(of.IRI), Path) + "x" + strconv.Itoa(i))
}

// graph returns the triples of the configuration's record.
func (c *Configuration) graph() rdf.Graph {
	g := c.Description().Graph
	if c.id != store.Main {
		g.Add(c.IRI.Term(), terms.OwnStoreID, rdf.Typed(strconv.FormatUint(uint64(c.id), 10), vocab.XSDInteger))
	}
	for i, contribution := range c.Contributions {
		if contribution.isBaseline {
			g.Add(contributionNode(c, i), terms.OwnIsBaseline, literal.OfBool(true))
		}
		if contribution.isLeaf {
			g.Add(contributionNode(c, i), terms.OwnIsLeaf, literal.OfBool(true))
		}
	}
	return g
}

// fromRecord undoes graph.
func fromRecord(rec *record.Record, project *catalog.Project) *Configuration {
	id, _ := strconv.ParseUint(rec.Value(terms.OwnStoreID).Value(), 10, 32) // 0 if there is none
	c := &Configuration{
		IRI: rec.IRI, Project: project, Name: rec.Value(vocab.OSLCShortTitle).Value(),
		Details:  Details{Title: rec.Value(vocab.DCTitle).Value(), Description: rec.Value(vocab.DCDescription).Value()},
		Baseline: rec.Graph.Has(rec.Subject(), vocab.RDFType, terms.ConfigBaselineClass.Term()),
		Global:   rec.Value(terms.ConfigSelections).IsZero(),
		Archived: literal.IsTrue(rec.Value(terms.OSLCArchived)),
		Stream:   rec.Value(terms.ConfigBaselineOfStream).IRI(), Previous: rec.Value(terms.ConfigPreviousBaseline).IRI(),
		DerivedFrom: rec.Value(terms.ProvWasDerivedFrom).IRI(), Branch: rec.Value(terms.ConfigBranch).IRI(),
		Creator: rec.Value(vocab.DCCreator).IRI(), id: store.ConfigurationID(id), header: rec.Header,
	}
	if !c.IsMain() {
		c.Created = resource.InstantOf(rec.Value(vocab.DCCreated))
	}
	for tag := range rec.Graph.Objects(rec.Subject(), vocab.DCSubject) {
		c.Tags = append(c.Tags, tag.Value())
	}
	if !c.Global {
		return c
	}
	nodes := graphs.NodesOf(rec.Graph)
	for node := range rec.Graph.Objects(rec.Subject(), terms.ConfigContribution) {
		value := func(property rdf.IRI) rdf.Term { return nodes[node].Object(node, property) }
		c.Contributions = append(c.Contributions, Contribution{
			Configuration: value(terms.ConfigConfiguration).IRI(), Order: value(terms.ConfigContributionOrder).Value(), Overrides: value(terms.ConfigOverrides).IRI(),
			isBaseline: literal.IsTrue(value(terms.OwnIsBaseline)), isLeaf: literal.IsTrue(value(terms.OwnIsLeaf)),
		})
	}
	return c
}

// unstoredMain returns a main stream that has no record.
func unstoredMain(project *catalog.Project) *Configuration {
	iri := MainIRI(project.Key)
	return &Configuration{IRI: iri, Project: project, Name: MainName, Details: Details{Title: MainName}, header: record.Header{IRI: iri, Project: project.Key}}
}

func (c *Configuration) setDetails(d Details) {
	c.Details = Details{Title: cmp.Or(strings.TrimSpace(d.Title), c.Name), Description: d.Description}
	for _, tag := range d.Tags {
		tag = strings.TrimSpace(tag)
		if tag != "" && !slices.Contains(c.Tags, tag) {
			c.Tags = append(c.Tags, tag)
		}
	}
}

// projectContext returns what c, which is not global, selects.
func (c *Configuration) projectContext() resource.ProjectContext {
	return resource.ProjectContext{Project: c.Project.Key, IRI: c.IRI, Title: c.Title, ID: c.id, Baseline: c.Baseline, Archived: c.Archived}
}

// Context returns the context of a configuration that is not global. For any configuration there is Service.Resolve.
func (c *Configuration) Context() *resource.ConfigurationContext {
	in := &resource.ConfigurationContext{IRI: c.IRI, Title: c.Title, Baseline: c.Baseline, Global: c.Global}
	if !c.Global {
		in.Projects = []resource.ProjectContext{c.projectContext()}
	}
	return in
}

// quoted returns how a message names the configuration.
func (c *Configuration) quoted() string { return strconv.Quote(c.Name) }
