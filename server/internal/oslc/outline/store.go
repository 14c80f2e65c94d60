package outline

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A bodyReader turns the graph of a PUT into an outline and the resources that it is to create.
//
// An item of a list is a place of the document, a node with oslcd:target, or the target itself. A
// target is an IRI, or else a blank or hash node that describes a new resource.
type bodyReader struct {
	*resource.Writer
	editor *documents.Editor
	self   rdf.Term
	nodes  graphs.Nodes

	targets map[string]rdf.IRI // of the stored places, by key
	read    map[rdf.Term]bool  // the nodes whose triples are accounted for
	listed  map[rdf.Term]bool  // the cells of the lists that were read
	fresh   []rdf.Term         // the new resources, in their order
	iris    map[rdf.Term]rdf.IRI
}

// store makes a graph a document's outline.
func store(w *resource.Writer, e *documents.Editor, g rdf.Graph) error {
	current, err := documents.Read(w.Reader, e.Document.IRI)
	if err != nil {
		return err
	}
	b := &bodyReader{
		Writer: w, editor: e, self: places.IRI(e.Document.IRI, "").Term(), nodes: graphs.NodesOf(graphs.Distinct(g)),
		targets: map[string]rdf.IRI{}, read: map[rdf.Term]bool{}, listed: map[rdf.Term]bool{}, iris: map[rdf.Term]rdf.IRI{},
	}
	for _, entry := range current.Entries {
		b.targets[entry.Key] = entry.Target
	}
	if b.nodes[b.self].Object(b.self, terms.OwnPlaces).IsZero() {
		return fault.OutlineNeedsPlaces
	}
	if err := b.checkPlace(b.self); err != nil {
		return err
	}
	outline, err := b.children(b.self, 0)
	if err != nil {
		return err
	}
	if err := b.create(g); err != nil {
		return err
	}
	if err := b.checkUnread(g); err != nil {
		return err
	}
	_, err = e.Set(outline)
	return err
}

func (b *bodyReader) show(node rdf.Term) string { return b.Catalog.Schema.Show(node) }

// one returns a node's only value of a property, or the zero Term.
func (b *bodyReader) one(node rdf.Term, property rdf.IRI) (rdf.Term, error) {
	switch values := slices.Collect(b.nodes[node].Objects(node, property)); len(values) {
	case 0:
		return rdf.Term{}, nil
	case 1:
		return values[0], nil
	default:
		return rdf.Term{}, fault.TooManyValues.With(b.Catalog.Schema.Name(property), strconv.Itoa(len(values)))
	}
}

// children reads the list of places below a node.
func (b *bodyReader) children(node rdf.Term, depth int) (children []*documents.Node, err error) {
	cell, err := b.one(node, terms.OwnPlaces)
	if cell.IsZero() || b.listed[cell] { // a target that stands in two places has its list in the first
		return nil, err
	}
	for cell != vocab.RDFNil.Term() {
		item, rest := b.nodes[cell].Object(cell, vocab.RDFFirst), b.nodes[cell].Object(cell, vocab.RDFRest)
		untyped := slices.DeleteFunc(slices.Clone(b.nodes[cell]), func(t rdf.Triple) bool { return t.Predicate == vocab.RDFType })
		switch {
		case item.IsZero() || rest.IsZero() || len(untyped) != 2 || b.listed[cell]:
			return nil, fault.PlacesNotAList.With(b.show(node))
		case depth >= documents.MaxDepth:
			return nil, fault.OutlineTooDeep.With(strconv.Itoa(documents.MaxDepth))
		}
		b.listed[cell], b.read[cell] = true, true
		child, err := b.place(item)
		if err != nil {
			return nil, err
		}
		child.Children, err = b.children(item, depth+1)
		if err != nil {
			return nil, err
		}
		children, cell = append(children, child), rest
	}
	return children, nil
}

// place reads an item of a list.
func (b *bodyReader) place(item rdf.Term) (*documents.Node, error) {
	target, err := b.one(item, terms.OwnTarget)
	if err != nil {
		return nil, err
	}
	key, _ := places.KeyOf(b.editor.Document.IRI, item.IRI())
	switch {
	case target.IsZero() && key == "":
		target = item
	case target.IsZero() && b.targets[key] == "":
		return nil, b.editor.Gone(key)
	case target.IsZero():
		target = b.targets[key].Term()
	}
	if target != item {
		if err := b.checkPlace(item); err != nil {
			return nil, err
		}
		if !b.nodes[target].Object(target, terms.OwnPlaces).IsZero() {
			return nil, fault.NotInOutline.With(b.Catalog.Schema.Name(terms.OwnPlaces), b.show(target))
		}
	}
	iri, err := b.target(target)
	return &documents.Node{Key: key, Target: iri}, err
}

