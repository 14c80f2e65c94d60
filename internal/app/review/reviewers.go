package review

import (
	"slices"
	"strconv"

	"oslcd/internal/app/accounts"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// MaxReviewers is how many reviewers a review may have.
const MaxReviewers = 50

// Candidates returns the persons who can review in a project: its writers or,
// on a server without users, the first thousand persons. It is for those who may write there.
func Candidates(r *resource.Reader, project *catalog.Project) ([]rdf.IRI, error) {
	persons, hasUsers, err := accounts.Writers(r, project)
	if err != nil || hasUsers {
		return persons, err
	}
	main, err := r.In(nil) // a configuration may lack the project that has the persons
	if err != nil {
		return nil, err
	}
	where := query.Equals(vocab.RDFType, vocab.FOAFPersonClass.Term())
	found, _, err := listing.Find(main, listing.Listing{Query: query.Query{Where: where}, Page: query.Page{Limit: 1000}})
	for _, person := range found {
		persons = append(persons, person.IRI)
	}
	return persons, err
}

// setReviewers gives the review other reviewers. Those that it has already may stay, whatever their roles are now.
func (v *Review) setReviewers(r *resource.Reader, wanted []rdf.IRI) error {
	writers, hasUsers, err := accounts.Writers(r, v.Document.Project)
	if err != nil {
		return err
	}
	main, err := r.In(nil)
	if err != nil {
		return err
	}
	var reviewers []rdf.IRI
	for _, iri := range wanted {
		if slices.Contains(reviewers, iri) || len(reviewers) > MaxReviewers {
			continue
		}
		able := slices.Contains(v.Reviewers, iri) || slices.Contains(writers, iri)
		if !able && !hasUsers {
			person, err := main.Get(iri)
			if err != nil && !resource.IsAbsent(err) {
				return err
			}
			able = err == nil && person.Shape.Is(vocab.FOAFPersonClass)
		}
		if !able {
			return fault.CannotReview.With(strconv.Quote(string(iri)), v.Document.Project.Key)
		}
		reviewers = append(reviewers, iri)
	}
	if len(reviewers) == 0 || len(reviewers) > MaxReviewers {
		return fault.ReviewerCount.With(strconv.Itoa(MaxReviewers))
	}
	v.Reviewers = reviewers
	return nil
}

// SetReviewers replaces the reviewers. The verdicts of one who leaves stay stored, and no longer count.
func SetReviewers(w *resource.Writer, v *Review, reviewers []rdf.IRI) error {
	if err := v.MayManage(w.Reader); err != nil {
		return err
	}
	if err := v.setReviewers(w.Reader, reviewers); err != nil {
		return err
	}
	return v.put(w)
}

// Reviewer returns in whose name the caller gives verdicts: their own or, where nobody signs in, a named one.
func (v *Review) Reviewer(r *resource.Reader, named rdf.IRI) (rdf.IRI, error) {
	if err := v.MayChange(r); err != nil {
		return "", err
	}
	self := r.Caller.Person
	switch {
	case self == "" && named == "":
		return "", fault.NameTheReviewer
	case self == "":
		self = named
	}
	if !slices.Contains(v.Reviewers, self) || named != "" && named != self {
		return "", fault.NotAReviewer.With(v.quoted())
	}
	return self, nil
}
