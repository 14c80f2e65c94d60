// Package model is a ReqIF file in memory. It reads .reqif and .reqifz files leniently, repairs
// them, and writes them so that they are valid against the schema.
//
// Parts of the model are stored as JSON, so the tags are part of the stored format.
package model

import (
	"cmp"
	"iter"
	"slices"
)

// Namespace is that of ReqIF 1.0 to 1.2.
const Namespace = "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd"

// A File is the content of one ReqIF document, or of several together.
type File struct {
	Header         Header      `json:"header"`
	Datatypes      []*Datatype `json:"datatypes,omitempty"`
	Types          []*Type     `json:"types,omitempty"`
	Objects        []*Element  `json:"objects,omitempty"`
	Relations      []*Element  `json:"relations,omitempty"`
	Specifications []*Element  `json:"specifications,omitempty"`
	Groups         []*Element  `json:"groups,omitempty"`
	// Extensions has the content of each tool extension, as XML that declares its prefixes.
	Extensions []string `json:"extensions,omitempty"`
}

// A Header says who made a file.
type Header struct {
	ID         string `json:"id,omitempty"`
	Comment    string `json:"comment,omitempty"`
	Created    string `json:"created,omitempty"`
	Repository string `json:"repository,omitempty"`
	Tool       string `json:"tool,omitempty"`
	SourceTool string `json:"sourceTool,omitempty"`
	Title      string `json:"title,omitempty"`
	Language   string `json:"language,omitempty"`
}

// Identity is what every identifiable element has.
type Identity struct {
	ID          string `json:"id"`
	Changed     string `json:"changed,omitempty"`
	Name        string `json:"name,omitempty"`
	Description string `json:"description,omitempty"`
	Alternative string `json:"alternative,omitempty"`
}

// Label returns the name, or else the identifier.
func (i Identity) Label() string { return cmp.Or(i.Name, i.ID) }

// A Kind is a family of datatypes, named as at the end of its elements' names.
type Kind string

// The kinds.
const (
	Boolean     Kind = "BOOLEAN"
	Date        Kind = "DATE"
	Enumeration Kind = "ENUMERATION"
	Integer     Kind = "INTEGER"
	Real        Kind = "REAL"
	String      Kind = "STRING"
	XHTML       Kind = "XHTML"
)

var kinds = []Kind{Boolean, Date, Enumeration, Integer, Real, String, XHTML}

// IsText reports whether the kind is String or XHTML.
func (k Kind) IsText() bool { return k == String || k == XHTML }

// A Datatype limits the values of attributes.
type Datatype struct {
	Identity
	Kind      Kind      `json:"kind"`
	Min       string    `json:"min,omitempty"`
	Max       string    `json:"max,omitempty"`
	Accuracy  string    `json:"accuracy,omitempty"`
	MaxLength string    `json:"maxLength,omitempty"`
	Choices   []*Choice `json:"choices,omitempty"`
}

// A Choice is a value of an enumeration.
type Choice struct {
	Identity
	Key   string `json:"key,omitempty"`
	Other string `json:"other,omitempty"`
}

// A Class is one of the elements that have a type, by its name in XML.
type Class string

// The classes.
const (
	Object        Class = "SPEC-OBJECT"
	Relation      Class = "SPEC-RELATION"
	Specification Class = "SPECIFICATION"
	Group         Class = "RELATION-GROUP"
)

var classes = []Class{Object, Relation, Specification, Group}

// A Type says which attributes some elements have.
type Type struct {
	Identity
	Of          Class         `json:"of"`
	Definitions []*Definition `json:"definitions,omitempty"`
}

// A Definition is one attribute of a type.
type Definition struct {
	Identity
	Kind     Kind   `json:"kind"`
	Datatype string `json:"datatype"`
	Editable string `json:"editable,omitempty"`
	Many     bool   `json:"many,omitempty"`
	Default  *Value `json:"default,omitempty"`
}

// A Value is what an element has for one attribute.
type Value struct {
	Definition string   `json:"definition"`
	Kind       Kind     `json:"kind"`
	Text       string   `json:"text,omitempty"` // XHTML has no prefixes
	Choices    []string `json:"choices,omitempty"`
	Original   string   `json:"original,omitempty"` // the XHTML that a tool has simplified to Text
	Simplified string   `json:"simplified,omitempty"`
}

// An Element is an object, a relation, a specification or a group of relations.
type Element struct {
	Identity
	Type   string  `json:"type"`
	Values []Value `json:"values,omitempty"`
	// Source and Target are a relation's objects, or a group's specifications. They may be in another file.
	Source    string   `json:"source,omitempty"`
	Target    string   `json:"target,omitempty"`
	Children  []*Node  `json:"children,omitempty"`  // of a specification
	Relations []string `json:"relations,omitempty"` // of a group
}

// Value returns the element's own value for a definition, or nil.
func (e *Element) Value(definition string) *Value {
	for i := range e.Values {
		if e.Values[i].Definition == definition {
			return &e.Values[i]
		}
	}
	return nil
}

