package server

import (
	"context"
	"fmt"
	"reflect"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/quality"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/input"
	"oslcd/internal/format/junit"
	"oslcd/internal/format/rdfio"
)

// A TestRun is what the results of JUnit reports have in common. All of it is optional.
type TestRun struct {
	// Build is any text, such as a number or a commit.
	Build string
	// Release and Environment are each a title, an identifier or a URI. A title that the project lacks makes a new one.
	Release, Environment string
	// Time is when the tests ran. The default is now.
	Time time.Time
}

func (r TestRun) parse() (run quality.Run, err error) {
	settings := map[string]string{"build": r.Build, "release": r.Release, "environment": r.Environment}
	if !r.Time.IsZero() {
		settings["time"] = r.Time.Format(time.RFC3339Nano)
	}
	for _, name := range quality.RunSettings {
		if err := run.Set(name, settings[name]); err != nil {
			return run, err
		}
	}
	return run, nil
}

func (f File) isJUnit() bool { return strings.EqualFold(f.Format, "junit") }

func (f File) readJUnit() (quality.Report, error) {
	in, err := f.input()
	if err != nil {
		return quality.Report{}, err
	}
	if !f.isJUnit() {
		return quality.Report{}, fmt.Errorf("%w: with a Run or a JUnit report, every File needs the Format junit", ErrInvalid)
	}
	content, err := input.Decompress(in.Content)
	if err != nil {
		return quality.Report{}, rdfio.InFile(f.Name, err)
	}
	report, err := junit.Read(content, f.Charset)
	if err != nil {
		return report, rdfio.InFile(f.Name, err)
	}
	return report, nil
}

func (s *Server) importJUnit(ctx context.Context, o ImportOptions, base *baseurl.Base, files []File, report *ImportReport) error {
	if !reflect.DeepEqual(o, ImportOptions{Project: o.Project, DryRun: o.DryRun, BaseURL: o.BaseURL, TestRun: o.TestRun}) {
		return fmt.Errorf("%w: JUnit reports take only the options Project, DryRun, BaseURL and Run", ErrInvalid)
	}
	run, err := o.TestRun.parse()
	if err != nil {
		return err
	}
	reports := make([]quality.Report, len(files))
	for i, file := range files {
		reports[i], err = file.readJUnit()
		if err != nil {
			return err
		}
	}
	options := quality.ImportOptions{Run: run, Project: o.Project, BaseURL: base, DryRun: o.DryRun}
	summary, err := quality.Import(ctx, s.handler.settings.Service, access.Operator, reports, options)
	if err != nil {
		return err
	}
	report.Tests, report.FailedTests = summary.Counts.Total(), summary.Counts[quality.Failed]+summary.Counts[quality.Error]
	report.Created = summary.Results + summary.NewCases + len(summary.Created)
	for _, name := range summary.Unknown {
		report.Warnings = append(report.Warnings, "no requirement is called "+name)
	}
	return nil
}
