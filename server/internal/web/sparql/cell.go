package sparql

import (
	"cmp"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	maxTextLength = 500  // in characters
	maxTitles     = 1000 // each costs the read of a resource
)

// A cell is how the page shows a term.
type cell struct {
	Kind    cellKind
	Text    string
	Link    rdf.IRI // in its stored form
	Suffix  string  // a language, or a datatype that the text does not show
	Tooltip string
	Ref     *page.Ref // of a resource of this server

	term  rdf.Term
	label string // that the shapes give an allowed value
}

// A cellKind is also a class in the stylesheet.
type cellKind string

const (
	unboundKind cellKind = "unbound"
	iriKind     cellKind = "iri"
	nameKind    cellKind = "prefixed"
	blankKind   cellKind = "blank"
	numberKind  cellKind = "number"
	valueKind   cellKind = "scalar" // a boolean or a date
	textKind    cellKind = "text"
)

type cellMaker struct {
	schema *shapes.Schema
	base   *baseurl.Base
}

func (m cellMaker) cellOf(term rdf.Term) (c cell) {
	switch {
	case term.IsZero():
		c = cell{Kind: unboundKind, Text: "unbound"}
	case term.IsBlank():
		c = cell{Kind: blankKind, Text: "_:" + term.Value()}
	case term.IsIRI():
		c = m.iriCell(term.IRI())
	default:
		c = m.literalCell(term)
	}
	c.term = term
	c.Text, c.Suffix, c.Tooltip = shorten(c.Text), shorten(c.Suffix), shorten(c.Tooltip)
	return c
}

func shorten(text string) string { return literal.Truncate(text, maxTextLength) }

func (m cellMaker) iriCell(iri rdf.IRI) cell {
	c := cell{Kind: iriKind, Text: string(iri)}
	scheme, _, _ := strings.Cut(c.Text, ":")
	stored := m.base.Local(iri)
	name, hasName := prefixedName(m.schema, iri)
	switch {
	case len(iri) > page.MaxLinkLength:
	case baseurl.IsLocal(stored):
		c.Text, c.Link = string(stored), stored
	case hasName:
		c = cell{Kind: nameKind, Text: name, Tooltip: string(iri), label: m.schema.Label(iri.Term())}
	case strings.EqualFold(scheme, "http") || strings.EqualFold(scheme, "https"):
		c.Link = iri
	}
	return c
}

// literalCell keeps a value's lexical form, which is what a query must compare with. Of markup it shows the text.
func (m cellMaker) literalCell(term rdf.Term) cell {
	datatype := term.Datatype()
	c := cell{Kind: textKind, Text: term.Value()}
	switch kind := literal.KindOf(datatype); {
	case term.Language() != "":
		c.Suffix = "@" + term.Language()
	case literal.IsMarkup(term):
		c.Text, c.Tooltip = strings.Join(strings.Fields(literal.PlainText(term)), " "), m.schema.Name(datatype)
	case datatype == "" || datatype == vocab.XSDString:
	case kind == literal.Text || kind == literal.Other || !literal.Valid(term.Value(), datatype):
		c.Suffix = "^^" + m.schema.Name(datatype)
	case kind == literal.Number:
		c.Kind, c.Tooltip = numberKind, m.schema.Name(datatype)
	default:
		c.Kind, c.Tooltip = valueKind, m.schema.Name(datatype)
	}
	return c
}

// addTitles names the first resources in some rows, as far as the caller may read them.
func addTitles(n *page.Namer, rows [][]cell) {
	refs := map[rdf.IRI]*page.Ref{}
	for _, row := range rows {
		for i := range row {
			c := &row[i]
			if _, ok := resource.IdentifierOf(c.Link); ok && refs[c.Link] == nil && len(refs) < maxTitles {
				ref := n.Ref(nil, graphs.Link{Target: c.Link.Term()})
				refs[c.Link] = &ref
			}
			c.Ref = refs[c.Link]
		}
	}
}

// Label returns what a chart calls the cell.
func (c cell) Label() string {
	if c.Ref != nil {
		return c.Ref.Title
	}
	return cmp.Or(c.label, c.Text)
}
