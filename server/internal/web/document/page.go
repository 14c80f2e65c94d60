package document

import (
	"html/template"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/htmldoc"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	// partSize is how many rows the page has before its script loads more.
	partSize = 40
	// shortOutline is the most headings that the outline lists at once. Of more, it opens only the current section.
	shortOutline = 40
	maxBases     = 12
)

var pageTemplate = page.Parse[*documentPage](files, "page.html")

type documentPage struct {
	page.Ref
	Path         string
	Tabs, Tools  []page.Tab
	Introduction page.Text
	Requirements int
	Rows         int
	Missing      string // what the address asks for in vain

	Search         search
	Outline        []heading
	Items          []template.HTML
	Earlier, Later string

	Attributes        []page.Option
	Kept              []exchange.Parameter // by the form of the attributes
	Bases             []page.Tab
	AllBases, NewBase string
	Exports           []page.Tab
	Redline           *redline

	MayEdit         bool
	MaxBody         int64
	Dialog, Classes string // for reusing requirements
}

type heading struct {
	htmldoc.Row
	Text, Path string
}

type search struct {
	Text, Close string
	Found       int
	Kept        []exchange.Parameter // by its form
}

type redline struct {
	*htmldoc.Comparison
	Front         *htmldoc.Redline
	From, To      string
	Only          bool
	Toggle, Close string
}

func getPage(x *exchange.Exchange) error {
	p := &documentPage{MaxBody: x.MaxBody}
	var options page.Options
	err := read(x, func(v *view) error {
		if err := v.readRows(); err != nil {
			return err
		}
		in := catalog.Collection{Project: v.document.Project, Shape: v.document.Shape.Root()}
		options = page.Options{Title: v.document.ShortTitle(), Project: in.Project, Tab: string(in.IRI()), Frames: v.n.Servers.Origins()}
		p.fillHeader(v)
		if err := p.fillBases(v); err != nil {
			return err
		}
		return p.fillPart(v)
	})
	if err != nil {
		return err
	}
	return pageTemplate.Send(x, options, p)
}

func (p *documentPage) fillHeader(v *view) {
	iri, project := string(v.document.IRI), v.document.Project
	p.Ref, p.Path, p.Rows, p.MayEdit = page.RefOf(v.document), iri+page.DocumentPath, len(v.rows), v.mayEdit
	p.Tabs = []page.Tab{
		{Label: "Document", Path: p.Path, Icon: "document", Current: true}, {Label: "Details", Path: iri, Icon: p.Icon},
		{Label: "Traceability", Path: iri + page.TracePath, Icon: "trace"}, {Label: "Reviews", Path: iri + page.ReviewsPath, Icon: "check"},
		{Label: "History", Path: iri + "/history", Icon: "history"},
	}
	p.Requirements, p.Tools = v.requirements, toolsOf(v)
	p.Search = search{Text: v.search, Close: v.path(findParameter, ""), Found: len(v.found), Kept: v.parameters(findParameter)}

	p.Kept, p.Attributes = v.parameters(showParameter), []page.Option{{Value: htmldoc.LinksName, Label: "Links", Chosen: v.selection.Links}}
	for _, a := range htmldoc.Attributes(project) {
		p.Attributes = append(p.Attributes, page.Option{Value: a.Name, Label: htmldoc.Label(a), Chosen: slices.Contains(v.selection.Attributes, a)})
	}
	p.Exports = []page.Tab{
		{Label: "HTML, to read and print", Path: strings.Replace(v.path(compareParameter, "", findParameter), p.Path, p.Path+exportPath, 1)},
		{Label: "Excel", Path: iri + places.Path + ".xlsx"},
		{Label: "CSV", Path: iri + places.Path + ".csv"},
		{Label: "ReqIF with pictures (.reqifz)", Path: p.Path + ".reqifz"},
		{Label: "ReqIF, text only (.reqif)", Path: p.Path + ".reqif"},
	}
	if shape := project.Schema.ByClass(vocab.RMRequirementClass); shape != nil {
		p.Dialog, p.Classes = string(catalog.Collection{Project: project, Shape: shape}.SelectionDialogIRI()), v.x.URL(shape.Class)
	}
}

