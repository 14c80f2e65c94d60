package ops

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/query"
	"oslcd/internal/schema"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Project is an OSLC service provider.
type Project struct {
	Key string
	ProjectSettings
	Schema *schema.Schema
	// ShapesDigest is the same on every node, and changes with the shapes that are added.
	ShapesDigest uint64

	workflowDigest string // of its own workflow; "" with the built-in one
	changed        catalogTimes
}

// ProjectSettings is what an administrator says of a project.
type ProjectSettings struct {
	Title       string `json:"title"`
	Description string `json:"description,omitempty"`
	Public      bool   `json:"public,omitempty"` // anybody may read it
}

// IRI returns the project's IRI.
func (p *Project) IRI() rdf.IRI { return rdf.IRI("/projects/" + p.Key) }

// A Collection is a project's resources of one shape, subclasses included. Its
// IRI is their creation factory and their query base.
type Collection struct {
	Project *Project
	Shape   *schema.Shape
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

// Projects returns the projects that the caller may read.
func (r *Reader) Projects() []*Project {
	return slices.DeleteFunc(slices.Clone(r.Catalog.Projects), func(p *Project) bool { return !r.scope.Has(p.Key) })
}

// SomeProjects is Projects for a listing of them: a stranger who would see none
// is asked to sign in, since clients send their credentials only when asked.
func (r *Reader) SomeProjects() ([]*Project, error) {
	if projects := r.Projects(); len(projects) > 0 {
		return projects, nil
	}
	return nil, r.Caller.unseen(nil)
}

// Project returns a project that the caller may read.
func (r *Reader) Project(key string) (*Project, error) {
	if project := r.Catalog.project(key); project != nil && r.scope.Has(key) {
		return project, nil
	}
	return nil, r.Caller.unseen(fault.NoSuchProject.With(key))
}

// Collection returns a collection by the two names in its IRI.
func (r *Reader) Collection(projectKey, name string) (Collection, error) {
	project, err := r.Project(projectKey)
	if err != nil {
		return Collection{}, err
	}
	shape := project.Schema.ByCollection(name)
	if shape == nil {
		return Collection{}, NoSuchType(project.Schema, name)
	}
	return Collection{project, shape}, nil
}

// NoSuchType returns the error for a name that no type has.
func NoSuchType(s *schema.Schema, name string) error {
	names := make([]string, len(s.Shapes))
	for i, shape := range s.Shapes {
		names[i] = shape.Collection
	}
	return fault.NoSuchType.With(name, strings.Join(names, ", "))
}

// AddProject creates a project. Its title defaults to its key.
func (w *Writer) AddProject(key string, settings ProjectSettings) error {
	if err := w.Caller.Require(CanAdminister, nil); err != nil {
		return err
	}
	if !schema.IsURLName(key) {
		return fault.BadName.With(strconv.Quote(key))
	}
	for _, other := range w.Catalog.Projects {
		if strings.EqualFold(other.Key, key) {
			return fault.ProjectExists.With(other.Key)
		}
	}
	return w.storeProject(key, settings)
}

// ChangeProject replaces a project's settings.
func (w *Writer) ChangeProject(project *Project, settings ProjectSettings) error {
	if err := w.Caller.Require(CanAdminister, project); err != nil {
		return err
	}
	return w.storeProject(project.Key, settings)
}

// SetPublic settles whether anybody may read a project, or only users with a role.
func (w *Writer) SetPublic(key string, public bool) error {
	project, err := w.Project(key)
	if err != nil {
		return err
	}
	settings := project.ProjectSettings
	settings.Public = public
	return w.ChangeProject(project, settings)
}

func (w *Writer) storeProject(key string, settings ProjectSettings) error {
	settings.Title = cmp.Or(strings.TrimSpace(settings.Title), key)
	for _, other := range w.Catalog.Projects {
		// Clients choose a provider by its title, some whatever its case.
		if other.Key != key && strings.EqualFold(other.Title, settings.Title) {
			return fault.ProjectExists.With(other.Key)
		}
	}
	encoded, err := json.Marshal(settings)
	if err != nil {
		return err
	}
	return w.reconfigure(projectPrefix+key, encoded)
}

// members returns the condition that a record is a resource of a project, or of
// any if that is nil, and of a shape, or of any if that is nil.
func (r *Reader) members(project *Project, shape *schema.Shape) query.And {
	var providers []rdf.Term
	for _, p := range r.Catalog.Projects {
		if project == nil || p.Key == project.Key {
			providers = append(providers, p.IRI().Term())
		}
	}
	members := append(make(query.And, 0, 3), query.Equals(vocab.OSLCServiceProvider, providers...))
	if shape != nil {
		members = append(members, query.Equals(vocab.RDFType, shape.Class.Term()))
	}
	return members
}
