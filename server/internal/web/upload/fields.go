package upload

import (
	"cmp"
	"slices"

	"oslcd/internal/base/lenient"
	"oslcd/internal/format/spreadsheet"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A field is a choice among options.
type field struct {
	Name, Label string
	Options     []page.Option
	Wanted      bool // it can fix a problem
}

func (f field) withSelected(value string) field {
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
		f := field{Name: string(spreadsheet.WorksheetSetting), Label: "Worksheet", Options: options()}
		for _, name := range v.Sheet.Worksheets {
			f.Options = append(f.Options, page.Option{Value: name, Label: name})
		}
		fields = append(fields, f)
	}
	if v.Sheet.Worksheets == nil {
		fields = append(fields, field{Name: string(spreadsheet.CharsetSetting), Label: "Code page", Options: options(
			"utf-8", "Unicode (UTF-8)", "windows-1252", "Western European (1252)", "windows-1250", "Central European (1250)",
			"windows-1251", "Cyrillic (1251)", "windows-1253", "Greek (1253)", "windows-1254", "Turkish (1254)", "windows-1255", "Hebrew (1255)",
			"windows-1256", "Arabic (1256)", "windows-1257", "Baltic (1257)", "windows-1258", "Vietnamese (1258)", "windows-874", "Thai (874)",
			"shift_jis", "Japanese (932)", "gbk", "Simplified Chinese (936)", "euc-kr", "Korean (949)", "big5", "Traditional Chinese (950)",
			"macintosh", "Mac OS Roman")})
	}
	return append(fields,
		field{Name: string(spreadsheet.DateOrderSetting), Label: "Dates", Options: options(
			string(lenient.DayFirst), "Day first: 31/01/2024", string(lenient.MonthFirst), "Month first: 01/31/2024", string(lenient.YearFirst), "Year first: 24/01/31")},
		field{Name: string(spreadsheet.DecimalSetting), Label: "Decimals", Options: options(
			string(lenient.Point), "Point: 1,234.5", string(lenient.Comma), "Comma: 1.234,5")})
}

// targets returns the choice of what a column becomes. The target that the import
// detected has an empty value, so that it can change along with the other columns.
func (v *view) targets(c *spreadsheet.Column, assignments []spreadsheet.Assignment) field {
	f := field{Name: mapField + c.Letters(), Label: "What column " + c.Name() + " becomes", Options: []page.Option{
		{Value: spreadsheet.TargetCustom, Label: "Custom property"}, {Value: spreadsheet.TargetCustomText, Label: "Custom, as text"},
		{Value: spreadsheet.TargetSkip, Label: "Nothing (skip)"}, {Value: spreadsheet.TargetURI, Label: "URI"},
		{Value: spreadsheet.TargetComment, Label: "Comments"},
	}}
	if v.In.Shape.Is(vocab.RMRequirementClass) {
		f.Options = append(f.Options, page.Option{Value: spreadsheet.TargetOutline, Label: "Level in a document"})
	}
	for _, p := range v.Properties {
		f.Options = append(f.Options, page.Option{Value: v.In.Project.Schema.Name(p.Definition), Label: p.Title})
	}
	if i := slices.IndexFunc(assignments, func(a spreadsheet.Assignment) bool { return a.Column == "$"+c.Letters() }); i >= 0 {
		f.Options = slices.Insert(f.Options, 0, page.Option{Label: "As its heading says"})
		return f.withSelected(assignments[i].Target)
	}
	found := c.Target
	if c.IsCustom() {
		found = spreadsheet.TargetCustom
	}
	i := slices.IndexFunc(f.Options, func(o page.Option) bool { return o.Value == found })
	if i < 0 {
		i, f.Options = 0, slices.Insert(f.Options, 0, page.Option{Label: cmp.Or(c.Label, c.Target)})
	}
	f.Options[i].Value = ""
	return f.withSelected("")
}
