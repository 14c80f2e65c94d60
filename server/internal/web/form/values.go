package form

import (
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

const (
	dateInput     = "date"
	dateTimeInput = "datetime-local"
	blankPrefix   = "_:"
	wallClock     = "2006-01-02T15:04:05"
)

// inputType returns "text" unless a better input can show every stored value.
func inputType(p *shapes.Property, stored []rdf.Term) string {
	switch {
	case len(p.Allowed) > 0 || literal.KindOf(p.ValueType) != literal.Instant ||
		slices.ContainsFunc(stored, func(term rdf.Term) bool { return !literal.Valid(term.Value(), p.ValueType) || term.Value() < "0001" }):
		return "text"
	case p.ValueType == vocab.XSDDate:
		return dateInput
	}
	return dateTimeInput
}

// zoneOf returns the zone that ends a date or a time, or "".
func zoneOf(lexical string) string {
	rest := strings.TrimSpace(lexical)
	rest = rest[min(len(rest), len(time.DateOnly)):]
	if at := strings.IndexAny(rest, "Z+-"); at >= 0 {
		return rest[at:]
	}
	return ""
}

// show returns a value as its control holds it. A time is in its own zone.
func (f *field) show(term rdf.Term) entry {
	instant, _ := literal.ParseInstant(term.Value())
	identifier, isResource := resource.IdentifierOf(term.IRI())
	switch truth, isBoolean := literal.ParseBoolean(term.Value()); {
	case term.IsBlank():
		return entry{Text: blankPrefix + term.Value()}
	case page.IsCategoryLink(f.Property) && isResource:
		return entry{Text: page.ShortName(identifier)}
	case f.Input == dateInput:
		return entry{Text: instant.Format(time.DateOnly)}
	case f.Input == dateTimeInput:
		return entry{Text: instant.Format(wallClock)}
	case f.ValueType == vocab.XSDBoolean && isBoolean:
		return entry{Text: literal.OfBool(truth).Value()}
	case len(f.Allowed) == 0:
		return TextOf(term)
	}
	return entry{Text: f.normalize(literal.PlainText(term))}
}

// terms returns the field's values. Each that is as it was shown is the stored one.
func (f *field) terms(x *exchange.Exchange, r *resource.Reader) (terms []rdf.Term, err error) {
	stored := map[entry][]rdf.Term{}
	for i, e := range f.shown {
		e.Text = strings.TrimSpace(e.Text)
		stored[e] = append(stored[e], f.stored[i])
	}
	for i, e := range f.entries {
		var term, old rdf.Term
		if i < len(f.stored) && (f.Control == inputs || f.Control == textareas) {
			old = f.stored[i]
		}
		key := entry{strings.TrimSpace(e.Text), e.Markup}
		switch same := stored[key]; {
		case key.Text == "":
		case !old.IsZero() && key == entry{strings.TrimSpace(f.shown[i].Text), f.shown[i].Markup}:
			terms = append(terms, old)
		case same != nil && old.IsZero():
			terms, stored[key] = append(terms, same...), same[:0] // they are added once, however many entries look alike
		default:
			if f.Control == oneLink {
				term, err = f.target(x, r, key.Text)
			} else {
				term, err = f.parse(x, e, old)
			}
			if err != nil {
				f.Invalid = true
				return nil, err
			}
			terms = append(terms, term)
		}
	}
	if terms, err = f.withoutRemoved(x, terms); err != nil {
		f.Invalid = true
		return nil, err
	}
	if len(f.added) > 0 && !f.Many {
		terms = nil // the new one takes the place
	}
	for _, text := range f.added {
		term, err := f.target(x, r, text)
		if err != nil {
			f.Invalid = true
			return nil, err
		}
		terms = append(terms, term)
	}
	return terms, nil
}

// parse returns a typed value. It keeps the language, time zone and line ends of the
// value that it replaces, if any. The shape converts strings to numbers and dates.
func (f *field) parse(x *exchange.Exchange, e entry, old rdf.Term) (rdf.Term, error) {
	text := strings.TrimSpace(e.Text)
	if chosen, ok := f.choices[e]; ok {
		return chosen, nil
	}
	if f.Control == textareas {
		text = strings.TrimRight(e.Text, " \t\n")
	}
	switch {
	case f.Input == dateTimeInput && old.IsZero():
		return rdf.String(text + missingZone(text, "Z")), nil
	case f.Input != "text":
		return rdf.String(text + missingZone(text, zoneOf(old.Value()))), nil
	case e.Markup || old.Language() != "" || literal.IsMarkup(old):
		return Text{text, e.Markup}.Term(x, old, f.of, f.Label())
	case naming.IsURI(text) && (f.ValueType == "" || f.Definition == vocab.FOAFMbox):
		return x.BaseURL.Local(rdf.IRI(text)).Term(), nil
	case f.ValueType == "" && old.IsLiteral():
		return literal.Edited(old, withLineEndsOf(old, text), literal.Plain), nil
	}
	return rdf.String(withLineEndsOf(old, text)), nil
}

// missingZone returns zone unless the text has one.
func missingZone(text, zone string) string {
	if zoneOf(text) != "" {
		return ""
	}
	return zone
}
