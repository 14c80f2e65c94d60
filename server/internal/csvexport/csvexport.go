// Package csvexport sends a list as CSV or xlsx, for any protocol that has lists.
package csvexport

import (
	"io"
	"net/http"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/format/spreadsheet"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
)

var tablesLast = append(slices.Clone(exchange.RDFTypes), "text/html", atom.MediaType, grid.CSV.MediaType, grid.XLSX.MediaType)

func isTable(mediaType string) bool {
	return mediaType == grid.CSV.MediaType || mediaType == grid.XLSX.MediaType
}

// Wanted reports whether the client would rather have CSV or xlsx than any other format.
func Wanted(x *exchange.Exchange) bool {
	return x.Names(isTable) && isTable(dialect.Favorite(x, tablesLast))
}

// Format returns the one of the two that the client prefers.
func Format(x *exchange.Exchange) grid.Format {
	if dialect.Favorite(x, tablesLast) == grid.XLSX.MediaType {
		return grid.XLSX
	}
	return grid.CSV
}

// Send sends all of a listing, ignoring its paging, as a download. It
// must not be called inside a transaction.
func Send(x *exchange.Exchange, l listing.Listing) error {
	name := "resources"
	if l.In.Shape != nil {
		name = l.In.Shape.Collection
	}
	if l.In.Project != nil {
		name = l.In.Project.Key + "-" + name
	}
	return Download(x, name, func(out io.Writer, format grid.Format) error {
		return spreadsheet.ExportAs(x.Context(), x.Service, x.Caller, out, format, l, x.BaseURL)
	})
}

// Download sends what write writes as a file. name is without its extension, and has no character that needs escaping.
func Download(x *exchange.Exchange, name string, write func(io.Writer, grid.Format) error) error {
	format := Format(x)
	x.Set("Content-Disposition", `attachment; filename="`+name+"."+format.Name+`"`)
	err := x.Send(http.StatusOK, format.MediaType, func(out io.Writer) error { return write(out, format) })
	if x.Status == 0 {
		x.Response.Header().Del("Content-Disposition") // an error is to be shown, not saved
	}
	return err
}
