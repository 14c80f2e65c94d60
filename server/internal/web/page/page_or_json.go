package page

import (
	"oslcd/internal/base/fault"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
)

// IsWanted reports whether a request to an address that has a page and plain JSON is for the page.
func IsWanted(x *exchange.Exchange) bool { return dialect.Of(x) == dialect.Browser }

// OrJSON returns the protocol of such addresses, which no other protocol may have.
func OrJSON(routes ...exchange.Route) exchange.Protocol {
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false },
		Routes: routes,
		Fail: func(x *exchange.Exchange, refusal *fault.Error) {
			if IsWanted(x) {
				Fail(x, refusal)
			} else {
				exchange.FailInPlainJSON(x, refusal)
			}
		},
	}
}
