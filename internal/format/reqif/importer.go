package reqif

import (
	"bytes"
	"maps"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/internal/format/reqif/model"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/vocab"
)

// An importer is one import. It plans all changes, and stores them only if there is no conflict.
type importer struct {
	*source
	options Options
	report  *Report
	project *catalog.Project

	spooled   []tempfile.File
	uploads   map[string]*store.Upload // by hash
	mapping   *mapping
	frame     []byte
	frameHash string
	markers   []*marker
	sent      sent

	formers        map[string]former
	renamedChoices map[string]renames  // since the last file, by datatype
	choiceNames    map[string][]string // see frame

	w      *resource.Writer
	items  []*item
	byID   map[string]*item // a table's also by its rows and cells
	inFile map[rdf.IRI]bool
	needed map[neededAttribute]bool
	added  []shapes.Attribute
	steps  int
	packer packer
}

type neededAttribute struct {
	class rdf.IRI
	id    string
}

// An item is an object or a specification, with the resource that it is or becomes.
type item struct {
	element  *model.Element // nil for a resource that the file only links
	class    rdf.IRI
	inFileAs rdf.IRI // the class that the file gives a resource which is here
	iri      rdf.IRI
	res      *resource.Resource // nil for a new one
	isAway   bool               // it was deleted here, or is in another project, and is left alone
	old      *snapshot
	next     *snapshot

	fields  []field
	files   map[rdf.IRI]embedded // by the IRIs of the attachments that the resource lacks
	outline []*documents.Node    // that a document is to have, if setsOutline
	update  resource.Update

	attach      []rdf.IRI
	setsOutline bool
}

func (it *item) isDocument() bool { return it.class == vocab.RMRequirementCollectionClass }

func (it *item) isChanged() bool {
	return !it.isAway && (it.res == nil || len(it.update.Named) > 0 || len(it.attach) > 0 || it.setsOutline)
}

// set plans to give a property some values.
func (it *item) set(property rdf.IRI, values ...rdf.Term) {
	it.update.Named, it.update.Body.Subject = append(it.update.Named, property), it.iri.Term()
	for _, v := range values {
		it.update.Body.Graph.Add(it.iri.Term(), property, v)
	}
}

// need notes that a class needs the attribute for a definition or a type of relation.
func (im *importer) need(class rdf.IRI, id string) {
	if key := (neededAttribute{class, id}); !im.needed[key] {
		a := im.mapping.attributes[id]
		a.Class = class
		im.needed[key], im.added = true, append(im.added, a)
	}
}

// eachItem takes a step for each item that is not left alone.
func (im *importer) eachItem(step func(*item) error) error {
	const passes, interval = 3, 64
	for _, it := range im.items {
		im.steps++
		if im.options.Progress != nil && im.steps%interval == 0 {
			im.options.Progress(im.steps, passes*len(im.items))
		}
		if err := im.w.Context.Err(); err != nil {
			return err
		}
		if it.isAway {
			continue
		}
		if err := step(it); err != nil && fault.Of(err).Kind() != fault.Internal {
			return fault.AtSubject.With(it.next.id).Because(err)
		} else if err != nil {
			return err
		}
	}
	return nil
}

func (im *importer) run(w *resource.Writer) (err error) {
	im.w, im.needed = w, map[neededAttribute]bool{}
	im.project, err = w.Project(im.project.Key)
	if err != nil {
		return err
	}
	w.RestrictToProject(im.project)
	for _, step := range []func() error{
		func() error { return w.MayWrite(im.project) }, im.match,
		func() error { return im.eachItem(im.readFields) }, im.inferSent, im.readRelations,
		func() error { return im.eachItem(im.merge) },
	} {
		if err := step(); err != nil {
			return err
		}
	}
	im.summarize()
	if conflicts := im.report.ChangesWith(Conflict); len(conflicts) > 0 {
		return fault.ReqIFConflicts.With(strconv.Itoa(len(conflicts)), strconv.Quote(conflicts[0].Property), conflicts[0].Identifier)
	}
	if im.sent.isEcho && !slices.ContainsFunc(im.items, (*item).isChanged) {
		return nil
	}
	im.project, err = w.AddAttributes(im.project, im.added...)
	if err != nil {
		return err
	}
	return im.eachItem(im.store)
}

func (im *importer) store(it *item) (err error) {
	res := it.res
	switch {
	case res == nil:
		in := catalog.Collection{Project: im.project, Shape: im.project.Schema.ByClass(it.class)}
		res, _, err = im.w.Import(resource.ImportRequest{In: in, IRI: it.iri, Body: it.update.Body})
	case len(it.update.Named) > 0:
		it.update.Partial, it.update.KeepsTitle = true, true
		res, err = im.w.Update(it.iri, it.update)
	}
	if err == nil && it.setsOutline {
		_, err = documents.Import(im.w, im.project, it.iri, it.outline)
	}
	if err != nil || im.options.DryRun {
		return err
	}
	if err := im.attach(it, res); err != nil {
		return err
	}
	return im.storeSnapshot(it)
}

// keepLacking gives the next snapshot what the last one knew of the attributes that the file lacks, as a supplier's often does.
func (it *item) keepLacking() {
	old, next := it.old, it.next
	var lacks []rdf.IRI
	for _, property := range slices.Sorted(maps.Keys(old.Values)) {
		if _, ok := next.Values[property]; !ok {
			next.Values[property], lacks = old.Values[property], append(lacks, property)
		}
	}
	if it.element == nil || lacks == nil {
		return
	}
	next.Lacks, next.Earlier = lacks, old.Earlier
	if slices.ContainsFunc(lacks, func(property rdf.IRI) bool { return !slices.Contains(old.Lacks, property) }) {
		next.Earlier = append(slices.Clip(old.Earlier), old.Frame)
	}
}

// storeSnapshot stores an item's snapshot if it says anything new. What has not changed keeps its time
// and its frame, so that a file with one change writes one snapshot, and the document's.
func (im *importer) storeSnapshot(it *item) error {
	old, next := it.old, it.next
	it.keepLacking()
	maps.DeleteFunc(next.Values, func(_ rdf.IRI, hash string) bool { return hash == "" })
	if old.Element != nil && model.SameContent(old.Element, next.Element) {
		next.Element = old.Element
	}
	if it.element != nil && it.isDocument() {
		next.Frame = im.frameHash
	}
	if old.version != 0 && bytes.Equal(old.json(), next.json()) {
		return nil
	}
	if it.element != nil {
		next.Frame = im.frameHash
	}
	if _, listed := im.w.View.BlobSize(im.frameHash); !listed {
		if err := im.w.Tx.AddBlob(im.uploads[im.frameHash]); err != nil {
			return err
		}
	}
	_, _, err := im.w.PutPart(im.project, next.part(it.iri, &im.packer))
	return err
}
