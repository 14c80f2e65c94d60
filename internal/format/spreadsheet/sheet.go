package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
)

// A Sheet is one file's table, as an import understands it.
type Sheet struct {
	Name       string   // of the file
	Worksheet  string   // the one that was read, of a workbook
	Worksheets []string // all that it has
	HeaderRow  int
	Columns    []*Column
	Rows       []*Row
	Notes      []Note
	Tool       string   // the one whose export it is, or ""
	Values     []*Value // of its columns of states, types and other choices
	HasStates  bool     // it has states that could be the project's workflow
	Document   rdf.IRI  // the collection that its rows form, or ""

	schema     *shapes.Schema
	baseURL    *baseurl.Base // the base URL of this server's resources in the sheet
	separator  byte
	exported   bool // it is an export of an oslcd, so its cells hold exact values
	prefixURIs bool // its local URIs are another server's, and get the prefix for identifiers
	problems   []Problem

	tool       *tools.Tool // may be nil
	derived    []*Column   // see derive
	outline    *outline    // nil unless its rows are a document
	oldOutline []documents.Entry

	internalID   *Column // may be nil
	byInternalID map[string]*Row
	keptLabels   map[rdf.IRI]string // see keptProperty
	missing      map[rdf.IRI]int    // the number of links that each of those keeps

	fixedTypes map[*shapes.Property]bool // see withFixedType
	lostTypes  []rdf.IRI                 // see noteLostType
}

// A Row is one resource of a sheet.
type Row struct {
	Number            int
	Identifier, Title string // as the sheet gives them
	// IRI and Outcome are the result of the import, or of a dry run.
	IRI     rdf.IRI
	Outcome rdfio.Outcome
	Bad     bool

	cells      grid.Row
	in         catalog.Collection
	shape      *shapes.Shape // as the sheet or the options give it, whatever its resource has
	classes    []rdf.Term
	uri        rdf.IRI            // as the sheet gives it, in its stored form
	subject    rdf.IRI            // "" if it is not clear which resource the row is
	stored     *resource.Resource // nil if it is new
	deleted    *resource.Resource // the one that a new row restores, or nil
	graph      rdf.Graph
	cleared    []rdf.IRI
	outdated   bool // its resource was modified after the time that it gives
	badColumns []*Column
	misaligned bool // its cells are not under their headings

	derived   []grid.Cell   // of the sheet's derived columns
	kind      *shapes.Shape // the type that another tool's word for it means, or nil
	parent    *Row          // the one that its title is indented below, or nil
	otherURIs []rdf.IRI     // of the rows that were merged with it
	comments  []rdf.Description
}

func (r *Row) cell(c *Column) grid.Cell {
	if c.slot > 0 {
		return grid.Row{Cells: r.derived}.Cell(c.slot - 1)
	}
	return r.cells.Cell(c.Index)
}

// Text returns what a row shows in a column.
func (r *Row) Text(c *Column) string {
	if c == nil {
		return ""
	}
	return plainText(r.cell(c))
}

// named returns the resource that a row would update or restore, or nil.
func (r *Row) named() *resource.Resource { return cmp.Or(r.stored, r.deleted) }

// local returns a URI of the sheet in its stored form.
func (im *importer) local(s *Sheet, uri rdf.IRI) rdf.IRI {
	uri = s.baseURL.Local(uri)
	if identifier, rest, ok := resource.CutResourceIRI(uri); ok && s.prefixURIs {
		return resource.IRIOf(im.options.IDPrefix + identifier + rest)
	}
	return uri
}

// column returns the first column that gives a property, or nil.
func (s *Sheet) column(property rdf.IRI) *Column {
	for _, columns := range [...][]*Column{s.Columns, s.derived} {
		if i := slices.IndexFunc(columns, func(c *Column) bool { return c.property == property }); i >= 0 {
			return columns[i]
		}
	}
	return nil
}

// allColumns returns the file's columns and the derived ones.
func (s *Sheet) allColumns() []*Column { return slices.Concat(s.Columns, s.derived) }

// headings lists the headings for a message.
func (s *Sheet) headings() string {
	var names []string
	shown, _ := s.ShownColumns()
	for _, c := range shown {
		if c.Heading != "" {
			names = append(names, c.Heading)
		}
	}
	return strings.Join(names, ", ")
}

// A Note reports something that was left out or assumed.
type Note struct {
	Text    string // the Message in English
	Message *fault.Error
	Setting Setting // the one that overrides it, or ""
}

func (s *Sheet) note(setting Setting, message *fault.Message, values ...string) {
	s.addNote(setting, message.With(values...))
}

func (s *Sheet) addNote(setting Setting, message *fault.Error) {
	s.Notes = append(s.Notes, Note{message.Error(), message, setting})
}

// noteOverwrites adds notes on the rows that undo a later change or deletion, and
// on those that may have been taken for the wrong resource.
func (s *Sheet) noteOverwrites() {
	s.noteRows(fault.NoteOutdatedRows, rdfio.Updated, func(row *Row) bool { return row.outdated })
	s.noteRows(fault.NoteRetitledRows, rdfio.Updated, func(row *Row) bool { return row.stored != nil && s.isRetitled(row) })
	s.noteRows(fault.NoteRestoredRows, rdfio.Created, func(row *Row) bool { return row.deleted != nil && row.deleted.Version != 0 })
}

func (s *Sheet) noteRows(message *fault.Message, outcome rdfio.Outcome, meant func(*Row) bool) {
	const most = 20
	var numbers []string
	for _, row := range s.Rows {
		if row.Outcome == outcome && meant(row) {
			numbers = append(numbers, strconv.Itoa(row.Number))
		}
	}
	if len(numbers) > most {
		s.addNote("", message.With(strings.Join(numbers[:most], ", ")).Because(fault.NoteMoreRows.With(strconv.Itoa(len(numbers)-most))))
	} else if len(numbers) > 0 {
		s.note("", message, strings.Join(numbers, ", "))
	}
}
