package ops

import (
	"cmp"
	"maps"
	"slices"

	"oslcd/internal/record"
	"oslcd/internal/schema"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// An edit takes one resource from its stored state to the next. Every creation,
// update, action and import is one, so each rule has one place: a step of run.
type edit struct {
	*Writer
	old     *Resource // has no triples and no version if it is being created
	project *Project
	shape   *schema.Shape
	self    rdf.Term

	// importing keeps what the body says of dates, creator, state and other
	// read-only properties.
	importing bool

	before, sent, after *properties // the resource's own values
	oldInner, inner     rdf.Graph   // the triples about other nodes

	origins map[rdf.Term]editedNode // by the blank nodes of the body that the client edited
}

// newEdit returns an edit whose result is, so far, an exact copy of the resource.
// So whatever no step touches is stored as it was.
func newEdit(w *Writer, old *Resource) *edit {
	e := &edit{Writer: w, old: old, project: old.Project, shape: old.Shape, self: old.Subject(), sent: new(properties)}
	e.before, e.oldInner = split(old.Graph, e.self)
	e.after = &properties{order: slices.Clone(e.before.order), values: maps.Clone(e.before.values)}
	e.inner = slices.Clone(e.oldInner)
	return e
}

func (e *edit) isNew() bool { return e.old.Version == 0 }

// changed reports whether a property's values differ from the stored ones.
func (e *edit) changed(property rdf.IRI) bool {
	return !slices.Equal(e.before.values[property], e.after.values[property])
}

func (e *edit) run(u Update) (*Resource, error) {
	var body, sentInner rdf.Graph
	body, e.origins = recognized(renamed(u.Body, e.old.IRI), e.old.Graph, u)
	e.sent, sentInner = split(body, e.self)
	if err := e.classify(u); err != nil {
		return nil, err
	}
	e.mergeOwn(u)
	e.mergeInner(u, sentInner)
	e.setDefaults()
	if err := e.acceptValues(); err != nil {
		return nil, err
	}
	if err := e.move(u.Action); err != nil {
		return nil, err
	}
	if err := e.checkCounts(u); err != nil {
		return nil, err
	}
	if err := e.checkFamily(); err != nil {
		return nil, err
	}
	if err := e.checkRules(); err != nil {
		return nil, err
	}
	e.setManaged()
	resource, err := e.store(u)
	if err != nil {
		return nil, err
	}
	return resource, e.takeChildren(u, resource)
}

// setManaged sets what the server keeps, but for the time of an update.
func (e *edit) setManaged() {
	identifier, now := e.old.Identifier(), value.OfTime(e.tx.Now())
	e.after.set(vocab.DCIdentifier, rdf.String(identifier))
	if e.shape.Property(vocab.OSLCShortID) != nil && value.IsDigits(identifier) && e.after.first(vocab.OSLCShortID).IsZero() {
		e.after.set(vocab.OSLCShortID, rdf.Typed(identifier, vocab.XSDInteger))
	}
	if e.isNew() {
		if e.after.first(vocab.DCCreated).IsZero() {
			e.after.set(vocab.DCCreated, cmp.Or(e.after.first(vocab.DCModified), now))
		}
		e.after.set(vocab.DCModified, cmp.Or(e.after.first(vocab.DCModified), e.after.first(vocab.DCCreated)))
		if e.Caller.Person != "" && e.shape.Property(vocab.DCCreator) != nil && e.after.first(vocab.DCCreator).IsZero() || e.keepsCreator() {
			e.after.set(vocab.DCCreator, e.Caller.Person.Term())
		}
	}
	e.after.set(vocab.OSLCServiceProvider, e.project.IRI().Term())
	e.after.set(vocab.OSLCInstanceShape, Collection{e.project, e.shape}.ShapeIRI().Term())
}

func (e *edit) graph() rdf.Graph {
	size := len(e.inner)
	for _, values := range e.after.values {
		size += len(values)
	}
	g := make(rdf.Graph, 0, size)
	for _, property := range e.after.order {
		for _, v := range e.after.values[property] {
			g.Add(e.self, property, v)
		}
	}
	return append(g, e.inner...)
}

func (e *edit) store(u Update) (*Resource, error) {
	e.dropLooseNodes()
	if !e.isNew() {
		removed, added := record.Diff(e.old.Graph, record.Normalize(e.old.IRI, e.graph()))
		reordered := u.Ordered && slices.ContainsFunc(e.after.order, func(property rdf.IRI) bool {
			return e.changed(property) && !slices.ContainsFunc(e.after.values[property], rdf.Term.IsBlank)
		})
		if len(removed)+len(added) == 0 && !reordered {
			return e.old, nil
		}
		if !e.changed(vocab.DCModified) {
			e.after.set(vocab.DCModified, value.OfTime(e.tx.Now()))
		}
	}
	if err := e.checkConfined(e.old.IRI, e.project); err != nil {
		return nil, err
	}
	next := &record.Record{Header: e.old.Header, Graph: e.graph()}
	return &Resource{next, e.project, e.shape}, e.tx.Put(next)
}
