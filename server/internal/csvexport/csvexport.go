// Package csvexport sends a list as CSV, for any protocol that has lists.
package csvexport

import (
	"io"
	"net/http"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/format/spreadsheet"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
)

var csvLast = append(slices.Clone(exchange.RDFTypes), "text/html", atom.MediaType, spreadsheet.MediaType)

// Wanted reports whether the client would rather have CSV than any other format.
func Wanted(x *exchange.Exchange) bool {
	if !x.Names(func(mediaType string) bool { return mediaType == spreadsheet.MediaType }) {
		return false
	}
	return dialect.Favorite(x, csvLast) == spreadsheet.MediaType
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
	x.Set("Content-Disposition", `attachment; filename="`+name+`.csv"`) // neither name has a character that needs escaping
	err := x.Send(http.StatusOK, spreadsheet.MediaType, func(out io.Writer) error {
		return spreadsheet.Export(x.Context(), x.Service, x.Caller, out, l, x.BaseURL)
	})
	if x.Status == 0 {
		x.Response.Header().Del("Content-Disposition") // an error is to be shown, not saved
	}
	return err
}
