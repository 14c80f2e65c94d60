package response

import (
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// Fail sends an oslc:Error, in RDF/XML if the client accepts no other RDF.
func Fail(x *exchange.Exchange, refusal *fault.Error) { FailWithIdentifier(x, refusal, "") }

// FailWithIdentifier is Fail for an error that a specification has an identifier for.
func FailWithIdentifier(x *exchange.Exchange, refusal *fault.Error, identifier string) {
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	if err != nil {
		mediaType = exchange.RDFTypes[0]
	}
	status := exchange.StatusOf(refusal.Kind())
	d := NewDocument(rdf.Blank("error"), vocab.OSLCErrorClass)
	d.Add(vocab.OSLCStatusCode, rdf.String(strconv.Itoa(status)))
	d.Add(vocab.OSLCMessage, rdf.String(x.Message(refusal)))
	if identifier != "" {
		d.Add(vocab.DCIdentifier, rdf.String(identifier))
	}
	// This fails only if the client has disconnected.
	_ = New(x, mediaType).Send(status, *d.Description)
}