// toolsOf returns the toolbar's links to other features.
func toolsOf(v *view) (tools []page.Tab) {
	if v.mayEdit {
		tools = append(tools, page.Tab{Label: "Title and introduction", Path: string(v.document.IRI) + "/edit", Icon: "edit"})
	}
	return tools
}

// fillBases lists the newest configurations that the document can be compared with.
func (p *documentPage) fillBases(v *view) error {
	key := v.document.Project.Key
	all, err := configurations.List(v.n.Reader, configurations.Filter{Project: key, Newest: maxBases})
	if err != nil {
		return err
	}
	shown := page.ConfigurationRef{IRI: configurations.MainIRI(key), Name: "main"}
	if c := v.x.Configuration(); c != nil && c.IRI != "" {
		shown = page.ContextRefOf(c)
	}
	if v.base != nil {
		p.Redline = &redline{Comparison: v.comparison, From: page.ContextRefOf(v.base).Name, To: shown.Name, Only: v.onlyChanges()}
		p.Redline.Close, p.Redline.Toggle = v.path(compareParameter, ""), v.path(onlyParameter, "changes")
		if p.Redline.Front, err = v.comparison.Front(); err != nil {
			return err
		}
		if p.Redline.Only {
			p.Redline.Toggle = v.path(onlyParameter, "")
		}
	}
	for _, c := range slices.Backward(all) {
		if ref := page.ConfigurationRefOf(c); c.IRI != shown.IRI {
			p.Bases = append(p.Bases, page.Tab{Label: ref.Name, Icon: ref.Icon, Path: v.path(compareParameter, string(c.IRI)), Current: v.base != nil && v.base.IRI == c.IRI})
		}
	}
	p.AllBases = string(configurations.ComponentIRI(key))
	if v.mayEdit {
		p.NewBase = string(shown.IRI) + "/new"
	}
	return nil
}

// fillPart adds the part of the document that the address asks for, and the outline as seen from there.
func (p *documentPage) fillPart(v *view) (err error) {
	at, name, target := 0, v.x.Parameter(atParameter), ""
	if name != "" {
		iri := resource.IRIOf(name)
		at = slices.IndexFunc(v.rows, func(row htmldoc.Row) bool { return row.Key == name || row.Target == iri })
		if at < 0 {
			at, p.Missing = 0, "“"+name+"” is not in this document, or no longer."
		} else {
			target = v.rows[at].Key
		}
	}
	from := at - at%partSize
	to := min(from+partSize, len(v.rows))
	if from > 0 {
		p.Earlier = v.pathTo(v.rows[from-partSize])
	}
	if to < len(v.rows) {
		p.Later = v.pathTo(v.rows[to])
	}
	p.Outline = outlineOf(v, at)
	introduction, err := htmldoc.Introduction(v.n.Reader, v.document.IRI)
	if err != nil {
		return err
	}
	p.Introduction = page.Text{Term: introduction, Limit: page.DefaultTextLimit, Whole: page.Href(v.x, string(v.document.IRI))}
	p.Items, err = v.render(v.rows[from:to], target)
	return err
}

// outlineOf returns the headings. Of a long outline it leaves out those in the sections that do not hold a row.
func outlineOf(v *view, at int) (headings []heading) {
	count := 0
	for _, row := range v.rows {
		if row.IsHeading() {
			count++
		}
	}
	for i := 0; i < len(v.rows); i++ {
		row := v.rows[i]
		if !row.IsHeading() {
			continue
		}
		headings = append(headings, heading{row, headingTitle(row), v.pathTo(row)})
		end := i
		for end+1 < len(v.rows) && v.rows[end+1].Depth > row.Depth {
			end++
		}
		if count > shortOutline && (at < i || at > end) {
			i = end
		}
	}
	return headings
}
