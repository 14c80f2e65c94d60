package spreadsheet

import (
	"context"
	"io"
	"iter"
	"slices"
	"strconv"

	"oslcd/internal/app/access"
	"oslcd/internal/app/documents"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/format/spreadsheet/grid"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// outlineHeadings are those of the columns that a document's export has before a list's.
var outlineHeadings = []string{"Section", "Level", "Kind"}

// ExportDocument writes a row for each place of a document, in its order: the section number, the level and
// the kind, and then what Export writes of the resource that stands there. No transaction is open while it writes.
func ExportDocument(ctx context.Context, service *resource.Service, caller access.Caller, out io.Writer, format grid.Format, document rdf.IRI, in *baseurl.Base) error {
	read := func(read func(*resource.Reader) error) error { return service.Read(ctx, caller, read) }
	e := newExporter(listing.Listing{}, in)
	var outline *documents.Outline
	err := read(func(r *resource.Reader) (err error) {
		outline, err = documents.Read(r, document)
		if err != nil {
			return err
		}
		e.catalog, e.schema = r.Catalog, outline.Document.Project.Schema
		return e.people.load(r)
	})
	if err != nil {
		return err
	}
	members := targetsOf(read, outline.Entries)
	header, err := e.findHeader(read, e.schema.ByClass(vocab.RMRequirementClass), members)
	if err != nil {
		return err
	}
	cells := slices.Concat(make([]grid.Cell, len(outlineHeadings)), header)
	for i, heading := range outlineHeadings {
		cells[i].Text = heading
	}
	w := format.NewWriter(out, outline.Document.Title())
	if err := w.Write(cells); err != nil {
		return err
	}
	entries, indented := outline.Entries, e.textColumns(len(outlineHeadings)+1)
	for member, err := range members {
		if err != nil {
			return err
		}
		entry := entries[0]
		entries = entries[1:]
		e.fillPlace(cells, entry, member)
		if err := w.WriteStyled(cells, grid.RowStyle{Bold: entry.Kind == documents.Heading, Depth: entry.Depth, Indented: indented}); err != nil {
			return err
		}
	}
	return w.Close()
}

// textColumns returns the columns of the title and the text, given that of the first path.
func (e *exporter) textColumns(first int) (columns []int) {
	for i, path := range e.paths {
		if path.properties[0] == vocab.DCTitle || path.properties[0] == vocab.DCDescription {
			columns = append(columns, first+i)
		}
	}
	return columns
}

func (e *exporter) fillPlace(cells []grid.Cell, entry documents.Entry, member listing.Member) {
	clear(cells)
	own := cells[len(outlineHeadings):]
	own[0].Text = e.uri(entry.Target)
	if len(member.Graph) > 0 {
		e.fill(own, member)
	} else if entry.Kind.IsResource() { // until the export began
		entry.Kind = documents.Unavailable
	}
	level := strconv.Itoa(entry.Depth + 1)
	cells[0], cells[1], cells[2] = grid.Cell{Text: entry.Number, Quoted: entry.Number != ""}, grid.Cell{Text: level, Exact: level}, grid.Cell{Text: string(entry.Kind)}
}

// targetsOf yields the target of each entry, or the zero Member. It reads them a batch at a time.
func targetsOf(read func(func(*resource.Reader) error) error, entries []documents.Entry) iter.Seq2[listing.Member, error] {
	const batchSize = 500
	return func(yield func(listing.Member, error) bool) {
		for batch := range slices.Chunk(entries, batchSize) {
			found, err := readTargets(read, batch)
			if err != nil {
				yield(listing.Member{}, err)
				return
			}
			for _, entry := range batch {
				if !yield(found[entry.Target], nil) {
					return
				}
			}
		}
	}
}

func readTargets(read func(func(*resource.Reader) error) error, entries []documents.Entry) (map[rdf.IRI]listing.Member, error) {
	var targets query.Is
	for _, entry := range entries {
		targets = append(targets, entry.Target)
	}
	var results *listing.Results
	err := read(func(r *resource.Reader) (err error) {
		results, err = listing.List(r, listing.Listing{Query: query.Query{Where: targets}, Select: listing.Everything})
		return err
	})
	if err != nil {
		return nil, err
	}
	found := map[rdf.IRI]listing.Member{}
	for member, err := range results.Members() {
		if err != nil {
			return nil, err
		}
		found[member.Header.IRI] = member
	}
	return found, nil
}

// dropOutline makes a document's export a list's, for an import: it drops the columns of the outline, the rows
// of what is no resource here, and those that repeat another.
func (s *Sheet) dropOutline() {
	count := len(outlineHeadings)
	hasHeading := func(c *Column, heading string) bool { return c.Heading == heading }
	if len(s.Columns) <= count || !slices.EqualFunc(s.Columns[:count+1], append(outlineHeadings[:count:count], ownHeadings[uriProperty]), hasHeading) {
		return
	}
	kind, uri, seen := s.Columns[count-1], s.Columns[count], map[string]*Row{}
	s.Rows = slices.DeleteFunc(s.Rows, func(row *Row) bool {
		if !documents.Kind(row.Text(kind)).IsResource() {
			return true
		}
		first := seen[row.Text(uri)]
		if first == nil || row.Text(uri) == "" {
			seen[row.Text(uri)] = row
			return false
		}
		return slices.Equal(first.cells.Cells[uri.Index:], row.cells.Cells[uri.Index:])
	})
	s.Columns = s.Columns[count:]
	s.note("", fault.NoteOutlineColumns)
}
