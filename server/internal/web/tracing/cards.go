package tracing

import (
	"fmt"
	"html/template"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A card is what another page shows of traceability.
type card struct {
	Figures     *figures
	Readiness   *readiness
	Requirement *requirementCard
}

type requirementCard struct {
	end
	Path     string
	Suspects int
	MayWrite bool
}

var cardTemplate = page.Parse[card](files, "templates/card.html", sharedTemplates)

// ProjectCard returns the coverage of a project, for its overview.
func ProjectCard(x *exchange.Exchange, r *resource.Reader, project *catalog.Project) (template.HTML, error) {
	if found, err := trace.HasRequirements(r, project); err != nil || !found {
		return "", err
	}
	g, err := trace.Read(r)
	if err != nil {
		return "", err
	}
	return cardTemplate.Render(x, card{Figures: figuresOf(addressOf(project.IRI()), g.OfProject(project, nil).Figures(), "requirements")})
}

// Card returns what the page of a requirement, a collection or a release shows of its traceability, and "" for any other.
func Card(x *exchange.Exchange, n *page.Namer, res *resource.Resource) (template.HTML, error) {
	isRequirement := res.Shape.Is(vocab.RMRequirementClass)
	if !isRequirement && !res.IsDocument() && !res.Shape.Is(vocab.OwnReleaseClass) {
		return "", nil
	}
	g, err := trace.Read(n.Reader)
	if err != nil {
		return "", err
	}
	if isRequirement {
		return cardTemplate.Render(x, card{Requirement: requirementCardOf(newNamer(n, &trace.Scope{Graph: g}), res)})
	}
	s, err := g.Of(res)
	if err != nil {
		return "", err
	}
	if r := s.Readiness(time.Now()); r != nil {
		names := newNamer(n, s)
		c := card{Readiness: readinessOf(names, res, r), Figures: figuresOf(addressOf(res.IRI), r.Figures, "requirements")}
		if names.err != nil {
			return "", names.err
		}
		return cardTemplate.Render(x, c)
	}
	return cardTemplate.Render(x, card{Figures: figuresOf(addressOf(res.IRI), s.Figures(), "requirements")})
}

func requirementCardOf(n *namer, res *resource.Resource) *requirementCard {
	item := n.scope.Item(res.IRI)
	if item == nil {
		return nil
	}
	c := &requirementCard{end: n.endOf(trace.Link{Downstream: item}), Path: addressOf(res.IRI).String(), MayWrite: n.mayWrite(item)}
	for _, direction := range []shapes.Direction{shapes.Upstream, shapes.Downstream} {
		for _, l := range n.scope.Links(item, direction) {
			if l.IsSuspect {
				c.Suspects++
			}
		}
	}
	return c
}

// Tab returns the label of a resource's tab for its traceability, or "" if it has none.
func Tab(res *resource.Resource) string {
	switch {
	case res.IsDocument() || res.Shape.Is(vocab.OwnReleaseClass):
		return "Traceability"
	case trace.HasScope(res):
		return "Impact"
	}
	return ""
}

type figures struct {
	Path      string
	Total     int
	Members   string
	Tiles     []tile
	Segments  []segment
	Suspects  choice
	IsPartial bool
}

type tile struct {
	choice
	Percent int
}

// A segment is a part of a bar.
type segment struct {
	choice
	X, Width string
}

func percentage(part, whole float64) string { return fmt.Sprintf("%.2f%%", 100*part/max(whole, 1)) }

// figuresOf returns nil if there are no members. members is what several are called.
func figuresOf(a address, f trace.Figures, members string) *figures {
	if f.Total == 0 {
		return nil
	}
	if f.Total == 1 {
		members = strings.TrimSuffix(members, "s")
	}
	shown := &figures{Path: a.with(showParameter, "").String(), Total: f.Total, Members: members, IsPartial: f.IsPartial}
	shown.Suspects = choice{Label: page.Noun(f.SuspectLinks, "suspect link"), Count: f.SuspectLinks, Path: a.with(showParameter, "").with(viewParameter, suspectView).String()}
	if a.parameters.Get(viewParameter) == suspectView {
		a = a.with(viewParameter, "")
	}
	group := func(name, label, tone string) choice {
		return choice{Label: label, Tone: tone, Count: f.Groups[name], Path: a.with(showParameter, name).String()}
	}
	for _, c := range []choice{group("implemented", "with a change", ""), group("finished", "with all changes done", ""), group(trace.Passing.String(), "passing", "")} {
		shown.Tiles = append(shown.Tiles, tile{c, 100 * c.Count / f.Total}) // rounded down, so that 100% means all
	}
	before, total := 0, float64(f.Total)
	for _, coverage := range []trace.Coverage{trace.Passing, trace.Outdated, trace.Failing, trace.NotRun, trace.Unknown, trace.NoTest} {
		c := group(coverage.String(), coverageBadges[coverage].Text, coverageBadges[coverage].Tone)
		shown.Segments = append(shown.Segments, segment{c, percentage(float64(before), total), percentage(float64(c.Count), total)})
		before += c.Count
	}
	return shown
}
