package main

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
)

func mergeCommand(data *dataDirectory) *cobra.Command {
	var request configurations.MergeRequest
	cmd := &cobra.Command{
		Use: "merge FROM INTO", Short: "Bring what a baseline or a stream has changed into a stream, all or nothing", Args: cobra.ExactArgs(2),
		Long: "Merge combines the changes that both have made since they last had the same content, property by property.\n" +
			"If they conflict, it changes nothing, and lists each conflict with an ID to resolve it by.",
		Example: "  oslcd merge maintenance main --dry-run\n  oslcd merge maintenance main --resolve 3f9a1c07be52=source",
	}
	cmd.Flags().BoolVar(&request.DryRun, "dry-run", false, "check and show everything, and write nothing")
	resolutions := cmd.Flags().StringSlice("resolve", nil, "the side to take in a conflict: `ID=source` for FROM, or ID=target for INTO (repeatable)")
	prefer := cmd.Flags().String("prefer", "", "the `side` to take in all other conflicts: source or target")
	nameFlags(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := readResolutions(&request, *resolutions, *prefer); err != nil {
			return err
		}
		return data.withConfigurations(cmd, func(c *configurationCall) error { return c.merge(args, request) })
	}
	return cmd
}

func readResolutions(request *configurations.MergeRequest, resolutions []string, prefer string) error {
	sides := map[string]configurations.Side{"source": configurations.Source, "target": configurations.Target}
	request.Prefer, request.Resolutions = sides[prefer], map[string]configurations.Side{}
	if prefer != "" && request.Prefer == 0 {
		return fault.BadParameter.With("--prefer", strconv.Quote(prefer), "source, target")
	}
	for _, resolution := range resolutions {
		id, name, _ := strings.Cut(resolution, "=")
		if earlier, given := request.Resolutions[id]; sides[name] == 0 || given && earlier != sides[name] {
			return fault.BadParameter.With("--resolve", strconv.Quote(resolution), "ID=source, ID=target")
		}
		request.Resolutions[id] = sides[name]
	}
	return nil
}

func (c *configurationCall) merge(names []string, request configurations.MergeRequest) error {
	iris, err := c.findPair(names)
	if err != nil {
		return err
	}
	request.From, request.Into = iris[0], iris[1]
	if request.DryRun {
		request.Preview = math.MaxInt
	}
	result, err := c.Merge(c.cmd.Context(), access.Operator, request)
	if result == nil {
		return err
	}
	out, schema := bufio.NewWriter(c.cmd.OutOrStdout()), result.Into.Project.Schema
	for _, d := range result.Differences {
		printDifference(out, schema, d)
	}
	for _, conflict := range result.Conflicts {
		if conflict.Resolution == 0 {
			printConflict(out, schema, conflict)
		}
	}
	if err == nil {
		fmt.Fprintf(out, "merged %s into %s: %s\n", result.From.Name, result.Into.Name, totalsText(result.Totals))
	}
	if err == nil && request.DryRun {
		fmt.Fprintln(out, "dry run: nothing was written")
	}
	if errors.Is(err, fault.MergeConflicts) {
		err = fault.Of(err).Because(fault.ResolveByFlags)
	}
	return errors.Join(err, out.Flush())
}

func printConflict(out io.Writer, schema *shapes.Schema, c configurations.Conflict) {
	fmt.Fprintf(out, "conflict %s in %s: ", c.ID, recordText(c.IRI, c.Resource))
	switch c.Deleted {
	case configurations.Source:
		fmt.Fprintln(out, "the source deleted it, and the target changed it")
	case configurations.Target:
		fmt.Fprintln(out, "the target deleted it, and the source changed it")
	default:
		fmt.Fprintf(out, "%s\n  before: %s\n  source: %s\n  target: %s\n", propertyText(schema, c.IRI, c.Subject, c.Property),
			linksText(schema, c.Base), linksText(schema, c.Source), linksText(schema, c.Target))
	}
}
