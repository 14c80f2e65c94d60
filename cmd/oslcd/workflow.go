package main

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/customize"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
)

func workflowCommand(data *dataDirectory) *cobra.Command {
	var input inputFlags
	var reset bool
	command := &cobra.Command{
		Use: "workflow KEY [FILE]", Short: "Show a project's workflow, or set it from a file", Args: cobra.RangeArgs(1, 2),
		Long: "With no file, workflow prints the project's workflow in Turtle, ready to be edited.\n" +
			"With one, it checks the workflow in that file and makes the project's change requests follow it.",
		RunE: func(cmd *cobra.Command, args []string) error {
			switch {
			case reset && len(args) == 2:
				return fault.FileOrReset
			case reset:
				return setWorkflow(cmd, data, args[0], nil)
			case len(args) == 1:
				return showWorkflow(cmd, data, args[0])
			}
			source, err := input.source(cmd, args[1])
			if err != nil {
				return err
			}
			return setWorkflow(cmd, data, args[0], &source)
		},
	}
	input.add(command.Flags())
	command.Flags().BoolVar(&reset, "reset", false, "go back to the built-in workflow")
	return command
}

func setWorkflow(cmd *cobra.Command, data *dataDirectory, key string, source *shapes.Source) error {
	var changed int
	err := data.withService(cmd, func(service *resource.Service) error {
		return service.Reconfigure(cmd.Context(), access.Operator, func(w *resource.Writer) (err error) {
			changed, err = w.SetWorkflow(key, source)
			return err
		})
	})
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "set the workflow of %s, which changed the status or predicates of %s\n", key, pluralize(changed, "change request"))
	}
	return err
}

func showWorkflow(cmd *cobra.Command, data *dataDirectory, key string) error {
	var file customize.File
	find := func(r *resource.Reader) error {
		project, err := r.Project(key)
		if err == nil {
			file, err = customize.WorkflowFile(r, project)
		}
		return err
	}
	if err := data.withStoreOrEmpty(func() error { return data.read(cmd, find) }); err != nil {
		return err
	}
	_, err := io.WriteString(cmd.OutOrStdout(), file.Turtle)
	return err
}
