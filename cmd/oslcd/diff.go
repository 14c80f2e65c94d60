package main

import (
	"bufio"
	"cmp"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

func diffCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{
		Use: "diff FROM TO", Short: "Show what differs between two baselines or streams, given by name or URI", Args: cobra.ExactArgs(2),
		Example: "  oslcd diff 1.0 main",
	}
	nameFlags(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return data.withConfigurations(cmd, func(c *configurationCall) error { return c.diff(args) })
	}
	return cmd
}

func (c *configurationCall) diff(names []string) error {
	iris, err := c.findPair(names)
	if err != nil {
		return err
	}
	from, err := c.resolve(iris[0])
	if err != nil {
		return err
	}
	to, err := c.resolve(iris[1])
	if err != nil {
		return err
	}
	var comparison *configurations.Comparison
	var schema *shapes.Schema
	err = c.read(func(r *resource.Reader) (err error) {
		schema = r.Catalog.Schema
		comparison, err = configurations.Compare(r, from, to, configurations.Page{Count: true})
		return err
	})
	if err != nil {
		return err
	}
	out := bufio.NewWriter(c.cmd.OutOrStdout())
	for _, d := range comparison.Differences {
		printDifference(out, schema, d)
	}
	fmt.Fprintln(out, totalsText(comparison.Totals))
	return out.Flush()
}

func totalsText(t configurations.Totals) string {
	return fmt.Sprintf("%d added, %d removed, %d changed, %d moved", t.Added, t.Removed, t.Changed, t.Moved)
}

// printDifference prints a record and, unless it is added or removed, how its values and comments differ.
// It leaves out what a workflow derives from a state that differs too.
func printDifference(out io.Writer, schema *shapes.Schema, d configurations.Difference) {
	fmt.Fprintf(out, "%-7s %s\n", d.Kind, recordText(d.IRI, d.Resource))
	if d.Kind == configurations.Added || d.Kind == configurations.Removed {
		return
	}
	shape := new(shapes.Shape)
	if d.Resource != nil {
		shape = d.Resource.Shape
	}
	stateDiffers := false
	for _, e := range d.Edits {
		stateDiffers = stateDiffers || shape.IsState(e.Property)
	}
	for _, e := range d.Edits {
		if stateDiffers && shape.WorkflowSets(e.Property) && !shape.IsState(e.Property) {
			continue
		}
		for i, links := range [...][]graphs.Link{e.Removed, e.Added, e.Moved} {
			if len(links) > 0 {
				fmt.Fprintf(out, "  %c %s %s\n", "-+~"[i], propertyText(schema, d.IRI, e.Subject, e.Property), linksText(schema, links))
			}
		}
	}
	for _, o := range d.Outline {
		fmt.Fprintln(out, "  ~ outline", strconv.Quote(o.Title), o.Text())
	}
	for _, part := range d.PartChanges() {
		if part.Before != "" {
			fmt.Fprintln(out, "  -", strings.ToLower(part.Kind.Title), strconv.Quote(part.Before))
		}
		if part.After != "" {
			fmt.Fprintln(out, "  +", strings.ToLower(part.Kind.Title), strconv.Quote(part.After))
		}
	}
}

func recordText(iri rdf.IRI, res *resource.Resource) string {
	if res == nil {
		return printable(string(iri))
	}
	return string(iri) + " " + strconv.Quote(res.ShortTitle())
}

// propertyText names a property of a record's subject, or of a node inside it.
func propertyText(schema *shapes.Schema, record rdf.IRI, subject rdf.Term, property rdf.IRI) string {
	text := "(other nodes)"
	if property != "" {
		text = schema.Name(property)
	}
	if subject != record.Term() {
		text = schema.Show(subject) + " " + text
	}
	return printable(text)
}

func linksText(schema *shapes.Schema, links []graphs.Link) string {
	texts := make([]string, len(links))
	for i, link := range links {
		texts[i] = printable(schema.Show(link.Target))
		if language := link.Target.Language(); language != "" {
			texts[i] += "@" + printable(language)
		}
		if link.Label != "" {
			texts[i] += " (" + strconv.Quote(link.Label) + ")"
		}
	}
	return cmp.Or(strings.Join(texts, ", "), "nothing")
}
