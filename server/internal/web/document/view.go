package document

import (
	"net/url"
	"slices"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/format/htmldoc"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// The parameters of the page. Its script passes them on.
const (
	atParameter      = "at"      // the key of a place, or the identifier of a resource
	showParameter    = "show"    // the name of an attribute
	compareParameter = "compare" // the configuration that a redline starts from
	onlyParameter    = "only"    // "changes" leaves the rest out of a redline
	findParameter    = "find"    // words, an identifier or a section's number; the other rows are left out
)

// A view is a document's rows as a request asks for them, within one transaction.
type view struct {
	x            *exchange.Exchange
	n            *page.Namer
	document     *resource.Resource // with its title only
	rows         []htmldoc.Row
	selection    htmldoc.Selection
	base         *resource.ConfigurationContext // of a redline
	comparison   *htmldoc.Comparison
	mayEdit      bool
	requirements int // in the whole document
	search       string
	found        map[string]bool // the keys of the rows that match the search
}

// read calls use with the request's view.
func read(x *exchange.Exchange, use func(*view) error) (err error) {
	v := &view{x: x, search: strings.TrimSpace(page.TruncateSearch(x.Parameter(findParameter)))}
	if base := x.Parameter(compareParameter); base != "" {
		v.base, err = x.Configurations.Resolve(x.Context(), x.Caller, x.BaseURL, x.ConfigurationIRI(base))
		if err != nil {
			return err
		}
	}
	return page.Read(x, func(n *page.Namer) (err error) {
		v.n = n
		if v.document, err = n.DocumentHead(x.ResourceIRI()); err != nil {
			return err
		}
		v.selection = htmldoc.Select(v.document.Project, x.Values(showParameter))
		v.mayEdit = v.base == nil && v.search == "" && n.MayChange(v.document) == nil
		return use(v)
	})
}

// readRows reads the rows that the request asks for.
func (v *view) readRows() error {
	if err := v.readAllRows(); err != nil {
		return err
	}
	v.requirements = htmldoc.CountRequirements(v.rows)
	if v.onlyChanges() {
		v.rows = htmldoc.Filter(v.rows, htmldoc.Row.Differs)
	}
	if v.search != "" {
		return v.find()
	}
	return nil
}

func (v *view) readAllRows() error {
	if v.base == nil {
		outline, err := documents.Read(v.n.Reader, v.document.IRI)
		if err == nil {
			v.rows = htmldoc.Rows(outline)
		}
		return err
	}
	before, err := v.n.Reader.In(v.base)
	if err != nil {
		return err
	}
	if v.comparison, err = htmldoc.Compare(before, v.n.Reader, v.document.IRI); err != nil {
		return err
	}
	v.comparison.OldAddress = func(path string) string { return page.Href(v.x, page.LinkIn(v.x, path, v.base.IRI)) }
	v.rows = v.comparison.Rows
	return nil
}

func (v *view) onlyChanges() bool { return v.base != nil && v.x.Parameter(onlyParameter) == "changes" }

// lasting are the parameters that the page's own links and forms keep.
var lasting = []string{showParameter, compareParameter, onlyParameter, findParameter}

// parameters returns the request's lasting parameters, without some.
func (v *view) parameters(without ...string) (kept []exchange.Parameter) {
	for _, p := range v.x.Parameters() {
		if slices.Contains(lasting, p.Name) && !slices.Contains(without, p.Name) {
			kept = append(kept, p)
		}
	}
	return kept
}

// path returns the page's own with a parameter replaced, or for "" removed, and without some others.
func (v *view) path(name, value string, without ...string) string {
	query := url.Values{}
	for _, p := range v.parameters(append(without, name)...) {
		query.Add(p.Name, p.Value)
	}
	if value != "" {
		query.Set(name, value)
	}
	if name == compareParameter {
		query.Del(onlyParameter)
	}
	path := string(v.document.IRI) + page.DocumentPath
	if len(query) > 0 {
		path += "?" + query.Encode()
	}
	return path
}

// pathTo returns the link to a row, without some parameters.
func (v *view) pathTo(row htmldoc.Row, without ...string) string {
	return v.path(atParameter, row.Key, without...) + "#p-" + row.Key
}
