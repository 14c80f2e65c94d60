package web

import (
	"cmp"
	"net/http"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/views"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/page"
)

const newestFirst = "-dcterms:modified"

type listPage struct {
	In             catalog.Collection
	Path           string // In's, or that of one of its predefined queries
	Heading, Shown string // Shown is the title of that query
	MayWrite       bool
	Search, Where  string
	HiddenFields   []exchange.Parameter // through the search form
	QueryError     *queryError
	QueryBox       choice         // shows the condition as text
	PrefixSearch   *choice        // the search with its last word as a prefix
	Names          []propertyName // for writing a query
	Clear          string         // the list without its filters and search

	Views   []viewList
	Save    *viewForm
	States  []choice
	Menus   []menu
	Filters []choice // that open the menu of each property
	Clauses []choice // that no menu shows, with the links that remove them
	Layouts []choice
	Display *display
	Formats []choice

	IsBoard   bool
	Columns   []column
	Groups    []group
	Pager     pager
	Selection *selectionBar

	properties []*shapes.Property
	columns    []*shapes.Property
	groupBy    *shapes.Property
	predefined string
	saved      []*views.View
	view       *views.View
	redirect   string // where the request leads instead
}

type propertyName struct{ Label, Name, Hint string }

// A queryError is an invalid query, split at the position of the error if that is known.
type queryError struct {
	Message, Before, At, After string
	InWhere                    bool
}

var listTemplate = page.Parse[*listPage](files, "templates/list.html", "templates/list_tools.html", "templates/list_rows.html", parts)

// listRoutes returns the routes that write from a list.
func listRoutes() []exchange.Route {
	return append(change.Routes(), exchange.Route{Method: http.MethodPost, Path: exchange.CollectionPath + viewsPath, Handle: postView})
}

func newListPage(x *exchange.Exchange, r *resource.Reader) (*listPage, error) {
	in, err := x.CollectionIn(r)
	if err != nil {
		return nil, err
	}
	return &listPage{In: in, Heading: page.Plural(in.Shape), MayWrite: mayWrite(r, in.Project), properties: listProperties(in)}, nil
}

func getList(x *exchange.Exchange) error { return sendList(x, nil) }

// sendList sends a list's page, with the reason why it was not saved as a view if there is one.
func sendList(x *exchange.Exchange, unsaved error) error {
	var p *listPage
	var a address
	var options page.Options
	err := page.Read(x, func(n *page.Namer) (err error) {
		p, err = newListPage(x, n.Reader)
		if err != nil {
			return err
		}
		a, err = p.openView(x, n.Reader)
		options = optionsIn(p.In, p.Heading, n.Servers.Origins())
		p.fillFinder(x, a)
		if err != nil {
			return err
		}
		return p.fill(x, n, a)
	})
	refusal := fault.Of(unsaved)
	if err != nil {
		refusal = fault.Of(err)
	}
	switch {
	case err == nil && p.redirect != "":
		return page.Redirect(x, p.redirect)
	case err == nil && unsaved == nil:
	case err == nil && p.Save != nil:
		p.Save.Title, p.Save.Shared, p.Save.Message = x.Parameter("title"), x.Parameter("shared") == "true", x.Message(refusal)
		options.Status = exchange.StatusOf(refusal.Kind())
	case err == nil || p == nil || refusal.Kind() != fault.Malformed && refusal.Kind() != fault.Conflict && refusal.Kind() != fault.Unavailable:
		return refusal
	default:
		p.QueryError, p.QueryBox.Current, options.Status = queryErrorOf(x, a, refusal), true, exchange.StatusOf(refusal.Kind())
	}
	return listTemplate.Send(x, options, p)
}

// fillFinder fills the search and the query box, which a list shows even if its query is refused.
func (p *listPage) fillFinder(x *exchange.Exchange, a address) {
	p.Path, p.Search, p.Where, p.Clear = a.path, a.parameters.Get(searchParameter), a.parameters.Get(whereParameter), string(p.In.IRI())
	p.QueryBox = choice{Path: a.with(menuParameter, queryMenu).String(), Current: x.Parameter(menuParameter) == queryMenu}
	for _, text := range a.parameters[prefixParameter] {
		p.HiddenFields = append(p.HiddenFields, exchange.Parameter{Name: prefixParameter, Value: text})
	}
	plain := plainQueries(x, p.In, &querylang.Parser{Prefixes: p.In.Project.Schema.Prefixes, Limits: x.QueryLimits})
	for _, property := range p.In.Shape.Properties {
		if !property.Hidden {
			p.Names = append(p.Names, propertyName{titleOf(property), cmp.Or(plain.Name(property.Definition), plain.Schema.Name(property.Definition)), hintOf(property.Definition)})
		}
	}
}

func queryErrorOf(x *exchange.Exchange, a address, refusal *fault.Error) *queryError {
	m := &queryError{Message: x.Message(refusal)}
	if parameter, position := refusal.Place(); position > 0 {
		text := append([]rune(a.parameters.Get(parameter)), ' ') // for an error at the end
		at := min(position, len(text)) - 1
		m.Before, m.At, m.After = string(text[:at]), string(text[at]), string(text[at+1:])
		m.InWhere = parameter == whereParameter
	}
	return m
}

