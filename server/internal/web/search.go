package web

import (
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/querylang"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

const searchPath = "/search"

type searchPage struct {
	Text        string
	Rows        []row
	Pager       pager
	ShowProject bool // there is more than one project
}

var searchTemplate = page.Parse[*searchPage](files, "templates/search.html", parts)

// getSearch looks through all types and projects, unless it is given an identifier.
func getSearch(x *exchange.Exchange) error {
	p := &searchPage{Text: strings.TrimSpace(x.Parameter("q"))}
	paging, err := x.Paging(pageSize)
	if err != nil {
		return err
	}
	var named *resource.Resource
	l := listing.Listing{Query: query.Query{Where: query.Or{}, OrderBy: page.ByModified}, Page: paging.Page} // without words, nothing
	if p.Text != "" {
		// The last word may be unfinished. The parser holds the text to the limits on a query.
		term := `"` + quoting.Replace(strings.TrimRight(p.Text, "*")) + `*"`
		if l.Query.Search, err = (&querylang.Parser{Limits: x.QueryLimits}).SearchTerms(term); err != nil {
			return err
		}
		l.Query.Where = nil
	}
	err = x.Read(func(r *resource.Reader) error {
		projects, err := r.RequireProjects()
		p.ShowProject = len(projects) > 1
		if err != nil || csvexport.Wanted(x) {
			return err
		}
		if identifier := strings.TrimPrefix(p.Text, "#"); resource.IsIdentifier(identifier) {
			if named, err = r.Get(resource.IRIOf(identifier)); !resource.IsAbsent(err) {
				return err
			}
		}
		resources, result, err := listing.Find(r, l)
		if err == nil {
			p.Rows, p.Pager = rowsOf(resources), pagerOf(x, searchPath, paging, result)
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case csvexport.Wanted(x):
		return csvexport.Send(x, l)
	case named != nil:
		return page.Redirect(x, string(named.IRI))
	}
	return searchTemplate.Send(x, page.Options{Title: "Search", Search: p.Text}, p)
}
