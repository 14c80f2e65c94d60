package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"oslcd/internal/app/access"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/htmldoc"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/rdf"
)

// An export is what one run of the command is to write, to cmd's standard output and in cmd's context.
type export struct {
	cmd      *cobra.Command
	service  *resource.Service
	base     *baseurl.Base
	rows     rdfio.Options // with Project and Type as the flags give them
	document rdf.IRI       // a requirement collection that exists, or ""
}

// An exportFormat is a value of --format, with the flags that it takes.
type exportFormat struct {
	name                                   string
	takesProject, takesType, takesDocument bool
	needsDocument                          bool
	isBinary                               bool // it is not written to a terminal
	write                                  func(export) error
}

// exportFormats has the formats other than the syntaxes of RDF.
var exportFormats = []exportFormat{
	tableExport(grid.CSV),
	tableExport(grid.XLSX),
	{name: "html", needsDocument: true, write: export.writeHTML},
	reqifExport("reqif", false),
	reqifExport("reqifz", true),
}

func exportFormatNames(keep func(exportFormat) bool) string {
	var names []string
	for _, f := range exportFormats {
		if keep(f) {
			names = append(names, f.name)
		}
	}
	return strings.Join(names, ", ")
}

func allExportFormats() string {
	return rdfio.FormatNames() + ", " + exportFormatNames(func(exportFormat) bool { return true })
}

func exportCommand(data *dataDirectory) *cobra.Command {
	cmd := &cobra.Command{Use: "export", Short: "Write the whole graph, a list or a document to standard output", Args: cobra.NoArgs}
	var rows rdfio.Options
	name := cmd.Flags().String("format", "ntriples", "one of: "+allExportFormats())
	cmd.Flags().StringVar(&rows.Project, "project", "", "except for RDF, the `key` of the only project to export; also the project of --configuration")
	cmd.Flags().StringVar(&rows.Type, "type", "", "for CSV and xlsx, the only `type` to export, such as requirement")
	document := cmd.Flags().String("document", "", "except for RDF, the `identifier` of the requirement collection to export, with its outline")
	baseURL := baseURLFlag(cmd.Flags())
	configurationFlag(cmd.Flags(), "the baseline or stream to export")
	cmd.RunE = func(cmd *cobra.Command, _ []string) error {
		base, urlErr := baseurl.Parse(*baseURL)
		format, formatErr := exportFormatNamed(*name)
		if formatErr == nil {
			formatErr = format.check(cmd, rows, *document)
		}
		if err := errors.Join(formatErr, urlErr, data.mustExist()); err != nil {
			return err
		}
		return data.withService(cmd, func(service *resource.Service) error {
			e := export{cmd: cmd, service: service, base: base, rows: rows}
			if err := e.findDocument(*document); err != nil {
				return err
			}
			return format.write(e)
		})
	}
	return cmd
}

func exportFormatNamed(name string) (exportFormat, error) {
	if i := slices.IndexFunc(exportFormats, func(f exportFormat) bool { return strings.EqualFold(f.name, name) }); i >= 0 {
		return exportFormats[i], nil
	}
	syntax, err := rdfio.SyntaxNamed(name)
	if err != nil {
		return exportFormat{}, fault.NoSuchFormat.With(name, allExportFormats())
	}
	return exportFormat{name: name, write: func(e export) error { return e.writeGraph(syntax) }}, nil
}

// check refuses the flags that the format would ignore.
func (f exportFormat) check(cmd *cobra.Command, rows rdfio.Options, document string) error {
	switch {
	case document != "" && !f.takesDocument && !f.needsDocument:
		return fault.FormatTakesNoDocument.With(exportFormatNames(func(f exportFormat) bool { return f.takesDocument || f.needsDocument }))
	case document == "" && f.needsDocument:
		return fault.FormatNeedsDocument.With(f.name)
	case document != "" && rows.Type != "":
		return fault.DocumentWithType
	case rows.Project != "" && !f.takesProject && document == "" && flagValue(cmd, configurationFlagName) == "", rows.Type != "" && !f.takesType:
		return fault.OnlyForCSV
	case f.isBinary && consoleOf(cmd).OutTerminal:
		return fault.BinaryOnTerminal.With(f.name)
	}
	return nil
}

// findDocument takes a collection's identifier or URI, or "" for none.
func (e *export) findDocument(name string) error {
	if name == "" {
		return nil
	}
	e.document = resource.IRIOf(name)
	if _, identifier, ok := rdfio.CutResourceURI(rdf.IRI(name)); ok {
		e.document = resource.IRIOf(identifier)
	}
	return e.service.Read(e.cmd.Context(), access.Operator, func(r *resource.Reader) error {
		head, err := r.DocumentHead(e.document)
		if err == nil && e.rows.Project != "" && head.Project.Key != e.rows.Project {
			return fault.DocumentInOtherProject.With(resource.NameInMessage(head), head.Project.Key)
		}
		return err
	})
}

func (e export) writeGraph(syntax rdf.Syntax) error {
	loss, err := rdfio.Export(e.cmd.Context(), e.service, access.Operator, e.cmd.OutOrStdout(), syntax, e.base)
	if err == nil && loss.Any() {
		fmt.Fprintln(e.cmd.ErrOrStderr(), "oslcd: warning:", printable(loss.String()))
	}
	return err
}

func tableExport(format grid.Format) exportFormat {
	return exportFormat{
		name: format.Name, takesProject: true, takesType: true, takesDocument: true, isBinary: format == grid.XLSX,
		write: func(e export) error { return e.writeTable(format) },
	}
}

// writeTable writes the document, or else the resources of the project and the type that are named, or of all.
func (e export) writeTable(format grid.Format) error {
	ctx, out := e.cmd.Context(), e.cmd.OutOrStdout()
	if e.document != "" {
		return spreadsheet.ExportDocument(ctx, e.service, access.Operator, out, format, e.document, e.base)
	}
	var list listing.Listing
	err := e.service.Read(ctx, access.Operator, func(r *resource.Reader) (err error) {
		list.In.Project, list.In.Shape, err = rdfio.Defaults(r, e.rows)
		return err
	})
	if err != nil {
		return err
	}
	if e.rows.Project == "" {
		list.In.Project = nil
	}
	return spreadsheet.ExportAs(ctx, e.service, access.Operator, out, format, list, e.base)
}

func (e export) writeHTML() error {
	ctx := e.cmd.Context()
	file, err := htmldoc.Read(ctx, e.service, access.Operator, e.document, nil, e.base)
	if err != nil {
		return err
	}
	return file.Write(ctx, e.cmd.OutOrStdout())
}
