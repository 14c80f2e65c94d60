package web

import (
	"cmp"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A menu is the filters by one property.
type menu struct {
	Name, Label string
	Chosen      string // what the filters by it ask for, in words
	Clear       string // the list without them
	Choices     []choice
	IsOpen      bool
	Form        *menuForm
}

// The parameters that open a property's menu, with the values that a search finds.
const (
	menuParameter  = "menu"
	amongParameter = "among"
	queryMenu      = "_query" // shows the query box
)

// A menuForm takes what a menu has no links for.
type menuForm struct {
	Kind         string // "among", "date", "number", "text" or "link"
	Path         string
	HiddenFields []exchange.Parameter
	Text         string
	From, To     string
	More         bool // there are more values than the menu has room for
}

const maxMenuValues = 50

// kindOf returns a property that stands for a collection's subclasses, or nil if it has none.
func kindOf(in catalog.Collection) *shapes.Property {
	kind := &shapes.Property{Definition: vocab.RDFType, Name: "_kind", Title: "Kind", Required: true, ReadOnly: true}
	for _, shape := range in.Project.Schema.Shapes {
		if shape != in.Shape && shape.Is(in.Shape.Class) {
			kind.Allowed = append(kind.Allowed, shapes.Choice{Value: shape.Class.Term(), Label: shape.Title})
		}
	}
	if kind.Allowed == nil {
		return nil
	}
	return kind
}

// listProperties returns those that a list can be filtered by.
func listProperties(in catalog.Collection) (all []*shapes.Property) {
	if kind := kindOf(in); kind != nil {
		all = append(all, kind)
	}
	for _, p := range in.Shape.Properties {
		switch p.Definition {
		case vocab.RDFType, vocab.OSLCShortID, vocab.OSLCDiscussedBy, vocab.OSLCServiceProvider, vocab.OSLCInstanceShape:
		default:
			if !p.Hidden && !p.Computed {
				all = append(all, p)
			}
		}
	}
	return all
}

func titleOf(p *shapes.Property) string { return cmp.Or(p.Title, p.Name) }

// isUsual reports whether a list has a property's menu before it is asked for.
func isUsual(shape *shapes.Shape, p *shapes.Property) bool {
	return p.Definition == vocab.RDFType || !p.ReadOnly && !p.IsAttribute && !shape.IsState(p.Definition) && (len(p.Allowed) > 0 || p.IsFacet())
}

// fillMenus makes the usual menus, those of the properties that are filtered by, and the one that the request opens.
func (p *listPage) fillMenus(n *page.Namer, f filters) error {
	shown := map[rdf.IRI]bool{}
	for _, property := range p.properties {
		p.Filters = append(p.Filters, choice{Label: titleOf(property), Path: f.address.with(menuParameter, property.Name).String()})
		isOpen, isActive := f.x.Parameter(menuParameter) == property.Name, len(f.on(property.Definition)) > 0
		if !isOpen && !isActive && !isUsual(p.In.Shape, property) {
			continue
		}
		m, err := f.menu(n, p.In, property, isOpen)
		if err != nil {
			return err
		}
		p.Menus, shown[property.Definition] = append(p.Menus, m), true
	}
	slices.SortStableFunc(p.Filters, func(a, b choice) int { return strings.Compare(strings.ToLower(a.Label), strings.ToLower(b.Label)) })
	for _, c := range f.active {
		if !shown[c.property] {
			p.Clauses = append(p.Clauses, choice{Label: c.plain, Path: f.path(f.except(func(other filter) bool { return other.text == c.text }))})
		}
	}
	return nil
}

func (f filters) menu(n *page.Namer, in catalog.Collection, p *shapes.Property, isOpen bool) (m menu, err error) {
	p = in.Project.Schema.WithSubtypes(in.Shape, p)
	every := f.noFilter("Any", p.Definition)
	m = menu{Name: p.Name, Label: titleOf(p), Chosen: f.describe(n, p), Clear: every.Path, IsOpen: isOpen, Choices: []choice{every}}
	form := &menuForm{Path: f.address.path, HiddenFields: f.address.with(menuParameter, p.Name).fields()}
	values, targets := page.Choices(p), page.TargetsIn(in.Project, p)
	switch kind := literal.KindOf(p.ValueType); {
	case in.Shape.IsState(p.Definition):
		values = statesOf(in.Shape)
	case len(values) > 0:
	case p.IsLink() && targets.Shape != nil:
		if isOpen {
			form.Text = page.TruncateSearch(f.x.Parameter(amongParameter))
		}
		values, form.More, err = page.Targets(n.Reader, targets, form.Text, maxMenuValues)
		if form.More || form.Text != "" {
			form.Kind = "among"
		}
		if p.IsPerson() && f.x.Caller.Person != "" && form.Text == "" {
			values = slices.Insert(values, 0, shapes.Choice{Value: rdf.String(listing.CurrentUser), Label: "Me"})
		}
	case p.IsLink():
		form.Kind = "link"
	case kind == literal.Instant:
		form.Kind, m.Choices = "date", append(m.Choices, f.recently(p)...)
	case kind == literal.Number:
		form.Kind = "number"
	case p.Definition == vocab.DCSubject:
		form.Kind = "text"
		values, err = valuesInUse(n, listing.Listing{In: in, BaseURL: f.x.BaseURL}, p, maxMenuValues)
	default:
		form.Kind = "text"
	}
	m.Choices = append(m.Choices, f.choices(n, p, values)...)
	if !p.Required && !in.Shape.IsState(p.Definition) && form.Text == "" && p.Definition != vocab.DCCreated && p.Definition != vocab.DCModified {
		m.Choices = append(m.Choices, f.replacing("None", p.Definition, f.lacking(p.Definition)))
		if form.Kind != "" {
			m.Choices = append(m.Choices, f.replacing("Has a value", p.Definition, f.name(p.Definition)+"=*"))
		}
	}
	if form.Kind != "" {
		f.prefill(form, p)
		m.Form = form
	}
	return m, err
}

func statesOf(shape *shapes.Shape) (states []shapes.Choice) {
	for _, state := range shape.Workflow.States {
		states = append(states, shapes.Choice{Value: rdf.String(state.Status), Label: state.Status})
	}
	return states
}

// choices returns the links to some values of a property, of which the chosen ones are always part.
func (f filters) choices(n *page.Namer, p *shapes.Property, values []shapes.Choice) (links []choice) {
	chosen := f.chosen(p.Definition)
	for _, term := range chosen[:min(len(chosen), maxMenuValues)] {
		if !slices.ContainsFunc(values, func(c shapes.Choice) bool { return c.Value == term }) {
			values = slices.Insert(values, 0, shapes.Choice{Value: term, Label: f.label(n, p, term)})
		}
	}
	for _, v := range values {
		c := f.choice(v.Label, p.Definition, v.Value)
		c.Rank = page.RankOf(p, v.Value)
		toggled := slices.DeleteFunc(slices.Clone(chosen), func(term rdf.Term) bool { return term == v.Value })
		if len(toggled) > 0 && len(chosen) <= maxMenuValues {
			if !c.Current {
				toggled = append(toggled, v.Value)
			}
			c.Toggle = f.path(append(f.without(p.Definition), f.clause(p.Definition, toggled...)))
		}
		links = append(links, c)
	}
	return links
}

// recently returns the links to the dates since some days ago.
func (f filters) recently(p *shapes.Property) (links []choice) {
	if !p.ReadOnly { // such as a target, which lies ahead
		return nil
	}
	for _, span := range [...]struct {
		label string
		days  int
	}{{"Since today", 0}, {"Since a week ago", 7}, {"Since 30 days ago", 30}} {
		day := time.Now().UTC().AddDate(0, 0, -span.days).Format(time.DateOnly)
		links = append(links, f.replacing(span.label, p.Definition, f.name(p.Definition)+`>="`+day+`"`))
	}
	return links
}
