package upload

import (
	"encoding/base64"
	"strings"

	"oslcd/internal/format/spreadsheet"
	"oslcd/server/internal/web/page"
)

const (
	// valueField, with a column's letters and an encoded word after it, holds what that word becomes.
	valueField = "value-"
	// leftOut is the choice of a word that becomes nothing.
	leftOut     = "="
	shownValues = 200
)

// A value is a row of the table of states, types and other choices.
type value struct {
	*spreadsheet.Value
	Heading string // only in the first row of its column
	Field   field
}

// valueAssignment returns the assignment that a field of the form holds, if it is one.
func valueAssignment(name, to string) (spreadsheet.ValueAssignment, bool) {
	rest, isValue := strings.CutPrefix(name, valueField)
	letters, encoded, _ := strings.Cut(rest, "-")
	from, err := base64.RawURLEncoding.DecodeString(encoded)
	return spreadsheet.ValueAssignment{Source: "$" + letters + ":" + string(from), To: strings.TrimPrefix(to, leftOut)}, isValue && err == nil && to != ""
}

// showValues lists the words of the columns of choices. What the import found has an
// empty value, so that it can change along with the other settings.
func (v *view) showValues() {
	for _, column := range v.Sheet.ValuesByColumn() {
		for i, word := range column.Values[:min(len(column.Values), shownValues)] {
			f := field{
				Name:  valueField + column.Column.Letters() + "-" + base64.RawURLEncoding.EncodeToString([]byte(word.From)),
				Label: "What " + word.From + " in column " + column.Column.Name() + " becomes", Wanted: word.To == "" && !word.Given,
			}
			shown := value{Value: word, Field: withChoices(f, word)}
			if i == 0 {
				shown.Heading = column.Column.Heading
			}
			v.Values = append(v.Values, shown)
		}
	}
}

func withChoices(f field, word *spreadsheet.Value) field {
	first, chosen := page.Option{Label: "As is usual"}, ""
	switch {
	case word.Given && word.To == "":
		chosen = leftOut
	case word.Given:
		chosen = word.To
	case word.To == "":
		first.Label = "Choose…"
	default:
		first.Label = word.To
	}
	f.Options = []page.Option{first}
	for _, choice := range word.Choices {
		if word.Given || choice != word.To {
			f.Options = append(f.Options, page.Option{Value: choice, Label: choice})
		}
	}
	f.Options = append(f.Options, page.Option{Value: leftOut, Label: "Nothing"})
	return f.withSelected(chosen)
}
