package shapes

import (
	"cmp"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// PropertyRules is what a shape says of a property beyond OSLC's vocabulary.
type PropertyRules struct {
	// MustExist says that each value is a resource of this server in the property's
	// range, and that the link goes when that resource does.
	MustExist bool
	// Relation says that the JSON API changes the values at URLs of their own.
	Relation bool
	// JSONName, if set, is the property's name in the JSON API.
	JSONName string
}

// ShapeRules is what a shape says about how its resources relate to others,
// including what it inherits.
type ShapeRules struct {
	Backlinks  []Backlink
	Exclusions []Exclusion
	// Referring lists the MustExist properties whose range includes this shape.
	Referring []rdf.IRI
}

// A Backlink names the resources that link to one.
type Backlink struct {
	Name      string
	CountName string // of their number; "" if that is not shown
	From      *Shape
	Property  *Property // of From
}

// An Exclusion says that two resources which share a value of Per cannot overlap
// in time. Each lasts from Begins up to, but not including, Ends.
type Exclusion struct {
	Among             *Shape
	Per, Begins, Ends rdf.IRI
}

func (r *PropertyRules) readRules(n node) {
	r.MustExist = r.MustExist || literal.IsTrue(n.one(terms.OwnMustExist))
	r.Relation = r.Relation || literal.IsTrue(n.one(terms.OwnRelation))
	r.JSONName = cmp.Or(r.JSONName, n.text(terms.OwnJSONName))
}

// Admits reports whether the property's range includes a shape. An empty range
// includes all.
func (p *Property) Admits(target *Shape) bool {
	return len(p.Range) == 0 || slices.ContainsFunc(p.Range, target.Is)
}

// addRules fills in each shape's rules, which needs all shapes to be complete.
func (b *builder) addRules() error {
	for _, shape := range b.Shapes {
		for _, p := range shape.Properties {
			if err := b.addReferring(p); err != nil {
				return err
			}
		}
		for _, class := range shape.Classes() {
			for _, d := range b.declarations[class.IRI()] {
				if err := b.addShapeRules(shape, b.byClass[class.IRI()], d.node); err != nil {
					return d.inFile(err)
				}
			}
		}
		addChildrenBacklink(shape)
	}
	return nil
}

func (b *builder) addReferring(p *Property) error {
	hasTarget := p.IsLink() && slices.ContainsFunc(b.Shapes, p.Admits)
	switch {
	case p.JSONName != "" && !naming.IsURLName(p.JSONName):
		return fault.BadName.With(b.Name(terms.OwnJSONName) + " " + b.Show(rdf.String(p.JSONName)))
	case p.MustExist && !hasTarget:
		return fault.RuleNeedsLink.With(p.name(), b.Name(terms.OwnMustExist))
	case p.Relation && (!hasTarget || len(p.Range) != 1):
		return fault.RuleNeedsLink.With(p.name(), b.Name(terms.OwnRelation))
	}
	for _, target := range b.Shapes {
		if p.MustExist && p.Admits(target) && !slices.Contains(target.Referring, p.Definition) {
			target.Referring = append(target.Referring, p.Definition)
		}
	}
	return nil
}

// addShapeRules adds the rules that a node states for declared, which is the shape or a base of it.
func (b *builder) addShapeRules(shape, declared *Shape, n node) error {
	for _, rule := range n.all(terms.OwnBacklink) {
		link := Backlink{Name: rule.text(vocab.OSLCName), CountName: rule.text(terms.OwnCountName), From: b.byClass[rule.one(vocab.OSLCRange).IRI()]}
		if link.From != nil {
			link.Property = link.From.Property(rule.one(vocab.OSLCPropertyDefinition).IRI())
		}
		if link.Property == nil || !link.Property.IsLink() || !naming.IsURLName(link.Name) || link.CountName != "" && !naming.IsURLName(link.CountName) {
			return fault.BadBacklink.With(b.Name(declared.Class))
		}
		shape.Backlinks = append(shape.Backlinks, link)
	}
	isTime := func(definition rdf.IRI) bool {
		p := declared.Property(definition)
		return p != nil && !p.Many && literal.KindOf(p.ValueType) == literal.Instant
	}
	for _, rule := range n.all(terms.OwnNoOverlap) {
		x := Exclusion{declared, rule.one(terms.OwnPer).IRI(), rule.one(terms.OwnBegins).IRI(), rule.one(terms.OwnEnds).IRI()}
		if declared.Property(x.Per) == nil || !isTime(x.Begins) || !isTime(x.Ends) || x.Begins == x.Ends {
			return fault.BadExclusion.With(b.Name(declared.Class))
		}
		shape.Exclusions = append(shape.Exclusions, x)
	}
	return nil
}
