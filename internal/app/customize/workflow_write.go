package customize

import (
	"slices"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// addWorkflow adds the triples of a workflow, whose IRIs begin with a stem, and returns its own.
func (d *document) addWorkflow(stem string, workflow *shapes.Workflow) rdf.IRI {
	used := map[string]bool{}
	name := func(local string) rdf.IRI {
		local = freeName(stem+local, func(local string) bool { return used[local] || d.mentions(custom(local)) })
		used[local] = true
		return custom(local)
	}
	iri, iris := name("Workflow"), map[*shapes.State]rdf.IRI{}
	var states, actions []rdf.Term
	for _, s := range workflow.States {
		iris[s] = name("State" + upperCamel(s.Status, ""))
		states = append(states, iris[s].Term())
	}
	for _, a := range workflow.Actions {
		actions = append(actions, name("Action"+upperCamel(a.Title, "")).Term())
	}
	d.link(iri.Term(), vocab.RDFType, terms.OwnWorkflowClass)
	if workflow.Optional {
		d.Graph.Add(iri.Term(), terms.OwnOptional, literal.OfBool(true))
	}
	d.link(iri.Term(), terms.OwnInitial, iris[workflow.Initial])
	d.list(iri.Term(), terms.OwnState, states)
	d.list(iri.Term(), terms.OwnAction, actions)
	for i, s := range workflow.States {
		d.text(states[i], vocab.RDFSLabel, s.Status)
		d.text(states[i], terms.OwnAlias, s.Aliases...)
		d.link(states[i], terms.OwnHolds, PropertiesOf(s.Holds)...)
		d.link(states[i], terms.OwnKeeps, PropertiesOf(s.Keeps)...)
		d.link(states[i], terms.OwnLapsesTo, iris[s.LapsesTo])
	}
	for i, a := range workflow.Actions {
		node := actions[i]
		d.link(node, vocab.OSLCPropertyDefinition, a.Property)
		d.text(node, vocab.OSLCName, a.Name)
		d.text(node, vocab.DCTitle, a.Title)
		for _, from := range a.From {
			d.link(node, terms.OwnFrom, iris[from])
		}
		d.link(node, terms.OwnTo, iris[a.To])
		d.link(node, terms.OwnRequires, slices.Concat(a.Requires, PropertiesOf(a.Needs))...)
		d.link(node, terms.OwnRequiresOne, a.RequiresOne...)
		d.link(node, terms.OwnSets, PropertiesOf(a.Sets)...)
		d.link(node, terms.OwnClears, slices.Concat(a.Removes, PropertiesOf(a.Clears))...)
		if a.Approves {
			d.link(node, terms.OwnApproves, workflow.Approval.Covers...)
		}
	}
	return iri
}

// PropertiesOf returns one property for each of some predicates.
func PropertiesOf(predicates shapes.Predicates) (properties []rdf.IRI) {
	for _, p := range shapes.PredicateProperties {
		if predicates&p.Bit != 0 {
			properties = append(properties, p.Property)
			predicates &^= p.Bit
		}
	}
	return properties
}
