// Package demo holds the data that "oslcd serve --demo" imports into an empty
// store: the changes, requirements, releases and people of a made-up garden
// irrigation controller.
package demo

import (
	"context"
	_ "embed"
	"strings"

	"oslcd/internal/app/access"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Turtle is the data. Its subjects are <urn:oslcd:demo:…> and <urn:uuid:…>
// IRIs, which an import replaces with local ones.
//
//go:embed demo.ttl
var Turtle string

// Fill imports the demo if nothing was ever stored, and reports whether it did.
func Fill(ctx context.Context, service *resource.Service) (filled bool, err error) {
	err = service.Read(ctx, access.Operator, func(r *resource.Reader) error {
		filled = r.Version() == 0
		return nil
	})
	if err != nil || !filled {
		return false, err
	}
	source := rdfio.Source{Name: "the demo", Quads: rdf.NewReader(strings.NewReader(Turtle), rdf.Turtle, rdf.ReadOptions{})}
	_, err = rdfio.Import(ctx, service, access.Operator, []rdfio.Source{source}, rdfio.Options{BaseURL: new(baseurl.Base)})
	if err == nil {
		err = service.Write(ctx, access.Operator, addComments)
	}
	if err == nil {
		err = service.Write(ctx, access.Operator, addReview)
	}
	if err == nil {
		err = addTests(ctx, service)
	}
	if err == nil {
		err = addSpecification(ctx, service)
	}
	return err == nil, err
}

// demoComments are made up, like all else. Each names its change and its author by identifier.
var demoComments = []struct{ change, author, text string }{
	{"22", "56", "The meter gives 5 pulses a minute at the pots, so one more is 20 % above normal."},
	{"22", "54", "Timing the pulses works on the bench: no false alarm in 40 runs. The hedge is next."},
	{"22", "58", "Please keep the old way behind a switch until the field trial has ended."},
	{"27", "53", "Owners will never see an update waiting for a run to end, so let it wait."},
	{"27", "57", "The cloud can hold it back too, but the controller must not count on that."},
}

func addComments(w *resource.Writer) error {
	for _, c := range demoComments {
		body := comments.WithText(rdf.String(c.text))
		body.Graph.Add(body.Subject, vocab.DCCreator, resource.IRIOf(c.author).Term())
		if _, err := comments.Add(w, resource.IRIOf(c.change), body); err != nil {
			return err
		}
	}
	return nil
}
