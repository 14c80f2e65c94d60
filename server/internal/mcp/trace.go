package mcp

import (
	"strconv"
	"time"

	"oslcd/internal/app/trace"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
)

func traceTool() tool {
	return newTool("trace", reads("Trace requirements, changes and tests"),
		"Follow trace links, as a tree whose rows lead from requirements down to derived requirements, changes and tests, with test coverage and suspect links "+
			"(the upstream end changed after the link was made). For one item: where it comes from and what a change to it affects. "+
			"For a document or a project: its requirements, with counts. For a release: also whether it is ready, and what blocks it.",
		(*call).trace)
}

type traceArguments struct {
	ID      name `json:"id,omitempty" jsonschema:"The id, URI or whole title of an item, a document or a release."`
	Project name `json:"project,omitempty" jsonschema:"Without an id: the project whose requirements to trace."`
	Only    name `json:"only,omitempty" jsonschema:"Only the requirements in one of the groups that counts names, such as gaps, failing or flagged (with a suspect link)."`
	paged
	configured
}

type traced struct {
	Requirements int            `json:"requirements"`
	Counts       map[string]int `json:"counts,omitempty"`
	SuspectLinks int            `json:"suspectLinks"`
	Partial      bool           `json:"countsOnlyProjectsYouSee,omitempty"`
	Release      *readiness     `json:"release,omitempty"`
	Next         string         `json:"next,omitempty"`
	Rows         []traceRow     `json:"rows"`
}

type readiness struct {
	Ready        bool        `json:"ready"`
	ChangesDone  int         `json:"changesDone"`
	ChangesLeft  int         `json:"changesLeft"`
	Blockers     int         `json:"blockers"`
	FailingTests int         `json:"failingTests"`
	Unknown      int         `json:"linkedItemsNotKnown,omitempty"`
	FirstCauses  []reference `json:"firstBlockersAndFailingTests,omitempty"`
}

type traceRow struct {
	Depth int `json:"depth"`
	reference
	Status   string `json:"status,omitempty"`
	Upstream string `json:"upstream,omitempty"`
	Link     string `json:"link,omitempty"`
	Suspect  bool   `json:"suspect,omitempty"`
	Coverage string `json:"coverage,omitempty"`
	// Repeated says that an earlier row has the item, with all that is below it.
	Repeated bool `json:"shownAbove,omitempty"`
}

func (c *call) trace(a traceArguments) (t traced, err error) {
	skip, err := a.offset()
	if err != nil {
		return t, err
	}
	err = c.read(func(v *view) error {
		scope, err := v.scope(a)
		if err != nil {
			return err
		}
		if err := scope.Sort(v.Reader); err != nil {
			return err
		}
		shown, err := scope.Narrow("only", string(a.Only))
		if err != nil {
			return err
		}
		t = v.figures(scope)
		seen := 0
		for row := range shown.Tree() {
			seen++
			if len(t.Rows) == a.size() {
				t.Next = strconv.Itoa(seen - 1)
				break
			}
			if seen > skip {
				t.Rows = append(t.Rows, v.traceRow(shown, row))
			}
		}
		return nil
	})
	return t, err
}

func (v *view) scope(a traceArguments) (*trace.Scope, error) {
	g, err := trace.Read(v.Reader)
	if err != nil {
		return nil, err
	}
	if a.ID != "" {
		res, err := v.resourceNamed(a.ID)
		if err != nil {
			return nil, err
		}
		return g.Of(res)
	}
	project, err := projectNamed(v.Reader, a.Project)
	switch visible := v.Projects(); {
	case err != nil:
		return nil, err
	case project == nil && len(visible) != 1:
		return nil, fault.TraceWhat.With(join(showAll(visible, keyOf)))
	case project == nil:
		project = visible[0]
	}
	return g.OfProject(project, nil), nil
}

func (v *view) figures(scope *trace.Scope) traced {
	figures := scope.Figures()
	t := traced{Requirements: figures.Total, SuspectLinks: figures.SuspectLinks, Partial: figures.IsPartial, Counts: map[string]int{}, Rows: []traceRow{}}
	for group, count := range figures.Groups {
		if count > 0 {
			t.Counts[group] = count
		}
	}
	if r := scope.Readiness(time.Now()); r != nil {
		t.Release = &readiness{Ready: r.IsReady(), ChangesDone: r.Done, ChangesLeft: r.Left, Blockers: len(r.Blockers), FailingTests: len(r.Failing), Unknown: r.Unknown}
		for _, items := range [...][]*trace.Item{r.Blockers, r.Failing} {
			t.Release.FirstCauses = append(t.Release.FirstCauses, showAll(items[:min(len(items), defaultLimit)], v.item)...)
		}
	}
	return t
}

func (v *view) item(item *trace.Item) reference {
	if !item.Kind.IsResource() {
		return reference{URI: string(v.base.Absolute(item.IRI))}
	}
	return reference{ID: item.Identifier(), Type: item.Shape.Title, Title: item.Title}
}

func (v *view) traceRow(scope *trace.Scope, row trace.Row) traceRow {
	item := row.End(shapes.Downstream)
	shown := traceRow{Depth: row.Depth, reference: v.item(item), Suspect: row.IsSuspect, Repeated: row.Repeated}
	if item.Kind.IsResource() {
		shown.Status = item.State
	}
	if row.Upstream != nil {
		upstream := v.item(row.Upstream)
		shown.Upstream, shown.Link = upstream.ID+upstream.URI, naming.LocalName(row.Property)
	}
	if coverage, ok := scope.CoverageOf(row.Link); ok {
		shown.Coverage = coverage.String()
	}
	return shown
}
