package spreadsheet

import (
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/naming"
	"oslcd/internal/format/rdfio"
	"oslcd/internal/shapes"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/vocab"
)

// targets is what the cells of an import can link to.
type targets struct {
	rowsBySubject         map[rdf.IRI]sheetRow
	byURI                 map[rdf.IRI]*Row
	byIdentifier, byTitle map[string][]*Row
	people                peopleIndex
	stored                map[wanted][]rdf.IRI // caches the results of lookups in the store
	newPeople             map[rdf.IRI]*newPerson
	usedPeople            []rdf.IRI // those of newPeople that something links to
}

// wanted is the key for looking up a text in a cell of links.
type wanted struct {
	text     string
	property *shapes.Property
	project  *catalog.Project
	exported bool
}

func (t *targets) index(sheets []*Sheet) {
	t.byURI, t.byIdentifier, t.byTitle, t.stored = map[rdf.IRI]*Row{}, map[string][]*Row{}, map[string][]*Row{}, map[wanted][]rdf.IRI{}
	t.newPeople = map[rdf.IRI]*newPerson{}
	for _, s := range sheets {
		s.indexInternalIDs()
		for _, row := range s.Rows {
			if row.subject == "" {
				continue
			}
			for _, uri := range append(slices.Clip(row.otherURIs), row.uri) {
				t.byURI[uri] = row
			}
			t.byIdentifier[row.Identifier] = append(t.byIdentifier[row.Identifier], row)
			t.byTitle[row.Title] = append(t.byTitle[row.Title], row)
			if row.in.Shape.Is(vocab.FOAFPersonClass) {
				for _, property := range personNames {
					t.people.add(row.Text(s.column(property)), row.subject)
				}
			}
		}
	}
}

// fits reports whether a property may link to a resource of a shape, going by its
// range. That keeps "implements 7" from the defect 7 when the requirement is missing.
func fits(s *shapes.Schema, p *shapes.Property, shape *shapes.Shape) bool {
	return len(p.Range) == 0 || slices.ContainsFunc(p.Range, func(class rdf.IRI) bool {
		ranged := s.ByClass(class)
		return class == vocab.OSLCAny || ranged != nil && ranged.Root().Class == shape.Root().Class
	})
}

// isName reports whether a text, as a whole, names one resource that a property can link to.
func (f *rowConverter) isName(text string, p *shapes.Property) bool {
	if !p.IsLink() || naming.IsURI(text) {
		return false
	}
	if p.IsPerson() {
		return len(f.targets.people.named(text)) > 0
	}
	found, _ := f.find(p, text) // link repeats the lookup, and reports its error
	return len(found) > 0
}

// link returns what a text in a cell of links means. For an unknown person,
// that is the name as a literal.
func (f *rowConverter) link(p *shapes.Property, text string) (rdf.Term, error) {
	if uri, ok := asURI(text); ok {
		return f.target(f.local(f.sheet, uri)), nil
	}
	found := f.targets.people.named(text)
	if p.IsPerson() && len(found) == 0 {
		text, _ = cutAccount(text)
		found = f.targets.people.named(text)
	}
	var err error
	if !p.IsPerson() || len(found) == 0 {
		if found, err = f.find(p, text); err != nil {
			return rdf.Term{}, err
		}
	}
	switch {
	case len(found) == 1:
		return f.targets.use(found[0]), nil
	case len(found) > 1 && (!p.IsPerson() || f.sheet.tool == nil):
		return rdf.Term{}, fault.SeveralLinkTargets.With(strconv.Quote(text), f.nameOf(found[0]), f.nameOf(found[1]))
	case p.IsPerson():
		return rdf.String(text), nil
	}
	return rdf.Term{}, fault.NoLinkTarget.With(strconv.Quote(text), p.Title)
}

// target returns the subject of the row that has a URI, or else the URI.
func (f *rowConverter) target(uri rdf.IRI) rdf.Term {
	if row := f.targets.byURI[uri]; row != nil {
		return row.subject.Term()
	}
	return uri.Term()
}

// nameOf returns a resource as a message names it, which for a new one is its file and row.
func (f *rowConverter) nameOf(subject rdf.IRI) string {
	if held := f.targets.rowsBySubject[subject]; held.row != nil && held.row.stored == nil {
		return held.sheet.Name + ":" + strconv.Itoa(held.row.Number)
	}
	return string(f.sheet.baseURL.Absolute(subject))
}

