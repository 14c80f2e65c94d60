package mcp

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/quality"
	"oslcd/internal/app/querylang"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

func searchTool() tool {
	return newTool("search", reads("Search by words"),
		"Find resources by words in their texts, the best match first. Automated test cases and test results are found only if you name their type. "+
			"To find by status, assignee, date or link, use query.",
		(*call).search)
}

func queryTool() tool {
	return newTool("query", reads("Query by conditions"),
		"List or count the resources that meet a condition on their properties, in an order. describe gives the properties' names and choices. "+
			`Example: {"type":"Defect","where":"open=true and assignee=\"me\"","orderBy":"-priority"}`,
		(*call).query)
}

// among are the arguments that limit a list to a type and a project.
type among struct {
	Type    name `json:"type,omitempty" jsonschema:"Only this type and its kinds, such as Change request, Defect or Requirement."`
	Project name `json:"project,omitempty" jsonschema:"Only this project, by key or title."`
}

type searchArguments struct {
	Text name `json:"text" jsonschema:"A few words, or an id. The last word may be unfinished."`
	among
	paged
	configured
}

type queryArguments struct {
	among
	Where   string   `json:"where,omitempty" jsonschema:"A condition in OSLC's syntax, with plain or prefixed names of properties: = != < <= > >=, in [a,b], and, or, not, parentheses. Quote texts, choices, dates, and the ids or titles of linked resources: priority in [\"High\",\"Medium\"] and modified>\"2030-01-31\". p=* has a value, p!=* has none. link{condition} tests a link's target, ^link{condition} what links here. Requirements also have coverage (passing, failing and so on, as in trace) and hasSuspectLink."`
	OrderBy string   `json:"orderBy,omitempty" jsonschema:"Properties to sort by, with - for descending: -priority,+modified. Choices sort by rank."`
	Select  []string `json:"select,omitempty" jsonschema:"The properties to show. Unless given, those of the type's usual columns."`
	paged
	configured
}

type found struct {
	Total int    `json:"total"`
	Next  string `json:"next,omitempty"`
	// Exact is the resource whose identifier is the text of a search.
	Exact *summary `json:"exactMatch,omitempty"`
	// AnyWord says that nothing has all words of a search, and each item has some.
	AnyWord bool      `json:"onlySomeWordsMatch,omitempty"`
	Items   []summary `json:"items"`
}

func (c *call) search(a searchArguments) (f found, err error) {
	words := strings.Fields(string(a.Text))
	if err := c.QueryLimits.Check("text", len(a.Text), len(words), 0); err != nil {
		return f, err
	}
	l := listing.Listing{Query: query.Query{Search: []string{strings.TrimRight(string(a.Text), "*") + "*"}}}
	if a.Type == "" {
		l.Query.Where = query.Not{Condition: quality.IsBulk}
	}
	l.Page, err = a.page()
	if err != nil {
		return f, err
	}
	err = c.read(func(v *view) (err error) {
		l.In, err = collectionNamed(v.Reader, a.Project, a.Type)
		if err != nil {
			return err
		}
		shown := []rdf.IRI{vocab.DCDescription}
		f, err = v.find(l, shown)
		if err != nil {
			return err
		}
		exact, err := v.Get(resource.IRIOf(strings.TrimPrefix(string(a.Text), "#")))
		switch {
		case err == nil && a.Cursor == "":
			f.Exact = new(v.summary(exact, shown, inList))
		case err != nil && !resource.IsAbsent(err):
			return err
		case f.Total == 0 && len(words) > 1:
			l.Query.Search = words
			f, err = v.find(l, shown)
			f.AnyWord = f.Total > 0
			return err
		}
		return nil
	})
	return f, err
}

// find shows a page of a listing with some properties or, for nil, with each type's columns.
func (v *view) find(l listing.Listing, properties []rdf.IRI) (found, error) {
	resources, result, err := listing.Find(v.Reader, l)
	if err != nil {
		return found{}, err
	}
	f := found{Total: result.Total, Next: cursorAfter(result), Items: []summary{}}
	for _, res := range resources {
		if res.IsDocument() { // whose version covers its outline
			if err := v.ApplyOutline(res.Record); err != nil {
				return found{}, err
			}
		}
		shown := properties
		if shown == nil {
			shown = showAll(res.Shape.Columns, func(p *shapes.Property) rdf.IRI { return p.Definition })
		}
		f.Items = append(f.Items, v.summary(res, shown, inList))
	}
	return f, nil
}

