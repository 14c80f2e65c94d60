package main

import (
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/base/fault"
)

// group returns a command that only holds others, and refuses an unknown one.
func group(name, short string, commands ...*cobra.Command) *cobra.Command {
	cmd := &cobra.Command{
		Use: name, Short: short,
		Args: func(cmd *cobra.Command, args []string) error {
			if len(args) == 0 {
				return nil
			}
			var names []string
			for _, known := range cmd.Commands() {
				names = append(names, known.Name())
			}
			return fault.NoSuchCommand.With(cmd.CommandPath(), strconv.Quote(args[0]), strings.Join(names, ", "))
		},
		RunE: func(cmd *cobra.Command, _ []string) error { return cmd.Help() },
	}
	cmd.AddCommand(commands...)
	return cmd
}

// showUsageOnWrongArgs makes all subcommands print their usage line when they get
// too few or too many arguments.
func showUsageOnWrongArgs(cmd *cobra.Command) {
	for _, below := range cmd.Commands() {
		showUsageOnWrongArgs(below)
	}
	if count := cmd.Args; count != nil && !cmd.HasSubCommands() {
		cmd.Args = func(cmd *cobra.Command, args []string) error {
			if count(cmd, args) != nil {
				return fault.WrongArguments.With(cmd.UseLine())
			}
			return nil
		}
	}
}
