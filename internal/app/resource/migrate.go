package resource

import (
	"cmp"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// When a workflow or a hierarchy changes, the stored resources are migrated in the
// same write, in every stream. If one of them cannot be, the write fails and nothing
// changes. Baselines stay as they are.

// migrateProject brings a project's resources of some shapes from an earlier schema
// into line with the present one. It returns how many it changed, and adds those
// that have no state in their new workflow to unmapped.
func (w *Writer) migrateProject(project *catalog.Project, before *shapes.Schema, changed []*shapes.Shape, unmapped unmappedStates) (count int, err error) {
	if len(changed) == 0 {
		return 0, nil
	}
	err = w.inEachStream(project, func(w *Writer) error {
		migrated, err := w.migrateStream(project, before, changed, unmapped)
		count += migrated
		return err
	})
	return count, err
}

// migrateStream is migrateProject for the Writer's own stream.
func (w *Writer) migrateStream(project *catalog.Project, before *shapes.Schema, changed []*shapes.Shape, unmapped unmappedStates) (count int, err error) {
	var classes []rdf.Term
	for _, shape := range changed {
		classes = append(classes, shape.Class.Term())
		if err := w.checkActions(catalog.Collection{Project: project, Shape: shape}); err != nil {
			return 0, err
		}
	}
	where := append(w.Members(project, nil), query.Equals(vocab.RDFType, classes...))
	result, err := w.all.Find(w.Context, query.Query{Where: where}, query.Page{})
	if err != nil {
		return 0, err
	}
	for _, hit := range result.Hits {
		rec := new(record.Record)
		if err := w.all.Load(rec, store.Key{Number: hit.Number}, nil); err != nil {
			return 0, err
		}
		old := w.ResourceOf(rec)
		if old == nil || !slices.ContainsFunc(changed, func(s *shapes.Shape) bool { return s.Class == old.Shape.Class }) {
			continue
		}
		oldShape := before.ShapeOf(rec.Graph.Objects(rec.Subject(), vocab.RDFType))
		migrated, err := newEdit(w, old).migrate(cmp.Or(oldShape, new(shapes.Shape)), unmapped)
		if err != nil {
			return 0, err
		}
		if migrated != old {
			count++
		}
	}
	return count, nil
}

// needsMigration reports whether a shape's workflow or hierarchy is not the one that its
// resources had. Those of a new subclass had the shape of a superclass, if any.
func needsMigration(shape *shapes.Shape, before *shapes.Schema) bool {
	old := cmp.Or(before.ShapeOf(slices.Values(shape.Classes())), new(shapes.Shape))
	return !shape.Workflow.Equal(old.Workflow) || hasNewHierarchy(shape, old)
}

func hasNewHierarchy(shape, old *shapes.Shape) bool {
	return shape.Hierarchy != nil && (old.Hierarchy == nil || old.Hierarchy.Parent != shape.Hierarchy.Parent)
}

// checkActions refuses an action whose link would hide stored values, or that requires
// or clears a property which no update could set, such as a misspelt predicate.
func (w *Writer) checkActions(c catalog.Collection) error {
	if c.Shape.Workflow == nil || c.Shape.Base != nil && c.Shape.Base.Workflow != nil && c.Shape.Workflow.PerProject {
		return nil // the check of the superclass covers it
	}
	s := c.Project.Schema
	for _, action := range c.Shape.Workflow.Actions {
		for _, property := range action.Properties() {
			if IsDerived(property) {
				return s.ActionOnFixedProperty(c.Shape, action, property)
			} else if IsStandard(property) && !w.IsKnownProperty(property) {
				return fault.UnknownProperty.With(s.Name(property))
			}
		}
		count, err := w.View.Count(w.Context, append(w.Members(c.Project, c.Shape), query.Has{Property: action.Property}))
		if err != nil {
			return err
		} else if count > 0 || IsDerived(action.Property) {
			return s.ActionPropertyTaken(c.Shape, action)
		}
	}
	return nil
}

// leaveWorkflow removes what only an earlier shape's workflow has set, and puts the state into the present one's property.
func (e *edit) leaveWorkflow(old *shapes.Shape) {
	if old.Workflow != nil {
		for _, property := range old.Workflow.Derived {
			if !e.shape.WorkflowSets(property) {
				e.after.Set(property)
			}
		}
	}
	if old.HasOptionalWorkflow() && !e.shape.IsState(old.Workflow.Property) && e.after.First(old.Workflow.Property).Value() == old.Workflow.Initial.Status {
		e.after.Set(old.Workflow.Property)
	}
	if workflow := e.shape.Workflow; workflow != nil {
		moves := old.Workflow != nil && old.Workflow.Property != workflow.Property && !old.Workflow.Optional && !workflow.Optional
		if moves && e.after.First(workflow.Property).IsZero() {
			e.after.Set(workflow.Property, e.before.Values[old.Workflow.Property]...)
			e.after.Set(old.Workflow.Property)
		}
	}
}

// migrate stores the resource as its shape now requires, given the shape that it had.
func (e *edit) migrate(old *shapes.Shape, unmapped unmappedStates) (*Resource, error) {
	if hasNewHierarchy(e.shape, old) {
		e.noteAcyclic(e.shape.Hierarchy.Parent)
	}
	e.leaveWorkflow(old)
	if workflow := e.shape.Workflow; workflow != nil {
		at, ok := e.migratedPosition()
		if !ok && workflow.Optional && (old == e.shape || !old.IsState(workflow.Property)) { // a value from before the workflow stays
			at, ok = workflow.Initial.Enter(0), true
		}
		if !ok {
			name := e.old.Identifier()
			if e.Configuration != nil {
				name = e.Configuration.Title + ": " + name
			}
			unmapped.add(e.after.Values[workflow.Property], name)
			return e.old, nil
		}
		e.setPosition(at)
	}
	if err := e.migrateApproval(old); err != nil {
		return nil, err
	}
	return e.store(Update{})
}

// migratedPosition returns the resource's position in a workflow that is new to it:
// in the state that its value names or, if it has no value, in the initial one. It
// returns false if there is no such state, or if open work would have no action there.
func (e *edit) migratedPosition() (shapes.Position, bool) {
	workflow := e.shape.Workflow
	switch values := e.after.Values[workflow.Property]; len(values) {
	case 0:
	case 1:
		name, ok := e.shape.Property(workflow.Property).Choose(values[0])
		if !ok {
			return shapes.Position{}, false
		}
		e.after.Set(workflow.Property, name)
	default:
		return shapes.Position{}, false
	}
	at := positionOf(workflow, e.after.First)
	return at, at.Predicates&shapes.Open == 0 || len(workflow.Available(at)) > 0
}

// unmappedStates holds the identifiers of the resources that a new workflow has no
// place for, by the stored name of their state.
type unmappedStates map[string][]string

func (u unmappedStates) add(values []rdf.Term, identifier string) {
	names := make([]string, len(values))
	for i, v := range values {
		names[i] = v.Value()
	}
	name := strings.Join(names, ", ")
	u[name] = append(u[name], identifier)
}

// err returns a message filled with their number and some examples, or nil if there are none.
func (u unmappedStates) err(message *fault.Message) error {
	if len(u) == 0 {
		return nil
	}
	const examples = 3
	var total int
	var groups []string
	for _, name := range slices.Sorted(maps.Keys(u)) {
		identifiers := u[name]
		total += len(identifiers)
		if len(identifiers) > examples {
			identifiers = append(identifiers[:examples:examples], "…")
		}
		groups = append(groups, strconv.Quote(name)+" ("+strings.Join(identifiers, ", ")+")")
	}
	return message.With(strconv.Itoa(total), strings.Join(groups, "; "))
}
