package web

import (
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

// This file turns what a user types into a menu into clauses, and clauses into words.

// The fields of a menu's form.
const (
	lowestParameter  = "_from"
	highestParameter = "_to"
	textParameter    = "_text"
)

// endOfDay makes a day the bound of times that lie within it.
const endOfDay = "T23:59:59.999Z"

// typed returns the list that a menu's form asks for, or "" if the request is not one.
func (f filters) typed(properties []*shapes.Property) string {
	at := slices.IndexFunc(properties, func(p *shapes.Property) bool { return p.Name == f.x.Parameter(menuParameter) })
	from, hasRange := f.x.Lookup(lowestParameter)
	text, hasText := f.x.Lookup(textParameter)
	if at < 0 || !hasRange && !hasText {
		return ""
	}
	p := properties[at]
	kept := f.without(p.Definition)
	add := func(operator, value string) {
		if value := strings.TrimSpace(value); value != "" {
			kept = append(kept, f.name(p.Definition)+operator+f.written(rdf.String(value)))
		}
	}
	to := strings.TrimSpace(f.x.Parameter(highestParameter))
	if len(to) == len(time.DateOnly) && literal.KindOf(p.ValueType) == literal.Instant && p.ValueType != vocab.XSDDate {
		to += endOfDay
	}
	add(">=", from)
	add("<=", to)
	if p.IsLink() || p.Definition == vocab.DCIdentifier {
		add("=", strings.TrimPrefix(strings.TrimSpace(text), "#"))
	} else {
		add(" contains ", text)
	}
	return f.path(kept)
}

// prefill gives a menu's form the values that the filters have.
func (f filters) prefill(form *menuForm, p *shapes.Property) {
	for _, active := range f.on(p.Definition) {
		switch c := active.condition.(type) {
		case query.Match:
			form.Text = strings.Join(c.Parts, "")
		case query.Compare:
			switch c.Operator {
			case query.GreaterOrEqual:
				form.From = c.Values[0].Value()
			case query.LessOrEqual:
				form.To = strings.TrimSuffix(c.Values[0].Value(), endOfDay)
			}
		}
	}
}

var (
	operatorWords = [...]string{query.NotEqual: "not ", query.Less: "< ", query.LessOrEqual: "≤ ", query.Greater: "> ", query.GreaterOrEqual: "≥ "}
	dateWords     = [...]string{query.NotEqual: "not ", query.Less: "before ", query.LessOrEqual: "until ", query.Greater: "after ", query.GreaterOrEqual: "from "}
)

// describe returns in words what the filters ask of a property.
func (f filters) describe(n *page.Namer, p *shapes.Property) string {
	const most = 3
	var parts []string
	for _, active := range f.on(p.Definition) {
		switch c := active.condition.(type) {
		case query.Has:
			parts = append(parts, "has a value")
		case query.Not:
			parts = append(parts, "None")
		case query.Match:
			parts = append(parts, "contains “"+strings.Join(c.Parts, "")+"”")
		case query.Compare:
			var labels []string
			for _, term := range c.Values[:min(len(c.Values), most)] {
				labels = append(labels, f.label(n, p, f.stored(p.Definition, term)))
			}
			if len(c.Values) > most {
				labels = append(labels, page.Number(len(c.Values)-most)+" more")
			}
			words := operatorWords
			if literal.KindOf(p.ValueType) == literal.Instant {
				words = dateWords
			}
			parts = append(parts, words[c.Operator]+strings.Join(labels, " or "))
		}
	}
	return strings.Join(parts, ", ")
}

// label returns a value of a query in words.
func (f filters) label(n *page.Namer, p *shapes.Property, term rdf.Term) string {
	day, err := time.Parse(time.DateOnly, strings.TrimSuffix(term.Value(), endOfDay))
	switch {
	case term == rdf.String(listing.CurrentUser):
		return "Me"
	case err == nil && literal.KindOf(p.ValueType) == literal.Instant:
		term = rdf.Typed(day.Format(time.DateOnly), vocab.XSDDate)
	case term.IsLiteral() && p.IsLink() && !p.IsPerson() && len(p.Allowed) == 0 && resource.IsIdentifier(term.Value()):
		term = resource.IRIOf(term.Value()).Term()
	}
	return literal.Truncate(textOf(n, f.schema, nil, graphs.Link{Target: term}), resource.MaxNameLength)
}