// checkPlace refuses what an outline or a place would not store. What a GET shows of it passes.
func (b *bodyReader) checkPlace(node rdf.Term) error {
	b.read[node] = true
	for _, t := range b.nodes[node] {
		switch t.Predicate {
		case vocab.RDFType, terms.OwnPartOf, terms.OwnPlaces, terms.OwnTarget, terms.OwnSectionNumber:
		default:
			return fault.NotInOutline.With(b.Catalog.Schema.Name(t.Predicate), b.show(node))
		}
	}
	return nil
}

// target returns the IRI of what stands in a place. It gives a new resource the one that it will have.
func (b *bodyReader) target(node rdf.Term) (rdf.IRI, error) {
	switch {
	case node.IsLiteral():
		return "", fault.NotALink.With(b.show(node), b.Catalog.Schema.Name(terms.OwnTarget))
	case node.IsIRI() && !strings.HasPrefix(node.Value(), b.self.Value()+"#"):
		return node.IRI(), nil
	case b.iris[node] == "":
		b.iris[node], b.fresh = b.NewIRI(nil), append(b.fresh, node)
	}
	return b.iris[node], nil
}

// create makes the new resources, whose links to one another get their IRIs.
func (b *bodyReader) create(g rdf.Graph) error {
	inner := graphs.NodesOf(slices.DeleteFunc(slices.Clone(g), func(t rdf.Triple) bool { return !t.Subject.IsBlank() || b.iris[t.Subject] != "" }))
	for _, node := range b.fresh {
		own := slices.DeleteFunc(slices.Clone(b.nodes[node]), func(t rdf.Triple) bool { return t.Predicate == terms.OwnPlaces })
		reached := map[rdf.Term]bool{}
		for _, t := range own {
			inner.Reach(reached, t.Object)
		}
		b.read[node] = true
		for blank := range reached {
			own, b.read[blank] = append(own, inner[blank]...), b.read[blank] || inner[blank] != nil
		}
		for i, t := range own {
			own[i].Subject, own[i].Object = b.renamed(t.Subject), b.renamed(t.Object)
		}
		if _, err := b.editor.CreateAt(b.iris[node], own); err != nil {
			return err
		}
	}
	return nil
}

func (b *bodyReader) renamed(node rdf.Term) rdf.Term {
	if iri := b.iris[node]; iri != "" {
		return iri.Term()
	}
	return node
}

// checkUnread refuses the triples that would be lost. Those that a GET shows of a place or a
// target pass, so that a client can remove a place from a list and send the rest back.
func (b *bodyReader) checkUnread(g rdf.Graph) error {
	var rec record.Record
	for _, t := range g {
		key, _ := places.KeyOf(b.editor.Document.IRI, t.Subject.IRI())
		isListed := t.Predicate == terms.OwnPlaces && (b.listed[t.Object] || t.Object == vocab.RDFNil.Term())
		if b.read[t.Subject] || key != "" || isListed || t.Predicate == vocab.RDFFirst || t.Predicate == vocab.RDFRest ||
			t.Predicate == vocab.RDFType && (t.Subject.IsIRI() || t.Object.IRI() == vocab.RDF+"List") {
			continue
		}
		if t.Predicate == vocab.DCTitle && t.Subject.IsIRI() {
			res, err := b.Head(&rec, t.Subject.IRI())
			if err != nil && !resource.IsAbsent(err) {
				return err
			}
			if err == nil && isSameText(res.Value(vocab.DCTitle), t.Object) {
				continue
			}
		}
		return fault.NotInOutline.With(b.Catalog.Schema.Name(t.Predicate), b.show(t.Subject))
	}
	return nil
}

// isSameText allows for a syntax that shows markup as a plain string, or writes it in another way.
func isSameText(stored, sent rdf.Term) bool {
	return stored.Value() == sent.Value() || literal.PlainText(stored) == literal.PlainText(sent)
}
