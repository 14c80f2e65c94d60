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
			header := "KEY\tTITLE\tRESOURCES"
			err := data.read(cmd, func(r *resource.Reader) error {
				_, archived := catalog.SplitArchived(r.Projects())
				if archived != nil {
					header += "\tARCHIVED"
				}
				for _, project := range r.Projects() {
					count, err := listing.Count(r, listing.Listing{In: catalog.Collection{Project: project}})
					if err != nil {
						return err
					}
					row := []string{project.Key, project.Title, strconv.Itoa(count)}
					if archived != nil {
						row = append(row, map[bool]string{true: "yes", false: "no"}[project.Archived])
					}
					rows = append(rows, row)
				}
				return nil
			})
			if err != nil {
				return err
			}
			return printTable(cmd, header, rows)
		},
	}
	return group("project", "Add, list, rename and archive projects, and set their workflows and who may read them", add, list,
		renameCommand(data), workflowCommand(data), attributesCommand(data),
		archiveCommand(data, "archive", "Make a project read-only, and take it out of menus"), archiveCommand(data, "unarchive", "Undo archive"),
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

func renameCommand(data *dataDirectory) *cobra.Command {
	command := &cobra.Command{Use: "rename KEY TITLE", Short: "Change a project's title; its key and URIs stay", Args: cobra.ExactArgs(2)}
	description := command.Flags().String("description", "", "a new line about the project")
	command.RunE = func(cmd *cobra.Command, args []string) error {
		rename := func(s *catalog.ProjectSettings) {
			s.Title = args[1]
			if cmd.Flags().Changed("description") {
				s.Description = *description
			}
		}
		err := data.write(cmd, func(w *resource.Writer) error { return w.EditProject(args[0], rename) })
		if err == nil {
			_, err = fmt.Fprintf(cmd.OutOrStdout(), "renamed the project at /projects/%s\n", args[0])
		}
		return err
	}
	return command
}

func archiveCommand(data *dataDirectory, name, short string) *cobra.Command {
	return &cobra.Command{
		Use: name + " KEY", Short: short, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			err := data.write(cmd, func(w *resource.Writer) error { return w.SetArchived(args[0], name == "archive") })
			if err == nil {
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "%sd %s\n", name, args[0])
			}
			return err
		},
	}
}
