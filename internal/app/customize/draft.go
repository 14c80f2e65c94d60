package customize

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A Draft is a workflow that is being edited, which need not be valid yet. What it does not
// show of a stored state or action, such as what that requires, stays as it is.
type Draft struct {
	States  []State
	Actions []Action
	Initial string // a state's ID
}

// A State is one of a Draft's. Its ID is its stored name, or begins with a space if it is new.
type State struct {
	ID, Name string
	Stage    Stage
	Removed  bool
	MoveTo   string // the ID of the state that a removed one's resources go to
}

// An Action is one of a Draft's. Its ID is its name in URLs, or begins with a space if it is new.
type Action struct {
	ID, Name string
	From     []string
	To       string // "" if the state stays
}

// A Stage is what a state means to tools: the predicates that only a state decides.
type Stage = shapes.Predicates

// The stages.
const (
	ToDo       Stage = shapes.Open
	InProgress Stage = shapes.Open | shapes.InProgress
	Done       Stage = 0
	Closed     Stage = shapes.Closed

	stages = InProgress | Closed
)

// The size of the largest Draft.
const (
	maxStates  = 50
	maxActions = 150
)

// DraftOf returns a workflow as a draft.
func DraftOf(workflow *shapes.Workflow) Draft {
	d := Draft{Initial: workflow.Initial.Status}
	for _, s := range workflow.States {
		d.States = append(d.States, State{ID: s.Status, Name: s.Status, Stage: s.Holds & stages})
	}
	for _, a := range workflow.Actions {
		action := Action{ID: a.Name, Name: a.Title}
		for _, s := range workflow.States { // in their order
			if slices.Contains(a.From, s) {
				action.From = append(action.From, s.Status)
			}
		}
		if a.To != nil {
			action.To = a.To.Status
		}
		d.Actions = append(d.Actions, action)
	}
	return d
}

// CheckSize refuses a draft that is too large to edit.
func (d *Draft) CheckSize() error {
	if len(d.States) > maxStates || len(d.Actions) > maxActions {
		return fault.WorkflowTooLarge.With(strconv.Itoa(maxStates), strconv.Itoa(maxActions))
	}
	return nil
}

// State returns the state with an ID, or nil.
func (d *Draft) State(id string) *State {
	if i := slices.IndexFunc(d.States, func(s State) bool { return s.ID == id }); i >= 0 {
		return &d.States[i]
	}
	return nil
}

func (d *Draft) action(id string) *Action {
	if i := slices.IndexFunc(d.Actions, func(a Action) bool { return a.ID == id }); i >= 0 {
		return &d.Actions[i]
	}
	return nil
}

// NewID returns an ID that none of the draft's states and actions has, and no stored one can have.
func (d *Draft) NewID() string {
	return freeName(" ", func(id string) bool { return d.State(id) != nil || d.action(id) != nil })
}

// IsNew reports whether an ID is from NewID.
func IsNew(id string) bool { return strings.HasPrefix(id, " ") }

// Stays reports whether the draft has a state, and has not removed it.
func (d *Draft) Stays(id string) bool {
	s := d.State(id)
	return s != nil && !s.Removed
}

// GoesWithState reports whether an action is dropped, since its target or all its origins are removed.
func (d *Draft) GoesWithState(a Action) bool {
	return a.To != "" && !d.Stays(a.To) || len(a.From) > 0 && !slices.ContainsFunc(a.From, d.Stays)
}

// A builder makes a workflow from a draft and the stored one.
type builder struct {
	*Draft
	shape  *shapes.Shape
	old    *shapes.Workflow
	next   *shapes.Workflow
	states map[string]*shapes.State // by ID
}

// workflow returns what the draft makes of a shape's workflow. Parsing its Turtle checks the rest.
func (d *Draft) workflow(shape *shapes.Shape) (*shapes.Workflow, error) {
	if err := d.CheckSize(); err != nil {
		return nil, err
	}
	b := builder{d, shape, shape.Workflow, &shapes.Workflow{Optional: shape.Workflow.Optional}, map[string]*shapes.State{}}
	if approval := b.old.Approval; approval != nil {
		lacks := func(property rdf.IRI) bool { return !b.old.PerProject && shape.Property(property) == nil }
		b.next.Approval = &shapes.Approval{Covers: slices.DeleteFunc(slices.Clone(approval.Covers), lacks)}
	}
	for _, s := range d.States {
		if err := b.addState(s); err != nil {
			return nil, err
		}
	}
	b.next.Initial = b.states[d.Initial]
	if b.next.Initial == nil {
		return nil, fault.NeedsInitialState
	}
	if b.old.Optional && b.successor(b.old.Initial) != b.next.Initial {
		return nil, fault.InitialStateImplied.With(strconv.Quote(b.old.Initial.Status))
	}
	for _, old := range b.old.States {
		b.carryOver(old)
	}
	for _, a := range d.Actions {
		if err := b.addAction(a); err != nil {
			return nil, err
		}
	}
	return b.next, nil
}

