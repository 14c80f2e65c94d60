package upload

import (
	"cmp"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// How much of a large sheet the page shows.
const (
	shownRows     = 25
	shownProblems = 500
	shownColumns  = 3 // beside the identifier and the title
)

type view struct {
	In         catalog.Collection
	Plural     string
	Properties []*shapes.Property
	Refusal    string

	// Once there is a file:
	Sheet           *spreadsheet.Sheet
	Report          rdfio.Report
	Done            bool
	Carried, Layout string
	HeaderRow       string
	IDPrefix        string
	WantsIDPrefix   bool
	Settings        []field
	Columns         []column
	EmptyColumns    int
	Values          []value
	Notes           []string
	Problems        []problem
	MoreProblems    int
	Headings        []string
	Rows            []row
}

type column struct {
	*spreadsheet.Column
	Example string
	Field   field
}

type problem struct {
	Row                   int
	Rows, Column, Message string
	Count                 int
	HasValue              bool // the table of values can fix it
}

type row struct {
	*spreadsheet.Row
	Badge page.Badge
	Cells []string
}

func (v *view) show(x *exchange.Exchange, u *upload, result *spreadsheet.Result) {
	v.Sheet, v.Report, v.Done = result.Sheets[0], result.Report, u.confirmed && len(result.Problems) == 0
	v.Carried, v.Layout, v.HeaderRow = u.carried, u.layout(), u.fields[string(spreadsheet.HeaderRowSetting)]
	for _, note := range v.Sheet.Notes {
		v.Notes = append(v.Notes, x.Message(note.Message))
	}
	wanted, needsMapping := map[spreadsheet.Setting]bool{}, map[*spreadsheet.Column]bool{}
	for i, p := range result.GroupedProblems() {
		for _, fix := range p.Fixes() {
			wanted[fix.Setting] = true
			needsMapping[p.Column] = needsMapping[p.Column] || fix.Setting == spreadsheet.MapSetting
		}
		if i >= shownProblems {
			v.MoreProblems++
			continue
		}
		shown := problem{Row: p.Row, Rows: p.FirstRows(), Count: len(p.Rows), Message: x.Message(p.Cause), HasValue: p.Value != ""}
		if p.Column != nil {
			shown.Column = p.Column.Name()
		}
		v.Problems = append(v.Problems, shown)
	}
	v.IDPrefix, v.WantsIDPrefix = u.options.IDPrefix, wanted[spreadsheet.IDPrefixSetting]
	fields := v.settings()
	if wanted[spreadsheet.OverwriteSetting] || u.options.Overwrite {
		fields = append(fields, field{Name: string(spreadsheet.OverwriteSetting), Label: "Resources that differ", Options: []page.Option{
			{Label: "Stop the import"}, {Value: "true", Label: "Overwrite them"},
		}})
	}
	if v.Sheet.HasStates && x.Caller.RoleIn(v.In.Project) >= access.CanAdminister {
		fields = append(fields, field{Name: string(spreadsheet.OwnStatesSetting), Label: "States of the workflow", Options: []page.Option{
			{Label: "The project's"}, {Value: "true", Label: "Adopt the file's"},
		}})
	}
	for _, f := range fields {
		f.Wanted = wanted[spreadsheet.Setting(f.Name)] && f.Name != string(spreadsheet.OwnStatesSetting)
		v.Settings = append(v.Settings, f.withSelected(u.fields[f.Name]))
	}
	var columns []*spreadsheet.Column
	columns, v.EmptyColumns = v.Sheet.ShownColumns()
	for _, c := range columns {
		f := v.targets(c, u.options.Map)
		f.Wanted = needsMapping[c]
		v.Columns = append(v.Columns, column{c, rdfio.Truncate(c.Example), f})
	}
	v.showValues()
	v.showRows()
}

func (v *view) showRows() {
	var columns []*spreadsheet.Column
	for _, c := range v.Sheet.Columns {
		if len(columns) < shownColumns && c.Example != "" && !c.NamesRows(v.In.Shape) && c.Target != spreadsheet.TargetSkip {
			columns = append(columns, c)
			v.Headings = append(v.Headings, cmp.Or(c.Heading, c.Letters()))
		}
	}
	for _, r := range v.Sheet.Rows[:min(len(v.Sheet.Rows), shownRows)] {
		shown := row{Row: r, Badge: badgeOf(r)}
		for _, c := range columns {
			shown.Cells = append(shown.Cells, rdfio.Truncate(r.Text(c)))
		}
		v.Rows = append(v.Rows, shown)
	}
}

func badgeOf(r *spreadsheet.Row) page.Badge {
	switch {
	case r.Bad:
		return page.Badge{Text: "Problem", Tone: "bad"}
	case r.Outcome == rdfio.Created:
		return page.Badge{Text: "New", Tone: "good"}
	case r.Outcome == rdfio.Updated:
		return page.Badge{Text: "Changed", Tone: "warn"}
	}
	return page.Badge{Text: "Unchanged"}
}
