// Package reviewapi serves the reviews of a document to programs: as JSON, in which they are also
// written, and each stored review and verdict as RDF.
package reviewapi

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/dialect"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/response"
)

const (
	jsonType = "application/json"

	listRoute     = exchange.ResourcePath + "/reviews"
	reviewRoute   = listRoute + "/:review"
	verdictsRoute = reviewRoute + review.VerdictsPath
)

// Protocol returns the routes. It comes after the pages, which have the same addresses.
func Protocol() exchange.Protocol {
	const get, post = http.MethodGet, http.MethodPost
	return exchange.Protocol{
		Claims: func(*exchange.Exchange) bool { return false }, // it gets what the pages leave
		Fail:   fail,
		Routes: []exchange.Route{
			{Method: get, Path: listRoute, Handle: getList},
			{Method: post, Path: listRoute, Handle: postReview},
			{Method: get, Path: reviewRoute, Handle: getReview},
			{Method: post, Path: reviewRoute, Handle: postChange},
			{Method: get, Path: reviewRoute + "/items", Handle: getItems},
			{Method: post, Path: verdictsRoute, Handle: postVerdicts},
			{Method: get, Path: verdictsRoute + "/:verdict", Handle: getVerdict},
		},
	}
}

func wantsRDF(x *exchange.Exchange) bool {
	return dialect.Of(x) == dialect.Core || x.Prefers([]string{"application/xml"}, []string{jsonType})
}

func sendRDF(x *exchange.Exchange, d rdf.Description) error {
	out, err := response.Negotiate(x)
	if err != nil {
		return err
	}
	return out.Send(http.StatusOK, d)
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if wantsRDF(x) {
		response.Fail(x, refusal)
	} else {
		exchange.FailInPlainJSON(x, refusal)
	}
}

// named returns the review that the path names.
func named(x *exchange.Exchange, r *resource.Reader) (*review.Review, error) {
	return review.Get(r, x.ResourceIRI(), x.Named.ByName("review"))
}
