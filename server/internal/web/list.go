package web

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/querylang"
	"oslcd/server/internal/web/page"
)

const newestFirst = "-dcterms:modified"

type listPage struct {
	In            catalog.Collection
	Path          rdf.IRI // In's, or that of one of its predefined queries
	Heading       string
	MayWrite      bool
	Search, Where string
	HiddenFields  []exchange.Parameter // through the search form
	QueryError    *queryError
	PrefixSearch  *choice        // the search with its last word as a prefix
	Names         []propertyName // for writing a query

	States  []choice
	Menus   []menu
	Order   menu
	Formats []choice
	Columns []column
	Rows    []row
	Pager   pager
}

type propertyName struct{ Label, Name string }

// A queryError is an invalid query, split at the position of the error if that is known.
type queryError struct {
	Message, Before, At, After string
	InWhere                    bool
}

var listTemplate = page.Parse[*listPage](files, "templates/list.html", parts)

func getList(x *exchange.Exchange) error {
	p := &listPage{Search: x.Parameter(searchParameter), Where: x.Parameter(whereParameter)}
	var options page.Options
	err := page.Read(x, func(n *page.Namer) (err error) {
		if p.In, err = x.CollectionIn(n.Reader); err != nil {
			return err
		}
		p.Path, p.Heading, p.MayWrite = p.In.IRI(), page.Plural(p.In.Shape), mayWrite(n.Reader, p.In.Project)
		if name := x.Named.ByName("query"); name != "" {
			p.Path = listing.QueryIRI(p.In, name)
		}
		options = optionsIn(p.In, p.Heading, n.Servers.Origins())
		for _, property := range p.In.Shape.Properties {
			if !property.Hidden {
				p.Names = append(p.Names, propertyName{cmp.Or(property.Title, property.Name), p.In.Project.Schema.Name(property.Definition)})
			}
		}
		return p.fill(x, n)
	})
	if err != nil {
		refusal := fault.Of(err)
		if kind := refusal.Kind(); p.In.Shape == nil || kind != fault.Malformed && kind != fault.Conflict && kind != fault.Unavailable {
			return err
		}
		p.QueryError, options.Status = queryErrorOf(x, refusal), exchange.StatusOf(refusal.Kind())
	}
	return listTemplate.Send(x, options, p)
}

func queryErrorOf(x *exchange.Exchange, refusal *fault.Error) *queryError {
	m := &queryError{Message: x.Message(refusal)}
	if parameter, position := refusal.Place(); position > 0 {
		text := append([]rune(x.Parameter(parameter)), ' ') // for an error at the end
		at := min(position, len(text)) - 1
		m.Before, m.At, m.After = string(text[:at]), string(text[at]), string(text[at+1:])
		m.InWhere = parameter == whereParameter
	}
	return m
}

// listingOf reads the query in a list's address.
func listingOf(x *exchange.Exchange, parser *querylang.Parser, a address, order string) (l listing.Listing, err error) {
	for _, text := range a.parameters[prefixParameter] {
		if err := parser.Declare(text); err != nil {
			return l, err
		}
	}
	where, err := x.Only(whereParameter)
	if err != nil {
		return l, err
	}
	if l.Query.Where, err = parser.Where(where); err != nil {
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
func narrow(x *exchange.Exchange, r *resource.Reader, l *listing.Listing) error {
	if name := x.Named.ByName("query"); name != "" {
		_, err := params.Narrow(x, r, l, name)
		return err
	}
	return nil
}

func (p *listPage) fill(x *exchange.Exchange, n *page.Namer) error {
	f := filtersOn(x, p.In)
	f.address, f.clauses = addressOf(x, p.Path, whereParameter, searchParameter, orderParameter, prefixParameter, sizeParameter, cmQueryParameter), clauses(p.Where)
	for _, text := range f.address.parameters[prefixParameter] {
		p.HiddenFields = append(p.HiddenFields, exchange.Parameter{Name: prefixParameter, Value: text})
	}
	parser := &querylang.Parser{Prefixes: f.schema.Prefixes, Limits: x.QueryLimits}
	order := cmp.Or(f.address.parameters.Get(orderParameter), newestFirst)
	l, err := listingOf(x, parser, f.address, order)
	if err != nil {
		return err
	}
	size, err := x.Number(sizeParameter, 1, pageSize)
	if err != nil {
		return err
	}
	paging, err := x.Paging(size)
	if err != nil {
		return err
	}
	if p.Menus, err = f.menus(n.Reader, p.In); err != nil {
		return err
	}
	l.In, l.BaseURL, l.Page = p.In, x.BaseURL, paging.Page
	if err := narrow(x, n.Reader, &l); err != nil {
		return err
	}
	resources, result, err := listing.Find(n.Reader, l)
	if err != nil {
		return err
	}
	p.Pager = pagerOf(x, p.Path, paging, result)
	for _, name := range [...]string{orderParameter, sizeParameter, cmQueryParameter} { // only once they are known to be good
		if text := f.address.parameters.Get(name); text != "" {
			p.HiddenFields = append(p.HiddenFields, exchange.Parameter{Name: name, Value: text})
		}
	}
	if text := strings.TrimSpace(p.Search); text != "" && !strings.ContainsAny(text, `*"`) {
		p.PrefixSearch = &choice{Label: text + "*", Path: f.address.with(searchParameter, text+"*").String()}
	}
	p.Formats = listFormats(f.address.with(orderParameter, order))
	p.fillTable(n, f, order, resources)
	if p.In.Shape.Workflow == nil {
		return nil
	}
	// Each state counts what the rest of the query finds.
	if l.Query.Where, err = parser.Where(strings.Join(f.without(p.In.Shape.Workflow.Property), " and ")); err != nil {
		return err
	}
	if err := narrow(x, n.Reader, &l); err != nil {
		return err
	}
	p.Menus = slices.Insert(p.Menus, 0, f.predefined(p.In))
	p.States, err = countStates(n.Reader, l, f)
	return err
}
