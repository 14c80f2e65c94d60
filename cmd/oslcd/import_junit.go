package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/junit"
	"oslcd/internal/format/rdfio"
)

func addJUnitFlags(flags *pflag.FlagSet) {
	format := flags.Lookup("format")
	format.Usage = strings.Replace(format.Usage, " (default", ", junit (default", 1)
	flags.String("build", "", "for JUnit, the `name` of the build that was tested")
	flags.String("release", "", "for JUnit, the `title`, identifier or URI of the release that was tested")
	flags.String("environment", "", "for JUnit, the `title`, identifier or URI of the environment that the tests ran in")
	flags.String("time", "", "for JUnit, `when` the tests ran, such as 2024-01-31T14:30:00Z (default: now)")
}

// isJUnit reports whether the files are test reports, and refuses the flags that are not for their format.
func isJUnit(cmd *cobra.Command) (is bool, err error) {
	is = strings.EqualFold(flagValue(cmd, "format"), "junit")
	general := []string{"format", "charset", "project", "dry-run", "base-url", "configuration"}
	cmd.LocalNonPersistentFlags().VisitAll(func(f *pflag.Flag) {
		switch forJUnit := slices.Contains(quality.RunSettings, f.Name); {
		case !f.Changed:
		case forJUnit && !is:
			err = fault.OnlyForJUnit.With("--" + f.Name)
		case !forJUnit && is && !slices.Contains(general, f.Name):
			err = fault.NotForJUnit.With("--" + f.Name)
		}
	})
	return is, err
}

func importJUnit(cmd *cobra.Command, data *dataDirectory, names []string, general rdfio.Options) error {
	options := quality.ImportOptions{Project: general.Project, BaseURL: general.BaseURL, DryRun: general.DryRun}
	for _, name := range quality.RunSettings {
		if err := options.Set(name, flagValue(cmd, name)); err != nil {
			return err
		}
	}
	var reports []quality.Report
	for _, name := range names {
		report, err := readJUnit(cmd, name)
		if err != nil {
			return err
		}
		reports = append(reports, report)
	}
	return data.withService(cmd, func(service *resource.Service) error {
		summary, err := quality.Import(cmd.Context(), service, access.Operator, reports, options)
		if err != nil {
			return err
		}
		return printSummary(cmd.OutOrStdout(), summary, options.DryRun)
	})
}

func readJUnit(cmd *cobra.Command, name string) (quality.Report, error) {
	content, err := openDecompressed(cmd, name)
	if err != nil {
		return quality.Report{}, err
	}
	defer content.Close()
	report, err := junit.Read(content, flagValue(cmd, "charset"))
	if err != nil {
		return report, rdfio.InFile(name, err)
	}
	return report, nil
}

func printSummary(out io.Writer, s *quality.Summary, dryRun bool) error {
	var text strings.Builder
	for _, created := range s.Created {
		fmt.Fprintf(&text, "new %s %s: %s\n", strings.ToLower(created.Shape.Title), created.Identifier(), printable(created.Title()))
	}
	if len(s.Unknown) > 0 {
		fmt.Fprintf(&text, "note: no requirement is called %s\n", printable(strings.Join(s.Unknown, ", ")))
	}
	if s.Repeated > 0 {
		fmt.Fprintf(&text, "note: left out %s that had been imported before; another --build makes a new run\n", pluralize(s.Repeated, "report"))
	}
	fmt.Fprintf(&text, "read %s: %s\n", pluralize(s.Counts.Total(), "test"), s.Counts)
	fmt.Fprintf(&text, "added %s, %s and %s to requirements\n", pluralize(s.Results, "result"), pluralize(s.NewCases, "test case"), pluralize(s.NewLinks, "link"))
	if dryRun {
		text.WriteString("dry run: nothing was written\n")
	}
	_, err := io.WriteString(out, text.String())
	return err
}
