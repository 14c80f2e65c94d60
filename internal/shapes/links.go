package shapes

import (
	"cmp"
	"maps"
	"slices"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A Link is what the shapes say of a link property, whichever type has it.
type Link struct {
	// InverseLabel names the resources that have the link, on the page of its target.
	InverseLabel string
	// Inverse is the property that states the same link from the other end, if any.
	Inverse rdf.IRI
	// Trace says where a trace link leads, and is 0 for any other link.
	Trace Direction
	// Suspect says that the trace link becomes suspect when its upstream end changes.
	// Every trace link does, unless the shapes say otherwise.
	Suspect bool

	neverSuspect bool // they do say so
}

// A Direction is where a trace link leads. The negative of one is its opposite.
type Direction int8

const (
	// Upstream is towards what a resource is derived from, as from a test to its requirement.
	Upstream Direction = -1
	// Downstream is towards what is derived from a resource.
	Downstream Direction = 1
)

// Link returns what the shapes say of a link property, which may be nothing.
func (s *Schema) Link(property rdf.IRI) Link { return s.links[property] }

// TraceLinks returns the properties that are trace links, in either direction, sorted.
func (s *Schema) TraceLinks() []rdf.IRI {
	return slices.DeleteFunc(slices.Sorted(maps.Keys(s.links)), func(property rdf.IRI) bool { return s.links[property].Trace == 0 })
}

// TurnsSuspect reports whether a link becomes suspect when its upstream end changes,
// given the shape of that end. If shapes list the downstream form of the link, the
// upstream end must have one of them.
func (s *Schema) TurnsSuspect(property rdf.IRI, upstream *Shape) bool {
	link := s.links[property]
	if link.Trace == Upstream {
		property = link.Inverse
	}
	return link.Suspect && (s.Property(property) == nil || upstream.Property(property) != nil)
}

var linkTerms = []rdf.IRI{terms.OSLCInverseLabel, terms.OwnInverse, terms.OwnTrace, terms.OwnSuspect}

// declareLinks records what a source says of links, either on a shape's property or on
// the property's own IRI, as OSLC's vocabularies do.
func (b *builder) declareLinks(source *Source) error {
	subjects := graphs.NodesOf(source.Graph)
	for _, t := range source.Graph {
		if !slices.Contains(linkTerms, t.Predicate) {
			continue
		}
		n := node{t.Subject, subjects}
		property := cmp.Or(n.one(vocab.OSLCPropertyDefinition).IRI(), t.Subject.IRI())
		if property == "" {
			continue
		}
		if err := b.declareLink(property, n, t); err != nil {
			return err
		}
		if t.Predicate != terms.OSLCInverseLabel {
			b.linkSources[property] = source
		}
	}
	return nil
}

// declareLink applies one triple about a link. What is already declared stays.
func (b *builder) declareLink(property rdf.IRI, n node, t rdf.Triple) error {
	link := b.links[property]
	badValue := func(choices string) error {
		return fault.BadSetting.With(b.Name(property), b.Show(t.Object), b.Name(t.Predicate), choices)
	}
	switch t.Predicate {
	case terms.OSLCInverseLabel:
		link.InverseLabel = cmp.Or(link.InverseLabel, n.text(t.Predicate))
	case terms.OwnSuspect:
		if !literal.Valid(t.Object.Value(), vocab.XSDBoolean) {
			return badValue("true, false")
		}
		link.Suspect = link.Suspect || literal.IsTrue(t.Object)
		link.neverSuspect = link.neverSuspect || !literal.IsTrue(t.Object)
	case terms.OwnTrace:
		iris := map[Direction]rdf.IRI{Upstream: terms.OwnUpstream, Downstream: terms.OwnDownstream}
		direction := map[rdf.IRI]Direction{terms.OwnUpstream: Upstream, terms.OwnDownstream: Downstream}[t.Object.IRI()]
		if direction == 0 {
			return badValue(names(b.Prefixes, []rdf.IRI{terms.OwnUpstream, terms.OwnDownstream}))
		}
		if link.Trace == -direction {
			return fault.AlreadyDeclared.With(b.Name(property), b.Name(t.Predicate), b.Name(iris[link.Trace]))
		}
		link.Trace = direction
	case terms.OwnInverse:
		if !t.Object.IsIRI() {
			return fault.NotALink.With(b.Show(t.Object), b.Name(t.Predicate))
		}
		if err := b.setInverse(property, t.Object.IRI()); err != nil {
			return err
		}
		return b.setInverse(t.Object.IRI(), property)
	}
	b.links[property] = link
	return nil
}

func (b *builder) setInverse(property, inverse rdf.IRI) error {
	link := b.links[property]
	if link.Inverse != "" && link.Inverse != inverse {
		return fault.AlreadyDeclared.With(b.Name(property), b.Name(terms.OwnInverse), b.Name(link.Inverse))
	}
	link.Inverse = inverse
	b.links[property] = link
	return nil
}

// completeLinks makes each link agree with its inverse, and checks it. It needs all shapes to be complete.
func (b *builder) completeLinks() error {
	for _, property := range slices.Sorted(maps.Keys(b.links)) {
		link := b.links[property]
		inverse := b.links[link.Inverse]
		link.Trace = cmp.Or(link.Trace, -inverse.Trace)
		link.Suspect = link.Suspect || inverse.Suspect || link.Trace != 0 && !link.neverSuspect && !inverse.neverSuspect
		if p := b.Property(link.Inverse); p != nil {
			link.InverseLabel = cmp.Or(link.InverseLabel, p.Title)
		}
		b.links[property] = link
	}
	// The latest file comes first, since it is the one that made a contradiction.
	for _, source := range slices.Backward(b.sources[1:]) {
		for _, property := range slices.Sorted(maps.Keys(b.linkSources)) {
			if b.linkSources[property] != source {
				continue
			}
			if err := b.checkLink(property); err != nil {
				return fault.InFile.With(source.Name).Because(err)
			}
		}
	}
	return nil
}

func (b *builder) checkLink(property rdf.IRI) error {
	switch link, p := b.links[property], b.Property(property); {
	case link.Suspect && link.Trace == 0:
		return fault.NeedsTerm.With(b.Name(property), b.Name(terms.OwnSuspect), b.Name(terms.OwnTrace))
	case link.Trace != 0 && p != nil && !p.IsLink():
		return fault.TraceNeedsLink.With(b.Name(property))
	case link.Trace != 0 && link.Trace == b.links[link.Inverse].Trace:
		return fault.InverseSameDirection.With(b.Name(property), b.Name(link.Inverse))
	}
	return nil
}
