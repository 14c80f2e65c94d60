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

type workflowParser struct {
	*Workflow
	known  map[string]string // prefixes, for messages
	states map[rdf.Term]*State
	// usesLabels says that states are named by rdfs:label, so that an error asks for that.
	usesLabels bool
}

// ParseWorkflow reads the one workflow in a source, and refuses one that
// contradicts itself.
func ParseWorkflow(source Source) (*Workflow, error) {
	nodes := source.typed(terms.OwnWorkflowClass)
	if len(nodes) != 1 {
		return nil, fault.NeedsExactlyOne.With(source.Name, prefixed(source.messagePrefixes(), terms.OwnWorkflowClass))
	}
	return parseWorkflow(source, nodes, 0)
}

// parseWorkflow reads one of all the workflows in a source.
func parseWorkflow(source Source, all []node, index int) (*Workflow, error) {
	p := &workflowParser{&Workflow{source: source.Name, prefixes: source.Prefixes}, source.messagePrefixes(), map[rdf.Term]*State{}, false}
	if err := p.parse(all[index], all, source.Graph); err != nil {
		return nil, fault.InFile.With(source.Name).Because(err)
	}
	return p.Workflow, nil
}

func (p *workflowParser) name(iri rdf.IRI) string { return prefixed(p.known, iri) }

func (p *workflowParser) parse(n node, all []node, g rdf.Graph) error {
	if err := p.checkTerms(n, workflowTerms); err != nil {
		return err
	}
	if err := p.checkListed(all, g); err != nil {
		return err
	}
	for _, state := range n.members(terms.OwnState) {
		if err := p.parseState(state); err != nil {
			return err
		}
	}
	initial, err := p.statesOf(n, terms.OwnInitial)
	if err != nil {
		return err
	} else if len(initial) != 1 {
		return fault.NeedsExactlyOne.With(show(p.known, n.term), p.name(terms.OwnInitial))
	}
	p.Initial = initial[0]
	for _, action := range n.members(terms.OwnAction) {
		if err := p.parseAction(action); err != nil {
			return err
		}
	}
	if err := p.parseApproval(n); err != nil {
		return err
	}
	p.Optional = literal.IsTrue(n.one(terms.OwnOptional))
	if p.Optional && p.Initial.Holds != 0 {
		return fault.OptionalWithPredicates.With(p.Initial.Status)
	}
	return p.checkReach()
}

func (p *workflowParser) parseState(n node) (err error) {
	if err := p.checkTerms(n, stateTerms); err != nil {
		return err
	}
	nameTerm := vocab.CMStatus
	if !n.has(nameTerm) && (n.has(vocab.RDFSLabel) || p.usesLabels) {
		nameTerm, p.usesLabels = vocab.RDFSLabel, true
	}
	s := &State{Status: n.text(nameTerm)}
	if s.Status == "" || nameTerm == vocab.CMStatus && len(n.all(nameTerm)) != 1 {
		return fault.NeedsExactlyOne.With(show(p.known, n.term), p.name(nameTerm))
	}
	for _, alias := range n.all(terms.OwnAlias) {
		s.Aliases = append(s.Aliases, strings.TrimSpace(alias.term.Value()))
	}
	for _, name := range append([]string{s.Status}, s.Aliases...) {
		for _, other := range p.States {
			if slices.ContainsFunc(append([]string{other.Status}, other.Aliases...), func(o string) bool { return naming.SameName(o, name) }) {
				return fault.DuplicateName.With(other.Status, s.Status, name, p.name(nameTerm))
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
	p.States = append(p.States, s)
	p.states[n.term] = s
	return nil
}

func (p *workflowParser) parseAction(n node) (err error) {
	if err := p.checkTerms(n, actionTerms); err != nil {
		return err
	}
	properties, shown := n.iris(vocab.OSLCPropertyDefinition), show(p.known, n.term)
	if len(properties) != 1 {
		return fault.NeedsExactlyOne.With(shown, p.name(vocab.OSLCPropertyDefinition))
	}
	if len(n.all(vocab.OSLCName)) > 1 {
		return fault.NeedsExactlyOne.With(shown, p.name(vocab.OSLCName))
	}
	a := &Action{Property: properties[0], RequiresOne: n.iris(terms.OwnRequiresOne)}
	a.Name = cmp.Or(n.text(vocab.OSLCName), naming.LocalName(a.Property))
	a.Title = cmp.Or(n.text(vocab.DCTitle), inWords(a.Name))
	if !naming.IsURLName(a.Name) {
		return fault.BadName.With(show(p.known, rdf.String(a.Name)))
	}
	for _, other := range p.Actions {
		if other.Name == a.Name {
			return fault.DuplicateName.With(other.Title, a.Title, a.Name, p.name(vocab.OSLCName))
		} else if other.Property == a.Property {
			return fault.DuplicateName.With(other.Title, a.Title, p.name(a.Property), p.name(vocab.OSLCPropertyDefinition))
		}
	}
	if a.From, err = p.statesOf(n, terms.OwnFrom); err != nil {
		return err
	}
	if to, err := p.statesOf(n, terms.OwnTo); err != nil {
		return err
	} else if len(to) > 1 {
		return fault.NeedsExactlyOne.With(shown, p.name(terms.OwnTo))
	} else if len(to) == 1 {
		a.To = to[0]
	}
	if a.Sets, err = p.predicatesOf(n, terms.OwnSets); err != nil {
		return err
	}
	a.Needs, a.Requires = splitPredicates(n.iris(terms.OwnRequires))
	a.Clears, a.Removes = splitPredicates(n.iris(terms.OwnClears))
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

// splitPredicates separates the state predicates from the other properties.
func splitPredicates(properties []rdf.IRI) (predicates Predicates, others []rdf.IRI) {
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
