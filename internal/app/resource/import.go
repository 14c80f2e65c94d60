package resource

import (
	"cmp"
	"errors"
	"slices"

	"github.com/google/uuid"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/merge"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// An ImportRequest describes a resource to import.
type ImportRequest struct {
	In     catalog.Collection
	IRI    rdf.IRI   // a free one, or that of the resource to update
	Origin rdf.IRI   // its IRI in the imported data
	UUID   uuid.UUID // zero for a new one
	Body   rdf.Description
	// Partial changes only the properties that Body has.
	Partial bool
	// Replace recreates the resource from Body, in the place of the one at IRI,
	// which may be deleted. In must be in that one's project; see WillReplace.
	Replace bool
	// Format is what the file that Body came from cannot show of a stored resource.
	Format merge.Format
	// FromRow says that Body is a row of a table.
	FromRow bool
}

// Import creates or updates a resource as an import does: it keeps the dates,
// creator and state that it came with, and an identifier that it cannot keep
// becomes its oslcd:formerIdentifier, as its discussion elsewhere becomes its
// oslcd:formerDiscussion.
func (w *Writer) Import(a ImportRequest) (resource *Resource, changed bool, err error) {
	e, err := w.newImportEdit(a)
	if err != nil {
		return nil, false, err
	}
	defer e.release()
	e.importing, e.fromRow = true, a.FromRow
	u := Update{Body: a.Body, Partial: a.Partial, Format: a.Format, Ordered: true}
	for former := range a.Body.Graph.Objects(a.Body.Subject, vocab.DCIdentifier) {
		if literal.PlainText(former) != e.old.Identifier() {
			u.Body.Graph = append(slices.Clip(u.Body.Graph), rdf.Triple{Subject: a.Body.Subject, Predicate: vocab.OwnFormerIdentifier, Object: former})
		}
	}
	for former := range a.Body.Graph.Objects(a.Body.Subject, vocab.OSLCDiscussedBy) {
		if e.old.HasDiscussion() && !baseurl.IsLocal(former.IRI()) {
			u.Body.Graph = append(slices.Clip(u.Body.Graph), rdf.Triple{Subject: a.Body.Subject, Predicate: vocab.OwnFormerDiscussion, Object: former})
		}
	}
	for _, t := range u.Body.Graph {
		if a.Partial && t.Subject == a.Body.Subject {
			u.Named = append(u.Named, t.Predicate)
		}
	}
	resource, err = e.run(u)
	return resource, resource != e.old, err
}

func (w *Writer) newImportEdit(a ImportRequest) (*edit, error) {
	if a.Replace {
		header, err := w.replacedHeader(a.IRI)
		if err != nil {
			return nil, err
		}
		if err := w.checkRetyped(a.IRI, a.In.Shape); err != nil {
			return nil, err
		}
		w.deferred.replacedPeriods[a.IRI] = true
		return w.newCreateEdit(a.In, record.Header{IRI: a.IRI, UUID: header.UUID, Origin: header.Origin})
	}
	if w.View.Taken(a.IRI) {
		return w.newReimportEdit(a.IRI)
	}
	if a.UUID == uuid.Nil {
		a.UUID = newUUID()
	}
	return w.newCreateEdit(a.In, record.Header{IRI: a.IRI, UUID: a.UUID, Origin: a.Origin})
}

// newReimportEdit is newUpdateEdit for an import. The export of any configuration has the users'
// persons, so one that is outside the configuration is refused only if it turns out to change.
func (w *Writer) newReimportEdit(iri rdf.IRI) (*edit, error) {
	e, err := w.newUpdateEdit(iri, Precondition{})
	if !errors.Is(err, fault.ProjectNotInContext) {
		return e, err
	}
	person, err := w.Get(iri)
	if err != nil {
		return nil, err
	}
	return newEdit(w, person), nil
}

// WillReplace declares that this bulk write is going to recreate a resource, deleted
// or not, with a shape, so that links to it can come before it.
func (w *Writer) WillReplace(iri rdf.IRI, shape *shapes.Shape) { w.deferred.written[iri] = shape }

// checkRetyped refuses to give a stored resource a shape that a link to it does not
// admit. The links of resources that this write replaces are checked when it does.
func (w *Writer) checkRetyped(iri rdf.IRI, shape *shapes.Shape) error {
	old, err := w.Get(iri)
	if IsAbsent(err) {
		return nil
	} else if err != nil {
		return err
	}
	for _, property := range old.Shape.Referring {
		referrers, err := w.findAnywhere(query.Equals(property, old.Subject()))
		if err != nil {
			return err
		}
		for _, referrer := range referrers {
			p := referrer.Shape.Property(property)
			if p == nil || !p.MustExist || w.deferred.written[referrer.IRI] != nil {
				continue
			}
			if err := w.checkTarget(requiredLink{p, old.Subject()}, shape); err != nil {
				return atSubject(referrer.IRI, err)
			}
		}
	}
	return nil
}

// The settings of this kind have the IRIs of imported files, by their content.
const importedFileKind = "imported-files"

// FirstFileName returns the IRI under which a file's content was first imported,
// which is iri if that is now.
func (w *Writer) FirstFileName(content string, iri rdf.IRI) (rdf.IRI, error) {
	if first := w.View.Setting(importedFileKind, content); first != nil {
		return rdf.IRI(first), nil
	}
	return iri, w.Tx.SetSetting(importedFileKind, content, []byte(iri))
}

// RestrictToProject refuses any later change outside a project. Data that is imported into one
// project must not change another by naming a resource there.
func (w *Writer) RestrictToProject(project *catalog.Project) { w.confined = project }

// PutComment stores an imported comment on a resource, in the project that ProjectForPartOf has given.
func (w *Writer) PutComment(on rdf.IRI, project *catalog.Project, rec *record.Record) error {
	if err := w.checkConfined(on, project); err != nil {
		return err
	}
	return w.Tx.Put(rec)
}

func (w *Writer) checkConfined(iri rdf.IRI, project *catalog.Project) error {
	if w.confined != nil && w.confined.Key != project.Key {
		return fault.InOtherProject.With(string(iri), project.Key, w.confined.Key)
	}
	return nil
}

// ProjectForPartOf returns the project for a record that belongs with a resource, if the caller
// may write there. For a resource that is not stored yet it is the given one, if that is not nil.
func (w *Writer) ProjectForPartOf(iri rdf.IRI, fallback *catalog.Project) (*catalog.Project, error) {
	project := cmp.Or(fallback, w.confined, w.Catalog.Project(w.DefaultProject()))
	if header, err := headerAt(w.all, iri); err == nil {
		project = w.Catalog.Project(header.Project)
	} else if !errors.Is(err, store.ErrNotFound) {
		return nil, err
	}
	if err := w.Caller.Require(access.CanWrite, project); err != nil {
		return nil, err
	}
	return project, nil
}

// UpdateFromRow updates a resource from a row of a table: the properties that body has
// get its values, the cleared ones lose theirs, and all others stay.
//
// For an administrator of the resource's project it is an import, as Import is.
// For anybody else it is an edit, in which a status changes by the workflow and
// what is read-only stays, so that a table cannot bypass those rules.
func (w *Writer) UpdateFromRow(body rdf.Description, cleared []rdf.IRI) (changed bool, err error) {
	e, err := w.newReimportEdit(body.Subject.IRI())
	if err != nil {
		return false, err
	}
	defer e.release()
	e.importing, e.fromRow = w.Caller.RoleIn(e.project) >= access.CanAdminister, true
	u := Update{Body: body, Partial: true, Named: slices.Clone(cleared), Ordered: true}
	u.Format = merge.TextFormat(func(rdf.Triple) bool { return false })
	for _, t := range body.Graph {
		if t.Subject == body.Subject {
			u.Named = append(u.Named, t.Predicate)
		}
	}
	resource, err := e.run(u)
	return resource != e.old, err
}

// IsOrigin reports whether some resource was imported from an IRI, also one that
// the caller cannot see. A second one of that origin would get the first's updates.
func (r *Reader) IsOrigin(iri rdf.IRI) (bool, error) {
	err := r.all.Load(new(record.Record), store.Key{Origin: iri}, new(store.PropertySet))
	if errors.Is(err, store.ErrNotFound) {
		return false, nil
	}
	return err == nil, err
}
