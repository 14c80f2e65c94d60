package form

import (
	"cmp"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/vocab"
)

// A Text is one value as the user sees and edits it.
type Text struct {
	Text   string
	Markup bool // Text is XHTML
}

// An entry is one of a field's values.
type entry = Text

// TextOf returns a literal as it is edited: as markup if it has elements, and else as plain text.
func TextOf(term rdf.Term) Text {
	plain := literal.PlainText(term)
	if literal.IsMarkup(term) && strings.Contains(term.Value(), "<") && plain != term.Value() {
		return Text{normalized(term.Value()), true}
	}
	return Text{Text: normalized(plain)}
}

// TypedText returns the text that a request has in a parameter, and false if it has none. It is markup
// if the parameter's checkbox was ticked, as the editor does.
func TypedText(x *exchange.Exchange, name string) (Text, bool) {
	text, ok := x.Lookup(name)
	return Text{normalized(text), x.Parameter(markupPrefix+name) != ""}, ok
}

// normalized returns a text as it comes back from a browser that showed it.
func normalized(text string) string { return xmltext.Clean(lineEnds.Replace(text)) }

func withLineEndsOf(old rdf.Term, text string) string {
	if strings.Contains(old.Value(), "\r\n") {
		return strings.ReplaceAll(text, "\n", "\r\n")
	}
	return text
}

// Digest returns a short name for the text, by which a page can later tell whether someone has changed it.
func (t Text) Digest() string { return digest([]Text{t}) }

// Term returns the literal that takes the place of old, which may be zero, and keeps its language and line ends. The files
// pasted into it belong to a resource, or for "" to a new one; see Write. label names the text in an error.
func (t Text) Term(x *exchange.Exchange, old rdf.Term, of rdf.IRI, label string) (rdf.Term, error) {
	text := withLineEndsOf(old, strings.TrimRight(t.Text, " \t\n"))
	if t.Markup {
		text = withFilePaths(text, cmp.Or(of, unnamed))
	}
	switch {
	case t.Markup && old.Datatype() == vocab.RDFHTML:
		return rdf.Typed(text, vocab.RDFHTML), nil
	case t.Markup:
		return xhtml(text, old, x.MaxNesting, label)
	case old.Language() != "" || literal.IsMarkup(old):
		return literal.Edited(old, text, literal.Plain), nil
	}
	return rdf.String(text), nil
}

// xhtml returns typed markup as an XML literal in XHTML's namespace, which other tools look for.
// An edit of markup that came without that namespace does not add it. An XML literal has no
// language of its own, so that of a plain text goes into the markup.
func xhtml(text string, old rdf.Term, maxNesting int, label string) (rdf.Term, error) {
	const namespace = "http://www.w3.org/1999/xhtml"
	if !xmltext.WellFormed(text, maxNesting) {
		return rdf.Term{}, fault.BadMarkup.With(label)
	}
	declares := func(markup string) bool {
		return strings.Contains(markup, `="`+namespace+`"`) || strings.Contains(markup, `='`+namespace+`'`)
	}
	switch cameWithout := literal.IsMarkup(old) && strings.Contains(old.Value(), "<") && !declares(old.Value()); {
	case old.Language() != "":
		text = `<div xmlns="` + namespace + `" xml:lang="` + old.Language() + `">` + text + `</div>`
	case !declares(text) && !cameWithout:
		text = `<div xmlns="` + namespace + `">` + text + `</div>`
	}
	return rdf.Typed(text, vocab.RDFXMLLiteral), nil
}
