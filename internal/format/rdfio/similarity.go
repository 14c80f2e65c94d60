package rdfio

import (
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// Traits are the values that distinguish two resources with the same URI or
// identifier, as in two stores or lists that both count from 1. Any may be missing.
type Traits struct {
	Shape              *shapes.Shape
	Created, Modified  string // as xsd:dateTime
	Title, Description string // as plain text
}

// traitsOf returns the traits of a subject that has a shape.
func traitsOf(d rdf.Description, shape *shapes.Shape) Traits {
	text := func(property rdf.IRI) string { return literal.PlainText(d.Graph.Object(d.Subject, property)) }
	return Traits{shape, text(vocab.DCCreated), text(vocab.DCModified), text(shape.TitleProperty()), text(vocab.DCDescription)}
}

// before returns the traits that a resource had before a change.
func (t Traits) before(change *record.Change) Traits {
	subject := change.IRI.Term()
	undo := func(value string, property rdf.IRI) string {
		removed := change.Removed.Object(subject, property)
		if removed.IsZero() && change.Added.Object(subject, property).IsZero() {
			return value
		}
		return literal.PlainText(removed)
	}
	return Traits{
		t.Shape, undo(t.Created, vocab.DCCreated), undo(t.Modified, vocab.DCModified),
		undo(t.Title, t.Shape.TitleProperty()), undo(t.Description, vocab.DCDescription),
	}
}

// A Similarity says whether an imported subject is the stored resource that it names.
type Similarity int

// The likenesses.
const (
	Same      Similarity = iota
	Doubtful             // it may be an edited copy, or an unrelated resource
	Different            // its kind or its times show that it is an unrelated resource
)

// Compare returns the likeness of an imported subject to a stored resource. Since an
// export may be old, a subject with the same creation time may match any earlier state.
func Compare(r *resource.Reader, given Traits, res *resource.Resource) (Similarity, error) {
	stored := traitsOf(res.Description(), res.Shape)
	similarity := compareTraits(given, stored)
	if similarity == Same || !compareTimes(given.Created, stored.Created).equal {
		return similarity, nil
	}
	earlier := stored
	for change, err := range r.View.Changes(r.Context, store.ChangeRange{Of: res.IRI, Reverse: true}) {
		if err != nil {
			return similarity, err
		}
		earlier = earlier.before(change)
		if earlier.Created == stored.Created && compareTraits(given, earlier) == Same {
			return Same, nil
		}
	}
	return similarity, nil
}

func compareTraits(given, stored Traits) Similarity {
	created, modified := compareTimes(given.Created, stored.Created), compareTimes(given.Modified, stored.Modified)
	if given.Shape != nil && stored.Shape != nil && given.Shape.Root().Class != stored.Shape.Root().Class {
		if created.provesSame() && AreAlike(given.Title, stored.Title) {
			return Same
		}
		return Different
	}
	if created.provesSame() || created.known && modified.provesSame() {
		return Same
	}
	const minDescription = 20 // letters; shorter descriptions, such as "to do", agree by chance
	sameDescription := foldEqual(given.Description, stored.Description)
	sameLongDescription := func() bool { return sameDescription && len(lenient.Fold(given.Description)) >= minDescription }
	sameTexts := given.Title == "" && given.Description == "" || sameDescription && (given.Title == "" || foldEqual(given.Title, stored.Title))
	// An edit of a file does not produce a new time of modification, but another server does.
	modifiedElsewhere := modified.known && !modified.equal && !modified.round
	switch {
	case !created.known:
		if AreAlike(given.Title, stored.Title) || sameLongDescription() {
			return Same
		}
		return Doubtful
	case !created.equal: // the time of creation may be the one thing that was corrected
		switch {
		case sameTexts && (!modified.known || modified.equal || sameLongDescription()):
			return Same
		case sameTexts && !modifiedElsewhere:
			return Doubtful
		}
		return Different
	}
	// Both were created at the same round time, which proves nothing.
	alike := AreAlike(given.Title, stored.Title) || sameLongDescription()
	erasesDescription := given.Description == "" && stored.Description != ""
	switch {
	case sameTexts, alike && !modifiedElsewhere && !erasesDescription:
		return Same
	case alike || !modifiedElsewhere:
		return Doubtful
	}
	return Different
}

// A timeMatch is the result of comparing an imported time with a stored one.
type timeMatch struct {
	known bool // both are times
	equal bool
	round bool // the imported one is; see isRound
}

func (m timeMatch) provesSame() bool { return m.equal && !m.round }

func compareTimes(given, stored string) timeMatch {
	first, ok := literal.ParseInstant(given)
	if !ok {
		return timeMatch{}
	}
	second, ok := literal.ParseInstant(stored)
	return timeMatch{known: ok, equal: ok && first.Equal(second), round: isRound(first)}
}

// isRound reports whether a time is one that unrelated resources often share: a date
// without a time of day, a multiple of five minutes, or the last second or minute of an hour.
func isRound(t time.Time) bool {
	if t.Minute() == 59 && t.Second() == 59 {
		return t.Nanosecond() == 0 || t.Nanosecond() >= 999_000_000
	}
	return t.Second() == 0 && t.Nanosecond() == 0 && (t.Minute()%5 == 0 || t.Minute() == 59)
}

// needsImportTime reports whether a new resource gets the time of the import as its time of
// modification. It would otherwise get its time of creation. If that is round, an edited
// export of the resource could not be told from another store's resource of the same day.
func needsImportTime(d rdf.Description) bool {
	created := d.Graph.Object(d.Subject, vocab.DCCreated)
	if created.IsZero() || !d.Graph.Object(d.Subject, vocab.DCModified).IsZero() {
		return false
	}
	instant, ok := literal.ParseInstant(created.Value())
	return !ok || isRound(instant)
}

func foldEqual(a, b string) bool { return a == b || lenient.Fold(a) == lenient.Fold(b) }

// AreAlike reports whether one text contains the other, comparing only letters and digits.
// Sharing most words is not enough, since the requirements of any two lists do that.
func AreAlike(a, b string) bool {
	if a == b {
		return true
	}
	a, b = lenient.Fold(a), lenient.Fold(b)
	return strings.Contains(a, b) || strings.Contains(b, a)
}

// A SimilarityCounts counts the resources that an import names, by their likeness.
type SimilarityCounts struct {
	Total, Dissimilar int // all of them, and those that are not the Same
	different         bool
}

// Add counts one resource.
func (t *SimilarityCounts) Add(similarity Similarity) {
	t.Total++
	if similarity != Same {
		t.Dissimilar++
	}
	t.different = t.different || similarity == Different
}

// LooksUnrelated reports whether the import would overwrite unrelated resources. Any one
// resource may have been rewritten, so doubtful ones count only if they are the majority.
func (t *SimilarityCounts) LooksUnrelated() bool { return t.different || 2*t.Dissimilar > t.Total }

// Truncate truncates a text to the length that a message or a preview shows.
func Truncate(text string) string {
	const maxRunes = 160
	return literal.Truncate(text, maxRunes)
}
