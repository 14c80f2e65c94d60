package main

import (
	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/configurations"
)

func baselineCommand(data *dataDirectory) *cobra.Command {
	add := &cobra.Command{
		Use: "add NAME", Short: "Freeze a stream as it is now, and print the baseline's URI", Args: cobra.ExactArgs(1),
		Example: "  oslcd baseline add 1.0\n  oslcd baseline add 1.0.1 --project pump --stream maintenance",
	}
	stream := add.Flags().String("stream", configurations.MainName, "the `name` or URI of the stream to freeze")
	draft := draftFlags(add.Flags())
	nameFlags(add.Flags())
	add.RunE = func(cmd *cobra.Command, args []string) error {
		draft.Name = args[0]
		return data.withConfigurations(cmd, func(c *configurationCall) error {
			of, err := c.find(*stream, c.project)
			if err != nil {
				return err
			}
			added, err := c.AddBaseline(cmd.Context(), access.Operator, c.base, of, *draft)
			if err != nil {
				return err
			}
			return c.printAdded("baseline", added)
		})
	}
	return group("baseline", "Add and list baselines, which never change", add,
		listConfigurationsCommand(data, "List the baselines", "STREAM", configurations.Filter{Baselines: true}))
}
