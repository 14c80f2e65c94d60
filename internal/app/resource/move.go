package resource

import (
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// PartMoved is called for each part that has moved with its resource, so that what
// other packages keep by project can follow. from is the key of its former project.
type PartMoved func(w *Writer, part *record.Record, from string) error

// MayMove returns why the caller may not move a resource out of its project, or nil.
func (r *Reader) MayMove(res *Resource) error {
	if err := r.MayChange(res); err != nil {
		return err
	}
	if p, _ := r.Configuration.Of(res.Project.Key); p.ID != store.Main {
		return fault.MoveOnlyInMain.With(strconv.Quote(p.Title))
	}
	if r.isUserPerson(res.IRI) {
		return fault.PersonNotMovable.With(NameInMessage(res))
	}
	return nil
}

// MoveTargets returns the projects that the caller may move a resource to.
func (r *Reader) MoveTargets(res *Resource) []*catalog.Project {
	main, err := r.In(nil)
	if err != nil || r.MayMove(res) != nil {
		return nil
	}
	return slices.DeleteFunc(main.Projects(), func(p *catalog.Project) bool { return p.Key == res.Project.Key || main.MayWrite(p) != nil })
}

// Move puts a resource into the main stream of another project, with its IRI, its UUID, its history and its parts.
// It needs the writer's role in both. Links to and from it stay. It takes the state of the same name in the new
// project's workflow, or else the nearest, and that project gets the attributes that it has values of.
//
// The baselines and other streams of both projects stay as they are. It cannot be part of a bulk write.
func (w *Writer) Move(iri rdf.IRI, project string, moved PartMoved) (res *Resource, err error) {
	res, err = w.Get(iri)
	if err != nil {
		return nil, err
	}
	if res.Project.Key == project {
		return res, w.MayChange(res)
	}
	if err := w.MayMove(res); err != nil {
		return nil, err
	}
	err = w.WriteIn(nil, func(w *Writer) error {
		res.Record, err = RecordAt(w.all, iri) // a collection's members in their stored order
		if err != nil {
			return err
		}
		e := newEdit(w, res)
		defer e.release()
		res, err = e.moveTo(project, moved)
		return err
	})
	return res, err
}

// moveTo stores the edit's result in another project.
func (e *edit) moveTo(key string, moved PartMoved) (*Resource, error) {
	to, err := e.Project(key)
	if err != nil {
		return nil, err
	}
	if err := e.MayWrite(to); err != nil {
		return nil, err
	}
	e.project, err = e.withAttributes(to)
	if err != nil {
		return nil, err
	}
	e.shape = e.project.Schema.ByClass(e.shape.Class)
	if err := e.enterWorkflow(e.old.Shape); err != nil {
		return nil, err
	}
	e.setManaged()
	e.after.Set(vocab.DCModified, literal.OfTime(e.Tx.Now()))
	if err := e.logDeparture(e.old.Header); err != nil {
		return nil, err
	}
	if err := e.moveParts(moved); err != nil {
		return nil, err
	}
	next := &record.Record{Header: e.old.Header, Graph: e.graph()}
	next.Project = key
	return &Resource{next, e.project, e.shape}, e.Tx.Move(next)
}

// withAttributes returns a project whose attributes take the resource's values of its own project's.
func (e *edit) withAttributes(to *catalog.Project) (*catalog.Project, error) {
	shape := to.Schema.ByClass(e.shape.Class)
	needed := slices.DeleteFunc(slices.Clone(e.old.Project.Attributes), func(a shapes.Attribute) bool {
		values := e.after.Values[a.Definition]
		return len(values) == 0 || !shape.Is(a.Class) || takes(shape.Property(a.Definition), values) || !takes(e.old.Shape.Property(a.Definition), values)
	})
	if len(needed) == 0 {
		return to, nil
	}
	return e.AddAttributes(to, needed...)
}

// takes reports whether a property, which may be nil, accepts some values as they are.
func takes(p *shapes.Property, values []rdf.Term) bool {
	return p != nil && p.CheckCount(values) == nil && !slices.ContainsFunc(values, func(v rdf.Term) bool {
		accepted, err := p.Accept(v)
		return err != nil || accepted != v
	})
}

// enterWorkflow gives the resource its position in its shape's workflow, after that of another shape.
func (e *edit) enterWorkflow(old *shapes.Shape) error {
	workflow := e.shape.Workflow
	if workflow.Equal(old.Workflow) {
		return nil
	}
	e.leaveWorkflow(old)
	if workflow != nil {
		at, ok := e.migratedPosition()
		if !ok {
			at = workflow.Initial.Enter(0)
		}
		if !ok && old.Workflow != nil {
			at = nearestPosition(workflow, positionOf(old.Workflow, e.before.First).Predicates)
		}
		e.setPosition(at)
	}
	return e.migrateApproval(old)
}

// nearestPosition returns the position that differs least from some predicates. Closed work stays
// closed, and open work open, if the workflow has such a state.
func nearestPosition(workflow *shapes.Workflow, had shapes.Predicates) shapes.Position {
	alike := slices.DeleteFunc(slices.Clone(workflow.States), func(s *shapes.State) bool { return (s.Enter(had).Predicates^had)&shapes.Closed != 0 })
	if len(alike) == 0 {
		return workflow.Nearest(workflow.Initial, had, ^had).Enter(had)
	}
	preferred := alike[max(0, slices.Index(alike, workflow.Initial))]
	return (&shapes.Workflow{States: alike}).Nearest(preferred, had, ^had).Enter(had)
}

func (e *edit) moveParts(moved PartMoved) error {
	parts, err := PartsIn(e.Context, e.projectView(e.old), e.old.IRI, nil)
	if err != nil {
		return err
	}
	for _, part := range parts {
		part.Project = e.project.Key
		if err := e.Tx.Move(part); err != nil {
			return err
		}
		if err := moved(e.Writer, part, e.old.Project.Key); err != nil {
			return err
		}
	}
	return nil
}

// mergeRefusal returns why a merge into a project cannot replace a record that is in another.
func (w *Writer) mergeRefusal(iri rdf.IRI, project *catalog.Project) error {
	if of, kind := CutPartIRI(iri); kind != nil {
		iri = of
	}
	if w.hasLeft(iri, project.Key) {
		return fault.MergeOfMoved
	}
	return fault.MergedIRITaken
}
