package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// ownState returns the state of the files that has a name, or nil.
func (im *importer) ownState(name string) *shapes.State {
	if i := slices.IndexFunc(im.ownStates, func(s *shapes.State) bool { return naming.SameName(s.Status, name) }); i >= 0 {
		return im.ownStates[i]
	}
	return nil
}

// addOwnState makes a word of the files a state. It is like the workflow's state that the
// word or the user names, which may be nil, or else has a meaning, which may be "".
func (im *importer) addOwnState(s *Sheet, workflow *shapes.Workflow, v *Value, like *shapes.State, meaning string) *shapes.State {
	if state := im.ownState(v.From); state != nil {
		return state
	}
	if like == nil && meaning == "" {
		s.note("", fault.NoteStateIsOpen, strconv.Quote(v.From))
	}
	state := &shapes.State{Status: v.From, Holds: meanings[cmp.Or(meaning, meansOpen)], Keeps: shapes.Approved | shapes.Reviewed}
	if state.Holds&shapes.Open == 0 {
		state.Keeps |= shapes.Fixed | shapes.Duplicate | shapes.Verified
	}
	if like != nil {
		state.Holds, state.Keeps = like.Holds, like.Keeps
	}
	if i := slices.IndexFunc(workflow.States, func(s *shapes.State) bool { return naming.SameName(s.Status, v.From) }); i >= 0 {
		state = workflow.States[i]
	}
	im.ownStates = append(im.ownStates, state)
	return state
}

// storeOwnStates makes the states of the files the project's workflow, unless it has them all. States
// that are in use stay as they are, so no stored resource changes, and so does one to begin and one to end with.
func (im *importer) storeOwnStates(w *resource.Writer) error {
	changes := im.project.Schema.ByClass(vocab.CMChangeRequestClass)
	old, states := changes.Workflow, slices.Clone(im.ownStates)
	if !slices.ContainsFunc(states, func(s *shapes.State) bool { return !slices.Contains(old.States, s) }) {
		return nil
	}
	for _, state := range old.States {
		inUse, err := w.View.Count(w.Context, append(w.Members(im.project, changes), query.Equals(vocab.CMStatus, rdf.String(state.Status))))
		if err != nil {
			return err
		}
		holds := state.Holds & progress
		isOnly := (state == old.Initial || holds == shapes.Closed) && !slices.ContainsFunc(states, func(s *shapes.State) bool { return s.Holds&progress == holds })
		if (inUse > 0 || isOnly) && !slices.Contains(states, state) {
			states = append(states, state)
		}
	}
	stages := []shapes.Predicates{shapes.Open, shapes.Open | shapes.InProgress, 0, shapes.Closed}
	// Of the open states, one that is known to be open comes first, and is the initial one.
	isGuessed := func(s *shapes.State) int {
		if im.sheets[0].tool.Meaning(statusWords, s.Status) == "" {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(states, func(a, b *shapes.State) int {
		return cmp.Or(slices.Index(stages, a.Holds&progress)-slices.Index(stages, b.Holds&progress), isGuessed(a)-isGuessed(b))
	})
	if _, err := w.SetWorkflow(im.project.Key, workflowWith(states)); err != nil {
		return err
	}
	names := make([]string, len(states))
	for i, state := range states {
		names[i] = state.Status
	}
	im.sheets[0].note("", fault.NoteWorkflow, strings.Join(names, ", "))
	return nil
}

// standardActions lead to the first state of each meaning, so that other tools know them.
var standardActions = map[shapes.Predicates]rdf.IRI{
	shapes.Open: vocab.CM + "actionReopen", shapes.Open | shapes.InProgress: vocab.CM + "actionStartWorking",
	0: vocab.CM + "actionResolve", shapes.Closed: vocab.CM + "actionClose",
}

// workflowWith returns a workflow that begins with the first of some states. A file
// does not say which steps its tool allowed, so each state leads to every other.
func workflowWith(states []*shapes.State) *shapes.Source {
	const namespace = "urn:oslcd:workflow#"
	var g rdf.Graph
	node := func(kind string, i int) rdf.Term { return rdf.IRI(namespace + kind + strconv.Itoa(i+1)).Term() }
	workflow := rdf.IRI(namespace + "imported").Term()
	g.Add(workflow, vocab.RDFType, terms.OwnWorkflowClass.Term())
	g.Add(workflow, terms.OwnInitial, node("state", 0))
	addAction := func(action rdf.Term, property rdf.IRI, name, title string, from func(*shapes.State) bool) {
		g.Add(workflow, terms.OwnAction, action)
		g.Add(action, vocab.OSLCPropertyDefinition, property.Term())
		g.Add(action, vocab.OSLCName, rdf.String(name))
		g.Add(action, vocab.DCTitle, rdf.String(title))
		for i, state := range states {
			if from(state) {
				g.Add(action, terms.OwnFrom, node("state", i))
			}
		}
	}
	for i, state := range states {
		g.Add(workflow, terms.OwnState, node("state", i))
		addState(&g, node("state", i), state)
		name, holds := "toState"+strconv.Itoa(i+1), state.Holds&progress
		property := rdf.IRI(namespace + name)
		if i == 0 || states[i-1].Holds&progress != holds {
			property = standardActions[holds]
		}
		addAction(node("action", i), property, name, "Move to "+state.Status, func(from *shapes.State) bool { return from != state })
		g.Add(node("action", i), terms.OwnTo, node("state", i))
		if holds == 0 && state.Keeps&shapes.Fixed != 0 {
			g.Add(node("action", i), terms.OwnSets, vocab.CMFixed.Term())
		}
	}
	approves := func(s *shapes.State) bool { return s.Keeps&shapes.Approved != 0 && s.Holds&shapes.Closed == 0 }
	if approve := node("action", len(states)); slices.ContainsFunc(states, approves) {
		addAction(approve, vocab.Own+"actionApprove", "approve", "Approve", approves)
		g.Add(approve, terms.OwnSets, vocab.CMApproved.Term())
		g.Add(approve, terms.OwnApproves, vocab.DCTitle.Term())
		g.Add(approve, terms.OwnApproves, vocab.DCDescription.Term())
	}
	return &shapes.Source{Name: "imported states", Graph: g, Prefixes: map[string]string{"workflow": namespace}}
}

func addState(g *rdf.Graph, node rdf.Term, state *shapes.State) {
	g.Add(node, vocab.CMStatus, rdf.String(state.Status))
	for _, predicate := range shapes.PredicateProperties {
		switch {
		case predicate.Property == vocab.CMInProgress2:
		case state.Holds&predicate.Bit != 0:
			g.Add(node, terms.OwnHolds, predicate.Property.Term())
		case state.Keeps&predicate.Bit != 0:
			g.Add(node, terms.OwnKeeps, predicate.Property.Term())
		}
	}
}