func (c *call) query(a queryArguments) (f found, err error) {
	if err := c.QueryLimits.Check("select", 0, len(a.Select), 0); err != nil {
		return f, err
	}
	l := listing.Listing{BaseURL: c.BaseURL}
	l.Page, err = a.page()
	if err != nil {
		return f, err
	}
	err = c.read(func(v *view) (err error) {
		l.In, err = collectionNamed(v.Reader, a.Project, a.Type)
		if err != nil {
			return err
		}
		b := v.binder(l.In)
		parser := &querylang.Parser{Prefixes: b.schema.Prefixes, Limits: c.QueryLimits, PlainName: b.plainName}
		where, err := parser.Where(a.Where)
		if err != nil {
			return err
		}
		l.Query.OrderBy, err = parser.OrderBy(a.OrderBy)
		if err != nil {
			return err
		}
		selected, err := b.selection(parser, a.Select)
		if err != nil {
			return err
		}
		l.Query.Where = b.condition(where)
		if b.refusal != nil {
			return b.refusal
		}
		f, err = v.find(l, selected)
		return err
	})
	return f, err
}

// A binder finds what the plain names in a query stand for.
type binder struct {
	*view
	schema *shapes.Schema
	// own has the type that is listed, as each project has it. all has every type, for nested conditions.
	own, all []*shapes.Shape
	refusal  error
}

func (v *view) binder(in catalog.Collection) *binder {
	b, projects := &binder{view: v, schema: v.Catalog.Schema}, v.Projects()
	if in.Project != nil {
		b.schema, projects = in.Project.Schema, slices.Insert(projects, 0, in.Project)
	}
	for _, project := range projects {
		for _, shape := range project.Schema.Preferred() {
			if in.Shape != nil && shape.Is(in.Shape.Class) && (in.Project == nil || project == in.Project) {
				b.own = append(b.own, shape)
			}
			b.all = append(b.all, shape)
		}
	}
	b.all = append(b.all, v.Catalog.Schema.Shapes...)
	return b
}

func (b *binder) plainName(n string) (rdf.IRI, error) {
	if property := querylang.PropertyNamed(b.schema, n, b.own, b.all); property != "" {
		return property, nil
	}
	if len(b.own) > 0 {
		return "", noSuchProperty(b.own[0], n)
	}
	return "", fault.NoTypeHasProperty.With(strconv.Quote(n))
}

func (b *binder) selection(parser *querylang.Parser, names []string) (selected []rdf.IRI, err error) {
	for _, n := range names {
		property, err := b.plainName(n)
		if err != nil {
			parsed, syntaxErr := parser.Select("select", n) // a prefixed name that is in no shape
			if syntaxErr != nil || len(parsed) != 1 || parsed[0].Property == query.AnyProperty {
				return nil, err
			}
			property = b.base.Local(parsed[0].Property)
		}
		selected = append(selected, property)
	}
	return selected, nil
}

// condition replaces the titles in a condition by their resources, and refuses a choice that no type has.
// Either would otherwise find nothing, which an assistant would report as a fact.
func (b *binder) condition(condition query.Condition) query.Condition {
	return query.Rewrite(condition, func(term query.Condition) query.Condition {
		switch c := term.(type) {
		case query.Nested:
			return query.Nested{Property: c.Property, Where: b.condition(c.Where)}
		case query.Inverse:
			return query.Inverse{Property: c.Property, Where: b.condition(c.Where)}
		case query.Compare:
			versions := b.versionsOf(b.base.Local(c.Property))
			c.Values = showAll(c.Values, func(v rdf.Term) rdf.Term { return b.value(versions, v) })
			return c
		}
		return term
	})
}

// versionsOf returns a property as each shape has it.
func (b *binder) versionsOf(property rdf.IRI) (versions []*shapes.Property) {
	for _, shape := range slices.Concat(b.own, b.all) {
		if p := shape.Property(property); p != nil {
			versions = append(versions, p)
		}
	}
	return versions
}

func (b *binder) value(versions []*shapes.Property, v rdf.Term) rdf.Term {
	if len(versions) == 0 || !v.IsLiteral() || b.refusal != nil || v.Value() == listing.CurrentUser {
		return v
	}
	p := versions[0]
	if len(p.Allowed) > 0 {
		return b.choice(versions, v)
	}
	if !p.IsLink() {
		return v
	}
	target, err := b.linkTarget(p, v.Value())
	if err == nil {
		return target
	}
	if iri := resource.IRIOf(v.Value()); !b.isLinkedTo(p, iri) { // as a deleted or a hidden resource may be
		b.refusal = err
	}
	return v
}

func (b *binder) isLinkedTo(p *shapes.Property, iri rdf.IRI) bool {
	count, err := listing.Count(b.Reader, listing.Listing{Query: query.Query{Where: query.Equals(p.Definition, iri.Term())}})
	return err == nil && count > 0
}

func (b *binder) choice(versions []*shapes.Property, v rdf.Term) rdf.Term {
	var labels []rdf.Term
	for _, p := range versions {
		if chosen, ok := p.Choose(v); ok {
			return chosen
		}
		labels = append(labels, showAll(choicesOf(p), rdf.String)...)
	}
	if !slices.ContainsFunc(versions, func(p *shapes.Property) bool { return len(p.Allowed) == 0 }) {
		b.refusal = fault.NotAllowed.With(strconv.Quote(v.Value()), versions[0].Name, join(showAll(graphs.DistinctTerms(labels), rdf.Term.Value)))
	}
	return v
}
