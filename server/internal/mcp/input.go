package mcp

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/jsonbytes"
)

// givenValues are what a call gives one property: a value, an array of them, or null for none.
type givenValues []rdf.Term

// unnamedNodes stands for the nodes inside a resource that have no name, each of which is shown as {}.
var unnamedNodes = rdf.Blank("{}")

func (g *givenValues) UnmarshalJSON(data []byte) error {
	items := []json.RawMessage{data}
	if data[0] == '[' {
		items = nil
		if err := json.Unmarshal(data, &items); err != nil {
			return err
		}
	}
	for _, item := range items {
		var text string
		var ref reference
		switch {
		case bytes.Equal(item, []byte("null")):
		case json.Unmarshal(item, &text) == nil:
			*g = append(*g, rdf.String(text))
		case item[0] == 't' || item[0] == 'f':
			*g = append(*g, literal.OfBool(item[0] == 't'))
		case item[0] != '[' && item[0] != '{':
			*g = append(*g, jsonbytes.NumberLiteral(string(item)))
		case string(bytes.Join(bytes.Fields(item), nil)) == "{}":
			*g = append(*g, unnamedNodes)
		case json.Unmarshal(item, &ref) == nil && cmp.Or(ref.ID, ref.URI, ref.Title) != "": // a link as read shows it
			*g = append(*g, rdf.String(cmp.Or(ref.ID, ref.URI, ref.Title)))
		default:
			return fault.NotAValue.With(string(item))
		}
	}
	return nil
}

// givenProperties are values by the name of their property.
type givenProperties map[string]givenValues

// linkTarget returns what a text means as the value of a link. A name that no person has stays a text,
// which the application takes for someone of that name.
func (v *view) linkTarget(p *shapes.Property, text string) (rdf.Term, error) {
	text = strings.TrimSpace(text)
	switch isMe := p.IsPerson() && (strings.EqualFold(text, "me") || text == listing.CurrentUser); {
	case isMe && v.Caller.Person == "":
		return rdf.Term{}, v.Caller.NotFoundError(fault.NobodyIsMe)
	case isMe:
		return v.Caller.Person.Term(), nil
	case naming.IsURI(text):
		return v.base.Local(rdf.IRI(text)).Term(), nil
	}
	res, err := listing.Named(v.Reader, v.base, text, p)
	switch {
	case err == nil:
		return res.Subject(), nil
	case p.TakesNames() && !literal.IsDigits(text) && errors.Is(err, fault.NothingNamed):
		return rdf.String(text), nil
	}
	return rdf.Term{}, fault.InProperty.With(p.Name).Because(err)
}

// A draft collects the changes to one resource. Its body has only the new values: those that
// stay are hidden from the update, which so keeps them exactly as they are stored.
type draft struct {
	*view
	current *resource.Resource // without triples if it is new
	body    rdf.Description
	named   []rdf.IRI
	staying map[rdf.Triple]bool
}

func (v *view) draft(current *resource.Resource) *draft {
	return &draft{view: v, current: current, body: rdf.Description{Subject: rdf.Blank("resource")}, staying: map[rdf.Triple]bool{}}
}

func (d *draft) update() resource.Update {
	return resource.Update{Body: d.body, Partial: true, Named: d.named, Format: merge.TextFormat(func(t rdf.Triple) bool { return d.staying[t] })}
}

// An operation is what happens to the values that a call gives.
type operation uint8

const (
	set operation = iota
	add
	remove
)

