package sheets

import (
	"cmp"

	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/internal/sheet"
	"oslcd/internal/transfer"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/page"
)

// How much of a large sheet the page shows.
const (
	shownRows     = 25
	shownProblems = 500
	shownColumns  = 3 // beside the identifier and the title
)

type view struct {
	In         ops.Collection
	Plural     string
	Properties []*schema.Property
	Refusal    string

	// Once there is a file:
	Sheet           *sheet.Sheet
	Report          transfer.Report
	Done            bool
	Carried, Layout string
	HeaderRow       string
	IDPrefix        string
	WantsIDPrefix   bool
	Settings        []field
	Columns         []column
	Problems        []problem
	MoreProblems    int
	Headings        []string
	Rows            []row
}

type column struct {
	*sheet.Column
	Example string
	Field   field
}

type problem struct {
	Row             int
	Column, Message string
}

type row struct {
	*sheet.Row
	Badge page.Badge
	Cells []string
}

func (v *view) show(x *exchange.Exchange, u *upload, result *sheet.Result) {
	v.Sheet, v.Report, v.Done = result.Sheets[0], result.Report, u.confirmed && len(result.Problems) == 0
	v.Carried, v.Layout, v.HeaderRow = u.carried, u.layout(), u.fields[string(sheet.HeaderRowSetting)]
	wanted, troubled := map[sheet.Setting]bool{}, map[*sheet.Column]bool{}
	for i, p := range result.Problems {
		for _, mend := range p.Mends() {
			wanted[mend.Setting], troubled[p.Column] = true, troubled[p.Column] || mend.Setting == sheet.MapSetting
		}
		if i >= shownProblems {
			v.MoreProblems++
		} else if v.Problems = append(v.Problems, problem{Row: p.Row, Message: x.Message(p.Cause)}); p.Column != nil {
			v.Problems[i].Column = p.Column.Name()
		}
	}
	v.IDPrefix, v.WantsIDPrefix = u.options.IDPrefix, wanted[sheet.IDPrefixSetting]
	fields := v.settings()
	if wanted[sheet.OverwriteSetting] || u.options.Overwrite {
		fields = append(fields, field{Name: string(sheet.OverwriteSetting), Label: "Resources that differ", Options: []page.Option{
			{Label: "Stop the import"}, {Value: "true", Label: "Overwrite them"},
		}})
	}
	for _, f := range fields {
		f.Wanted = wanted[sheet.Setting(f.Name)]
		v.Settings = append(v.Settings, f.choosing(u.fields[f.Name]))
	}
	for _, c := range v.Sheet.Columns {
		f := v.targets(c, u.options.Map)
		f.Wanted = troubled[c]
		v.Columns = append(v.Columns, column{c, transfer.Clip(c.Example), f})
	}
	v.showRows()
}

func (v *view) showRows() {
	var columns []*sheet.Column
	for _, c := range v.Sheet.Columns {
		if len(columns) < shownColumns && c.Example != "" && !c.NamesRows(v.In.Shape) && c.Target != sheet.TargetSkip {
			columns, v.Headings = append(columns, c), append(v.Headings, cmp.Or(c.Heading, c.Letters()))
		}
	}
	for _, r := range v.Sheet.Rows[:min(len(v.Sheet.Rows), shownRows)] {
		shown := row{Row: r, Badge: badgeOf(r)}
		for _, c := range columns {
			shown.Cells = append(shown.Cells, transfer.Clip(r.Text(c)))
		}
		v.Rows = append(v.Rows, shown)
	}
}

func badgeOf(r *sheet.Row) page.Badge {
	switch {
	case r.Bad:
		return page.Badge{Text: "Problem", Tone: "bad"}
	case r.Outcome == transfer.Created:
		return page.Badge{Text: "New", Tone: "good"}
	case r.Outcome == transfer.Updated:
		return page.Badge{Text: "Changed", Tone: "warn"}
	}
	return page.Badge{Text: "Unchanged"}
}

// Count returns a number with its noun, such as "1 row".
func (*view) Count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return page.Number(n) + " " + noun
}
