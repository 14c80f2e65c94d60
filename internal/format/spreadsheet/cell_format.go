package spreadsheet

import (
	"cmp"
	"iter"
	"slices"
	"sync"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A cellFormatter formats values as the texts of cells. An export writes these, and an
// import compares with them to find the cells that were not edited.
type cellFormatter struct {
	baseURL *baseurl.Base
	schema  *shapes.Schema
	people  *peopleIndex
}

type shownValue struct {
	text string
	term rdf.Term
}

// values returns a subject's values of a property, which p describes or is nil.
// A cell does not show a node without a name, nor a text's other languages.
func (s *cellFormatter) values(d rdf.Description, property rdf.IRI, p *shapes.Property) (shown []shownValue, unseen []rdf.Term) {
	return s.valuesOf(d.Graph.Objects(d.Subject, property), namesOf(d.Graph), p)
}

// namesOf returns a function that gives the names of a graph's nodes, computed on the first call.
func namesOf(g rdf.Graph) func() map[rdf.Term]string {
	return sync.OnceValue(func() map[rdf.Term]string { return graphs.NamesIn(g) })
}

// valuesOf is values for given terms. names is namesOf their graph.
func (s *cellFormatter) valuesOf(terms iter.Seq[rdf.Term], names func() map[rdf.Term]string, p *shapes.Property) (shown []shownValue, unseen []rdf.Term) {
	for term := range terms {
		if text := s.text(names, term, p); text == "" || isSingleText(p) && len(shown) > 0 {
			unseen = append(unseen, term)
		} else {
			shown = append(shown, shownValue{text, term})
		}
	}
	return shown, unseen
}

func (s *cellFormatter) text(names func() map[rdf.Term]string, term rdf.Term, p *shapes.Property) string {
	p = declared(p)
	if p != nil {
		if i := slices.IndexFunc(p.Allowed, func(c shapes.Choice) bool { return c.Value == term }); i >= 0 {
			if meant, _ := p.Choose(rdf.String(p.Allowed[i].Label)); meant == term {
				return p.Allowed[i].Label
			}
		}
	}
	switch identifier, isResource := resource.IdentifierOf(term.IRI()); {
	case term.IsLiteral():
		return literal.PlainText(term)
	case term.IsBlank():
		return lenient.Normalize(names()[term])
	case p != nil && p.IsPerson():
		return cmp.Or(s.people.nameOf(term.IRI()), s.uri(term.IRI()))
	case p != nil && p.IsLink() && isResource:
		return identifier
	}
	return s.uri(term.IRI())
}

// uri returns the text that asURI reads as an IRI.
func (s *cellFormatter) uri(iri rdf.IRI) string {
	text := string(s.baseURL.Absolute(iri))
	if !naming.IsURI(text) {
		return "<" + text + ">"
	}
	return text
}

// cellOf returns the cell that holds values. Texts are quoted, which keeps an
// import from normalizing them and from reading them as numbers or dates.
func cellOf(shown []shownValue, p *shapes.Property) (cell grid.Cell) {
	texts := make([]string, len(shown))
	for i, v := range shown {
		kind := literal.KindOf(v.term.Datatype())
		texts[i] = v.text
		cell.Quoted = cell.Quoted || !v.term.IsIRI() && (kind == literal.Text || kind == literal.Other)
	}
	cell.Text = joinItems(texts, p)
	return cell
}
