package linkeddata

import (
	"encoding/json"
	"net/http"

	"oslcd/internal/app/sparqlupdate"
	"oslcd/internal/base/fault"
	"oslcd/server/internal/exchange"
)

// postUpdate answers a POST whose body is an update.
func postUpdate(x *exchange.Exchange) error {
	text, err := readSPARQLBody(x)
	if err != nil {
		return err
	}
	return answerUpdate(x, append(x.Values("update"), text))
}

// answerUpdate answers a POST that has some updates, which must be one.
func answerUpdate(x *exchange.Exchange, updates []string) (err error) {
	if len(updates) != 1 || x.Values("query") != nil {
		return fault.NotOneUpdate
	}
	request := x.SPARQLRequest(updates[0])
	request.DefaultGraphs, err = graphNames(x, "using-graph-uri")
	if err != nil {
		return err
	}
	request.NamedGraphs, err = graphNames(x, "using-named-graph-uri")
	if err != nil {
		return err
	}
	result, err := sparqlupdate.Run(x.Context(), x.SPARQL, request, x)
	if err != nil {
		return err
	}
	body, err := json.Marshal(result)
	if err != nil {
		return err
	}
	if len(result.Created) == 1 {
		x.Set("Location", string(result.Created[0].IRI))
	}
	return x.SendBytes(http.StatusOK, "application/json", append(body, '\n'))
}
