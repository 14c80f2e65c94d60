package main

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/webhooks"
	"oslcd/internal/base/baseurl"
)

const linkBaseUsage = "the `URL` that links begin with, if the server is started without one (default: the running server's)"

// linkBase returns the base of the links in what a server sends later.
func (d *dataDirectory) linkBase(flag string) (*baseurl.Base, error) {
	return baseurl.Parse(cmp.Or(flag, d.servedAt, "http://"+defaultAddress))
}

func webhookCommand(data *dataDirectory) *cobra.Command {
	change := func(name, short, done string, write func(w *resource.Writer, name string) (secret string, err error)) *cobra.Command {
		return &cobra.Command{
			Use: name + " NAME", Short: short, Args: cobra.ExactArgs(1),
			RunE: func(cmd *cobra.Command, args []string) error {
				if err := data.mustExist(); err != nil {
					return err
				}
				var secret string
				err := data.write(cmd, func(w *resource.Writer) (err error) {
					secret, err = write(w, args[0])
					return err
				})
				if err == nil {
					_, err = fmt.Fprintln(cmd.OutOrStdout(), cmp.Or(secret, done+" "+args[0]))
				}
				return err
			},
		}
	}
	act := func(action, short, done string) *cobra.Command {
		return change(action, short, done, func(w *resource.Writer, name string) (string, error) { return webhooks.Act(w, name, action) })
	}
	return group("webhook", "Send changes to other servers", addWebhookCommand(data), listWebhooksCommand(data), webhookLogCommand(data),
		act(webhooks.Pause, "Hold a webhook's events back", "paused"),
		act(webhooks.Resume, "Send a webhook's events again, starting with those held back", "resumed"),
		act(webhooks.Retry, "Try a failed event again at once", "will retry"),
		act(webhooks.Skip, "Give up the event that is failing", "will skip an event of"),
		act(webhooks.Ping, "Send a test event", "will ping"),
		act(webhooks.Rotate, "Replace a webhook's secret, and print the new one, this once", ""),
		change("remove", "Remove a webhook and its log", "removed", func(w *resource.Writer, name string) (string, error) { return "", webhooks.Remove(w, name) }))
}

func addWebhookCommand(data *dataDirectory) *cobra.Command {
	var s webhooks.Settings
	var baseURL string
	cmd := &cobra.Command{
		Use: "add NAME URL", Short: "Add a webhook and print its secret, this once", Args: cobra.ExactArgs(2),
		Example: `  oslcd webhook add ci https://ci.example.org/hook --type defects --where 'oslc_cm:status="Fixed"'`,
		RunE: func(cmd *cobra.Command, args []string) error {
			base, err := data.linkBase(baseURL)
			if err != nil {
				return err
			}
			s.URL = args[1]
			var secret string
			err = data.write(cmd, func(w *resource.Writer) (err error) {
				secret, err = webhooks.Add(w, base, args[0], s)
				return err
			})
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), secret)
			}
			return err
		},
	}
	flags := cmd.Flags()
	flags.StringVar(&s.Project, "project", "", "send only what is in the project with this `key`")
	flags.StringVar(&s.Type, "type", "", "send only what is in this `collection`, such as defects")
	flags.StringVar(&s.Where, "where", "", "send only what meets this `condition`, written as for oslc.where")
	flags.StringSliceVar(&s.Events, "event", nil, "send only events of this `type`, such as resource.created (repeatable)")
	flags.BoolVar(&s.Paused, "paused", false, "hold the events back until oslcd webhook resume")
	flags.StringVar(&baseURL, "base-url", "", linkBaseUsage)
	return cmd
}

// tableCommand completes a command that prints the rows that it reads.
func (d *dataDirectory) tableCommand(cmd *cobra.Command, heading string, list func(*resource.Reader, []string) ([][]string, error)) *cobra.Command {
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := d.mustExist(); err != nil {
			return err
		}
		var rows [][]string
		err := d.read(cmd, func(r *resource.Reader) (err error) {
			rows, err = list(r, args)
			return err
		})
		if err != nil {
			return err
		}
		return printTable(cmd, heading, rows)
	}
	return cmd
}

func listWebhooksCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List the webhooks", Args: cobra.NoArgs}
	return data.tableCommand(cmd, "NAME\tSTATE\tURL\tFILTER", func(r *resource.Reader, _ []string) (rows [][]string, err error) {
		all, err := webhooks.List(r)
		for _, h := range all {
			filter := slices.DeleteFunc([]string{h.Project, h.Type, strings.Join(h.Events, ","), h.Where}, func(part string) bool { return part == "" })
			rows = append(rows, []string{h.Name, h.State(), h.URL, cmp.Or(strings.Join(filter, " "), "-")})
		}
		return rows, err
	})
}

func webhookLogCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "log NAME", Short: "List a webhook's latest deliveries, newest first", Args: cobra.ExactArgs(1)}
	return data.tableCommand(cmd, "TIME\tEVENT\tRESOURCE\tATTEMPT\tRESULT", func(r *resource.Reader, args []string) (rows [][]string, err error) {
		h, err := webhooks.Get(r, args[0])
		for _, d := range h.Progress.Log {
			result := d.Error
			if d.Status != 0 {
				result = strings.TrimSpace(strconv.Itoa(d.Status) + " " + d.Error)
			}
			rows = append(rows, []string{d.Time.Format(time.RFC3339), d.Type, cmp.Or(d.Resource, "-"), strconv.Itoa(d.Attempt), result})
		}
		return rows, err
	})
}
