package reviewapi

import (
	"net/http"
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/app/review"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/store/record"
	"oslcd/vocab"
)

const pageSize = 500

type summary struct {
	URI       string       `json:"uri"`
	Document  string       `json:"document"`
	Title     string       `json:"title"`
	Message   string       `json:"message,omitempty"`
	Status    review.State `json:"status"`
	Reviewers []string     `json:"reviewers"`
	Creator   string       `json:"creator,omitempty"`
	Created   time.Time    `json:"created"`
	EndedBy   string       `json:"endedBy,omitempty"`
	Ended     time.Time    `json:"ended,omitzero"`
	Baseline  string       `json:"baseline,omitempty"`
	Items     string       `json:"items"`

	// A list leaves these out.
	Progress   *tally           `json:"progress,omitempty"`
	ByReviewer map[string]tally `json:"progressByReviewer,omitempty"`
}

type tally struct {
	Approved int `json:"approved"`
	Objected int `json:"objected"`
	Waiting  int `json:"waiting"`
}

type itemPage struct {
	Total int    `json:"total"`
	Next  string `json:"next,omitempty"`
	Items []item `json:"items"`
}

type item struct {
	URI      string         `json:"uri"`
	Number   string         `json:"number"`
	Name     string         `json:"name"`
	Version  string         `json:"version"`
	Digest   string         `json:"digest"`
	Status   review.Outcome `json:"status"`
	Verdicts []verdict      `json:"verdicts"`
}

type verdict struct {
	URI      string         `json:"uri"`
	Item     string         `json:"item"`
	Reviewer string         `json:"reviewer"`
	Verdict  review.Outcome `json:"verdict"`
	Reason   string         `json:"reason,omitempty"`
	Version  string         `json:"version"`
	Digest   string         `json:"digest"`
	Created  time.Time      `json:"created"`
	Lapsed   *bool          `json:"lapsed,omitempty"` // only beside its item
}

func urlOf(x *exchange.Exchange, iri rdf.IRI) string {
	if iri == "" {
		return ""
	}
	return x.URL(iri)
}

func summaryOf(x *exchange.Exchange, v *review.Review) summary {
	s := summary{
		URI: x.URL(v.IRI), Document: x.URL(v.Document.IRI), Title: v.Title, Message: v.Message, Status: v.State, Reviewers: []string{},
		Creator: urlOf(x, v.Creator), Created: v.Created.UTC().Truncate(time.Millisecond), EndedBy: urlOf(x, v.EndedBy), Ended: v.Ended.UTC().Truncate(time.Millisecond),
		Baseline: urlOf(x, v.Baseline), Items: x.InConfiguration(x.URL(v.IRI + "/items")),
	}
	for _, reviewer := range v.Reviewers {
		s.Reviewers = append(s.Reviewers, x.URL(reviewer))
	}
	return s
}

func verdictOf(x *exchange.Exchange, v *review.Verdict) verdict {
	return verdict{
		URI: x.URL(v.IRI), Item: urlOf(x, v.Item), Reviewer: urlOf(x, v.By), Verdict: v.Outcome, Reason: v.Reason,
		Version: urlOf(x, v.Version), Digest: v.Digest, Created: v.At,
	}
}

func getList(x *exchange.Exchange) error {
	var reviews []*review.Review
	err := x.Read(func(r *resource.Reader) error {
		document, err := r.DocumentHead(x.ResourceIRI())
		if err == nil {
			reviews, err = review.List(r, document)
		}
		return err
	})
	if err != nil {
		return err
	}
	list, d := []summary{}, rdf.Description{Subject: review.ListIRI(x.ResourceIRI()).Term()}
	d.Graph.Add(d.Subject, vocab.RDFType, rdf.IRI(vocab.RDFS+"Container").Term())
	for _, v := range reviews {
		list = append(list, summaryOf(x, v))
		d.Graph.Add(d.Subject, vocab.RDFSMember, v.Subject())
	}
	if wantsRDF(x) {
		return sendRDF(x, d)
	}
	return exchange.SendPlainJSON(x, http.StatusOK, list)
}

func getReview(x *exchange.Exchange) error {
	if !wantsRDF(x) {
		return sendReview(x, http.StatusOK, x.Named.ByName("review"))
	}
	var rec *record.Record
	err := x.Read(func(r *resource.Reader) error {
		v, err := named(x, r)
		if err == nil {
			rec, err = r.Part(v.Document, v.IRI)
		}
		return err
	})
	if err != nil {
		return err
	}
	return sendRDF(x, rec.Description())
}

func readProgress(x *exchange.Exchange, key string) (p *review.Progress, err error) {
	err = x.Read(func(r *resource.Reader) error {
		v, err := review.Get(r, x.ResourceIRI(), key)
		if err == nil {
			p, err = review.ReadProgress(r, v)
		}
		return err
	})
	return p, err
}

func sendReview(x *exchange.Exchange, status int, key string) error {
	p, err := readProgress(x, key)
	if err != nil {
		return err
	}
	s := summaryOf(x, p.Review)
	s.Progress, s.ByReviewer = (*tally)(&p.Tally), map[string]tally{}
	for i, reviewer := range s.Reviewers {
		s.ByReviewer[reviewer] = tally(p.ByReviewer[i])
	}
	return exchange.SendPlainJSON(x, status, s)
}

func getItems(x *exchange.Exchange) error {
	status := review.Outcome(x.Parameter("status"))
	if !slices.Contains([]review.Outcome{"", review.Approved, review.Objected, review.Waiting}, status) {
		return fault.BadReviewFilter.With(strconv.Quote(string(status)))
	}
	paging, err := x.Paging(pageSize)
	if err != nil {
		return err
	}
	p, err := readProgress(x, x.Named.ByName("review"))
	if err != nil {
		return err
	}
	items := slices.DeleteFunc(p.Items, func(it *review.Item) bool { return status != "" && it.Outcome != status })
	from, to, _, next := x.PageOfList(p.IRI+"/items", paging, len(items))
	page := itemPage{Total: len(items), Next: next, Items: []item{}}
	for _, it := range items[from:to] {
		page.Items = append(page.Items, itemOf(x, it))
	}
	return exchange.SendPlainJSON(x, http.StatusOK, page)
}

func itemOf(x *exchange.Exchange, it *review.Item) item {
	shown := item{
		URI: x.URL(it.IRI), Number: it.Number, Name: it.ShortTitle(), Version: x.URL(it.RevisionIRI(it.Version)),
		Digest: it.Digest(), Status: it.Outcome, Verdicts: []verdict{},
	}
	for _, v := range it.Verdicts {
		if v != nil {
			one := verdictOf(x, v)
			one.Lapsed = new(it.HasLapsed(v))
			shown.Verdicts = append(shown.Verdicts, one)
		}
	}
	return shown
}

func getVerdict(x *exchange.Exchange) error {
	var found *review.Verdict
	var rec *record.Record
	err := x.Read(func(r *resource.Reader) error {
		v, err := named(x, r)
		if err == nil {
			found, rec, err = v.GetVerdict(r, x.Named.ByName("verdict"))
		}
		return err
	})
	switch {
	case err != nil:
		return err
	case wantsRDF(x):
		return sendRDF(x, rec.Description())
	}
	return exchange.SendPlainJSON(x, http.StatusOK, verdictOf(x, found))
}
