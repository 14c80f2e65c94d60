package review

import (
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"slices"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
)

// An Item is a requirement under review.
type Item struct {
	*resource.Resource
	Number   string     // of its first place
	Verdicts []*Verdict // the latest of each reviewer, in their order; nil where there is none
	Outcome  Outcome

	digest string
}

// Digest returns the item's TextDigest.
func (it *Item) Digest() string {
	if it.digest == "" {
		it.digest = it.TextDigest()
	}
	return it.digest
}

// HasLapsed reports whether a verdict is for another text than the item's.
func (it *Item) HasLapsed(v *Verdict) bool { return v.Digest != it.Digest() }

// OutcomeBy returns what the reviewer at an index says of the item's present text.
func (it *Item) OutcomeBy(reviewer int) Outcome {
	if v := it.Verdicts[reviewer]; v != nil && !it.HasLapsed(v) {
		return v.Outcome
	}
	return Waiting
}

// A Tally counts items by their outcome.
type Tally struct{ Approved, Objected, Waiting int }

// Total returns the number of items.
func (t Tally) Total() int { return t.Approved + t.Objected + t.Waiting }

func (t *Tally) add(outcome Outcome) {
	switch outcome {
	case Approved:
		t.Approved++
	case Objected:
		t.Objected++
	default:
		t.Waiting++
	}
}

// A Progress is a review with its items and what the reviewers say of them.
type Progress struct {
	*Review
	// Frozen is the baseline of a finished review, in which the rest was read. It is nil if this server lacks that.
	Frozen     *configurations.Configuration
	Outline    *documents.Outline
	Items      []*Item // in the document's order, each once
	Tally      Tally
	ByReviewer []Tally

	byIRI map[rdf.IRI]*Item
}

// Item returns the item with an IRI, or nil if the review leaves that out.
func (p *Progress) Item(iri rdf.IRI) *Item { return p.byIRI[iri] }

// IsComplete reports whether every reviewer has approved every item.
func (p *Progress) IsComplete() bool { return len(p.Items) > 0 && p.Tally.Approved == len(p.Items) }

// Digest returns a hash that changes when any item does, or another joins them.
func (p *Progress) Digest() string {
	hash := sha256.New()
	for _, it := range p.Items {
		_, _ = fmt.Fprintln(hash, it.IRI, it.Version) // a hash takes every write
	}
	return hex.EncodeToString(hash.Sum(nil)[:16])
}

// ReadProgress returns the progress of a review. That of a finished one is as its baseline has it.
func ReadProgress(r *resource.Reader, v *Review) (*Progress, error) {
	frozen, r, err := v.inBaseline(r)
	if err != nil {
		return nil, err
	}
	p, err := v.readItems(r)
	if err != nil {
		return nil, err
	}
	p.Frozen = frozen
	verdicts, err := v.verdicts(r)
	if err != nil {
		return nil, err
	}
	for _, verdict := range verdicts { // a merge can leave several by one reviewer
		it, by := p.byIRI[verdict.Item], slices.Index(v.Reviewers, verdict.By)
		if it != nil && by >= 0 && (it.Verdicts[by] == nil || !verdict.At.Before(it.Verdicts[by].At)) {
			it.Verdicts[by] = verdict
		}
	}
	p.count()
	return p, nil
}

func (p *Progress) count() {
	p.ByReviewer = make([]Tally, len(p.Reviewers))
	for _, it := range p.Items {
		var all Tally
		for by := range p.Reviewers {
			outcome := it.OutcomeBy(by)
			all.add(outcome)
			p.ByReviewer[by].add(outcome)
		}
		switch {
		case all.Objected > 0:
			it.Outcome = Objected
		case all.Waiting > 0 || all.Approved == 0:
			it.Outcome = Waiting
		default:
			it.Outcome = Approved
		}
		p.Tally.add(it.Outcome)
	}
}

// FindBaseline returns the baseline that the review has made, or nil. An imported review may name one that is not its own.
func (v *Review) FindBaseline(r *resource.Reader) (*configurations.Configuration, error) {
	c, _, err := v.inBaseline(r)
	return c, err
}

// inBaseline returns the review's baseline and a Reader of it or, if there is none, nil and r.
func (v *Review) inBaseline(r *resource.Reader) (*configurations.Configuration, *resource.Reader, error) {
	if v.State != Finished || !baseurl.IsLocal(v.Baseline) {
		return nil, r, nil
	}
	c, err := configurations.Get(r, v.Baseline)
	if errors.Is(err, fault.NoSuchConfiguration) || resource.IsAbsent(err) || err == nil && (!c.Baseline || c.Global) {
		return nil, r, nil
	} else if err != nil {
		return nil, nil, err
	}
	frozen, err := r.In(c.Context())
	if err != nil {
		return nil, nil, err
	}
	same, err := Get(frozen, v.Document.IRI, v.Key())
	if resource.IsAbsent(err) || err == nil && same.State != Finished {
		return nil, r, nil
	}
	return c, frozen, err
}

// readItems returns a Progress without verdicts.
func (v *Review) readItems(r *resource.Reader) (*Progress, error) {
	outline, err := documents.Read(r, v.Document.IRI)
	if err != nil {
		return nil, err
	}
	p := &Progress{Review: v, Outline: outline, byIRI: make(map[rdf.IRI]*Item, len(outline.Entries))}
	for _, e := range outline.Entries {
		if e.Kind != documents.Requirement || !e.IsMember || p.byIRI[e.Target] != nil {
			continue
		}
		res, err := v.item(r, e.Target)
		if err != nil {
			return nil, err
		} else if res == nil {
			continue
		}
		it := &Item{Resource: res, Number: e.Number, Verdicts: make([]*Verdict, len(v.Reviewers))}
		p.Items, p.byIRI[e.Target] = append(p.Items, it), it
	}
	return p, nil
}

// item returns a member of the document if the review covers it, and else nil. It leaves out the requirements
// of other projects, which the reviewers may not be able to read and the baseline would not hold.
func (v *Review) item(r *resource.Reader, iri rdf.IRI) (*resource.Resource, error) {
	res, err := r.Get(iri)
	switch {
	case resource.IsAbsent(err):
		return nil, nil
	case err != nil:
		return nil, err
	case documents.KindOf(res) != documents.Requirement || res.Project.Key != v.Document.Project.Key || isRetired(res):
		return nil, nil
	}
	return res, nil
}

// isRetired reports whether a resource is in its workflow's last state, past approval, as an obsolete one is.
func isRetired(res *resource.Resource) bool {
	if res.Shape.Approval() == nil {
		return false
	}
	workflow, at := res.Shape.Workflow, res.Position()
	_, approvable := workflow.StepsToApproval(at)
	return !approvable && at.State == workflow.States[len(workflow.States)-1]
}
