package mcp

import (
	"cmp"
	"encoding/json"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
	"oslcd/store/record"
	"oslcd/vocab"
)

// truncationMark ends a text that goes on. An update refuses a text with it, which would lose the rest.
const truncationMark = " …[truncated]"

// A budget limits what is shown of one property.
type budget struct{ characters, values int }

var (
	inList     = budget{characters: 200, values: 5}
	inResource = budget{characters: 4000, values: 25}
)

func truncate(text string, characters int) string {
	if utf8.RuneCountInString(text) <= characters {
		return text
	}
	return strings.TrimSuffix(literal.Truncate(text, characters), "…") + truncationMark
}

// A view shows values as JSON, in one transaction.
type view struct {
	*resource.Reader
	base    *baseurl.Base
	targets map[rdf.IRI]*resource.Resource // nil for one that is absent, deleted or hidden
	err     error                          // the first failure of the store
}

func (c *call) view(r *resource.Reader) *view {
	return &view{Reader: r, base: c.BaseURL, targets: map[rdf.IRI]*resource.Resource{}}
}

// read calls show with a view, and also returns the view's failure.
func (c *call) read(show func(*view) error) error {
	return c.Read(func(r *resource.Reader) error {
		v := c.view(r)
		if err := show(v); err != nil {
			return err
		}
		return v.err
	})
}

func (v *view) resourceNamed(n name) (*resource.Resource, error) {
	return listing.Named(v.Reader, v.base, string(n), nil)
}

// target returns the type and the title of the resource with an IRI, or nil if the caller can see none.
func (v *view) target(iri rdf.IRI) *resource.Resource {
	res, known := v.targets[iri]
	if !known && baseurl.IsLocal(iri) {
		var err error
		res, err = v.Head(new(record.Record), iri)
		if err == nil && res.Shape.TitleProperty() != vocab.DCTitle { // a person's name is not in the head
			res, err = v.Get(iri)
		}
		if err != nil && !resource.IsAbsent(err) && v.err == nil {
			v.err = err
		}
		v.targets[iri] = res
	}
	return res
}

// A reference is the target of a link. Only a resource that the caller may read has an ID.
type reference struct {
	ID    string `json:"id,omitempty"`
	Type  string `json:"type,omitempty"`
	Title string `json:"title,omitempty"`
	URI   string `json:"uri,omitempty"`
}

func referenceTo(res *resource.Resource) reference {
	return reference{ID: res.Identifier(), Type: res.Shape.Title, Title: res.ShortTitle()}
}

// reference describes a link's target. g is the graph that has the link, and may name that.
func (v *view) reference(g rdf.Graph, l graphs.Link) reference {
	if res := v.target(l.Target.IRI()); res != nil {
		return referenceTo(res)
	}
	ref := reference{Title: literal.Truncate(cmp.Or(l.Label, graphs.NameIn(g, l.Target)), resource.MaxNameLength)}
	if l.Target.IsIRI() {
		ref.URI = string(v.base.Absolute(l.Target.IRI()))
	}
	return ref
}

// person returns the name of whoever a term of a graph stands for, or "".
func (v *view) person(g rdf.Graph, who rdf.Term) string {
	if who.IsZero() || who.IsLiteral() {
		return who.Value()
	}
	return v.reference(g, graphs.Link{Target: who}).Title
}

func timeOf(instant time.Time) string { return instant.UTC().Format(time.RFC3339) }

// appendValue appends one value: a choice as its label, a link as a reference, and markup as its text.
func (v *view) appendValue(b []byte, schema *shapes.Schema, g rdf.Graph, l graphs.Link, characters int) []byte {
	switch {
	case l.Target.IsLiteral():
		return appendLiteral(b, l.Target, characters)
	case schema.Label(l.Target) != "":
		return jsonbytes.String(b, schema.Label(l.Target))
	}
	ref := v.reference(g, l)
	b = append(b, '{')
	for _, member := range [...][2]string{{"id", ref.ID}, {"title", ref.Title}, {"uri", ref.URI}} {
		if member[1] != "" {
			b = jsonbytes.String(jsonbytes.Key(b, member[0]), member[1])
		}
	}
	return append(b, '}')
}

