package shapes

import (
	"cmp"
	"slices"
	"strings"

	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Property is what a shape says of one of its properties.
type Property struct {
	Definition     rdf.IRI
	Name           string // unique in its shape
	Title          string
	Description    string
	Required, Many bool
	ValueType      rdf.IRI // "" allows anything
	Representation rdf.IRI
	Range          []rdf.IRI
	ReadOnly       bool
	Computed       bool // made when a resource is read, and so read-only, never stored and in no index
	Hidden         bool
	MaxSize        int      // in characters; 0 for no limit
	Allowed        []Choice // in order; empty allows anything
	Defaults       []rdf.Term
	IsAttribute    bool // it comes from an import, and is in one project only
	PropertyRules

	schema   *Schema
	heading  string // see Heading
	isAction bool
	// isImplied says that a workflow has added it, and that it gives way to what files describe.
	isImplied bool
	// isFallback says that a fallback shape has described it, and that a file may describe it anew.
	isFallback bool
}

// A Choice is an allowed value, with its label and other names for it.
type Choice struct {
	Value   rdf.Term
	Label   string
	Aliases []string
}

// IsLink reports whether the property's values are resources.
func (p *Property) IsLink() bool {
	return p.ValueType == vocab.OSLCResource || p.ValueType == vocab.OSLCAnyResource || p.ValueType == vocab.OSLCLocalResource
}

// IsPerson reports whether the property links to people.
func (p *Property) IsPerson() bool {
	return p.IsLink() && slices.Contains(p.Range, vocab.FOAFPersonClass)
}

// Occurs returns the property's cardinality as OSLC names it.
func (p *Property) Occurs() rdf.IRI {
	switch {
	case p.Required && p.Many:
		return vocab.OSLCOneOrMany
	case p.Required:
		return vocab.OSLCExactlyOne
	case p.Many:
		return vocab.OSLCZeroOrMany
	}
	return vocab.OSLCZeroOrOne
}

func (p *Property) name() string { return p.schema.Name(p.Definition) }

func (p *Property) allowedLabels() string {
	labels := make([]string, len(p.Allowed))
	for i, c := range p.Allowed {
		labels[i] = c.Label
	}
	return strings.Join(labels, ", ")
}

func (p *Property) allow(c Choice) {
	c.Label = cmp.Or(c.Label, naming.LocalName(c.Value.IRI()), c.Value.Value())
	if !slices.ContainsFunc(p.Allowed, func(old Choice) bool { return old.Value == c.Value }) {
		p.Allowed = append(slices.Clip(p.Allowed), c)
	}
}
