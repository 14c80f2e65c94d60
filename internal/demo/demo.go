// Package demo holds the data that "oslcd serve --demo" imports into an empty
// store: the changes, requirements, releases and people of a made-up garden
// irrigation controller.
package demo

import (
	"context"
	_ "embed" // for Turtle
	"strings"

	"oslcd/internal/ops"
	"oslcd/internal/site"
	"oslcd/internal/transfer"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Turtle is the data. Its subjects are <urn:oslcd:demo:…> and <urn:uuid:…>
// IRIs, which an import replaces with local ones.
//
//go:embed demo.ttl
var Turtle string

// Fill imports the demo if nothing was ever stored, and reports whether it did.
func Fill(ctx context.Context, service *ops.Service) (filled bool, err error) {
	err = service.Read(ctx, ops.Operator, func(r *ops.Reader) error {
		filled = r.Version() == 0
		return nil
	})
	if err != nil || !filled {
		return false, err
	}
	source := transfer.Source{Name: "the demo", Quads: rdf.NewReader(strings.NewReader(Turtle), rdf.Turtle, rdf.ReadOptions{})}
	_, err = transfer.Import(ctx, service, ops.Operator, []transfer.Source{source}, transfer.Options{Site: new(site.Site)})
	if err == nil {
		err = service.Write(ctx, ops.Operator, addComments)
	}
	return err == nil, err
}

// comments are made up, like all else. Each names its change and its author by identifier.
var comments = []struct{ change, author, text string }{
	{"22", "56", "The meter gives 5 pulses a minute at the pots, so one more is 20 % above normal."},
	{"22", "54", "Timing the pulses works on the bench: no false alarm in 40 runs. The hedge is next."},
	{"22", "58", "Please keep the old way behind a switch until the field trial has ended."},
	{"27", "53", "Owners will never see an update waiting for a run to end, so let it wait."},
	{"27", "57", "The cloud can hold it back too, but the controller must not count on that."},
}

func addComments(w *ops.Writer) error {
	for _, c := range comments {
		body := ops.CommentSaying(rdf.String(c.text))
		body.Graph.Add(body.Subject, vocab.DCCreator, ops.ResourceIRI(c.author).Term())
		if _, err := w.AddComment(ops.ResourceIRI(c.change), body); err != nil {
			return err
		}
	}
	return nil
}
