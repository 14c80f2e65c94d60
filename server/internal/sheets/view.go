package sheets

import (
	"cmp"
	"slices"

	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/internal/sheet"
	"oslcd/internal/spelling"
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

// A field is a choice among options.
type field struct {
	Name, Label string
	Options     []page.Option
	Wanted      bool // it can mend a problem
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
		v.Columns = append(v.Columns, column{c, sheet.Clip(c.Example), f})
	}
	v.showRows()
}

func (f field) choosing(value string) field {
	for i := range f.Options {
		f.Options[i].Chosen = f.Options[i].Value == value
	}
	return f
}

func (v *view) settings() (fields []field) {
	// options takes values and their labels in turn.
	options := func(pairs ...string) []page.Option {
		list := []page.Option{{Label: "As the file shows"}}
		for pair := range slices.Chunk(pairs, 2) {
			list = append(list, page.Option{Value: pair[0], Label: pair[1]})
		}
		return list
	}
	if len(v.Sheet.Worksheets) > 1 {
		f := field{Name: string(sheet.WorksheetSetting), Label: "Worksheet", Options: options()}
		for _, name := range v.Sheet.Worksheets {
			f.Options = append(f.Options, page.Option{Value: name, Label: name})
		}
		fields = append(fields, f)
	}
	if v.Sheet.Worksheets == nil {
		fields = append(fields, field{Name: string(sheet.CharsetSetting), Label: "Code page", Options: options(
			"utf-8", "Unicode (UTF-8)", "windows-1252", "Western European (1252)", "windows-1250", "Central European (1250)",
			"windows-1251", "Cyrillic (1251)", "windows-1253", "Greek (1253)", "windows-1254", "Turkish (1254)", "windows-1255", "Hebrew (1255)",
			"windows-1256", "Arabic (1256)", "windows-1257", "Baltic (1257)", "windows-1258", "Vietnamese (1258)", "windows-874", "Thai (874)",
			"shift_jis", "Japanese (932)", "gbk", "Simplified Chinese (936)", "euc-kr", "Korean (949)", "big5", "Traditional Chinese (950)",
			"macintosh", "Mac OS Roman")})
	}
	return append(fields,
		field{Name: string(sheet.DateOrderSetting), Label: "Dates", Options: options(
			string(spelling.DayFirst), "Day first: 31/01/2024", string(spelling.MonthFirst), "Month first: 01/31/2024", string(spelling.YearFirst), "Year first: 24/01/31")},
		field{Name: string(sheet.DecimalSetting), Label: "Decimals", Options: options(
			string(spelling.Point), "Point: 1,234.5", string(spelling.Comma), "Comma: 1.234,5")})
}

// targets returns the choice of what a column becomes. What the import found by
// itself has no value, so that it can change along with the other columns.
func (v *view) targets(c *sheet.Column, assignments []sheet.Assignment) field {
	f := field{Name: mapField + c.Letters(), Label: "What column " + c.Name() + " becomes", Options: []page.Option{
		{Value: sheet.TargetCustom, Label: "Custom property"}, {Value: sheet.TargetCustomText, Label: "Custom, as text"},
		{Value: sheet.TargetSkip, Label: "Nothing (skip)"}, {Value: sheet.TargetURI, Label: "URI"},
	}}
	for _, p := range v.Properties {
		f.Options = append(f.Options, page.Option{Value: v.In.Project.Schema.Name(p.Definition), Label: p.Title})
	}
	if i := slices.IndexFunc(assignments, func(a sheet.Assignment) bool { return a.Column == "$"+c.Letters() }); i >= 0 {
		f.Options = slices.Insert(f.Options, 0, page.Option{Label: "As its heading says"})
		return f.choosing(assignments[i].Target)
	}
	found := c.Target
	if c.IsCustom() {
		found = sheet.TargetCustom
	}
	i := slices.IndexFunc(f.Options, func(o page.Option) bool { return o.Value == found })
	if i < 0 {
		i, f.Options = 0, slices.Insert(f.Options, 0, page.Option{Label: cmp.Or(c.Label, c.Target)})
	}
	f.Options[i].Value = ""
	return f.choosing("")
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
			shown.Cells = append(shown.Cells, sheet.Clip(r.Text(c)))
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
