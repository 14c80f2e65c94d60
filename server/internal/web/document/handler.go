// Package document is the page that shows a requirement collection as one document, in which it is also written and compared.
//
// The page holds a part of the document, with links to the parts before and after it. Its script reads the order of all
// rows, loads items as they come into view, and sends each edit as a form. Those answers are JSON, and for that script alone.
package document

import (
	"embed"
	"encoding/json"
	"io"
	"net/http"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/htmldoc"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed *.html
var files embed.FS

const (
	documentRoute = exchange.ResourcePath + page.DocumentPath
	exportPath    = "/export"
	jsonType      = "application/json"
)

// Protocol returns the page, and what its script calls.
func Protocol() exchange.Protocol {
	const get, post = http.MethodGet, http.MethodPost
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // nothing else is at its addresses
		Fail:   fail,
		Routes: []exchange.Route{
			{Method: get, Path: documentRoute, Handle: getPage},
			{Method: get, Path: documentRoute + "/order", Handle: getOrder},
			{Method: get, Path: documentRoute + "/items", Handle: getItems},
			{Method: get, Path: documentRoute + "/fields", Handle: getFields},
			{Method: get, Path: documentRoute + exportPath, Handle: getExport},
			{Method: post, Path: documentRoute, Handle: postEdit},
			{Method: get, Path: exchange.CollectionPath + page.DocumentPath, Handle: getNew},
			{Method: post, Path: exchange.CollectionPath + page.DocumentPath, Handle: postNew},
		},
	}
}

// An answer is what the script gets, apart from an order.
type answer struct {
	Message string            `json:"message,omitempty"`
	Items   map[string]string `json:"items,omitempty"`  // their markup, by key
	Fields  string            `json:"fields,omitempty"` // of a resource's form
	Theirs  string            `json:"theirs,omitempty"` // the markup of what someone else has saved meanwhile
	Edit    *editable         `json:"edit,omitempty"`   // the same, to edit
}

func sendJSON[T answer | order](x *exchange.Exchange, status int, body T) error {
	encoded, err := json.Marshal(body)
	if err != nil {
		return err
	}
	return x.SendBytes(status, jsonType, encoded)
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if x.Header("Accept") != jsonType {
		page.Fail(x, refusal)
		return
	}
	_ = sendJSON(x, exchange.StatusOf(refusal.Kind()), answer{Message: x.Message(refusal)}) // which fails only if the client has gone
}

func getExport(x *exchange.Exchange) error {
	file, err := htmldoc.Read(x.Context(), x.Service, x.Caller, x.ResourceIRI(), x.Values(showParameter), x.BaseURL)
	if err != nil {
		return err
	}
	x.Set("Content-Disposition", `attachment; filename="document-`+file.Identifier+`.html"`) // an identifier needs no escaping
	x.Set("Content-Security-Policy", htmldoc.Policy+"; sandbox; frame-ancestors 'none'")
	err = x.Send(http.StatusOK, "text/html", func(out io.Writer) error { return file.Write(x.Context(), out) })
	if x.Status == 0 { // an error is to be shown, not saved
		x.Response.Header().Del("Content-Disposition")
	}
	return err
}
