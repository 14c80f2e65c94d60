package main

import (
	"fmt"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet"
)

// sheetFlags adds the flags for spreadsheets, and returns the function that puts them into options.
func sheetFlags(flags *pflag.FlagSet, options *spreadsheet.Options) (read func() error) {
	assignments := flags.StringArray(string(spreadsheet.MapSetting), nil,
		"give a column, by heading or letter, a property or one of uri, comment, outline, custom, custom-text, skip: `COLUMN=PROPERTY` (repeatable)")
	values := flags.StringArray(string(spreadsheet.MapValueSetting), nil, "replace a value of a column, such as a state that has no usual meaning: `COLUMN:FROM=TO` (repeatable)")
	flags.Bool(string(spreadsheet.OwnStatesSetting), false, "make the states in the files the project's workflow")
	flags.String(string(spreadsheet.WorksheetSetting), "", "the `name` or number of a workbook's worksheet (default: the one with the headings)")
	flags.String(string(spreadsheet.HeaderRowSetting), "", "the `number` of the row with the headings (default: the first that names properties)")
	flags.String(string(spreadsheet.DateOrderSetting), "", "the `order` in dates such as 01/02/2024: dmy, mdy or ymd (default: as other dates show)")
	flags.String(string(spreadsheet.DecimalSetting), "", "the decimal `mark` in numbers such as 1,234: point or comma (default: as other numbers show)")
	flags.String(string(spreadsheet.IDPrefixSetting), "", "a `text` to put before the identifiers, such as SW-, to add the resources beside others that have the same ones")
	flags.Bool(string(spreadsheet.OverwriteSetting), false, "update the resources that the files name, even if those seem to be unrelated ones")
	return func() error {
		for _, setting := range spreadsheet.Settings {
			if err := options.Set(setting, flags.Lookup(string(setting)).Value.String()); err != nil {
				return err
			}
		}
		for _, assignment := range *assignments {
			if err := options.Set(spreadsheet.MapSetting, assignment); err != nil {
				return err
			}
		}
		for _, assignment := range *values {
			if err := options.Set(spreadsheet.MapValueSetting, assignment); err != nil {
				return err
			}
		}
		return nil
	}
}

// printSheets prints how each sheet was read, and then its problems as errors.
func printSheets(cmd *cobra.Command, result *spreadsheet.Result) error {
	for _, s := range result.Sheets {
		if err := printMapping(cmd, s); err != nil {
			return err
		}
	}
	for _, problem := range result.GroupedProblems() {
		text := errorText(cmd, problem.Err())
		var flags []string
		for _, fix := range problem.Fixes() {
			flags = append(flags, strings.TrimSpace("--"+string(fix.Setting)+" "+fix.Values))
		}
		if len(flags) == 1 {
			text += " " + errorText(cmd, fault.UseFlag.With(flags...))
		} else if len(flags) > 1 {
			text += " " + errorText(cmd, fault.UseFlags.With(flags...))
		}
		if _, err := fmt.Fprintln(cmd.ErrOrStderr(), printable(text)); err != nil {
			return err
		}
	}
	return nil
}

func printMapping(cmd *cobra.Command, s *spreadsheet.Sheet) error {
	if len(s.Columns) == 0 {
		return nil
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	name := s.Name
	if s.Tool != "" {
		name += ", read as an export of " + s.Tool
	}
	fmt.Fprintf(table, "%s:\n", printable(name))
	columns, empty := s.ShownColumns()
	for _, c := range columns {
		target := c.Target
		if c.Reading != "" {
			target += " (" + c.Reading + ")"
		}
		fmt.Fprintf(table, "  %s\t%s\t→ %s\n", c.Letters(), printable(c.Heading), printable(target))
	}
	if empty > 0 {
		fmt.Fprintf(table, "  Empty columns, which are not listed: %d.\n", empty)
	}
	for _, c := range s.ValuesByColumn() {
		var changes []string
		for _, v := range c.Values {
			if v.To != "" && v.IsChanged() && !v.IsOwnState {
				changes = append(changes, fmt.Sprintf("%s → %s (%d)", v.From, v.To, v.Rows))
			}
		}
		if changes != nil {
			fmt.Fprintf(table, "  %s: %s\n", printable(c.Column.Heading), printable(strings.Join(changes, ", ")))
		}
	}
	for _, note := range s.Notes {
		text := errorText(cmd, note.Message)
		if note.Setting != "" {
			text += " " + errorText(cmd, fault.NoteFlag.With("--"+string(note.Setting)))
		}
		fmt.Fprintf(table, "  %s\n", printable(text))
	}
	return table.Flush()
}
