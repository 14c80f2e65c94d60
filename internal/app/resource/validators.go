package resource

import (
	"strconv"
	"time"
)

// Modified returns when the resource last changed, or the shapes or the workflow by
// which it is shown. Clients compare whole seconds, so a change to the catalog in
// the same second as the date before it is dated a second later.
func (r *Resource) Modified() time.Time {
	if r.Project == nil {
		return r.Changed
	}
	modified := r.Changed
	for _, at := range r.Project.ChangeTimes(r.hasProjectWorkflow()) {
		switch {
		case !at.After(r.Changed):
		case at.Unix() <= modified.Unix():
			modified = modified.Truncate(time.Second).Add(time.Second)
		default:
			modified = at
		}
	}
	return modified
}

// hasProjectWorkflow reports whether the resource follows its project's workflow. A comment has no shape.
func (r *Resource) hasProjectWorkflow() bool {
	return r.Shape != nil && r.Shape.Workflow != nil && r.Shape.Workflow.PerProject
}

// Tag returns the resource's state, with which the entity tag of each of its
// representations begins. The time in it tells apart two changes that got the same version
// because a backup was restored between them. A project's own workflow counts
// too, since it decides which actions are shown.
func (r *Resource) Tag() string {
	var room [48]byte
	tag := strconv.AppendInt(append(strconv.AppendUint(room[:0], r.Version, 10), '-'), r.Changed.UnixMilli(), 36)
	if r.Project != nil && r.Project.WorkflowDigest != "" && r.hasProjectWorkflow() {
		tag = append(append(tag, '-'), r.Project.WorkflowDigest...)
	}
	return string(tag)
}
