package main

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/accounts"
	"oslcd/internal/app/notify"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/server"
)

func addMailFlags(flags *pflag.FlagSet, mail *server.Mail) {
	flags.StringVar(&mail.Server, "smtp-server", "", "the `host:port` of a mail server, through which users get their notifications")
	flags.StringVar(&mail.From, "smtp-from", "", "the sender's `address`")
	flags.StringVar(&mail.Security, "smtp-security", "", "starttls, tls or none (default: tls on port 465, none on loopback, else starttls)")
	flags.StringVar(&mail.User, "smtp-user", "", "the `name` to sign in with at the mail server")
	flags.StringVar(&mail.Password, "smtp-password", "", "that user's `password`; better give it as OSLCD_SMTP_PASSWORD")
}

func mailCommand(data *dataDirectory) *cobra.Command {
	var baseURL string
	cmd := &cobra.Command{
		Use: "mail NAME ADDRESS|off", Short: "Set the address at which a user gets notifications, or turn their mail off", Args: cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := data.mustExist(); err != nil {
				return err
			}
			base, err := data.linkBase(baseURL)
			if err != nil {
				return err
			}
			p, done := notify.Preferences{Address: args[1], Enabled: true}, "gets mail at "+args[1]
			if args[1] == "off" {
				p, done = notify.Preferences{}, "gets no mail"
			}
			return data.withService(cmd, func(service *resource.Service) error {
				users, err := accounts.New(service).Users(access.Operator)
				if err != nil {
					return err
				}
				i := slices.IndexFunc(users, func(u accounts.User) bool { return strings.EqualFold(u.Name, args[0]) })
				if i < 0 {
					return fault.NoSuchUser.With(strconv.Quote(args[0]))
				}
				user := access.Caller{Name: users[i].Name, Person: users[i].Person}
				err = service.Write(cmd.Context(), user, func(w *resource.Writer) error { return notify.SetPreferences(w, base, p) })
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), user.Name, done)
				}
				return err
			})
		},
	}
	cmd.Flags().StringVar(&baseURL, "base-url", "", linkBaseUsage)
	return cmd
}
