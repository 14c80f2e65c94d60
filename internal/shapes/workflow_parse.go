package shapes

import (
	"cmp"
	"maps"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

type workflowParser struct {
	*Workflow
	known  map[string]string // prefixes, for messages
	states map[rdf.Term]*State
}

// ParseWorkflow reads the one workflow in a source, and refuses one that
// contradicts itself.
func ParseWorkflow(source Source) (*Workflow, error) {
	nodes := source.typed(terms.OwnWorkflowClass)
	p := &workflowParser{&Workflow{source: source.Name, prefixes: source.Prefixes}, map[string]string{}, map[rdf.Term]*State{}}
	maps.Copy(p.known, source.Prefixes)
	maps.Copy(p.known, vocab.Prefixes())
	if len(nodes) != 1 {
		return nil, fault.NeedsOne.With(source.Name, p.name(terms.OwnWorkflowClass))
	}
	if err := cmp.Or(p.checkTerms(nodes[0], workflowTerms), p.checkListed(nodes[0], source.Graph), p.parse(nodes[0])); err != nil {
		return nil, fault.InFile.With(source.Name).Because(err)
	}
	return p.Workflow, nil
}

func (p *workflowParser) name(iri rdf.IRI) string { return prefixed(p.known, iri) }

func (p *workflowParser) parse(n node) error {
	for _, state := range n.all(terms.OwnState) {
		if err := p.parseState(state); err != nil {
			return err
		}
	}
	initial, err := p.statesOf(n, terms.OwnInitial)
	if err != nil {
		return err
	} else if len(initial) != 1 {
		return fault.NeedsOne.With(show(p.known, n.term), p.name(terms.OwnInitial))
	}
	p.Initial = initial[0]
	for _, action := range n.all(terms.OwnAction) {
		if err := p.parseAction(action); err != nil {
			return err
		}
	}
	return p.checkReach()
}

func (p *workflowParser) parseState(n node) (err error) {
	if err := p.checkTerms(n, stateTerms); err != nil {
		return err
	}
	s := &State{Status: n.text(vocab.CMStatus)}
	if s.Status == "" || len(n.all(vocab.CMStatus)) != 1 {
		return fault.NeedsOne.With(show(p.known, n.term), p.name(vocab.CMStatus))
	}
	for _, alias := range n.all(terms.OwnAlias) {
		s.Aliases = append(s.Aliases, strings.TrimSpace(alias.term.Value()))
	}
	for _, name := range append([]string{s.Status}, s.Aliases...) {
		for _, other := range p.States {
			if slices.ContainsFunc(append([]string{other.Status}, other.Aliases...), func(o string) bool { return naming.SameName(o, name) }) {
				return fault.NameTwice.With(other.Status, s.Status, name, p.name(vocab.CMStatus))
			}
		}
	}
	if s.Holds, err = p.predicatesOf(n, terms.OwnHolds); err != nil {
		return err
	}
	if s.Keeps, err = p.predicatesOf(n, terms.OwnKeeps); err != nil {
		return err
	}
	switch {
	case s.Keeps&(InProgress|Open) != 0:
		return fault.StateKeepsOpen.With(s.Status)
	case s.Holds&(InProgress|Open) == InProgress:
		return fault.InProgressNotOpen.With(s.Status)
	case s.Holds&Open != 0 && (s.Holds|s.Keeps)&Closed != 0:
		return fault.OpenAndClosed.With(s.Status)
	}
	p.States, p.states[n.term] = append(p.States, s), s
	return nil
}

func (p *workflowParser) parseAction(n node) (err error) {
	if err := p.checkTerms(n, actionTerms); err != nil {
		return err
	}
	properties, shown := n.iris(vocab.OSLCPropertyDefinition), show(p.known, n.term)
	if len(properties) != 1 {
		return fault.NeedsOne.With(shown, p.name(vocab.OSLCPropertyDefinition))
	}
	if len(n.all(vocab.OSLCName)) > 1 {
		return fault.NeedsOne.With(shown, p.name(vocab.OSLCName))
	}
	a := &Action{Property: properties[0], RequiresOne: n.iris(terms.OwnRequiresOne)}
	a.Name = cmp.Or(n.text(vocab.OSLCName), naming.LocalName(a.Property))
	a.Title = cmp.Or(n.text(vocab.DCTitle), inWords(a.Name))
	if !naming.IsURLName(a.Name) {
		return fault.BadName.With(show(p.known, rdf.String(a.Name)))
	}
	for _, other := range p.Actions {
		if other.Name == a.Name {
			return fault.NameTwice.With(other.Title, a.Title, a.Name, p.name(vocab.OSLCName))
		} else if other.Property == a.Property {
			return fault.NameTwice.With(other.Title, a.Title, p.name(a.Property), p.name(vocab.OSLCPropertyDefinition))
		}
	}
	if a.From, err = p.statesOf(n, terms.OwnFrom); err != nil {
		return err
	}
	if to, err := p.statesOf(n, terms.OwnTo); err != nil {
		return err
	} else if len(to) > 1 {
		return fault.NeedsOne.With(shown, p.name(terms.OwnTo))
	} else if len(to) == 1 {
		a.To = to[0]
	}
	if a.Sets, err = p.predicatesOf(n, terms.OwnSets); err != nil {
		return err
	}
	a.Needs, a.Requires = sortOut(n.iris(terms.OwnRequires))
	a.Clears, a.Removes = sortOut(n.iris(terms.OwnClears))
	p.Actions = append(p.Actions, a)
	return p.checkEffects(a)
}

func (p *workflowParser) statesOf(n node, property rdf.IRI) (states []*State, err error) {
	for _, v := range n.all(property) {
		if p.states[v.term] == nil {
			var known []string
			for term := range p.states {
				known = append(known, show(p.known, term))
			}
			slices.Sort(known)
			return nil, fault.BadSetting.With(show(p.known, n.term), show(p.known, v.term), p.name(property), strings.Join(known, ", "))
		}
		states = append(states, p.states[v.term])
	}
	return states, nil
}

// sortOut parts the predicates among some properties from the others.
func sortOut(properties []rdf.IRI) (predicates Predicates, others []rdf.IRI) {
	for _, property := range properties {
		if bit := PredicateOf(property); bit != 0 {
			predicates |= bit
		} else {
			others = append(others, property)
		}
	}
	return predicates, others
}

func (p *workflowParser) predicatesOf(n node, property rdf.IRI) (set Predicates, err error) {
	for _, v := range n.all(property) {
		bit := PredicateOf(v.term.IRI())
		if bit == 0 {
			var known []rdf.IRI
			for _, predicate := range PredicateProperties {
				known = append(known, predicate.Property)
			}
			return 0, fault.BadSetting.With(show(p.known, n.term), show(p.known, v.term), p.name(property), names(p.known, known))
		}
		set |= bit
	}
	return set, nil
}
