package web

import (
	"slices"
	"strings"

	"oslcd/internal/app/configurations"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// choicePrefix and a conflict's ID name the field that chooses its side.
const choicePrefix = "conflict-"

var sidesByName = map[string]configurations.Side{"source": configurations.Source, "target": configurations.Target}

// chosenSides returns the names of the sides that a form has chosen, by the IDs of their conflicts.
func chosenSides(x *exchange.Exchange) map[string]string {
	chosen := map[string]string{}
	for _, p := range x.Parameters() {
		if id, ok := strings.CutPrefix(p.Name, choicePrefix); ok {
			chosen[id] = p.Value
		}
	}
	return chosen
}

// A conflictView has what the two sides of a merge had in common, and what each has made of it.
type conflictView struct {
	page.Ref
	Label, Field string
	Base         []span
	Choices      [2]conflictChoice
	Undecided    bool
}

type conflictChoice struct {
	Value, Label string
	Spans        []span
	Chosen       bool
}

func (p *mergePage) conflictViewOf(x *exchange.Exchange, c configurations.Conflict, chosen string) conflictView {
	v := conflictView{Field: choicePrefix + c.ID, Choices: [2]conflictChoice{
		{Value: "source", Label: "Take from " + p.From.Name, Chosen: chosen == "source"},
		{Value: "target", Label: "Keep as in " + p.Into.Name, Chosen: chosen == "target"},
	}}
	source, target := &v.Choices[0], &v.Choices[1]
	deleted, changed := []span{{"", "Deleted"}}, []span{{"", "Changed or commented on"}}
	v.Ref = p.Into.refOf(x, c.IRI, c.Resource)
	switch c.Deleted {
	case configurations.Source:
		v.Label, v.Base, source.Spans, target.Spans = "The whole resource", []span{{"", "It existed"}}, deleted, changed
	case configurations.Target:
		v.Label, v.Base, source.Spans, target.Spans = "The whole resource", []span{{"", "It existed"}}, changed, deleted
		v.Ref = p.From.refOf(x, c.IRI, c.Resource)
	default:
		res := subjectOf(p.Into.namer, configurations.Difference{IRI: c.IRI, Resource: c.Resource})
		v.Label = editLabel(p.Into.namer, res, c.Subject, c.Property)
		start := commonStart(c)
		v.Base = p.Into.valueSpans(res, c.Base, c.Base, start)
		source.Spans, target.Spans = p.From.changeSpans(res, c, c.Source, start), p.Into.changeSpans(res, c, c.Target, start)
	}
	return v
}

// commonStart returns how many values at the start of long lists to leave out, since both sides have them.
func commonStart(c configurations.Conflict) (start int) {
	if max(len(c.Source), len(c.Target)) <= maxEditValues {
		return 0
	}
	for start < min(len(c.Base), len(c.Source), len(c.Target)) && c.Source[start] == c.Target[start] {
		start++
	}
	return max(0, start-1)
}

// changeSpans returns a side's values in a conflict, with what is new in them marked.
func (s *side) changeSpans(res *resource.Resource, c configurations.Conflict, values []graphs.Link, start int) []span {
	if len(c.Base) != 1 || len(values) != 1 || !values[0].Target.IsLiteral() {
		return s.valueSpans(res, c.Base, values, start)
	}
	base, text := textOf(s.namer, res.Project.Schema, nil, c.Base[0]), textOf(s.namer, res.Project.Schema, nil, values[0])
	switch {
	case max(len(base), len(text)) > longText:
		return diffWords(base, text)
	case c.Property == vocab.DCTitle || isLongText(rdf.Triple{Predicate: c.Property, Object: values[0].Target}):
		return slices.DeleteFunc(diffWords(base, text), func(p span) bool { return p.Kind == "del" }) // the base is beside it
	}
	return s.valueSpans(res, c.Base, values, start)
}

// valueSpans lists values from an offset, one on each line, and marks those that the base lacks.
func (s *side) valueSpans(res *resource.Resource, base, values []graphs.Link, start int) (spans []span) {
	if len(values) == 0 {
		return []span{{"gap", "No value"}}
	}
	if start > 0 {
		spans = append(spans, span{"gap", page.Number(start) + " before"}, span{"", "\n"})
	}
	for _, link := range values[start:min(len(values), start+maxEditValues)] {
		kind, text := "ins", textOf(s.namer, res.Project.Schema, nil, link)
		if slices.Contains(base, link) {
			kind = ""
		}
		if link.Label != "" && link.Label != text {
			text += " (" + link.Label + ")"
		}
		spans = append(append(spans, truncated(kind, text, true, true)...), span{"", "\n"})
	}
	if more := len(values) - start - maxEditValues; more > 0 {
		return append(spans, span{"gap", page.Number(more) + " more"})
	}
	return spans[:len(spans)-1]
}
