package web

import (
	"cmp"
	"regexp"
	"strings"
	"time"

	"oslcd/internal/ops"
	"oslcd/internal/schema"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/server/internal/page"
	"oslcd/vocab"
)

// A property is a label with its values, for the template "properties".
type property struct {
	Label, Hint string
	Values      []shown
	More        int // values that are left out
}

// A shown is a value as the template "value" takes it. One of its first four fields is set.
type shown struct {
	Ref  *page.Ref
	Rich rdf.Term
	Time time.Time
	Text string

	Path     string // of the list of all with this value
	Language string
	Inner    []property // of a node inside the resource
	Flag     *flag
}

// A presenter turns the values in one graph into what a page shows.
type presenter struct {
	*page.Namer
	schema *schema.Schema
	graph  rdf.Graph
	about  map[rdf.Term]rdf.Graph // by subject; a node leaves once it is shown, which ends cycles
	labels map[rdf.Triple]string
}

func present(n *page.Namer, s *schema.Schema, g rdf.Graph) *presenter {
	p := &presenter{n, s, g, map[rdf.Term]rdf.Graph{}, ops.LabelsOf(g)}
	for _, t := range g {
		p.about[t.Subject] = append(p.about[t.Subject], t)
	}
	return p
}

// labelOf returns a property's title in a shape, which may be nil, or else in any.
func labelOf(s *schema.Schema, shape *schema.Shape, definition rdf.IRI) string {
	known := s.Property(definition)
	if shape != nil {
		known = cmp.Or(shape.Property(definition), known)
	}
	if known != nil {
		return cmp.Or(known.Title, known.Name)
	}
	name := s.Name(definition)
	if strings.HasPrefix(name, "<") {
		return cmp.Or(schema.LocalName(definition), string(definition))
	}
	return name
}

// labelWithImports is labelOf for a property that no shape may have, such as a spreadsheet's own column.
func labelWithImports(n *page.Namer, s *schema.Schema, shape *schema.Shape, definition rdf.IRI) string {
	if s.Property(definition) == nil {
		return cmp.Or(n.Imported(definition), labelOf(s, shape, definition))
	}
	return labelOf(s, shape, definition)
}

// byProperty groups triples by their predicates, in order of first appearance.
func byProperty(g rdf.Graph) (order []rdf.IRI, groups map[rdf.IRI]rdf.Graph) {
	groups = map[rdf.IRI]rdf.Graph{}
	for _, t := range g {
		if groups[t.Predicate] == nil {
			order = append(order, t.Predicate)
		}
		groups[t.Predicate] = append(groups[t.Predicate], t)
	}
	return order, groups
}

// take returns a node's triples, the first time that it is asked.
func (p *presenter) take(node rdf.Term) rdf.Graph {
	g := p.about[node]
	delete(p.about, node)
	return g
}

// properties returns all that the graph says of a node.
func (p *presenter) properties(node rdf.Term, depth int) (properties []property) {
	order, groups := byProperty(p.take(node))
	for _, definition := range order {
		properties = append(properties, p.property(nil, groups[definition], depth))
	}
	return properties
}

// property returns triples that have one subject and one predicate.
func (p *presenter) property(shape *schema.Shape, triples rdf.Graph, depth int) property {
	definition := triples[0].Predicate
	out := property{Label: labelWithImports(p.Namer, p.schema, shape, definition), Hint: string(definition)}
	for _, t := range triples {
		out.Values = append(out.Values, p.value(t, depth))
	}
	return out
}

func (p *presenter) value(t rdf.Triple, depth int) shown {
	const deepest = 4
	term := t.Object
	if label := p.schema.Label(term); label != "" {
		return shown{Text: label}
	}
	if term.IsLiteral() {
		return literal(term)
	}
	if t.Predicate == vocab.RDFType && term.IsIRI() {
		return shown{Text: strings.Trim(p.schema.Name(term.IRI()), "<>")}
	}
	ref := p.Ref(p.graph, ops.Link{Target: term, Label: p.labels[t]})
	s := shown{Ref: &ref}
	if depth < deepest && ref.Icon != "person" && ref.Kind == "" {
		if s.Inner = p.properties(term, depth+1); term.IsBlank() && s.Inner != nil {
			s.Ref = nil
		}
	}
	return s
}

func literal(term rdf.Term) shown {
	switch text, instant := page.InWords(term); {
	case text != "" || !instant.IsZero():
		return shown{Text: text, Time: instant}
	case value.KindOf(term.Datatype()) == value.Text && value.Valid(term.Value(), term.Datatype()):
		return shown{Rich: term, Language: term.Language()}
	}
	return shown{Text: term.Value()}
}

var lineBreaks = regexp.MustCompile(`\s*\n\s*`)

// textOf returns a value as plain text. g may describe it.
func textOf(n *page.Namer, s *schema.Schema, g rdf.Graph, link ops.Link) string {
	term := link.Target
	if shape := s.ByClass(term.IRI()); shape != nil {
		return shape.Title
	}
	switch label, v := s.Label(term), literal(term); {
	case label != "":
		return label
	case !term.IsLiteral():
		return n.Ref(g, link).Title
	case !v.Time.IsZero():
		return page.Moment(v.Time)
	case value.IsMarkup(term) && strings.Contains(term.Value(), "<"):
		return lineBreaks.ReplaceAllString(strings.TrimSpace(value.PlainText(term)), "\n")
	default:
		return cmp.Or(v.Text, strings.TrimSpace(value.PlainText(term)))
	}
}
