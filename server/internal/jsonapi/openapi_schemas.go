package jsonapi

import (
	"encoding/json"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
)

// A jsonSchema is a schema object of OpenAPI 3.0.
type jsonSchema struct {
	Ref         string                 `json:"$ref,omitempty"`
	Type        string                 `json:"type,omitempty"`
	Format      string                 `json:"format,omitempty"`
	Description string                 `json:"description,omitempty"`
	Nullable    bool                   `json:"nullable,omitempty"`
	Enum        []string               `json:"enum,omitempty"`
	Minimum     int                    `json:"minimum,omitempty"`
	MaxLength   int                    `json:"maxLength,omitempty"`
	Items       *jsonSchema            `json:"items,omitempty"`
	AnyOf       []*jsonSchema          `json:"anyOf,omitempty"`
	Required    []string               `json:"required,omitempty"`
	Properties  map[string]*jsonSchema `json:"properties,omitempty"`
	Others      *others                `json:"additionalProperties,omitempty"`
}

// others is the schema of an object's further members. Without one it has none.
type others struct{ schema *jsonSchema }

func (o *others) MarshalJSON() ([]byte, error) {
	if o.schema == nil {
		return []byte("false"), nil
	}
	return json.Marshal(o.schema)
}

func typed(name string) *jsonSchema            { return &jsonSchema{Type: name} }
func uuidSchema() *jsonSchema                  { return &jsonSchema{Type: "string", Format: "uuid"} }
func arrayOf(item *jsonSchema) *jsonSchema     { return &jsonSchema{Type: "array", Items: item} }
func anyOf(choices ...*jsonSchema) *jsonSchema { return &jsonSchema{AnyOf: choices} }
func ref(name string) *jsonSchema              { return &jsonSchema{Ref: "#/components/schemas/" + name} }

func sharedSchemas() map[string]*jsonSchema {
	type members = map[string]*jsonSchema
	text, id := typed("string"), uuidSchema()
	closed := func(about string, properties members, required ...string) *jsonSchema {
		return &jsonSchema{Type: "object", Description: about, Properties: properties, Required: required, Others: new(others)}
	}
	return members{
		"Name":      closed("An element in the format name.", members{idName: id, nameName: text}, idName),
		"Reference": closed("An element or, with only a uri, a resource of another server.", members{idName: id, uriName: text, nameName: text}, uriName),
		"ReferenceInput": anyOf(
			&jsonSchema{Type: "string", Description: "A UUID, or the URI of a resource."},
			&jsonSchema{Type: "object", Description: "Its other members are ignored.", Properties: members{idName: id, uriName: text}},
		),
		"Problem": closed("A refusal. index is the place in an array that it is about.",
			members{"status": typed("integer"), "message": text, "index": typed("integer")}, "status", "message"),
	}
}

// The schemas of a type, by the ends of their names.
const (
	inAnyFormat = ""
	inDetail    = "Detail"
	inList      = "Summary"
	asInput     = "Input"
)

// nameType reserves names for a kind's schemas, after its class as far as that can be.
func (d *description) nameType(k *kind) {
	stem, uses := naming.LocalName(k.shape.Class), []string{inAnyFormat, inDetail, inList, asInput}
	if !naming.IsURLName(stem) {
		stem = k.name()
	}
	name := stem
	for n := 2; slices.ContainsFunc(uses, func(use string) bool { return d.Components.Schemas[name+use] != nil }); n++ {
		name = stem + strconv.Itoa(n)
	}
	for _, use := range uses {
		d.Components.Schemas[name+use] = new(jsonSchema)
	}
	d.typeName[k] = name
}

func (d *description) ref(k *kind, use string) *jsonSchema { return ref(d.typeName[k] + use) }

func (d *description) addSchemas(k *kind) {
	name, all := d.typeName[k], d.Components.Schemas
	all[name+inAnyFormat] = anyOf(d.ref(k, inDetail), d.ref(k, inList), ref("Name"))
	all[name+inDetail], all[name+inList], all[name+asInput] = d.output(k, detailFormat), d.output(k, listFormat), d.input(k)
}

func (d *description) output(k *kind, format format) *jsonSchema {
	object := &jsonSchema{Type: "object", Description: k.shape.Description, Properties: map[string]*jsonSchema{}, Others: new(others)}
	for _, f := range k.fields {
		if !f.isIn(format) {
			continue
		}
		s := scalarSchema(f)
		if f.form == linkForm {
			s = anyOf(ref("Reference"))
			if format == detailFormat && f.target != nil {
				s = anyOf(d.ref(f.target, inList), ref("Reference"))
			}
		}
		object.Properties[f.name] = d.whole(f, s)
		// What a shape requires may be missing from what was stored before it, or be hidden.
		if f.many || !f.isStored() || slices.Contains(shapes.Managed[:], f.property.Definition) {
			object.Required = append(object.Required, f.name)
		}
	}
	return object
}

func (d *description) input(k *kind) *jsonSchema {
	object := &jsonSchema{Type: "object", Description: "Other members are ignored, and null clears.", Properties: map[string]*jsonSchema{
		idName:      {Type: "string", Format: "uuid", Description: "Which element to update, unless the URL says."},
		projectName: {Type: "string", Description: "The key of the project to create it in."},
		pairsName:   {Type: "object", Nullable: true, Description: "Merged by key.", Others: &others{&jsonSchema{Type: "string", Nullable: true}}},
	}}
	var required []string
	for _, f := range k.fields {
		if !f.isWritable() {
			continue
		}
		s := scalarSchema(f)
		s.MaxLength = f.property.MaxSize
		if f.form == linkForm {
			s = anyOf(ref("ReferenceInput"))
		}
		s = d.whole(f, s)
		s.Nullable = !f.property.Required
		if f.property.Required && len(f.property.Defaults) == 0 {
			required = append(required, f.name)
		}
		object.Properties[f.name] = s
	}
	if required != nil {
		object.Description += " A new element needs: " + strings.Join(required, ", ") + "."
	}
	return object
}

// whole returns the schema of a field, given that of one of its values.
func (d *description) whole(f *field, s *jsonSchema) *jsonSchema {
	if f.many {
		s = arrayOf(s)
	}
	var about []string
	switch f.form {
	case countForm:
		about = append(about, "The number of its "+f.backlink.Name+".")
	case actionsForm:
		about = append(about, "The URLs of the actions on offer. A PUT with no body takes one.")
	case instantForm:
		about = append(about, "In milliseconds since 1970.")
	case choiceForm: // no enum, since values that were allowed once stay, and aliases are read
		about = append(about, "One of: "+strings.Join(labelsOf(d.choices(f)), ", ")+".")
	}
	if f.isStored() && f.property.Description != "" {
		about = slices.Insert(about, 0, f.property.Description)
	}
	s.Description = strings.Join(about, " ")
	return s
}

func scalarSchema(f *field) *jsonSchema {
	switch {
	case f.form == idForm:
		return uuidSchema()
	case f.form == instantForm || f.form == countForm:
		return &jsonSchema{Type: "integer", Format: "int64"}
	case f.form == numberForm && literal.IsInteger(f.property.ValueType):
		return typed("integer")
	case f.form == numberForm:
		return typed("number")
	case f.form == booleanForm:
		return typed("boolean")
	case f.form == untypedForm:
		return anyOf(typed("string"), typed("number"), typed("boolean"))
	case f.form == pairsForm || f.form == actionsForm:
		return &jsonSchema{Type: "object", Others: &others{typed("string")}}
	}
	return typed("string")
}
