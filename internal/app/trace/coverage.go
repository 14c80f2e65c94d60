package trace

import (
	"cmp"
	"math/bits"

	"oslcd/internal/app/quality"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// A Coverage says what is known from tests. Of several, the greatest counts.
type Coverage uint8

// The values of Coverage.
const (
	Passing  Coverage = iota
	Unknown           // the test is on another server, or may be in a project that the caller does not see
	Outdated          // it passed before the requirement last changed
	NotRun            // it has no result, or its latest is neither a pass nor a failure
	NoTest
	Failing
)

// Coverages lists all values, from the best to the worst.
var Coverages = [...]Coverage{Passing, Unknown, Outdated, NotRun, NoTest, Failing}

// String returns the name by which programs know the value.
func (c Coverage) String() string {
	return [...]string{"passing", "unknown", "outdated", "not-run", "no-test", "failing"}[c]
}

// A Status says how far an item is implemented and tested, by its own links.
type Status struct {
	Coverage    Coverage
	Tested      bool // it has a test on this server
	Implemented bool // it has a change request, here or elsewhere
	Finished    bool // it has some here, and none is open or may be hidden
}

// isGap reports whether a change or a test is missing.
func (s Status) isGap() bool { return !s.Implemented || s.Coverage == NoTest }

// Latest returns the latest result of a test, or nil. If the same build is failing in another environment, it is that failure.
// For a release only a pass ends a failure, and not a run in which the test was skipped or blocked.
func (g *Graph) Latest(test *Item) *Result {
	if test.Kind != Test {
		return nil
	}
	if g.release != "" {
		if decisive := g.latestOrFailing(test, (*Result).isDecisive); decisive != nil && decisive.Verdict.IsFailure() {
			return decisive
		}
	}
	return g.latestOrFailing(test, func(*Result) bool { return true })
}

// latestOrFailing is Latest among the results that meet a condition.
func (g *Graph) latestOrFailing(test *Item, meets func(*Result) bool) *Result {
	latest := g.latestAmong(test, meets)
	if latest == nil || latest.build == "" || latest.Verdict.IsFailure() {
		return latest
	}
	failure := g.latestAmong(test, func(r *Result) bool {
		return r.build == latest.build && r.Verdict.IsFailure() &&
			r == g.latestAmong(test, func(other *Result) bool { return other.environment == r.environment && meets(other) })
	})
	return cmp.Or(failure, latest)
}

// latestAmong returns the latest of a test's results that count here and meet a condition, or nil.
func (g *Graph) latestAmong(test *Item, meets func(*Result) bool) (latest *Result) {
	for i := range test.results {
		r := &test.results[i]
		counts := g.visible.Has(r.project) && (g.release == "" || r.release == "" || r.release == g.release)
		if counts && (latest == nil || r.at.stated >= latest.at.stated) && meets(r) {
			latest = r
		}
	}
	return latest
}

// Outcome returns what a test shows of an item that it validates or, for nil, of itself.
func (g *Graph) Outcome(test, of *Item) Coverage {
	if test.Kind != Test {
		return Unknown
	}
	switch r := g.Latest(test); {
	case r == nil:
		return NotRun
	case r.Verdict.IsFailure():
		return Failing
	case r.Verdict != quality.Passed:
		return NotRun
	case of != nil && of.Kind.IsResource() && of.changed.after(r.at):
		return Outdated
	}
	return Passing
}

// IsTest reports whether the link leads to a test case here, or says that something on another server is one.
func (l Link) IsTest() bool { return isTest(l.Downstream, l.Validates) }

func isTest(item *Item, validates bool) bool {
	return item.Kind == Test || item.Kind == External && validates
}

// Status returns the Status of a resource.
func (g *Graph) Status(item *Item) Status {
	if s := &g.index.summaries[item.id]; g.release == "" && (g.visible.All || !s.spansProjects) {
		return s.status
	}
	return g.readStatus(item)
}

func (g *Graph) readStatus(item *Item) (status Status) {
	hasTest, hasOpen := false, false
	for s, other := range g.statements(item, shapes.Downstream) {
		switch property := s.property.downstream; {
		case g.mayBeHidden(other) && property == vocab.RMValidatedBy:
			hasTest, status.Coverage = true, max(status.Coverage, Unknown)
		case g.mayBeHidden(other):
			hasOpen = hasOpen || property == vocab.RMImplementedBy
		case !g.sees(other):
		case isTest(other, property == vocab.RMValidatedBy):
			hasTest, status.Tested = true, status.Tested || other.Kind == Test
			status.Coverage = max(status.Coverage, g.Outcome(other, item))
		case property != vocab.RMImplementedBy:
		case other.Kind == Change:
			status.Implemented, status.Finished, hasOpen = true, true, hasOpen || other.work.isOpen
		case other.Kind == External:
			status.Implemented = true
		}
	}
	if !hasTest {
		status.Coverage = NoTest
	}
	status.Finished = status.Finished && !hasOpen
	return status
}

// CoverageOf returns the Coverage of a link's downstream end, which need have no other: the Outcome of a test, or
// that of a requirement. Any other item has one only if it has a test.
func (g *Graph) CoverageOf(l Link) (Coverage, bool) {
	switch item := l.Downstream; {
	case l.IsTest():
		return g.Outcome(item, l.Upstream), true
	case item.Kind <= Other && !item.isObsolete:
		own := g.Status(item).Coverage
		return own, item.Kind == Requirement || own != NoTest
	}
	return 0, false
}

// A coverageSet has a bit for each Coverage.
type coverageSet uint8

const visited coverageSet = 1 << 7

// Derived returns the worst Coverage among the requirements that are derived from an item, at any depth, and
// false if there are none. One of them that has no test counts only if no requirement is derived from it in turn.
func (g *Graph) Derived(item *Item) (Coverage, bool) {
	if item.Kind > Other {
		return 0, false
	}
	if g.derived == nil {
		g.derived = make([]coverageSet, len(g.index.items))
	}
	// Without cycles one round is enough, since what is derived from an item comes before it.
	order := g.appendUnvisited(nil, item)
	for changed := len(order) > 0; changed; {
		changed = false
		for _, each := range order {
			set := g.derived[each.id] | g.gather(each)
			changed = changed || set != g.derived[each.id]
			g.derived[each.id] = set
		}
	}
	set := g.derived[item.id] &^ visited
	switch {
	case set != 0:
		return Coverage(bits.Len8(uint8(set)) - 1), true
	case g.hasDerived(item): // a cycle without any test
		return NoTest, true
	}
	return 0, false
}

// countsAsDerived reports whether the downstream end of a link has a part in what Derived says of its upstream end.
func (g *Graph) countsAsDerived(item *Item) bool {
	return item.Kind <= Other && !item.isObsolete && g.sees(item)
}

func (g *Graph) appendUnvisited(order []*Item, item *Item) []*Item {
	if g.derived[item.id]&visited != 0 {
		return order
	}
	g.derived[item.id] = visited
	for _, other := range g.statements(item, shapes.Downstream) {
		if g.countsAsDerived(other) {
			order = g.appendUnvisited(order, other)
		}
	}
	return append(order, item)
}

// gather returns what is known so far of the items that are directly derived from one.
func (g *Graph) gather(item *Item) (set coverageSet) {
	for link, other := range g.statements(item, shapes.Downstream) {
		if link.property.derives && g.mayBeHidden(other) {
			set |= 1 << Unknown
		}
		if !g.countsAsDerived(other) {
			continue
		}
		set |= g.derived[other.id]
		if own := g.Status(other).Coverage; other.Kind == Requirement && (own != NoTest || !g.hasDerived(other)) {
			set |= 1 << own
		}
	}
	return set
}

func (g *Graph) hasDerived(item *Item) bool {
	for _, other := range g.statements(item, shapes.Downstream) {
		if other.Kind == Requirement && g.countsAsDerived(other) {
			return true
		}
	}
	return false
}
