package main

import (
	"cmp"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
)

func streamCommand(data *dataDirectory) *cobra.Command {
	add := &cobra.Command{
		Use: "add NAME", Short: "Start a stream from a baseline, or a global one from contributions, and print its URI", Args: cobra.ExactArgs(1),
		Example: "  oslcd stream add maintenance --from 1.0\n" +
			"  oslcd stream add product --contribution 1.0 --contribution https://rm.example.org/configurations/4",
	}
	from := add.Flags().String("from", "", "the name or URI of the `baseline` to start from")
	contributions := add.Flags().StringArray("contribution", nil, "the `name` or URI of a configuration that a global stream gathers (repeatable, in order)")
	add.MarkFlagsOneRequired("from", "contribution")
	add.MarkFlagsMutuallyExclusive("from", "contribution")
	draft := draftFlags(add.Flags())
	nameFlags(add.Flags())
	add.RunE = func(cmd *cobra.Command, args []string) error {
		draft.Name = args[0]
		return data.withConfigurations(cmd, func(c *configurationCall) error {
			if len(*contributions) > 0 {
				return c.addGlobalStream(*draft, *contributions)
			}
			return c.addStream(*draft, *from)
		})
	}
	return group("stream", "Add and list streams, in which resources change apart from main", add,
		listConfigurationsCommand(data, "List the streams", "FROM", configurations.Filter{Streams: true}))
}

func (c *configurationCall) addStream(d configurations.Draft, from string) error {
	baseline, err := c.find(from, c.project)
	if err != nil {
		return err
	}
	var added *configurations.Configuration
	err = c.Write(c.cmd.Context(), access.Operator, func(w *resource.Writer) (err error) {
		added, err = configurations.AddStream(w, baseline, d)
		return err
	})
	if err != nil {
		return err
	}
	return c.printAdded("stream", added)
}

// addGlobalStream looks for the names in all projects, since --project is that of the new stream.
func (c *configurationCall) addGlobalStream(d configurations.Draft, names []string) error {
	contributions := make([]configurations.Contribution, len(names))
	for i, name := range names {
		iri, err := c.find(name, "")
		if err != nil {
			return err
		}
		contributions[i].Configuration = iri
	}
	added, err := c.AddGlobalStream(c.cmd.Context(), access.Operator, c.base, cmp.Or(c.project, catalog.DefaultProject), d, contributions)
	if err != nil {
		return err
	}
	return c.printAdded("global stream", added)
}
