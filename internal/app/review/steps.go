package review

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
)

// A Draft is what a new review begins with.
type Draft struct {
	Title     string // "Review 1" and so on, if it is empty
	Message   string
	Reviewers []rdf.IRI
}

// Start sends a document to reviewers, and submits those of its requirements that are drafts.
func Start(w *resource.Writer, document rdf.IRI, d Draft) (*Review, error) {
	head, err := w.DocumentHead(document)
	if err != nil {
		return nil, err
	}
	if err := w.MayChange(head); err != nil {
		return nil, err
	}
	earlier, err := List(w.Reader, head)
	if err != nil {
		return nil, err
	}
	if open := Current(earlier); open != nil {
		return nil, fault.ReviewIsOpen.With(resource.NameInMessage(head), open.quoted())
	}
	v := &Review{Document: head, State: Open, Creator: w.Caller.Person, Created: w.Tx.Now()}
	v.IRI = resource.ReviewParts.IRI(document, resource.NewPartKey())
	v.Title, err = cleanText("title", cmp.Or(strings.Join(strings.Fields(d.Title), " "), NextTitle(earlier)), MaxTitleLength)
	if err != nil {
		return nil, err
	}
	v.Message, err = cleanText("message", d.Message, MaxTextLength)
	if err != nil {
		return nil, err
	}
	if err := v.setReviewers(w.Reader, d.Reviewers); err != nil {
		return nil, err
	}
	if err := v.submitItems(w); err != nil {
		return nil, err
	}
	return v, v.put(w)
}

// NextTitle returns the title that a review gets after some others, unless it is given one.
func NextTitle(earlier []*Review) string { return "Review " + strconv.Itoa(len(earlier)+1) }

func (v *Review) submitItems(w *resource.Writer) error {
	p, err := v.readItems(w.Reader)
	if err != nil {
		return err
	} else if len(p.Items) == 0 {
		return fault.NothingToReview.With(resource.NameInMessage(v.Document))
	}
	for _, it := range p.Items {
		if steps, _ := stepsToApproval(it.Resource); len(steps) > 1 {
			if err := take(w, it, steps[0]); err != nil {
				return err
			}
		}
	}
	return nil
}

func stepsToApproval(res *resource.Resource) (steps []*shapes.Action, ok bool) {
	if res.Shape.Approval() == nil {
		return nil, false
	}
	return res.Shape.Workflow.StepsToApproval(res.Position())
}

func take(w *resource.Writer, it *Item, action *shapes.Action) error {
	_, err := w.Update(it.IRI, resource.Update{Partial: true, Action: action.Name})
	return err
}

// BaselineName returns what a review's baseline is called unless it is given a name.
func (v *Review) BaselineName() string {
	const roomForDocument = 50
	document := []rune(v.Document.ShortTitle())
	return strings.TrimSpace(string(document[:min(len(document), roomForDocument)])) + ", " + v.Title
}

// Finish ends a review in which all reviewers have approved all items. It approves each in their
// names, as far as its workflow leads there, and makes a baseline of the project, under a name that may be empty.
func Finish(w *resource.Writer, v *Review, baseline string) error {
	if err := v.MayChange(w.Reader); err != nil {
		return err
	}
	p, err := ReadProgress(w.Reader, v)
	switch {
	case err != nil:
		return err
	case len(p.Items) == 0:
		return fault.NothingToReview.With(resource.NameInMessage(v.Document))
	case !p.IsComplete():
		return fault.ReviewNotApproved.With(strconv.Itoa(p.Tally.Objected), strconv.Itoa(p.Tally.Waiting))
	}
	by := make([]rdf.Term, len(v.Reviewers))
	for i, reviewer := range v.Reviewers {
		by[i] = reviewer.Term()
	}
	for _, it := range p.Items {
		if _, ok := stepsToApproval(it.Resource); !ok {
			continue
		}
		if err := w.Approve(it.Resource, by); err != nil {
			return err
		}
	}
	v.Baseline = configurations.NextIRI(w.Reader) // so that the baseline holds the review as it stays
	if err := v.end(w, Finished); err != nil {
		return err
	}
	d := configurations.Draft{Name: strings.TrimSpace(baseline)}
	if d.Name == "" {
		d.Name, d.AdjustName = v.BaselineName(), true
	}
	d.Description = v.Document.Caption() + " as it was approved in " + v.Title + "."
	stream, _ := w.Configuration.Of(v.Document.Project.Key)
	_, err = configurations.AddBaseline(w, cmp.Or(stream.IRI, configurations.MainIRI(stream.Project)), d)
	return err
}

func (v *Review) end(w *resource.Writer, as State) error {
	v.State, v.EndedBy, v.Ended = as, w.Caller.Person, w.Tx.Now()
	return v.put(w)
}

// Cancel ends a review without a result. The items that await approval go back
// to their initial state, unless the open review of another document has them too.
func Cancel(w *resource.Writer, v *Review) error {
	if err := v.MayManage(w.Reader); err != nil {
		return err
	}
	p, err := v.readItems(w.Reader)
	if err != nil {
		return err
	}
	elsewhere, err := v.inOtherReviews(w.Reader)
	if err != nil {
		return err
	}
	for _, it := range p.Items {
		if steps, _ := stepsToApproval(it.Resource); len(steps) != 1 || elsewhere[it.IRI] {
			continue
		}
		actions := it.Actions()
		back := slices.IndexFunc(actions, func(a *shapes.Action) bool { return a.To == it.Shape.Workflow.Initial && !a.Asks() })
		if back < 0 {
			continue
		}
		if err := take(w, it, actions[back]); err != nil {
			return err
		}
	}
	return v.end(w, Cancelled)
}

// inOtherReviews returns the members of the documents that the project's other open reviews are of.
func (v *Review) inOtherReviews(r *resource.Reader) (map[rdf.IRI]bool, error) {
	where := query.And{isReview, query.Equals(terms.OwnReviewStatus, rdf.String(string(Open))), resource.NoResource}
	result, err := r.View.Find(r.Context, query.Query{Where: where}, query.Page{})
	if err != nil {
		return nil, err
	}
	members := map[rdf.IRI]bool{}
	for _, hit := range result.Hits {
		var other record.Record
		if err := r.View.Load(&other, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		of, kind := resource.OwnerOf(other.Description())
		if kind != resource.ReviewParts || other.IRI == v.IRI || other.Project != v.Project {
			continue
		}
		document, err := resource.RecordAt(r.View, of)
		if err != nil {
			return nil, err
		}
		for _, member := range resource.MembersOf(document) {
			members[member] = true
		}
	}
	return members, nil
}