func (d *draft) apply(op operation, given givenProperties) error {
	for _, n := range slices.Sorted(maps.Keys(given)) {
		p, err := d.propertyOf(d.current, n)
		if err != nil {
			return err
		}
		if p.ReadOnly {
			return fault.ReadOnlyProperty.With(p.Name)
		}
		if err := d.applyTo(p, op, given[n]); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) applyTo(p *shapes.Property, op operation, given givenValues) error {
	stored := slices.Collect(d.current.Graph.Objects(d.current.Subject(), p.Definition))
	stays := func(old rdf.Term, does bool) {
		d.staying[rdf.Triple{Subject: d.current.Subject(), Predicate: p.Definition, Object: old}] = does
	}
	if op == add && !p.Many && len(stored) > 0 {
		return fault.HasOneValue.With(p.Name)
	}
	if !slices.Contains(d.named, p.Definition) {
		d.named = append(d.named, p.Definition)
		for _, old := range stored {
			stays(old, op != set)
		}
	}
	byText, isStored := d.byText(stored), graphs.SetOf(stored)
	for _, value := range given {
		meant := byText[value.Value()]
		if meant == nil {
			term, err := d.termOf(p, value)
			switch {
			case err != nil:
				return err
			case isStored[term]:
				meant = []rdf.Term{term}
			case op == remove:
				return fault.NotAValueOf.With(strconv.Quote(value.Value()), p.Name)
			case !term.IsZero():
				d.body.Graph.Add(d.body.Subject, p.Definition, term)
			}
		}
		for _, old := range meant {
			stays(old, op != remove)
		}
	}
	if op == set && d.keepsOnlyThoseShown(p, stored) {
		return fault.TruncatedList.With(p.Name, strconv.Itoa(len(stored)))
	}
	return nil
}

// keepsOnlyThoseShown reports whether the values that stay are just the first ones, to which a result limits a long list.
func (d *draft) keepsOnlyThoseShown(p *shapes.Property, stored []rdf.Term) bool {
	stays := func(old rdf.Term) bool {
		return d.staying[rdf.Triple{Subject: d.current.Subject(), Predicate: p.Definition, Object: old}]
	}
	first := slices.IndexFunc(stored, func(old rdf.Term) bool { return !stays(old) })
	return (first == inList.values || first == inResource.values) && !slices.ContainsFunc(stored[first:], stays)
}

// byText returns stored values by the texts that stand for them. Those of links
// need no lookup, so one to a deleted or a hidden resource can be kept or removed too.
func (d *draft) byText(stored []rdf.Term) map[string][]rdf.Term {
	byText, names := map[string][]rdf.Term{}, graphs.NamesIn(d.current.Graph)
	for _, old := range stored {
		texts := []string{names[old]}
		if old.IsBlank() && names[old] == "" {
			texts = []string{unnamedNodes.Value()}
		}
		if identifier, ok := resource.IdentifierOf(old.IRI()); ok {
			texts = []string{identifier}
		} else if old.IsLiteral() {
			texts = []string{literal.PlainText(old), truncate(literal.PlainText(old), inResource.characters)}
			if shown := appendLiteral(nil, old, 1); shown[0] != '"' && string(shown) != texts[0] { // such as true for 1, or 7 for 007
				texts = append(texts, string(shown))
			}
		}
		for _, text := range texts {
			if text != "" {
				byText[text] = append(byText[text], old)
			}
		}
	}
	return byText
}

// termOf returns what a given value means, or the zero Term for an empty text.
// The application converts texts to numbers and dates, and says why one is not allowed.
func (d *draft) termOf(p *shapes.Property, value rdf.Term) (rdf.Term, error) {
	text := value.Value()
	switch {
	case value == unnamedNodes:
		return rdf.Term{}, fault.NotAValue.With(text)
	case strings.TrimSpace(text) == "":
		return rdf.Term{}, nil
	case strings.Contains(text, truncationMark):
		return rdf.Term{}, fault.TruncatedText.With(p.Name)
	case len(p.Allowed) > 0:
		return p.Accept(value)
	case p.IsLink():
		return d.linkTarget(p, text)
	case p.ValueType != "":
		return rdf.String(text), nil
	case naming.IsURI(text):
		return d.base.Local(rdf.IRI(text)).Term(), nil
	}
	return value, nil
}
