package mcp

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// projectNamed returns the project with a key or a title, or nil for "".
func projectNamed(r *resource.Reader, n name) (*catalog.Project, error) {
	if n == "" {
		return nil, nil
	}
	project, err := r.Project(string(n))
	if err == nil {
		return project, nil
	}
	visible := r.Projects()
	matching := slices.DeleteFunc(slices.Clone(visible), func(p *catalog.Project) bool {
		return !naming.SameName(p.Key, string(n)) && !naming.SameName(p.Title, string(n))
	})
	if len(matching) == 1 {
		return matching[0], nil
	}
	return nil, r.Caller.NotFoundError(fault.ChooseProject.With(strconv.Quote(string(n)), join(showAll(visible, keyOf))))
}

func keyOf(project *catalog.Project) string {
	if project == nil {
		return ""
	}
	return project.Key
}

func join(names []string) string { return cmp.Or(strings.Join(names, ", "), "—") }

// collectionNamed returns a project and a type, either of which is nil if it is not named.
func collectionNamed(r *resource.Reader, project, kind name) (in catalog.Collection, err error) {
	in.Project, err = projectNamed(r, project)
	if err != nil || kind == "" {
		return in, err
	}
	schema := r.Catalog.Schema
	if in.Project != nil {
		schema = in.Project.Schema
	}
	in.Shape, err = shapeNamed(schema, kind)
	return in, err
}

func shapeNamed(schema *shapes.Schema, n name) (*shapes.Shape, error) {
	if shape := schema.ByName(string(n)); shape != nil {
		return shape, nil
	}
	return nil, catalog.NoSuchType(schema, strconv.Quote(string(n)))
}

// noSuchProperty returns the error that lists a shape's properties. The read-only ones come last, since a message truncates a long list.
func noSuchProperty(shape *shapes.Shape, n string) error {
	var writable, readOnly []string
	for _, p := range shape.Properties {
		switch {
		case !p.HasPlainName() || p.Hidden:
		case p.ReadOnly:
			readOnly = append(readOnly, p.Name)
		default:
			writable = append(writable, p.Name)
		}
	}
	return fault.ChooseProperty.With(shape.Title, strconv.Quote(n), join(append(writable, readOnly...)))
}

// actionNamed returns the action with a name, or else an available one with that label or target state.
func actionNamed(res *resource.Resource, n string) (*shapes.Action, error) {
	available := res.Actions()
	if workflow := res.Shape.Workflow; workflow != nil {
		for _, a := range slices.Concat(available, workflow.Actions) { // the application says why one is not available
			if naming.SameName(a.Name, n) || naming.SameName(a.Title, n) || res.Project.Schema.Name(a.Property) == n {
				return a, nil
			}
		}
		status, _ := res.Shape.Property(workflow.Property).Choose(rdf.String(n))
		for _, a := range available {
			if a.To != nil && a.To.Status == status.Value() {
				return a, nil
			}
		}
	}
	return nil, fault.ChooseAction.With(res.Identifier(), strconv.Quote(n), join(actionNames(res)))
}

func actionNames(res *resource.Resource) []string {
	return showAll(res.Actions(), func(a *shapes.Action) string { return a.Name })
}
