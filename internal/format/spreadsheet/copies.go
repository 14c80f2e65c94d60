package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// hasCopies reports whether the sheet's tool lists a resource again, under another URI, for each place where it is used.
func (s *Sheet) hasCopies() bool { return s.tool != nil && s.tool.Copy.Regexp != nil }

// mergeCopies makes one row of those that have one identifier. A row that has a resource of its own from an
// earlier import stays, since that may have links, comments and history by now.
func (im *importer) mergeCopies(s *Sheet) error {
	groups, hasOwn := map[string][]*Row{}, map[*Row]bool{}
	for _, row := range s.Rows {
		if row.uri == "" || row.Identifier == "" || row.in.Project == nil {
			continue
		}
		probe := &Row{in: row.in, uri: row.uri}
		if err := im.findByURI(probe); err != nil {
			return err
		}
		hasOwn[row] = probe.stored != nil
		key := folderOf(row.uri) + row.Identifier
		groups[key] = append(groups[key], row)
	}
	merged, doubled := map[*Row]bool{}, 0
	for _, rows := range groups {
		at := slices.IndexFunc(rows, func(row *Row) bool { return hasOwn[row] })
		if at < 0 {
			at = max(0, slices.IndexFunc(rows, func(row *Row) bool { return !s.tool.Copy.MatchString(string(row.uri)) }))
		}
		for _, row := range rows {
			if row != rows[at] && hasOwn[row] {
				doubled++
			} else if row != rows[at] {
				s.merge(rows[at], row)
				merged[row] = true
			}
		}
	}
	s.Rows = slices.DeleteFunc(s.Rows, func(row *Row) bool { return merged[row] })
	if len(merged) > 0 {
		s.note("", fault.NoteMergedRows, strconv.Itoa(len(merged)))
	}
	if doubled > 0 {
		s.note("", fault.NoteDoubledRows, strconv.Itoa(doubled))
	}
	return nil
}

func folderOf(uri rdf.IRI) string { return string(uri[:strings.LastIndexByte(string(uri), '/')+1]) }

// merge gives a row the links of its copy, the values that it lacks, and the later time of modification.
func (s *Sheet) merge(row, repeated *Row) {
	row.otherURIs = append(row.otherURIs, repeated.uri)
	for _, c := range s.allColumns() {
		own, other := row.Text(c), repeated.Text(c)
		switch p := c.propertyIn(s.schema.Property(c.property)); {
		case own == other || other == "" || isKey(c.property):
		case own == "" || own == "[]":
			row.set(c, other)
		case p != nil && p.IsLink() && p.Many && !p.IsPerson():
			row.setItems(c, append(s.items(row.cell(c), p, nil), s.items(repeated.cell(c), p, nil)...))
		case c.property == vocab.DCModified:
			ownTime, _ := c.date.value(own)
			otherTime, _ := c.date.value(other)
			if resource.InstantOf(otherTime).After(resource.InstantOf(ownTime)) {
				row.set(c, other)
			}
		case p == nil && !isKey(c.property):
			row.setItems(c, append(s.items(row.cell(c), nil, nil), s.items(repeated.cell(c), nil, nil)...))
		}
	}
}

// findOriginal finds the resource of a row whose URI is not the one that it was first imported from.
func (im *importer) findOriginal(s *Sheet, row *Row) error {
	found, err := im.formerURIs.Get(im.Reader, row.uri)
	if found == nil && err == nil && s.hasCopies() && resource.IsIdentifier(row.Identifier) {
		found, err = ignoreAbsent(im.Get(resource.IRIOf(row.Identifier)))
		if found != nil && (folderOf(found.Origin) != folderOf(row.uri) || !found.Value(vocab.OwnFormerIdentifier).IsZero()) {
			found = nil
		}
	}
	if found != nil && found.Project.Key == row.in.Project.Key {
		row.stored, row.otherURIs = found, append(row.otherURIs, cmp.Or(found.Origin, row.uri))
	}
	return err
}

// addFormerURIs records all the URIs of a row that has several.
func (f *rowConverter) addFormerURIs() {
	if len(f.row.otherURIs) == 0 {
		return
	}
	if stored := f.row.stored; stored != nil {
		f.add(terms.OwnFormerURI, slices.Collect(stored.Graph.Objects(stored.Subject(), terms.OwnFormerURI))...)
	}
	for _, uri := range append([]rdf.IRI{f.row.uri}, f.row.otherURIs...) {
		f.add(terms.OwnFormerURI, rdf.String(string(uri)))
	}
}

// findUnderOldKey finds the resource that release 1 made of a row, before the column of its identifier was
// recognized. That knew the row by its title or another column, and kept the identifier as a custom property.
func (im *importer) findUnderOldKey(s *Sheet, row *Row) error {
	id := s.column(vocab.DCIdentifier)
	if id == nil || id.rank != byTool && id.rank != byUsage || im.Version() == 0 || id.Heading == "" {
		return nil
	}
	text, property := row.Text(id), CustomProperty(id.Heading)
	values := []rdf.Term{rdf.String(text)}
	if number, ok := lenient.Number(text, lenient.Point); ok && literal.IsDigits(text) {
		values = append(values, number)
	}
	found, err := im.findIn(row.in, property, values)
	if found != nil && strings.HasPrefix(string(found.Origin), originPrefix) && rdfio.AreAlike(found.Title(), row.Title) {
		row.stored = found
	}
	return err
}
