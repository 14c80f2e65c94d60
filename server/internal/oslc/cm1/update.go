package cm1

import (
	"slices"

	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// byReference reports whether the body has a property's collref in the place of its values.
func (in *bodyParser) byReference(property rdf.IRI) bool {
	f := in.fields[property]
	return f != nil && f.collref != "" && len(f.values) == 0
}

// namedShape returns the kind of change request that the body's dc:type newly names, or nil.
func (in *bodyParser) namedShape() *shapes.Shape {
	shown := in.shownValues(in.current, vocab.DCType)
	for term := range in.body.Graph.Objects(in.body.Subject, vocab.DCType) {
		if shape := in.shapeNamed(term); shape != nil && !slices.ContainsFunc(shown, func(s shownValue) bool { return s.shown == term }) {
			return shape
		}
	}
	return nil
}

// complete gives an update, whose set of properties is already decided, its body and its
// format. With onlySent, a whole update leaves the properties that the body lacks.
func (in *bodyParser) complete(u resource.Update, onlySent bool) resource.Update {
	u.Named = slices.DeleteFunc(slices.Clone(u.Named), in.byReference)
	for _, property := range in.order {
		if p := in.current.shape.Property(property); onlySent && !u.Partial && p != nil && p.ReadOnly {
			u.Named = append(u.Named, property) // to be refused, as in any partial update
		}
	}
	u.Body = in.body
	if !u.Partial || slices.Contains(u.Named, vocab.DCType) {
		u.Shape = in.namedShape()
	}
	// A kind would show as the dc:type again.
	if f := in.fields[vocab.DCType]; (f == nil || len(f.values) == 0) && (u.Partial && slices.Contains(u.Named, vocab.DCType) || !u.Partial && onlySent && f != nil) {
		u.Shape = in.schema.ByClass(vocab.CMChangeRequestClass)
	}
	shown := map[rdf.Triple]rdf.Term{}
	for _, property := range in.current.order {
		f, named := in.fields[property], slices.Contains(u.Named, property)
		if property == vocab.RDFType && !named {
			continue
		}
		triple := func(stored rdf.Term) rdf.Triple {
			return rdf.Triple{Subject: in.current.subject, Predicate: property, Object: stored}
		}
		shownValues := in.shownValues(in.current, property)
		// Clearing a text clears it in every language, or the next would show in its place.
		if len(shownValues) > 0 && (f == nil && named || f != nil && len(f.values) == 0) {
			for _, stored := range in.current.values[property] {
				shown[triple(stored)] = stored
			}
		}
		for _, s := range shownValues {
			shown[triple(s.stored)] = s.shown
		}
	}
	for _, stored := range in.edited {
		in.addShown(shown, in.node(stored))
	}
	u.Format = merge.Format{
		Flat: true, Literals: literal.Plain, EditedNodes: in.edited,
		Show: func(t rdf.Triple) (rdf.Triple, bool) {
			term, ok := shown[t]
			t.Object = term
			return t, ok
		},
		Omits: func(property rdf.IRI) bool {
			if in.fields[property] != nil {
				return in.byReference(property)
			}
			// Clients update without a title.
			return onlySent || property == vocab.DCTitle || !in.json && in.isCollection(in.current, property)
		},
	}
	return u
}

// addShown adds how the format shows the values of a node inside the resource. It leaves out the node's types.
func (in *bodyParser) addShown(shown map[rdf.Triple]rdf.Term, at *node) {
	for _, property := range at.order {
		if property == vocab.RDFType {
			continue
		}
		for _, s := range in.shownValues(at, property) {
			shown[rdf.Triple{Subject: at.subject, Predicate: property, Object: s.stored}] = s.shown
		}
	}
}
