package cm1

import (
	"cmp"
	"math"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/vocab"
)

// A projection says how a format shows the values in a graph. Reading and writing use
// the same one, which is why a value that comes back as it was shown loses nothing.
type projection struct {
	*names
	json   bool
	nodes  map[rdf.Term]*node
	labels map[rdf.Triple]string
}

// A node is what a graph says of one subject.
type node struct {
	subject rdf.Term
	shape   *shapes.Shape // or nil
	order   []rdf.IRI
	values  map[rdf.IRI][]rdf.Term
}

func newProjection(n *names, json bool, g rdf.Graph) *projection {
	l := &projection{n, json, map[rdf.Term]*node{}, graphs.LabelsOf(g)}
	for _, t := range g {
		at := l.nodes[t.Subject]
		if at == nil {
			at = &node{subject: t.Subject, values: map[rdf.IRI][]rdf.Term{}}
			if len(l.nodes) == 0 { // the resource itself, which as a rule has nearly all triples
				at.values, at.order = make(map[rdf.IRI][]rdf.Term, min(len(g), 64)), make([]rdf.IRI, 0, min(len(g), 64))
			}
			l.nodes[t.Subject] = at
		}
		if at.values[t.Predicate] == nil {
			at.order = append(at.order, t.Predicate)
		}
		at.values[t.Predicate] = append(at.values[t.Predicate], t.Object)
	}
	for _, at := range l.nodes {
		at.shape = n.schema.ShapeOf(slices.Values(at.values[vocab.RDFType]))
	}
	return l
}

func (l *projection) node(subject rdf.Term) *node {
	return cmp.Or(l.nodes[subject], &node{subject: subject})
}

// rule returns what the node's shape says of a property, or nil.
func (at *node) rule(property rdf.IRI) *shapes.Property {
	if at.shape == nil {
		return nil
	}
	return at.shape.Property(property)
}

// A shownValue is a stored value, and the term that reading it back from the format gives.
type shownValue struct{ stored, shown rdf.Term }

// nodePrefix makes a blank node's label into a term that an update can match.
const nodePrefix = "urn:oslcd:node:"

// shownValues returns the values of a property that the format shows.
func (l *projection) shownValues(at *node, property rdf.IRI) (shownValues []shownValue) {
	values := at.values[property]
	if len(values) == 0 || l.of(property).Local == "" {
		return nil
	}
	p := at.rule(property)
	for _, stored := range values {
		if shown := l.show(p, stored); strings.TrimSpace(shown.Value()) != "" { // an empty element is no value
			shownValues = append(shownValues, shownValue{stored, shown})
		}
	}
	if p != nil && !p.Many && len(shownValues) > 1 { // one text in several languages
		i := max(0, slices.IndexFunc(shownValues, func(s shownValue) bool { return s.stored.Language() == "" }))
		return shownValues[i : i+1]
	}
	return shownValues
}

func (l *projection) show(p *shapes.Property, stored rdf.Term) rdf.Term {
	switch {
	case stored.IsIRI():
		link, _ := roundTripped(l.site.AbsoluteTerm(stored))
		return l.site.LocalTerm(link)
	case stored.IsLiteral():
		return l.showLiteral(stored)
	}
	if called := l.node(stored).values[vocab.FOAFName]; p != nil && p.IsPerson() && len(called) > 0 && called[0].IsLiteral() {
		if text := l.text(literal.PlainText(called[0])); strings.TrimSpace(text) != "" {
			return rdf.String(text)
		}
	}
	return rdf.IRI(nodePrefix + stored.Value()).Term()
}

// roundTripped returns a term as it is once written and read, and false if it cannot be written.
func roundTripped(term rdf.Term) (rdf.Term, bool) {
	t, ok := rdf.Turtle.Carries(rdf.Triple{Subject: rdf.Blank("s"), Predicate: vocab.RDFValue, Object: term})
	if !ok || t.Object.IsIRI() && xmltext.Clean(t.Object.Value()) != t.Object.Value() {
		return rdf.Term{}, false
	}
	return t.Object, true
}

func (l *projection) showLiteral(stored rdf.Term) rdf.Term {
	text := stored.Value()
	switch datatype := stored.Datatype(); {
	case datatype == vocab.XSDDateTime: // clients compare these as strings
		if instant, ok := literal.ParseInstant(text); ok {
			text = literal.OfTime(instant).Value()
		}
	case !l.json:
	case datatype == vocab.XSDBoolean:
		if truth, ok := literal.ParseBoolean(text); ok {
			return literal.OfBool(truth)
		}
	case literal.KindOf(datatype) == literal.Number:
		// Only a number that any client's floating point gives back in the same digits.
		if f, err := strconv.ParseFloat(text, 64); err == nil && math.Abs(f) < 1<<53 && strconv.FormatFloat(f, 'f', -1, 64) == text {
			return jsonbytes.NumberLiteral(text)
		}
	}
	if literal.IsMarkup(stored) {
		text = literal.PlainText(stored)
	}
	return rdf.String(l.text(text))
}

// text returns a text as the format can hold it.
func (l *projection) text(text string) string {
	if l.json {
		return strings.ToValidUTF8(text, "\uFFFD")
	}
	return xmltext.Clean(text)
}

// label returns what a link is called: by a reified statement, or as an allowed value.
func (l *projection) label(at *node, property rdf.IRI, target rdf.Term) string {
	return l.text(cmp.Or(l.labels[rdf.Triple{Subject: at.subject, Predicate: property, Object: target}], l.schema.Label(target)))
}

// isCollection reports whether a property's values are links that XML shows by a
// collref. Those that 1.0 itself defines, and those that cannot be added to, stay in place.
func (l *projection) isCollection(at *node, property rdf.IRI) bool {
	if property == vocab.DCCreator || property == vocab.DCType || property == vocab.RDFType || !at.shape.Is(vocab.CMChangeRequestClass) {
		return false
	}
	if p := at.rule(property); p != nil {
		return p.IsLink() && p.Many && !p.ReadOnly && len(p.Allowed) == 0
	}
	values := at.values[property]
	return len(values) > 1 && !slices.ContainsFunc(values, func(v rdf.Term) bool { return !v.IsIRI() })
}

// tags returns the one dc:subject that 1.0 allows, which lists them all.
func tags(shownValues []shownValue) rdf.Term {
	texts := make([]string, len(shownValues))
	for i, s := range shownValues {
		texts[i] = s.shown.Value()
	}
	return rdf.String(strings.Join(texts, ", "))
}
