package jsonapi

import (
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// versions returns a field's property as each project that the caller may read
// has it, since their workflows may differ.
func (v *view) versions(f *field) (versions []*shapes.Property) {
	for _, project := range v.Projects() {
		shape := project.Schema.ByClass(f.class)
		if p := project.Schema.WithSubtypes(shape, shape.Property(f.property.Definition)); !slices.Contains(versions, p) {
			versions = append(versions, p)
		}
	}
	return versions
}

// choices returns a field's allowed values, each labelled as JSON shows it.
func (v *view) choices(f *field) (choices []shapes.Choice) {
	if f.form == projectForm {
		for _, project := range v.Projects() {
			choices = append(choices, shapes.Choice{Value: project.IRI().Term(), Label: project.Key})
		}
		return choices
	}
	for _, p := range v.versions(f) {
		for _, choice := range p.Allowed {
			if choice.Value.IsLiteral() {
				choice.Label = literal.PlainText(choice.Value)
			}
			if !slices.ContainsFunc(choices, func(other shapes.Choice) bool { return other.Value == choice.Value }) {
				choices = append(choices, choice)
			}
		}
	}
	return choices
}

func labelsOf(choices []shapes.Choice) []string {
	labels := make([]string, len(choices))
	for i, choice := range choices {
		labels[i] = choice.Label
	}
	return labels
}

// onChoice takes an Enum for the allowed value that it names, and compares a
// String with what JSON shows of each.
func (f *filter) onChoice(end *field) (query.Condition, error) {
	choices, property := f.choices(end), vocab.OSLCServiceProvider
	var terms []rdf.Term
	if end.form == choiceForm {
		property = end.property.Definition
	}
	if end.form == choiceForm && f.class == enumClass {
		for _, p := range f.versions(end) {
			if chosen, ok := p.Choose(rdf.String(f.values[0])); ok {
				terms = append(terms, chosen)
			}
		}
		// One workflow's own status is not also another's alias.
		isAlias := func(t rdf.Term) bool { return !naming.SameName(t.Value(), f.values[0]) }
		if named := slices.DeleteFunc(slices.Clone(terms), isAlias); len(named) > 0 {
			terms = named
		}
		if len(terms) == 0 {
			return nil, fault.BadParameter.With(valuePrefix+"…", quote(f.values[0]), strings.Join(labelsOf(choices), ", "))
		}
		return query.Compare{Property: property, Operator: operators[f.test], Values: terms}, nil
	}
	if !slices.ContainsFunc(choices, func(choice shapes.Choice) bool { return choice.Value.IsIRI() }) && end.form == choiceForm {
		return f.onValues(end)
	}
	for _, choice := range choices {
		if f.matchesLabel(choice.Label) {
			terms = append(terms, choice.Value)
		}
	}
	return query.Equals(property, terms...), nil
}

// matchesLabel reports whether a label, which is in no index, passes the filter.
func (f *filter) matchesLabel(label string) bool {
	switch first := f.values[0]; f.test {
	case "like":
		parts := partsOf(first)
		for i := range parts {
			parts[i] = regexp.QuoteMeta(parts[i])
		}
		fits, err := regexp.MatchString("(?is)^"+strings.Join(parts, ".*")+"$", label)
		return fits && err == nil // a pattern that is not UTF-8 fits nothing
	case "range":
		return first <= label && label <= f.values[1]
	case "eq", "in":
		return slices.Contains(f.values, label)
	default:
		return map[string]bool{"ne": label != first, "gt": label > first, "ge": label >= first, "lt": label < first, "le": label <= first}[f.test]
	}
}
