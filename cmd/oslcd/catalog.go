package main

import (
	"fmt"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"oslcd/internal/ops"
	"oslcd/internal/schema"
)

func projectCommand(data *dataDirectory) *cobra.Command {
	var settings ops.ProjectSettings
	add := &cobra.Command{
		Use: "add KEY", Short: "Add a project, which is an OSLC service provider", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := data.write(cmd, func(w *ops.Writer) error { return w.AddProject(args[0], settings) })
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "added the project at /projects/%s\n", args[0])
			}
			return err
		},
	}
	add.Flags().StringVar(&settings.Title, "title", "", "the name that tools choose the project by (default: its key)")
	add.Flags().StringVar(&settings.Description, "description", "", "a line about the project")
	list := &cobra.Command{
		Use: "list", Short: "List the projects", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if err := data.mustExist(); err != nil {
				return err
			}
			return data.tabulate(cmd, "KEY\tTITLE\tRESOURCES", func(r *ops.Reader) (rows [][]string, err error) {
				for _, project := range r.Projects() {
					count, err := r.Count(ops.Listing{In: ops.Collection{Project: project}})
					if err != nil {
						return nil, err
					}
					rows = append(rows, []string{project.Key, project.Title, strconv.Itoa(count)})
				}
				return rows, nil
			})
		},
	}
	return group("project", "Add and list projects, and give them workflows", add, list, workflowCommand(data))
}

func shapesCommand(data *dataDirectory) *cobra.Command {
	var input inputFlags
	add := &cobra.Command{
		Use: "add FILE", Short: "Add types, or properties, allowed values and defaults to existing ones", Args: cobra.ExactArgs(1),
		Long: "Add reads OSLC resource shapes from an RDF file. A file replaces an earlier one of the same name.",
		RunE: func(cmd *cobra.Command, args []string) error {
			source, err := input.source(cmd, args[0])
			if err != nil {
				return err
			}
			var before, after *schema.Schema
			err = data.write(cmd, func(w *ops.Writer) error {
				before = w.Catalog.Schema
				err := w.AddShapes(source)
				after = w.Catalog.Schema
				return err
			})
			if err != nil {
				return err
			}
			for _, class := range source.Classes() {
				verb, shape := "extended", after.ByClass(class)
				if before.ByClass(class) == nil {
					verb = "added"
				}
				fmt.Fprintf(cmd.OutOrStdout(), "%s %s, at /projects/*/%s\n", verb, after.Name(class), shape.Collection)
			}
			return nil
		},
	}
	input.add(add.Flags())
	list := &cobra.Command{
		Use: "list", Short: "List the types", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return data.tabulate(cmd, "COLLECTION\tCLASS\tPROPERTIES", func(r *ops.Reader) (rows [][]string, err error) {
				for _, shape := range r.Catalog.Schema.Shapes {
					rows = append(rows, []string{shape.Collection, r.Catalog.Schema.Name(shape.Class), strconv.Itoa(len(shape.Properties))})
				}
				return rows, nil
			})
		},
	}
	return group("shapes", "Add and list types", add, list)
}

// tabulate prints the rows that read returns as a table. A cell with a control
// character in it is quoted, so that it cannot steer the terminal.
func (d *dataDirectory) tabulate(cmd *cobra.Command, heading string, read func(*ops.Reader) ([][]string, error)) error {
	var rows [][]string
	err := d.operate(cmd, func(service *ops.Service) error {
		return service.Read(cmd.Context(), ops.Operator, func(r *ops.Reader) (err error) {
			rows, err = read(r)
			return err
		})
	})
	if err != nil {
		return err
	}
	table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, heading)
	for _, row := range rows {
		for i, cell := range row {
			if strings.ContainsFunc(cell, func(r rune) bool { return !strconv.IsGraphic(r) }) {
				row[i] = strconv.QuoteToGraphic(cell)
			}
		}
		fmt.Fprintln(table, strings.Join(row, "\t"))
	}
	return table.Flush()
}
