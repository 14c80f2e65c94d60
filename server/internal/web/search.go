package web

import (
	"net/url"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
)

const searchPath = "/search"

type searchPage struct {
	Text        string
	Rows        []row
	Pager       pager
	ShowProject bool // there is more than one project
	// Automated test cases and results would outnumber all else, so each is a search of its own.
	Among  string
	Others []choice
}

// searchScopes are the values of the parameter among, each with its label and condition.
var searchScopes = []struct {
	among, label string
	where        query.Condition
}{
	{"", "Everything else", query.Not{Condition: quality.IsBulk}},
	{"automated", "Automated test cases", quality.IsAutomatedCase},
	{"results", "Test results", quality.IsResult},
}

// countOthers adds a link to each of the other scopes in which a search finds something.
func (p *searchPage) countOthers(r *resource.Reader, l listing.Listing) error {
	l.Query.OrderBy, l.Page = nil, query.Page{Limit: 1}
	for _, scope := range searchScopes {
		if scope.among == p.Among || p.Text == "" {
			continue
		}
		l.Query.Where = scope.where
		found, err := count(r, l)
		if err != nil {
			return err
		}
		if found > 0 {
			p.Others = append(p.Others, choice{Label: scope.label, Count: found, Path: searchPath + "?" + url.Values{"q": {p.Text}, "among": {scope.among}}.Encode()})
		}
	}
	return nil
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
		term := querylang.Quote(strings.TrimRight(p.Text, "*") + "*")
		if l.Query.Search, err = (&querylang.Parser{Limits: x.QueryLimits}).SearchTerms(term); err != nil {
			return err
		}
		for _, scope := range searchScopes {
			if scope.among == "" || scope.among == x.Parameter("among") {
				p.Among, l.Query.Where = scope.among, scope.where
			}
		}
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
		if err != nil {
			return err
		}
		p.Rows, p.Pager = rowsOf(resources), pagerOf(x, searchPath, paging, result)
		return p.countOthers(r, l)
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
