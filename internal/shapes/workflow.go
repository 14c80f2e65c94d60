package shapes

import (
	"math/bits"
	"reflect"
	"slices"

	"oslcd/rdf"
	"oslcd/vocab"
)

// Predicates is a set of state predicates.
type Predicates uint8

// The state predicates.
const (
	Open Predicates = 1 << iota
	InProgress
	Fixed
	Closed
	Approved
	Reviewed
	Verified
	Duplicate
)

// A Predicate pairs an IRI with the predicate that it stands for.
type Predicate struct {
	Property rdf.IRI
	Bit      Predicates
}

// PredicateProperties lists the properties that show predicates. In progress
// has two, since CM 2.0 and 3.0 spell it differently.
var PredicateProperties = [...]Predicate{
	{vocab.CMOpen, Open}, {vocab.CMInProgress, InProgress}, {vocab.CMInProgress2, InProgress}, {vocab.CMFixed, Fixed},
	{vocab.CMClosed, Closed}, {vocab.CMApproved, Approved}, {vocab.CMReviewed, Reviewed}, {vocab.CMVerified, Verified},
	{vocab.CMDuplicate, Duplicate},
}

// summaries pairs the values of oslc_cm:state with predicates, the most advanced first.
var summaries = [...]Predicate{
	{vocab.CMStateClosed, Closed}, {vocab.CMStateVerified, Verified}, {vocab.CMStateFixed, Fixed},
	{vocab.CMStateInProgress, InProgress}, {vocab.CMStateReviewed, Reviewed}, {vocab.CMStateApproved, Approved},
}

// Summarized returns the predicate that a value of oslc_cm:state stands for, or none.
func Summarized(state rdf.IRI) Predicates { return bitOf(summaries[:], state) }

// PredicateOf returns the predicate that a property such as oslc_cm:closed is, or none.
func PredicateOf(property rdf.IRI) Predicates { return bitOf(PredicateProperties[:], property) }

func bitOf(predicates []Predicate, property rdf.IRI) Predicates {
	for _, predicate := range predicates {
		if predicate.Property == property {
			return predicate.Bit
		}
	}
	return 0
}

// Summary returns CM 3.0's oslc_cm:state: the most advanced of the predicates
// that hold, or "" if it has a name for none of them.
func (ps Predicates) Summary() rdf.IRI {
	for _, state := range summaries {
		if ps&state.Bit != 0 {
			return state.Property
		}
	}
	return ""
}

// A Workflow is the states that a resource can be in, and the actions that move it.
type Workflow struct {
	States  []*State
	Initial *State
	Actions []*Action
	// Approval is nil unless an action approves.
	Approval *Approval
	// Optional says that resources and clients may be older than the workflow; see workflow_optional.go.
	Optional bool

	// The shape that has the workflow decides these three.
	Property   rdf.IRI   // holds the state
	Derived    []rdf.IRI // those of the predicates, oslc_cm:state and oslc_cm:closeDate that are stored with it
	PerProject bool      // a project can replace it

	source       string // its name, for messages
	prefixes     map[string]string
	statesCovers bool // it names what is approved, and does not leave that to the default
}

// A State is one value of a workflow's property.
type State struct {
	Status  string // its name, which is the value that is stored
	Aliases []string
	Holds   Predicates // true in this state
	Keeps   Predicates // left as actions set them; all others are false
	// LapsesTo is where a resource goes when its approval lapses, or nil if it stays.
	LapsesTo *State
}

// An Action is a step that a resource offers as a link.
type Action struct {
	Property rdf.IRI // of the link
	Name     string  // in its URL
	Title    string
	From     []*State
	To       *State // nil if the state stays

	Requires, RequiresOne []rdf.IRI  // properties that must have a value, or exactly one
	Needs                 Predicates // that must hold for it to be available
	Sets, Clears          Predicates
	Removes               []rdf.IRI // properties that lose their values
	Approves              bool      // it records an approval
}

