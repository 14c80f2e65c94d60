package resource

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/store"
)

// AddShapes adds a file of shapes, in the place of an earlier one of that name.
func (w *Writer) AddShapes(source shapes.Source) error {
	if err := w.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	before := w.Catalog.Schema
	if err := w.reconfigure(func(tx *store.Tx) error { return catalog.PutShapes(tx, source) }); err != nil {
		return err
	}
	for _, shape := range before.Shapes {
		if w.Catalog.Schema.ByClass(shape.Class) != nil {
			continue
		}
		count, err := w.all.Count(w.Context, w.Members(nil, shape))
		if err != nil {
			return err
		} else if count > 0 {
			return fault.TypeInUse.With(before.Name(shape.Class), strconv.Itoa(count))
		}
	}
	return nil
}

// reconfigure changes the catalog's settings, and goes on with the catalog that
// results. It fails if there can be none.
func (w *Writer) reconfigure(change func(*store.Tx) error) error {
	if err := change(w.Tx.Tx); err != nil {
		return err
	}
	r, err := w.service.reader(w.Context, w.Caller, w.all)
	if err == nil {
		w.Reader = r
	}
	return err
}

// AddProject creates a project. Its title defaults to its key.
func (w *Writer) AddProject(key string, settings catalog.ProjectSettings) error {
	if err := w.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	if !naming.IsURLName(key) {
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
func (w *Writer) ChangeProject(project *catalog.Project, settings catalog.ProjectSettings) error {
	if err := w.Caller.Require(access.CanAdminister, project); err != nil {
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

func (w *Writer) storeProject(key string, settings catalog.ProjectSettings) error {
	settings.Title = cmp.Or(strings.TrimSpace(settings.Title), key)
	for _, other := range w.Catalog.Projects {
		// Clients choose a provider by its title, some whatever its case.
		if other.Key != key && strings.EqualFold(other.Title, settings.Title) {
			return fault.ProjectExists.With(other.Key)
		}
	}
	return w.reconfigure(func(tx *store.Tx) error { return catalog.PutProject(tx, key, settings) })
}
