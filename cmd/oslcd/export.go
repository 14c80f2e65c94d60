package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
)

const csvFormat = "csv"

func isCSV(format string) bool { return strings.EqualFold(format, csvFormat) }

func exportCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "export", Short: "Write the whole graph, or resources as CSV, to standard output", Args: cobra.NoArgs}
	var rows rdfio.Options
	format := cmd.Flags().String("format", "ntriples", "one of: "+rdfio.FormatNames()+", "+csvFormat)
	cmd.Flags().StringVar(&rows.Project, "project", "", "for CSV, the `key` of the only project to export; also the project of --configuration")
	cmd.Flags().StringVar(&rows.Type, "type", "", "for CSV, the only `type` to export, such as requirement")
	baseURL := baseURLFlag(cmd.Flags())
	configurationFlag(cmd.Flags(), "the baseline or stream to export")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		base, urlErr := baseurl.Parse(*baseURL)
		syntax, formatErr := rdfio.SyntaxNamed(*format)
		switch {
		case isCSV(*format):
			formatErr = nil
		case formatErr != nil:
			formatErr = fault.NoSuchFormat.With(*format, rdfio.FormatNames()+", "+csvFormat)
		case rows.Project != "" && flagValue(cmd, configurationFlagName) == "" || rows.Type != "":
			formatErr = fault.OnlyForCSV
		}
		if err := errors.Join(formatErr, urlErr, data.mustExist()); err != nil {
			return err
		}
		return data.withService(cmd, func(service *resource.Service) error {
			if isCSV(*format) {
				return exportCSV(cmd, service, rows, base)
			}
			loss, err := rdfio.Export(cmd.Context(), service, access.Operator, cmd.OutOrStdout(), syntax, base)
			if err == nil && loss.Any() {
				fmt.Fprintln(cmd.ErrOrStderr(), "oslcd: warning:", printable(loss.String()))
			}
			return err
		})
	}
	return cmd
}

// exportCSV writes the resources of the project and the type that rows name, or of all.
func exportCSV(cmd *cobra.Command, service *resource.Service, rows rdfio.Options, base *baseurl.Base) error {
	var list listing.Listing
	err := service.Read(cmd.Context(), access.Operator, func(r *resource.Reader) (err error) {
		list.In.Project, list.In.Shape, err = rdfio.Defaults(r, rows)
		return err
	})
	if err != nil {
		return err
	}
	if rows.Project == "" {
		list.In.Project = nil
	}
	return spreadsheet.Export(cmd.Context(), service, access.Operator, cmd.OutOrStdout(), list, base)
}
