package demo

import (
	"context"
	_ "embed"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// traceTurtle has identifiers with letters, which leave the sequence of numbers alone.
//
//go:embed trace.ttl
var traceTurtle string

// addTests adds tests with their results, a need that changes after a requirement was derived from it, and a review.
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
	err = service.Write(ctx, access.Operator, func(w *resource.Writer) error {
		need := resource.IRIOf("NEED-1")
		body := rdf.Description{Subject: need.Term()}
		body.Graph.Add(body.Subject, vocab.DCDescription, rdf.String("A soil probe works up to 60 m from the controller."))
		_, err := w.Update(need, resource.Update{Body: body, Partial: true, Named: []rdf.IRI{vocab.DCDescription}})
		return err
	})
	if err != nil {
		return err
	}
	return service.Write(ctx, access.Operator, addReview)
}

// addReview sends the changed need to two reviewers, of whom one has answered.
func addReview(w *resource.Writer) error {
	answering := resource.IRIOf("56")
	draft := review.Draft{Message: "The range is now 60 m. Does the rest still hold?", Reviewers: []rdf.IRI{answering, resource.IRIOf("58")}}
	v, err := review.Start(w, resource.IRIOf("SPEC-2"), draft)
	if err != nil {
		return err
	}
	decisions := []review.Decision{
		{Item: resource.IRIOf("NEED-1"), Outcome: review.Approved},
		{Item: resource.IRIOf("SYS-1"), Outcome: review.Objected, Reason: "At 60 m most gardens have two walls in the way."},
	}
	for i := range decisions {
		item, err := w.Get(decisions[i].Item)
		if err != nil {
			return err
		}
		decisions[i].Digest = item.TextDigest()
	}
	return review.Decide(w, v, answering, decisions...)
}
