package web

import (
	"cmp"
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/richtext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A property is a label with its values, for the template "properties".
type property struct {
	Label, Hint   string
	Edit          string // the form that changes it, if the user may
	Values        []valueView
	Earlier, More omitted // the values that are left out before and after them
	InWindow      bool    // the request calls for these values
}

// omitted counts what a page leaves out, for the template "more".
type omitted struct {
	Count int
	Link  string
	InRDF bool // Link leads to Turtle
}

// A valueView is a value as the template "value" takes it. One of its first four fields is set.
type valueView struct {
	Ref  *page.Ref
	Rich page.Text
	Time time.Time
	Text string

	Path     string // of the list of all with this value
	Hint     string // the IRI that Text stands for
	Language string
	Rank     page.Rank
	Inner    []property // of a node inside the resource
	Omitted  omitted    // that node's other properties
	Flag     *flag

	triple rdf.Triple
}

// A presenter turns the values in one graph into what a page shows.
type presenter struct {
	*page.Namer
	schema *shapes.Schema
	graph  rdf.Graph
	about  map[rdf.Term]rdf.Graph // by subject; a node leaves once it is shown, which ends cycles
	labels map[rdf.Triple]string
	counts map[rdf.Term]int // see countProperties
	window window
	budget int // what is left of pageBudget
}

func present(n *page.Namer, s *shapes.Schema, g rdf.Graph, w window) *presenter {
	p := &presenter{n, s, g, map[rdf.Term]rdf.Graph{}, graphs.LabelsOf(g), map[rdf.Term]int{}, w, pageBudget}
	for _, t := range g {
		p.about[t.Subject] = append(p.about[t.Subject], t)
	}
	return p
}

// labelWithImports is Schema.TitleOf for a property that no shape may have, such as a spreadsheet's own column.
func labelWithImports(n *page.Namer, s *shapes.Schema, shape *shapes.Shape, definition rdf.IRI) string {
	if s.Property(definition) == nil {
		return literal.Truncate(cmp.Or(n.Imported(definition), s.TitleOf(shape, definition)), resource.MaxNameLength)
	}
	return s.TitleOf(shape, definition)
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

// take returns a node's triples, the first time that it is calls.
func (p *presenter) take(node rdf.Term) rdf.Graph {
	g := p.about[node]
	delete(p.about, node)
	return g
}

// properties returns what the graph says of a node, as far as the limits allow.
func (p *presenter) properties(node rdf.Term, depth int) (properties []property, rest omitted) {
	if depth > maxDepth { // the node stays, since a shorter path may lead to it too
		return nil, p.inRDF(p.countProperties(node))
	}
	order, groups := byProperty(p.take(node))
	for i, definition := range order {
		if i == maxProperties || depth > 0 && p.budget <= 0 {
			return properties, p.inRDF(len(order) - i)
		}
		properties = append(properties, p.property(nil, groups[definition], depth))
	}
	return properties, omitted{}
}

// countProperties returns how many properties a node has that is not shown yet.
func (p *presenter) countProperties(node rdf.Term) int {
	if p.about[node] == nil {
		return 0
	}
	if _, counted := p.counts[node]; !counted {
		order, _ := byProperty(p.about[node])
		p.counts[node] = len(order)
	}
	return p.counts[node]
}

func (p *presenter) inRDF(count int) omitted { return omitted{count, p.window.turtle, true} }

// property returns some of the triples that have one subject and one predicate, and at least one.
func (p *presenter) property(shape *shapes.Shape, triples rdf.Graph, depth int) property {
	definition := triples[0].Predicate
	out := property{Label: labelWithImports(p.Namer, p.schema, shape, definition), Hint: hintOf(definition)}
	out.InWindow = depth == 0 && definition == p.window.property
	from, limit := 0, maxValues
	if out.InWindow || p.window.allLinks {
		limit = maxWindowValues
	}
	if out.InWindow { // which has a budget of its own
		defer func(budget int) { p.budget = budget }(p.budget)
		p.budget, from = pageBudget, min(p.window.from, len(triples)-1)
		out.Earlier = omitted{Count: from, Link: p.window.linkTo(definition, max(0, from-limit))}
	}
	p.budget -= len(out.Label) + len(out.Hint)
	next := from
	for ; next < min(len(triples), from+limit) && (next == from || p.budget > 0); next++ {
		v := p.value(triples[next], depth)
		if out.InWindow && next == from {
			v.Rich.Limit = 0
		} else if depth == 0 && !v.Rich.Term.IsZero() {
			v.Rich.Whole = p.window.linkTo(definition, next)
		}
		out.Values = append(out.Values, v)
	}
	out.More.Count = len(triples) - next
	switch {
	case depth > 0:
		out.More = p.inRDF(out.More.Count)
	case out.InWindow:
		out.More.Link = p.window.linkTo(definition, next)
	default:
		out.More.Link = p.window.linkTo(definition, 0)
	}
	return out
}

func hintOf(definition rdf.IRI) string {
	return literal.Truncate(string(definition), resource.MaxNameLength)
}

// value returns a triple's object with the nodes inside it, and takes their size from the budget.
func (p *presenter) value(t rdf.Triple, depth int) (s valueView) {
	switch term := t.Object; {
	case p.schema.Label(term) != "":
		s.Text = p.schema.Label(term)
	case term.IsLiteral():
		s = literalValue(term)
		s.Rich.Limit, s.Rich.Whole = min(max(p.budget, minTextLimit), page.DefaultTextLimit), p.window.turtle
		p.budget -= min(len(term.Value()), s.Rich.Limit)
	case t.Predicate == vocab.RDFType && term.IsIRI():
		s.Text, s.Hint = labelWithImports(p.Namer, p.schema, nil, term.IRI()), hintOf(term.IRI())
		p.budget -= len(s.Text) + len(s.Hint)
	default:
		ref := p.Ref(p.graph, graphs.Link{Target: term, Label: p.labels[t]})
		s.Ref = &ref
		p.budget -= len(ref.Title) + len(ref.IRI)
	}
	s.triple = t
	p.budget -= valueOverhead
	if s.Ref != nil && s.Ref.Icon != "person" && s.Ref.Kind == "" {
		s.Inner, s.Omitted = p.properties(t.Object, depth+1)
		if t.Object.IsBlank() && s.Inner != nil {
			s.Ref = nil
		}
	}
	return s
}

func literalValue(term rdf.Term) valueView {
	switch text, instant := page.FormatLiteral(term); {
	case text != "" || !instant.IsZero():
		return valueView{Text: text, Time: instant}
	case literal.KindOf(term.Datatype()) == literal.Text && literal.Valid(term.Value(), term.Datatype()):
		return valueView{Rich: page.Text{Term: term}, Language: term.Language()}
	case len(term.Value()) > minTextLimit:
		return valueView{Rich: page.Text{Term: rdf.String(term.Value())}}
	}
	return valueView{Text: term.Value()}
}

// textOf returns a value as plain text. g may describe it.
func textOf(n *page.Namer, s *shapes.Schema, g rdf.Graph, link graphs.Link) string {
	term := link.Target
	if shape := s.ByClass(term.IRI()); shape != nil {
		return shape.Title
	}
	switch label := s.Label(term); {
	case label != "":
		return label
	case !term.IsLiteral():
		return n.Ref(g, link).Title
	case literal.IsMarkup(term) && strings.Contains(term.Value(), "<"):
		return trimmedLines(richtext.TextWithPictures(term))
	}
	v := literalValue(term)
	if !v.Time.IsZero() {
		return page.FormatTime(v.Time)
	}
	return cmp.Or(v.Text, strings.TrimSpace(literal.PlainText(term)))
}

// trimmedLines returns a text without its empty lines and the space around the others.
func trimmedLines(text string) string {
	var lines []string
	for line := range strings.Lines(text) {
		if trimmed := strings.TrimSpace(line); trimmed != "" {
			lines = append(lines, trimmed)
		}
	}
	return strings.Join(lines, "\n")
}
