package resource

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/store"
)

// AddShapes adds a file of shapes, in the place of an earlier one of that name. If it
// changes a type's workflow, the type's resources are migrated as in SetWorkflow, so
// call it in Service.Reconfigure.
func (w *Writer) AddShapes(source shapes.Source) error {
	if err := w.Caller.Require(access.CanAdminister, nil); err != nil {
		return err
	}
	before := w.Catalog
	w.Tx.migrating = true
	if err := w.reconfigure(func(tx *store.Tx) error { return catalog.PutShapes(tx, source) }); err != nil {
		return err
	}
	if err := source.CheckTerms(); err != nil {
		return err
	}
	if err := w.inEachStream(nil, func(w *Writer) error { return w.checkRemovedShapes(before.Schema) }); err != nil {
		return err
	}
	if err := w.migrateAll(before); err != nil {
		return fault.InFile.With(source.Name).Because(err)
	}
	return nil
}

// checkRemovedShapes refuses to leave resources without a shape.
func (w *Writer) checkRemovedShapes(before *shapes.Schema) error {
	for _, shape := range before.Shapes {
		if w.Catalog.Schema.ByClass(shape.Class) != nil {
			continue
		}
		count, err := w.View.Count(w.Context, w.Members(nil, shape))
		if err != nil {
			return err
		} else if count > 0 {
			return fault.TypeInUse.With(before.Name(shape.Class), strconv.Itoa(count))
		}
	}
	return nil
}

// migrateAll migrates, in every project, the types that behave otherwise than in an earlier catalog.
func (w *Writer) migrateAll(before *catalog.Catalog) error {
	unmapped := unmappedStates{}
	for _, project := range w.Catalog.Projects {
		old := before.Project(project.Key).Schema
		changed := slices.DeleteFunc(slices.Clone(project.Schema.Shapes), func(s *shapes.Shape) bool { return !needsMigration(s, old) })
		if _, err := w.migrateProject(project, old, changed, unmapped); err != nil {
			return err
		}
	}
	if err := unmapped.err(fault.StatesInUse); err != nil {
		return err
	}
	return w.CheckCycles()
}

// SetWorkflow gives a project the workflow in a source or, for nil, the built-in one.
// Each resource that follows it goes to the state that has its status as a name or an
// alias; if one has no such state, nothing changes. It returns how many got another
// status or other predicates, which may be all, so call it in Service.Reconfigure.
func (w *Writer) SetWorkflow(key string, source *shapes.Source) (migrated int, err error) {
	before, err := w.Project(key)
	if err != nil {
		return 0, err
	}
	if err := w.Caller.Require(access.CanAdminister, before); err != nil {
		return 0, err
	}
	if err := before.CheckNotArchived(); err != nil {
		return 0, err
	}
	if err := w.reconfigure(func(tx *store.Tx) error { return catalog.PutWorkflow(tx, key, source) }); err != nil {
		return 0, err
	}
	project := w.Catalog.Project(key)
	following := slices.DeleteFunc(slices.Clone(project.Schema.Shapes), func(s *shapes.Shape) bool { return s.Workflow == nil || !s.Workflow.PerProject })
	unmapped := unmappedStates{}
	if migrated, err = w.migrateProject(project, before.Schema, following, unmapped); err != nil {
		return 0, err
	}
	return migrated, unmapped.err(fault.WorkflowLacksUsedStatus)
}

// OwnWorkflow returns the source of a project's workflow, or nil if it follows the built-in one.
func (r *Reader) OwnWorkflow(project *catalog.Project) (*shapes.Source, error) {
	return catalog.OwnWorkflow(r.View, project)
}

// reconfigure changes the catalog's settings, and continues with the new catalog.
// It fails if that cannot be built.
func (w *Writer) reconfigure(change func(*store.Tx) error) error {
	if err := change(w.Tx.Tx); err != nil {
		return err
	}
	r, err := w.service.reader(w.Context, w.Caller, w.all)
	if err == nil {
		w.Reader, w.Tx.catalog = r, r.Catalog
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

// SetPublic sets whether anybody may read a project, or only users with a role.
func (w *Writer) SetPublic(key string, public bool) error {
	return w.EditProject(key, func(s *catalog.ProjectSettings) { s.Public = public })
}

// SetArchived archives a project, which makes it read-only, or undoes that.
func (w *Writer) SetArchived(key string, archived bool) error {
	return w.EditProject(key, func(s *catalog.ProjectSettings) { s.Archived = archived })
}

// EditProject changes some of a project's settings.
func (w *Writer) EditProject(key string, change func(*catalog.ProjectSettings)) error {
	project, err := w.Project(key)
	if err != nil {
		return err
	}
	settings := project.ProjectSettings
	change(&settings)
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

// AddShapes is Writer.AddShapes in a write of its own, since a new workflow may
// change every resource of its type. It returns the schema from before and after.
func (s *Service) AddShapes(ctx context.Context, caller access.Caller, source shapes.Source) (before, after *shapes.Schema, err error) {
	err = s.Reconfigure(ctx, caller, func(w *Writer) error {
		before = w.Catalog.Schema
		err := w.AddShapes(source)
		after = w.Catalog.Schema
		return err
	})
	return before, after, err
}
