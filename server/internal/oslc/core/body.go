package core

import (
	"errors"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

// ReadBody reads the request's body in the syntax that it names, and finds what it is about.
func ReadBody(x *exchange.Exchange, address rdf.IRI, s *shapes.Schema) (rdf.Description, error) {
	return readBody(x, exchange.SyntaxOf(x.ContentType()), address, s)
}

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

// readPartialBody is readBody for a body that may say nothing, and so clears what it replaces.
func readPartialBody(x *exchange.Exchange, syntax rdf.Syntax, address rdf.IRI, s *shapes.Schema) (rdf.Description, error) {
	body, err := readBody(x, syntax, address, s)
	if errors.Is(err, fault.NoSubject) {
		return rdf.Description{Subject: address.Term()}, nil
	}
	return body, err
}

// readPosted reads what is posted to an address, and settles how to answer.
func readPosted(x *exchange.Exchange, address rdf.IRI, s *shapes.Schema) (*answer, rdf.Description, error) {
	if err := x.CheckInteractionModel(); err != nil {
		return nil, rdf.Description{}, err
	}
	a, err := negotiateItems(x)
	if err != nil {
		return nil, rdf.Description{}, err
	}
	body, err := ReadBody(x, address, s)
	return a, body, err
}
