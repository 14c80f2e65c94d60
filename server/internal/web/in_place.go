package web

import (
	"slices"

	"oslcd/internal/app/resource"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// offerEdits gives a resource's properties their ranks and, for a writer, their forms. It adds the usual ones that have no value yet.
func (p *resourcePage) offerEdits(res *resource.Resource) {
	shape, declared, shown := res.Shape, map[string]*shapes.Property{}, map[*shapes.Property]bool{}
	for _, property := range shape.Properties {
		declared[hintOf(property.Definition)] = property
	}
	for _, list := range [...][]property{p.Properties, p.LongTexts} {
		for i := range list {
			property := declared[list[i].Hint]
			shown[property] = true
			for j, v := range list[i].Values {
				list[i].Values[j].Rank = page.RankOf(property, v.triple.Object)
			}
			if p.Head.MayWrite {
				list[i].Edit = change.FieldPath(res, property)
			}
		}
	}
	if !p.Head.MayWrite {
		return
	}
	p.Head.EditTitle, p.EditDescription = change.FieldPath(res, shape.Property(shape.TitleProperty())), change.FieldPath(res, shape.Property(vocab.DCDescription))
	for _, unset := range shape.Properties {
		usual := isUsual(shape, unset) || unset.Definition == vocab.DCSubject || slices.Contains(shape.Columns, unset)
		if path := change.FieldPath(res, unset); usual && path != "" && !shown[unset] && !page.LeadsElsewhere(unset) {
			p.Properties = append(p.Properties, property{Label: titleOf(unset), Hint: hintOf(unset.Definition), Edit: path})
		}
	}
	inOrder := inOrderOf(shape)
	slices.SortStableFunc(p.Properties, func(a, b property) int { return inOrder(rdf.IRI(a.Hint), rdf.IRI(b.Hint)) })
}
