package change

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/server/internal/web/page"
)

// A step is an action that some of the selected resources have.
type step struct {
	Name, Title string
	To          page.Badge
	Some        string // how many have it, unless all do
	Form        string // that asks for what it requires, if anything
}

// An asking is the values that an action requires.
type asking struct {
	Name, Title string
	Inputs      []*input
}

// fillActions offers the actions, or those that lead to a state, or asks for what one of them requires.
func (f *form) fillActions() error {
	workflow := f.in.Shape.Workflow
	if res := f.only(); res != nil {
		workflow = res.Shape.Workflow
	}
	if workflow == nil {
		return fault.BulkOneOperation
	}
	f.Heading = "Change the state"
	if a := workflow.Action(f.x.Parameter(actionParameter)); a != nil && a.Asks() {
		f.ask(a)
		return nil
	}
	to := workflow.State(f.x.Parameter(stateParameter))
	var last *shapes.Action
	for _, a := range workflow.Actions {
		if s, ok := f.stepOf(workflow, a); ok && (to == nil || a.To == to) {
			f.Steps, last = append(f.Steps, s), a
		}
	}
	if to == nil {
		return nil
	}
	f.Heading = "Move to " + to.Status
	switch res := f.only(); {
	case res != nil && res.Position().State == to:
		f.Steps = nil
		return fault.AlreadyInState.With(to.Status)
	case res != nil && last == nil:
		return fault.NoActionToState.With(res.Position().State.Status, to.Status, cmp.Or(strings.Join(Reachable(res), ", "), "—"))
	case len(f.Steps) == 1 && last.Asks():
		f.Steps = nil
		f.ask(last)
	}
	f.AtOnce = len(f.Steps) == 1
	return nil
}

// Reachable returns the other states that one action can take a resource to.
func Reachable(res *resource.Resource) (states []string) {
	for _, a := range res.Actions() {
		if a.To != nil && a.To != res.Position().State && !slices.Contains(states, a.To.Status) {
			states = append(states, a.To.Status)
		}
	}
	return states
}

func (f *form) stepOf(workflow *shapes.Workflow, a *shapes.Action) (s step, available bool) {
	s = step{Name: a.Name, Title: a.Title}
	having := 0
	for _, res := range f.resources {
		if slices.ContainsFunc(res.Actions(), func(own *shapes.Action) bool { return own.Name == a.Name }) {
			having++
		}
	}
	if having < len(f.resources) {
		s.Some = strconv.Itoa(having) + " of " + strconv.Itoa(f.count)
	}
	if a.To != nil {
		s.To = page.StateBadge(workflow, a.To)
	}
	if a.Asks() {
		parameters := url.Values{actionParameter: {a.Name}}
		for _, p := range f.Fields {
			parameters.Add(p.Name, p.Value)
		}
		s.Form = f.Path + "?" + parameters.Encode()
	}
	return s, having > 0 || f.Query != nil
}

func (f *form) ask(a *shapes.Action) {
	f.Heading, f.Asking = a.Title, &asking{Name: a.Name, Title: a.Title}
	for _, definition := range slices.Concat(a.Requires, a.RequiresOne) {
		p := f.in.Shape.Property(definition)
		if p == nil {
			continue
		}
		in := f.inputOf(p)
		if res := f.only(); res != nil && !res.Value(definition).IsZero() {
			in.Hint = strings.TrimSpace(in.Hint + " Leave it empty to keep the present value.")
		}
		f.Asking.Inputs = append(f.Asking.Inputs, in)
	}
}
