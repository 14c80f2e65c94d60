package reqif

import (
	"errors"
	"maps"
	"path"
	"slices"
	"strings"

	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/markup"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
)

const (
	// importedKeyPrefix and a hash of the content are the key of an imported attachment. So a changed picture changes the text that shows it.
	importedKeyPrefix = "reqif-"
	// ownFolder, the key and the name are the path of an attachment that was made here.
	ownFolder = "files/"
)

// An embedded is a file to attach.
type embedded struct{ name, mediaType, hash string }

// A fileResolver finds the attachments for the paths in one item's XHTML.
type fileResolver struct {
	*importer
	item     *item
	existing []attachments.Attachment
}

// resolveFiles fills an item's files, and returns the function that turns its references into those of the attachments.
func (im *importer) resolveFiles(it *item) (rewrite func(*markup.Node, string), err error) {
	r := &fileResolver{importer: im, item: it}
	own := model.File{Objects: append(elementsOf(it.next.Rows), it.element), Types: []*model.Type{im.index.Types[it.element.Type]}}
	for v := range own.Values() {
		if v.Kind != model.XHTML || !markup.MayRefer(v.Text+v.Original) {
			continue
		}
		if it.res != nil && r.existing == nil {
			r.existing, err = attachmentsOf(im.w.Reader, it.res)
			if err != nil {
				return nil, err
			}
		}
		for n, attribute := range markup.Parse(v.Text + v.Original).References() {
			r.resolve(n, attribute)
		}
	}
	hasImages := it.res != nil && slices.ContainsFunc(it.res.Graph, func(t rdf.Triple) bool {
		return literal.IsMarkup(t.Object) && strings.Contains(t.Object.Value(), "<img ")
	})
	return func(n *markup.Node, attribute string) {
		if content := it.next.Files[model.PathOf(n.Get(attribute))]; content != "" {
			n.Set(attribute, string(content))
		}
		if hasImages {
			restoreImage(n)
		}
	}, nil
}

// restoreImage turns a picture back into the img that an export has made it from. Its alternative text would otherwise count as text.
func restoreImage(n *markup.Node) {
	if n.Name != "object" || !strings.HasPrefix(n.Get("type"), "image/") || len(n.Elements()) > 0 {
		return
	}
	source, alt := n.Get("data"), strings.TrimSpace(n.Content())
	n.Name, n.Children = "img", nil
	n.Set("data", "")
	n.Set("type", "")
	n.Set("src", source)
	n.Set("alt", alt)
}

func (r *fileResolver) resolve(n *markup.Node, attribute string) {
	it, name := r.item, model.PathOf(n.Get(attribute))
	if name == "" && n.Name != "a" && !strings.Contains(n.Get(attribute), "://") {
		r.Notes.Add("Embedded files whose paths lead out of the package were not read", n.Get(attribute))
	}
	if name == "" || it.next.Files[name] != "" {
		return
	}
	file := r.Embedded[name]
	content := r.known(name, file)
	switch {
	case content == "" && file == nil:
		if n.Name != "a" {
			r.Notes.Add("Embedded files are not in the package, so their texts show a note", name)
		}
		return
	case content == "":
		content = attachments.ContentIRI(it.iri, importedKeyPrefix+file.Hash[:16])
		if it.files == nil {
			it.files = map[rdf.IRI]embedded{}
		}
		it.files[content] = embedded{path.Base(name), n.Get("type"), file.Hash}
	}
	if it.next.Files == nil {
		it.next.Files = map[string]rdf.IRI{}
	}
	it.next.Files[name] = content
}

// known returns the attachment that a path means already, or "". file is nil if the package lacks it.
func (r *fileResolver) known(name string, file *model.Embedded) rdf.IRI {
	key, _, _ := strings.Cut(strings.TrimPrefix(name, ownFolder), "/")
	var sameContent rdf.IRI
	for _, a := range r.existing {
		isNamed, isSame := a.ContentIRI() == r.item.old.Files[name] || a.Key() == key, file != nil && a.Hash() == file.Hash
		if isNamed && (isSame || file == nil) {
			return a.ContentIRI()
		} else if isSame && a.CheckContent(r.w.Reader) == nil {
			sameContent = a.ContentIRI()
		}
	}
	if r.item.res != nil && strings.HasPrefix(name, ownFolder) && !strings.HasPrefix(key, importedKeyPrefix) {
		if _, err := attachments.Get(r.w.Reader, r.item.res, key); errors.Is(err, fault.ResourceDeleted) { // since the export
			return attachments.ContentIRI(r.item.iri, key)
		}
	}
	if file == nil {
		return r.item.old.Files[name]
	}
	return sameContent
}

// planFiles attaches the files that are new, and those that a new value shows. One that was removed here stays away otherwise.
func (it *item) planFiles() {
	had := slices.Collect(maps.Values(it.old.Files))
	for _, content := range slices.Sorted(maps.Keys(it.files)) {
		isShown := func(t rdf.Triple) bool { return strings.Contains(t.Object.Value(), string(content)) }
		if !slices.Contains(had, content) || slices.ContainsFunc(it.update.Body.Graph, isShown) {
			it.attach = append(it.attach, content)
		}
	}
}

func (im *importer) attach(it *item, res *resource.Resource) error {
	for _, content := range it.attach {
		_, key, _ := attachments.CutContentIRI(content)
		file := it.files[content]
		if _, _, err := attachments.Put(im.w, res, attachments.File{Key: key, Name: file.name, MediaType: file.mediaType, Content: im.uploads[file.hash]}); err != nil {
			return err
		}
	}
	return nil
}
