package main

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
)

func attributesCommand(data *dataDirectory) *cobra.Command {
	command := &cobra.Command{
		Use: "attributes KEY", Short: "List the properties that imports have added to a project's types", Args: cobra.ExactArgs(1),
	}
	remove := command.Flags().String("remove", "", "take the `PROPERTY`, named as in the list, out of the types; its values stay")
	command.RunE = func(cmd *cobra.Command, args []string) error {
		if *remove != "" {
			return removeAttribute(cmd, data, args[0], *remove)
		}
		var project *catalog.Project
		find := func(r *resource.Reader) (err error) {
			project, err = r.Project(args[0])
			return err
		}
		if err := data.withStoreOrEmpty(func() error { return data.read(cmd, find) }); err != nil {
			return err
		}
		var rows [][]string
		for _, a := range project.Attributes {
			values := "any"
			if a.ValueType != "" {
				values = project.Schema.Name(a.ValueType)
			}
			rows = append(rows, []string{project.Schema.Name(a.Definition), project.Schema.Name(a.Class), a.Title, cmp.Or(strings.Join(a.Choices, ", "), values)})
		}
		return printTable(cmd, "PROPERTY\tCLASS\tTITLE\tVALUES", rows)
	}
	return command
}

func removeAttribute(cmd *cobra.Command, data *dataDirectory, key, name string) error {
	remove := func(w *resource.Writer) error {
		project, err := w.Project(key)
		if err != nil {
			return err
		}
		for _, a := range project.Attributes {
			if project.Schema.Name(a.Definition) == name || string(a.Definition) == name {
				return w.RemoveAttribute(project, a.Definition)
			}
		}
		return fault.UnknownProperty.With(name)
	}
	err := data.withService(cmd, func(service *resource.Service) error { return service.Write(cmd.Context(), access.Operator, remove) })
	if err == nil {
		_, err = fmt.Fprintf(cmd.OutOrStdout(), "removed %s from the types of %s\n", name, key)
	}
	return err
}
