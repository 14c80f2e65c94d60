package reqif

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/places"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An exporter is one export. It reads in one transaction, and converts after it.
type exporter struct {
	*Export
	options ExportOptions
	project *catalog.Project
	all     []*outgoing
	byIRI   map[rdf.IRI]*outgoing
	marker  marker

	frames      map[string]bool     // that the store has
	properties  map[string]rdf.IRI  // by definition and by type of relation
	choiceNames map[string][]string // see frame
	index       model.Index
	roles       map[string]*roles
	usual       map[rdf.IRI]usage // by class
}

// An outgoing is a resource that is exported.
type outgoing struct {
	*resource.Resource
	class       rdf.IRI
	id          string
	snapshot    *snapshot
	attachments []attachments.Attachment // whose content can be read
	outline     outline

	element *model.Element
	rows    []tableRow
	shows   map[rdf.IRI]bool // the attachments that its values refer to
}

func (x *exporter) read(r *resource.Reader) error {
	roots, err := x.roots(r)
	if err != nil {
		return err
	}
	for _, iri := range roots {
		if err := x.add(r, iri); err != nil {
			return err
		}
	}
	if len(x.all) == 0 {
		return fault.ReqIFNothingToExport
	}
	if x.options.Document != "" {
		x.Title, x.Name = x.all[0].Title(), x.all[0].Identifier()
	}
	return nil
}

// roots sets the project, and returns the document, or else the project's documents and all that can stand in one.
func (x *exporter) roots(r *resource.Reader) (iris []rdf.IRI, err error) {
	if x.options.Document != "" {
		head, err := r.DocumentHead(x.options.Document)
		if err != nil {
			return nil, err
		}
		x.project = head.Project
		return []rdf.IRI{head.IRI}, nil
	}
	projects := r.Projects()
	if x.options.Project != "" {
		project, err := r.Project(x.options.Project)
		if err != nil {
			return nil, err
		}
		projects = []*catalog.Project{project}
	}
	for _, project := range projects {
		found, err := rootsIn(r, project)
		switch {
		case err != nil:
			return nil, err
		case len(found) > 0 && iris != nil:
			x.Notes.Add("One file holds one project, so others were left out", project.Key)
		case len(found) > 0:
			iris, x.project, x.Title, x.Name = found, project, project.Title, project.Key
		}
	}
	return iris, nil
}

func rootsIn(r *resource.Reader, project *catalog.Project) (iris []rdf.IRI, err error) {
	for _, class := range []rdf.IRI{vocab.RMRequirementCollectionClass, vocab.RMRequirementClass, terms.OwnHeadingClass, terms.OwnNoteClass} {
		found, err := r.View.Find(r.Context, query.Query{Where: r.Members(project, project.Schema.ByClass(class))}, query.Page{})
		if err != nil {
			return nil, err
		}
		var rec record.Record
		for _, hit := range found.Hits {
			if err := r.View.Load(&rec, store.Key{Number: hit.Number}, new(store.PropertySet)); err != nil {
				return nil, err
			}
			iris = append(iris, rec.IRI)
		}
	}
	return iris, nil
}

// add reads a resource and, for a document, all that is in it.
func (x *exporter) add(r *resource.Reader, iri rdf.IRI) error {
	if x.byIRI[iri] != nil {
		return nil
	}
	res, err := r.Get(iri)
	if resource.IsAbsent(err) || err == nil && classOfResource(res) == "" {
		return nil
	} else if err != nil {
		return err
	}
	o := &outgoing{Resource: res, class: classOfResource(res), shows: map[rdf.IRI]bool{}}
	o.snapshot, err = readSnapshot(r, res)
	if err != nil {
		return err
	}
	x.all, x.byIRI[iri] = append(x.all, o), o
	for _, part := range []rdf.IRI{iri, snapshotIRI(iri), places.IRI(iri, "")} {
		if err := x.noteVersion(r, part); err != nil {
			return err
		}
	}
	if err := x.addAttachments(r, o); err != nil || !res.IsDocument() {
		return err
	}
	return x.addOutline(r, o)
}

