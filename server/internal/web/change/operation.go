package change

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/app/bulk"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// The parameters of a form that is sent. The first three hold a value that was picked, and "" sets none.
const (
	setParameter      = "_set"
	addParameter      = "_add"
	removeParameter   = "_remove"
	howParameter      = "_how"    // one of those three, for a value that was typed
	valuePrefix       = "_value." // before a property's name
	projectParameter  = "_project"
	contentsParameter = "_contents"
)

func operationOf(x *exchange.Exchange, shape *shapes.Shape) (o bulk.Operation, err error) {
	switch {
	case x.Parameter(fieldParameter) != "":
		return editOf(x, shape)
	case x.Parameter(doParameter) == "delete":
		return bulk.Operation{Delete: true}, nil
	case x.Parameter(doParameter) == "move":
		return bulk.Operation{MoveTo: x.Parameter(projectParameter), WithContents: x.Parameter(contentsParameter) != ""}, nil
	}
	o = bulk.Operation{Action: x.Parameter(actionParameter), Set: bulk.Values{}}
	for _, p := range shape.Properties {
		if terms := typedValues(p, x.Parameter(valuePrefix+p.Name)); terms != nil {
			o.Set[p.Definition] = terms
		}
	}
	return o, nil
}

func editOf(x *exchange.Exchange, shape *shapes.Shape) (o bulk.Operation, err error) {
	p, err := fieldOf(x, shape)
	if err != nil {
		return o, err
	}
	for name, values := range map[string]*bulk.Values{setParameter: &o.Set, addParameter: &o.Add, removeParameter: &o.Remove} {
		if text, picked := x.Lookup(name); picked {
			*values = bulk.Values{p.Definition: pickedValue(p, text)}
		} else if x.Parameter(howParameter) == name {
			terms := typedValues(p, x.Parameter(valuePrefix+p.Name))
			if terms == nil {
				return o, fault.NoValueTyped.With(labelOf(p))
			}
			*values = bulk.Values{p.Definition: terms}
		}
	}
	return o, nil
}

func fieldOf(x *exchange.Exchange, shape *shapes.Shape) (*shapes.Property, error) {
	name := x.Parameter(fieldParameter)
	at := slices.IndexFunc(shape.Properties, func(p *shapes.Property) bool { return p.Name == name })
	if at < 0 {
		return nil, fault.UnknownProperty.With(name)
	} else if !IsEditable(shape, shape.Properties[at]) {
		return nil, fault.ReadOnlyProperty.With(name)
	}
	return shape.Properties[at], nil
}

func labelOf(p *shapes.Property) string { return cmp.Or(p.Title, p.Name) }

// pickedValue returns the choice that a text stands for, or else the text, which package bulk reads as the property's type.
func pickedValue(p *shapes.Property, text string) []rdf.Term {
	for _, c := range page.Choices(p) {
		if c.Value.Value() == text {
			return []rdf.Term{c.Value}
		}
	}
	if text == "" {
		return nil
	}
	return []rdf.Term{rdf.String(text)}
}

// typedValues returns what was typed into a property's input.
func typedValues(p *shapes.Property, text string) (terms []rdf.Term) {
	parts := []string{text}
	if p.Definition == vocab.DCSubject {
		parts = strings.Split(text, ",")
	}
	for _, part := range parts {
		part = strings.TrimSpace(part)
		if p.IsLink() {
			part = strings.TrimPrefix(part, "#")
		} else if inputType(p) == dateTimeInput && len(part) == len("2006-01-02T15:04") {
			part += ":00Z"
		}
		terms = append(terms, pickedValue(p, part)...)
	}
	return terms
}

const dateTimeInput = "datetime-local"

func inputType(p *shapes.Property) string {
	switch {
	case p.ValueType == vocab.XSDDate:
		return "date"
	case literal.KindOf(p.ValueType) == literal.Instant:
		return dateTimeInput
	}
	return "text"
}
