package web

import (
	"maps"
	"slices"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A menu is the choices for one property.
type menu struct {
	Label, Chosen string
	Choices       []choice
	IsOpen        bool
	MenuSearch    *menuSearch // if there are more values than it has room for
}

// The parameters that open a property's menu, with the values that a search finds.
const (
	menuParameter  = "menu"
	amongParameter = "among"
)

// A menuSearch is the form that searches a menu's values.
type menuSearch struct {
	Path, Text   string
	HiddenFields []exchange.Parameter
	Used, More   bool
}

func (f filters) menu(label string, property rdf.IRI, values []shapes.Choice) menu {
	m := menu{Label: label, Choices: []choice{f.noFilter("Any", property)}}
	for _, v := range values {
		c := f.choice(v.Label, property, v.Value)
		m.Choices = append(m.Choices, c)
		if c.Current {
			m.Chosen = c.Label
		}
	}
	return m
}

// menus returns the filters that suit a collection: by subclass, by each property
// with allowed values, by the people and releases that it can link to, and by its attributes.
func (f filters) menus(r *resource.Reader, in catalog.Collection) (menus []menu, err error) {
	var kinds []shapes.Choice
	for _, shape := range f.schema.Shapes {
		if shape != in.Shape && shape.Is(in.Shape.Class) {
			kinds = append(kinds, shapes.Choice{Value: shape.Class.Term(), Label: shape.Title})
		}
	}
	if kinds != nil {
		menus = append(menus, f.menu("Kind", vocab.RDFType, kinds))
	}
	for _, p := range in.Shape.Properties {
		if p.Hidden || p.ReadOnly || p.IsAttribute || in.Shape.IsState(p.Definition) {
			continue
		}
		values, search := p.Allowed, (*menuSearch)(nil)
		if targets := page.TargetsIn(in.Project, p); p.IsFacet() && targets.Shape != nil {
			if values, search, err = f.targets(r, targets, p); err != nil {
				return nil, err
			}
		}
		if len(values) > 0 || search != nil {
			m := f.menu(labelOf(f.schema, in.Shape, p.Definition), p.Definition, values)
			m.MenuSearch = search
			menus = append(menus, m)
		}
	}
	return append(menus, f.attributeMenus(in.Shape)...), nil
}

// attributeMenus returns the filters by the attributes that have choices. An import may have brought
// dozens, and then those that are not in use are in one menu, from which each opens.
func (f filters) attributeMenus(shape *shapes.Shape) (menus []menu) {
	const few = 3
	var all []menu
	others := menu{Label: "Attributes"}
	for _, p := range shape.Properties {
		values := p.Allowed
		if p.ValueType == vocab.XSDBoolean {
			values = []shapes.Choice{{Value: literal.OfBool(true), Label: "Yes"}, {Value: literal.OfBool(false), Label: "No"}}
		}
		if !p.IsAttribute || len(values) == 0 {
			continue
		}
		m := f.menu(p.Title, p.Definition, values)
		m.IsOpen = f.x.Parameter(menuParameter) == p.Name
		all = append(all, m)
		if m.IsOpen || m.Chosen != "" {
			menus = append(menus, m)
		} else {
			others.Choices = append(others.Choices, choice{Label: p.Title, Path: f.address.with(menuParameter, p.Name).String()})
		}
	}
	if len(all) <= few || others.Choices == nil {
		return all
	}
	return append(menus, others)
}

// targets returns the values for a link's menu, of which the chosen one is always part.
func (f filters) targets(r *resource.Reader, in catalog.Collection, p *shapes.Property) (values []shapes.Choice, search *menuSearch, err error) {
	const most = 50
	search = &menuSearch{Path: f.address.path, Used: f.x.Parameter(menuParameter) == p.Name}
	if search.Used {
		search.Text = page.TruncateSearch(f.x.Parameter(amongParameter))
	}
	if values, search.More, err = page.Targets(r, in, search.Text, most); err != nil || !search.More && !search.Used {
		return values, nil, err
	}
	for _, name := range slices.Sorted(maps.Keys(f.address.parameters)) {
		for _, text := range f.address.parameters[name] {
			search.HiddenFields = append(search.HiddenFields, exchange.Parameter{Name: name, Value: text})
		}
	}
	search.HiddenFields = append(search.HiddenFields, exchange.Parameter{Name: menuParameter, Value: p.Name})

	for _, clause := range f.clauses {
		uri, matches := strings.CutPrefix(clause, f.clausePrefix(p.Definition))
		chosen := f.x.BaseURL.Local(rdf.IRI(strings.Trim(uri, "<>")))
		if !matches || slices.ContainsFunc(values, func(c shapes.Choice) bool { return c.Value.IRI() == chosen }) {
			continue
		}
		if res, err := r.Get(chosen); err == nil {
			values = slices.Insert(values, 0, shapes.Choice{Value: res.Subject(), Label: res.ShortTitle()})
		} else if !resource.IsAbsent(err) {
			return nil, nil, err
		}
	}
	return values, search, nil
}

// predefined returns the menu of a collection's predefined queries.
func (f filters) predefined(in catalog.Collection) menu {
	at := func(label string, path rdf.IRI) choice {
		return choice{Label: label, Path: address{string(path), f.address.parameters}.String(), Current: string(path) == f.address.path}
	}
	m := menu{Label: "Show", Choices: []choice{at("Everything", in.IRI())}}
	for _, q := range listing.PredefinedQueries(in) {
		c := at(q.Title, listing.QueryIRI(in, q.Name))
		m.Choices = append(m.Choices, c)
		if c.Current {
			m.Chosen = c.Label
		}
	}
	return m
}
