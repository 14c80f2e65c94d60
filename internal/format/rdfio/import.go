// Package rdfio imports RDF documents into the graph, and exports the graph.
//
// An import reads its files once, into a spool on disk, since a subject's
// triples may lie anywhere in them and need not fit in memory. It then decides
// which record each subject belongs to and which IRI it gets, and writes
// all records in one bulk write.
package rdfio

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/comments"
	"oslcd/internal/app/merge"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/vocab"
)

// Quads is a document that is being read. *rdf.Reader is one.
type Quads interface {
	// Next returns the next quad, or io.EOF after the last.
	Next() (rdf.Quad, error)
	// Line returns the line of that quad, or 0.
	Line() int
}

// A Source is a document to import.
type Source struct {
	Name   string     // for messages
	Syntax rdf.Syntax // 0 for a table
	Quads  Quads
	Rows   Rows // set if the document is a table
	// Base is the file's own IRI, if relative IRIs are resolved against that. They
	// then mean what they did when the same content was first imported.
	Base rdf.IRI
}

// Options adjust an import.
type Options struct {
	// Project is the key of the only project that the import may change. If it is
	// empty, a new resource goes to the project that its oslc:serviceProvider names,
	// if there is one of that key, and else to the default project. Other subjects
	// go with the resources if those are all in one project, and else to the default one.
	Project string
	// Type, if set, names the type of the subjects that have none.
	Type string
	// IDPrefix goes before the identifiers, which sets the resources apart from others
	// that have the same ones. In an import with tables it is for their rows alone.
	IDPrefix string
	// Overwrite lets the import update resources that seem unrelated to its subjects.
	Overwrite bool
	// AsIs adopts nothing: every subject and every named graph keeps its IRI, and none becomes a resource.
	// No source may be a table.
	AsIs bool
	// BaseURL tells which IRIs are this server's own.
	BaseURL *baseurl.Base
	// Progress, if set, is called with the number of records that are ready to be stored.
	Progress func(done, all int)
	// DryRun checks and reports everything, and stores nothing.
	DryRun bool
	// Before and After, if set, are called in the import's write, before and after its records are stored.
	Before, After func(*resource.Writer) error
}

// A Report says what an import did.
type Report struct {
	Triples                     int    // read, outside tables
	Created, Updated, Unchanged int    // resources
	Kept                        int    // other subjects that are new, or that get new triples
	KeptIn                      string // the key of their project, if there are any
	// Restored has those of the created resources that restore a deleted one.
	Restored []rdf.IRI
	// OwnBases has the other base URLs under which the documents had this store's own resources.
	OwnBases []string
}

// An Outcome is what an import does to a resource.
type Outcome string

// The outcomes.
const (
	Created   Outcome = "created"
	Updated   Outcome = "updated"
	Unchanged Outcome = "unchanged"
)

func outcomeOf(n *node, changed bool) Outcome {
	switch {
	case !n.exists:
		return Created
	case changed:
		return Updated
	}
	return Unchanged
}

func (r *Report) count(n *node, outcome Outcome) {
	if n.restores {
		r.Restored = append(r.Restored, n.iri)
	}
	switch outcome {
	case Created:
		r.Created++
	case Updated:
		r.Updated++
	case Unchanged:
		r.Unchanged++
	}
}

// ErrRefusedRows ends an import that refused some rows. Their Rows has the reasons.
var ErrRefusedRows = errors.New("some rows were refused")

// Import stores all triples of the sources, or returns an error and stores nothing.
//
// A subject whose type has a shape becomes a resource, and links to it are
// rewritten. Any other subject is kept under its own IRI.
func Import(ctx context.Context, service *resource.Service, caller access.Caller, sources []Source, options Options) (report Report, err error) {
	if options.AsIs && (options.Type != "" || options.IDPrefix != "" || options.Overwrite) {
		return report, fault.AsIsMakesNoResources
	}
	var cat *catalog.Catalog
	err = service.Read(ctx, caller, func(r *resource.Reader) error {
		cat = r.Catalog
		_, _, err := Defaults(r, options)
		return err
	})
	if err != nil {
		return report, err
	}
	dir := service.Store().Status().Dir
	s, err := newSpool(dir, cat.Schema, options.BaseURL)
	if err != nil {
		return report, err
	}
	defer func() { err = errors.Join(err, s.file.Close()) }()
	s.asIs = options.AsIs
	if !slices.ContainsFunc(sources, func(source Source) bool { return source.Rows != nil }) {
		s.prefix = options.IDPrefix
	}
	for _, source := range sources {
		if err := s.read(ctx, source); err != nil {
			return report, InFile(source.Name, fault.OfSyntax(source.Syntax.String(), err))
		}
	}
	report.Triples = s.triples
	var bases []*baseurl.Base
	err = service.Read(ctx, caller, func(r *resource.Reader) (err error) {
		bases, err = s.ownBases(r)
		return err
	})
	if err == nil && len(bases) > 0 {
		err = s.localize(ctx, dir, bases)
	}
	if err != nil {
		return report, err
	}
	for _, base := range bases {
		report.OwnBases = append(report.OwnBases, base.Base())
	}
	bulk := service.Bulk
	if options.DryRun {
		bulk = service.DryRun
	}
	err = bulk(ctx, caller, func(w *resource.Writer) error {
		w.BaseURL = options.BaseURL
		if options.Before != nil {
			if err := options.Before(w); err != nil {
				return err
			}
		}
		project, shape, err := Defaults(w.Reader, options)
		if err != nil {
			return err
		}
		if options.Project != "" {
			w.RestrictToProject(project)
		}
		p := &plan{spool: s, writer: w, comments: &comments.Import{Writer: w}, options: options, project: project, untyped: shape, followProvider: options.Project == ""}
		if err := p.make(); err != nil {
			return err
		}
		return p.write(ctx, &report, options.Progress)
	})
	return report, err
}

