package catalog

import (
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Project is an OSLC service provider.
type Project struct {
	Key string
	ProjectSettings
	Schema *shapes.Schema
	// ShapesDigest is the same on every node, and changes with the shapes that are added.
	ShapesDigest uint64

	// Attributes are the properties that imports have added to its types. Schema has them.
	Attributes       []shapes.Attribute
	AttributesDigest uint64

	WorkflowDigest string // of its own workflow; "" with the built-in one
	changed        catalogTimes
	stored         bool // false for the default project until its settings are set
}

// IRI returns the project's IRI.
func (p *Project) IRI() rdf.IRI { return rdf.IRI("/projects/" + p.Key) }

// ProjectSettings is what an administrator can set for a project.
type ProjectSettings struct {
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	Public      bool   `json:"public,omitempty"` // anybody may read it
	Archived    bool   `json:"archived,omitempty"`
}

// CheckNotArchived returns the refusal of every change in an archived project, or nil.
func (p *Project) CheckNotArchived() error {
	if p != nil && p.Archived {
		return fault.ProjectArchived.With(p.Key)
	}
	return nil
}

// SplitArchived separates the archived projects from the others.
func SplitArchived(projects []*Project) (active, archived []*Project) {
	for _, project := range projects {
		if project.Archived {
			archived = append(archived, project)
		} else {
			active = append(active, project)
		}
	}
	return active, archived
}

// Changes returns the collection of all of a project's change requests.
func (p *Project) Changes() Collection {
	return Collection{p, p.Schema.ByClass(vocab.CMChangeRequestClass)}
}

// ForPeople returns the project as it is shown to a caller who may read only the
// users' persons in it, and so not its title or description.
func (p *Project) ForPeople() *Project {
	return &Project{Key: p.Key, ProjectSettings: ProjectSettings{Title: "People"}, Schema: p.Schema, ShapesDigest: p.ShapesDigest, changed: p.changed}
}

// A Collection is a project's resources of one shape, subclasses included. Its
// IRI is their creation factory and their query base.
type Collection struct {
	Project *Project
	Shape   *shapes.Shape
}

// IRI returns the collection's IRI.
func (c Collection) IRI() rdf.IRI {
	return rdf.IRI("/projects/" + c.Project.Key + "/" + c.Shape.Collection)
}

// ShapeIRI returns the IRI of the shape as the project has it.
func (c Collection) ShapeIRI() rdf.IRI { return c.IRI() + "/shape" }

// SelectionDialogIRI returns the IRI of the page that picks from the collection.
func (c Collection) SelectionDialogIRI() rdf.IRI { return c.IRI() + "/select" }

// CreationDialogIRI returns the IRI of the page that adds to the collection.
func (c Collection) CreationDialogIRI() rdf.IRI { return c.IRI() + "/create" }

// The size in which both dialogs fit, in CSS units.
const (
	DialogWidth  = "680px"
	DialogHeight = "520px"
)

// NoSuchType returns the error for a name that no type has.
func NoSuchType(s *shapes.Schema, name string) error {
	names := make([]string, len(s.Shapes))
	for i, shape := range s.Shapes {
		names[i] = shape.Collection
	}
	return fault.NoSuchType.With(name, strings.Join(names, ", "))
}
