package resource

import (
	"slices"
	"time"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
)

// A period is the time for which a resource has exclusive use of something.
type period struct {
	rule         shapes.Exclusion
	of           rdf.Term // the value of the rule's Per
	begins, ends rdf.Term
	holder       rdf.IRI // as a message names it
}

// InstantOf returns the time that a literal states, or the zero time.
func InstantOf(term rdf.Term) time.Time {
	instant, _ := literal.ParseInstant(term.Value())
	return instant
}

// checkPeriods checks the shape's exclusions, if a property that they name has changed.
func (e *edit) checkPeriods() error {
	touched := func(x shapes.Exclusion) bool {
		return e.changed(x.Per) || e.changed(x.Begins) || e.changed(x.Ends) || !e.old.Shape.Is(x.Among.Class)
	}
	if !slices.ContainsFunc(e.shape.Exclusions, touched) {
		return nil
	}
	if e.deferred != nil {
		e.deferred.replacedPeriods[e.old.IRI] = true
	}
	for _, rule := range e.shape.Exclusions {
		p := period{rule: rule, begins: e.after.First(rule.Begins), ends: e.after.First(rule.Ends), holder: e.nameInMessages()}
		if p.begins.IsZero() || p.ends.IsZero() {
			continue
		}
		if !InstantOf(p.ends).After(InstantOf(p.begins)) {
			return fault.EndsTooEarly.With(e.project.Schema.Name(rule.Ends), e.project.Schema.Name(rule.Begins))
		}
		for _, p.of = range e.after.Values[rule.Per] {
			if e.deferred != nil {
				e.deferred.periods = append(e.deferred.periods, p)
			} else if err := e.checkFree(p, map[rdf.IRI]bool{e.old.IRI: true}); err != nil {
				return err
			}
		}
	}
	return nil
}

// checkFree refuses a period that overlaps a stored one, other than those of some resources.
func (w *Writer) checkFree(p period, except map[rdf.IRI]bool) error {
	others, err := w.findAnywhere(query.And{
		query.Equals(p.rule.Per, p.of),
		query.Compare{Property: p.rule.Ends, Operator: query.Greater, Values: []rdf.Term{p.begins}},
		query.Compare{Property: p.rule.Begins, Operator: query.Less, Values: []rdf.Term{p.ends}},
	})
	per := w.Catalog.Schema.Name(p.rule.Per)
	for _, other := range others {
		switch {
		case except[other.IRI] || !other.Shape.Is(p.rule.Among.Class):
		case w.scope.Has(other.Project.Key):
			return fault.Overlaps.With(NameInMessage(other), per, other.Value(p.rule.Begins).Value(), other.Value(p.rule.Ends).Value())
		default:
			return fault.OverlapsHidden.With(per)
		}
	}
	return err
}

// checkDeferredPeriods checks a bulk write's periods against one another and the stored ones.
func (w *Writer) checkDeferredPeriods() error {
	type slot struct {
		class, per, begins rdf.IRI
		of                 string
	}
	periods, latest := w.deferred.periods, map[slot]period{}
	slices.SortStableFunc(periods, func(a, b period) int { return InstantOf(a.begins).Compare(InstantOf(b.begins)) })
	for _, p := range periods {
		s := slot{p.rule.Among.Class, p.rule.Per, p.rule.Begins, string(literal.AppendKey(nil, p.rule.Per, p.of))}
		if before, ok := latest[s]; ok && before.holder != p.holder && InstantOf(before.ends).After(InstantOf(p.begins)) {
			per := w.Catalog.Schema.Name(p.rule.Per)
			return atSubject(p.holder, fault.Overlaps.With("<"+string(before.holder)+">", per, before.begins.Value(), before.ends.Value()))
		}
		latest[s] = p
		if err := w.checkFree(p, w.deferred.replacedPeriods); err != nil {
			return atSubject(p.holder, err)
		}
	}
	return nil
}
