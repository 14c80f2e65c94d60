package resource

import (
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// AddAttributes gives types further properties in one project, in all of its configurations.
// One that is there is widened, so what it took before stays valid. Whoever may write
// in the project may do that. Projects and shapes that were read before it are stale afterwards,
// so it returns the project anew.
func (w *Writer) AddAttributes(project *catalog.Project, added ...shapes.Attribute) (*catalog.Project, error) {
	if err := w.MayWrite(project); err != nil {
		return nil, err
	}
	all := slices.Clone(w.Catalog.Project(project.Key).Attributes)
	index := map[[2]rdf.IRI]int{}
	for i, a := range all {
		index[[2]rdf.IRI{a.Class, a.Definition}] = i
	}
	for _, a := range added {
		key := [2]rdf.IRI{a.Class, a.Definition}
		if i, ok := index[key]; ok {
			all[i] = all[i].Widen(a)
		} else if shape := w.Catalog.Schema.ByClass(a.Class); shape != nil && shape.Property(a.Definition) == nil {
			index[key], all = len(all), append(all, a)
		}
	}
	return w.storeAttributes(project, all)
}

// RemoveAttribute takes an attribute out of a project's shapes. Its values stay, as those of any property that no shape has.
func (w *Writer) RemoveAttribute(project *catalog.Project, property rdf.IRI) error {
	if err := w.Caller.Require(access.CanAdminister, project); err != nil {
		return err
	}
	if err := project.CheckNotArchived(); err != nil {
		return err
	}
	left := slices.DeleteFunc(slices.Clone(project.Attributes), func(a shapes.Attribute) bool { return a.Definition == property })
	if len(left) == len(project.Attributes) {
		return fault.UnknownProperty.With(project.Schema.Name(property))
	}
	_, err := w.storeAttributes(project, left)
	return err
}

func (w *Writer) storeAttributes(project *catalog.Project, all []shapes.Attribute) (*catalog.Project, error) {
	if err := catalog.PutAttributes(w.Tx.Tx, project.Key, all); err != nil {
		return nil, err
	}
	next, err := w.service.catalog.Of(w.all)
	if err != nil {
		return nil, err
	}
	w.Catalog = next
	return next.Project(project.Key), nil
}
