// Package review sends a document to reviewers, takes their verdicts on its requirements, and
// makes a baseline of it once they have approved all of them.
//
// A review and each verdict are parts of the document. Progress is never stored: it follows from the
// verdicts and from the document as it is, so a change of text by any path makes a verdict lapse.
package review

import (
	"slices"
	"strconv"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A State says whether a review goes on, or how it has ended.
type State string

// The states of a review.
const (
	Open      State = "open"
	Finished  State = "approved"
	Cancelled State = "cancelled"
)

// A Review is one round of review of a document. Its persons are "" where nobody was signed in.
type Review struct {
	record.Header
	Document       *resource.Resource // with its types and title only
	Title, Message string
	Reviewers      []rdf.IRI
	State          State
	Creator        rdf.IRI
	Created        time.Time
	EndedBy        rdf.IRI
	Ended          time.Time
	Baseline       rdf.IRI // of a Finished one
}

// ListIRI returns the address of a document's reviews.
func ListIRI(document rdf.IRI) rdf.IRI { return document + rdf.IRI(resource.ReviewParts.Path) }

// reviewOf reads a part, which an import may have brought with any values.
func reviewOf(document *resource.Resource, rec *record.Record) *Review {
	v := &Review{
		Header: rec.Header, Document: document, State: State(rec.Value(terms.OwnReviewStatus).Value()),
		Title: literal.PlainText(rec.Value(vocab.DCTitle)), Message: literal.PlainText(rec.Value(vocab.DCDescription)),
		Creator: rec.Value(vocab.DCCreator).IRI(), Created: resource.TimeOf(rec, vocab.DCCreated),
		EndedBy: rec.Value(terms.OwnEndedBy).IRI(), Ended: resource.TimeOf(rec, terms.OwnEndedAt), Baseline: rec.Value(terms.OwnReviewBaseline).IRI(),
	}
	if v.State != Open && v.State != Finished {
		v.State = Cancelled
	}
	for reviewer := range rec.Graph.Objects(rec.Subject(), terms.OwnReviewer) {
		if reviewer.IsIRI() && len(v.Reviewers) < MaxReviewers {
			v.Reviewers = append(v.Reviewers, reviewer.IRI())
		}
	}
	return v
}

// A part is the description of a review or a verdict, which leaves out empty values.
type part struct{ rdf.Description }

func newPart(iri, class rdf.IRI) *part {
	p := &part{rdf.Description{Subject: iri.Term()}}
	p.link(vocab.RDFType, class)
	return p
}

func (p *part) link(property rdf.IRI, targets ...rdf.IRI) {
	for _, target := range targets {
		if target != "" {
			p.Graph.Add(p.Subject, property, target.Term())
		}
	}
}

func (p *part) text(property rdf.IRI, text string) {
	if text != "" {
		p.Graph.Add(p.Subject, property, rdf.String(text))
	}
}

func (p *part) time(property rdf.IRI, instant time.Time) {
	if !instant.IsZero() {
		p.Graph.Add(p.Subject, property, literal.OfTime(instant))
	}
}

func (v *Review) put(w *resource.Writer) error {
	p := newPart(v.IRI, terms.OwnReviewClass)
	p.text(vocab.DCTitle, v.Title)
	p.text(vocab.DCDescription, v.Message)
	p.link(terms.OwnReviewer, v.Reviewers...)
	p.text(terms.OwnReviewStatus, string(v.State))
	p.link(vocab.DCCreator, v.Creator)
	p.time(vocab.DCCreated, v.Created)
	p.link(terms.OwnEndedBy, v.EndedBy)
	p.time(terms.OwnEndedAt, v.Ended)
	p.link(terms.OwnReviewBaseline, v.Baseline)
	rec, _, err := w.PutPart(v.Document.Project, p.Description)
	if err != nil {
		return err
	}
	v.Header = rec.Header
	return nil
}

// Key returns the last segment of the review's IRI.
func (v *Review) Key() string { return naming.LocalName(v.IRI) }

func (v *Review) quoted() string { return strconv.Quote(v.Title) }

var isReview = query.Equals(vocab.RDFType, terms.OwnReviewClass.Term())

// List returns a document's reviews, newest first. The document needs to be a DocumentHead only.
func List(r *resource.Reader, document *resource.Resource) (reviews []*Review, err error) {
	parts, err := r.Parts(document, resource.ReviewParts, isReview)
	for _, rec := range slices.Backward(parts) {
		reviews = append(reviews, reviewOf(document, rec))
	}
	slices.SortStableFunc(reviews, func(a, b *Review) int { return b.Created.Compare(a.Created) })
	return reviews, err
}

// Current returns the first open one of some reviews, or nil. Only a merge or an import can leave several.
func Current(reviews []*Review) *Review {
	for _, v := range reviews {
		if v.State == Open {
			return v
		}
	}
	return nil
}

// Get returns the review of a document that has a key.
func Get(r *resource.Reader, document rdf.IRI, key string) (*Review, error) {
	head, err := r.DocumentHead(document)
	if err != nil {
		return nil, err
	}
	iri := resource.ReviewParts.IRI(document, key)
	rec, err := r.Part(head, iri)
	if err != nil {
		return nil, err
	}
	if !rec.Graph.Has(rec.Subject(), vocab.RDFType, terms.OwnReviewClass.Term()) {
		return nil, fault.NoSuchResource.With(string(iri))
	}
	return reviewOf(head, rec), nil
}

// MayChange returns why the caller can do nothing in the review, or nil.
func (v *Review) MayChange(r *resource.Reader) error {
	if err := r.MayChange(v.Document); err != nil {
		return err
	}
	if v.State != Open {
		return fault.ReviewHasEnded.With(v.quoted())
	}
	return nil
}

// MayManage returns why the caller may not cancel the review or change its reviewers, or nil.
// Otherwise any writer could be rid of an objection.
func (v *Review) MayManage(r *resource.Reader) error {
	if err := v.MayChange(r); err != nil {
		return err
	}
	if r.Caller.Person != v.Creator && r.Caller.RoleIn(v.Document.Project) < access.CanAdminister {
		return fault.NotYourReview.With(v.quoted())
	}
	return nil
}

// A Request is the news that some persons are asked to review a document.
type Request struct {
	Review, Document rdf.IRI
	Reviewers        []rdf.IRI
}

// RequestIn returns whom a change of the log, read with its triples, asks to review. That is a new review's reviewers, and
// those who are added later. A review that comes back with its document, or arrives already ended, asks nobody.
func RequestIn(change *record.Change) (request Request, ok bool) {
	document, kind := resource.CutPartIRI(change.IRI)
	if kind != resource.ReviewParts || change.Kind != record.Modified && change.Previous != 0 {
		return request, false
	}
	self := change.IRI.Term()
	if state := change.Added.Object(self, terms.OwnReviewStatus); !state.IsZero() && State(state.Value()) != Open {
		return request, false
	}
	for reviewer := range change.Added.Objects(self, terms.OwnReviewer) {
		if reviewer.IsIRI() {
			request.Reviewers = append(request.Reviewers, reviewer.IRI())
		}
	}
	request.Review, request.Document = change.IRI, document
	return request, len(request.Reviewers) > 0
}
