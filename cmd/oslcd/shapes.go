package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
)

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
			var before, after *shapes.Schema
			err = data.withService(cmd, func(service *resource.Service) (err error) {
				before, after, err = service.AddShapes(cmd.Context(), access.Operator, source)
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
			var known *shapes.Schema
			err := data.withStoreOrEmpty(func() error {
				return data.read(cmd, func(r *resource.Reader) error {
					known = r.Catalog.Schema
					return nil
				})
			})
			if err != nil {
				return err
			}
			var rows [][]string
			for _, shape := range known.Shapes {
				rows = append(rows, []string{shape.Collection, known.Name(shape.Class), strconv.Itoa(len(shape.Properties))})
			}
			return printTable(cmd, "COLLECTION\tCLASS\tPROPERTIES", rows)
		},
	}
	return group("shapes", "Add and list types", add, list)
}
