package main

import (
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/input"
	"oslcd/internal/format/reqif"
)

func addReqIFFlags(flags *pflag.FlagSet) {
	flags.String("prefer", "", "for ReqIF, the `side` to take where both have changed a value: ours, or theirs for the file")
	flags.StringSlice("resolve", nil, "for ReqIF, the side to take for one resource: `ID=ours` or ID=theirs (repeatable)")
}

// reqifOptions reads the flags, and refuses them for other formats.
func reqifOptions(cmd *cobra.Command, isReqIF bool) (options reqif.Options, err error) {
	for _, name := range []string{"prefer", "resolve"} {
		if !isReqIF && cmd.Flags().Changed(name) {
			return options, fault.OnlyForReqIF.With("--" + name)
		}
	}
	resolutions, err := cmd.Flags().GetStringSlice("resolve")
	if err != nil {
		return options, err
	}
	options.Resolve = map[string]reqif.Side{}
	for _, resolution := range resolutions {
		id, side, _ := strings.Cut(resolution, "=")
		options.Resolve[id], err = reqif.ParseSide(side)
		if err != nil || side == "" {
			return options, fault.ReqIFNoSuchSide.With(strconv.Quote(side))
		}
	}
	options.Prefer, err = reqif.ParseSide(flagValue(cmd, "prefer"))
	return options, err
}

func importReqIF(cmd *cobra.Command, service *resource.Service, batch *input.Batch, options reqif.Options, progress *progress) error {
	report, err := batch.ImportReqIF(cmd.Context(), service, access.Operator, options)
	progress.finish()
	out := cmd.OutOrStdout()
	if errors.Is(err, fault.ReqIFConflicts) {
		printChanges(out, report, true)
		return errors.New(printable(errorText(cmd, err) + " " + errorText(cmd, fault.ReqIFResolveByFlags)))
	} else if err != nil {
		return err
	}
	for _, d := range report.Documents {
		fmt.Fprintf(out, "document %s: %s\n", d.Identifier, printable(d.Title))
	}
	dryRun := flagValue(cmd, "dry-run") == "true"
	printChanges(out, report, dryRun)
	for _, note := range report.Warnings() {
		fmt.Fprintln(out, "note:", printable(note))
	}
	_, err = fmt.Fprintf(out, "read %s, %s, %s and %s: %s created, %d updated, %d unchanged\n",
		pluralize(report.Specifications, "specification"), pluralize(report.Objects, "object"), pluralize(report.Relations, "relation"),
		pluralize(report.Files, "file"), pluralize(report.Created, "resource"), report.Updated, report.Unchanged)
	if dryRun {
		fmt.Fprintln(out, "dry run: nothing was written")
	}
	return err
}

// printChanges lists what differs: all of it, or else the first few of each kind.
func printChanges(out io.Writer, report *reqif.Report, all bool) {
	const few = 20
	list := func(label string, count int, line func(i int) string) {
		for i := range count {
			if i == few && !all {
				fmt.Fprintf(out, "%-8s and %d more\n", label, count-few)
				return
			}
			fmt.Fprintf(out, "%-8s %s\n", label, printable(line(i)))
		}
	}
	list("new", len(report.Added), func(i int) string { return report.Added[i].Identifier + " " + report.Added[i].Title })
	for _, kind := range []struct {
		outcome       reqif.Outcome
		label, format string
	}{
		{reqif.Taken, "change", "%s %s: %s → %s"},
		{reqif.Kept, "keep", "%s %s: here %s, in the file %s"},
		{reqif.Conflict, "conflict", "%s %s: here %s, in the file %s"},
	} {
		changes := report.ChangesWith(kind.outcome)
		list(kind.label, len(changes), func(i int) string {
			const longest = 100
			e := changes[i].Excerpt()
			quoted := func(words string) string { return `"` + e.Before + literal.Truncate(words, longest) + e.After + `"` }
			return fmt.Sprintf(kind.format, changes[i].Identifier, changes[i].Property, quoted(e.Ours), quoted(e.Theirs))
		})
	}
}
