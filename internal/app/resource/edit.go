package resource

import (
	"cmp"
	"slices"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/merge"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An edit takes one resource from its stored state to the next. Every creation,
// update, action and import is one, so each rule has one place: a step of run.
type edit struct {
	*Writer
	old     *Resource // has no triples and no version if it is being created
	project *catalog.Project
	shape   *shapes.Shape
	self    rdf.Term

	// importing keeps what the body says of dates, creator, state and other
	// read-only properties.
	importing bool
	// fromRow says that the body is a row of a table, which tells of the past, so now is not when it was closed.
	fromRow bool
	// approvesNewText says that it approves a text which no revision has yet.
	approvesNewText bool

	before, sent, after *graphs.Properties // the resource's own values
	oldInner, inner     rdf.Graph          // the triples about other nodes

	origins map[rdf.Term]merge.EditedNode // by the blank nodes of the body that the client edited
}

// newEdit returns an edit whose result is, so far, an exact copy of the resource.
// So whatever no step touches is stored as it was.
func newEdit(w *Writer, old *Resource) *edit {
	e := &edit{Writer: w, old: old, project: old.Project, shape: old.Shape, self: old.Subject(), sent: new(graphs.Properties)}
	e.before, e.oldInner = graphs.Split(old.Graph, e.self)
	const usualProperties = 28
	e.after = e.before.Clone(usualProperties)
	e.inner = slices.Clone(e.oldInner)
	return e
}

// release lets the next edit reuse this one's memory, which pays where there are many.
func (e *edit) release() {
	e.before.Release()
	e.sent.Release()
	e.after.Release()
}

func (e *edit) isNew() bool { return e.old.Version == 0 }

// changed reports whether a property's values differ from the stored ones.
func (e *edit) changed(property rdf.IRI) bool {
	return !slices.Equal(e.before.Values[property], e.after.Values[property])
}

func (e *edit) run(u Update) (*Resource, error) {
	var body, sentInner rdf.Graph
	body, e.origins = u.Format.Recognize(RenameSubject(u.Body, e.old.IRI), e.old.Graph)
	e.sent, sentInner = graphs.Split(body, e.self)
	if err := e.setTypes(u); err != nil {
		return nil, err
	}
	e.mergeOwn(u)
	e.mergeInner(u, sentInner)
	e.setDefaults()
	if err := e.followText(u); err != nil {
		return nil, err
	}
	if err := e.validateValues(); err != nil {
		return nil, err
	}
	if err := e.applyWorkflow(u); err != nil {
		return nil, err
	}
	if err := e.checkCounts(u); err != nil {
		return nil, err
	}
	if err := e.checkParents(); err != nil {
		return nil, err
	}
	if err := e.checkDuplicateOf(); err != nil {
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
	if resource, err = e.linkApprovedVersion(resource); err != nil {
		return nil, err
	}
	return resource, e.setChildren(u, resource)
}

// setManaged sets the properties that the server manages, except the time of an update.
func (e *edit) setManaged() {
	identifier, now := e.old.Identifier(), literal.OfTime(e.Tx.Now())
	e.after.Set(vocab.DCIdentifier, rdf.String(identifier))
	if e.shape.Property(vocab.OSLCShortID) != nil && literal.IsDigits(identifier) && e.after.First(vocab.OSLCShortID).IsZero() {
		e.after.Set(vocab.OSLCShortID, rdf.Typed(identifier, vocab.XSDInteger))
	}
	if e.isNew() {
		// One that comes with only a time of modification was created at some time before, which nobody knows.
		if e.after.First(vocab.DCCreated).IsZero() && e.after.First(vocab.DCModified).IsZero() {
			e.after.Set(vocab.DCCreated, now)
		}
		e.after.Set(vocab.DCModified, cmp.Or(e.after.First(vocab.DCModified), e.after.First(vocab.DCCreated)))
		if e.Caller.Person != "" && e.shape.Property(vocab.DCCreator) != nil && e.after.First(vocab.DCCreator).IsZero() || e.serverSetsCreator() {
			e.after.Set(vocab.DCCreator, e.Caller.Person.Term())
		}
	}
	e.after.Set(vocab.OSLCServiceProvider, e.project.IRI().Term())
	e.after.Set(vocab.OSLCInstanceShape, catalog.Collection{Project: e.project, Shape: e.shape}.ShapeIRI().Term())
}

func (e *edit) graph() rdf.Graph {
	var room [48][]rdf.Term
	lists, size := room[:0], len(e.inner)
	for _, property := range e.after.Order {
		values := e.after.Values[property]
		lists, size = append(lists, values), size+len(values)
	}
	g := make(rdf.Graph, 0, size)
	for i, values := range lists {
		for _, v := range values {
			g.Add(e.self, e.after.Order[i], v)
		}
	}
	return append(g, e.inner...)
}

func (e *edit) storeRecord(u Update) (*Resource, error) {
	e.removeUnreachableNodes()
	if !e.isNew() {
		removed, added := graphs.Diff(e.old.Graph, graphs.Normalize(e.old.IRI, e.graph()))
		reordered := u.Ordered && slices.ContainsFunc(e.after.Order, func(property rdf.IRI) bool {
			return e.changed(property) && !slices.ContainsFunc(e.after.Values[property], rdf.Term.IsBlank)
		})
		if len(removed)+len(added) == 0 && !reordered {
			return e.old, nil
		}
		if !e.changed(vocab.DCModified) {
			e.after.Set(vocab.DCModified, literal.OfTime(e.Tx.Now()))
		}
	}
	if err := e.checkConfined(e.old.IRI, e.project); err != nil {
		return nil, err
	}
	next := &record.Record{Header: e.old.Header, Graph: e.graph()}
	return &Resource{next, e.project, e.shape}, e.Tx.Put(next)
}
