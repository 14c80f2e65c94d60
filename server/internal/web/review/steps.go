package review

import (
	"net/url"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
)

// postStep takes any of the forms on a review's page, which the parameter "_step" tells apart.
func postStep(x *exchange.Exchange) error {
	back, step := addressOf(x), x.Parameter("_step")
	as := rdf.IRI(back.as)
	err := x.Write(func(w *resource.Writer) error {
		v, err := review.Get(w.Reader, x.ResourceIRI(), x.Named.ByName("review"))
		if err != nil {
			return err
		}
		switch step {
		case "finish":
			back = address{review: v.IRI}
			return review.Finish(w, v, x.Parameter("baseline"))
		case "cancel":
			back = address{review: v.IRI}
			return review.Cancel(w, v)
		case "reviewers":
			return review.SetReviewers(w, v, chosenReviewers(x))
		case "page":
			return review.DecideRest(w, v, as, approvalsOf(x.Values("read"))...)
		case "all":
			return approveAll(w, v, as, x.Parameter("digest"))
		}
		d := review.Decision{Item: resource.IRIOf(x.Parameter("item")), Digest: x.Parameter("digest"), Outcome: review.Outcome(step)}
		if d.Outcome == review.Objected {
			d.Reason = x.Parameter("reason")
		}
		return review.Decide(w, v, as, d)
	})
	if err != nil {
		return err
	}
	if item := x.Parameter("item"); item != "" {
		return page.Redirect(x, exchange.WithParameter(back.String(), "item", item)+"#r-"+url.PathEscape(x.Parameter("place")))
	}
	return page.Redirect(x, back.String())
}

// approvalsOf reads items as the page has them: each a digest, a space and an IRI. One may stand in several places.
func approvalsOf(read []string) (decisions []review.Decision) {
	seen := map[string]bool{}
	for _, text := range read {
		if digest, iri, _ := strings.Cut(text, " "); !seen[iri] {
			decisions, seen[iri] = append(decisions, review.Decision{Item: rdf.IRI(iri), Digest: digest, Outcome: review.Approved}), true
		}
	}
	return decisions
}

// approveAll approves all that waits for a reviewer, if the items are as they were when the page had a digest.
func approveAll(w *resource.Writer, v *review.Review, as rdf.IRI, digest string) error {
	if _, err := v.Reviewer(w.Reader, as); err != nil {
		return err
	}
	p, err := review.ReadProgress(w.Reader, v)
	if err != nil {
		return err
	} else if p.Digest() != digest {
		return fault.ChangedSinceRead.With(resource.NameInMessage(v.Document))
	}
	decisions := make([]review.Decision, len(p.Items))
	for i, it := range p.Items {
		decisions[i] = review.Decision{Item: it.IRI, Digest: it.Digest(), Outcome: review.Approved}
	}
	return review.DecideRest(w, v, as, decisions...)
}
