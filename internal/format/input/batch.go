package input

import (
	"bufio"
	"context"
	"errors"
	"path/filepath"
	"slices"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/reqif"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
)

var (
	spreadsheetFormats = []string{"csv", "tsv", "xlsx"}
	// Those that cannot be read are listed too, since the spreadsheet reader explains what to do with them.
	spreadsheetExtensions = []string{".csv", ".tsv", ".tab", ".xlsx", ".xlsm", ".xls", ".ods"}
)

// FormatNames lists the formats that can be imported.
func FormatNames() string {
	return rdfio.FormatNames() + ", " + strings.Join(slices.Concat(spreadsheetFormats, reqifFormats), ", ")
}

// A Batch is the files of one import, each with the reader for its format.
type Batch struct {
	options      spreadsheet.Options
	spreadsheets []spreadsheet.File
	documents    []rdfio.Source
	reqif        []reqif.File
	files        int
}

// NewBatch returns a batch without files.
func NewBatch(options spreadsheet.Options) *Batch { return &Batch{options: options} }

// Add detects a file's format and adds it. It reads only the first bytes, and needs no store.
func (b *Batch) Add(f File) error {
	content, err := Decompress(f.Content)
	if err != nil {
		return rdfio.InFile(f.Name, err)
	}
	f.Content = content
	b.files++
	if isReqIF(f, content) {
		b.reqif = append(b.reqif, reqif.File{Name: f.Name, Content: content, Charset: f.Charset})
		return nil
	}
	if b.isSpreadsheet(f) || b.isJSONTable(f, content) {
		b.spreadsheets = append(b.spreadsheets, spreadsheet.File{Name: f.Name, Content: content, Charset: f.Charset})
		return nil
	}
	return b.addRDF(f)
}

// Check returns an error if the options do not fit the files. Call it before Import.
func (b *Batch) Check() error {
	if !b.HasSpreadsheets() && (len(b.options.Map)+len(b.options.MapValues) > 0 || b.options.OwnStates) {
		return fault.NothingToMap
	}
	if b.HasReqIF() {
		return b.checkReqIF()
	}
	if b.HasSpreadsheets() && b.options.AsIs {
		return rdfio.InFile(b.spreadsheets[0].Name, fault.AsIsNeedsRDF)
	}
	return nil
}

// isSpreadsheet goes by the format or the name; the content later tells which kind it is.
// Excel saves tab-separated text as .txt, which counts if the options give its rows a type.
func (b *Batch) isSpreadsheet(f File) bool {
	if f.Format != "" {
		return slices.Contains(spreadsheetFormats, strings.ToLower(f.Format))
	}
	extension := filepath.Ext(strings.TrimSuffix(strings.ToLower(f.Name), ".gz"))
	return slices.Contains(spreadsheetExtensions, extension) || b.options.Type != "" && extension == ".txt"
}

func (b *Batch) addRDF(f File) error {
	d, err := f.openRDF()
	switch { // these two errors list the formats of RDF only
	case errors.Is(err, fault.UnknownFileFormat):
		return rdfio.InFile(f.Name, fault.UnknownFileFormat.With(FormatNames()))
	case errors.Is(err, fault.NoSuchFormat):
		return fault.NoSuchFormat.With(f.Format, FormatNames())
	case err != nil:
		return err
	}
	b.documents = append(b.documents, rdfio.Source{Name: f.Name, Syntax: d.syntax, Quads: d.reader, Base: d.fileIRI})
	return nil
}

// HasRDF reports whether any of the files is RDF.
func (b *Batch) HasRDF() bool { return len(b.documents) > 0 }

// HasSpreadsheets reports whether any of the files is a spreadsheet.
func (b *Batch) HasSpreadsheets() bool { return len(b.spreadsheets) > 0 }

// Import stores all of the files, or nothing. It may be called once. The result is never nil.
func (b *Batch) Import(ctx context.Context, service *resource.Service, caller access.Caller) (*spreadsheet.Result, error) {
	return spreadsheet.Import(ctx, service, caller, b.spreadsheets, b.documents, b.options)
}

// isJSONTable reports whether a file is a list of issues as a tracker's API gives it, and the options give those a type.
func (b *Batch) isJSONTable(f File, content *bufio.Reader) bool {
	start, _ := content.Peek(content.Size()) // a shorter file is all there
	return f.Format == "" && b.options.Type != "" && strings.HasSuffix(strings.TrimSuffix(strings.ToLower(f.Name), ".gz"), ".json") && grid.IsJSONTable(start)
}
