package shapes

import (
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An Approval says what a workflow's approving actions approve, and at which positions a resource counts as approved.
type Approval struct {
	Covers     []rdf.IRI // the properties whose change makes an approval lapse
	Predicates Predicates
	States     []*State
}

// Holds reports whether a resource is approved at a position, even if that has lapsed. The Approval may be nil.
func (a *Approval) Holds(at Position) bool {
	return a != nil && (at.Predicates&a.Predicates != 0 || slices.Contains(a.States, at.State))
}

// approvalProperties record a resource's latest approval, and the changes of its text that the text itself does not show.
var approvalProperties = [...]Property{
	{
		Definition: terms.OwnApprovedBy, Title: "Approved by", Description: "Who gave the latest approval.", Many: true,
		ValueType: vocab.OSLCResource, Representation: vocab.OSLCReference, Range: []rdf.IRI{vocab.FOAFPersonClass},
	},
	{Definition: terms.OwnApprovedAt, Title: "Approved at", Description: "When the latest approval was given.", ValueType: vocab.XSDDateTime},
	{
		Definition: terms.OwnApprovedVersion, Title: "Approved version", Description: "The revision that was approved.",
		ValueType: vocab.OSLCResource, Representation: vocab.OSLCReference,
	},
	{Definition: terms.OwnApprovedDigest, Title: "Approved digest", Description: "A hash of the text that was approved.", ValueType: vocab.XSDString, Hidden: true},
	{
		Definition: terms.OwnChangedSinceApproval, Title: "Changed since approval", Description: "True once the text has changed after the latest approval.",
		ValueType: vocab.XSDBoolean,
	},
	{
		Definition: terms.OwnChangedFile, Title: "Changed files", Description: "Each replacement or removal of an attachment that the text showed or linked to.",
		ValueType: vocab.XSDString, Many: true, Hidden: true,
	},
}

// ApprovalProperties lists the properties that record a resource's latest approval.
var ApprovalProperties = [...]rdf.IRI{
	terms.OwnApprovedBy, terms.OwnApprovedAt, terms.OwnApprovedVersion, terms.OwnApprovedDigest, terms.OwnChangedSinceApproval,
}

// IsApprovalProperty reports whether a property is one of ApprovalProperties.
func IsApprovalProperty(property rdf.IRI) bool {
	return slices.Contains(ApprovalProperties[:], property)
}

// Approval returns what the shape's workflow approves, or nil.
func (s *Shape) Approval() *Approval {
	if s.Workflow == nil {
		return nil
	}
	return s.Workflow.Approval
}

// StepsToApproval returns the actions that take a resource to an approved state: the approving one, after
// one other at most. There are none if it is there already, and ok is false if it is further away.
func (w *Workflow) StepsToApproval(at Position) (steps []*Action, ok bool) {
	approving := func(at Position) int {
		return slices.IndexFunc(w.Actions, func(a *Action) bool { return a.Approves && a.To != nil && (a.To == at.State || a.Applies(at)) })
	}
	if i := approving(at); i >= 0 && w.Actions[i].To == at.State {
		return nil, true
	} else if i >= 0 {
		return w.Actions[i : i+1 : i+1], true
	}
	for _, first := range w.Actions {
		if !first.Applies(at) {
			continue
		}
		if i := approving(first.Take(at)); i >= 0 {
			return []*Action{first, w.Actions[i]}, true
		}
	}
	return nil, false
}

// parseApproval reads the approval from a workflow's actions and states. Where no action says what
// it approves, those that make oslc_cm:approved true approve the title and the description.
func (p *workflowParser) parseApproval(n node) error {
	approval := new(Approval)
	for i, action := range n.members(terms.OwnAction) {
		for _, property := range action.iris(terms.OwnApproves) {
			p.Actions[i].Approves = true
			if !slices.Contains(approval.Covers, property) {
				approval.Covers = append(approval.Covers, property)
			}
		}
	}
	p.statesCovers = approval.Covers != nil
	for _, a := range p.Actions {
		holds := func(s *State) bool { return s != nil && s.Holds&Approved != 0 }
		byPredicate := a.Sets&Approved != 0 || holds(a.To) && !slices.ContainsFunc(a.From, holds)
		if !p.statesCovers && byPredicate {
			a.Approves, approval.Covers = true, []rdf.IRI{vocab.DCTitle, vocab.DCDescription}
		}
		switch {
		case !a.Approves:
			continue
		case byPredicate:
			approval.Predicates |= Approved
		case a.To != nil && a.To != p.Initial:
			approval.States = append(approval.States, a.To)
		case a.Sets != 0:
			approval.Predicates |= a.Sets
		default:
			return fault.ApprovalWithoutEffect.With(a.Name)
		}
		p.Approval = approval
	}
	return p.parseLapses(n)
}

func (p *workflowParser) parseLapses(n node) error {
	states := n.members(terms.OwnState)
	for i, state := range states {
		to, err := p.statesOf(state, terms.OwnLapsesTo)
		if err != nil {
			return err
		} else if len(to) == 0 {
			continue
		}
		if len(to) > 1 || p.Approval == nil || p.Approval.Holds(to[0].Enter(0)) || states[slices.Index(p.States, to[0])].has(terms.OwnLapsesTo) {
			return fault.BadLapse.With(p.States[i].Status)
		}
		p.States[i].LapsesTo = to[0]
	}
	return nil
}

// addApprovalProperties gives a shape the properties that record an approval, if its workflow has one.
func (b *builder) addApprovalProperties(shape *Shape) error {
	if shape.Approval() == nil {
		return nil
	}
	for _, property := range shape.Approval().Covers {
		p := shape.Property(property)
		if shape.Workflow.statesCovers && (p == nil && !shape.Workflow.PerProject || p != nil && p.ReadOnly || shape.WorkflowSets(property)) {
			return fault.CannotBeApproved.With(b.Name(property), b.Name(shape.Class))
		}
	}
	for _, p := range approvalProperties {
		p.ReadOnly, p.schema, p.isImplied = true, b.Schema, true
		*b.property(shape, p.Definition) = p
	}
	return nil
}
