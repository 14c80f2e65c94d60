package core

import (
	"errors"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/ldp"
	"oslcd/server/internal/oslc/response"
)

// readBody reads the request's body in a syntax, and finds its subject.
func readBody(x *exchange.Exchange, syntax rdf.Syntax, address rdf.IRI, s *shapes.Schema) (rdf.Description, error) {
	if syntax == 0 {
		return rdf.Description{}, x.Unreadable(exchange.RDFTypes)
	}
	g, err := x.ReadGraph(syntax, address, s.Prefixes)
	if err != nil {
		return rdf.Description{}, err
	}
	return resource.FindSubject(g, address, s)
}

// readPartialBody is readBody for a body that may be empty, which clears the properties that
// it replaces.
func readPartialBody(x *exchange.Exchange, syntax rdf.Syntax, address rdf.IRI, s *shapes.Schema) (rdf.Description, error) {
	body, err := readBody(x, syntax, address, s)
	if errors.Is(err, fault.NoSubject) {
		return rdf.Description{Subject: address.Term()}, nil
	}
	return body, err
}

// readPosted reads what is posted to an address, and negotiates the response's format.
func readPosted(x *exchange.Exchange, address rdf.IRI, s *shapes.Schema) (*response.Writer, rdf.Description, error) {
	if err := ldp.CheckInteractionModel(x); err != nil {
		return nil, rdf.Description{}, err
	}
	out, err := response.NegotiateItems(x)
	if err != nil {
		return nil, rdf.Description{}, err
	}
	body, err := readBody(x, exchange.SyntaxOf(x.ContentType()), address, s)
	return out, body, err
}

// ReadPrefill reads a body that is posted to a dialog's address.
func ReadPrefill(x *exchange.Exchange, c catalog.Collection, address rdf.IRI) (rdf.Description, error) {
	return readBody(x, exchange.SyntaxOf(x.ContentType()), address, c.Project.Schema)
}
