// Package reviewapi serves the reviews of a document to programs: as JSON, in which they are also
// written, and each stored review and verdict as RDF.
package reviewapi

import (
	"bytes"
	"encoding/json"
	"errors"
	"io"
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

func sendJSON[T problem | summary | []summary | verdict | itemPage](x *exchange.Exchange, status int, content T) error {
	return x.Send(status, jsonType, func(w io.Writer) error {
		encoder := json.NewEncoder(w)
		encoder.SetEscapeHTML(false)
		return encoder.Encode(content)
	})
}

// readJSON refuses an unknown member, since a misspelt one would be lost.
func readJSON[T draft | change | []decision](x *exchange.Exchange) (content T, err error) {
	if x.ContentType() != jsonType {
		return content, x.Unreadable([]string{jsonType})
	}
	body, err := x.Body()
	if err != nil {
		return content, err
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = decoder.Decode(&content)
	if wrong, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		return content, fault.BadReviewBody.With("unexpected " + wrong.Value + " at /" + wrong.Field)
	} else if err != nil {
		return content, fault.BadReviewBody.With(err.Error())
	}
	if rest := bytes.TrimSpace(body[decoder.InputOffset():]); len(rest) > 0 {
		return content, fault.BadReviewBody.With("more follows its first value")
	}
	return content, nil
}

// A problem is an error as the JSON API reports it.
type problem struct {
	Status  int    `json:"status"`
	Message string `json:"message"`
}

func fail(x *exchange.Exchange, refusal *fault.Error) {
	if wantsRDF(x) {
		response.Fail(x, refusal)
		return
	}
	status := exchange.StatusOf(refusal.Kind())
	_ = sendJSON(x, status, problem{status, x.Message(refusal)}) // which fails only if the client has gone
}

// named returns the review that the path names.
func named(x *exchange.Exchange, r *resource.Reader) (*review.Review, error) {
	return review.Get(r, x.ResourceIRI(), x.Named.ByName("review"))
}