// A Node is one place of an object in a specification.
type Node struct {
	Identity
	Object             string   `json:"object"`
	Editable           string   `json:"editable,omitempty"`
	TableInternal      string   `json:"tableInternal,omitempty"`
	EditableAttributes []string `json:"editableAttributes,omitempty"`
	Children           []*Node  `json:"children,omitempty"`
}

// Walk yields some nodes and all below them, in document order.
func Walk(nodes []*Node) iter.Seq[*Node] {
	return func(yield func(*Node) bool) { walk(nodes, yield) }
}

func walk(nodes []*Node, yield func(*Node) bool) bool {
	return !slices.ContainsFunc(nodes, func(n *Node) bool { return !yield(n) || !walk(n.Children, yield) })
}

func (f *File) list(of Class) *[]*Element {
	switch of {
	case Object:
		return &f.Objects
	case Relation:
		return &f.Relations
	case Specification:
		return &f.Specifications
	}
	return &f.Groups
}

// Values yields every value in the file, defaults too.
func (f *File) Values() iter.Seq[*Value] {
	return func(yield func(*Value) bool) {
		for _, t := range f.Types {
			for _, d := range t.Definitions {
				if d.Default != nil && !yield(d.Default) {
					return
				}
			}
		}
		for _, e := range slices.Concat(f.Objects, f.Relations, f.Specifications) {
			for i := range e.Values {
				if !yield(&e.Values[i]) {
					return
				}
			}
		}
	}
}

// An Index finds a repaired file's types by their identifiers.
type Index struct {
	Datatypes   map[string]*Datatype
	Choices     map[string]*Choice
	Types       map[string]*Type
	Definitions map[string]*Definition
}

// Index returns an Index of the file as it is now.
func (f *File) Index() Index {
	x := Index{map[string]*Datatype{}, map[string]*Choice{}, map[string]*Type{}, map[string]*Definition{}}
	for _, d := range f.Datatypes {
		x.Datatypes[d.ID] = d
		for _, c := range d.Choices {
			x.Choices[c.ID] = c
		}
	}
	for _, t := range f.Types {
		x.Types[t.ID] = t
		for _, d := range t.Definitions {
			x.Definitions[d.ID] = d
		}
	}
	return x
}

func (i *Identity) identity() *Identity { return i }

type identifiable interface{ identity() *Identity }

// union appends those of some elements whose identifiers a list lacks. It calls same, if that is not nil, for the others.
func union[T identifiable](list, more []T, same func(kept, other T)) []T {
	known := make(map[string]T, len(list))
	for _, item := range list {
		known[item.identity().ID] = item
	}
	for _, item := range more {
		if kept, ok := known[item.identity().ID]; !ok || item.identity().ID == "" {
			list = append(list, item)
		} else if same != nil {
			same(kept, item)
		}
	}
	return list
}

// Merge moves another file's content into this one. Where both have an identifier, this one's element stays,
// but a type gains the other's attributes, and an enumeration the other's values.
func (f *File) Merge(other *File, notes *Notes) {
	f.Header = cmp.Or(f.Header, other.Header)
	f.Datatypes = union(f.Datatypes, other.Datatypes, func(kept, d *Datatype) { kept.Choices = union(kept.Choices, d.Choices, nil) })
	f.Types = union(f.Types, other.Types, func(kept, t *Type) { kept.Definitions = union(kept.Definitions, t.Definitions, nil) })
	for _, class := range classes {
		*f.list(class) = union(*f.list(class), *other.list(class), func(kept, e *Element) {
			if len(kept.Values)+len(kept.Children) == 0 { // a stand-in, for the sake of a link
				*kept = *e
			} else if len(e.Values)+len(e.Children) > 0 && !SameContent(kept, e) {
				notes.Add("Elements that differ from one with their identifier in an earlier file were skipped", e.ID)
			}
		})
	}
	for _, extension := range other.Extensions {
		if !slices.Contains(f.Extensions, extension) {
			f.Extensions = append(f.Extensions, extension)
		}
	}
}

// SameContent reports whether two elements differ at most in their times of change, which some tools renew at each export.
func SameContent(a, b *Element) bool {
	return sameIdentity(a.Identity, b.Identity) && a.Type == b.Type && a.Source == b.Source && a.Target == b.Target &&
		slices.Equal(a.Relations, b.Relations) && slices.EqualFunc(a.Children, b.Children, sameNode) &&
		slices.EqualFunc(a.Values, b.Values, func(v, w Value) bool {
			return v.Definition == w.Definition && v.Text == w.Text && v.Original == w.Original && slices.Equal(v.Choices, w.Choices)
		})
}

func sameIdentity(a, b Identity) bool {
	a.Changed = b.Changed
	return a == b
}

func sameNode(a, b *Node) bool {
	return sameIdentity(a.Identity, b.Identity) && a.Object == b.Object && a.Editable == b.Editable && a.TableInternal == b.TableInternal &&
		slices.Equal(a.EditableAttributes, b.EditableAttributes) && slices.EqualFunc(a.Children, b.Children, sameNode)
}