// A Position is a resource's state together with its predicates.
type Position struct {
	State      *State
	Predicates Predicates
	Lapsed     bool // its text has changed since its approval
}

// State returns the state with a status or alias, or nil.
func (w *Workflow) State(status string) *State {
	for _, state := range w.States {
		if state.Status == status || slices.Contains(state.Aliases, status) {
			return state
		}
	}
	return nil
}

// Action returns the action with a name, or nil.
func (w *Workflow) Action(name string) *Action {
	if i := slices.IndexFunc(w.Actions, func(a *Action) bool { return a.Name == name }); i >= 0 {
		return w.Actions[i]
	}
	return nil
}

// Enter returns the position in a state of a resource that had these predicates.
func (s *State) Enter(had Predicates) Position {
	return Position{State: s, Predicates: s.Holds | had&s.Keeps}
}

// Start returns the position of a resource that is created in a state: as if an
// action that leads there had been taken. That is the first which requires
// something that the resource has, or else the first which requires nothing.
func (w *Workflow) Start(state *State, count func(property rdf.IRI) int) Position {
	var taken *Action
	for _, a := range w.Actions {
		lacks := slices.ContainsFunc(a.Requires, func(p rdf.IRI) bool { return count(p) == 0 }) ||
			slices.ContainsFunc(a.RequiresOne, func(p rdf.IRI) bool { return count(p) != 1 })
		if a.To == state && !lacks && (taken == nil || a.Asks() && !taken.Asks()) {
			taken = a
		}
	}
	if taken == nil || state == w.Initial {
		return state.Enter(0)
	}
	return state.Enter(taken.Needs&^taken.Clears | taken.Sets)
}

// Nearest returns the state that contradicts the fewest of the predicates that are
// known to hold and known not to: the preferred one in a tie, or else the first.
func (w *Workflow) Nearest(preferred *State, holding, failing Predicates) *State {
	contradictions := func(s *State) int { return bits.OnesCount8(uint8(holding&^(s.Holds|s.Keeps) | failing&s.Holds)) }
	return slices.MinFunc(append([]*State{preferred}, w.States...), func(a, b *State) int { return contradictions(a) - contradictions(b) })
}

// Properties returns those that the action requires or clears, other than predicates.
func (a *Action) Properties() []rdf.IRI { return slices.Concat(a.Requires, a.RequiresOne, a.Removes) }

// Equal reports whether two workflows, either of which may be nil, store and allow the same.
func (w *Workflow) Equal(other *Workflow) bool {
	if w == nil || other == nil {
		return w == other
	}
	return w.Property == other.Property && slices.Equal(w.Derived, other.Derived) && w.Initial.Status == other.Initial.Status &&
		w.Optional == other.Optional && reflect.DeepEqual(w.Approval, other.Approval) &&
		reflect.DeepEqual(w.States, other.States) && reflect.DeepEqual(w.Actions, other.Actions)
}

// Asks reports whether the action requires a value of some property.
func (a *Action) Asks() bool { return len(a.Requires)+len(a.RequiresOne) > 0 }

// Available returns the actions that apply at a position.
func (w *Workflow) Available(at Position) []*Action {
	return slices.DeleteFunc(slices.Clone(w.Actions), func(a *Action) bool { return !a.Applies(at) })
}

// Applies reports whether the action is available at a position. One that stays
// in the state is available until it would change nothing. One that approves can be taken again once that has lapsed.
func (a *Action) Applies(at Position) bool {
	again := a.Approves && at.Lapsed && a.To == at.State
	return (again || slices.Contains(a.From, at.State)) && at.Predicates&a.Needs == a.Needs && (a.To != nil || a.Take(at) != at)
}

// Take returns the position that the action leads to.
func (a *Action) Take(from Position) Position {
	state := a.To
	if state == nil {
		state = from.State
	}
	to := state.Enter(from.Predicates&^a.Clears | a.Sets)
	to.Lapsed = from.Lapsed && !a.Approves
	return to
}
