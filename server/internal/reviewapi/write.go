package reviewapi

import (
	"net/http"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
)

type draft struct {
	Title     string   `json:"title"`
	Message   string   `json:"message"`
	Reviewers []string `json:"reviewers"`
}

type change struct {
	Status    review.State `json:"status"`
	Baseline  string       `json:"baseline"`
	Reviewers []string     `json:"reviewers"`
}

type decision struct {
	Item    string         `json:"item"`
	Digest  string         `json:"digest"`
	Verdict review.Outcome `json:"verdict"`
	Reason  string         `json:"reason"`
}

// iriOf returns the resource that a URI or an identifier names.
func iriOf(x *exchange.Exchange, text string) rdf.IRI {
	if resource.IsIdentifier(text) {
		return resource.IRIOf(text)
	}
	return x.BaseURL.Local(rdf.IRI(text))
}

func irisOf(x *exchange.Exchange, texts []string) (iris []rdf.IRI) {
	for _, text := range texts {
		iris = append(iris, iriOf(x, text))
	}
	return iris
}

func postReview(x *exchange.Exchange) error {
	var d draft
	err := exchange.ReadPlainJSON(x, &d)
	if err != nil {
		return err
	}
	var v *review.Review
	err = x.Write(func(w *resource.Writer) (err error) {
		v, err = review.Start(w, x.ResourceIRI(), review.Draft{Title: d.Title, Message: d.Message, Reviewers: irisOf(x, d.Reviewers)})
		return err
	})
	if err != nil {
		return err
	}
	x.Set("Location", x.URL(v.IRI))
	return sendReview(x, http.StatusCreated, v.Key())
}

func write(x *exchange.Exchange, apply func(*resource.Writer, *review.Review) error) error {
	return x.Write(func(w *resource.Writer) error {
		v, err := named(x, w.Reader)
		if err != nil {
			return err
		}
		return apply(w, v)
	})
}

func postChange(x *exchange.Exchange) error {
	var c change
	err := exchange.ReadPlainJSON(x, &c)
	if err != nil {
		return err
	}
	err = write(x, func(w *resource.Writer, v *review.Review) error {
		switch {
		case c.Status == review.Finished && c.Reviewers == nil:
			return review.Finish(w, v, c.Baseline)
		case c.Status == review.Cancelled && c.Reviewers == nil && c.Baseline == "":
			return review.Cancel(w, v)
		case c.Status == "" && c.Reviewers != nil && c.Baseline == "":
			return review.SetReviewers(w, v, irisOf(x, c.Reviewers))
		}
		return fault.BadReviewChange
	})
	if err != nil {
		return err
	}
	return sendReview(x, http.StatusOK, x.Named.ByName("review"))
}

// postVerdicts answers without the progress, which would take reading every item.
func postVerdicts(x *exchange.Exchange) error {
	var sent []decision
	err := exchange.ReadPlainJSON(x, &sent)
	if err != nil {
		return err
	}
	decisions := make([]review.Decision, len(sent))
	for i, d := range sent {
		decisions[i] = review.Decision{Item: iriOf(x, d.Item), Digest: d.Digest, Outcome: d.Verdict, Reason: d.Reason}
	}
	err = write(x, func(w *resource.Writer, v *review.Review) error {
		return review.Decide(w, v, iriOf(x, x.Parameter("reviewer")), decisions...)
	})
	if err == nil {
		x.SendStatus(http.StatusNoContent)
	}
	return err
}
