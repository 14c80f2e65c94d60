package reqif

import (
	"cmp"
	"errors"
	"regexp"
	"slices"
	"strings"

	"github.com/google/uuid"

	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// match makes the items, finds the project's resources that they are, and gives the others their IRIs.
func (im *importer) match() error {
	im.byID, im.inFile = map[string]*item{}, map[rdf.IRI]bool{}
	inTable := map[string]bool{}
	for _, rows := range im.tables {
		for _, e := range elementsOf(rows) {
			inTable[e.ID] = true
		}
	}
	for _, e := range im.Specifications {
		im.addItem(e, vocab.RMRequirementCollectionClass)
	}
	for _, e := range im.inDocumentOrder() {
		if !inTable[e.ID] {
			im.addItem(e, im.classOf(e))
		}
	}
	if err := im.findResources(); err != nil {
		return err
	}
	for _, it := range im.items {
		if it.isDocument() && it.res != nil {
			if err := im.findAway(it); err != nil {
				return err
			}
		}
	}
	im.assignIRIs()
	return nil
}

// inDocumentOrder returns the objects as a reader meets them, which is the order in which they get their numbers.
func (im *importer) inDocumentOrder() (objects []*model.Element) {
	seen := map[string]bool{}
	add := func(e *model.Element) {
		if !seen[e.ID] {
			objects, seen[e.ID] = append(objects, e), true
		}
	}
	for _, spec := range im.Specifications {
		for n := range model.Walk(spec.Children) {
			add(im.objects[n.Object])
		}
	}
	for _, e := range im.Objects {
		add(e)
	}
	return objects
}

func (im *importer) addItem(e *model.Element, class rdf.IRI) {
	it := &item{element: e, class: class, old: new(snapshot), next: &snapshot{id: e.ID, Element: e, Class: class, Rows: im.tables[e.ID], Values: map[rdf.IRI]string{}}}
	im.items, im.byID[e.ID] = append(im.items, it), it
	for _, part := range elementsOf(it.next.Rows) {
		im.byID[part.ID] = it
	}
}

// findResources looks for the elements, and for the ends of relations, in the project alone.
func (im *importer) findResources() error {
	var ids []string
	for _, it := range im.items {
		ids = append(ids, it.element.ID)
	}
	for _, e := range im.Relations {
		ids = append(ids, slices.DeleteFunc([]string{e.Source, e.Target}, func(id string) bool { return im.byID[id] != nil })...)
	}
	owners, err := im.ownersOf(im.w.Reader, ids, query.Page{})
	if err != nil {
		return err
	}
	for _, id := range ids {
		it := im.byID[id]
		res, err := im.resourceWith(id, owners[id])
		switch {
		case err != nil:
			return err
		case res == nil || it != nil && (it.res != nil || it.isDocument() != res.IsDocument()) || it == nil && res.IsDocument():
			continue
		case it == nil:
			it = new(item)
			im.items, im.byID[id] = append(im.items, it), it
		}
		if err := it.adopt(im.w.Reader, res); err != nil {
			return err
		}
		if it.element != nil && it.inFileAs != it.class {
			im.Notes.Add("Objects keep their kind, though the file has another; change it in the document", res.Identifier()+" as "+naming.LocalName(it.inFileAs))
		}
	}
	return nil
}

func (it *item) adopt(r *resource.Reader, res *resource.Resource) (err error) {
	it.inFileAs = it.class
	it.res, it.iri, it.class = res, res.IRI, classOfResource(res)
	it.old, err = readSnapshot(r, res)
	if err != nil {
		return err
	}
	if it.element == nil {
		next := *it.old
		it.next, next.Values = &next, map[rdf.IRI]string{}
	}
	it.next.Frame, it.next.Answers = it.old.Frame, it.old.Answers
	if it.element != nil && it.inFileAs != it.class {
		it.next.Class = cmp.Or(it.old.Class, it.class)
	}
	return nil
}

// classOfResource returns the one of the four classes that a resource is of, or "".
func classOfResource(res *resource.Resource) rdf.IRI {
	for _, class := range []rdf.IRI{terms.OwnHeadingClass, terms.OwnNoteClass, vocab.RMRequirementClass, vocab.RMRequirementCollectionClass} {
		if res.Shape.Is(class) {
			return class
		}
	}
	return ""
}

// ownersOf returns the resources whose snapshots have some identifiers; the oldest, if a merge has made several.
func (im *importer) ownersOf(r *resource.Reader, ids []string, page query.Page) (map[string]rdf.IRI, error) {
	owners, values := map[string]rdf.IRI{}, make([]rdf.Term, len(ids))
	for i, id := range ids {
		values[i] = identifierTerm(id)
	}
	if len(values) == 0 {
		return owners, nil
	}
	view := r.View.In(store.Scope{Projects: []string{im.project.Key}})
	found, err := view.Find(r.Context, query.Query{Where: query.Equals(terms.OwnReqIFIdentifier, values...)}, page)
	if err != nil {
		return nil, err
	}
	var part record.Record
	for _, hit := range slices.Backward(found.Hits) {
		if err := view.Load(&part, store.Key{Number: hit.Number}, nil); err != nil {
			return nil, err
		}
		if of, _ := resource.OwnerOf(part.Description()); part.IRI == snapshotIRI(of) {
			owners[identifierIn(&part)] = of
		}
	}
	return owners, nil
}

// resourceWith returns the project's resource that has an identifier, by its snapshot or else by its UUID, or nil.
func (im *importer) resourceWith(id string, owner rdf.IRI) (res *resource.Resource, err error) {
	rest, isOwn := strings.CutPrefix(id, ownPrefix)
	switch own, invalid := uuid.Parse(rest); {
	case owner != "":
		res, err = im.w.Get(owner)
	case isOwn && invalid == nil && ownID(own) == id && own != uuid.Nil:
		res, err = im.w.GetByUUID(own)
		if err == nil && im.isMatched(res) {
			return nil, nil
		}
	}
	if resource.IsAbsent(err) || err == nil && (res == nil || res.Project.Key != im.project.Key || classOfResource(res) == "") {
		return nil, nil
	}
	return res, err
}

// isMatched reports whether the file also has a resource under the identifier in its snapshot.
func (im *importer) isMatched(res *resource.Resource) bool {
	part, err := im.w.Part(res, snapshotIRI(res.IRI))
	return err == nil && identifierIn(part) != ownID(res.UUID) && im.byID[identifierIn(part)] != nil
}

// findAway finds the objects that a document has or had, and that have since been deleted or are in another project.
func (im *importer) findAway(doc *item) error {
	current, err := documents.Read(im.w.Reader, doc.iri)
	if err != nil {
		return err
	}
	iris := slices.Clone(doc.old.Loose)
	for _, p := range slices.Concat(doc.old.Outline, im.sent.outlines[doc.iri], outlineOf(current)) {
		iris = append(iris, p.Target)
	}
	slices.Sort(iris)
	for _, iri := range slices.Compact(iris) {
		id, note, err := im.identifierIfAway(iri)
		if err != nil {
			return err
		}
		if it := im.byID[id]; it != nil && it.iri == "" && !it.isDocument() {
			it.iri, it.isAway = iri, true
			im.Notes.Add(note, strings.TrimPrefix(string(iri), resource.ResourcesPath))
		}
	}
	return nil
}

func (im *importer) identifierIfAway(iri rdf.IRI) (id, note string, err error) {
	if !baseurl.IsLocal(iri) {
		return "", "", nil
	}
	rec := new(record.Record)
	err = im.w.View.Load(rec, store.Key{IRI: iri}, new(store.PropertySet))
	if errors.Is(err, store.ErrNotFound) || err == nil && !rec.Deleted && rec.Project == im.project.Key {
		return "", "", nil
	} else if err != nil {
		return "", "", err
	}
	note = "Objects that were deleted here stay deleted"
	part, err := im.w.LastState(snapshotIRI(iri))
	if !rec.Deleted {
		note = "Objects that are in another project were left alone"
		part, err = im.w.View.Get(snapshotIRI(iri))
	}
	if err != nil && !errors.Is(err, store.ErrNotFound) {
		return "", "", err
	} else if part == nil || im.byID[identifierIn(part)] == nil {
		return ownID(rec.UUID), note, nil
	}
	return identifierIn(part), note, nil
}

var (
	notInIdentifier = regexp.MustCompile(`[^A-Za-z0-9_.]+`)
	strayDots       = regexp.MustCompile(`-*\.[.-]*([A-Za-z_]|$)|[.-]{2,}`) // an identifier has dots before digits only
)

// asIdentifier returns a foreign identifier as one that can end an IRI, or "".
func asIdentifier(id string) string {
	if !resource.IsIdentifier(id) {
		id = strings.Trim(strayDots.ReplaceAllString(notInIdentifier.ReplaceAllString(id, "-"), "-$1"), "-_.")
	}
	if !resource.IsIdentifier(id) || literal.IsDigits(id) {
		return ""
	}
	return id
}

// assignIRIs gives new resources their sender's identifiers where it can, and else numbers. Identifiers are unique
// across projects. So that a taken one does not reveal a hidden resource, a caller who cannot
// read all projects always gets them after the project's key.
func (im *importer) assignIRIs() {
	prefixes := []string{"", im.project.Key + "-"}
	if !im.seesAllProjects() {
		prefixes = prefixes[1:]
	}
	wanted, count, assigned := map[*item]string{}, map[string]int{}, map[rdf.IRI]bool{}
	for _, it := range im.items {
		if it.iri == "" {
			wanted[it] = asIdentifier(im.foreignID(it.element))
			count[wanted[it]]++
		}
	}
	for _, it := range im.items {
		for i := 0; it.iri == "" && wanted[it] != "" && count[wanted[it]] == 1 && i < len(prefixes); i++ {
			if id := prefixes[i] + wanted[it]; resource.IsIdentifier(id) && !assigned[resource.IRIOf(id)] && im.w.IsFree(resource.IRIOf(id)) {
				it.iri, assigned[resource.IRIOf(id)] = resource.IRIOf(id), true
			}
		}
		if it.iri == "" {
			it.iri = im.w.NewIRI(nil)
		}
		im.inFile[it.iri] = it.element != nil
	}
}

func (im *importer) seesAllProjects() bool {
	for _, p := range im.w.Catalog.Projects {
		if _, err := im.w.Project(p.Key); err != nil {
			return false
		}
	}
	return true
}
