package core

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
)

// readPaging pages if the client asks for it in any way, unless it says not to.
func readPaging(x *exchange.Exchange) (exchange.Paging, error) {
	size, err := params.CMPageSize(x, 0)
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
func negotiatePages(x *exchange.Exchange) (*response.Writer, exchange.Paging, error) {
	out, err := response.NegotiateItems(x)
	if err != nil {
		return nil, exchange.Paging{}, err
	}
	paging, err := readPaging(x)
	if err != nil {
		return nil, paging, err
	}
	out.NeedsPage = paging.Limit > 0
	return out, paging, refuseQuery(x)
}

// refuseQuery keeps a list that cannot be queried from being taken for a query's result.
func refuseQuery(x *exchange.Exchange) error {
	for _, name := range [...]string{"oslc.where", "oslc.searchTerms", "oslc.orderBy"} {
		if x.Parameter(name) != "" {
			return fault.ListNotQueried.With(name)
		}
	}
	return nil
}