// find returns the resources that a text names: by an identifier in this import
// or in the store, and only then by a title.
func (f *rowConverter) find(p *shapes.Property, text string) ([]rdf.IRI, error) {
	identifier := identifierIn(text)
	// An exported row that is new here, or from another server, means that server's resources.
	if base, _, ok := rdfio.CutResourceURI(f.row.uri); ok && f.sheet.exported && resource.IsIdentifier(identifier) && !p.IsPerson() &&
		(f.row.stored == nil || !baseurl.IsLocal(f.row.uri) || f.sheet.prefixURIs) {
		return []rdf.IRI{f.target(f.local(f.sheet, rdf.IRI(base)+resource.IRIOf(identifier))).IRI()}, nil
	}
	subjects := func(rows []*Row) (found []rdf.IRI) {
		for _, row := range rows {
			if (fits(f.sheet.schema, p, row.in.Shape) || row.kind != nil && fits(f.sheet.schema, p, row.shape)) && len(found) < 2 {
				found = append(found, row.subject)
			}
		}
		return found
	}
	// Of rows that share an identifier, the first keeps it. Some tools write 7 as 7.0.
	for _, key := range [...]string{identifier, strings.TrimSuffix(identifier, ".0")} {
		if found := subjects(f.targets.byIdentifier[f.options.prefixed(key)]); len(found) > 0 {
			return found[:1], nil
		}
	}
	w := wanted{text, p, f.row.in.Project, f.sheet.exported}
	found, known := f.targets.stored[w]
	if !known {
		var err error
		for _, key := range slices.Compact([]string{f.options.prefixed(identifier), identifier}) {
			if len(found) == 0 && err == nil {
				found, err = f.findStored(w, key)
			}
		}
		if err != nil {
			return nil, err
		}
		if len(found) == 0 {
			found = subjects(f.targets.byTitle[text])
		}
		if len(found) == 0 && !p.IsPerson() {
			found, err = f.findByValue(w, vocab.DCTitle, text)
		}
		if err != nil {
			return nil, err
		}
		f.targets.stored[w] = found
	}
	return found, nil
}

// findStored looks for an identifier as earlier sheets had it, which is what the
// author of this one knows, then as the server has it, and then as any import had it.
func (f *rowConverter) findStored(w wanted, identifier string) ([]rdf.IRI, error) {
	s := w.project.Schema
	var found []rdf.IRI
	for _, shape := range s.Shapes {
		if w.exported || !fits(s, w.property, shape) {
			continue
		}
		earlier, err := ignoreAbsent(f.GetByOrigin(originByIdentifier(catalog.Collection{Project: w.project, Shape: shape}, identifier)))
		if err != nil {
			return nil, err
		} else if earlier != nil {
			found = append(found, earlier.IRI)
		}
	}
	if len(found) > 0 {
		return found, nil
	}
	if resource.IsIdentifier(identifier) {
		res, err := ignoreAbsent(f.Get(resource.IRIOf(identifier)))
		if err != nil {
			return nil, err
		} else if res != nil && (fits(s, w.property, res.Shape) || w.exported && !w.property.IsPerson()) {
			return []rdf.IRI{res.IRI}, nil
		}
	}
	return f.findByValue(w, vocab.OwnFormerIdentifier, identifier)
}

// findByValue returns up to two resources that fit and have a value: the project's, or else any.
func (f *rowConverter) findByValue(w wanted, property rdf.IRI, text string) (found []rdf.IRI, err error) {
	var classes []rdf.Term
	for _, shape := range w.project.Schema.Shapes {
		if fits(w.project.Schema, w.property, shape) {
			classes = append(classes, shape.Class.Term())
		}
	}
	where := query.And{query.Equals(property, rdf.String(text)), query.Equals(vocab.RDFType, classes...)}
	for _, project := range [...]*catalog.Project{w.project, nil} {
		if len(found) > 0 || len(classes) == 0 {
			break
		}
		resources, _, err := listing.Find(f.Reader, listing.Listing{In: catalog.Collection{Project: project}, Query: query.Query{Where: where}, Page: query.Page{Limit: 2}})
		if err != nil {
			return nil, err
		}
		for _, res := range resources {
			found = append(found, res.IRI)
		}
	}
	return found, nil
}
