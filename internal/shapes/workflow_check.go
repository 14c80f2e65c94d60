package shapes

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// The terms of the oslcd namespace that each kind of node may have.
var (
	workflowTerms = []rdf.IRI{terms.OwnInitial, terms.OwnState, terms.OwnAction, terms.OwnOptional}
	stateTerms    = []rdf.IRI{terms.OwnAlias, terms.OwnHolds, terms.OwnKeeps, terms.OwnLapsesTo}
	actionTerms   = []rdf.IRI{terms.OwnFrom, terms.OwnTo, terms.OwnRequires, terms.OwnRequiresOne, terms.OwnSets, terms.OwnClears, terms.OwnApproves}
)

// termsNamingProperties have properties as their values, so a blank node is an error.
var termsNamingProperties = []rdf.IRI{terms.OwnRequires, terms.OwnRequiresOne, terms.OwnClears, terms.OwnApproves}

// checkTerms refuses a misspelt term, and a text in the place of an IRI, either
// of which would otherwise be ignored silently.
func (p *workflowParser) checkTerms(n node, list []rdf.IRI) error {
	for _, t := range n.subjects[n.term] {
		switch shown := show(p.known, n.term); {
		case naming.Namespace(t.Predicate) != vocab.Own:
		case !slices.Contains(list, t.Predicate):
			return fault.UnknownWorkflowTerm.With(shown, p.name(t.Predicate), names(p.known, list))
		case t.Predicate == terms.OwnOptional:
			if _, ok := literal.ParseBoolean(t.Object.Value()); !ok {
				return fault.BadSetting.With(shown, show(p.known, t.Object), p.name(t.Predicate), "true, false")
			}
		case t.Predicate == terms.OwnAlias:
			if !t.Object.IsLiteral() || strings.TrimSpace(t.Object.Value()) == "" {
				return fault.AliasNotAName.With(shown, show(p.known, t.Object))
			}
		case t.Object.IsLiteral(), t.Object.IsBlank() && slices.Contains(termsNamingProperties, t.Predicate):
			return fault.NotALink.With(show(p.known, t.Object), shown+" "+p.name(t.Predicate))
		}
	}
	return nil
}

// checkListed refuses a state or an action that is described but that no workflow lists.
func (p *workflowParser) checkListed(workflows []node, g rdf.Graph) error {
	for _, t := range g {
		list := terms.OwnAction
		if t.Predicate == vocab.CMStatus || slices.Contains(stateTerms, t.Predicate) {
			list = terms.OwnState
		} else if !slices.Contains(actionTerms, t.Predicate) {
			continue
		}
		lists := func(workflow node) bool {
			return slices.ContainsFunc(workflow.members(list), func(member node) bool { return member.term == t.Subject })
		}
		if !slices.ContainsFunc(workflows, lists) {
			return fault.NotInWorkflow.With(show(p.known, t.Subject), p.name(t.Predicate), p.name(list))
		}
	}
	return nil
}

func (p *workflowParser) checkEffects(a *Action) error {
	if len(a.From) == 0 || a.To == nil && a.Sets|a.Clears == 0 {
		return fault.ActionHasNoEffect.With(a.Name)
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

// checkReach takes every action from every reachable position. Each state must be
// reached, each action must be taken, and open work must always have an action.
func (p *workflowParser) checkReach() error {
	queue := []Position{p.Initial.Enter(0)}
	reached, entered, taken := map[Position]bool{queue[0]: true}, map[*State]bool{}, map[*Action]bool{}
	reach := func(next Position) {
		if !reached[next] {
			reached[next] = true
			queue = append(queue, next)
		}
	}
	var deadEnd *State
	for ; len(queue) > 0; queue = queue[1:] {
		at := queue[0]
		entered[at.State] = true
		offered := p.Available(at)
		if len(offered) == 0 && at.Predicates&Open != 0 {
			deadEnd = at.State
		}
		for _, a := range offered {
			taken[a] = true
			reach(a.Take(at))
		}
		if to := at.State.LapsesTo; to != nil {
			reach(to.Enter(at.Predicates))
		}
	}
	if i := slices.IndexFunc(p.States, func(s *State) bool { return !entered[s] }); i >= 0 {
		return fault.UnreachableState.With(p.States[i].Status)
	}
	if i := slices.IndexFunc(p.Actions, func(a *Action) bool { return !taken[a] }); i >= 0 {
		return fault.ActionNeverApplies.With(p.Actions[i].Name)
	}
	if deadEnd != nil {
		return fault.DeadEndState.With(deadEnd.Status)
	}
	return nil
}

// checkAgainst refuses actions that would replace, or clear, a property that a shape
// needs for something else.
func (w *Workflow) checkAgainst(shape *Shape, s *Schema) error {
	for _, a := range w.Actions {
		if p := shape.Property(a.Property); p != nil && !p.isAction || !w.PerProject && isServerProperty(a.Property) {
			return s.ActionPropertyTaken(shape, a)
		}
		for _, property := range a.Properties() {
			p := shape.Property(property)
			cleared := slices.Contains(a.Removes, property)
			switch {
			case property == w.Property || property == vocab.RDFType || p != nil && (p.ReadOnly || p.Required && cleared):
				return s.ActionOnFixedProperty(shape, a, property)
			case p == nil && !w.PerProject:
				return fault.NotInShape.With(a.Name, s.Name(property), s.Name(shape.Class))
			}
		}
	}
	return nil
}

// ActionPropertyTaken returns the error for an action whose link a shape's resources have for something else.
func (s *Schema) ActionPropertyTaken(shape *Shape, a *Action) error {
	if shape.Workflow.PerProject {
		return fault.ActionPropertyTaken.With(a.Name, s.Name(a.Property))
	}
	return fault.ActionPropertyTakenInType.With(a.Name, s.Name(a.Property), s.Name(shape.Class))
}

// ActionOnFixedProperty returns the error for an action that requires or clears what no update can change.
func (s *Schema) ActionOnFixedProperty(shape *Shape, a *Action, property rdf.IRI) error {
	if shape.Workflow.PerProject {
		return fault.ActionOnFixedProperty.With(a.Name, s.Name(property))
	}
	return fault.ActionOnFixedPropertyInType.With(a.Name, s.Name(property), s.Name(shape.Class))
}
