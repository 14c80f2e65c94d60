package exchange

import (
	"net/http"
	"strconv"
	"strings"

	"oslcd/internal/app/federation"
	"oslcd/internal/app/sparqlquery"
)

// SPARQLPath is the SPARQL endpoint, and the query page.
const SPARQLPath = sparqlquery.Path

// SPARQLQueryType is the media type of a body that is a query.
const SPARQLQueryType = "application/sparql-query"

// IsSPARQL reports whether the request is for the SPARQL endpoint, also before it is routed.
func (x *Exchange) IsSPARQL() bool {
	rest, ok := strings.CutPrefix(x.Path, SPARQLPath)
	return ok && (rest == "" || rest[0] == '.' && !strings.Contains(rest, "/"))
}

// PostsSPARQLQuery reports whether the request is a POST that only reads, since it has a
// SPARQL query and no update. It may read the body.
func (x *Exchange) PostsSPARQLQuery() bool {
	if x.Request.Method != http.MethodPost || !x.IsSPARQL() {
		return false
	}
	hasQuery := x.ContentType() == SPARQLQueryType
	if x.ContentType() == FormType && x.ReadForm() == nil {
		_, hasQuery = x.Lookup("query")
	}
	_, hasUpdate := x.Lookup("update")
	return hasQuery && !hasUpdate
}

// SPARQLRequest returns the request to run a query or an update for the caller.
func (x *Exchange) SPARQLRequest(text string) sparqlquery.Request {
	request := sparqlquery.Request{Caller: x.Caller, BaseURL: x.BaseURL, Text: text}
	if header := x.Header(federation.DepthHeader); header != "" {
		depth, _ := strconv.ParseUint(header, 10, 8) // 0 if it is no number
		request.Depth = int(depth)
	}
	return request
}
