package tracing

import (
	"fmt"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/server/internal/web/page"
)

const (
	listedProblems = 10
	progressHeight = 96
)

type readiness struct {
	Answer                    page.Badge
	Tiles                     []choice
	Blockers, Failing, NotRun problems
	Bars                      []bar
	First, Last               string // days
	Most, Unknown             int
	IsPartial                 bool
}

type problems struct {
	Ends []end
	More int
}

// A bar is the work at one point, with what is left above what is done.
type bar struct {
	Title                                string
	X, Width                             string
	LeftY, LeftHeight, DoneY, DoneHeight int
}

func answerOf(r *trace.Readiness) page.Badge {
	switch {
	case r.IsEmpty():
		return page.Badge{Text: "Nothing is planned"}
	case r.IsStopped():
		return page.Badge{Text: "Not yet", Tone: "bad"}
	case !r.IsReady():
		return coverageBadges[trace.Unknown]
	case r.IsPartial:
		return page.Badge{Text: "Ready as far as you can see"}
	}
	return page.Badge{Text: "Ready to ship", Tone: "good"}
}

func readinessOf(n *namer, release *resource.Resource, r *trace.Readiness) *readiness {
	shown := &readiness{Answer: answerOf(r), Unknown: r.Unknown, IsPartial: r.IsPartial, Blockers: problemsOf(n, r.Blockers), Failing: problemsOf(n, r.Failing)}
	shown.NotRun = problemsOf(n, r.NotRun)
	add := func(count int, label, tone, path string) {
		if count == 0 {
			tone = ""
		}
		shown.Tiles = append(shown.Tiles, choice{Label: label, Count: count, Tone: tone, Path: path})
	}
	changes := func(isOpen bool) string {
		where := fmt.Sprintf("oslcd:release{dcterms:identifier=%q} and oslc_cm:open=%t", release.Identifier(), isOpen)
		return address{path: release.Project.Changes().IRI()}.with("oslc.where", where).String()
	}
	a, unproven := addressOf(release.IRI), r.Groups[trace.NotPassing]
	add(r.Done, page.Noun(r.Done, "change")+" done", "", changes(false))
	add(r.Left, page.Noun(r.Left, "change")+" left", "warn", changes(true))
	add(len(r.Blockers), page.Noun(len(r.Blockers), "open blocker"), "bad", a.String()+"#blockers")
	add(len(r.Failing), page.Noun(len(r.Failing), "failing test"), "bad", a.String()+"#failing")
	add(len(r.NotRun), page.Noun(len(r.NotRun), "test")+" not run", "warn", a.String()+"#not-run")
	add(unproven, page.Noun(unproven, "requirement")+" not passing", "warn", a.with(showParameter, trace.NotPassing).String())
	add(r.SuspectLinks, page.Noun(r.SuspectLinks, "suspect link"), "warn", a.with(viewParameter, suspectView).String())
	shown.drawProgress(r.Progress)
	return shown
}

func problemsOf(n *namer, items []*trace.Item) problems {
	p := problems{More: max(0, len(items)-listedProblems)}
	for _, item := range items[:len(items)-p.More] {
		p.Ends = append(p.Ends, n.endOf(trace.Link{Downstream: item}))
	}
	return p
}

func (r *readiness) drawProgress(points []trace.Point) {
	if len(points) == 0 {
		return
	}
	const day = "2 Jan 2006"
	last, slots := points[len(points)-1], float64(len(points))
	r.First, r.Last, r.Most = points[0].Day.Format(day), last.Day.Format(day), last.Done+last.Left
	for i, p := range points {
		b := bar{
			Title: p.Day.Format(day) + ": " + strconv.Itoa(p.Done) + " done, " + strconv.Itoa(p.Left) + " left",
			X:     percentage(float64(i)+0.1, slots), Width: percentage(0.8, slots),
			LeftY: progressHeight - (p.Done+p.Left)*progressHeight/r.Most, DoneHeight: p.Done * progressHeight / r.Most,
		}
		b.DoneY = progressHeight - b.DoneHeight
		b.LeftHeight = b.DoneY - b.LeftY
		r.Bars = append(r.Bars, b)
	}
}
