package response

import (
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// Fail sends an oslc:Error, in RDF/XML if the client accepts no other RDF.
func Fail(x *exchange.Exchange, refusal *fault.Error) {
	mediaType, err := x.Negotiate(exchange.RDFTypes)
	if err != nil {
		mediaType = exchange.RDFTypes[0]
	}
	status := exchange.StatusOf(refusal.Kind())
	d := NewDocument(rdf.Blank("error"), vocab.OSLCErrorClass)
	d.Add(vocab.OSLCStatusCode, rdf.String(strconv.Itoa(status)))
	d.Add(vocab.OSLCMessage, rdf.String(x.Message(refusal)))
	// This fails only if the client has disconnected.
	_ = New(x, mediaType).Send(status, *d.Description)
}
