package server

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/input"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet"
	"oslcd/rdf"
)

// A File is RDF, a spreadsheet, ReqIF or a JUnit report, for [Server.Import] or [Server.AddShapes]. Name and Content are required.
type File struct {
	// Name, such as "needs.csv", appears in errors and reports. Nothing is opened by it.
	Name string
	// Content may be gzipped. It is not closed.
	Content io.Reader
	// Format is one of turtle, ntriples, nquads, jsonld, rdfxml, json (OSLC's), csv, tsv,
	// xlsx, reqif, reqifz and junit. The default goes by the extension of Name, and is never junit.
	Format string
	// Charset, such as "shift_jis", is for content that does not declare its own.
	// The default is UTF-8, or else windows-1252 if that fits.
	Charset string
	// Base is the IRI that relative IRIs in RDF are resolved against. Without one, they are an error.
	Base rdf.IRI
}

func (f File) input() (input.File, error) {
	if f.Name == "" || f.Content == nil {
		return input.File{}, fmt.Errorf("%w: a File needs a Name and Content", ErrInvalid)
	}
	return input.File{Name: f.Name, Content: f.Content, Format: f.Format, Charset: f.Charset, Base: string(f.Base)}, nil
}

// ImportOptions match the flags of the command oslcd import. The zero value gives their defaults.
type ImportOptions struct {
	// Project is the key of the only project that may change. Without it, new resources go
	// to the project that their oslc:serviceProvider names, or else to "main".
	Project string
	// Type, such as "requirement", is the type of rows and subjects that have none.
	Type string
	// IDPrefix, such as "SW-", goes before the identifiers, to add the resources beside others that have the same ones.
	IDPrefix string
	// Overwrite updates the resources that the files name, even if those seem to be unrelated ones.
	Overwrite bool
	// AsIs adopts nothing: every subject and every named graph keeps its IRI, and none becomes a resource.
	AsIs bool
	// DryRun checks and reports everything, and stores nothing.
	DryRun bool
	// BaseURL says which IRIs in the files are this server's own. The default is the server's
	// Options.BaseURL. If that is empty too, none are.
	BaseURL string

	// Columns, like --map, gives spreadsheet columns a property. A key is a heading or a
	// column's letters. A value is a property's name, label or IRI, or one of uri, custom,
	// custom-text and skip. Other columns go by their headings.
	Columns map[string]string
	// MapValues, like --map-value, replaces values in spreadsheets. Each is written COLUMN:FROM=TO.
	MapValues []string
	// OwnStates makes the states in the spreadsheets the project's workflow.
	OwnStates bool
	// Worksheet is the name of a workbook's worksheet, or its number from 1. The default is the one with the headings.
	Worksheet string
	// HeaderRow is the number, from 1, of the row with the headings. The default is the first that names properties.
	HeaderRow int
	// DateOrder is dmy, mdy or ymd, for dates such as 01/02/2024. The default goes by the other dates.
	DateOrder string
	// DecimalMark is point or comma, for numbers such as 1,234. The default goes by the other numbers.
	DecimalMark string

	// Prefer is the side to take where a value was changed both here and in a ReqIF file: "ours", or
	// "theirs" for the file. Without it, such a value stops the import.
	Prefer string

	// TestRun says what JUnit reports are the results of.
	TestRun TestRun
}

// parse validates the options as the command does its flags. base may be nil.
func (o ImportOptions) parse(base *baseurl.Base) (options spreadsheet.Options, err error) {
	options.Options = rdfio.Options{Project: o.Project, Type: o.Type, Overwrite: o.Overwrite, AsIs: o.AsIs, DryRun: o.DryRun, BaseURL: cmp.Or(base, new(baseurl.Base))}
	if o.BaseURL != "" {
		options.BaseURL, err = baseurl.Parse(o.BaseURL)
		if err != nil {
			return options, err
		}
	}
	settings := map[spreadsheet.Setting]string{
		spreadsheet.IDPrefixSetting: o.IDPrefix, spreadsheet.WorksheetSetting: o.Worksheet,
		spreadsheet.DateOrderSetting: o.DateOrder, spreadsheet.DecimalSetting: o.DecimalMark,
	}
	if o.HeaderRow != 0 {
		settings[spreadsheet.HeaderRowSetting] = strconv.Itoa(o.HeaderRow)
	}
	for _, setting := range spreadsheet.Settings {
		if err := options.Set(setting, settings[setting]); err != nil {
			return options, err
		}
	}
	options.OwnStates = o.OwnStates
	for _, value := range o.MapValues {
		if err := options.Set(spreadsheet.MapValueSetting, value); err != nil {
			return options, err
		}
	}
	for _, column := range slices.Sorted(maps.Keys(o.Columns)) {
		if column == "" || o.Columns[column] == "" {
			return options, fmt.Errorf("%w: Columns has an empty key or value", ErrInvalid)
		}
		options.Map = append(options.Map, spreadsheet.Assignment{Column: column, Target: o.Columns[column]})
	}
	return options, nil
}

// Import stores all that the files hold, in one transaction, or nothing. The files may link to one
// another. Importing a file again updates the resources that it created.
//
// In RDF, a subject whose type has a shape becomes a resource, and every other subject is
// kept under its own IRI. In a spreadsheet, each row becomes a resource. In ReqIF, which
// cannot be mixed with other formats, each specification becomes a document. JUnit reports
// cannot be mixed either. Each of their tests gets a result, and the same report adds nothing a second time.
//
// If spreadsheets have problems, the error is [ErrInvalid] and the report lists them all.
// A disk that fills up can give store.ErrUnfinished: the import is then accepted, and
// is completed once there is room.
func (s *Server) Import(ctx context.Context, options ImportOptions, files ...File) (ImportReport, error) {
	var report ImportReport
	err := s.do(ctx, func(ctx context.Context) error {
		parsed, err := options.parse(s.handler.base)
		if err != nil {
			return err
		}
		if options.TestRun != (TestRun{}) || slices.ContainsFunc(files, File.isJUnit) {
			return s.importJUnit(ctx, options, parsed.BaseURL, files, &report)
		}
		batch := input.NewBatch(parsed)
		for _, file := range files {
			in, err := file.input()
			if err != nil {
				return err
			}
			in.CharsetGuessed = func(warning string) { report.Warnings = append(report.Warnings, warning) }
			if err := batch.Add(in); err != nil {
				return err
			}
		}
		if err := batch.Check(); err != nil {
			return err
		}
		if batch.HasReqIF() {
			return s.importReqIF(ctx, batch, options.Prefer, &report)
		}
		result, err := batch.Import(ctx, s.handler.settings.Service, access.Operator)
		report.addSpreadsheets(result)
		if err == nil {
			report.setCounts(result)
		}
		return err
	})
	return report, err
}
