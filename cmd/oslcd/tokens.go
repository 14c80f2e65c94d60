package main

import (
	"cmp"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
)

func tokenCommand(data *dataDirectory) *cobra.Command {
	var label, expires string
	add := &cobra.Command{
		Use: "add USER", Short: "Make an API token and print it, this once", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			lifetime, err := accounts.ParseLifetime(expires)
			if err != nil {
				return err
			}
			return data.withAccounts(cmd, "", func(a *accounts.Service) error {
				text, err := a.AddToken(cmd.Context(), access.Operator, args[0], label, lifetime)
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), text)
				}
				return err
			})
		},
	}
	add.Flags().StringVar(&label, "label", "", "what the token is for")
	add.Flags().StringVar(&expires, "expires", "never", "its `lifetime`, such as 90d or 12h")
	list := data.listCommand("List the tokens, those of friends too", "ID\tUSER\tCREATED\tEXPIRES\tLABEL", func(a *accounts.Service) (rows [][]string, err error) {
		tokens, err := a.Tokens(access.Operator)
		for _, t := range tokens {
			expires := "never"
			if !t.Expires.IsZero() {
				expires = t.Expires.Format(time.RFC3339)
			}
			if t.Friend != "" {
				t.Label += " (friend)"
			}
			rows = append(rows, []string{t.ID, t.User, t.Created.Format(time.RFC3339), expires, cmp.Or(t.Label, "-")})
		}
		return rows, err
	})
	revoke := &cobra.Command{
		Use: "revoke ID", Short: "End a token", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return data.withAccounts(cmd, "revoked the token", func(a *accounts.Service) error { return a.RevokeToken(cmd.Context(), access.Operator, args[0]) })
		},
	}
	return group("token", "Make, list and revoke API tokens", add, list, revoke)
}
