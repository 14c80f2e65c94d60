package main

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
)

func friendCommand(data *dataDirectory) *cobra.Command {
	list := data.listCommand("List the friends, and those awaiting approval", "KEY\tSTATE\tTRUSTED\tACTS AS\tORIGINS\tNAME", func(a *accounts.Service) (rows [][]string, err error) {
		friends, err := a.Friends(access.Operator)
		for _, f := range friends {
			state := "waiting"
			if f.Approved {
				state = "approved"
			}
			rows = append(rows, []string{f.Key, state, strconv.FormatBool(f.Trusted), cmp.Or(f.User, "-"), cmp.Or(strings.Join(f.Origins, ","), "-"), f.Name})
		}
		return rows, err
	})
	var terms accounts.Terms
	approve := &cobra.Command{
		Use: "approve KEY", Short: "Make a consumer key work, or replace the terms of one that does", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return data.withAccounts(cmd, "approved the friend", func(a *accounts.Service) error {
				return a.ApproveFriend(cmd.Context(), access.Operator, args[0], terms)
			})
		},
	}
	approve.Flags().BoolVar(&terms.Trusted, "trusted", false, "do not ask users before it acts for them")
	approve.Flags().StringVar(&terms.User, "acts-as", "", "the `user` that a trusted friend acts as without a token (two-legged OAuth)")
	approve.Flags().StringSliceVar(&terms.Origins, "origin", nil, "an `origin` of its pages, which may frame dialogs and call this server (repeatable)")
	remove := &cobra.Command{
		Use: "remove KEY", Short: "Turn a request down, or end a friendship and its tokens", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			return data.withAccounts(cmd, "removed the friend", func(a *accounts.Service) error { return a.RemoveFriend(cmd.Context(), access.Operator, args[0]) })
		},
	}
	return group("friend", "Approve the tools that sign in by OAuth", list, approve, remove)
}
