package params

import (
	"cmp"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// Paging pages if the client asks for it in any way, unless it says not to.
func Paging(x *exchange.Exchange) (exchange.Paging, error) {
	size, err := CMPageSize(x, 0)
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

// RefuseQuery keeps a list that cannot be queried from being taken for a query's result.
func RefuseQuery(x *exchange.Exchange) error {
	for _, name := range [...]string{"oslc.where", "oslc.searchTerms", "oslc.orderBy"} {
		if x.Parameter(name) != "" {
			return fault.ListNotQueried.With(name)
		}
	}
	return nil
}
