package reqif

import (
	"archive/zip"
	"cmp"
	"context"
	"io"
	"maps"
	"slices"
	"strings"
	"time"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/reqif/model"
	"oslcd/rdf"
	"oslcd/store"
)

// ExportOptions say what to export.
type ExportOptions struct {
	// Document is a requirement collection. Without one, all of a project's documents and requirements are exported.
	Document rdf.IRI
	// Project is that project's key. The default is the first project that has any.
	Project string
	BaseURL *baseurl.Base
}

// An Export is a ReqIF file that is ready to be written.
type Export struct {
	// Title is the document's or the project's, and Name its identifier or key.
	Title, Name string
	// Notes say what ReqIF cannot hold.
	Notes model.Notes

	file  model.File
	files map[string]attachments.Attachment // by their paths in the archive
	db    *store.Store
	// changed is the time of the newest record. The file has it as its own, so that one state always gives the same bytes.
	changed time.Time
}

// Prepare reads one state of a document or a project, and converts it.
func Prepare(ctx context.Context, service *resource.Service, caller access.Caller, options ExportOptions) (*Export, error) {
	x := &exporter{Export: &Export{db: service.Store(), files: map[string]attachments.Attachment{}}, options: options, byIRI: map[rdf.IRI]*outgoing{}}
	if err := service.Read(ctx, caller, x.read); err != nil {
		return nil, err
	}
	if err := x.readFrames(ctx); err != nil {
		return nil, err
	}
	x.convert()
	f := &x.file
	x.changed = x.marker.newest.Changed
	f.Header = model.Header{
		ID: cmp.Or(f.Header.ID, ownPrefix+"export-"+model.Digest(x.all[0].id)), Comment: f.Header.Comment, Language: f.Header.Language,
		Created: literal.OfTime(x.changed).Value(), Tool: "oslcd", SourceTool: "oslcd", Title: x.Title,
	}
	f.Repair(&x.Notes)
	x.marker.project, x.marker.digest = x.project.Key, digestOf(*f, "")
	f.Extensions = append(f.Extensions, x.marker.String())
	return x.Export, nil
}

// Files returns the number of embedded files, which only an archive holds.
func (e *Export) Files() int { return len(e.files) }

// WriteXML writes a .reqif file.
func (e *Export) WriteXML(out io.Writer) error { return e.file.Write(out) }

// WriteArchive writes a .reqifz file. Call it outside any transaction.
func (e *Export) WriteArchive(ctx context.Context, out io.Writer) error {
	archive := zip.NewWriter(out)
	entry, err := archive.CreateHeader(&zip.FileHeader{Name: e.Name + ".reqif", Method: zip.Deflate, Modified: e.changed})
	if err != nil {
		return err
	}
	if err := e.file.Write(entry); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(e.files)) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: e.changed}
		entry, err := archive.CreateHeader(header)
		if err != nil {
			return err
		}
		if err := e.copyBlob(ctx, entry, e.files[name].Hash()); err != nil {
			return err
		}
	}
	return archive.Close()
}

func (e *Export) copyBlob(ctx context.Context, out io.Writer, hash string) error {
	blob, err := e.db.OpenBlob(ctx, hash)
	if err != nil {
		return err
	}
	defer blob.Close()
	_, err = io.Copy(out, blob)
	return err
}

// pathFor returns the path of an attachment in the archive: the one that it came with, if no other file has that.
func (e *Export) pathFor(o *outgoing, a attachments.Attachment) string {
	names := slices.Sorted(maps.Keys(o.snapshot.Files))
	names = slices.DeleteFunc(names, func(name string) bool {
		return o.snapshot.Files[name] != a.ContentIRI() || model.PathOf(model.ReferenceTo(name)) != name
	})
	own := ownFolder + a.Key() + "/"
	for _, name := range append(names, own+a.FileName(), own+a.Hash()[:8]+"/"+a.FileName()) {
		if strings.HasSuffix(strings.ToLower(name), ".reqif") { // which would be read as a document
			name += ".xml"
		}
		if other, taken := e.files[name]; !taken || other.Hash() == a.Hash() {
			e.files[name] = a
			return name
		}
	}
	return ""
}
