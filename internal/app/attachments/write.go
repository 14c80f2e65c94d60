package attachments

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strconv"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/graphs"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/naming"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/store"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A File is something to attach.
type File struct {
	// Key ends the attachment's IRI. If it is empty, a new one is made. An import uses KeyFor.
	Key string
	// Name is the file's name in any script. If it is empty, a replaced attachment keeps its own.
	Name string
	// MediaType may have parameters. If it is empty or malformed, it is guessed from the name.
	MediaType string
	Content   *store.Upload
}

// KeyFor returns a key that is always the same for a text, such as the path of a file in an archive.
func KeyFor(text string) string {
	sum := sha256.Sum256([]byte(text))
	return hex.EncodeToString(sum[:8])
}

// Put attaches a file to a resource, or replaces the attachment that has its key. It changes nothing if that is
// the same already. In a bulk write the resource may be one that the write has made, and each key may be put once.
func Put(w *resource.Writer, of *resource.Resource, f File) (a Attachment, changed bool, err error) {
	if err := w.MayChange(of); err != nil {
		return a, false, err
	}
	if f.Key == "" {
		f.Key = resource.NewPartKey()
	} else if !naming.IsURLName(f.Key) {
		return a, false, fault.BadAttachmentKey.With(strconv.Quote(f.Key))
	}
	old, err := Get(w.Reader, of, f.Key)
	if resource.IsAbsent(err) {
		old = newAttachment(w, of, f.Key)
	} else if err != nil {
		return a, false, err
	}
	if err := w.Tx.AddBlob(f.Content); err != nil {
		return a, false, err
	}
	if key := contentKey(of.Project.Key, f.Content.Hash()); w.View.Setting(contentKind, key) == nil {
		if err := w.Tx.SetSetting(contentKind, key, []byte("true")); err != nil {
			return a, false, err
		}
	}
	if hash := old.Hash(); hash != "" && hash != f.Content.Hash() {
		if err := old.noteChange(w, of); err != nil {
			return a, false, err
		}
	}
	return old.update(w, of, func(own *graphs.Properties) {
		if name := cleanName(f.Name); name != "" {
			own.Set(vocab.DCTitle, rdf.String(name))
		}
		bare, whole := parseMediaType(f.MediaType)
		if bare == "" {
			bare = MediaTypeOf(own.First(vocab.DCTitle).Value())
		}
		own.Set(terms.DCFormat, rdf.IRI(terms.MediaTypes+bare).Term())
		own.Set(terms.OwnMediaType)
		if cmp.Or(whole, bare) != bare {
			own.Set(terms.OwnMediaType, rdf.String(whole))
		}
		own.Set(terms.OSLCAttachmentSize, rdf.Typed(strconv.FormatInt(f.Content.Size(), 10), vocab.XSDInteger))
		own.Set(terms.OwnSHA256, rdf.String(f.Content.Hash()))
	})
}

func (a Attachment) noteChange(w *resource.Writer, of *resource.Resource) error {
	return w.NoteChangedFile(of, a.ContentIRI(), a.Value(vocab.DCTitle).Value())
}

func newAttachment(w *resource.Writer, of *resource.Resource, key string) Attachment {
	a := attachmentOf(&record.Record{Header: record.Header{IRI: ContentIRI(of.IRI, key) + DescriptorPath}})
	a.Graph.Add(a.Subject(), vocab.RDFType, terms.OSLCAttachmentDescriptorClass.Term())
	a.Graph.Add(a.Subject(), vocab.DCIdentifier, rdf.String(key))
	a.Graph.Add(a.Subject(), vocab.DCTitle, rdf.String(unnamed))
	a.Graph.Add(a.Subject(), vocab.DCCreated, literal.OfTime(w.Tx.Now()))
	if w.Caller.Person != "" {
		a.Graph.Add(a.Subject(), vocab.DCCreator, w.Caller.Person.Term())
	}
	return a
}

// update stores a descriptor with some of its properties changed, unless they stay the same.
func (a Attachment) update(w *resource.Writer, of *resource.Resource, change func(*graphs.Properties)) (Attachment, bool, error) {
	own, inner := graphs.Split(slices.Clone(a.Graph), a.Subject())
	change(own)
	d := rdf.Description{Subject: a.Subject()}
	for _, property := range own.Order {
		for _, v := range own.Values[property] {
			d.Graph.Add(d.Subject, property, v)
		}
	}
	d.Graph = append(d.Graph, inner...)
	if removed, added := graphs.Diff(a.Graph, d.Graph); len(removed)+len(added) == 0 {
		return a, false, nil
	}
	d.Graph = slices.DeleteFunc(d.Graph, func(t rdf.Triple) bool { return t.Subject == d.Subject && t.Predicate == vocab.DCModified })
	d.Graph.Add(d.Subject, vocab.DCModified, literal.OfTime(w.Tx.Now()))
	rec, changed, err := w.PutPart(of.Project, d)
	return attachmentOf(rec), changed, err
}

