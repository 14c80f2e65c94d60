package resource

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// setTypes sets the resource's shape and types. A body may name another
// subclass of the same root, but one that names only the root leaves the
// subclass as it is, since many clients know no other. Only a patch removes one.
func (e *edit) setTypes(u Update) error {
	s, root := e.project.Schema, e.shape.Root()
	had, types := e.before.Values[vocab.RDFType], e.sent.Values[vocab.RDFType]
	named := slices.Contains(u.Named, vocab.RDFType)
	if !named && (u.Partial || len(types) == 0) {
		types = had
	} else {
		types = e.mergeValues(u, vocab.RDFType)
	}
	shape := e.shape
	for named && u.patching && shape != root && !slices.Contains(types, shape.Class.Term()) {
		shape = shape.Base
	}
	for _, class := range types {
		switch other := s.ByClass(class.IRI()); {
		case !class.IsIRI() && !class.IsBlank():
			return fault.NotALink.With(s.Show(class), s.Name(vocab.RDFType))
		case other == nil || slices.Contains(had, class) || e.shape.Is(other.Class):
		case other.Root() == root && (!e.isNew() || other.Is(shape.Class)):
			shape = other
		case other.IsFallback && !root.IsFallback && slices.Contains(types, root.Class.Term()): // to release 1 it was any further class
		case !e.importing, !e.isNew() && (e.old.IsText() || (&Resource{Shape: other}).IsText()): // see Retype
			return fault.WrongClass.With(s.Name(shape.Class), s.Name(other.Class))
		}
	}
	if u.Shape != nil {
		shape = s.ByClass(u.Shape.Class)
		if shape == nil || shape.Root() != root {
			return fault.WrongClass.With(s.Name(root.Class), s.Name(u.Shape.Class))
		}
	}
	if shape != e.shape { // remove the classes of its former shape
		types = slices.DeleteFunc(slices.Clone(types), func(class rdf.Term) bool { return e.shape.Is(class.IRI()) })
	}
	e.shape = shape
	e.after.Set(vocab.RDFType, graphs.DistinctTerms(append(shape.Classes(), types...))...)
	return nil
}

// setDefaults gives a new or retyped resource the defaults of the properties that it lacks.
func (e *edit) setDefaults() {
	if !e.isNew() && e.shape.Root() == e.old.Shape.Root() {
		return
	}
	for _, p := range e.shape.Properties {
		if len(p.Defaults) > 0 && len(e.after.Values[p.Definition]) == 0 {
			e.after.Set(p.Definition, slices.Clone(p.Defaults)...)
		}
	}
}

// validateValues checks each new value against the shape. Values that are already
// stored pass, so that a stricter shape does not block updates of old resources.
func (e *edit) validateValues() (err error) {
	for _, property := range e.after.Order {
		p := e.shape.Property(property)
		had, values := e.before.Values[property], e.after.Values[property]
		if p == nil || property == vocab.RDFType || slices.Equal(had, values) {
			continue
		}
		var stored map[rdf.Term]bool
		if len(had) > 0 {
			stored = graphs.SetOf(had)
		}
		for i, v := range values {
			if stored[v] {
				continue
			}
			if p.TakesNames() {
				v = AsPerson(&e.inner, v)
			}
			if values[i], err = e.accept(p, v); err != nil && e.takesAsItIs(p) {
				values[i] = v
			} else if err != nil {
				return err
			}
		}
		if len(values) > 1 {
			e.after.Set(property, graphs.DistinctTerms(values)...)
		}
	}
	return nil
}

// AsPerson turns a name that is given for a person into a person of that name,
// whose triples it adds to inner.
func AsPerson(inner *rdf.Graph, v rdf.Term) rdf.Term {
	name := shapes.NameOfPerson(v)
	if name == "" {
		return v
	}
	person := rdf.Blank("named " + strconv.Itoa(len(*inner)))
	inner.Add(person, vocab.RDFType, vocab.FOAFPersonClass.Term())
	inner.Add(person, vocab.FOAFName, rdf.String(name))
	return person
}

// checkCounts checks the number of values against the shape: of all properties, or in
// a partial update of those that it changes.
func (e *edit) checkCounts(u Update) error {
	for _, p := range e.shape.Properties {
		if p.Many && (!p.Required || p.ReadOnly) || e.takesAsItIs(p) { // any number will do
			continue
		}
		unseen := u.Format.Omits != nil && u.Format.Omits(p.Definition)
		if e.isNew() || e.changed(p.Definition) || !u.Partial && !unseen && p.Required {
			if err := p.CheckCount(e.after.Values[p.Definition]); err != nil {
				return err
			}
		}
	}
	return nil
}

// takesAsItIs reports whether a property's values are stored even if they do not fit its shape. That is so in an RDF
// import of tests whose shapes are the built-in ones. Release 1 had none, and took any such file.
func (e *edit) takesAsItIs(p *shapes.Property) bool {
	return e.importing && p.IsFallback() && e.shape.Domain() == vocab.QM && !strings.HasPrefix(string(e.old.Origin), "urn:oslcd:row:") // a spreadsheet's
}
