package comments

import (
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/markdown"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// WithText returns the body of a comment that has only a text.
func WithText(text rdf.Term) rdf.Description {
	node := rdf.Blank("comment")
	return rdf.Description{Subject: node, Graph: rdf.Graph{{Subject: node, Predicate: vocab.DCDescription, Object: text}}}
}

// InMarkdown returns the body of a comment that a user has typed. Its text is a string unless it has
// formatting. Then it is XHTML, and the Markdown is kept beside it. Call it outside a write, which it would hold up.
func InMarkdown(source string) rdf.Description {
	source = strings.TrimLeft(strings.TrimRight(strings.ReplaceAll(source, "\r\n", "\n"), " \t\n"), "\n")
	body := WithText(literalOf(source))
	if literal.IsMarkup(body.Graph[0].Object) {
		body.Graph.Add(body.Subject, terms.OwnMarkdown, rdf.String(source))
	}
	return body
}

func literalOf(source string) rdf.Term {
	xhtml, ok := markdown.Typed(source, isAttachment)
	if !ok {
		return rdf.String(strings.TrimSpace(source))
	}
	return rdf.Typed(`<div xmlns="http://www.w3.org/1999/xhtml">`+xhtml+`</div>`, vocab.RDFXMLLiteral)
}

func isAttachment(path string) bool {
	of, _, ok := attachments.CutContentIRI(rdf.IRI(path))
	_, isResource := resource.IdentifierOf(of)
	return ok && isResource
}

// Source returns the Markdown that gives the comment's text. If there is none, as for a
// text that a client sent or a plain one with *stars*, it returns the plain text and false.
func (c Comment) Source() (source string, isMarkdown bool) {
	return sourceOf(c.Text(), c.Value(terms.OwnMarkdown))
}

// sourceOf does not trust the stored Markdown, which a client or an import can set to anything.
func sourceOf(text, stored rdf.Term) (string, bool) {
	if !literal.IsMarkup(text) {
		stored = text
	}
	if stored.IsLiteral() && literalOf(stored.Value()) == text {
		return stored.Value(), true
	}
	return strings.TrimSpace(literal.PlainText(text)), false
}
