package demo

import (
	"context"
	_ "embed"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// traceTurtle has identifiers with letters, which leave the sequence of numbers alone.
//
//go:embed trace.ttl
var traceTurtle string

// addTests adds tests with their results, and a need that changes after it was approved and a requirement was derived from it.
func addTests(ctx context.Context, service *resource.Service) error {
	const origin = "http://demo.invalid"
	base, err := baseurl.Parse(origin)
	if err != nil {
		return err
	}
	source := rdfio.Source{Name: "the demo's tests", Quads: rdf.NewReader(strings.NewReader(traceTurtle), rdf.Turtle, rdf.ReadOptions{Base: origin})}
	if _, err := rdfio.Import(ctx, service, access.Operator, []rdfio.Source{source}, rdfio.Options{BaseURL: base}); err != nil {
		return err
	}
	return service.Write(ctx, access.Operator, func(w *resource.Writer) error {
		need := resource.IRIOf("NEED-1")
		for _, iri := range []rdf.IRI{need, resource.IRIOf("SYS-1")} {
			res, err := w.Get(iri)
			if err != nil {
				return err
			}
			if err := w.Approve(res, []rdf.Term{resource.IRIOf("54").Term()}); err != nil {
				return err
			}
		}
		body := rdf.Description{Subject: need.Term()}
		body.Graph.Add(body.Subject, vocab.DCDescription, rdf.String("A soil probe works up to 60 m from the controller."))
		_, err := w.Update(need, resource.Update{Body: body, Partial: true, Named: []rdf.IRI{vocab.DCDescription}})
		return err
	})
}