// InFile adds the name of a file to an error.
func InFile(name string, err error) error {
	if fault.Of(err).Kind() == fault.Internal {
		return fmt.Errorf("%s: %w", name, err)
	}
	return fault.InFile.With(name).Because(err)
}

// Defaults returns the project that options give new records, and their type if they name one.
func Defaults(r *resource.Reader, options Options) (project *catalog.Project, shape *shapes.Shape, err error) {
	if options.Project == "" {
		options.Project = r.DefaultProject()
	}
	if project, err = r.Project(options.Project); err != nil || options.Type == "" {
		return project, nil, err
	}
	shape = project.Schema.ByName(options.Type)
	if shape == nil {
		return nil, nil, catalog.NoSuchType(project.Schema, options.Type)
	}
	return project, shape, nil
}

// write stores the records as planned.
func (p *plan) write(ctx context.Context, report *Report, progress func(done, all int)) error {
	for done, runs := 0, p.runs; len(runs) > 0; done++ {
		owner, first := &p.nodes[runs[0].owner], runs[0]
		d := rdf.Description{Subject: owner.iri.Term()}
		for ; len(runs) > 0 && runs[0].owner == first.owner; runs = runs[1:] {
			g, err := p.load(runs[0])
			if err != nil {
				return err
			}
			if len(d.Graph) == 0 {
				d.Graph = g
			} else {
				d.Graph = append(d.Graph, g...)
			}
		}
		if err := p.rewrite(d.Graph); err != nil {
			return err
		}
		if err := p.moveAttachmentPaths(owner, d.Graph); err != nil {
			return err
		}
		if err := ctx.Err(); err != nil {
			return err
		}
		if err := p.store(first, owner, d, report); err != nil {
			return p.withLocation(first, owner, err)
		}
		if progress != nil && (done%256 == 0 || len(runs) == 0) {
			progress(done+1, p.records)
		}
	}
	if p.refusedRows {
		return ErrRefusedRows
	}
	if err := p.storeStamps(); err != nil {
		return err
	}
	if err := p.comments.Store(); err != nil || p.options.After == nil {
		return err
	}
	return p.options.After(p.writer)
}

func (p *plan) store(first run, n *node, d rdf.Description, report *Report) error {
	if rows := p.sources[first.source].rows; rows != nil {
		return p.storeRow(rows, int(first.line), n, d, report)
	}
	format := p.formatOf(p.sources[first.source], d)
	if !n.isResource {
		changed, err := p.storeOther(n, d, format)
		if changed {
			report.Kept++
			report.KeptIn = p.keptProject.Key
		}
		return err
	}
	outcome, err := p.storeResource(n, d, format)
	report.count(n, outcome)
	return err
}

func (p *plan) storeOther(n *node, d rdf.Description, format merge.Format) (changed bool, err error) {
	if p.asIs {
		return p.storeAsIs(d)
	}
	if _, kind := resource.OwnerOf(d); kind != nil && kind != resource.CommentParts {
		return p.storePart(n, d, format)
	}
	if comments.IsComment(d) {
		if known, err := p.isLossyComment(format, d); known || err != nil {
			return false, err
		}
		return p.comments.Add(d)
	}
	d.Graph, err = p.withoutLossyCopies(format, d)
	if err != nil {
		return false, err
	}
	return p.writer.AddForeignTriples(p.keptProject, d)
}

func (p *plan) storeResource(n *node, d rdf.Description, format merge.Format) (Outcome, error) {
	if (!n.exists || n.replaces) && needsImportTime(d) {
		d.Graph.Add(d.Subject, vocab.DCModified, literal.OfTime(p.writer.Tx.Now()))
	}
	a := resource.ImportRequest{In: catalog.Collection{Project: n.project, Shape: n.shape}, IRI: n.iri, Body: d, Partial: n.shape == nil, Replace: n.replaces, FromRow: n.isRow}
	if n.exists {
		a.Format = format
	}
	if !n.exists && n.name.IRI() != n.iri {
		origin, err := p.originOf(n)
		if err != nil {
			return "", err
		}
		a.Origin, a.UUID = origin, p.freeUUID(origin)
	}
	res, changed, err := p.writer.Import(a)
	if err == nil {
		p.comments.NoteProject(res)
	}
	return outcomeOf(n, changed), err
}

// withLocation adds the file, the line and the subject to an error.
func (p *plan) withLocation(r run, n *node, err error) error {
	if fault.Of(err).Kind() == fault.Internal {
		return err
	}
	if n.name.IsIRI() {
		err = fault.AtSubject.With("<" + n.name.Value() + ">").Because(err)
	}
	if r.line == 0 {
		return InFile(p.sources[r.source].name, err)
	}
	return fault.AtLine.With(p.sources[r.source].name, strconv.Itoa(int(r.line))).Because(err)
}