func (b *builder) addState(s State) error {
	if s.Removed {
		return nil
	}
	name, err := cleanName(s.Name)
	if err != nil {
		return err
	}
	if b.hasName(name) {
		return fault.NameInUse.With(strconv.Quote(name))
	}
	state := &shapes.State{Status: name, Holds: s.Stage & stages, Keeps: b.usualKeeps(s.Stage)}
	for _, old := range b.old.States {
		if old.Status == s.ID {
			state.Holds, state.Keeps = state.Holds|old.Holds&^stages, old.Keeps
		} else if naming.SameName(old.Status, name) {
			return fault.StateNameStillStored.With(strconv.Quote(name))
		}
	}
	if state.Holds&shapes.Open != 0 {
		state.Keeps &^= shapes.Closed
	}
	b.next.States, b.states[s.ID] = append(b.next.States, state), state
	return nil
}

// usualKeeps returns what a new state keeps: what the stored ones do that are as open as it is.
func (b *builder) usualKeeps(stage Stage) (keeps shapes.Predicates) {
	for _, s := range b.old.States {
		if s.Holds&shapes.Open == stage&shapes.Open {
			keeps |= s.Keeps
		}
	}
	return keeps
}

func (b *builder) hasName(name string) bool {
	return slices.ContainsFunc(b.next.States, func(s *shapes.State) bool {
		return slices.ContainsFunc(append([]string{s.Status}, s.Aliases...), func(other string) bool { return naming.SameName(other, name) })
	})
}

// successor returns the state that a stored one's resources will be in, or nil.
func (b *builder) successor(old *shapes.State) *shapes.State {
	if s := b.State(old.Status); s != nil && s.Removed {
		return b.states[s.MoveTo]
	}
	return b.states[old.Status]
}

// carryOver makes a stored state's names aliases of its successor, by which its resources find that.
func (b *builder) carryOver(old *shapes.State) {
	next := b.successor(old)
	if next == nil {
		return
	}
	for _, name := range append(slices.Clone(old.Aliases), old.Status) {
		if !b.hasName(name) {
			next.Aliases = append(next.Aliases, name)
		}
	}
	if old.LapsesTo != nil && next == b.states[old.Status] {
		next.LapsesTo = b.successor(old.LapsesTo)
	}
}

func (b *builder) addAction(a Action) error {
	if b.GoesWithState(a) {
		return nil
	}
	title, err := cleanName(a.Name)
	if err != nil {
		return err
	}
	action := b.actionOf(a.ID, title)
	action.Title, action.From, action.To = title, nil, b.states[a.To]
	for _, id := range a.From {
		if from := b.states[id]; from != nil {
			action.From = append(action.From, from)
			to := cmp.Or(action.To, from)
			to.Keeps |= action.Sets &^ to.Holds &^ stages // or the action would contradict its state
		}
	}
	if len(action.From) == 0 || action.To == nil && action.Sets|action.Clears == 0 {
		return fault.ActionNeedsStates.With(strconv.Quote(title))
	}
	b.next.Actions = append(b.next.Actions, &action)
	return nil
}

// actionOf returns a copy of the stored action with an ID, or else a new one.
func (b *builder) actionOf(id, title string) shapes.Action {
	if old := b.old.Action(id); old != nil {
		return *old
	}
	property := func(name string) rdf.IRI { return custom("action" + strings.ToUpper(name[:1]) + name[1:]) }
	name := freeName(lowerCamel(title, "Step"), func(name string) bool {
		same := func(a *shapes.Action) bool { return a.Name == name || a.Property == property(name) }
		return slices.ContainsFunc(b.old.Actions, same) || slices.ContainsFunc(b.next.Actions, same) || b.shape.Property(property(name)) != nil
	})
	return shapes.Action{Name: name, Property: property(name)}
}
