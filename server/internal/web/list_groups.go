package web

import (
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/page"
	"oslcd/store/query"
	"oslcd/vocab"
)

// A group is the resources of a list that have one value, or a column of a board. Each is a query of its own, so its
// Count is that of all of them, and Path leads to them. A list that is not grouped is one group without a Label.
type group struct {
	choice
	Rows []row
}

const (
	maxGroups      = 40
	maxGroupedRows = 400 // on a page
)

// isGroupable reports whether resources are likely to share a property's values.
func isGroupable(shape *shapes.Shape, p *shapes.Property) bool {
	unique := []rdf.IRI{vocab.DCIdentifier, vocab.DCDescription, vocab.OSLCShortTitle, shape.TitleProperty()}
	return !slices.Contains(unique, p.Definition) && (literal.KindOf(p.ValueType) != literal.Instant || p.ValueType == vocab.XSDDate) && p.ValueType != vocab.RDFXMLLiteral
}

// groupsOf returns the groups that a listing may have, each with its clause in the place of its Path.
func (p *listPage) groupsOf(n *page.Namer, f filters, l listing.Listing) (groups []choice, err error) {
	by, shape := p.In.Project.Schema.WithSubtypes(p.In.Shape, p.groupBy), p.In.Shape
	if shape.IsState(by.Definition) {
		for _, state := range shape.Workflow.States {
			groups = append(groups, choice{Label: state.Status, Path: f.clause(by.Definition, rdf.String(state.Status)), Tone: page.StateBadge(shape.Workflow, state).Tone})
		}
		return groups, nil
	}
	values := page.Choices(by)
	if len(values) == 0 || len(values) > maxGroups {
		values, err = valuesInUse(n, l, by, maxGroups)
	}
	terms := make([]rdf.Term, len(values))
	for i, v := range values {
		terms[i], groups = v.Value, append(groups, choice{Label: v.Label, Path: f.clause(by.Definition, v.Value), Rank: page.RankOf(by, v.Value)})
	}
	others := f.name(by.Definition) + "=*"
	if len(terms) > 0 {
		others += " and not " + f.clause(by.Definition, terms...)
	}
	return append(groups, choice{Label: "Others", Path: others}, choice{Label: "No " + page.MidSentence(titleOf(by)), Path: f.lacking(by.Definition)}), err
}

func (p *listPage) fillGroups(n *page.Namer, f filters, l listing.Listing) (err error) {
	groups, err := p.groupsOf(n, f, l)
	if err != nil {
		return err
	}
	p.Pager.Total, err = count(n.Reader, listing.Listing{In: l.In, BaseURL: l.BaseURL, Query: query.Query{Where: l.Query.Where, Search: l.Query.Search}, Page: query.Page{Limit: 1}})
	if err != nil {
		return err
	}
	where, ungrouped := l.Query.Where, f
	ungrouped.address = f.address.without(groupParameter, layoutParameter)
	l.Page = query.Page{Limit: min(l.Page.Limit, max(1, maxGroupedRows/len(groups)))}
	for _, g := range groups {
		condition, err := f.parser.Where(g.Path)
		if err != nil {
			return err
		}
		l.Query.Where = query.And{where, condition}
		resources, result, err := listing.Find(n.Reader, l)
		if err != nil {
			return err
		}
		g.Count, g.Path = result.Total, ungrouped.path(append(f.except(func(c filter) bool { return c.text == g.Path }), g.Path))
		if g.Count > 0 || p.IsBoard {
			p.Groups = append(p.Groups, group{g, p.rowsOf(n, f, resources)})
		}
	}
	return nil
}

// valuesInUse returns, by their labels, some of the values that a listing's resources have of a property. It reads a few
// of those with a value that it has not met yet, until there are none, so its cost goes by the values and not by the resources.
func valuesInUse(n *page.Namer, l listing.Listing, p *shapes.Property, most int) (values []shapes.Choice, err error) {
	const sample = 20
	var met []rdf.Term
	where, unmet := l.Query.Where, query.Condition(query.Has{Property: p.Definition})
	l.Query.OrderBy, l.Page = nil, query.Page{Limit: sample, Sample: true}
	for before := -1; before < len(met) && len(met) < most; {
		before, l.Query.Where = len(met), query.And{where, unmet}
		resources, _, err := listing.Find(n.Reader, l)
		if err != nil {
			return nil, err
		}
		for _, res := range resources {
			for term := range res.Graph.Objects(res.Subject(), p.Definition) {
				if value := asQueried(res, p, term); value.Value() != "" && len(met) < most && !slices.Contains(met, value) {
					label := literal.Truncate(textOf(n, res.Project.Schema, res.Graph, graphs.Link{Target: term}), resource.MaxNameLength)
					met, values = append(met, value), append(values, shapes.Choice{Value: value, Label: label})
				}
			}
		}
		unmet = query.Compare{Property: p.Definition, Operator: query.NotEqual, Values: met}
	}
	slices.SortStableFunc(values, func(a, b shapes.Choice) int {
		if literal.KindOf(p.ValueType) == literal.Number || literal.KindOf(p.ValueType) == literal.Instant {
			return slices.Compare(literal.AppendKey(nil, p.Definition, a.Value), literal.AppendKey(nil, p.Definition, b.Value))
		}
		return strings.Compare(strings.ToLower(a.Label), strings.ToLower(b.Label))
	})
	return values, nil
}

// asQueried returns the value by which a query finds a stored one, which is zero if there is none that suits an address.
func asQueried(res *resource.Resource, p *shapes.Property, term rdf.Term) rdf.Term {
	switch {
	case term.IsBlank() && p.IsPerson():
		return rdf.String(graphs.NameIn(res.Graph, term))
	case term.IsBlank() || len(term.Value()) > longText:
		return rdf.Term{}
	case term.IsLiteral() && literal.KindOf(term.Datatype()) == literal.Text:
		return rdf.String(literal.PlainText(term)) // in any language
	}
	return term
}
