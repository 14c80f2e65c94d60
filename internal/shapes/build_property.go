package shapes

import (
	"cmp"
	"slices"
	"strconv"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

var cardinalities = []rdf.IRI{vocab.OSLCExactlyOne, vocab.OSLCZeroOrOne, vocab.OSLCZeroOrMany, vocab.OSLCOneOrMany}

// describe applies what a node says to a property. Names and the value type
// stay once they are set, allowed values add up, and the rest is replaced.
func (b *builder) describe(p *Property, n node) error {
	p.Name = cmp.Or(p.Name, n.text(vocab.OSLCName))
	if p.Title == "" {
		p.Title, p.heading = n.text(vocab.DCTitle), n.text(terms.OwnColumnHeading)
	}
	p.Description = cmp.Or(p.Description, n.text(vocab.DCDescription))
	if occurs := n.one(vocab.OSLCOccurs); !occurs.IsZero() {
		if !slices.Contains(cardinalities, occurs.IRI()) {
			return fault.BadSetting.With(p.name(), b.Show(occurs), b.Name(vocab.OSLCOccurs), names(b.Prefixes, cardinalities))
		}
		p.Required = occurs.IRI() == vocab.OSLCExactlyOne || occurs.IRI() == vocab.OSLCOneOrMany
		p.Many = occurs.IRI() == vocab.OSLCZeroOrMany || occurs.IRI() == vocab.OSLCOneOrMany
	}
	if types := n.iris(vocab.OSLCValueType); len(types) == 1 { // several allow anything
		p.ValueType = cmp.Or(p.ValueType, types[0])
		if !compatible(p.ValueType, types[0]) {
			return fault.ValueTypeChanged.With(p.name(), b.Name(p.ValueType), b.Name(types[0]))
		}
	}
	if size := n.one(vocab.OSLCMaxSize); !size.IsZero() {
		p.MaxSize, _ = strconv.Atoi(size.Value())
		if p.MaxSize <= 0 {
			return fault.BadSetting.With(p.name(), b.Show(size), b.Name(vocab.OSLCMaxSize), "1, 2, 3, …")
		}
	}
	p.Representation = cmp.Or(p.Representation, n.one(vocab.OSLCRepresentation).IRI())
	if p.Range == nil {
		p.Range = n.iris(vocab.OSLCRange)
	}
	p.ReadOnly = p.ReadOnly || literal.IsTrue(n.one(vocab.OSLCReadOnly))
	p.Hidden = p.Hidden || literal.IsTrue(n.one(vocab.OSLCHidden))
	p.readRules(n)
	for _, list := range append([]node{n}, n.all(vocab.OSLCAllowedValues)...) {
		for _, v := range list.all(vocab.OSLCAllowedValue) {
			p.allow(Choice{Value: v.term, Label: cmp.Or(v.text(vocab.RDFSLabel), v.text(vocab.DCTitle))})
		}
	}
	if defaults := n.all(vocab.OSLCDefaultValue); len(defaults) > 0 {
		p.Defaults = nil
		for _, v := range defaults {
			p.Defaults = append(p.Defaults, v.term)
		}
	}
	return b.orderValues(p, n)
}

// orderValues puts the allowed values in the order of a node's oslcd:valueOrder.
// Those that it leaves out follow, in the order that they had.
func (b *builder) orderValues(p *Property, n node) error {
	if !n.has(terms.OwnValueOrder) {
		return nil
	}
	items, ok := n.oneList(terms.OwnValueOrder)
	if !ok {
		return fault.NeedsList.With(p.name(), b.Name(terms.OwnValueOrder))
	}
	rank := map[rdf.Term]int{} // below zero, so that unlisted values come last
	for i, item := range slices.Backward(items) {
		value, ok := p.Choose(item.term)
		if !ok {
			return fault.BadSetting.With(p.name(), b.Show(item.term), b.Name(terms.OwnValueOrder), cmp.Or(p.allowedLabels(), "—"))
		}
		rank[value] = i - len(items)
	}
	p.Allowed = slices.SortedStableFunc(slices.Values(p.Allowed), func(x, y Choice) int { return cmp.Compare(rank[x.Value], rank[y.Value]) })
	return nil
}

func compatible(a, b rdf.IRI) bool {
	return a == b || literal.KindOf(a) == literal.Text && literal.KindOf(b) == literal.Text ||
		(&Property{ValueType: a}).IsLink() && (&Property{ValueType: b}).IsLink()
}
