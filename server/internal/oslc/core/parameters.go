package core

import (
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
)

// negotiatePages begins the answer for a list that takes paging, but no query.
func negotiatePages(x *exchange.Exchange) (*response.Writer, exchange.Paging, error) {
	out, err := response.NegotiateItems(x)
	if err != nil {
		return nil, exchange.Paging{}, err
	}
	paging, err := params.Paging(x)
	if err != nil {
		return nil, paging, err
	}
	out.NeedsPage = paging.Limit > 0
	return out, paging, params.RefuseQuery(x)
}
