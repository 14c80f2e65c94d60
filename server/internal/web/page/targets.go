package page

import (
	"cmp"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/naming"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// An Option is one of a drop-down's, for the component "options".
type Option struct {
	Value, Label string
	Chosen       bool
}

// IsCategoryLink reports whether a link only assigns a resource to one of a few
// others, such as its release or its team.
func IsCategoryLink(p *shapes.Property) bool {
	return p.IsLink() && !p.IsPerson() && !p.Many && len(p.Allowed) == 0 && naming.Namespace(p.Definition) == vocab.Own
}

// LeadsElsewhere is false for the links that only categorise a resource: to people, to
// allowed values, and to its one release, team or the like.
func LeadsElsewhere(p *shapes.Property) bool {
	return p.IsLink() && !p.IsPerson() && len(p.Allowed) == 0 && !IsCategoryLink(p)
}

// TargetsIn returns the collection that a property links into. It has no shape if the project has none for it.
func TargetsIn(project *catalog.Project, p *shapes.Property) catalog.Collection {
	in := catalog.Collection{Project: project}
	if p.IsPerson() {
		in.Project = nil // people work in any project
	}
	for _, class := range p.Range {
		in.Shape = cmp.Or(in.Shape, project.Schema.ByClass(class))
	}
	return in
}

// Targets returns for a menu, by name, the first resources that a search finds
// in a collection from TargetsIn, and whether there are more.
func Targets(r *resource.Reader, in catalog.Collection, search string, most int) (choices []shapes.Choice, more bool, err error) {
	if in.Shape == nil {
		return nil, true, nil
	}
	byName := query.Query{Search: PrefixTerms(search), OrderBy: []query.SortKey{{Path: []rdf.IRI{in.Shape.TitleProperty()}}}}
	targets, result, err := listing.Find(r, listing.Listing{In: in, Query: byName, Page: query.Page{Limit: most}})
	if err != nil {
		return nil, false, err
	}
	for _, target := range targets {
		choices = append(choices, shapes.Choice{Value: target.Subject(), Label: target.ShortTitle()})
	}
	return choices, result.More, nil
}
