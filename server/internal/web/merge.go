package web

import (
	"cmp"
	"errors"
	"slices"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// The limits on what a merge's page lists.
const (
	maxMergeDifferences = 100
	maxConflicts        = 200
)

type mergePage struct {
	Component                rdf.IRI
	From, Into               side
	FromOptions, IntoOptions []page.Option
	Message                  string

	Planned, Done   bool
	Tag             string // of the preview
	Totals          configurations.Totals
	Differences     []differenceView
	MoreDifferences int
	Conflicts       []conflictView
	ConflictCount   int
	MoreConflicts   int
	All             string // the side that is chosen for the conflicts that have none of their own
	Open            string // the project, in the target

	project *catalog.Project
}

var mergeTemplate = page.Parse[*mergePage](files, "templates/merge.html", configurationParts, parts)

func mergePath(project string, from, into rdf.IRI) string {
	return address{path: string(configurations.ComponentIRI(project)) + page.MergePath}.with("from", string(from)).with("into", string(into)).String()
}

// openMerge returns the page with its two sides: by default the newest stream, and main.
func openMerge(x *exchange.Exchange) (*mergePage, error) {
	p := new(mergePage)
	return p, x.Read(func(r *resource.Reader) (err error) {
		p.project, err = componentProject(x, r)
		if err != nil {
			return err
		}
		if err := x.Caller.Require(access.CanWrite, p.project); err != nil {
			return err
		}
		sources, err := configurations.List(r, configurations.Filter{Project: p.project.Key})
		if err != nil {
			return err
		}
		sources = slices.DeleteFunc(sources, func(c *configurations.Configuration) bool { return c.Global })
		streams := slices.DeleteFunc(slices.Clone(sources), func(c *configurations.Configuration) bool { return c.Baseline })
		from, err := configurations.Get(r, cmp.Or(x.ConfigurationIRI(x.Parameter("from")), streams[len(streams)-1].IRI))
		if err != nil {
			return err
		}
		into, err := configurations.Get(r, cmp.Or(x.ConfigurationIRI(x.Parameter("into")), streams[0].IRI))
		if err != nil {
			return err
		}
		p.Component, p.From, p.Into = configurations.ComponentIRI(p.project.Key), sideOf(from), sideOf(into)
		p.FromOptions, p.IntoOptions = configurationOptions(sources, p.From.ConfigurationRef), configurationOptions(streams, p.Into.ConfigurationRef)
		p.Open = page.LinkIn(x, string(into.Project.IRI()), p.Into.Context)
		return nil
	})
}

// preview tries the merge with no conflict resolved, which is no error here.
func (p *mergePage) preview(x *exchange.Exchange) (*configurations.MergeResult, error) {
	result, err := x.Configurations.Merge(x.Context(), x.Caller, configurations.MergeRequest{From: p.From.IRI, Into: p.Into.IRI, DryRun: true, Preview: maxMergeDifferences})
	if result != nil {
		p.Tag = result.Tag
	}
	if errors.Is(err, fault.MergeConflicts) {
		err = nil
	}
	return result, err
}

func getMerge(x *exchange.Exchange) error {
	p, err := openMerge(x)
	if err != nil {
		return err
	}
	if p.From.IRI == p.Into.IRI {
		return p.send(x, nil, nil)
	}
	result, err := p.preview(x)
	return p.send(x, result, err)
}

// postMerge merges, unless a side has changed what the preview showed.
func postMerge(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	p, err := openMerge(x)
	if err != nil {
		return err
	}
	preview, err := p.preview(x)
	switch tag := x.Parameter("tag"); {
	case preview == nil:
		return p.send(x, nil, err)
	case tag != p.Tag && tag != "*":
		return p.send(x, preview, fault.MergePreviewOutdated)
	}
	p.All = x.Parameter("all")
	chosen := chosenSides(x)
	request := configurations.MergeRequest{From: p.From.IRI, Into: p.Into.IRI, IfTag: preview.Tag, Resolutions: map[string]configurations.Side{}, Preview: maxMergeDifferences}
	for _, c := range preview.Conflicts {
		if s, ok := sidesByName[cmp.Or(chosen[c.ID], p.All)]; ok {
			request.Resolutions[c.ID] = s
		}
	}
	result, err := x.Configurations.Merge(x.Context(), x.Caller, request)
	switch {
	case err == nil:
		p.Done = true
		return p.send(x, result, nil)
	case errors.Is(err, fault.MergePreviewOutdated):
		p.All = ""
		preview, _ = p.preview(x) // that it is outdated matters more than why it might be refused
	}
	return p.send(x, preview, err)
}

// send sends the page with a merge's result or preview, and with a refusal. Either may be nil.
func (p *mergePage) send(x *exchange.Exchange, result *configurations.MergeResult, refused error) error {
	options := page.Options{Title: "Merge " + p.From.Name + " into " + p.Into.Name, Project: p.project}
	if refused != nil {
		refusal := fault.Of(refused)
		if refusal.Kind() == fault.Internal {
			return refused
		}
		p.Message, options.Status = x.Message(refusal), exchange.StatusOf(refusal.Kind())
	}
	if result == nil {
		return mergeTemplate.Send(x, options, p)
	}
	err := page.Read(x, func(n *page.Namer) error {
		if err := openSides(n, &p.From, &p.Into); err != nil {
			return err
		}
		p.fill(x, result, errors.Is(refused, fault.MergeConflicts))
		return nil
	})
	if err != nil {
		return err
	}
	return mergeTemplate.Send(x, options, p)
}

func (p *mergePage) fill(x *exchange.Exchange, result *configurations.MergeResult, markUndecided bool) {
	p.Planned, p.Totals, p.ConflictCount = true, result.Totals, len(result.Conflicts)
	shown := result.Differences
	p.MoreDifferences = p.Totals.Added + p.Totals.Removed + p.Totals.Changed + p.Totals.Moved - len(shown)
	if p.Done { // the target now has what is new, and what it had is in the history of each resource
		p.Differences = differenceViews(x, &p.Into, &p.Into, shown)
		return
	}
	p.Differences = differenceViews(x, &p.Into, &p.From, shown)
	p.MoreConflicts = max(0, p.ConflictCount-maxConflicts)
	chosen := chosenSides(x)
	for _, c := range result.Conflicts[:p.ConflictCount-p.MoreConflicts] {
		v := p.conflictViewOf(x, c, chosen[c.ID])
		v.Undecided = markUndecided && chosen[c.ID] == ""
		p.Conflicts = append(p.Conflicts, v)
	}
}
