package resource

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Position returns the resource's state and predicates. Its shape must have a workflow.
func (r *Resource) Position() shapes.Position {
	return positionOf(r.Shape.Workflow, r.Value)
}

func positionOf(workflow *shapes.Workflow, valueOf func(rdf.IRI) rdf.Term) shapes.Position {
	at := shapes.Position{State: cmp.Or(workflow.State(valueOf(workflow.Property).Value()), workflow.Initial)}
	for _, predicate := range shapes.PredicateProperties {
		if predicate.Bit&at.State.Keeps != 0 && literal.IsTrue(valueOf(predicate.Property)) {
			at.Predicates |= predicate.Bit
		}
	}
	at = at.State.Enter(at.Predicates)
	at.Lapsed = workflow.Approval != nil && literal.IsTrue(valueOf(terms.OwnChangedSinceApproval))
	return at
}

// Actions returns the actions that are available now.
func (r *Resource) Actions() []*shapes.Action {
	if r.Shape.Workflow == nil {
		return nil
	}
	return r.Shape.Workflow.Available(r.Position())
}

const actionsPath = "/actions/"

// ActionIRI returns the IRI that takes an action on the resource.
func (r *Resource) ActionIRI(action *shapes.Action) rdf.IRI {
	return r.IRI + actionsPath + rdf.IRI(action.Name)
}

// isComputed reports whether a property is made when a resource is read. That
// includes the actions of other projects, which a copy from there would bring.
func (e *edit) isComputed(property rdf.IRI) bool {
	if p := e.shape.Property(property); p != nil {
		return p.Computed
	}
	return e.shape.Workflow != nil && !e.shape.Workflow.Optional && slices.ContainsFunc(e.Catalog.Projects, func(other *catalog.Project) bool {
		p := other.Schema.Property(property)
		return p != nil && p.Computed
	})
}

// applyWorkflow takes the named action, or the one that a changed status asks for, and
// sets all that follows from the resource's position.
func (e *edit) applyWorkflow(u Update) error {
	workflow := e.shape.Workflow
	if u.Action != "" && (workflow == nil || workflow.Action(u.Action) == nil) {
		return fault.NoSuchAction.With(string(e.old.IRI), u.Action)
	}
	if workflow == nil {
		return nil
	}
	from := positionOf(workflow, e.before.First)
	e.keepOptionalState(u, from)
	if err := e.shape.Property(workflow.Property).CheckCount(e.after.Values[workflow.Property]); err != nil && (!workflow.Optional || e.changed(workflow.Property)) {
		return err
	}
	action, err := e.move(workflow.Action(u.Action), from)
	if err != nil {
		return err
	}
	return e.applyApproval(from, action)
}

// move sets the resource's position, and returns the action that has led there, if any. named may be nil.
func (e *edit) move(named *shapes.Action, from shapes.Position) (*shapes.Action, error) {
	wanted := cmp.Or(e.shape.Workflow.State(e.after.First(e.shape.Workflow.Property).Value()), from.State)
	switch {
	case e.isNew() || e.importing:
		e.setPosition(e.initialPosition(from, wanted))
		return nil, nil
	case named == nil && wanted == from.State:
		e.setPosition(from)
		return nil, e.keepRequirements(from)
	case named != nil && named.Approves: // one that release 1 gave may have lapsed without a record of that
		approval, err := e.ApprovalOf(e.old)
		if err != nil {
			return nil, err
		}
		from.Lapsed = approval != nil && (approval.Lapsed || e.changesText())
	}
	action, err := e.choose(named, from, wanted)
	if err != nil {
		return nil, err
	}
	e.take(action, from)
	return action, nil
}

// take applies an action's effects, and returns the position that it leads to.
func (e *edit) take(action *shapes.Action, from shapes.Position) shapes.Position {
	for _, property := range action.Removes {
		e.after.Set(property)
	}
	to := action.Take(from)
	e.setPosition(to)
	return to
}

// initialPosition returns the position of a resource that is created or imported in a
// state, and not moved there by an action. An import's own predicates count where the state leaves them
// open, and choose the state if it has no status.
func (e *edit) initialPosition(from shapes.Position, state *shapes.State) shapes.Position {
	holding, failing := e.importedPredicates()
	if e.sent.First(e.shape.Workflow.Property).IsZero() {
		state = e.shape.Workflow.Nearest(state, holding, failing)
	}
	if e.isNew() || state != from.State {
		from = e.shape.Workflow.Start(state, func(property rdf.IRI) int { return len(e.after.Values[property]) })
	}
	return state.Enter(from.Predicates&^failing | holding)
}

