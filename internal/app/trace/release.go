package trace

import (
	"slices"
	"time"

	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

const affectedBy = vocab.RM + "affectedBy"

func (g *Graph) ofRelease(res *resource.Resource) *Scope {
	forRelease := *g
	g = &forRelease
	g.release, g.derived = res.IRI, nil
	s, isMember := &Scope{Graph: g, project: res.Project.Key}, g.setOf()
	for _, item := range g.resources(ofKind(Change, "")) {
		if item.work.release != res.IRI {
			continue
		}
		s.changes = append(s.changes, item)
		for link, other := range g.statements(item, shapes.Upstream) {
			if link.property.downstream == vocab.RMImplementedBy && other.Kind == Requirement && g.countsAsDerived(other) && !isMember[other.id] {
				isMember[other.id], s.Members = true, append(s.Members, other)
			}
		}
	}
	s.concerns = g.touching(slices.Concat(s.Members, s.changes))
	return s
}

// A Readiness says whether a release can ship. Of the results, those count that name the release or none.
type Readiness struct {
	Figures        // of the requirements that its changes implement
	Done, Left int // its change requests
	// Blockers are the open change requests with that severity that are in the release, or affect a related requirement:
	// one that its changes implement or affect, or one that is derived from those.
	Blockers []*Item
	// Failing are the tests that fail, among those of its changes, plans and related requirements, and those that were run for it.
	Failing []*Item
	// NotRun are the tests of its requirements, changes and plans that have neither passed, failed nor been skipped.
	NotRun []*Item
	// Unknown counts what links lead to, and what might stop the release: tests on other servers,
	// and tests, defects and requirements that may be hidden.
	Unknown  int
	Progress []Point
}

// A Point is a release's work at the end of a day, in UTC. It counts the change requests that the release has now,
// each from the time when it was put there.
type Point struct {
	Day        time.Time
	Done, Left int
}

// IsEmpty reports whether the release has nothing to judge it by.
func (r *Readiness) IsEmpty() bool { return r.Done+r.Left+len(r.Failing)+len(r.NotRun)+r.Unknown == 0 }

// IsStopped reports whether work is left, a requirement is known not to pass, or something blocks, fails, waits to be run or is suspect.
func (r *Readiness) IsStopped() bool {
	return r.Left+len(r.Blockers)+len(r.Failing)+len(r.NotRun)+r.SuspectLinks > 0 || r.Groups[NotPassing] > r.Groups[Unknown.String()]
}

// IsReady reports whether nothing stops the release, and nothing is unknown. If IsPartial, that holds only for the projects that the caller sees.
func (r *Readiness) IsReady() bool { return !r.IsEmpty() && !r.IsStopped() && r.Unknown == 0 }

// Readiness returns that of a release's scope, and nil for any other.
func (s *Scope) Readiness(now time.Time) *Readiness {
	if s.release == "" {
		return nil
	}
	r := &Readiness{Figures: s.Figures()}
	for _, change := range s.changes {
		if change.work.isOpen {
			r.Left++
		} else {
			r.Done++
		}
	}
	related, cases := s.relatedRequirements(), s.plannedCases()
	r.Unknown = s.countUnknown(related, cases)
	planned, others := s.relevant(related, cases)
	for i, item := range slices.Concat(planned, others) {
		switch latest := s.Latest(item); {
		case item.Kind == Change && item.work.isOpen && item.work.isBlocker:
			r.Blockers = append(r.Blockers, item)
		case item.Kind != Test:
		case latest != nil && latest.Verdict.IsFailure():
			r.Failing = append(r.Failing, item)
		case i < len(planned) && (latest == nil || latest.Verdict != quality.Passed && latest.Verdict != quality.Skipped):
			r.NotRun = append(r.NotRun, item)
		}
	}
	for _, items := range [...][]*Item{r.Blockers, r.Failing, r.NotRun} {
		slices.SortFunc(items, s.compare)
	}
	r.Progress = progressOf(s.changes, now, r.Left == 0)
	return r
}

// relevant returns what can stop a release, each once. First come its changes, and the tests and defects of those, of its
// requirements and of its plans. The others are those of the related requirements, and the tests that were run for it.
func (s *Scope) relevant(related, cases []*Item) (planned, others []*Item) {
	var found []*Item
	isFound := s.setOf()
	add := func(item *Item) {
		if !isFound[item.id] && s.sees(item) {
			isFound[item.id], found = true, append(found, item)
		}
	}
	addBelow := func(items []*Item) {
		for _, item := range items {
			for link, other := range s.statements(item, shapes.Downstream) {
				if other.Kind == Test || link.property.downstream == affectedBy {
					add(other)
				}
			}
		}
	}
	for _, change := range s.changes {
		add(change)
	}
	addBelow(s.Members)
	addBelow(s.changes)
	for _, test := range cases {
		if test.Kind == Test {
			add(test)
		}
	}
	count := len(found)
	addBelow(related)
	for _, test := range s.resources(func(s *summary) bool { return s.kind == Test && s.ranForRelease }) {
		if slices.ContainsFunc(test.results, func(r Result) bool { return r.release == s.release && s.visible.Has(r.project) }) {
			add(test)
		}
	}
	return found[:count], found[count:]
}

// plannedCases returns what the release's plans use, whether or not the caller sees it.
func (s *Scope) plannedCases() (cases []*Item) {
	for _, item := range s.resources(ofKind(Other, "")) {
		if item.plan != nil && item.plan.release == s.release {
			for _, id := range item.plan.cases {
				cases = append(cases, s.index.items[id])
			}
		}
	}
	return cases
}

// countUnknown returns Readiness.Unknown. It follows only links that the caller may read, and so reveals nothing.
func (s *Scope) countUnknown(related, cases []*Item) int {
	unknown := map[*Item]bool{}
	add := func(item *Item, isTest, mayStop bool) {
		if isTest && item.Kind == External || (isTest || mayStop) && s.mayBeHidden(item) {
			unknown[item] = true
		}
	}
	for _, test := range cases {
		add(test, true, true)
	}
	for _, item := range slices.Concat(related, s.changes) {
		for link, other := range s.statements(item, shapes.Downstream) {
			add(other, link.property.validates(), link.property.derives || link.property.downstream == affectedBy)
		}
	}
	for _, change := range s.changes {
		for link, other := range s.statements(change, shapes.Upstream) {
			add(other, false, link.property.downstream == vocab.RMImplementedBy || link.property.downstream == affectedBy)
		}
	}
	return len(unknown)
}

// relatedRequirements returns those that a release's changes implement or affect, and all that is derived from them.
func (s *Scope) relatedRequirements() []*Item {
	related, isRelated := slices.Clone(s.Members), s.setOf(s.Members...)
	add := func(item *Item) {
		if !isRelated[item.id] && s.countsAsDerived(item) {
			isRelated[item.id], related = true, append(related, item)
		}
	}
	for _, change := range s.changes {
		for link, other := range s.statements(change, shapes.Upstream) {
			if link.property.downstream == affectedBy {
				add(other)
			}
		}
	}
	for i := 0; i < len(related); i++ { //nolint:intrange // it may grow
		for _, other := range s.statements(related[i], shapes.Downstream) {
			add(other)
		}
	}
	return related
}

// About how many points show a release's progress. A long one has several days between them.
const minPoints, maxPoints = 14, 60

// progressOf runs from before the first change joined. It ends today or, if all is done, with the last event.
func progressOf(changes []*Item, now time.Time, isDone bool) []Point {
	if len(changes) == 0 {
		return nil
	}
	const secondsInDay = 24 * 60 * 60
	today := now.Unix() / secondsInDay
	dayOf := func(t time.Time) int64 { return min(max(t.Unix()/secondsInDay, 0), today) }
	first, last := today, int64(0)
	for _, change := range changes {
		first, last = min(first, dayOf(change.work.joined)), max(last, dayOf(change.work.joined))
		for _, at := range change.work.toggled {
			last = max(last, dayOf(at))
		}
	}
	if !isDone {
		last = today
	}
	step := (last-first)/maxPoints + 1
	points := make([]Point, max((last-first)/step+2, minPoints))
	// An event counts from the first point that is not before its day. The points hold differences until they are summed.
	pointOf := func(t time.Time) int { return len(points) - 1 - int((last-dayOf(t))/step) }
	for _, change := range changes {
		w := change.work
		joined, isOpen := pointOf(w.joined), w.isOpen
		for _, at := range w.toggled { // the latest first
			points[max(pointOf(at), joined)].add(isOpen, 1)
			isOpen = !isOpen
			points[max(pointOf(at), joined)].add(isOpen, -1)
		}
		points[joined].add(isOpen, 1)
	}
	for i := range points {
		points[i].Day = time.Unix((last-int64(len(points)-1-i)*step)*secondsInDay, 0).UTC()
		if i > 0 {
			points[i].Done += points[i-1].Done
			points[i].Left += points[i-1].Left
		}
	}
	return points
}

func (p *Point) add(isOpen bool, count int) {
	if isOpen {
		p.Left += count
	} else {
		p.Done += count
	}
}
