package resource

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// SetWorkflow gives a project the workflow in a source or, for nil, the built-in
// one. Each change request goes to the state that has its status as a name or an
// alias; if one has no such state, nothing changes. It returns how many got
// another status or other predicates, which may be all, so call it in a bulk write.
func (w *Writer) SetWorkflow(key string, source *shapes.Source) (restated int, err error) {
	before, err := w.Project(key)
	if err != nil {
		return 0, err
	}
	if err := w.Caller.Require(access.CanAdminister, before); err != nil {
		return 0, err
	}
	if err := w.reconfigure(func(tx *store.Tx) error { return catalog.PutWorkflow(tx, key, source) }); err != nil {
		return 0, err
	}
	c := w.Catalog.Project(key).Changes()
	if err := w.checkActions(c); err != nil {
		return 0, err
	}
	result, err := w.View.Find(w.Context, query.Query{Where: w.Members(c.Project, c.Shape)}, query.Page{})
	if err != nil {
		return 0, err
	}
	stranded := unmappedStatuses{}
	for _, hit := range result.Hits {
		rec := new(record.Record)
		if err := w.all.Load(rec, store.Key{Number: hit.Number}, nil); err != nil {
			return 0, err
		}
		old := w.ResourceOf(rec)
		if old == nil || old.Shape.Workflow == nil {
			continue
		}
		now, err := newEdit(w, old).restate(stranded)
		if err != nil {
			return 0, err
		} else if now != old {
			restated++
		}
	}
	return restated, stranded.refusal()
}

// checkActions refuses an action that would hide the values of its property, or
// that requires or clears one which no update could give, as a misspelt predicate.
func (w *Writer) checkActions(c catalog.Collection) error {
	for _, action := range c.Shape.Workflow.Actions {
		for _, property := range slices.Concat(action.Requires, action.RequiresOne, action.Removes) {
			if name := c.Project.Schema.Name(property); IsDerived(property) {
				return fault.ActionOnFixedProperty.With(action.Name, name)
			} else if IsStandard(property) && !w.Knows(property) {
				return fault.UnknownProperty.With(name)
			}
		}
		count, err := w.View.Count(w.Context, append(w.Members(c.Project, c.Shape), query.Has{Property: action.Property}))
		if err != nil {
			return err
		} else if count > 0 || IsDerived(action.Property) {
			return fault.ActionPropertyTaken.With(action.Name, c.Project.Schema.Name(action.Property))
		}
	}
	return nil
}

// unmappedStatuses holds, by status, the identifiers of the resources that a workflow has no place for.
type unmappedStatuses map[string][]string

// restate puts a resource into its place in a workflow that is new to it, or notes that there is none.
func (e *edit) restate(stranded unmappedStatuses) (*Resource, error) {
	status := e.before.First(vocab.CMStatus)
	if known, ok := e.shape.Property(vocab.CMStatus).Choose(status); ok {
		e.after.Set(vocab.CMStatus, known)
		at := positionOf(e.shape.Workflow, e.after.First)
		if at.Predicates&shapes.Open == 0 || len(e.shape.Workflow.OnOffer(at)) > 0 {
			e.place(at)
			return e.store(Update{})
		}
	}
	stranded[status.Value()] = append(stranded[status.Value()], e.old.Identifier())
	return e.old, nil
}

func (s unmappedStatuses) refusal() error {
	if len(s) == 0 {
		return nil
	}
	const examples = 3
	var total int
	var groups []string
	for _, status := range slices.Sorted(maps.Keys(s)) {
		identifiers := s[status]
		if total += len(identifiers); len(identifiers) > examples {
			identifiers = append(identifiers[:examples:examples], "…")
		}
		groups = append(groups, strconv.Quote(status)+" ("+strings.Join(identifiers, ", ")+")")
	}
	return fault.WorkflowStrands.With(strconv.Itoa(total), strings.Join(groups, "; "))
}

// OwnWorkflow returns the source of a project's workflow, or nil if it follows the built-in one.
func (r *Reader) OwnWorkflow(project *catalog.Project) (*shapes.Source, error) {
	return catalog.OwnWorkflow(r.View, project)
}