func appendLiteral(b []byte, term rdf.Term, characters int) []byte {
	kind := literal.KindOf(term.Datatype())
	if number, ok := jsonbytes.Number(b, strings.TrimSpace(term.Value())); kind == literal.Number && ok {
		return number
	}
	if truth, ok := literal.ParseBoolean(term.Value()); kind == literal.Boolean && ok {
		return append(b, literal.OfBool(truth).Value()...)
	}
	return jsonbytes.String(b, truncate(literal.PlainText(term), characters))
}

// A summary is a resource with some of its properties.
type summary struct {
	reference
	Status     string                     `json:"status,omitempty"`
	Project    string                     `json:"project"`
	Version    string                     `json:"version"`
	Properties map[string]json.RawMessage `json:"properties,omitempty"`
	// More counts, by property, the values that are left out.
	More map[string]int `json:"moreValues,omitempty"`
}

func statusOf(res *resource.Resource) string {
	if res.Shape.Workflow == nil {
		return ""
	}
	return res.Position().State.Status
}

// summary shows some properties of a resource. One value stands alone, and several are an array.
func (v *view) summary(res *resource.Resource, properties []rdf.IRI, limit budget) summary {
	s := summary{
		reference: referenceTo(res), Status: statusOf(res), Project: res.Project.Key, Version: res.Tag(),
		Properties: map[string]json.RawMessage{}, More: map[string]int{},
	}
	for _, property := range properties {
		links := graphs.LinksOf(res.Description(), property)
		if len(links) == 0 {
			continue
		}
		key := v.nameOf(res, property)
		if len(links) > limit.values {
			s.More[key] = len(links) - limit.values
		}
		b := []byte{'['}
		for _, l := range links[:min(len(links), limit.values)] {
			b = v.appendValue(jsonbytes.Item(b), res.Project.Schema, res.Graph, l, limit.characters)
		}
		if len(links) == 1 {
			s.Properties[key] = b[1:]
		} else {
			s.Properties[key] = append(b, ']')
		}
	}
	return s
}

// nameOf returns a property's name in a resource's shape, or else its prefixed name.
func (v *view) nameOf(res *resource.Resource, property rdf.IRI) string {
	if p := res.Shape.Property(property); p != nil {
		return p.Name
	}
	return res.Project.Schema.Name(v.base.Absolute(property))
}

// shownProperties returns those of a resource's properties that say more than its summary does.
func shownProperties(res *resource.Resource) (shown []rdf.IRI) {
	const most = 200
	seen := map[rdf.IRI]bool{vocab.DCIdentifier: true, vocab.OSLCShortID: true, vocab.CMState: true}
	titles := slices.Collect(res.Graph.Objects(res.Subject(), res.Shape.TitleProperty()))
	seen[res.Shape.TitleProperty()] = len(titles) == 1 && res.Title() == res.ShortTitle()
	for _, t := range res.Graph {
		if t.Subject != res.Subject() || seen[t.Predicate] || len(shown) == most {
			continue
		}
		seen[t.Predicate] = true
		isState := res.Shape.IsState(t.Predicate) || res.Shape.WorkflowSets(t.Predicate) && shapes.PredicateOf(t.Predicate) != 0
		if p := res.Shape.Property(t.Predicate); !isState && (p == nil || p.HasPlainName() && !p.Hidden) {
			shown = append(shown, t.Predicate)
		}
	}
	return shown
}

// propertyOf returns the property that a name means on a resource: one of its shape, or another that it has.
func (v *view) propertyOf(res *resource.Resource, n string) (*shapes.Property, error) {
	if p := res.Project.Schema.PropertyNamed([]*shapes.Shape{res.Shape}, n); p != nil {
		return p, nil
	}
	for _, property := range shownProperties(res) {
		if v.nameOf(res, property) == n {
			return &shapes.Property{Definition: property, Name: n, Many: true}, nil
		}
	}
	return nil, noSuchProperty(res.Shape, n)
}