// GetForChange is Get for a caller who must be allowed to change the attachment, which must meet a precondition.
func GetForChange(r *resource.Reader, of *resource.Resource, key string, condition resource.Precondition) (Attachment, error) {
	if err := r.MayChange(of); err != nil {
		return Attachment{}, err
	}
	a, err := Get(r, of, key)
	if err != nil {
		return a, err
	}
	return a, condition.Check(a.Validators())
}

// Rename gives an attachment another name.
func Rename(w *resource.Writer, of *resource.Resource, key string, condition resource.Precondition, name string) (Attachment, error) {
	a, err := GetForChange(w.Reader, of, key, condition)
	if err != nil {
		return a, err
	}
	return a.setTexts(w, of, name, a.Value(vocab.DCDescription))
}

func (a Attachment) setTexts(w *resource.Writer, of *resource.Resource, name string, description rdf.Term) (Attachment, error) {
	name = cleanName(name)
	if name == "" {
		return a, fault.AttachmentNeedsName
	}
	a, _, err := a.update(w, of, func(own *graphs.Properties) {
		own.Set(vocab.DCTitle, rdf.String(name))
		own.Set(vocab.DCDescription)
		if !description.IsZero() {
			own.Set(vocab.DCDescription, description)
		}
	})
	return a, err
}

// Describe sets an attachment's title and description as a body has them. The descriptor's
// other properties may be left out, but not changed.
func Describe(w *resource.Writer, of *resource.Resource, key string, condition resource.Precondition, body rdf.Description) (Attachment, error) {
	a, err := GetForChange(w.Reader, of, key, condition)
	if err != nil {
		return a, err
	}
	given, _ := graphs.Split(body.Graph, body.Subject)
	for _, property := range given.Order {
		if err := a.checkGiven(property, graphs.DistinctTerms(given.Values[property]), of.Project.Schema.Name(property)); err != nil {
			return a, err
		}
	}
	description := given.First(vocab.DCDescription)
	if stored := a.Value(vocab.DCDescription); description == rdf.String(stored.Value()) { // OSLC JSON shows no datatype or language
		description = stored
	}
	return a.setTexts(w, of, literal.PlainText(given.First(vocab.DCTitle)), description)
}

func isText(v rdf.Term) bool {
	return v.IsLiteral() && (literal.IsMarkup(v) || v.Datatype() == vocab.XSDString || v.Datatype() == vocab.RDFLangString)
}

// checkGiven refuses values that a client cannot give a property of a descriptor.
func (a Attachment) checkGiven(property rdf.IRI, values []rdf.Term, name string) error {
	stored := slices.Collect(a.Graph.Objects(a.Subject(), property))
	isNew := func(v rdf.Term) bool { // a client may have rewritten a literal, or have lost its datatype
		return !v.IsBlank() && !slices.ContainsFunc(stored, func(old rdf.Term) bool {
			return old.Value() == v.Value() || property == vocab.DCCreated && resource.InstantOf(old).Equal(resource.InstantOf(v))
		})
	}
	switch editable := property == vocab.DCTitle || property == vocab.DCDescription; {
	case editable && len(values) > 1:
		return fault.TooManyValues.With(name, strconv.Itoa(len(values)))
	case editable && !isText(values[0]):
		return fault.WrongValueType.With(strconv.Quote(literal.Truncate(values[0].Value(), 80)), name, "xsd:string")
	case editable || property == vocab.DCModified:
	case stored == nil:
		return fault.NotInDescriptor.With(name)
	case slices.ContainsFunc(values, isNew):
		return fault.ReadOnlyProperty.With(name)
	}
	return nil
}

// Remove deletes an attachment. Its content stays in the store, for history and baselines.
func Remove(w *resource.Writer, of *resource.Resource, key string, condition resource.Precondition) error {
	a, err := GetForChange(w.Reader, of, key, condition)
	if err != nil {
		return err
	}
	if err := a.noteChange(w, of); err != nil {
		return err
	}
	return w.Tx.Delete(a.IRI)
}
