package shapes

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The terms of our own vocabulary that each kind of node may have.
var (
	workflowTerms = []rdf.IRI{terms.OwnInitial, terms.OwnState, terms.OwnAction}
	stateTerms    = []rdf.IRI{terms.OwnAlias, terms.OwnHolds, terms.OwnKeeps}
	actionTerms   = []rdf.IRI{terms.OwnFrom, terms.OwnTo, terms.OwnRequires, terms.OwnRequiresOne, terms.OwnSets, terms.OwnClears}
)

// propertyTerms are those whose values are properties, which a blank node cannot be.
var propertyTerms = []rdf.IRI{terms.OwnRequires, terms.OwnRequiresOne, terms.OwnClears}

// checkTerms refuses a misspelt term, and a text in the place of an IRI, either
// of which would silently be passed over.
func (p *workflowParser) checkTerms(n node, list []rdf.IRI) error {
	for _, t := range n.subjects[n.term] {
		switch shown := show(p.known, n.term); {
		case naming.Namespace(t.Predicate) != vocab.Own:
		case !slices.Contains(list, t.Predicate):
			return fault.UnknownWorkflowTerm.With(shown, p.name(t.Predicate), names(p.known, list))
		case t.Predicate == terms.OwnAlias:
			if !t.Object.IsLiteral() || strings.TrimSpace(t.Object.Value()) == "" {
				return fault.AliasNoName.With(shown, show(p.known, t.Object))
			}
		case t.Object.IsLiteral(), t.Object.IsBlank() && slices.Contains(propertyTerms, t.Predicate):
			return fault.NotALink.With(show(p.known, t.Object), shown+" "+p.name(t.Predicate))
		}
	}
	return nil
}

// checkListed refuses a state or an action that is described but that the workflow does not list.
func (p *workflowParser) checkListed(workflow node, g rdf.Graph) error {
	for _, t := range g {
		list := terms.OwnAction
		if t.Predicate == vocab.CMStatus || slices.Contains(stateTerms, t.Predicate) {
			list = terms.OwnState
		} else if !slices.Contains(actionTerms, t.Predicate) {
			continue
		}
		if !workflow.subjects[workflow.term].Has(workflow.term, list, t.Subject) {
			return fault.NotInWorkflow.With(show(p.known, t.Subject), p.name(t.Predicate), p.name(list))
		}
	}
	return nil
}

func (p *workflowParser) checkEffects(a *Action) error {
	if len(a.From) == 0 || a.To == nil && a.Sets|a.Clears == 0 {
		return fault.IdleAction.With(a.Name)
	}
	for _, from := range a.From {
		to := cmp.Or(a.To, from)
		for _, predicate := range PredicateProperties {
			if predicate.Bit&a.Sets&a.Clears != 0 {
				return fault.SetAndCleared.With(a.Name, p.name(predicate.Property))
			} else if predicate.Bit&(a.Sets&^(to.Holds|to.Keeps)|a.Clears&to.Holds) != 0 {
				return fault.EffectContradictsState.With(a.Name, p.name(predicate.Property), to.Status)
			}
		}
	}
	return nil
}

// checkReach takes every action from every position that a resource can come to.
// Each state and each action must be met, and open work must have a way on.
func (p *workflowParser) checkReach() error {
	queue := []Position{p.Initial.Enter(0)}
	reached, entered, taken := map[Position]bool{queue[0]: true}, map[*State]bool{}, map[*Action]bool{}
	var deadEnd *State
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		entered[at.State] = true
		offered := p.OnOffer(at)
		if len(offered) == 0 && at.Predicates&Open != 0 {
			deadEnd = at.State
		}
		for _, a := range offered {
			if taken[a] = true; !reached[a.Take(at)] {
				reached[a.Take(at)], queue = true, append(queue, a.Take(at))
			}
		}
	}
	if i := slices.IndexFunc(p.States, func(s *State) bool { return !entered[s] }); i >= 0 {
		return fault.UnreachableState.With(p.States[i].Status)
	}
	if i := slices.IndexFunc(p.Actions, func(a *Action) bool { return !taken[a] }); i >= 0 {
		return fault.ActionNeverApplies.With(p.Actions[i].Name)
	}
	if deadEnd != nil {
		return fault.DeadEnd.With(deadEnd.Status)
	}
	return nil
}

// checkAgainst refuses actions that would take over, or empty, a property that
// a shape needs for something else.
func (w *Workflow) checkAgainst(shape *Shape, s *Schema) error {
	for _, a := range w.Actions {
		if p := shape.Property(a.Property); p != nil && !p.isAction {
			return fault.ActionPropertyTaken.With(a.Name, s.Name(a.Property))
		}
		for _, property := range slices.Concat(a.Requires, a.RequiresOne, a.Removes) {
			p := shape.Property(property)
			cleared := slices.Contains(a.Removes, property)
			if property == vocab.CMStatus || property == vocab.RDFType || p != nil && (p.ReadOnly || p.Required && cleared) {
				return fault.ActionOnFixedProperty.With(a.Name, s.Name(property))
			}
		}
	}
	return nil
}
