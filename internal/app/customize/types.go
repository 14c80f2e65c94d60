package customize

import (
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A NewType describes a type to add.
type NewType struct {
	Name, Description string
	// KindOf is the collection of the type whose properties and workflow it inherits, or "".
	KindOf string
	// WithStates gives a type that inherits nothing a small workflow to start from.
	WithStates bool
}

// usualProperties are what a new type has in common with change requests.
var usualProperties = []rdf.IRI{vocab.DCTitle, vocab.DCDescription, vocab.DCSubject, vocab.DCContributor, vocab.DCCreator, vocab.OSLCDiscussedBy}

// AddType adds a type to every project, and returns it.
func AddType(w *resource.Writer, n NewType) (*shapes.Shape, error) {
	d, err := openShapes(w.Reader)
	if err != nil {
		return nil, err
	}
	name, err := cleanName(n.Name)
	if err != nil {
		return nil, err
	}
	known := w.Catalog.Schema
	if slices.ContainsFunc(known.Shapes, func(s *shapes.Shape) bool { return naming.SameName(s.Title, name) }) {
		return nil, fault.NameInUse.With(strconv.Quote(name))
	}
	class := custom(freeName(upperCamel(name, "Type"), func(local string) bool {
		return d.mentions(custom(local)) || known.ByName(local) != nil || known.ByName(shapes.DefaultCollection(custom(local))) != nil
	}))
	node := d.addShape(class)
	d.text(node, vocab.DCTitle, name)
	d.text(node, vocab.DCDescription, OneLine(n.Description))
	if n.KindOf != "" {
		base, err := TypeAt(known, n.KindOf)
		if err != nil {
			return nil, err
		}
		d.link(class.Term(), vocab.RDFSSubClassOf, base.Class)
	} else {
		d.addUsual(node, class, known.ByClass(vocab.CMChangeRequestClass), n.WithStates)
	}
	if err := d.store(w); err != nil {
		return nil, err
	}
	return w.Catalog.Schema.ByClass(class), nil
}

func (d *document) addUsual(node rdf.Term, class rdf.IRI, change *shapes.Shape, withStates bool) {
	for _, definition := range usualProperties {
		p := *change.Property(definition)
		p.Description, p.Allowed, p.Required = "", nil, definition == vocab.DCTitle
		d.addProperty(node, &p)
	}
	if withStates {
		d.link(node, terms.OwnWorkflow, d.addWorkflow(naming.LocalName(class), firstWorkflow()))
	}
}

func firstWorkflow() *shapes.Workflow {
	open := &shapes.State{Status: "Open", Holds: shapes.Open}
	started := &shapes.State{Status: "In Progress", Holds: shapes.Open | shapes.InProgress}
	closed := &shapes.State{Status: "Closed", Holds: shapes.Closed}
	return &shapes.Workflow{States: []*shapes.State{open, started, closed}, Initial: open, Actions: []*shapes.Action{
		{Property: vocab.CM + "actionStartWorking", Name: "start", Title: "Start working", From: []*shapes.State{open}, To: started},
		{Property: vocab.CM + "actionClose", Name: "close", Title: "Close", From: []*shapes.State{open, started}, To: closed},
		{Property: vocab.CM + "actionReopen", Name: "reopen", Title: "Reopen", From: []*shapes.State{closed}, To: open},
	}}
}

// TypeAt returns the type with a name in URLs.
func TypeAt(known *shapes.Schema, collection string) (*shapes.Shape, error) {
	if shape := known.ByCollection(collection); shape != nil {
		return shape, nil
	}
	return nil, catalog.NoSuchType(known, collection)
}

// openType returns the file of shapes, and a type to extend in it.
func openType(r *resource.Reader, collection string) (*document, *shapes.Shape, error) {
	d, err := openShapes(r)
	if err != nil {
		return nil, nil, err
	}
	shape, err := TypeAt(r.Catalog.Schema, collection)
	return d, shape, err
}
