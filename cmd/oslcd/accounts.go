package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"oslcd/internal/app/accounts"
	"oslcd/internal/app/resource"
)

// withAccounts works on the accounts of a store that exists, and then prints a line unless that is "".
func (d *dataDirectory) withAccounts(cmd *cobra.Command, done string, work func(*accounts.Service) error) error {
	if err := d.mustExist(); err != nil {
		return err
	}
	err := d.withService(cmd, func(service *resource.Service) error { return work(accounts.New(service)) })
	if err == nil && done != "" {
		_, err = fmt.Fprintln(cmd.OutOrStdout(), done)
	}
	return err
}

// listCommand returns a command that prints the rows that list returns.
func (d *dataDirectory) listCommand(short, heading string, list func(*accounts.Service) ([][]string, error)) *cobra.Command {
	return &cobra.Command{
		Use: "list", Short: short, Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return d.withAccounts(cmd, "", func(a *accounts.Service) error {
				rows, err := list(a)
				if err != nil {
					return err
				}
				return printTable(cmd, heading, rows)
			})
		},
	}
}