func (x *exporter) noteVersion(r *resource.Reader, iri rdf.IRI) error {
	var rec record.Record
	err := r.View.Load(&rec, store.Key{IRI: iri}, new(store.PropertySet))
	if err == nil && !rec.Deleted && rec.Version > x.marker.newest.Version {
		x.marker.newest = rec.Header
	} else if errors.Is(err, store.ErrNotFound) {
		return nil
	}
	return err
}

func (x *exporter) addAttachments(r *resource.Reader, o *outgoing) error {
	list, err := attachmentsOf(r, o.Resource)
	for _, a := range list {
		if a.CheckContent(r) == nil {
			o.attachments = append(o.attachments, a)
		} else {
			x.Notes.Add("Attachments whose content is not in the store were left out", a.Name())
		}
	}
	return err
}

func (x *exporter) addOutline(r *resource.Reader, doc *outgoing) error {
	current, err := documents.Read(r, doc.IRI)
	if err != nil {
		return err
	}
	isObject := map[rdf.IRI]bool{}
	for _, e := range current.Entries {
		switch e.Kind {
		case documents.Requirement, documents.Heading, documents.Note:
			isObject[e.Target] = true
			if err := x.add(r, e.Target); err != nil {
				return err
			}
		case documents.Other, documents.External, documents.Unavailable:
			x.Notes.Add("Members that are no requirements of this server, or that cannot be read, were left out", string(e.Target))
		case documents.Deleted:
		}
	}
	doc.outline = outlineOf(current).only(func(target rdf.IRI) bool { return isObject[target] })
	if x.marker.outlines == nil {
		x.marker.outlines = map[rdf.IRI]outline{}
	}
	x.marker.documents, x.marker.outlines[doc.IRI] = append(x.marker.documents, doc.IRI), doc.outline
	for _, iri := range doc.snapshot.Loose {
		if err := x.add(r, iri); err != nil {
			return err
		}
	}
	return nil
}

// readFrames merges the frames of all snapshots into the file. The documents' come first, and the newer before the older.
// Only a document's frame gives its header, groups and extensions, which are about the whole file that it came in.
func (x *exporter) readFrames(ctx context.Context) error {
	x.frames, x.properties, x.choiceNames = map[string]bool{}, map[string]rdf.IRI{}, map[string][]string{}
	rank := func(o *outgoing) int { return slices.Index([]bool{true, false}, o.IsDocument()) }
	for _, o := range slices.SortedStableFunc(slices.Values(x.all), func(a, b *outgoing) int {
		return cmp.Or(rank(a)-rank(b), cmp.Compare(b.snapshot.version, a.snapshot.version))
	}) {
		if err := x.addFrame(ctx, o, o.snapshot.Frame, o.IsDocument()); err != nil {
			return err
		}
	}
	for _, o := range x.all {
		hashes := slices.Clone(o.snapshot.Earlier)
		for _, r := range o.snapshot.Relations {
			hashes = append(hashes, r.Frame)
		}
		for _, hash := range hashes {
			if err := x.addFrame(ctx, o, hash, false); err != nil {
				return err
			}
		}
	}
	x.index = x.file.Index()
	return nil
}

func (x *exporter) addFrame(ctx context.Context, o *outgoing, hash string, isWhole bool) error {
	if _, done := x.frames[hash]; done || hash == "" {
		return nil
	}
	f, err := readFrame(ctx, x.db, o.Project.Key, hash)
	x.frames[hash] = f != nil
	if f == nil {
		return err
	}
	if !isWhole && (f.HasDocuments || x.options.Document != "") {
		f.File = model.File{Datatypes: f.File.Datatypes, Types: f.File.Types}
	}
	x.file.Merge(&f.File, nil)
	for id, names := range f.ChoiceNames {
		x.choiceNames[id] = append(x.choiceNames[id], names...)
	}
	if f.Properties != nil {
		maps.Copy(f.Properties, x.properties)
		x.properties = f.Properties
	}
	return nil
}