// declarePrefixes gives a parser the prefixes in a list's address.
func declarePrefixes(parser *querylang.Parser, a address) error {
	for _, text := range a.parameters[prefixParameter] {
		if err := parser.Declare(text); err != nil {
			return err
		}
	}
	return nil
}

// listingOf reads the query in a list's address, with a parser that has its prefixes.
func listingOf(x *exchange.Exchange, parser *querylang.Parser, a address, order string) (l listing.Listing, err error) {
	if _, err := x.Only(whereParameter); err != nil {
		return l, err
	}
	if l.Query.Where, err = parser.Where(a.parameters.Get(whereParameter)); err != nil {
		return l, err
	}
	if l.Query.Search, err = parser.SearchTerms(a.parameters.Get(searchParameter)); err != nil {
		return l, err
	}
	if l.Query.OrderBy, err = parser.OrderBy(order); err != nil {
		return l, err
	}
	err = params.CM(x).Narrow(&l)
	return l, err
}

// narrow applies the predefined query that the path names, if any.
func (p *listPage) narrow(x *exchange.Exchange, r *resource.Reader, l *listing.Listing) (err error) {
	if p.predefined != "" {
		_, err = params.Narrow(x, r, l, p.predefined)
	}
	return err
}

func (p *listPage) fill(x *exchange.Exchange, n *page.Namer, a address) error {
	f := filtersOn(x, p.In)
	f.address = a
	order := cmp.Or(a.parameters.Get(orderParameter), newestFirst)
	if err := declarePrefixes(f.parser, a); err != nil {
		return err
	}
	plain := plainQueries(x, p.In, f.parser)
	standard, err := plain.ToStandard(p.Where)
	if err != nil {
		return err
	}
	if standard != p.Where { // so that the address is the same query in every format
		p.redirect = a.with(whereParameter, standard).String()
		return nil
	}
	l, err := listingOf(x, f.parser, a, order)
	if err != nil {
		return err
	}
	f.read(p.Where, plain)
	p.Where, p.redirect = plain.FromStandard(p.Where), f.typed(p.properties)
	if p.redirect != "" {
		return nil
	}
	if err := p.readDisplay(a); err != nil {
		return err
	}
	l.In, l.BaseURL = p.In, x.BaseURL
	if err := p.fillRows(n, f, l); err != nil {
		return err
	}
	p.fillTools(n, f, order)
	if err := p.fillMenus(n, f); err != nil || p.In.Shape.Workflow == nil || p.IsBoard {
		return err
	}
	// Each state counts what the rest of the query finds.
	l, err = listingOf(x, f.parser, a.with(whereParameter, strings.Join(f.without(p.In.Shape.Workflow.Property), " and ")), order)
	if err != nil {
		return err
	}
	l.In, l.BaseURL = p.In, x.BaseURL
	if err := p.narrow(x, n.Reader, &l); err != nil {
		return err
	}
	p.States, err = countStates(n.Reader, l, f)
	return err
}

func (p *listPage) fillRows(n *page.Namer, f filters, l listing.Listing) error {
	size, err := f.x.Number(sizeParameter, 1, pageSize)
	if err != nil {
		return err
	}
	paging, err := f.x.Paging(size)
	if err != nil {
		return err
	}
	l.Page = paging.Page
	if err := p.narrow(f.x, n.Reader, &l); err != nil {
		return err
	}
	if p.groupBy != nil {
		return p.fillGroups(n, f, l)
	}
	resources, result, err := listing.Find(n.Reader, l)
	if err != nil {
		return err
	}
	path := rdf.IRI(p.Path)
	if name := f.x.Named.ByName("query"); name != "" {
		path = listing.QueryIRI(p.In, name)
	}
	p.Pager = pagerOf(f.x, path, paging, result)
	if len(resources) > 0 {
		p.Groups = []group{{Rows: p.rowsOf(n, f, resources)}}
	}
	return nil
}

// fillTools fills what surrounds the rows, once the address is known to be good.
func (p *listPage) fillTools(n *page.Namer, f filters, order string) {
	a := f.address
	p.HiddenFields = a.without(searchParameter, whereParameter).fields()
	p.Clear = address{string(p.In.IRI()), a.without(searchParameter, whereParameter, cmQueryParameter, viewParameter).parameters}.String()
	if text := strings.TrimSpace(p.Search); text != "" && !strings.ContainsAny(text, `*"`) {
		p.PrefixSearch = &choice{Label: text + "*", Path: a.with(searchParameter, text+"*").String()}
	}
	p.Formats, p.Display = listFormats(a.with(orderParameter, order)), p.displayOf(f, order)
	if p.In.Shape.Workflow != nil {
		p.Layouts = []choice{
			{Label: "List", Tone: "list", Path: a.without(layoutParameter).String(), Current: !p.IsBoard},
			{Label: "Board", Tone: "board", Path: a.with(layoutParameter, "board").without(groupParameter).String(), Current: p.IsBoard},
		}
	}
	p.fillHeads(f, order)
	p.fillViews(n.Reader, a)
	if p.MayWrite {
		p.Selection = p.selectionBarOf(n.Reader, a)
	}
}
