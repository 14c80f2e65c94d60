package demo

import (
	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/rdf"
)

// demoVerdicts name each reviewer and requirement by its identifier. One with a reason is an objection.
var demoVerdicts = []struct{ reviewer, item, reason string }{
	{"54", "45", ""}, {"54", "46", ""}, {"54", "47", ""}, {"54", "48", ""},
	{"57", "45", ""}, {"57", "46", ""}, {"57", "49", ""},
	{"57", "50", "“Still to be decided” cannot be tested. Please say how long the history is kept."},
}

// addReview leaves the requirements of the next release halfway through their review.
func addReview(w *resource.Writer) error {
	v, err := review.Start(w, resource.IRIOf("52"), review.Draft{
		Title: "Before the field trial", Message: "Please check that each of these can be built and tested as it stands.",
		Reviewers: []rdf.IRI{resource.IRIOf("54"), resource.IRIOf("57")},
	})
	if err != nil {
		return err
	}
	for _, verdict := range demoVerdicts {
		item, err := w.Get(resource.IRIOf(verdict.item))
		if err != nil {
			return err
		}
		d := review.Decision{Item: item.IRI, Digest: item.TextDigest(), Outcome: review.Approved, Reason: verdict.reason}
		if d.Reason != "" {
			d.Outcome = review.Objected
		}
		if err := review.Decide(w, v, resource.IRIOf(verdict.reviewer), d); err != nil {
			return err
		}
	}
	return nil
}
