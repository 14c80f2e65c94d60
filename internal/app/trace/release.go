package trace

import (
	"slices"
	"time"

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
			if link.property.downstream == vocab.RMImplementedBy && other.Kind == Requirement && g.sees(other) && !isMember[other.id] {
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
	// Blockers are the open change requests with that severity that are in the release, or affect one of its requirements.
	Blockers []*Item
	// Failing are the tests that fail, among those of its requirements and changes, and those that were run for it.
	Failing  []*Item
	Progress []Point
}

// A Point is a release's work at the end of a day, in UTC. It counts the change requests that the release has now,
// each from the time when it was put there.
type Point struct {
	Day        time.Time
	Done, Left int
}

// IsEmpty reports whether the release has nothing to judge it by.
func (r *Readiness) IsEmpty() bool { return r.Done+r.Left+len(r.Failing) == 0 }

// IsReady reports whether all work is done, every requirement is passing, and nothing blocks, fails or is suspect.
func (r *Readiness) IsReady() bool {
	return !r.IsEmpty() && r.Left+len(r.Blockers)+len(r.Failing)+r.SuspectLinks == 0 && r.Groups[NotPassing] == 0
}

// Readiness returns that of a release's scope, and nil for any other.
func (s *Scope) Readiness(now time.Time) *Readiness {
	if s.release == "" {
		return nil
	}
	r, isRelevant := &Readiness{Figures: s.Figures()}, s.setOf(s.changes...)
	for _, change := range s.changes {
		if change.work.isOpen {
			r.Left++
		} else {
			r.Done++
		}
	}
	relevant := slices.Clone(s.changes)
	add := func(item *Item) {
		if !isRelevant[item.id] && s.sees(item) {
			isRelevant[item.id], relevant = true, append(relevant, item)
		}
	}
	for _, item := range slices.Concat(s.Members, s.changes) {
		for link, other := range s.statements(item, shapes.Downstream) {
			if other.Kind == Test || link.property.downstream == affectedBy {
				add(other)
			}
		}
	}
	for _, test := range s.resources(func(s *summary) bool { return s.kind == Test && s.ranForRelease }) {
		if slices.ContainsFunc(test.results, func(r Result) bool { return r.release == s.release && s.visible.Has(r.project) }) {
			add(test)
		}
	}
	for _, item := range relevant {
		switch {
		case item.Kind == Change && item.work.isOpen && item.work.isBlocker:
			r.Blockers = append(r.Blockers, item)
		case item.Kind == Test && s.Outcome(item, nil) == Failing:
			r.Failing = append(r.Failing, item)
		}
	}
	slices.SortFunc(r.Blockers, s.compare)
	slices.SortFunc(r.Failing, s.compare)
	r.Progress = progressOf(s.changes, now, r.Left == 0)
	return r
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
