package main

import (
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/sheet"
	"oslcd/internal/site"
	"oslcd/internal/transfer"
)

func exportCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "export", Short: "Write the whole graph, or resources as CSV, to standard output", Args: cobra.NoArgs}
	var rows transfer.Options
	format := cmd.Flags().String("format", "ntriples", "one of: "+transfer.FormatNames()+", "+csvFormat)
	cmd.Flags().StringVar(&rows.Project, "project", "", "for CSV, the `key` of the only project to export")
	cmd.Flags().StringVar(&rows.Type, "type", "", "for CSV, the only `type` to export, such as requirement")
	baseURL := baseURLFlag(cmd.Flags())
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		in, badURL := site.Parse(*baseURL)
		syntax, badFormat := transfer.SyntaxNamed(*format)
		switch {
		case isCSV(*format):
			badFormat = nil
		case badFormat != nil:
			badFormat = fault.NoSuchFormat.With(*format, transfer.FormatNames()+", "+csvFormat)
		case rows.Project != "" || rows.Type != "":
			badFormat = fault.OnlyForCSV
		}
		if err := errors.Join(badFormat, badURL, data.mustExist()); err != nil {
			return err
		}
		return data.operate(cmd, func(service *ops.Service) error {
			if isCSV(*format) {
				return exportCSV(cmd, service, rows, in)
			}
			loss, err := transfer.Export(cmd.Context(), service, ops.Operator, cmd.OutOrStdout(), syntax, in)
			if err == nil && loss.Any() {
				fmt.Fprintln(cmd.ErrOrStderr(), "oslcd: warning:", printable(loss.String()))
			}
			return err
		})
	}
	return cmd
}

// exportCSV writes the resources of the project and the type that rows name, or of all.
func exportCSV(cmd *cobra.Command, service *ops.Service, rows transfer.Options, in *site.Site) error {
	var listing ops.Listing
	err := service.Read(cmd.Context(), ops.Operator, func(r *ops.Reader) (err error) {
		listing.In.Project, listing.In.Shape, err = transfer.Defaults(r, rows)
		return err
	})
	if err != nil {
		return err
	}
	if rows.Project == "" {
		listing.In.Project = nil
	}
	return sheet.Export(cmd.Context(), service, ops.Operator, cmd.OutOrStdout(), listing, in)
}
