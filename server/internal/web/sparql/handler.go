// Package sparql is the page that a browser gets at the SPARQL endpoint: an editor
// with examples, and the result as a table, a chart and downloads.
package sparql

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/format/sparqlio"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// Protocol returns the page. It must be asked before the endpoint.
func Protocol() exchange.Protocol {
	return exchange.Protocol{
		Claims: claims,
		Fail:   page.Fail,
		Routes: []exchange.Route{
			{Method: http.MethodGet, Path: exchange.SPARQLPath, Handle: answer},
			{Method: http.MethodPost, Path: exchange.SPARQLPath, Handle: postForm},
		},
	}
}

var resultTypes = slices.Concat(sparqlio.For(false).MediaTypes, sparqlio.For(true).MediaTypes)

// claims takes the page's downloads, and the requests that would rather have HTML than any format of results.
func claims(x *exchange.Exchange) bool {
	if x.Path != exchange.SPARQLPath || x.Extension != "" || x.Request.Method == http.MethodPost && x.ContentType() != exchange.FormType {
		return false
	}
	return x.Parameter(downloadParameter) != "" || x.Prefers(page.MediaTypes, resultTypes)
}

// isForEndpoint reports whether a request has one of the protocol's parameters that the page has no field for.
func isForEndpoint(x *exchange.Exchange) bool {
	return slices.ContainsFunc(x.Parameters(), func(p exchange.Parameter) bool {
		switch p.Name {
		case "format", "output":
			return !slices.Contains([]string{"", "auto", "html", "text/html"}, strings.ToLower(p.Value))
		case "default-graph-uri", "named-graph-uri", "using-graph-uri", "using-named-graph-uri":
			return p.Value != ""
		}
		return false
	})
}

func postForm(x *exchange.Exchange) error {
	if err := x.ReadForm(); err != nil {
		return err
	}
	if err := x.UseConfiguration(true); err != nil { // which the form may name
		return err
	}
	return answer(x)
}

func answer(x *exchange.Exchange) error {
	if isForEndpoint(x) {
		return exchange.ErrPass
	}
	if err := x.CheckUnique("query", "update"); err != nil {
		return err
	}
	// A form sends each line break as CRLF, which would change a string of several lines.
	v, err := newView(x, lineBreaks.Replace(cmp.Or(x.Parameter("update"), x.Parameter("query"))))
	if err != nil {
		return err
	}
	switch format := x.Parameter(downloadParameter); {
	case strings.TrimSpace(v.Text) == "":
		v.Text = examples[0].Text
	// The gate lets other sites post a query, so only the parameter update may change anything.
	case x.Request.Method == http.MethodPost && x.Parameter("update") != "":
		v.Report, err = runUpdate(x, v.Text)
	case format != "":
		err = download(x, v.Text, format)
		if x.Status != 0 || errors.Is(err, exchange.ErrNotModified) {
			return err
		}
	default:
		v.Result, err = runQuery(x, v.Text)
	}
	if errors.Is(err, fault.SPARQLUpdateAsQuery) {
		err = checkUpdate(x, v.Text)
		v.AsksToConfirm = err == nil
	}
	return v.send(x, err)
}

var lineBreaks = strings.NewReplacer("\r\n", "\n", "\r", "\n")

// send sends the page, with a refusal if there is one, so that the text is not lost.
func (v *view) send(x *exchange.Exchange, err error) error {
	options := page.Options{Title: "SPARQL"}
	if err != nil {
		refusal := fault.Of(err)
		if kind := refusal.Kind(); kind == fault.Internal || kind == fault.Unauthenticated {
			return err
		}
		v.Refusal, v.Mark, options.Status = x.Message(refusal), markOf(v.Text, err), exchange.StatusOf(refusal.Kind())
	}
	if v.Result != nil {
		options.Frames = v.Result.frames
	}
	return pageTemplate.Send(x, options, v)
}
