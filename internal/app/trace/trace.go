// Package trace finds the changes and tests of requirements, and decides which trace
// links, of any type, are suspect.
package trace

import (
	"context"
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A Relation is a trace link of requirements, which either end may state.
type Relation struct {
	Forward  rdf.IRI // from the requirement
	Backward rdf.IRI // to it
}

// The relations that traceability follows.
var (
	Implementation = Relation{vocab.RMImplementedBy, vocab.CMImplementsRequirement}
	Validation     = Relation{vocab.RMValidatedBy, vocab.QMValidatesRequirement}
)

// To returns the condition that a requirement is linked to something here that meets another.
func (rel Relation) To(other query.Condition) query.Condition {
	return query.Or{query.Nested{Property: rel.Forward, Where: other}, query.Inverse{Property: rel.Backward, Where: other}}
}

// Covered returns the condition that a requirement is linked to anything, here or
// elsewhere. A link to a deleted resource does not count.
func (rel Relation) Covered() query.Condition {
	// Local IRIs begin with a slash, and so sort before all that have a scheme.
	elsewhere := query.Compare{Property: rel.Forward, Operator: query.Greater, Values: []rdf.Term{rdf.IRI("0:").Term()}}
	return query.Or{elsewhere, rel.To(query.And{})}
}

// Finished is the condition that a requirement has changes here, none of them open.
func Finished() query.Condition {
	isOpen := query.Equals(vocab.CMOpen, literal.OfBool(true))
	return query.And{Implementation.To(query.And{}), query.Not{Condition: Implementation.To(isOpen)}}
}

// A Target is the other end of a requirement's link.
type Target struct {
	graphs.Link
	Suspect bool // see IsSuspect
}

// Targets are the first few of a requirement's targets in one relation, and the number of the others.
type Targets struct {
	First []Target
	More  int
}

// FindTargets returns the Targets of each of some requirements, up to a limit for each.
func FindTargets(r *resource.Reader, requirements []*resource.Resource, rel Relation, limit int) ([]Targets, error) {
	if len(requirements) == 0 {
		return nil, nil
	}
	subjects := make([]rdf.Term, len(requirements))
	for i, requirement := range requirements {
		subjects[i] = requirement.Subject()
	}
	var result *query.Result
	err := r.WithQueryTimeout(func(ctx context.Context) (err error) {
		// Tests are seldom resources here, so this asks all records.
		q := query.Query{Where: query.Equals(rel.Backward, subjects...)}
		result, err = r.View.Find(ctx, q, query.Page{Limit: limit * len(requirements)})
		return err
	})
	if err != nil {
		return nil, err
	}
	if half := len(requirements) / 2; result.More && half > 0 {
		// Some have so many links that they would crowd out the others'.
		first, err := FindTargets(r, requirements[:half], rel, limit)
		if err != nil {
			return nil, err
		}
		second, err := FindTargets(r, requirements[half:], rel, limit)
		return append(first, second...), err
	}
	holders := map[rdf.Term][]*record.Record{}
	for _, hit := range result.Hits {
		holder := new(record.Record)
		if err := r.View.Load(holder, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		for target := range holder.Graph.Objects(holder.Subject(), rel.Backward) {
			holders[target] = append(holders[target], holder)
		}
	}
	all := make([]Targets, len(requirements))
	for i, requirement := range requirements {
		if all[i], err = targetsOf(r, requirement, rel, holders[requirement.Subject()], limit); err != nil {
			return nil, err
		}
	}
	all[0].More += result.Total - len(result.Hits) // which is 0 unless there is one requirement
	return all, nil
}

// targetsOf joins a requirement's own links with the records that link to it.
func targetsOf(r *resource.Reader, requirement *resource.Resource, rel Relation, holders []*record.Record, limit int) (Targets, error) {
	links := graphs.LinksOf(requirement.Description(), rel.Forward)
	linked := graphs.SetOf(slices.Collect(requirement.Graph.Objects(requirement.Subject(), rel.Forward)))
	for _, holder := range holders {
		if !linked[holder.Subject()] {
			links = append(links, graphs.Link{Target: holder.Subject()})
		}
	}
	targets := Targets{More: max(0, len(links)-limit)}
	if len(links) == 0 {
		return targets, nil
	}
	changed, err := lastChange(r, requirement)
	for i := 0; i < min(len(links), limit) && err == nil; i++ {
		found := Target{Link: links[i]}
		if at := slices.IndexFunc(holders, func(holder *record.Record) bool { return holder.Subject() == found.Target }); at >= 0 {
			found.Suspect, err = isSuspect(r, requirement, changed, found.Target, holders[at])
		} else {
			found.Suspect, err = isSuspectIRI(r, requirement, changed, found.Target)
		}
		targets.First = append(targets.First, found)
	}
	return targets, err
}
