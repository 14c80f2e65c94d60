package jsonapi

import (
	"strings"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/jsontree"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/rdf"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An outlineInput turns the items of a request into places, and creates the new elements among them.
type outlineInput struct {
	*call
	writer *resource.Writer
	editor *documents.Editor
	stored map[string]*documents.Entry // by key; only for a whole outline
}

var spotNames = map[string]documents.Relation{"after": documents.After, "before": documents.Before, "firstIn": documents.FirstIn, "lastIn": documents.LastIn}

// spotOf returns where an object says that something goes, which is the end unless it is given.
func spotOf(object *jsontree.Node) (at documents.Where, given bool, err error) {
	for name, relation := range spotNames {
		member := object.Member(name)
		if member == nil {
			continue
		}
		isBeside := relation == documents.After || relation == documents.Before
		if given || member.Kind != jsontree.String || isBeside && member.Text == "" {
			return at, false, fault.NeedsOneSpot
		}
		at, given = documents.Where{Relation: relation, Place: member.Text}, true
	}
	return at, given, nil
}

func childrenOf(item *jsontree.Node) ([]jsontree.Node, error) {
	children := item.Member("children")
	switch {
	case item.Kind != jsontree.Object:
	case children == nil || children.Kind == jsontree.Null:
		return nil, nil
	case children.Kind == jsontree.Array:
		return children.Items, nil
	}
	return nil, fault.BadOutlineItem.With(item.String())
}

func (in *outlineInput) set(body *jsontree.Node) (*documents.Outline, error) {
	current, err := documents.Read(in.writer.Reader, in.editor.Document.IRI)
	if err != nil {
		return nil, err
	}
	in.stored = map[string]*documents.Entry{}
	for i := range current.Entries {
		in.stored[current.Entries[i].Key] = &current.Entries[i]
	}
	nodes, err := in.nodes(body.Items)
	if err != nil {
		return nil, err
	}
	if _, err := in.editor.Set(nodes); err != nil {
		return nil, err
	}
	return documents.Read(in.writer.Reader, in.editor.Document.IRI)
}

func (in *outlineInput) nodes(items []jsontree.Node) (nodes []*documents.Node, err error) {
	for i := range items {
		children, err := childrenOf(&items[i])
		if err != nil {
			return nil, err
		}
		node := &documents.Node{Key: items[i].TextAt("place")}
		node.Target, err = in.target(&items[i])
		if err != nil {
			return nil, err
		}
		node.Children, err = in.nodes(children)
		if err != nil {
			return nil, err
		}
		nodes = append(nodes, node)
	}
	return nodes, nil
}

// insert gives an item and its children new places.
func (in *outlineInput) insert(item *jsontree.Node, at documents.Where) (key string, err error) {
	children, err := childrenOf(item)
	if err != nil {
		return "", err
	}
	target, err := in.target(item)
	if err != nil {
		return "", err
	}
	key, err = in.editor.Insert(at, target)
	for i := 0; i < len(children) && err == nil; i++ {
		_, err = in.insert(&children[i], documents.Where{Relation: documents.LastIn, Place: key})
	}
	return key, err
}

// target returns the element that an item names, or else creates it.
func (in *outlineInput) target(item *jsontree.Node) (rdf.IRI, error) {
	id, uri, key := item.TextAt(idName), item.TextAt(uriName), item.TextAt("place")
	var iri rdf.IRI
	switch stored := in.stored[key]; {
	case id != "" && uri == "":
		res, err := byID(in.writer.Reader, id)
		if err != nil {
			return "", err
		} else if res == nil {
			return "", fault.CannotPlace.With(quote(id))
		}
		iri = res.IRI
	case uri != "" && !naming.IsURI(uri):
		return "", fault.NotAReference.With(uriName, quote(uri))
	case uri != "":
		iri = in.BaseURL.Local(rdf.IRI(uri))
	case stored != nil:
		iri = stored.Target
	case key != "" && item.Member("kind") == nil:
		return "", in.editor.Gone(key)
	default:
		return in.create(item)
	}
	return iri, in.checkUnchanged(item, iri)
}

// checkUnchanged refuses an item that gives an existing element another id, kind or text, which would be lost.
func (in *outlineInput) checkUnchanged(item *jsontree.Node, iri rdf.IRI) error {
	if item.Member("description") != nil {
		return fault.NotInOutline.With("description", in.URL(iri))
	}
	res, err := in.writer.Head(new(record.Record), iri)
	switch name, id := item.Member(nameName), item.TextAt(idName); {
	case resource.IsAbsent(err):
	case err != nil:
		return err
	case name != nil && name.Text != literal.PlainText(res.Value(vocab.DCTitle)):
		return fault.NotInOutline.With(nameName, in.URL(iri))
	case documents.Kind(item.TextAt("kind")).Class() != "" && documents.Kind(item.TextAt("kind")) != documents.KindOf(res):
		return fault.NotInOutline.With("kind", in.URL(iri))
	case id != "" && !strings.EqualFold(id, res.UUID.String()):
		return fault.NotInOutline.With(idName, in.URL(iri))
	}
	return nil
}

func (in *outlineInput) create(item *jsontree.Node) (rdf.IRI, error) {
	class := documents.Kind(item.TextAt("kind")).Class()
	if class == "" {
		return "", fault.BadOutlineItem.With(item.String())
	}
	element := in.input(in.writer, in.model(in.writer.Reader).kinds[class])
	u, err := element.update(item, nil)
	if err != nil {
		return "", err
	}
	created, err := in.editor.Create(class, u.Body)
	if err != nil {
		return "", err
	}
	return created.IRI, nil
}
