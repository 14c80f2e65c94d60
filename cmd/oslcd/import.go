package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/input"
	"oslcd/internal/format/spreadsheet"
)

func baseURLFlag(flags *pflag.FlagSet) *string {
	return flags.String("base-url", "http://"+defaultAddress, "the `URL` that this server's own resources are under")
}

func importCommand(data *dataDirectory) *cobra.Command {
	var options spreadsheet.Options
	var fileFlags inputFlags
	cmd := &cobra.Command{
		Use: "import FILE…", Short: "Bring RDF, spreadsheets and ReqIF into the graph, all or nothing", Args: cobra.MinimumNArgs(1),
		Long: "Import reads RDF, CSV, TSV, xlsx and ReqIF files, or standard input for \"-\". Importing a file again updates what it made.\n\n" +
			"In RDF, a subject whose type has a shape becomes a resource, and every other subject is kept under its own IRI.\n" +
			"With --as-is all are, and so are the names of graphs.\n\n" +
			"In a spreadsheet, each row becomes a resource. A column fills the property that its heading names, and any other\n" +
			"is kept as a custom property.\n\n" +
			"In ReqIF, each specification becomes a document. An edited file updates it, and keeps the edits that were made here.\n\n" +
			"With --format junit, each test of a report gets a result. The same report adds nothing a second time.",
		Example: "  oslcd import changes.ttl\n" +
			"  oslcd import requirements.xlsx --type requirement --map 'Shall statement=title' --dry-run",
	}
	flags := cmd.Flags()
	fileFlags.add(flags)
	flags.Lookup("format").Usage = "one of: " + input.FormatNames() + " (default: by the file's name)"
	flags.StringVar(&options.Project, "project", "", "the `key` of the only project to change (default: new resources go to \"main\")")
	flags.StringVar(&options.Type, "type", "", "the `type` of rows, and of subjects that have none, such as requirement")
	flags.BoolVar(&options.AsIs, "as-is", false, "adopt nothing: every subject keeps its IRI, and none becomes a resource")
	flags.BoolVar(&options.DryRun, "dry-run", false, "check and report everything, and write nothing")
	readSheetFlags := sheetFlags(flags, &options)
	addReqIFFlags(flags)
	addJUnitFlags(flags)
	baseURL := baseURLFlag(flags)
	configurationFlag(flags, "the stream to import into")
	cmd.RunE = func(cmd *cobra.Command, names []string) (err error) {
		options.BaseURL, err = baseurl.Parse(*baseURL)
		if err != nil {
			return err
		}
		if served, err := baseurl.Parse(data.servedAt); err == nil && !flags.Changed("base-url") {
			options.BaseURL = options.BaseURL.Also(served)
		}
		if err := readSheetFlags(); err != nil {
			return err
		}
		if options.DryRun {
			return data.withStoreOrEmpty(func() error { return runImport(cmd, data, &fileFlags, names, options) })
		}
		return runImport(cmd, data, &fileFlags, names, options)
	}
	return cmd
}

func runImport(cmd *cobra.Command, data *dataDirectory, fileFlags *inputFlags, names []string, options spreadsheet.Options) error {
	if areReports, err := isJUnit(cmd); err != nil {
		return err
	} else if areReports {
		return importJUnit(cmd, data, names, options.Options)
	}
	progress := newProgress(consoleOf(cmd))
	defer progress.finish()
	options.Progress = progress.stored
	batch := input.NewBatch(options)
	for _, name := range names {
		opened, err := openInput(cmd, name)
		if err != nil {
			return err
		}
		defer opened.Close()
		file := fileFlags.file(cmd, name, opened)
		file.Content = progress.reading(opened, opened.Size)
		if err := batch.Add(file); err != nil {
			return err
		}
	}
	if err := batch.Check(); err != nil {
		return err
	}
	sides, err := reqifOptions(cmd, batch.HasReqIF())
	if err != nil {
		return err
	}
	return data.withService(cmd, func(service *resource.Service) error {
		if batch.HasReqIF() {
			return importReqIF(cmd, service, batch, sides, progress)
		}
		result, err := batch.Import(cmd.Context(), service, access.Operator)
		progress.finish()
		if errors.Is(err, fault.OtherStore) {
			flags := fault.UseFlags.With("--"+string(spreadsheet.IDPrefixSetting)+" TEXT", "--"+string(spreadsheet.OverwriteSetting))
			if batch.HasSpreadsheets() {
				flags = flags.Because(fault.PrefixIsForRows)
			}
			err = errors.New(printable(errorText(cmd, err) + " " + errorText(cmd, flags)))
		}
		printErr := printSheets(cmd, result)
		if err != nil || printErr != nil {
			return errors.Join(err, printErr)
		}
		return printReport(cmd.OutOrStdout(), result, batch.HasRDF(), options.DryRun)
	})
}

func printReport(out io.Writer, r *spreadsheet.Result, hasRDF, dryRun bool) error {
	rows := 0
	for _, s := range r.Sheets {
		rows += len(s.Rows)
	}
	var read []string
	var kept, restored, dryRunNote string
	if len(r.Sheets) > 0 {
		read = append(read, pluralize(rows, "row"))
	}
	if hasRDF {
		read = append(read, pluralize(r.Triples, "triple"))
		kept = "; " + pluralize(r.Kept, "other subject") + " kept"
	}
	if r.KeptIn != "" {
		kept += " in " + r.KeptIn
	}
	if len(r.Restored) > 0 {
		const most = 10
		restored = "brought back " + pluralize(len(r.Restored), "deleted resource") + ":"
		for _, iri := range r.Restored[:min(len(r.Restored), most)] {
			restored += " " + string(iri)
		}
		if len(r.Restored) > most {
			restored += " …"
		}
		restored += "\n"
	}
	for _, base := range r.OwnBases {
		restored += "The resources under " + base + " are this server's own, and were taken for them.\n"
	}
	if dryRun {
		dryRunNote = "dry run: nothing was written\n"
	}
	_, err := fmt.Fprintf(out, "read %s: %s created, %d updated, %d unchanged%s\n%s%s",
		strings.Join(read, " and "), pluralize(r.Created, "resource"), r.Updated, r.Unchanged, kept, restored, dryRunNote)
	return err
}
