package core

import (
	"net/http"

	"oslcd/internal/fault"
	"oslcd/internal/schema"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// Fail answers a refusal as Core does, for the parts of Core that have packages of their own.
func Fail(x *exchange.Exchange, refusal *fault.Error) { fail(x, refusal) }

// ReadBody reads the request's body as Core does, and finds what it is about.
func ReadBody(x *exchange.Exchange, address rdf.IRI, s *schema.Schema) (rdf.Description, error) {
	return readBody(x, exchange.SyntaxOf(x.ContentType()), address, s)
}

// Send sends a description with IRIs in their stored form as Core does, in a
// syntax and under a media type. It changes the description's graph.
func Send(x *exchange.Exchange, mediaType string, syntax rdf.Syntax, d rdf.Description) error {
	a := answerIn(x, mediaType)
	a.syntax = syntax
	return a.send(http.StatusOK, d)
}
