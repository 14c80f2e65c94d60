package sparql

import (
	"io"
	"net/http"
	"slices"

	"oslcd/internal/app/sparqlquery"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/sparqlio"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
	"oslcd/store/sparql"
)

// downloadParameter asks for the whole result as a file. Its value is the Name of a fileFormat.
const downloadParameter = "download"

// spreadsheetName and xlsx are the formats that only the page has. All others are the endpoint's, by its names.
const spreadsheetName = "spreadsheet"

type fileFormat struct{ Name, Label, extension string }

var (
	selectFormats = []fileFormat{
		{spreadsheetName, "CSV for spreadsheets", "csv"}, {grid.XLSX.Name, "Excel", grid.XLSX.Name},
		{"csv", "CSV, exact", "csv"}, {"tsv", "TSV", "tsv"}, {"json", "JSON", "json"}, {"xml", "XML", "xml"},
	}
	askFormats   = selectFormats[2:]
	graphFormats = []fileFormat{
		{"turtle", "Turtle", "ttl"}, {"jsonld", "JSON-LD", "jsonld"}, {"rdfxml", "RDF/XML", "rdf"},
		{"ntriples", "N-Triples", "nt"}, {"nquads", "N-Quads", "nq"}, {"oslc-json", "OSLC JSON", "json"},
	}
)

func formatsOf(form sparql.Form) []fileFormat {
	switch form {
	case sparql.Select:
		return selectFormats
	case sparql.Ask:
		return askFormats
	default:
		return graphFormats
	}
}

// A file is a result that is being downloaded.
type file struct {
	format               string // a Name
	mediaType, extension string
	loss                 rdfio.Loss
}

// download sends all of a query's result. If it fails, it may have sent nothing.
func download(x *exchange.Exchange, text, format string) error {
	f := &file{format: format}
	x.WithholdTag() // that of a long response covers the graph, but not NOW() or a SERVICE
	err := x.SPARQL.Stream(x.Context(), x.SPARQLRequest(text), f.write, func(content io.WriterTo) error {
		x.Set("Content-Disposition", `attachment; filename="result.`+f.extension+`"`)
		return x.Send(http.StatusOK, f.mediaType, func(w io.Writer) error {
			_, err := content.WriteTo(w)
			if err == nil {
				response.ReportLoss(x, &f.loss)
			}
			return err
		})
	})
	if x.Status == 0 {
		x.Response.Header().Del("Content-Disposition") // an error is to be shown, not saved
	}
	return err
}

func (f *file) write(e *sparqlquery.Evaluation, out io.Writer) error {
	formats := formatsOf(e.Query.Form())
	at := slices.IndexFunc(formats, func(offered fileFormat) bool { return offered.Name == f.format })
	if at < 0 {
		names := formats[0].Name
		for _, offered := range formats[1:] {
			names += ", " + offered.Name
		}
		return fault.SPARQLWrongFormat.With(f.format, names)
	}
	f.extension = formats[at].extension
	if table, ok := map[string]grid.Format{spreadsheetName: grid.CSV, grid.XLSX.Name: grid.XLSX}[f.format]; ok {
		f.mediaType = table.MediaType
		return writeSpreadsheet(table.NewWriter(out, "Result"), e)
	}
	format, err := sparqlio.For(e.GivesGraph()).Find(f.format)
	if err != nil {
		return err
	}
	f.mediaType = format.MediaType
	f.loss, err = sparqlio.Write(out, e, format)
	return err
}

// writeSpreadsheet writes solutions as the CSV of a list is written: without markup, and so that no text is a formula.
func writeSpreadsheet(w grid.TableWriter, e *sparqlquery.Evaluation) error {
	var cells []grid.Cell
	for _, name := range e.Query.Variables() {
		cells = append(cells, grid.Cell{Text: name})
	}
	if err := w.Write(cells); err != nil {
		return err
	}
	for solution, err := range e.Solutions() {
		if err != nil {
			return err
		}
		for i, term := range solution {
			cells[i] = grid.Cell{Text: literal.PlainText(term), Exact: grid.ExactOf(term)}
			if term.IsBlank() {
				cells[i].Text = "_:" + term.Value()
			}
		}
		if err := w.Write(cells); err != nil {
			return err
		}
	}
	return w.Close()
}
