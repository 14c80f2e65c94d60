package notify

import (
	"oslcd/internal/app/resource"
	"oslcd/vocab"
)

// isMigration reports whether the change only gave a state its new name, as a change of the workflow does for all resources.
func (o *occasion) isMigration(res *resource.Resource) bool {
	workflow := res.Shape.Workflow
	if workflow == nil {
		return false
	}
	was, is := o.change.Removed.Object(res.Subject(), workflow.Property).Value(), o.change.Added.Object(res.Subject(), workflow.Property).Value()
	if state := workflow.State(was); state == nil || state.Status != is {
		return false
	}
	for _, t := range o.change.Added {
		if p := res.Shape.Property(t.Predicate); t.Predicate != workflow.Property && (p == nil || !p.ReadOnly || t.Predicate == vocab.OSLCServiceProvider) {
			return false
		}
	}
	return true
}
