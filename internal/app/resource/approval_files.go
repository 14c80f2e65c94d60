package resource

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
)

// No index has the references inside a text. So for each attachment that the text of another resource than its own
// has ever referred to, in any stream, there is a setting of this kind. Its key is the content's IRI, a space and that resource's.
const fileReferenceKind = "attachment-reference"

var fileReference = regexp.MustCompile(ResourcesPath + `[\w.-]{1,64}` + AttachmentsPath + `/[\w-]{1,64}`)

// filesIn returns the IRIs of the attachments' contents that a value refers to.
func filesIn(v rdf.Term) []string {
	if !v.IsLiteral() || !strings.Contains(v.Value(), AttachmentsPath+"/") {
		return nil
	}
	return fileReference.FindAllString(v.Value(), -1)
}

// indexFileReferences stores the settings for a record's references to the attachments of other resources.
func (tx *Transaction) indexFileReferences(rec *record.Record) error {
	for _, t := range rec.Graph {
		for _, content := range filesIn(t.Object) {
			key := content + " " + string(rec.IRI)
			if !rec.IsResource() || strings.HasPrefix(content, string(rec.IRI)+"/") || tx.Setting(fileReferenceKind, key) != nil {
				continue
			}
			if err := tx.SetSetting(fileReferenceKind, key, []byte("true")); err != nil {
				return err
			}
		}
	}
	return nil
}

// NoteChangedFile records that an attachment of a resource has been replaced or removed. That counts as a change
// of each text that can be approved and refers to the attachment's content, whoever may read or change that.
func (w *Writer) NoteChangedFile(of *Resource, content rdf.IRI, name string) error {
	referrers := []rdf.IRI{of.IRI}
	for key := range w.View.Settings(fileReferenceKind) {
		if iri, ok := strings.CutPrefix(key, string(content)+" "); ok {
			referrers = append(referrers, rdf.IRI(iri))
		}
	}
	for _, iri := range referrers {
		rec, err := RecordAt(w.all, iri)
		if errors.Is(err, store.ErrNotFound) {
			continue
		} else if err != nil {
			return err
		}
		res := w.ResourceOf(rec)
		if rec.Deleted || res == nil || !res.showsFile(content) || w.Tx.checkWritable(iri, rec.Project) != nil {
			continue
		}
		shown := name
		if rec.Project != of.Project.Key { // whose readers may not know the name
			shown = string(content)
		}
		if err := w.addChangedFile(res, shown); err != nil {
			return err
		}
	}
	return nil
}

// showsFile reports whether what an approval of the resource covers refers to an attachment's content.
func (r *Resource) showsFile(content rdf.IRI) bool {
	approval := r.Shape.Approval()
	return approval != nil && slices.ContainsFunc(r.Graph, func(t rdf.Triple) bool {
		return slices.Contains(approval.Covers, t.Predicate) && slices.Contains(filesIn(t.Object), string(content))
	})
}

func (w *Writer) addChangedFile(res *Resource, name string) error {
	e, note := newEdit(w, res), rdf.String(name+", "+literal.OfTime(w.Tx.Now()).Value())
	defer e.release()
	e.after.Set(terms.OwnChangedFile, graphs.DistinctTerms(append(slices.Clone(e.before.Values[terms.OwnChangedFile]), note))...)
	if err := e.checkApproval(res.Position()); err != nil {
		return err
	}
	_, err := e.storeRecord(Update{})
	return err
}
