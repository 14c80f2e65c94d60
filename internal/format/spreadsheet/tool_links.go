package spreadsheet

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// findIn returns the one resource of a collection that has one of some values, or nil.
func (im *importer) findIn(in catalog.Collection, property rdf.IRI, values []rdf.Term) (*resource.Resource, error) {
	in.Shape = in.Shape.Root()
	found, _, err := listing.Find(im.Reader, listing.Listing{In: in, Query: query.Query{Where: query.Equals(property, values...)}, Page: query.Page{Limit: 2}})
	if len(found) != 1 {
		return nil, err
	}
	return found[0], err
}

// linkIn is link for a cell of a column, which may name its target by the tool's internal number.
func (f *rowConverter) linkIn(c *Column, p *shapes.Property, text string) (rdf.Term, error) {
	internal, number := f.sheet.internalID, strings.TrimSuffix(text, ".0")
	if c.role != tools.ByInternalID || !literal.IsDigits(number) || internal != nil && internal.property == vocab.DCIdentifier {
		return f.link(p, text)
	}
	if row := f.sheet.byInternalID[number]; row != nil {
		return row.subject.Term(), nil
	}
	if internal != nil {
		stored, err := f.findIn(f.row.in, internal.property, []rdf.Term{rdf.Typed(number, vocab.XSDInteger), rdf.String(number)})
		if err != nil {
			return rdf.Term{}, err
		} else if stored != nil {
			return stored.Subject(), nil
		}
	} else if rows := f.targets.byIdentifier[f.options.prefixed(number)]; len(rows) > 0 {
		return rows[0].subject.Term(), nil
	}
	return rdf.Term{}, fault.NoLinkTarget.With(text, p.Title)
}

func (s *Sheet) indexInternalIDs() {
	s.internalID, s.byInternalID = s.fullest(tools.InternalID), map[string]*Row{}
	for _, row := range s.Rows {
		if s.internalID != nil && row.subject != "" {
			s.byInternalID[strings.TrimSuffix(row.Text(s.internalID), ".0")] = row
		}
	}
}

// keptProperty returns the custom property that keeps the links of a column whose targets are missing, or "" if
// those are errors. An export is often of a part of a project, and links to the rest.
func (s *Sheet) keptProperty(c *Column, p *shapes.Property) rdf.IRI {
	if p == nil || !p.IsLink() || p.IsPerson() || len(p.Allowed) > 0 || s.tool == nil && c.rank != byUsage {
		return ""
	}
	if c.kept == "" {
		label := c.Heading
		if s.column(CustomProperty(label)) != nil {
			label += " (not found)"
		}
		c.kept = CustomProperty(label)
		s.keptLabels[c.kept] = label
	}
	return c.kept
}

// keepMissing keeps the text of a link as a custom property if err says that its target is missing, and reports whether it did.
func (f *rowConverter) keepMissing(c *Column, p *shapes.Property, text string, err error) bool {
	kept := f.sheet.keptProperty(c, p)
	if kept == "" || !errors.Is(err, fault.NoLinkTarget) && !errors.Is(err, fault.SeveralLinkTargets) {
		return false
	}
	f.add(kept, rdf.String(text))
	f.sheet.missing[kept]++
	return true
}

func (s *Sheet) noteMissing() {
	var noted []rdf.IRI
	for _, c := range s.allColumns() {
		if count := s.missing[c.kept]; count > 0 && !slices.Contains(noted, c.kept) {
			noted = append(noted, c.kept)
			s.note("", fault.NoteMissingTargets, c.Name(), s.schema.Name(c.kept), strconv.Itoa(count))
		}
	}
}

// addIndentedParent links a row to the one that it is indented below.
func (f *rowConverter) addIndentedParent() {
	parent, property := f.row.parent, rdf.IRI(vocab.RM+"decomposes")
	if hierarchy := f.row.in.Shape.Hierarchy; hierarchy != nil {
		property = hierarchy.Parent
	}
	if parent != nil && parent.subject != "" && f.row.in.Shape.Property(property) != nil && f.row.Text(f.sheet.column(property)) == "" {
		f.add(property, parent.subject.Term())
	}
}
