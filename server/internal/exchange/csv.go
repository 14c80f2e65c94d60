package exchange

import (
	"io"
	"net/http"
	"slices"

	"oslcd/internal/app/listing"
	"oslcd/internal/format/spreadsheet"
)

var csvLast = append(slices.Clone(RDFTypes), "text/html", atomType, spreadsheet.MediaType)

// WantsCSV reports whether the client would rather have CSV than any other format.
func (x *Exchange) WantsCSV() bool {
	if !x.Names(func(mediaType string) bool { return mediaType == spreadsheet.MediaType }) {
		return false
	}
	return x.Favorite(csvLast) == spreadsheet.MediaType
}

// SendCSV sends all of a listing, whichever page it names, as a file to save. It
// must not be called inside a transaction.
func (x *Exchange) SendCSV(l listing.Listing) error {
	name := "resources"
	if l.In.Shape != nil {
		name = l.In.Shape.Collection
	}
	if l.In.Project != nil {
		name = l.In.Project.Key + "-" + name
	}
	x.Set("Content-Disposition", `attachment; filename="`+name+`.csv"`) // neither name has a sign that needs escaping
	err := x.Send(http.StatusOK, spreadsheet.MediaType, func(out io.Writer) error {
		return spreadsheet.Export(x.Context(), x.Ops, x.Caller, out, l, x.Site)
	})
	if x.Status == 0 {
		x.Response.Header().Del("Content-Disposition") // a refusal is to be shown, not saved
	}
	return err
}
