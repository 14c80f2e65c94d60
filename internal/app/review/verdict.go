package review

import (
	"slices"
	"strconv"
	"strings"
	"time"
	"unicode/utf8"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An Outcome is what one reviewer, or all of them together, say of a requirement.
type Outcome string

// The outcomes.
const (
	Approved Outcome = "approved"
	Objected Outcome = "objected"
	// Waiting is for an item that lacks a verdict on its present text, and has no objection to it.
	Waiting Outcome = "waiting"
	// None is for a Decision that takes a verdict back.
	None Outcome = "none"
)

// VerdictsPath follows a review's IRI in those of its verdicts.
const VerdictsPath = "/verdicts"

// The most characters of a review's title, and of its message or a verdict's reason.
const (
	MaxTitleLength = 80
	MaxTextLength  = 4000
)

// A Decision is what a reviewer says of one text of a requirement.
type Decision struct {
	Item    rdf.IRI
	Digest  string // the TextDigest of what they have read
	Outcome Outcome
	Reason  string
}

// A Verdict is a stored Decision. It never changes: another takes its place under a new
// IRI, so a merge cannot join the outcome of one with the digest of another.
type Verdict struct {
	Decision
	IRI     rdf.IRI
	By      rdf.IRI
	At      time.Time
	Version rdf.IRI // the revision of the item that had the text
}

func verdictOf(rec *record.Record) *Verdict {
	v := &Verdict{
		IRI: rec.IRI, By: rec.Value(vocab.DCCreator).IRI(), At: resource.TimeOf(rec, vocab.DCCreated), Version: rec.Value(terms.OwnReviewedVersion).IRI(),
		Decision: Decision{
			Item: rec.Value(terms.OwnReviewedItem).IRI(), Digest: rec.Value(terms.OwnReviewedDigest).Value(),
			Outcome: Objected, Reason: literal.PlainText(rec.Value(vocab.DCDescription)),
		},
	}
	if rec.Value(vocab.RDFType) == terms.OwnApprovalClass.Term() {
		v.Outcome = Approved
	}
	return v
}

// verdicts returns the review's stored verdicts that meet some conditions.
func (v *Review) verdicts(r *resource.Reader, where ...query.Condition) ([]*Verdict, error) {
	parts, err := r.Parts(v.Document, resource.ReviewParts, append(where, query.Equals(terms.OwnInReview, v.IRI.Term()))...)
	verdicts := make([]*Verdict, len(parts))
	for i, rec := range parts {
		verdicts[i] = verdictOf(rec)
	}
	return verdicts, err
}

// GetVerdict returns one of the review's verdicts, and its record.
func (v *Review) GetVerdict(r *resource.Reader, key string) (*Verdict, *record.Record, error) {
	rec, err := r.Part(v.Document, v.verdictIRI(key))
	if err != nil {
		return nil, nil, err
	}
	return verdictOf(rec), rec, nil
}

func (v *Review) verdictIRI(key string) rdf.IRI { return v.IRI + VerdictsPath + "/" + rdf.IRI(key) }

// cleanText returns what somebody typed as it is stored, unless it is too long.
func cleanText(name, text string, limit int) (string, error) {
	text = strings.TrimSpace(xmltext.Clean(strings.ReplaceAll(text, "\r\n", "\n")))
	if utf8.RuneCountInString(text) > limit {
		return "", fault.ReviewTextTooLong.With(strconv.Quote(name), strconv.Itoa(limit))
	}
	return text, nil
}

// Decide records a reviewer's verdicts in the place of their earlier ones. It refuses all if one is
// for a text that its item no longer has. For named, see Review.Reviewer.
func Decide(w *resource.Writer, v *Review, named rdf.IRI, decisions ...Decision) error {
	return decide(w, v, named, decisions, true)
}

// DecideRest is Decide that leaves alone what the reviewer has said of an item's present text.
func DecideRest(w *resource.Writer, v *Review, named rdf.IRI, decisions ...Decision) error {
	return decide(w, v, named, decisions, false)
}

func decide(w *resource.Writer, v *Review, named rdf.IRI, decisions []Decision, replace bool) error {
	by, err := v.Reviewer(w.Reader, named)
	if err != nil || len(decisions) == 0 {
		return err
	}
	document, err := resource.RecordAt(w.View, v.Document.IRI)
	if err != nil {
		return err
	}
	earlier, err := v.verdictsBy(w.Reader, by, decisions)
	if err != nil {
		return err
	}
	members, done := graphs.SetOf(resource.MembersOf(document)), map[rdf.IRI]bool{}
	for _, d := range decisions {
		if done[d.Item] {
			return fault.VerdictGivenTwice.With(string(d.Item))
		}
		done[d.Item] = true
		item, err := v.item(w.Reader, d.Item)
		if err != nil {
			return err
		} else if item == nil || !members[d.Item] {
			return fault.NotInReview.With(strconv.Quote(string(d.Item)))
		}
		if err := d.check(item); err != nil {
			return err
		}
		old := earlier[d.Item]
		if !replace && slices.ContainsFunc(old, func(e *Verdict) bool { return e.Digest == d.Digest }) || len(old) == 1 && old[0].Decision == d {
			continue
		}
		if err := v.replaceVerdicts(w, old, Verdict{Decision: d, By: by, Version: item.RevisionIRI(item.Version)}); err != nil {
			return err
		}
	}
	return nil
}

// verdictsBy returns, by item, what a reviewer has said of the items of some decisions.
func (v *Review) verdictsBy(r *resource.Reader, by rdf.IRI, decisions []Decision) (map[rdf.IRI][]*Verdict, error) {
	items := make([]rdf.Term, len(decisions))
	for i, d := range decisions {
		items[i] = d.Item.Term()
	}
	found, err := v.verdicts(r, query.Equals(vocab.DCCreator, by.Term()), query.Equals(terms.OwnReviewedItem, items...))
	byItem := map[rdf.IRI][]*Verdict{}
	for _, verdict := range found {
		byItem[verdict.Item] = append(byItem[verdict.Item], verdict)
	}
	return byItem, err
}

// check refuses a decision that cannot be a verdict on an item, and cleans its reason.
func (d *Decision) check(item *resource.Resource) (err error) {
	d.Reason, err = cleanText("reason", d.Reason, MaxTextLength)
	switch {
	case err != nil || d.Outcome == None:
		return err
	case d.Outcome != Approved && d.Outcome != Objected:
		return fault.BadVerdict.With(strconv.Quote(string(d.Outcome)))
	case d.Outcome == Objected && d.Reason == "":
		return fault.ObjectionNeedsReason.With(resource.NameInMessage(item))
	case d.Digest == "":
		return fault.VerdictNeedsDigest.With(resource.NameInMessage(item))
	case d.Digest != item.TextDigest():
		return fault.ChangedSinceRead.With(resource.NameInMessage(item))
	}
	return nil
}

func (v *Review) replaceVerdicts(w *resource.Writer, old []*Verdict, next Verdict) error {
	for _, verdict := range old {
		if err := w.Tx.Delete(verdict.IRI); err != nil {
			return err
		}
	}
	if next.Outcome == None {
		return nil
	}
	class := terms.OwnObjectionClass
	if next.Outcome == Approved {
		class = terms.OwnApprovalClass
	}
	p := newPart(v.verdictIRI(resource.NewPartKey()), class)
	p.link(terms.OwnInReview, v.IRI)
	p.link(terms.OwnReviewedItem, next.Item)
	p.link(terms.OwnReviewedVersion, next.Version)
	p.text(terms.OwnReviewedDigest, next.Digest)
	p.text(vocab.DCDescription, next.Reason)
	p.link(vocab.DCCreator, next.By)
	p.time(vocab.DCCreated, w.Tx.Now())
	_, _, err := w.PutPart(v.Document.Project, p.Description)
	return err
}
