// Package reqif imports and exports ReqIF 1.2.
//
// A specification becomes a document, an object a requirement, a heading or a note, a relation a link,
// and an embedded file an attachment. Each resource keeps a snapshot of what came in, which gives an
// export its identifiers and types back, and a later import the base for a three-way merge.
package reqif

import (
	"bytes"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"io"
	"path"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"oslcd/internal/app/access"
	"oslcd/internal/app/attachments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/tempfile"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/reqif/model"
	"oslcd/store"
)

// A File is a .reqif or a .reqifz file. Its content tells which.
type File struct {
	Name    string
	Content io.Reader
	Charset string // for XML that does not declare its own
}

// A Side is one of the two that have changed a value.
type Side string

// The sides.
const (
	Ours   Side = "ours"
	Theirs Side = "theirs"
)

// ParseSide reads a side, or "" for none.
func ParseSide(text string) (Side, error) {
	if side := Side(text); side == "" || side == Ours || side == Theirs {
		return side, nil
	}
	return "", fault.ReqIFNoSuchSide.With(strconv.Quote(text))
}

// Options adjust an import.
type Options struct {
	Project string // the default one for ""
	DryRun  bool
	// Resolve decides conflicts, by their Change.Key or by their resource's identifier. Prefer decides all others.
	Resolve map[string]Side
	Prefer  Side
	// MaxAttachment is the size of the largest file to attach; attachments.DefaultMaxSize for 0.
	MaxAttachment int64
	// Progress, if set, is called with the number of steps that are done. It must not wait for a client.
	Progress func(done, all int)
}

// Import stores all that the files hold, or nothing. With fault.ReqIFConflicts the report is complete too. It is never nil.
func Import(ctx context.Context, service *resource.Service, caller access.Caller, files []File, options Options) (*Report, error) {
	im := &importer{options: options, report: new(Report), uploads: map[string]*store.Upload{}}
	defer im.close()
	err := service.Read(ctx, caller, func(r *resource.Reader) error {
		project, _, err := rdfio.Defaults(r, rdfio.Options{Project: options.Project})
		if err != nil {
			return err
		}
		im.project = project
		return r.MayWrite(project)
	})
	if err == nil {
		err = im.read(files, service.Store().Status().Dir)
	}
	if err == nil {
		err = im.findFormers(ctx, service, caller)
	}
	if err != nil {
		return im.report, err
	}
	if err := service.Read(ctx, caller, im.makeFrame); err != nil {
		return im.report, err
	}
	write := service.DryRun
	if !options.DryRun {
		write = service.Bulk
		if err := im.upload(ctx, service.Store()); err != nil {
			return im.report, err
		}
	}
	err = write(ctx, caller, im.run)
	im.report.Notes = im.Notes
	return im.report, err
}

func (im *importer) close() {
	for _, upload := range im.uploads {
		upload.Close()
	}
	for _, file := range im.spooled {
		_ = file.Close() // it was only read
	}
}

// read reads the files into one repaired package.
func (im *importer) read(files []File, dir string) error {
	p := new(model.Package)
	for _, f := range files {
		if err := im.add(p, f, dir); err != nil {
			return rdfio.InFile(f.Name, err)
		}
	}
	p.Repair(&p.Notes)
	most := im.options.MaxAttachment
	if most == 0 {
		most = attachments.DefaultMaxSize
	}
	for name, file := range p.Embedded {
		if file.Size > most {
			return fault.ReqIFEmbeddedTooLarge.With(strconv.Quote(name), attachments.SizeText(most))
		}
	}
	im.report.describe(p)
	im.markers = markersIn(&p.File)
	name := path.Base(strings.TrimSuffix(files[0].Name, ".gz"))
	im.source = newSource(p, strings.Trim(strings.TrimSuffix(name, path.Ext(name)), "-"))
	return nil
}

// add copies a stream to a temporary file, since an archive is read from its end.
func (im *importer) add(p *model.Package, f File, dir string) error {
	if section, ok := f.Content.(*io.SectionReader); ok && section.Size() <= model.MaxBytes {
		return p.Add(section, section.Size(), f.Charset)
	}
	spooled, err := tempfile.Create(dir)
	if err != nil {
		return err
	}
	im.spooled = append(im.spooled, spooled)
	size, err := io.Copy(spooled, io.LimitReader(checkedReader{f.Content}, model.MaxBytes+1))
	if err != nil {
		return err
	} else if size > model.MaxBytes {
		return fault.ReqIFTooLarge.With(attachments.SizeText(model.MaxBytes))
	}
	return p.Add(spooled, size, f.Charset)
}

// A checkedReader tells a file that cannot be read from a disk that cannot be written.
type checkedReader struct{ io.Reader }

func (r checkedReader) Read(p []byte) (int, error) {
	n, err := r.Reader.Read(p)
	if err != nil && !errors.Is(err, io.EOF) && fault.Of(err).Kind() == fault.Internal {
		return n, fault.ReqIFDamaged.With(err.Error())
	}
	return n, err
}

// makeFrame names the properties. That comes before the write, since the frame is a blob.
func (im *importer) makeFrame(r *resource.Reader) (err error) {
	im.project, err = r.Project(im.project.Key)
	if err != nil {
		return err
	}
	if err := im.findMarker(r); err != nil {
		return err
	}
	im.mapping = newMapping(&im.File, im.project, im.formers)
	for _, names := range im.mapping.renamed {
		im.Notes.Add("Attributes and links that the file renames keep their names here", names)
	}
	for _, name := range im.mapping.retyped {
		im.Notes.Add("Attributes to which the file gives another datatype take values of both here", name)
	}
	f := frame{Project: im.project.Key, File: im.File, Properties: im.mapping.properties(), ChoiceNames: im.choiceNames, HasDocuments: len(im.Specifications) > 0}
	f.File.Objects, f.File.Relations, f.File.Specifications = nil, nil, nil
	im.frame = f.json()
	sum := sha256.Sum256(im.frame)
	im.frameHash = hex.EncodeToString(sum[:])
	return nil
}

// upload stores the frame and the embedded files, several at a time since each waits for the disk.
func (im *importer) upload(ctx context.Context, db *store.Store) error {
	const atOnce = 4
	contents := map[string]func() (io.ReadCloser, error){
		im.frameHash: func() (io.ReadCloser, error) { return io.NopCloser(bytes.NewReader(im.frame)), nil },
	}
	for _, file := range im.Embedded {
		contents[file.Hash] = file.Open
	}
	var mu sync.Mutex
	group, ctx := errgroup.WithContext(ctx)
	group.SetLimit(atOnce)
	for hash, open := range contents {
		group.Go(func() error {
			content, err := open()
			if err != nil {
				return err
			}
			defer content.Close()
			upload, err := db.Upload(ctx, content)
			if err == nil {
				mu.Lock()
				defer mu.Unlock()
				im.uploads[hash] = upload
			}
			return err
		})
	}
	return group.Wait()
}
