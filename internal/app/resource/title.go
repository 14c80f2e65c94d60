package resource

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// maxTitleLength is in characters, without the ellipsis.
const maxTitleLength = 80

// TitleFromText returns a title, as plain text, for a requirement or a note that has only a text: its
// beginning, cut between words. It returns "" for a text without words, such as a picture alone.
func TitleFromText(text rdf.Term) string {
	words := wordsOf(text)
	start, isCut := strings.CutSuffix(literal.Truncate(words, maxTitleLength), "…")
	if !isCut || start+"…" == words {
		return words
	}
	if space := strings.LastIndexByte(start, ' '); words[len(start)] != ' ' && space > len(start)/2 {
		start = start[:space]
	}
	return strings.TrimRightFunc(start, func(c rune) bool { return unicode.IsSpace(c) || strings.ContainsRune(",;:.", c) }) + "…"
}

func wordsOf(text rdf.Term) string { return strings.Join(strings.Fields(literal.PlainText(text)), " ") }

// MadeTitle is TitleFromText, but has a title for a picture too. It returns "" for an empty text.
func MadeTitle(text rdf.Term) string {
	if strings.TrimSpace(text.Value()) == "" {
		return ""
	}
	return cmp.Or(TitleFromText(text), "Untitled")
}

// HasMadeTitle reports whether the resource is a requirement or a note whose title only repeats its text.
func (r *Resource) HasMadeTitle() bool {
	return (r.Shape.Is(vocab.RMRequirementClass) || r.Shape.Is(terms.OwnNoteClass)) && repeatsText(r.Record)
}

func repeatsText(rec *record.Record) bool {
	title, text := wordsOf(rec.Value(vocab.DCTitle)), rec.Value(vocab.DCDescription)
	made := MadeTitle(text)
	return made != "" && (title == made || title == wordsOf(text))
}

// followText lets a title that was made from the text follow it. That is so only for what stands in an outline, where
// such a title is not shown. A client that knows no outlines may well send one sentence as both, and expects each to stay.
func (e *edit) followText(u Update) error {
	changesTitle := e.changed(vocab.DCTitle)
	if e.isNew() || u.KeepsTitle || u.reverting || e.importing && !e.fromRow || changesTitle && !e.fromRow ||
		!changesTitle && !e.changed(vocab.DCDescription) || !e.old.HasMadeTitle() {
		return nil
	}
	placed, err := e.View.Count(e.Context, query.And{query.Equals(terms.OwnTarget, e.self), NoResource})
	follows := placed > 0
	if err == nil && follows && changesTitle { // a table whose text was edited has the former title, each time that it is imported
		follows, err = e.hadMadeTitle(wordsOf(e.after.First(vocab.DCTitle)))
	}
	titles, made := slices.Clone(e.before.Values[vocab.DCTitle]), MadeTitle(e.after.First(vocab.DCDescription))
	if err != nil || !follows || made == "" {
		return err
	}
	if e.changed(vocab.DCDescription) {
		titles[0] = literal.Edited(titles[0], made, literal.Plain)
	}
	e.after.Set(vocab.DCTitle, titles...)
	return nil
}

// hadMadeTitle reports whether one of the latest revisions had a title, as one that was made from its text.
func (e *edit) hadMadeTitle(title string) (bool, error) {
	const most = 20
	rec := &record.Record{Header: e.old.Header}
	for i := 0; i < most && rec.Version > 1; i++ {
		switch err := e.View.Load(rec, store.Key{IRI: e.old.IRI, AsOf: rec.Version - 1}, nil); {
		case errors.Is(err, store.ErrNotFound):
			return false, nil
		case err != nil:
			return false, err
		case wordsOf(rec.Value(vocab.DCTitle)) == title:
			return repeatsText(rec), nil
		}
	}
	return false, nil
}
