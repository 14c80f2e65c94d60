package rdfio

import (
	"strings"

	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Traits are what tells one resource from another that has the same URI or
// identifier, as in two stores or lists that both count from 1. Any may be missing.
type Traits struct {
	Shape              *shapes.Shape
	Created, Modified  string // as xsd:dateTime
	Title, Description string // as plain text
}

// TraitsOf returns the traits of a subject that has a shape.
func TraitsOf(d rdf.Description, shape *shapes.Shape) Traits {
	text := func(property rdf.IRI) string { return literal.PlainText(d.Graph.Object(d.Subject, property)) }
	return Traits{shape, text(vocab.DCCreated), text(vocab.DCModified), text(shape.TitleProperty()), text(vocab.DCDescription)}
}

// A Likeness says whether what an import brings is the resource that it names.
type Likeness int

// The likenesses.
const (
	Same      Likeness = iota
	Doubtful           // its texts are others, which an edit could explain
	Different          // it is of another kind, or was created at another time too
)

// Compare returns how like a stored resource the one is that an import brings.
func Compare(given, stored Traits) Likeness {
	sameCreation, dated := sameInstant(given.Created, stored.Created)
	otherKind := given.Shape != nil && stored.Shape != nil && given.Shape.Root().Class != stored.Shape.Root().Class
	if sameCreation && (!otherKind || AreAlike(given.Title, stored.Title)) {
		return Same
	}
	if otherKind {
		return Different
	}
	description, storedDescription := lenient.Fold(given.Description), lenient.Fold(stored.Description)
	if dated {
		// The time of creation may be the one thing that was corrected.
		sameModification, _ := sameInstant(given.Modified, stored.Modified)
		sameTitle := given.Title == "" || lenient.Fold(given.Title) == lenient.Fold(stored.Title)
		if sameModification || sameTitle && (description == "" || description == storedDescription) {
			return Same
		}
		return Different
	}
	const telling = 20 // letters of a description; shorter ones, such as "to do", agree by chance
	if AreAlike(given.Title, stored.Title) || len(description) >= telling && description == storedDescription {
		return Same
	}
	return Doubtful
}

// sameInstant reports whether two texts are one time, and whether both are times at all.
func sameInstant(a, b string) (same, known bool) {
	first, firstKnown := literal.ParseInstant(a)
	second, secondKnown := literal.ParseInstant(b)
	known = firstKnown && secondKnown
	return known && first.Equal(second), known
}

// AreAlike reports whether one text is the other with something added, going by letters
// and digits. Sharing most words would not do, since the requirements of any two lists do that.
func AreAlike(a, b string) bool {
	a, b = lenient.Fold(a), lenient.Fold(b)
	return strings.Contains(a, b) || strings.Contains(b, a)
}

// A Tally counts the resources that an import names, by their likeness.
type Tally struct {
	Known, Unlike int // all of them, and those that are not the Same
	different     bool
}

// Add counts one resource.
func (t *Tally) Add(likeness Likeness) {
	t.Known++
	if likeness != Same {
		t.Unlike++
	}
	t.different = t.different || likeness == Different
}

// Stops reports whether the import would overwrite unrelated resources. Any one
// resource may be rewritten, so doubt counts only if it is about most of them.
func (t *Tally) Stops() bool { return t.different || 2*t.Unlike > t.Known }

// Clip returns as much of a text as a message or a preview shows.
func Clip(text string) string {
	const most = 160
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return text
}
