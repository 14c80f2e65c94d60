package resource

import (
	"maps"
	"slices"
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/sparql"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Patch inserts triples into a resource and deletes others, in order, and checks
// the result against every rule of an update. Of u it takes If and Action. Deleting a
// triple that is not there, or inserting one that is, does nothing.
func (w *Writer) Patch(iri rdf.IRI, u Update, operations []sparql.Operation) (*Resource, error) {
	e, err := w.newUpdateEdit(iri, u.If)
	if err != nil {
		return nil, err
	}
	named, others := map[rdf.IRI]bool{}, map[rdf.Term]bool{}
	for _, o := range operations {
		for _, t := range o.Triples {
			if t.Subject == e.self {
				named[t.Predicate] = true
			} else {
				others[inserted(t.Subject)] = true
			}
		}
	}
	body := e.old.Description()
	if named[vocab.OwnChild] {
		if body, err = w.withChildren(e.old); err != nil {
			return nil, err
		}
	}
	body.Graph = e.patched(body.Graph, operations)
	if err := e.checkOwnership(others, body.Graph); err != nil {
		return nil, err
	}
	u = Update{Action: u.Action, Body: body, Named: slices.Sorted(maps.Keys(named)), patching: true}
	u.Format.Omits = func(property rdf.IRI) bool { return !named[property] }
	return e.update(u)
}

// patched returns a graph after operations. A label that is inserted for a link
// takes the place of the stored one, which as a blank node cannot be deleted.
func (e *edit) patched(g rdf.Graph, operations []sparql.Operation) rdf.Graph {
	present, stored := graphs.SetOf(g), graphs.NodesOf(e.oldInner)
	g = slices.Clone(g)
	textValues := e.textValues()
	var added rdf.Graph
	for _, o := range operations {
		for _, t := range o.Triples {
			if o.Delete && !present[t] && t.Subject == e.self {
				t.Object = e.storedValue(t, textValues)
			}
			t.Subject, t.Object = inserted(t.Subject), inserted(t.Object)
			present[t] = !o.Delete
			if !o.Delete {
				added = append(added, t)
			}
		}
	}
	labels := graphs.LabelsOf(added)
	g = slices.DeleteFunc(g, func(t rdf.Triple) bool {
		link, isLabel := stored.Statement(t.Subject)
		return isLabel && labels[link] != ""
	})
	return graphs.Distinct(slices.DeleteFunc(append(g, added...), func(t rdf.Triple) bool { return !present[t] }))
}

// inserted gives a patch's blank node a label that no stored one has.
func inserted(node rdf.Term) rdf.Term {
	if node.IsBlank() {
		return rdf.Blank("inserted " + node.Value())
	}
	return node
}

// textValues maps each of the resource's texts, as a plain string, to the stored value.
func (e *edit) textValues() map[rdf.Triple]rdf.Term {
	textValues := map[rdf.Triple]rdf.Term{}
	for _, t := range e.old.Graph {
		if stored := t.Object; literal.IsMarkup(stored) {
			t.Object = rdf.String(stored.Value())
			textValues[t] = stored
		}
	}
	return textValues
}

// storedValue returns the stored value that a value to delete refers to. A property of the
// shape reads it as it would read one to insert, and takes a text for its markup.
func (e *edit) storedValue(t rdf.Triple, textValues map[rdf.Triple]rdf.Term) rdf.Term {
	p := e.shape.Property(t.Predicate)
	if t.Predicate == vocab.OwnChild {
		return e.AsLink(t.Object)
	} else if p == nil {
		return t.Object
	}
	if stored, ok := textValues[t]; ok {
		return stored
	}
	if accepted, err := e.accept(p, t.Object); err == nil {
		return accepted
	}
	return t.Object
}

// checkOwnership refuses a patch about a node that is not part of the resource,
// which would otherwise be dropped or stored where nobody looks for it.
func (e *edit) checkOwnership(subjects map[rdf.Term]bool, patched rdf.Graph) error {
	parts := map[rdf.Term]bool{}
	for _, t := range e.old.Graph {
		parts[t.Subject] = true
	}
	for _, t := range patched {
		parts[t.Object] = true
		if t.Predicate == vocab.RDFSubject && t.Object == e.self && t.Subject.IsBlank() { // the label of a link
			parts[t.Subject] = true
		}
	}
	for subject := range subjects {
		if !strings.HasPrefix(subject.Value(), e.self.Value()+"#") && (!parts[subject] || e.isOtherResource(subject)) {
			return fault.PatchOfOtherSubject.With(e.project.Schema.Show(subject))
		}
	}
	return nil
}
