package main

import (
	"fmt"
	"strconv"

	"github.com/spf13/cobra"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
)

func projectCommand(data *dataDirectory) *cobra.Command {
	var settings catalog.ProjectSettings
	add := &cobra.Command{
		Use: "add KEY", Short: "Add a project, which is an OSLC service provider", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := data.write(cmd, func(w *resource.Writer) error { return w.AddProject(args[0], settings) })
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
			var rows [][]string
			err := data.read(cmd, func(r *resource.Reader) error {
				for _, project := range r.Projects() {
					count, err := listing.Count(r, listing.Listing{In: catalog.Collection{Project: project}})
					if err != nil {
						return err
					}
					rows = append(rows, []string{project.Key, project.Title, strconv.Itoa(count)})
				}
				return nil
			})
			if err != nil {
				return err
			}
			return printTable(cmd, "KEY\tTITLE\tRESOURCES", rows)
		},
	}
	return group("project", "Add and list projects, and set their workflows and who may read them", add, list, workflowCommand(data), attributesCommand(data),
		visibilityCommand(data, "public", "anybody"), visibilityCommand(data, "private", "only users with a role"))
}

func visibilityCommand(data *dataDirectory, name, readers string) *cobra.Command {
	return &cobra.Command{
		Use: name + " KEY", Short: "Let " + readers + " read a project", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := data.write(cmd, func(w *resource.Writer) error { return w.SetPublic(args[0], name == "public") })
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%s may read %s\n", readers, args[0])
			}
			return err
		},
	}
}