// importedPredicates returns those that an import gives as true, and as false.
func (e *edit) importedPredicates() (holding, failing shapes.Predicates) {
	given := func(property rdf.IRI) bool {
		return e.importing && e.shape.WorkflowSets(property) && !e.sent.First(property).IsZero()
	}
	for _, predicate := range shapes.PredicateProperties {
		if given(predicate.Property) && literal.IsTrue(e.after.First(predicate.Property)) { // as the shape has read it
			holding |= predicate.Bit
		} else if given(predicate.Property) {
			failing |= predicate.Bit
		}
	}
	if given(vocab.CMState) {
		holding |= shapes.Summarized(e.after.First(vocab.CMState).IRI()) &^ failing
	}
	return holding, failing
}

// choose returns the action to take: the given one, or else the first that leads
// to the wanted state and whose requirements are met. Of those, one comes first
// whose requirement this update supplies, as a duplicate's original.
func (e *edit) choose(action *shapes.Action, from shapes.Position, wanted *shapes.State) (*shapes.Action, error) {
	available := e.shape.Workflow.Available(from)
	if action != nil {
		switch to := action.Take(from).State; {
		case !slices.Contains(available, action):
			return nil, fault.ActionNotAvailable.With(action.Name, from.State.Status, e.listActions(available))
		case wanted != from.State && wanted != to:
			return nil, fault.StatusContradictsAction.With(action.Name, to.Status, wanted.Status)
		}
		return action, e.checkRequirements(action)
	}
	var refusal error
	supplied := slices.DeleteFunc(slices.Clone(available), func(a *shapes.Action) bool { return !e.changesRequirement(a) })
	for _, action := range append(supplied, available...) {
		if action.To == wanted {
			unmet := e.checkRequirements(action)
			if unmet == nil {
				return action, nil
			}
			if refusal == nil {
				refusal = unmet
			}
		}
	}
	if refusal != nil {
		return nil, refusal
	}
	return nil, fault.NoTransitionToStatus.With(from.State.Status, wanted.Status, e.listActions(available))
}

func (e *edit) listActions(actions []*shapes.Action) string {
	names := make([]string, len(actions))
	for i, action := range actions {
		names[i] = e.project.Schema.Name(action.Property)
		if action.To != nil {
			names[i] += " (" + action.To.Status + ")"
		}
	}
	return cmp.Or(strings.Join(names, ", "), "—")
}

func (e *edit) checkRequirements(action *shapes.Action) error {
	for _, property := range action.Requires {
		if strings.TrimSpace(e.after.First(property).Value()) == "" {
			return fault.ActionNeedsValue.With(action.Name, e.project.Schema.Name(property))
		}
	}
	for _, property := range action.RequiresOne {
		if values := e.after.Values[property]; len(values) != 1 || values[0] == e.self {
			return fault.ActionNeedsOneValue.With(action.Name, e.project.Schema.Name(property))
		}
	}
	return nil
}

func (e *edit) changesRequirement(action *shapes.Action) bool {
	return slices.ContainsFunc(action.Requires, e.changed) || slices.ContainsFunc(action.RequiresOne, e.changed)
}

// keepRequirements checks a changed property against what an action required of it, for
// as long as a predicate holds that only this action sets. So a duplicate keeps
// its one oslc_cm:duplicateOf.
func (e *edit) keepRequirements(at shapes.Position) error {
	for _, action := range e.shape.Workflow.Actions {
		if !e.changesRequirement(action) {
			continue
		}
		own := action.Sets & at.Predicates &^ at.State.Holds
		for _, other := range e.shape.Workflow.Actions {
			if other != action {
				own &^= other.Sets
			}
		}
		if err := e.checkRequirements(action); own != 0 && err != nil {
			return fault.RequirementStays.With(action.Name).Because(err)
		}
	}
	return nil
}

// setPosition writes a position into the resource. Predicates are stored, not
// computed, so that the index answers for them like any other value. A resource that has
// never had a state of an optional workflow gets none until it leaves the initial one.
func (e *edit) setPosition(at shapes.Position) {
	workflow := e.shape.Workflow
	if workflow.Optional && at.State == workflow.Initial && workflow.State(e.after.First(workflow.Property).Value()) == nil {
		return
	}
	e.after.Set(workflow.Property, rdf.String(at.State.Status))
	for _, property := range workflow.Derived {
		switch property {
		case vocab.CMState:
			e.after.Set(property)
			if summary := at.Predicates.Summary(); summary != "" {
				e.after.Set(property, summary.Term())
			}
		case vocab.CMCloseDate:
			e.setCloseDate(at.Predicates&shapes.Closed != 0)
		default:
			e.after.Set(property, literal.OfBool(at.Predicates&shapes.PredicateOf(property) != 0))
		}
	}
}

func (e *edit) setCloseDate(closed bool) {
	switch {
	case !closed:
		e.after.Set(vocab.CMCloseDate)
	case !e.after.First(vocab.CMCloseDate).IsZero():
	case e.importing, e.fromRow, literal.IsTrue(e.before.First(vocab.CMClosed)): // nobody knows when it was closed
	default:
		e.after.Set(vocab.CMCloseDate, literal.OfTime(e.Tx.Now()))
	}
}
