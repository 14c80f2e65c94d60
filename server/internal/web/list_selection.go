package web

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/web/change"
	"oslcd/server/internal/web/page"
	"oslcd/vocab"
)

// A selectionBar is the form that leads from the ticked rows to what can be done to them.
type selectionBar struct {
	HiddenFields  []exchange.Parameter
	Seen          uint64
	Usual, Others []page.Option // the properties
	MayMove       bool
}

func (p *listPage) selectionBarOf(r *resource.Reader, a address) *selectionBar {
	shape := p.In.Shape
	bar := &selectionBar{Seen: r.VisibleVersion(), MayMove: len(change.MoveTargets(r, p.In.Project)) > 0}
	bar.HiddenFields = a.without(orderParameter, sizeParameter, columnsParameter, groupParameter, layoutParameter, viewParameter).
		with(change.QueryParameter, p.predefined).with("_back", a.String()).with("_seen", strconv.FormatUint(bar.Seen, 10)).fields()
	for _, property := range p.properties {
		const usual = 4
		if !change.IsEditable(shape, property) || property.Definition == shape.TitleProperty() || property.Definition == vocab.DCDescription {
			continue
		}
		option := page.Option{Value: property.Name, Label: titleOf(property)}
		if len(bar.Usual) < usual && slices.Contains(p.columns, property) {
			bar.Usual = append(bar.Usual, option)
		}
		bar.Others = append(bar.Others, option)
	}
	slices.SortStableFunc(bar.Others, func(a, b page.Option) int { return strings.Compare(a.Label, b.Label) })
	return bar
}
