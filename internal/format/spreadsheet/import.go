// Package spreadsheet imports spreadsheets as resources, and exports resources as CSV.
//
// An import finds a table's header, gives each column a property, and decides
// which resource each row is. It then hands the rows to package rdfio as
// quads, so that IRIs, validation and the single write are the same as in any import.
package spreadsheet

import (
	"cmp"
	"context"
	"errors"
	"io"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A File is a spreadsheet to import: CSV, TSV or xlsx.
type File struct {
	Name    string // for messages
	Content io.Reader
	Charset string // the default is Options.Charset
}

// A Result says how the files were read, and what was imported.
type Result struct {
	rdfio.Report
	Sheets   []*Sheet
	Problems []Problem // in the order of the files
}

// An importer holds what the sheets of one import share.
type importer struct {
	*resource.Reader // while rows are turned into quads
	options          Options
	project          *catalog.Project
	shape            *shapes.Shape // nil unless the options name a type
	sheets           []*Sheet
	targets          targets
	formerURIs       listing.FormerURIs
	hasFormerURIs    bool
	ownStates        []*shapes.State               // see Options.OwnStates
	attributes       map[string][]shapes.Attribute // by project
}

// Import stores the rows of the files along with the RDF documents, or nothing.
// If the files have problems it lists them all, and the error is fault.BadRows.
func Import(ctx context.Context, service *resource.Service, caller access.Caller, files []File, documents []rdfio.Source, options Options) (*Result, error) {
	im := &importer{options: options, attributes: map[string][]shapes.Attribute{}}
	result := new(Result)
	if err := im.prepare(ctx, service, caller, files); err != nil {
		return result, err
	}
	result.Sheets = im.sheets
	var sources []rdfio.Source
	for _, s := range im.sheets {
		quads := newQuads(s)
		sources = append(sources, rdfio.Source{Name: s.Name, Quads: quads, Rows: quads})
	}
	// Rows with problems go on too, since validation may find more problems in them.
	valid := len(im.problems()) == 0
	options.DryRun = options.DryRun || !valid
	if len(im.sheets) > 0 {
		options.Before = im.storeShapes
	}
	if len(im.sheets) > 0 && valid {
		options.After = im.storeRest
	}
	var err error
	result.Report, err = rdfio.Import(ctx, service, caller, append(sources, documents...), options.Options)
	if err != nil && !errors.Is(err, rdfio.ErrRefusedRows) && (!rdfio.IsRefusal(err) || valid && !im.reportAtRow(err)) {
		return result, err
	}
	for _, s := range im.sheets {
		s.noteOverwrites()
	}
	result.Problems = im.problems()
	count := len(result.GroupedProblems())
	switch count {
	case 0:
		return result, nil
	case 1:
		return result, fault.BadRows.With().Because(fault.OneProblem)
	}
	return result, fault.BadRows.With().Because(fault.SomeProblems.With(strconv.Itoa(count)))
}

// storeShapes makes the project take the rows, in the write that stores them.
func (im *importer) storeShapes(w *resource.Writer) error {
	if len(im.ownStates) > 0 {
		if err := im.storeOwnStates(w); err != nil {
			return err
		}
	}
	return im.storeAttributes(w)
}

// storeRest stores what the sheets have besides their rows, once those have their IRIs.
func (im *importer) storeRest(w *resource.Writer) error {
	for _, s := range im.sheets {
		if err := s.storeComments(w); err != nil {
			return err
		}
		if s.outline == nil {
			continue
		}
		if err := im.storeDocument(w, s); err != nil {
			return err
		}
	}
	return im.storePeople(w)
}

// prepare reads the files, and gives each row its subject and its triples.
func (im *importer) prepare(ctx context.Context, service *resource.Service, caller access.Caller, files []File) error {
	err := service.Read(ctx, caller, func(r *resource.Reader) (err error) {
		im.project, im.shape, err = rdfio.Defaults(r, im.options.Options)
		return err
	})
	if err != nil || len(files) == 0 {
		return err
	}
	for _, file := range files {
		s := &Sheet{Name: file.Name, baseURL: im.options.BaseURL, schema: im.project.Schema, keptLabels: map[rdf.IRI]string{}, missing: map[rdf.IRI]int{}}
		if err := im.read(ctx, s, file); err != nil {
			return rdfio.InFile(file.Name, err)
		}
		im.sheets = append(im.sheets, s)
	}
	im.checkAssignments()
	im.checkValueAssignments()
	return service.Read(ctx, caller, func(r *resource.Reader) (err error) {
		im.Reader = r
		defer func() { im.Reader = nil }()
		if im.hasFormerURIs, err = im.formerURIs.Exist(r); err != nil {
			return err
		}
		if err := im.identify(); err != nil {
			return err
		}
		for _, s := range im.sheets {
			if err := im.fill(ctx, s); err != nil {
				return err
			}
		}
		return nil
	})
}

func (im *importer) problems() (all []Problem) {
	for _, s := range im.sheets {
		slices.SortStableFunc(s.problems, func(a, b Problem) int {
			return cmp.Or(cmp.Compare(a.Row, b.Row), cmp.Compare(a.index(), b.index()))
		})
		all = append(all, s.problems...)
	}
	return all
}

// reportAtRow reports an error of the whole write, such as a cycle of parents, at the row
// that it names, and reports whether there is one.
func (im *importer) reportAtRow(err error) bool {
	refusal := fault.Of(err)
	for _, s := range im.sheets {
		for _, row := range s.Rows {
			if row.subject != "" && (refusal.HasValue(string(row.subject)) || refusal.HasValue(string(row.IRI))) {
				s.reportRefusal(row, refusal.ReplaceValue(string(row.subject), cmp.Or(row.Identifier, row.Title)))
				return true
			}
		}
	}
	return false
}
