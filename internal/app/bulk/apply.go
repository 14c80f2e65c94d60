package bulk

import (
	"errors"
	"slices"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

func (j *job) apply(o Operation, selected []*resource.Resource) error {
	if o.Delete {
		return j.delete(selected)
	}
	step, err := j.stepOf(o)
	if err != nil {
		return err
	}
	seen := j.result.Version
	for _, res := range selected {
		before := j.Version()
		after, err := step(res)
		if err == nil && j.Version() != before {
			j.result.Changed, seen = append(j.result.Changed, res.IRI), max(seen, after.Version)
		}
		if err := j.note(res.IRI, err); err != nil {
			return err
		}
	}
	if !j.dryRun {
		j.result.Version = seen
	}
	return nil
}

// A step changes one resource, and returns it as it then is.
type step func(*resource.Resource) (*resource.Resource, error)

// stepOf refuses what is wrong with an operation whatever the resource.
func (j *job) stepOf(o Operation) (step, error) {
	if o.MoveTo == "" {
		return func(res *resource.Resource) (*resource.Resource, error) { return j.edit(res, o) }, j.checkValues(o)
	}
	main, err := j.In(nil)
	if err != nil {
		return nil, err
	}
	to, err := main.Project(o.MoveTo)
	if err == nil {
		err = main.MayWrite(to)
	}
	if len(j.failed) == j.result.Selected && j.result.Selected > 0 { // their own reasons come first
		err = nil
	}
	return func(res *resource.Resource) (*resource.Resource, error) { return j.move(res, o.MoveTo) }, err
}

func (j *job) move(res *resource.Resource, project string) (*resource.Resource, error) {
	moved, err := j.Move(res.IRI, project, attachments.FollowMove)
	if err != nil || res.Shape.Workflow == nil || moved.Shape.Workflow == nil {
		return moved, err
	}
	if change := (StateChange{res.Position().State.Status, moved.Position().State.Status}); change.From != change.To {
		if j.result.States == nil {
			j.result.States = map[StateChange]int{}
		}
		j.result.States[change]++
	}
	return moved, nil
}

// delete deletes the newest first, since those usually refer to the older. One that another requires waits for that.
func (j *job) delete(selected []*resource.Resource) error {
	for _, res := range selected {
		j.WillDelete(res)
	}
	left := slices.Clone(selected)
	slices.Reverse(left)
	for len(left) > 0 {
		var waiting []*resource.Resource
		var reasons []error
		for _, res := range left {
			err := j.Delete(res.IRI, resource.Precondition{})
			if errors.Is(err, fault.StillReferenced) {
				waiting, reasons = append(waiting, res), append(reasons, err)
			} else if err := j.note(res.IRI, err); err != nil {
				return err
			}
		}
		if len(waiting) == len(left) {
			return j.noteAll(waiting, reasons)
		}
		left = waiting
	}
	for _, res := range selected {
		j.result.Changed = append(j.result.Changed, res.IRI)
	}
	return nil
}

func (j *job) noteAll(refused []*resource.Resource, reasons []error) error {
	for i, res := range refused {
		if err := j.note(res.IRI, reasons[i]); err != nil {
			return err
		}
	}
	return nil
}
