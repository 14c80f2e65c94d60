package web

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/rdf"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

const startParameter = "start"

type comparisonPage struct {
	Component              rdf.IRI
	From, To               side
	FromOptions, ToOptions []page.Option
	Totals                 configurations.Totals
	Differences            []differenceView
	// These are paths, or "" for what is not offered.
	Swap, CSV, XLSX, Merge, First, Next string

	project *catalog.Project
}

var comparisonTemplate = page.Parse[*comparisonPage](files, "templates/compare.html", configurationParts, parts)

func getComparison(x *exchange.Exchange) error {
	start, err := x.Number(startParameter, 0, 0)
	if err != nil {
		return err
	}
	p := new(comparisonPage)
	if err := x.Read(func(r *resource.Reader) error { return p.chooseSides(x, r) }); err != nil {
		return err
	}
	for _, s := range []*side{&p.From, &p.To} {
		s.context, err = x.Configurations.Resolve(x.Context(), x.Caller, x.BaseURL, s.IRI)
		if err != nil {
			return err
		}
		if !baseurl.IsLocal(s.IRI) {
			s.ConfigurationRef = page.ContextRefOf(s.context)
		}
	}
	if csvexport.Wanted(x) {
		return sendComparisonCSV(x, p.project, &p.From, &p.To)
	}
	if err := page.Read(x, func(n *page.Namer) error { return p.fill(x, n, start) }); err != nil {
		return err
	}
	return comparisonTemplate.Send(x, page.Options{Title: "From " + p.From.Name + " to " + p.To.Name, Project: p.project}, p)
}

// chooseSides reads the two configurations of the request. By default they are main, and the baseline before the second.
func (p *comparisonPage) chooseSides(x *exchange.Exchange, r *resource.Reader) (err error) {
	p.project, err = componentProject(x, r)
	if err != nil {
		return err
	}
	get := func(s *side, iri rdf.IRI) (c *configurations.Configuration, err error) {
		s.IRI = iri
		if !baseurl.IsLocal(iri) {
			return &configurations.Configuration{Global: true}, nil
		}
		c, err = configurations.Get(r, iri)
		if err == nil {
			*s = sideOf(c)
		}
		return c, err
	}
	main := configurations.MainIRI(p.project.Key)
	to, err := get(&p.To, cmp.Or(x.ConfigurationIRI(x.Parameter("to")), main))
	if err != nil {
		return err
	}
	from, err := get(&p.From, cmp.Or(x.ConfigurationIRI(x.Parameter("from")), to.Previous, main))
	if err != nil {
		return err
	}
	if !from.Global && !to.Global && from.Project == to.Project && from.IRI != to.IRI && !from.Baseline && !from.Archived &&
		x.Caller.MayWriteIn(from.Project) {
		p.Merge = mergePath(from.Project.Key, to.IRI, from.IRI)
	}
	return nil
}

func (p *comparisonPage) fill(x *exchange.Exchange, n *page.Namer, start int) error {
	all, err := configurations.List(n.Reader, configurations.Filter{})
	if err != nil {
		return err
	}
	all = slices.DeleteFunc(all, func(c *configurations.Configuration) bool { return c.Project.Key != p.project.Key && !c.Global })
	p.FromOptions, p.ToOptions = configurationOptions(all, p.From.ConfigurationRef), configurationOptions(all, p.To.ConfigurationRef)
	if err := openSides(n, &p.From, &p.To); err != nil {
		return err
	}
	result, err := configurations.Compare(n.Reader, p.From.context, p.To.context, configurations.Page{Start: start, Limit: pageSize, Count: true})
	if err != nil {
		return err
	}
	p.Totals, p.Differences = result.Totals, differenceViews(x, &p.From, &p.To, result.Differences)
	first := page.Comparison(p.project.Key, p.From.IRI, p.To.IRI)
	p.Component, p.Swap = configurations.ComponentIRI(p.project.Key), page.Comparison(p.project.Key, p.To.IRI, p.From.IRI)
	p.CSV = exchange.WithParameter(first, "_mediaType", grid.CSV.MediaType)
	p.XLSX = exchange.WithParameter(first, "_mediaType", grid.XLSX.MediaType)
	if start > 0 {
		p.First = first
	}
	if result.Next != 0 {
		p.Next = exchange.WithParameter(first, startParameter, strconv.Itoa(result.Next))
	}
	return nil
}

func openSides(n *page.Namer, a, b *side) error {
	if err := a.open(n); err != nil {
		return err
	}
	return b.open(n)
}
