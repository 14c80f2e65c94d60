package resource

import (
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// Projects returns the projects that the caller may read, of those that the configuration selects.
func (r *Reader) Projects() []*catalog.Project {
	return slices.DeleteFunc(slices.Clone(r.Catalog.Projects), func(p *catalog.Project) bool { return !r.scope.Has(p.Key) })
}

// RequireProjects is Projects for a listing of them: an anonymous caller who would see none
// is asked to sign in, since clients send their credentials only when asked.
func (r *Reader) RequireProjects() ([]*catalog.Project, error) {
	if projects := r.Projects(); len(projects) > 0 {
		return projects, nil
	}
	return nil, r.Caller.NotFoundError(nil)
}

// Project returns a project that the caller may read. One that the configuration does not select seems empty.
func (r *Reader) Project(key string) (*catalog.Project, error) {
	if project := r.Catalog.Project(key); project != nil && r.Caller.RoleIn(project) >= access.CanRead {
		return project, nil
	}
	return nil, r.Caller.NotFoundError(fault.NoSuchProject.With(key))
}

// Collection returns a collection by the two names in its IRI.
func (r *Reader) Collection(projectKey, name string) (catalog.Collection, error) {
	project, err := r.Project(projectKey)
	if err != nil {
		return catalog.Collection{}, err
	}
	shape := project.Schema.ByCollection(name)
	if shape == nil {
		return catalog.Collection{}, catalog.NoSuchType(project.Schema, name)
	}
	return catalog.Collection{Project: project, Shape: shape}, nil
}

// Members returns the condition that a record is a resource of a project, or of
// any if that is nil, and of a shape, or of any if that is nil.
func (r *Reader) Members(project *catalog.Project, shape *shapes.Shape) query.And {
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

// IsResource returns the condition that a node is a resource, and not a blank
// node or a foreign subject.
func (r *Reader) IsResource() query.Condition { return r.Members(nil, nil) }

// ProjectToWriteIn returns the project for a new resource that names none: the default
// one, or else the only one that the caller may write to.
func (r *Reader) ProjectToWriteIn() (*catalog.Project, error) {
	open := slices.DeleteFunc(r.Projects(), func(p *catalog.Project) bool { return r.Caller.RoleIn(p) < access.CanWrite })
	switch {
	case len(open) == 0:
		return nil, r.Caller.Require(access.CanWrite, nil)
	case len(open) == 1 || open[0].Key == catalog.DefaultProject:
		return open[0], nil
	}
	keys := make([]string, len(open))
	for i, project := range open {
		keys[i] = project.Key
	}
	return nil, fault.ProjectRequired.With(strings.Join(keys, ", "))
}
