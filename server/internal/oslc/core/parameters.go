package core

import (
	"cmp"
	"net/http"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/querylang"
	"oslcd/vocab"
)

// parserOf returns a parser with the schema's prefixes and those that the request declares.
func parserOf(x *exchange.Exchange, s *shapes.Schema) (*querylang.Parser, error) {
	parser := &querylang.Parser{Prefixes: s.Prefixes, Limits: x.QueryLimits}
	for _, p := range x.Parameters() {
		if p.Name == "oslc.prefix" || p.Name == "oslc_prefixes" {
			if err := parser.Declare(p.Value); err != nil {
				return nil, err
			}
		}
	}
	return parser, nil
}

// Properties returns the selection in oslc.properties and oslc_cm.properties, or nil.
func Properties(x *exchange.Exchange, s *shapes.Schema) (resource.Selection, error) {
	if x.Request.URL.RawQuery == "" && x.Request.Method != http.MethodPost {
		return nil, nil
	}
	dotted, dottedErr := x.Only("oslc.properties")
	underscored, underscoredErr := x.Only("oslc_properties")
	parser, err := parserOf(x, s)
	if err := cmp.Or(dottedErr, underscoredErr, err, x.CMQuery.Err); err != nil {
		return nil, err
	}
	selection, err := parser.Select("oslc.properties", cmp.Or(dotted, underscored))
	return append(selection, x.CMQuery.Select...), err
}

// Listing reads the parameters of OSLC Query, and adds those of CM 1.0.
func Listing(x *exchange.Exchange, c catalog.Collection) (l listing.Listing, err error) {
	l = listing.Listing{In: c, Site: x.Site}
	parser, err := parserOf(x, c.Project.Schema)
	if err != nil {
		return l, err
	}
	parameter := func(name string) string {
		text, repeated := x.Only(name)
		err = cmp.Or(err, repeated)
		return text
	}
	var errs [6]error
	l.Query.Where, errs[0] = parser.Where(parameter("oslc.where"))
	l.Query.Search, errs[1] = parser.SearchTerms(parameter("oslc.searchTerms"))
	l.Query.OrderBy, errs[2] = parser.OrderBy(parameter("oslc.orderBy"))
	l.Select, errs[3] = parser.Select("oslc.select", parameter("oslc.select"))
	if l.Select == nil {
		l.Select, errs[4] = memberSelection(x, c.Project.Schema)
		l.KnownOnly = l.Select != nil
	}
	errs[5] = x.CMQuery.Narrow(&l)
	return l, cmp.Or(err, cmp.Or(errs[:]...))
}

// memberSelection returns what oslc.properties asks of the members. Strictly it
// is about the container, as in rdfs:member{dcterms:title}, but clients also use
// it as they would oslc.select.
func memberSelection(x *exchange.Exchange, s *shapes.Schema) (resource.Selection, error) {
	selection, err := Properties(x, s)
	for _, selected := range selection {
		if selected.Property == vocab.RDFSMember || selected.Property == vocab.LDPContains {
			selection = selected.Nested
			break
		}
	}
	alwaysShown := []rdf.IRI{vocab.OSLCTotalCount, vocab.OSLCNextPage, vocab.OSLCScore, vocab.OSLCOrder}
	return slices.DeleteFunc(selection, func(s resource.Selected) bool { return slices.Contains(alwaysShown, s.Property) }), err
}

// readPaging pages if the client asks for it in any way, unless it says not to.
func readPaging(x *exchange.Exchange) (exchange.Paging, error) {
	size, err := x.CMPageSize(0)
	if err == nil {
		size, err = x.Number("oslc.pageSize", 1, size)
	}
	if err != nil {
		return exchange.Paging{}, err
	}
	switch paging := x.Parameter("oslc.paging"); strings.ToLower(paging) {
	case "true":
		size = cmp.Or(size, exchange.DefaultPageSize)
	case "false":
		size = 0
	case "":
	default:
		return exchange.Paging{}, fault.BadParameter.With("oslc.paging", strconv.Quote(paging), "true, false")
	}
	return x.Paging(size)
}

// negotiatePages begins the answer for a list that takes paging, but no query.
func negotiatePages(x *exchange.Exchange) (*answer, exchange.Paging, error) {
	a, unacceptable := negotiateItems(x)
	paging, err := readPaging(x)
	a.needsPage = paging.Limit > 0
	return a, paging, cmp.Or(unacceptable, err, refuseQuery(x))
}

// refuseQuery keeps a list that cannot be queried from passing for a query's result.
func refuseQuery(x *exchange.Exchange) error {
	for _, name := range [...]string{"oslc.where", "oslc.searchTerms", "oslc.orderBy"} {
		if x.Parameter(name) != "" {
			return fault.ListNotQueried.With(name)
		}
	}
	return nil
}
