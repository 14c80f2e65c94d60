package documents

import (
	"errors"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// MaxDepth is the number of levels that an outline can have.
const MaxDepth = 64

// An Editor changes one document's outline, in a Write and not in a Bulk.
type Editor struct {
	w *resource.Writer
	// Document has the collection's header only, and its tag from before the changes.
	Document *resource.Resource
}

// Edit returns the Editor of a document that the caller may change, and that meets a precondition.
func Edit(w *resource.Writer, document rdf.IRI, condition resource.Precondition) (*Editor, error) {
	head, err := w.DocumentHeader(document)
	if err != nil {
		return nil, err
	}
	if err := w.MayChange(head); err != nil {
		return nil, err
	}
	return &Editor{w, head}, condition.Check(head)
}

// Create makes a resource of a class in the document's project, without a place. A body
// that has a text but no title gets one; see resource.MadeTitle.
func (e *Editor) Create(class rdf.IRI, body rdf.Description) (*resource.Resource, error) {
	project := e.Document.Project
	shape := project.Schema.ByClass(class)
	if shape == nil {
		return nil, catalog.NoSuchType(project.Schema, project.Schema.Name(class))
	}
	body, ok := withTitle(body)
	if !ok {
		return nil, fault.EmptyEntry
	}
	return e.w.Create(catalog.Collection{Project: project, Shape: shape}, body)
}

// CreateAt is Create under an IRI from NewIRI, which is the subject in g. It is a requirement unless g has another type.
func (e *Editor) CreateAt(iri rdf.IRI, g rdf.Graph) (*resource.Resource, error) {
	project := e.Document.Project
	shape := project.Schema.ShapeOf(g.Objects(iri.Term(), vocab.RDFType))
	if class := g.Object(iri.Term(), vocab.RDFType); shape == nil && !class.IsZero() {
		return nil, catalog.NoSuchType(project.Schema, project.Schema.Show(class))
	} else if shape == nil {
		shape = project.Schema.ByClass(vocab.RMRequirementClass)
	}
	body, ok := withTitle(rdf.Description{Subject: iri.Term(), Graph: g})
	if !ok {
		return nil, fault.EmptyEntry
	}
	return e.w.Insert(catalog.Collection{Project: project, Shape: shape}, iri, "", body.Graph)
}

// Add is Create and then Insert.
func (e *Editor) Add(at Where, class rdf.IRI, body rdf.Description) (key string, created *resource.Resource, err error) {
	created, err = e.Create(class, body)
	if err != nil {
		return "", nil, err
	}
	key, err = e.Insert(at, created.IRI)
	return key, created, err
}

// Insert gives a resource a further place, and returns its key. A deleted heading or note is restored.
func (e *Editor) Insert(at Where, target rdf.IRI) (key string, err error) {
	key = resource.NewPartKey()
	return key, e.InsertAs(key, at, target)
}

// InsertAs is Insert under a key that the document has never had.
func (e *Editor) InsertAs(key string, at Where, target rdf.IRI) error {
	isMember, err := e.admit(target)
	if err != nil {
		return err
	}
	if err := e.put(places.Place{Key: key, Target: target}, at); err != nil || !isMember {
		return err
	}
	return e.w.ChangePlacedMembers(e.Document.IRI, []rdf.IRI{target}, nil)
}

// admit checks that something can get a new place, and reports whether it is then a member.
func (e *Editor) admit(target rdf.IRI) (isMember bool, err error) {
	if target == e.Document.IRI {
		return false, fault.DocumentInItself
	} else if target != "" && !baseurl.IsLocal(target) {
		return true, nil
	}
	res, err := e.w.Head(new(record.Record), target)
	if errors.Is(err, fault.ResourceDeleted) {
		res, err = e.restoreText(target)
	}
	switch {
	case resource.IsAbsent(err):
		return false, fault.CannotPlace.With("<" + string(target) + ">")
	case err != nil:
		return false, err
	case res.IsText() && res.Project.Key != e.Document.Project.Key:
		return false, fault.TextOfOtherProject.With(resource.NameInMessage(res))
	}
	return !res.IsText(), nil
}

// restoreText brings back a heading or a note, which removing its last place has deleted.
func (e *Editor) restoreText(iri rdf.IRI) (*resource.Resource, error) {
	last, err := e.w.Restorable(iri, e.Document.Project.Key)
	if err != nil {
		return nil, err
	} else if last == nil || !last.IsText() {
		return nil, fault.ResourceDeleted
	}
	restored, err := e.w.Restore(iri, resource.Precondition{})
	if err != nil {
		return nil, err
	}
	return restored.Resource, nil
}

// Move moves a place with all that is below it. It writes that place and the outline's stamp only.
func (e *Editor) Move(key string, to Where) error {
	p, err := e.place(key)
	if err != nil || to.Place == key && (to.Relation == After || to.Relation == Before) {
		return err
	}
	return e.put(p, to)
}

// Remove takes a place out, and what is below it moves up a level. A member that has no other place
// leaves the collection, and goes on existing. A heading or a note that stands in no other place is deleted.
func (e *Editor) Remove(key string) error {
	p, err := e.place(key)
	if err != nil {
		return err
	}
	draft, err := e.w.DraftOutline(e.Document.Header)
	if err != nil {
		return err
	}
	draft.Tree.Remove(func(n *places.Node) bool { return n.Key == key })
	if err := e.store(draft); err != nil || len(draft.Tree.Order([]rdf.IRI{p.Target})) > 0 {
		return err
	}
	if err := e.w.ChangePlacedMembers(e.Document.IRI, nil, []rdf.IRI{p.Target}); err != nil {
		return err
	}
	return e.deleteIfUnplaced(p.Target)
}

// deleteIfUnplaced deletes a heading or a note of the document's project that no document has.
func (e *Editor) deleteIfUnplaced(iri rdf.IRI) error {
	res, err := e.w.Head(new(record.Record), iri)
	if resource.IsAbsent(err) || err == nil && (!res.IsText() || res.Project.Key != e.Document.Project.Key) {
		return nil
	} else if err != nil {
		return err
	}
	count, err := e.w.View.Count(e.w.Context, query.And{query.Equals(terms.OwnTarget, iri.Term()), resource.NoResource})
	if err != nil || count > 0 {
		return err
	}
	return e.w.Delete(iri, resource.Precondition{})
}

func (e *Editor) store(draft *resource.OutlineDraft) error {
	return e.w.StorePlaces(draft.Collection, draft.Difference())
}

// Gone returns the error for a key that none of the document's places has.
func (e *Editor) Gone(key string) error {
	head, err := e.w.DocumentHead(e.Document.IRI)
	if err != nil {
		return err
	}
	return fault.PlaceGone.With(strconv.Quote(key), resource.NameInMessage(head))
}

// stored returns the place with a key, and false if there is no such record.
func (e *Editor) stored(key string) (places.Place, bool, error) {
	rec, err := e.w.View.Get(places.IRI(e.Document.IRI, key))
	if errors.Is(err, store.ErrNotFound) || err == nil && rec.Project != e.Document.Project.Key {
		return places.Place{}, false, nil
	} else if err != nil {
		return places.Place{}, false, err
	}
	p, ok := places.Of(e.Document.IRI, rec.Description())
	return p, ok, nil
}

// place returns the place with a key. If that is only implied so far, it first stores all implied places.
func (e *Editor) place(key string) (places.Place, error) {
	if p, ok, err := e.stored(key); ok || err != nil {
		return p, err
	}
	draft, err := e.w.DraftOutline(e.Document.Header)
	if err != nil {
		return places.Place{}, err
	}
	node, _ := draft.Tree.Find(key)
	if node == nil || key == "" {
		return places.Place{}, e.Gone(key)
	}
	err = e.store(draft)
	return node.Place, err
}

// put stores a new or a moved place.
func (e *Editor) put(p places.Place, at Where) error {
	moved, ok, err := e.positioned(p, at)
	switch {
	case err != nil:
		return err
	case !ok:
		return e.putInTree(p, at)
	case moved.Parent == p.Parent && moved.Position == p.Position:
		return nil
	}
	moved.Implied = false
	return e.w.StorePlaces(e.Document.Header, places.Difference{Put: []places.Place{moved}})
}

// putInTree is put that reads the whole outline, and renumbers or repairs what it must.
func (e *Editor) putInTree(p places.Place, at Where) error {
	draft, err := e.w.DraftOutline(e.Document.Header)
	if err != nil {
		return err
	}
	tree := draft.Tree
	if anchor, _ := tree.Find(at.Place); anchor == nil {
		return e.Gone(at.Place)
	}
	node, from := tree.Find(p.Key)
	if node == nil {
		node = &places.Node{Place: p}
	} else {
		from.Children = slices.DeleteFunc(from.Children, func(n *places.Node) bool { return n == node })
	}
	if err := at.attach(tree, node); err != nil {
		return err
	}
	if err := checkDepth(tree, 0); err != nil {
		return err
	}
	return e.store(draft)
}

func checkDepth(n *places.Node, depth int) error {
	if depth > MaxDepth {
		return fault.OutlineTooDeep.With(strconv.Itoa(MaxDepth))
	}
	for _, child := range n.Children {
		if err := checkDepth(child, depth+1); err != nil {
			return err
		}
	}
	return nil
}
