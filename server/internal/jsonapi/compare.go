package jsonapi

import (
	"strconv"
	"strings"
	"time"

	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

var operators = map[string]query.Operator{
	"eq": query.Equal, "in": query.Equal, "ne": query.NotEqual,
	"gt": query.Greater, "ge": query.GreaterOrEqual, "lt": query.Less, "le": query.LessOrEqual,
}

// classOfForm is the class that a field is filtered by. Some take others too.
var classOfForm = map[form]string{
	textForm: stringClass, untypedForm: stringClass, uriForm: stringClass, projectForm: stringClass, choiceForm: enumClass,
	numberForm: longClass, instantForm: longClass, booleanForm: booleanClass, idForm: uuidClass, linkForm: uuidClass,
}

// on returns the filter's condition on the field at the end of its path. For
// "null" that is the condition which must not hold.
func (f *filter) on(end *field) (query.Condition, error) {
	byWord := f.class == stringClass || f.class == enumClass
	switch form := end.form; {
	case classOfForm[form] == "":
		return nil, fault.NotQueryable.With(end.name)
	case f.asksPresence():
		return f.presence(end), nil
	case form == idForm || form == uriForm || form == linkForm:
		if f.asksEquality() && (f.class == uuidClass || f.class == stringClass) {
			return f.onIdentity(end)
		}
	case byWord && (form == choiceForm || form == projectForm):
		return f.onChoice(end)
	case form == instantForm && f.class == longClass:
		return f.onInstant(end)
	case form == untypedForm || f.class == classOfForm[form] || form == textForm && f.class != booleanClass && f.class != longClass,
		form == textForm && f.class == longClass && end.property.Definition == vocab.DCIdentifier:
		return f.onValues(end)
	}
	return nil, fault.FilterClassMismatch.With(f.test, f.class, classOfForm[end.form])
}

func (f *filter) asksEquality() bool { return f.test == "eq" || f.test == "ne" || f.test == "in" }

func (f *filter) presence(end *field) query.Condition {
	switch {
	case end.form == linkForm:
		return query.Or{f.through(end, nil), linksToOtherServer(end)}
	case end.isStored():
		return query.Has{Property: end.property.Definition}
	}
	return query.And{}
}

// linksToOtherServer returns the condition that a link leads to another server. This
// one's IRIs begin with a slash, and so come before all that begin with a scheme.
func linksToOtherServer(link *field) query.Condition {
	return query.Compare{Property: link.property.Definition, Operator: query.Greater, Values: []rdf.Term{rdf.IRI("0").Term()}}
}

// onIdentity compares with elements, named by UUID or by URI. One that the caller
// may not read is treated exactly as one that does not exist.
func (f *filter) onIdentity(end *field) (query.Condition, error) {
	var named query.Is
	var terms []rdf.Term
	for _, text := range f.values {
		iri := f.site.Local(rdf.IRI(text))
		res, err := byID(f.Reader, text)
		f.recordError(err)
		switch _, isID := parseID(text); {
		case res != nil:
			iri = res.IRI
		case isID:
			continue
		case f.class == uuidClass || !naming.IsURI(text) || f.test == "ne" && !baseurl.IsLocal(iri):
			return nil, fault.FilterValueMismatch.With(quote(text), uuidClass)
		case baseurl.IsLocal(iri) && f.target(iri) == nil:
			continue
		}
		named, terms = append(named, iri), append(terms, iri.Term())
	}
	switch {
	case end.form == linkForm && f.test == "ne":
		return query.Or{f.through(end, query.Not{Condition: named}), linksToOtherServer(end)}, nil
	case end.form == linkForm:
		return query.Equals(end.property.Definition, terms...), nil
	case f.test == "ne":
		return query.Not{Condition: named}, nil
	}
	return named, nil
}

func (f *filter) onValues(end *field) (query.Condition, error) {
	property := end.property.Definition
	if f.test == "like" {
		return query.Match{Property: property, Parts: partsOf(f.values[0])}, nil
	}
	var terms []rdf.Term
	for _, text := range f.values {
		term, ok := f.termOf(text, end)
		if !ok {
			return nil, fault.FilterValueMismatch.With(quote(text), f.class)
		}
		terms = append(terms, term)
		if datatype := end.property.ValueType; f.asksEquality() && (datatype == vocab.XSDFloat || datatype == vocab.XSDDouble) {
			terms = append(terms, rdf.Typed(term.Value(), datatype)) // rounded, as a write stores it
		}
		// A URI is shown as a string. Only one of another server can be looked for.
		if iri := rdf.IRI(text); f.asksEquality() && naming.IsURI(text) && !baseurl.IsLocal(f.site.Local(iri)) {
			terms = append(terms, iri.Term())
		}
	}
	if f.test == "range" {
		return query.Between{Property: property, From: terms[0], To: terms[1]}, nil
	}
	return query.Compare{Property: property, Operator: operators[f.test], Values: terms}, nil
}

func (f *filter) termOf(text string, end *field) (rdf.Term, bool) {
	switch f.class {
	case booleanClass:
		return lenient.Value(text, vocab.XSDBoolean)
	case longClass: // no class is for fractions, so a property that has them is compared with them in this one
		fractions := end.form != textForm && !literal.IsInteger(end.property.ValueType)
		readings := lenient.ValuesInURL(text, vocab.XSDDecimal)
		if readings == nil {
			return rdf.Term{}, false
		}
		return readings[0], fractions || literal.Valid(lenient.TrimZeroFraction(readings[0]).Value(), vocab.XSDInteger)
	case uuidClass:
		_, ok := parseID(text)
		return rdf.String(text), ok
	}
	if datatype := end.property.ValueType; datatype != "" && literal.KindOf(datatype) == literal.Other {
		return rdf.Typed(text, datatype), true
	}
	return rdf.String(text), true
}

// partsOf cuts the pattern of a "like" at each %, where \% stands for a literal %. A pattern
// that has none may stand anywhere in a text.
func partsOf(pattern string) []string {
	parts := []string{""}
	for i, chunk := range strings.Split(pattern, `\%`) {
		pieces := strings.Split(chunk, "%")
		if i > 0 {
			pieces[0] = "%" + pieces[0]
		}
		parts[len(parts)-1] += pieces[0]
		parts = append(parts, pieces[1:]...)
	}
	if len(parts) == 1 {
		return []string{"", parts[0], ""}
	}
	return parts
}

// onInstant compares what JSON shows, which is the millisecond that an instant lies in.
func (f *filter) onInstant(end *field) (query.Condition, error) {
	property := end.property.Definition
	var each query.Or
	var spans []query.Between
	for _, text := range f.values {
		n, ok := end.millisecondsOf(text)
		if !ok {
			return nil, fault.FilterValueMismatch.With(quote(text), longClass)
		}
		first := time.UnixMilli(min(max(n, earliest.UnixMilli()-1), latest.UnixMilli()+1))
		spans = append(spans, query.Between{Property: property, From: exactly(first), To: exactly(first.Add(time.Millisecond - 1))})
		each = append(each, spans[len(spans)-1])
	}
	beyond := func(operator query.Operator, bound rdf.Term) query.Condition {
		return query.Compare{Property: property, Operator: operator, Values: []rdf.Term{bound}}
	}
	switch from, to := spans[0].From, spans[len(spans)-1].To; f.test {
	case "range":
		return query.Between{Property: property, From: from, To: to}, nil
	case "ne":
		return query.Or{beyond(query.Less, from), beyond(query.Greater, to)}, nil
	case "lt", "ge":
		return beyond(operators[f.test], from), nil
	case "gt", "le":
		return beyond(operators[f.test], to), nil
	}
	return each, nil
}

// millisecondsOf reads a filter's date: as JSON shows one, or as a text that a body may give.
func (f *field) millisecondsOf(text string) (int64, bool) {
	if n, err := strconv.ParseInt(strings.TrimSpace(text), 10, 64); err == nil {
		return n, true
	}
	node := &jsontree.Node{Kind: jsontree.Number, Text: text}
	if readings := lenient.ValuesInURL(text, vocab.XSDDateTime); readings != nil {
		node = &jsontree.Node{Kind: jsontree.String, Text: readings[0].Value()}
	}
	stored, err := f.instantOf(node)
	instant, _ := literal.ParseInstant(stored.Value())
	return instant.UnixMilli(), err == nil
}

// exactly returns an instant to the nanosecond, or the nearest that can be written.
func exactly(instant time.Time) rdf.Term {
	if instant.Before(earliest) {
		instant = earliest
	} else if instant.After(latest) {
		instant = latest
	}
	return rdf.Typed(instant.UTC().Format(time.RFC3339Nano), vocab.XSDDateTime)
}
