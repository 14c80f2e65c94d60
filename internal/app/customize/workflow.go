package customize

import (
	"errors"
	"reflect"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// A Target names a workflow, by one of its fields: that of a project's change requests, or that of a type in all projects.
type Target struct{ Project, Collection string }

// HasOwnWorkflow reports whether a type has a workflow that is neither its superclass's nor a project's.
func HasOwnWorkflow(shape *shapes.Shape) bool {
	return shape.Workflow != nil && !shape.Workflow.PerProject && (shape.Base == nil || shape.Base.Workflow != shape.Workflow)
}

// Find returns the resources that follow the workflow, if the caller may change it. They have no project if they are a type's.
func (t Target) Find(r *resource.Reader) (catalog.Collection, error) {
	if t.Collection == "" {
		project, err := AdministeredProject(r, t.Project)
		if err != nil {
			return catalog.Collection{}, err
		}
		return project.Changes(), nil
	}
	if err := r.Caller.Require(access.CanAdminister, nil); err != nil {
		return catalog.Collection{}, err
	}
	shape, err := TypeAt(r.Catalog.Schema, t.Collection)
	if err == nil && !HasOwnWorkflow(shape) {
		err = fault.NoOwnWorkflow.With(shape.Title)
	}
	return catalog.Collection{Shape: shape}, err
}

// Check returns what is wrong with a draft of a collection's workflow, whatever resources there are.
func (d *Draft) Check(r *resource.Reader, in catalog.Collection) error {
	_, err := d.alone(r, in)
	return err
}

// alone returns the draft as a file of its own, which is valid.
func (d *Draft) alone(r *resource.Reader, in catalog.Collection) (shapes.Source, error) {
	workflow, err := d.workflow(in.Shape)
	if err != nil {
		return shapes.Source{}, err
	}
	file := newDocument(shapes.Source{Name: FileName}, r.Catalog.Schema)
	if in.Project != nil {
		file = newDocument(shapes.Source{Name: WorkflowFileName(in.Project.Key)}, in.Project.Schema)
	}
	file.addWorkflow("", workflow)
	source, err := file.parsed()
	if err != nil {
		return source, err
	}
	_, err = shapes.ParseWorkflow(source)
	return source, withoutFile(err)
}

// withoutFile leaves out the name of a file that the user has not written.
func withoutFile(err error) error {
	if cause := errors.Unwrap(err); cause != nil && errors.Is(err, fault.InFile) {
		return cause
	}
	return err
}

// SaveWorkflow replaces a workflow by a draft of it, and migrates its resources. It returns
// fault.WorkflowChanged unless the workflow is still as in base; see Draft.Rebase.
func SaveWorkflow(w *resource.Writer, t Target, base, draft Draft) error {
	in, err := t.Find(w.Reader)
	if err != nil {
		return err
	}
	if !base.Shows(in.Shape.Workflow) {
		return fault.WorkflowChanged
	}
	source, err := draft.alone(w.Reader, in)
	if err != nil {
		return err
	}
	if in.Project != nil {
		_, err = w.SetWorkflow(t.Project, &source)
	} else {
		err = saveInShapes(w, in.Shape, source)
	}
	stranded := errors.Is(err, fault.WorkflowLacksUsedStatus) || errors.Is(err, fault.StatesInUse)
	if stranded && slices.ContainsFunc(draft.States, func(s State) bool { return s.Removed && !draft.Stays(s.MoveTo) }) {
		return fault.RemovedStateInUse
	}
	return withoutFile(err)
}

// Shows reports whether the draft is that of a workflow, unchanged.
func (d *Draft) Shows(workflow *shapes.Workflow) bool {
	return reflect.DeepEqual(*d, DraftOf(workflow))
}

func saveInShapes(w *resource.Writer, shape *shapes.Shape, source shapes.Source) error {
	workflow, err := shapes.ParseWorkflow(source)
	if err != nil {
		return err
	}
	d, err := openShapes(w.Reader)
	if err != nil {
		return err
	}
	node := d.shapeNode(shape)
	d.remove(node, terms.OwnWorkflow)
	d.link(node, terms.OwnWorkflow, d.addWorkflow(upperCamelOf(shape.Class), workflow))
	if property := shape.Workflow.Property; property != vocab.CMStatus {
		d.remove(node, terms.OwnStateProperty)
		d.link(node, terms.OwnStateProperty, property)
	}
	if err := d.store(w); err != nil {
		return err
	}
	if wanted := DraftOf(workflow); !wanted.Shows(w.Catalog.Schema.ByClass(shape.Class).Workflow) {
		return fault.DecidedByLaterFile.With(shape.Title)
	}
	return nil
}
