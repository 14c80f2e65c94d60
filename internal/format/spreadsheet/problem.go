package spreadsheet

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/vocab"
)

// A Problem is a reason why nothing is imported.
type Problem struct {
	File   string
	Row    int     // 0 if it is about the whole sheet
	Column *Column // nil if it is about the whole row
	Cause  *fault.Error
	Value  string // the word that is no choice of its column, or ""
	Rows   []int  // all that have the problem, if it stands for several
}

// A valueError is about a word that another can be mapped to.
type valueError struct {
	error
	word string
}

func (e valueError) Unwrap() error { return e.error }

// GroupedProblems returns the problems with one for all cells of a column that have the same.
func (r *Result) GroupedProblems() (grouped []Problem) {
	type key struct {
		column *Column
		cause  string
	}
	index := map[key]int{}
	for _, p := range r.Problems {
		k := key{p.Column, p.Cause.Error()}
		at, ok := index[k]
		if !ok || p.Column == nil {
			at, index[k], grouped = len(grouped), len(grouped), append(grouped, p)
		}
		grouped[at].Rows = append(grouped[at].Rows, p.Row)
	}
	return grouped
}

// FirstRows lists the first few of the rows that have the problem.
func (p Problem) FirstRows() string {
	const most = 5
	var numbers []string
	for _, row := range p.Rows[:min(len(p.Rows), most)] {
		numbers = append(numbers, strconv.Itoa(row))
	}
	if len(p.Rows) > most {
		numbers = append(numbers, "…")
	}
	return strings.Join(numbers, ", ")
}

// A Fix is a setting that can fix a problem, and the values that it takes.
type Fix struct {
	Setting Setting
	Values  string
	causes  []error
}

var fixes = []Fix{
	{CharsetSetting, "NAME (windows-1252, windows-1250, windows-1251, shift_jis, …)", []error{fault.UnknownEncoding, fault.NoSuchEncoding}},
	{WorksheetSetting, "NAME", []error{fault.AmbiguousWorksheet, fault.NoSuchWorksheet}},
	{HeaderRowSetting, "NUMBER", []error{fault.HeaderRowEmpty}},
	{DateOrderSetting, "dmy|mdy", []error{fault.AmbiguousDate}},
	{DecimalSetting, "point|comma", []error{fault.AmbiguousNumber}},
	{MapSetting, "COLUMN=PROPERTY", []error{fault.ColumnRequired, fault.NoSuchColumn, fault.NoSuchColumnTarget}},
	{MapSetting, "COLUMN=custom", []error{fault.ColumnsCollide, fault.NoLinkTarget, fault.NoSuchType}},
	{IDPrefixSetting, "TEXT", []error{fault.OtherList, fault.OtherServersList}},
	{OverwriteSetting, "", []error{fault.OtherList, fault.OtherServersList}},
	{typeSetting, "TYPE", []error{fault.SheetNeedsType}},
}

// Fixes returns the settings that can fix the problem, in the order in which its message has them.
func (p Problem) Fixes() []Fix {
	if p.Value != "" {
		assignment := cmp.Or(p.Column.Heading, p.Column.Letters()) + ":" + p.Value + "=VALUE"
		found := []Fix{{Setting: MapValueSetting, Values: "'" + strings.ReplaceAll(assignment, "'", `'\''`) + "'"}}
		if p.Column.property == vocab.CMStatus {
			found = append(found, Fix{Setting: OwnStatesSetting})
		}
		return found
	}
	return slices.DeleteFunc(slices.Clone(fixes), func(fix Fix) bool {
		return !slices.ContainsFunc(fix.causes, func(cause error) bool { return errors.Is(p.Cause, cause) })
	})
}

// Err returns the problem as an error that says where it is.
func (p Problem) Err() error {
	switch row := strconv.Itoa(p.Row); {
	case p.Row == 0:
		return rdfio.InFile(p.File, p.Cause)
	case len(p.Rows) > 1:
		return fault.AtCells.With(p.File, strconv.Itoa(len(p.Rows)), p.FirstRows(), p.Column.Name()).Because(p.Cause)
	case p.Column == nil:
		return fault.AtRow.With(p.File, row).Because(p.Cause)
	default:
		return fault.AtCell.With(p.File, row, p.Column.Name()).Because(p.Cause)
	}
}

func (p Problem) index() int {
	if p.Column == nil {
		return -1
	}
	return p.Column.Index
}

// fail records a problem of the whole sheet, and drops its rows.
func (s *Sheet) fail(cause error) {
	s.problems = append(s.problems, Problem{File: s.Name, Cause: fault.Of(cause)})
	s.Rows = nil
}

// report records a problem of a cell or, with no column, of a row.
func (s *Sheet) report(row *Row, c *Column, cause error) {
	row.Bad = true
	if c != nil {
		row.badColumns = append(row.badColumns, c)
	}
	if errors.Is(cause, fault.AmbiguousDate) || errors.Is(cause, fault.AmbiguousNumber) {
		if c.ambiguityReported {
			return // one setting fixes the whole column
		}
		c.ambiguityReported = true
	}
	about, _ := errors.AsType[valueError](cause)
	s.problems = append(s.problems, Problem{File: s.Name, Row: row.Number, Column: c, Cause: s.withLabels(fault.Of(cause), row.in.Shape), Value: about.word})
}

// withLabels returns a refusal that calls properties by their labels, as a
// spreadsheet's author does. The shape may be nil.
func (s *Sheet) withLabels(refusal *fault.Error, shape *shapes.Shape) *fault.Error {
	if shape == nil {
		return refusal
	}
	for _, p := range shape.Properties {
		if name := s.schema.Name(p.Definition); refusal.HasValue(name) {
			refusal = refusal.ReplaceValue(name, p.Title)
		}
	}
	return refusal
}

// reportRefusal records why package resource refused a row, at the column of the property
// that the error names, unless that cell has a problem already.
func (s *Sheet) reportRefusal(row *Row, refusal *fault.Error) {
	named := func(c *Column) bool { return c.property != "" && refusal.HasValue(s.schema.Name(c.property)) }
	var column *Column
	if i := slices.IndexFunc(s.Columns, named); i >= 0 {
		column = s.Columns[i]
	} else if errors.Is(refusal, fault.NoTransitionToStatus) && row.stored != nil {
		column = s.column(row.stored.Shape.Workflow.Property)
	}
	if !slices.Contains(row.badColumns, column) {
		s.report(row, column, refusal)
	}
}
