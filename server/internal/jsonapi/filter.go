package jsonapi

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/store/query"
	"oslcd/vocab"
)

// The parameters of a filter. All but the first end in the path that it is on.
const (
	fieldsParameter = "filterFields"
	typePrefix      = "filterType_"
	classPrefix     = "filterClass_"
	valuePrefix     = "filterValue_"
)

// The classes of a filter's values.
const (
	booleanClass = "Boolean"
	longClass    = "Long"
	stringClass  = "String"
	uuidClass    = "UUID"
	enumClass    = "Enum"
)

var (
	filterClasses = []string{booleanClass, longClass, stringClass, uuidClass, enumClass}
	filterTypes   = []string{"eq", "ne", "null", "notnull", "gt", "ge", "lt", "le", "range", "in", "like"}
	// typesOfClass lists the filter types that each class has.
	typesOfClass = map[string][]string{
		stringClass: filterTypes, longClass: filterTypes[:10], booleanClass: filterTypes[:4], uuidClass: filterTypes[:4], enumClass: filterTypes[:4],
	}
)

// A filter is one of filterFields with its parameters.
type filter struct {
	*view
	test, class string
	values      []string
}

// filters returns the conditions that the request's filters stand for.
func (c *call) filters(r *resource.Reader, k *kind) (conditions query.And, err error) {
	var paths []string
	given, terms, size := map[string][]string{}, 0, 0
	for _, p := range c.Parameters() {
		if p.Name == fieldsParameter && p.Value != "" && !slices.Contains(paths, p.Value) {
			paths = append(paths, p.Value)
			terms++
		} else if strings.HasPrefix(p.Name, valuePrefix) {
			given[p.Name] = append(given[p.Name], p.Value)
			terms++
			size += len(p.Value)
		}
		if err := c.QueryLimits.Check(valuePrefix+"…", size, terms, 0); err != nil {
			return nil, err
		}
	}
	for _, p := range c.Parameters() { // ignoring one would match too much
		for _, prefix := range [...]string{typePrefix, classPrefix, valuePrefix} {
			if path, ok := strings.CutPrefix(p.Name, prefix); ok && !slices.Contains(paths, path) {
				return nil, fault.FilterNotListed.With(p.Name, path)
			}
		}
	}
	for _, path := range paths {
		f := &filter{view: c.view(r), values: given[valuePrefix+path]}
		condition, err := c.compile(f, k, path)
		if f.err != nil {
			return nil, f.err
		} else if err != nil {
			return nil, fault.InFilter.With(quote(path)).Because(err)
		}
		conditions = append(conditions, condition)
	}
	return conditions, nil
}

func (c *call) compile(f *filter, k *kind, path string) (query.Condition, error) {
	steps, err := c.steps(k, path)
	if err != nil {
		return nil, err
	}
	if err := c.readTest(f, path); err != nil {
		return nil, err
	}
	if last := steps[len(steps)-1]; last.form == backlinkForm {
		steps = append(steps, last.target.byName[idName])
	} else if before := len(steps) - 2; last.form == uriForm && before >= 0 && steps[before].form == linkForm {
		steps = steps[:before+1] // so that it can be another server's
	}
	condition, err := f.on(steps[len(steps)-1])
	for _, step := range slices.Backward(steps[:len(steps)-1]) {
		condition = f.through(step, condition)
	}
	if f.test == "null" {
		condition = query.Not{Condition: condition}
	}
	return condition, err
}

// readTest reads a filter's type and class, and checks that they and its values go together.
func (c *call) readTest(f *filter, path string) (err error) {
	if f.test, err = c.oneOf(typePrefix+path, filterTypes); err != nil {
		return err
	}
	if f.asksPresence() && c.Parameter(classPrefix+path) == "" {
		return nil
	}
	if f.class, err = c.oneOf(classPrefix+path, filterClasses); err != nil {
		return err
	}
	count, wanted := len(f.values), "1"
	switch {
	case !slices.Contains(typesOfClass[f.class], f.test):
		return fault.FilterPairNotAllowed.With(f.class, f.test, strings.Join(typesOfClass[f.class], ", "))
	case f.asksPresence() || f.test == "in" && count > 0:
		return nil
	case f.test == "in":
		wanted = "≥ 1"
	case f.test == "range":
		wanted = "2"
	}
	if wanted != strconv.Itoa(count) {
		return fault.FilterValueCount.With(f.test, wanted, valuePrefix+path, strconv.Itoa(count))
	}
	return nil
}

// oneOf returns the choice that a required parameter names, whatever its case.
func (c *call) oneOf(name string, choices []string) (string, error) {
	text, err := c.Only(name)
	switch i := slices.IndexFunc(choices, func(choice string) bool { return strings.EqualFold(choice, text) }); {
	case err != nil:
		return "", err
	case text == "":
		return "", fault.NeedsParameter.With(name)
	case i < 0:
		return "", fault.BadParameter.With(name, quote(text), strings.Join(choices, ", "))
	default:
		return choices[i], nil
	}
}

func (f *filter) asksPresence() bool { return f.test == "null" || f.test == "notnull" }

// through returns the condition that a link or a backlink leads to an element which
// meets another. The evaluator follows neither to what the caller may not read.
func (f *filter) through(step *field, condition query.Condition) query.Condition {
	if step.form == backlinkForm {
		isSource := query.Equals(vocab.RDFType, step.target.shape.Class.Term())
		return query.Inverse{Property: step.property.Definition, Where: query.And{isSource, f.IsResource(), condition}}
	}
	return query.Nested{Property: step.property.Definition, Where: query.And{f.IsResource(), condition}}
}
