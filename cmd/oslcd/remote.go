package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/federation"
	"oslcd/internal/app/resource"
)

func remoteCommand(data *dataDirectory) *cobra.Command {
	remove := &cobra.Command{
		Use: "remove NAME", Short: "Forget a server and its credentials; links into it stay", Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := data.mustExist(); err != nil {
				return err
			}
			err := data.withService(cmd, func(service *resource.Service) error {
				return federation.Remove(cmd.Context(), service, access.Operator, args[0])
			})
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), "removed", args[0])
			}
			return err
		},
	}
	return group("remote", "Register other OSLC servers", addRemoteCommand(data), listRemotesCommand(data), remove)
}

func addRemoteCommand(data *dataDirectory) *cobra.Command {
	var r federation.Registration
	var withPassword, withToken bool
	cmd := &cobra.Command{
		Use: "add NAME ROOTSERVICES-URL", Short: "Register a server, whose dialogs and previews the pages then offer", Args: cobra.ExactArgs(2),
		Example: "  oslcd remote add doors https://rm.example.org/rm/rootservices --user oslcd --password-stdin < password.txt",
		RunE: func(cmd *cobra.Command, args []string) (err error) {
			r.Name, r.RootServices = args[0], args[1]
			if withPassword {
				r.Password, err = remoteSecret(cmd.InOrStdin())
			} else if withToken {
				r.Token, err = remoteSecret(cmd.InOrStdin())
			}
			if err != nil {
				return err
			}
			return data.withService(cmd, func(service *resource.Service) error {
				server, err := federation.Add(cmd.Context(), service, access.Operator, r)
				if err != nil {
					return err
				}
				if server.Exposed() {
					fmt.Fprintln(cmd.ErrOrStderr(), "oslcd: warning: the credentials will cross the network unencrypted; use an https URL if there is one")
				}
				_, err = fmt.Fprintf(cmd.OutOrStdout(), "registered %s for all URLs below %s; try it with oslcd remote list --check\n", server.Name, server.Scope)
				return err
			})
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&r.User, "user", "", "the `name` to sign in with there")
	flags.BoolVar(&withPassword, "password-stdin", false, "read that user's password from standard input")
	flags.BoolVar(&withToken, "token-stdin", false, "read a bearer token from standard input")
	flags.StringVar(&r.Scope, "scope", "", "the `URL` that all the server's URLs begin with (default: the folder of its rootservices)")
	flags.StringSliceVar(&r.Projects, "share-with", nil, "let the members of this `project` use it too, beside users with a role on the whole server (repeatable)")
	cmd.MarkFlagsMutuallyExclusive("password-stdin", "token-stdin")
	return cmd
}

// remoteSecret reads a password or a token, without the end of its line.
func remoteSecret(in io.Reader) (string, error) {
	const longest = 16 << 10
	text, err := io.ReadAll(io.LimitReader(in, longest+1))
	secret := strings.TrimRight(string(text), "\r\n")
	if err == nil && (secret == "" || len(text) > longest) {
		err = errors.New("standard input must hold the password or token, in at most 16 KiB")
	}
	return secret, err
}

func listRemotesCommand(data *dataDirectory) *cobra.Command {
	var check bool
	cmd := &cobra.Command{
		Use: "list", Short: "List the registered servers", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			var servers federation.Servers
			err := data.mustExist()
			if err == nil {
				err = data.withService(cmd, func(service *resource.Service) (err error) {
					servers, err = federation.Registered(cmd.Context(), service, access.Operator)
					return err
				})
			}
			if err != nil {
				return err
			}
			heading, rows := "NAME\tROOTSERVICES\tSCOPE\tSIGN-IN\tSHARED WITH", [][]string(nil)
			for _, s := range servers.All() {
				rows = append(rows, []string{s.Name, s.RootServices, s.Scope, s.SignIn(), cmp.Or(strings.Join(s.Projects, ","), "-")})
			}
			var failure error
			if check {
				heading += "\tDIALOGS"
				client := federation.NewClient(federation.DefaultLimits())
				defer client.Close()
				for i, offer := range client.Offers(cmd.Context(), servers) {
					rows[i] = append(rows[i], strconv.Itoa(len(offer.Dialogs)))
					failure = errors.Join(failure, offer.Err)
				}
			}
			return errors.Join(printTable(cmd, heading, rows), failure)
		},
	}
	cmd.Flags().BoolVar(&check, "check", false, "ask each server for its selection dialogs, and fail if one cannot be read")
	return cmd
}
