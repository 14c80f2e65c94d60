package sparql

import (
	"embed"
	"errors"
	"net/url"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/sparqlquery"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

//go:embed templates examples
var files embed.FS

var pageTemplate = page.Parse[*view](files, "templates/page.html", "templates/result.html", "templates/update.html")

// maxURLLength is about the longest URL that common proxies take. A longer query is sent by POST.
const maxURLLength = 7500

type view struct {
	Text     string
	Endpoint string // the URL
	Limits   sparqlquery.Limits
	vocabulary

	// Context is the parameter for the request's baseline or stream, if it has one. Every link and form repeats it.
	Context *exchange.Parameter

	Refusal string
	Mark    *mark // of a syntax error
	Result  *result

	AsksToConfirm bool // the text is an update
	Report        *report
}

func newView(x *exchange.Exchange, text string) (*view, error) {
	v := &view{Text: text, Endpoint: x.URL(exchange.SPARQLPath), Limits: x.SPARQL.Limits()}
	if c := x.Configuration(); c != nil {
		v.Context = &exchange.Parameter{Name: exchange.ContextParameter, Value: "<" + x.URL(c.IRI) + ">"}
	}
	err := x.Read(func(r *resource.Reader) (err error) {
		v.vocabulary = vocabularyOf(r.Catalog.Schema)
		if r.Caller.IsAnonymous() {
			_, err = r.RequireProjects()
		}
		return err
	})
	return v, err
}

// Path returns the page's path in its context, with parameters that are given as name and value in turn.
func (v *view) Path(parameters ...string) string {
	values := url.Values{}
	if v.Context != nil {
		values.Set(v.Context.Name, v.Context.Value)
	}
	for i := 0; i < len(parameters); i += 2 {
		values.Set(parameters[i], parameters[i+1])
	}
	return strings.TrimSuffix(exchange.SPARQLPath+"?"+values.Encode(), "?")
}

// MaxURLLength is for the editor's script.
func (*view) MaxURLLength() int { return maxURLLength }

// MaxRows is for the help.
func (*view) MaxRows() int { return maxRows }

// FitsURL reports whether links can hold the text.
func (v *view) FitsURL() bool { return len(v.Path("query", v.Text)) <= maxURLLength }

// MemoryMiB returns the limit of a query's memory.
func (v *view) MemoryMiB() int { return int(v.Limits.MemoryBytes >> 20) }

// Examples returns the examples.
func (*view) Examples() []example { return examples }

// EditorText returns the content of the text area, of which an HTML parser drops a line break at the start.
func (v *view) EditorText() string {
	if strings.HasPrefix(v.Text, "\n") {
		return "\n" + v.Text
	}
	return v.Text
}

// A mark is the place of a syntax error, with the part of its line around it.
type mark struct {
	Line, Column      int
	Before, At, After string
}

// markOf returns nil unless the error has a place in the text.
func markOf(text string, err error) *mark {
	const around = 80 // characters
	syntax, ok := errors.AsType[*rdf.SyntaxError](err)
	lines := strings.Split(text, "\n")
	if !ok || syntax.Line < 1 || syntax.Line > len(lines) {
		return nil
	}
	line := []rune(lines[syntax.Line-1] + " ") // which an error at its end is marked on
	at := min(max(syntax.Column, 1), len(line)) - 1
	from, to := max(at-around, 0), min(at+around, len(line))
	m := &mark{Line: syntax.Line, Column: at + 1, Before: string(line[from:at]), At: string(line[at]), After: string(line[at+1 : to])}
	if from > 0 {
		m.Before = "…" + m.Before
	}
	if to < len(line) {
		m.After += "…"
	}
	return m
}
