package configurations

import (
	"cmp"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/strhash"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Component is a project, as OSLC Configuration Management sees it.
type Component struct{ *catalog.Project }

// IRI returns the component's IRI, which is not its project's.
func (c Component) IRI() rdf.IRI { return ComponentIRI(c.Key) }

// Digest returns a number that changes with the component's description.
func (c Component) Digest() uint64 {
	var seed uint64
	if c.Archived {
		seed = 1
	}
	return strhash.Sum(seed, c.Key, c.Title, c.ProjectSettings.Description)
}

// Validators is as for a Configuration. A project has no date, so its Digest stands for a version.
func (c Component) Validators() *resource.Resource {
	header := record.Header{IRI: c.IRI(), Project: c.Key, Version: c.Digest(), Changed: epoch}
	return &resource.Resource{Record: &record.Record{Header: header}, Project: c.Project}
}

// Description returns the component's triples. The graph is the caller's.
func (c Component) Description() rdf.Description {
	d := rdf.Description{Subject: c.IRI().Term()}
	d.Graph.Add(d.Subject, vocab.RDFType, terms.ConfigComponentClass.Term())
	d.Graph.Add(d.Subject, vocab.DCIdentifier, rdf.String(c.Key))
	d.Graph.Add(d.Subject, vocab.DCTitle, rdf.String(c.Title))
	if text := c.ProjectSettings.Description; text != "" {
		d.Graph.Add(d.Subject, vocab.DCDescription, rdf.String(text))
	}
	if c.Archived {
		d.Graph.Add(d.Subject, terms.OSLCArchived, literal.OfBool(true))
	}
	d.Graph.Add(d.Subject, vocab.OSLCServiceProvider, c.Project.IRI().Term())
	d.Graph.Add(d.Subject, terms.ConfigConfigurations, (c.IRI() + ConfigurationsPath).Term())
	return d
}

// AddComponent makes a project with an empty baseline. Without a key it gets one from its title.
func AddComponent(w *resource.Writer, key string, d Details) (Component, error) {
	if key == "" && strings.TrimSpace(d.Title) == "" {
		return Component{}, fault.ComponentNeedsName
	}
	key = cmp.Or(key, w.Catalog.FreeKey(d.Title, "component"))
	if err := w.AddProject(key, catalog.ProjectSettings{Title: d.Title, Description: d.Description}); err != nil {
		return Component{}, err
	}
	_, err := AddBaseline(w, MainIRI(key), Draft{Name: "initial"})
	return Component{w.Catalog.Project(key)}, err
}

// SetComponentDetails replaces the title and the description of a project. It has no tags.
func SetComponentDetails(w *resource.Writer, key string, condition resource.Precondition, d Details) (Component, error) {
	project, err := w.Project(key)
	if err != nil {
		return Component{}, err
	}
	settings := project.ProjectSettings
	settings.Title, settings.Description = d.Title, d.Description
	if err := w.ChangeProject(project, settings); err != nil {
		return Component{}, err
	}
	return Component{w.Catalog.Project(key)}, condition.Check(Component{project}.Validators())
}
