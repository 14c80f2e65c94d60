package tracing

import (
	"html/template"
	"slices"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/trace"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

type tracePage struct {
	Project   *catalog.Project
	Header    template.HTML // of a resource
	Scopes    []choice
	Members   string // what they are called, in the plural
	Elsewhere int
	Readiness *readiness
	Impact    *impact
	Figures   *figures
	IsEmpty   bool

	Views, Groups, Exports []choice
	Group                  string // the label of the one that is shown
	Pager                  pager

	// One of these is set.
	Table    *table
	Tree     []treeRow
	Matrix   *matrix
	Drawing  *drawing
	Suspects *suspects
}

// A choice is a link among its peers.
type choice struct {
	Label, Path, Icon, Tone string
	Current                 bool
	Count                   int // -1 for none
}

var pageTemplate = page.Parse[*tracePage](files, "templates/page.html", "templates/views.html", sharedTemplates)

func (parts Parts) sendPage(x *exchange.Exchange) error {
	p, options := &tracePage{Members: "requirements"}, page.Options{Title: "Traceability"}
	err := page.Read(x, func(n *page.Namer) error {
		q, err := readRequest(x, n.Reader)
		if err != nil {
			return err
		}
		p.Project, options.Project, options.Frames = q.project, q.project, n.Servers.Origins()
		if res := q.resource; res != nil {
			options.Title, options.Tab = "Traceability of "+res.ShortTitle(), string(catalog.Collection{Project: res.Project, Shape: res.Shape.Root()}.IRI())
			p.Header, err = parts.Header(x, n, res)
		} else {
			err = p.findScopes(n.Reader, q)
		}
		if err != nil {
			return err
		}
		names := newNamer(n, q.shown)
		p.summarize(names, q)
		if err := p.fillView(x, names, q, parts); err != nil {
			return err
		}
		return names.err
	})
	if err != nil {
		return err
	}
	return pageTemplate.Send(x, options, p)
}

// findScopes lists what else of a project can be traced.
func (p *tracePage) findScopes(r *resource.Reader, q *request) error {
	const most = 50
	if q.shape != nil {
		p.Members = page.MidSentence(page.Plural(q.shape))
		p.Scopes = append(p.Scopes, choice{Label: "Requirements", Path: string(q.path), Icon: "requirement"})
	}
	for _, shape := range otherTypes(q.project) {
		p.Scopes = append(p.Scopes, choice{Label: page.Plural(shape), Path: address{path: q.path}.with(typeParameter, shape.Collection).String(), Icon: page.IconOf(shape)})
	}
	kinds := query.Equals(vocab.RDFType, vocab.RMRequirementCollectionClass.Term(), vocab.OwnReleaseClass.Term())
	resources, _, err := listing.Find(r, listing.Listing{
		In: catalog.Collection{Project: q.project}, Query: query.Query{Where: kinds, OrderBy: page.ByModified}, Page: query.Page{Limit: most},
	})
	for _, res := range resources {
		p.Scopes = append(p.Scopes, choice{Label: res.ShortTitle(), Path: addressOf(res.IRI).String(), Icon: page.IconOf(res.Shape)})
	}
	return err
}

var viewLabels = map[string]string{tableView: "Table", treeView: "Tree", matrixView: "Matrix", graphView: "Graph", suspectView: "Suspect links"}

// groupLabels has the groups of members, other than those by coverage, in the order of their menu.
var groupLabels = [][2]string{
	{trace.NotPassing, "Not passing"}, {"gaps", "Gaps"}, {trace.Flagged, "With a suspect link"}, {"implemented", "With a change"}, {"finished", "With all changes done"},
	{"tested", "With a test"}, {"covered", "Change and test"}, {"untested", "Change, no test"}, {"unimplemented", "Test, no change"}, {"uncovered", "Neither"},
}

func (p *tracePage) summarize(n *namer, q *request) {
	f := q.whole.Figures()
	p.Elsewhere = q.whole.Elsewhere
	p.IsEmpty = f.Total+f.SuspectLinks == 0 && q.whole.Focus == nil
	if q.whole.Focus != nil {
		p.Impact = impactOf(n, q, f)
	} else if f.Total > 0 {
		p.Figures = figuresOf(q.address, f, p.Members)
	}
	if r := q.whole.Readiness(time.Now()); r != nil {
		p.Readiness = readinessOf(n, q.resource, r)
	}
	for _, view := range views {
		c := choice{Label: viewLabels[view], Path: q.with(viewParameter, view).String(), Current: view == q.view, Count: -1}
		if view == suspectView {
			c.Count = len(q.shown.Suspects())
		}
		p.Views = append(p.Views, c)
	}
	group := func(name, label string, count int) {
		c := choice{Label: label, Path: q.with(showParameter, name).String(), Current: name == q.parameters.Get(showParameter), Count: count}
		if c.Current {
			p.Group = label
		}
		p.Groups = append(p.Groups, c)
	}
	group("", "All", f.Total)
	for _, c := range slices.Backward(trace.Coverages[:]) {
		group(c.String(), coverageBadges[c].Text, f.Groups[c.String()])
	}
	for _, g := range groupLabels {
		group(g[0], g[1], f.Groups[g[0]])
	}
	for _, format := range [][2]string{{"Excel", ".xlsx"}, {"CSV", ".csv"}, {"JSON", ".json"}} {
		p.Exports = append(p.Exports, choice{Label: format[0], Path: address{q.path + rdf.IRI(format[1]), q.parameters}.String()})
	}
}

func (p *tracePage) fillView(x *exchange.Exchange, n *namer, q *request, parts Parts) (err error) {
	switch q.view {
	case treeView:
		return p.fillTree(x, n, q)
	case matrixView:
		return p.fillMatrix(x, n, q)
	case graphView:
		return p.fillDrawing(x, n, q)
	case suspectView:
		return p.fillSuspects(x, n, q, parts)
	}
	return p.fillTable(x, n, q)
}

// An impact counts what a change to one resource affects.
type impact struct {
	Tiles  []choice
	Derive string // the form, or ""
}

func impactOf(n *namer, q *request, f trace.Figures) *impact {
	counts := map[trace.Kind]int{}
	for _, item := range q.whole.Affected {
		counts[item.Kind]++
	}
	i := new(impact)
	add := func(count int, noun, view string) {
		i.Tiles = append(i.Tiles, choice{Label: page.Noun(count, noun), Count: count, Path: address{path: q.path}.with(viewParameter, view).String()})
	}
	add(counts[trace.Requirement], "requirement", treeView)
	add(counts[trace.Change], "change request", treeView)
	add(counts[trace.Test], "test", treeView)
	if counts[trace.Other] > 0 {
		add(counts[trace.Other], "other resource", treeView)
	}
	if counts[trace.External] > 0 {
		add(counts[trace.External], "remote resource", treeView)
	}
	add(f.SuspectLinks, "suspect link", suspectView)
	if n.MayWrite(q.project) == nil && CanDerive(q.resource) {
		i.Derive = string(q.resource.IRI) + DerivePath
	}
	return i
}
