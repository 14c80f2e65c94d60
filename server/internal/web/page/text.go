package page

import (
	"html/template"

	"oslcd/internal/format/richtext"
	"oslcd/rdf"
)

// DefaultTextLimit is how many bytes of a long text a page shows unless it is asked for all.
const DefaultTextLimit = richtext.DefaultLimit

// A Text is a literal that may be too long to show whole, for the component "text".
type Text struct {
	Term  rdf.Term
	Limit int    // in bytes; 0 for all
	Whole string // the link to all of it
}

// An Excerpt is the markup of a Text.
type Excerpt = richtext.Excerpt

// Rich returns a literal as markup that is safe in a page; see richtext.HTML. LocateAttachments completes its pictures.
func Rich(term rdf.Term) template.HTML { return richtext.HTML(term) }

// Excerpt returns the start of the text, as Rich would show it.
func (t Text) Excerpt() Excerpt { return richtext.Start(t.Term, t.Limit) }
