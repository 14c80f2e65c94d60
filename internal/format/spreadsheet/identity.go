package spreadsheet

import (
	"cmp"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/cespare/xxhash/v2"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// A row is recognized by its URI, or else by its identifier, or else by its
// title. Of the last two the import makes an IRI, which the store remembers as
// the resource's origin, whatever identifier it ends up with.
const originPrefix = rdfio.RowOriginPrefix

func originOf(in catalog.Collection, key string) rdf.IRI {
	return rdf.IRI(originPrefix + in.Project.Key + ":" + in.Shape.Collection + ":" + key)
}

func originByIdentifier(in catalog.Collection, identifier string) rdf.IRI {
	return originOf(in, "id:"+url.QueryEscape(identifier))
}

// isExport reports whether the sheet begins with the URIs that Export writes.
func (s *Sheet) isExport() bool {
	if len(s.Columns) == 0 || s.Columns[0].Heading != ownHeadings[uriProperty] {
		return false
	}
	at := slices.IndexFunc(s.Columns, func(c *Column) bool { return c.Heading == "Identifier" })
	return slices.ContainsFunc(s.Rows, func(row *Row) bool {
		_, identifier, ok := rdfio.CutResourceURI(rdf.IRI(row.Text(s.Columns[0])))
		return ok && (at < 0 || row.Text(s.Columns[at]) == identifier)
	})
}

// A sheetRow is a row with its sheet.
type sheetRow struct {
	sheet *Sheet
	row   *Row
}

// identify decides which resource each row is, starting with those that have keys: a row that merely
// shares a title must not take the resource that another row names.
func (im *importer) identify() error {
	rowsBySubject, titles := map[rdf.IRI]sheetRow{}, map[rdf.IRI]int{}
	for _, s := range im.sheets {
		if err := im.readAllKeys(s); err != nil {
			return err
		}
	}
	for _, keyed := range [...]bool{true, false} {
		for _, s := range im.sheets {
			for _, row := range s.Rows {
				if row.in.Project == nil || keyed != row.hasKey() {
					continue
				}
				if err := im.find(s, row, rowsBySubject, titles); err != nil {
					return err
				}
				im.assignSubject(s, row, rowsBySubject)
			}
		}
	}
	for i := 0; i < len(im.sheets) && !im.options.Overwrite; i++ {
		if err := im.checkSameList(im.sheets[i]); err != nil {
			return err
		}
	}
	for _, s := range im.sheets {
		s.applyKinds()
	}
	im.targets.rowsBySubject = rowsBySubject
	im.targets.index(im.sheets)
	return nil
}

// readAllKeys reads the keys of a sheet's rows, and merges the rows that are copies of others.
func (im *importer) readAllKeys(s *Sheet) (err error) {
	if err := im.recognizeBaseURL(s); err != nil {
		return err
	}
	if s.prefixURIs, err = im.needsURIPrefix(s); err != nil {
		return err
	}
	for _, row := range s.Rows {
		im.readKeys(s, row)
	}
	if s.hasCopies() {
		return im.mergeCopies(s)
	}
	return nil
}

func (row *Row) hasKey() bool { return row.uri != "" || row.Identifier != "" }

// find looks for a row's resource among the stored ones, and then the deleted ones.
func (im *importer) find(s *Sheet, row *Row, rowsBySubject map[rdf.IRI]sheetRow, titles map[rdf.IRI]int) (err error) {
	if row.hasKey() {
		err = im.findByKey(s, row)
	} else {
		err = im.findByTitle(row, rowsBySubject, titles)
	}
	if err != nil || row.stored != nil {
		return err
	}
	return im.findDeleted(s, row, rowsBySubject)
}

// readKeys gives a row its project, and reads its URI, identifier and title. A row
// that cannot be processed further is left without a project.
func (im *importer) readKeys(s *Sheet, row *Row) {
	if row.in.Shape == nil || row.misaligned {
		return
	}
	row.shape = row.in.Shape
	row.Title = row.Text(s.column(row.in.Shape.TitleProperty()))
	row.Identifier = identifierIn(row.Text(s.column(vocab.DCIdentifier)))
	if row.Title == "" && row.in.Shape.TitleProperty() == vocab.DCTitle {
		row.Title = resource.TitleFromText(rdf.String(s.description(row)))
	}
	for _, c := range [...]*Column{s.column(uriProperty), s.column(vocab.DCIdentifier)} {
		if c != nil && checkCell(row.cell(c)) != nil {
			s.report(row, c, checkCell(row.cell(c)))
			return
		}
	}
	if text := row.Text(s.column(uriProperty)); text != "" {
		uri, ok := asURI(text)
		if !ok {
			s.report(row, s.column(uriProperty), fault.NotARowURI.With(strconv.Quote(text)))
			return
		}
		row.uri = im.local(s, uri)
		// A spreadsheet program may have changed the identifier 007 to 7, but not in the URI.
		if _, identifier, ok := rdfio.CutResourceURI(uri); ok && (s.exported || baseurl.IsLocal(row.uri)) {
			row.Identifier = identifier
		}
	}
	if !baseurl.IsLocal(row.uri) {
		row.Identifier = im.options.prefixed(row.Identifier)
	}
	project := im.project
	if key := row.Text(s.column(vocab.OSLCServiceProvider)); key != "" && im.options.Project == "" {
		if named, err := im.Project(key[strings.LastIndex(key, "/")+1:]); err == nil {
			project = named
		}
	}
	row.in = catalog.Collection{Project: project, Shape: project.Schema.ByClass(row.in.Shape.Class)}
}

// identifierIn returns an identifier without the # that people put before a number.
func identifierIn(text string) string {
	text = lenient.NormalizeCode(text)
	if bare, ok := strings.CutPrefix(text, "#"); ok && resource.IsIdentifier(bare) {
		return bare
	}
	return text
}

// ignoreAbsent turns the error for a missing, deleted or hidden resource into a nil result.
func ignoreAbsent(res *resource.Resource, err error) (*resource.Resource, error) {
	if resource.IsAbsent(err) {
		return nil, nil
	}
	return res, err
}

func (im *importer) findByKey(s *Sheet, row *Row) (err error) {
	if row.uri != "" && !baseurl.IsLocal(row.uri) {
		if err := im.findByURI(row); err != nil || row.stored != nil || !im.hasFormerURIs && !s.hasCopies() {
			return err
		}
		return im.findOriginal(s, row)
	}
	if row.uri != "" {
		if row.stored, err = ignoreAbsent(im.Get(row.uri)); row.stored != nil || err != nil {
			return err
		}
		if _, ok := resource.IdentifierOf(row.uri); ok && !im.IsTaken(row.uri) {
			row.subject = row.uri // which it gets even if links have reserved it
			return nil
		}
		row.deleted, err = im.Importable(row.uri, im.options.Project)
		if err != nil {
			return err
		}
		if row.deleted != nil {
			return im.preferCopy(row)
		}
	}
	if row.uri != "" && s.prefixURIs { // its identifier is that of an unrelated resource
		return im.findByURI(row)
	}
	row.subject = originByIdentifier(row.in, cmp.Or(row.Identifier, string(row.uri)))
	if row.stored, err = ignoreAbsent(im.GetByOrigin(row.subject)); row.stored != nil || err != nil || !resource.IsIdentifier(row.Identifier) {
		return err
	}
	if err := im.findUnderOldKey(s, row); row.stored != nil || err != nil {
		return err
	}
	sameIdentifier, err := ignoreAbsent(im.Get(resource.IRIOf(row.Identifier)))
	if sameIdentifier != nil && s.matchesByIdentifier(row, sameIdentifier) {
		row.stored = sameIdentifier
	}
	return err
}

// preferCopy makes a row update the copy that release 1 made of its deleted resource, if there is one.
func (im *importer) preferCopy(row *Row) (err error) {
	row.stored, err = rdfio.CopyOfDeleted(im.Reader, row.deleted)
	if row.stored != nil {
		row.deleted = nil
	}
	return err
}

// matchesByIdentifier reports whether a row means the resource that has its identifier. It does
// if that is of the row's kind, and did not get its number because another row's own was taken.
func (s *Sheet) matchesByIdentifier(row *Row, sameIdentifier *resource.Resource) bool {
	if sameIdentifier.Project.Key != row.in.Project.Key || !sameIdentifier.Shape.Is(row.in.Shape.Class) && (row.kind == nil || !sameIdentifier.Shape.Is(row.kind.Class)) {
		return false
	}
	renumbered := strings.HasPrefix(string(sameIdentifier.Origin), originPrefix) && !sameIdentifier.Value(vocab.OwnFormerIdentifier).IsZero()
	return !renumbered || s.column(vocab.OwnFormerIdentifier) != nil
}

// findDeleted finds the deleted resource that a new row restores. A row that has only
// an identifier or a title in common with one is a new resource, under another URI.
func (im *importer) findDeleted(s *Sheet, row *Row, rowsBySubject map[rdf.IRI]sheetRow) error {
	if row.deleted != nil || baseurl.IsLocal(row.subject) {
		return nil
	}
	deleted, err := im.RestorableByOrigin(row.subject, row.Identifier, im.options.Project)
	if deleted == nil && err == nil && row.uri == "" && resource.IsIdentifier(row.Identifier) {
		deleted, err = im.Importable(resource.IRIOf(row.Identifier), im.options.Project)
		if deleted != nil && !s.matchesByIdentifier(row, deleted) {
			deleted = nil
		}
	}
	if deleted == nil {
		return err
	}
	similarity, err := im.similarity(s, row, deleted)
	if row.uri != "" || similarity == rdfio.Same && (row.Identifier != "" || rowsBySubject[deleted.IRI].row == nil) {
		row.deleted = deleted
	}
	return err
}

// findByURI finds what was imported from a URI. If that is hidden, or in another
// project than the one that the options name, the row gets a resource of its own.
func (im *importer) findByURI(row *Row) (err error) {
	row.subject = originOf(catalog.Collection{Project: row.in.Project, Shape: row.in.Shape.Root()}, "uri:"+url.QueryEscape(string(row.uri)))
	if row.stored, err = ignoreAbsent(im.GetByOrigin(row.subject)); row.stored != nil || err != nil || strings.HasPrefix(string(row.uri), originPrefix) {
		return err
	}
	first, err := ignoreAbsent(im.GetByOrigin(row.uri))
	if first != nil && (im.options.Project == "" || first.Project.Key == im.options.Project) || err != nil {
		row.stored = first
		return err
	}
	taken, err := im.IsOrigin(row.uri)
	if !taken && !baseurl.IsLocal(row.uri) {
		row.subject = row.uri
	}
	return err
}

// findByTitle finds a row's resource by its title. Rows with the same title are matched by their order.
func (im *importer) findByTitle(row *Row, rowsBySubject map[rdf.IRI]sheetRow, titles map[rdf.IRI]int) (err error) {
	key := row.Title
	for i := 0; row.Title == "" && i < len(row.cells.Cells); i++ {
		key += lenient.Normalize(row.cells.Cells[i].Text) + "\x00"
	}
	stem := originOf(row.in, "title:"+im.options.IDPrefix+strconv.FormatUint(xxhash.Sum64String(key), 36))
	for {
		titles[stem]++
		row.subject = stem + rdf.IRI(":"+strconv.Itoa(titles[stem]))
		if row.stored, err = ignoreAbsent(im.GetByOrigin(row.subject)); row.stored == nil || rowsBySubject[row.stored.IRI].row == nil {
			return err
		}
	}
}

// assignSubject gives a row the subject that was found for it, or a problem.
func (im *importer) assignSubject(s *Sheet, row *Row, rowsBySubject map[rdf.IRI]sheetRow) {
	var err error
	if row.deleted != nil {
		row.subject = row.deleted.IRI
		if len(row.classes) == 0 && row.deleted.Shape.Is(row.in.Shape.Class) {
			row.in.Shape = row.deleted.Shape
		}
		row.in = catalog.Collection{Project: row.deleted.Project, Shape: row.deleted.Project.Schema.ByClass(row.in.Shape.Class)}
	}
	if row.stored != nil {
		row.subject = row.stored.IRI
		isOfKind := len(row.classes) == 0 && canStandFor(row.stored.Shape, row.in.Shape) && (row.kind != nil || s.tool != nil)
		if row.stored.Shape.Root().Class != row.in.Shape.Root().Class && !isOfKind {
			err = fault.RowOfOtherType.With(row.stored.Identifier(), row.stored.Shape.Title, row.in.Shape.Title)
		} else if len(row.classes) == 0 {
			row.in.Shape = row.stored.Shape
		}
		row.in = catalog.Collection{Project: row.stored.Project, Shape: row.stored.Project.Schema.ByClass(row.in.Shape.Class)}
	}
	key := s.column(vocab.DCIdentifier)
	if row.uri != "" {
		key = s.column(uriProperty)
	}
	if first, taken := rowsBySubject[row.subject]; taken && err == nil {
		err = fault.DuplicateRow.With(strconv.Quote(row.Text(key)), strconv.Itoa(first.row.Number), first.sheet.Name)
	}
	if err != nil {
		s.report(row, key, err)
		row.subject = ""
	} else {
		rowsBySubject[row.subject] = sheetRow{s, row}
	}
}

// recognizeBaseURL treats an export as this server's own, under another base URL, if
// most of its rows are resources here. Otherwise a list that was downloaded from
// the server would be imported as copies, since a command does not know that URL.
func (im *importer) recognizeBaseURL(s *Sheet) error {
	var base string
	votes := 0
	for i := 0; s.exported && i < len(s.Rows); i++ {
		uri := rdf.IRI(s.Rows[i].Text(s.Columns[0]))
		rowBase, _, ok := rdfio.CutResourceURI(uri)
		base = cmp.Or(base, rowBase)
		if !ok || rowBase != base || baseurl.IsLocal(s.baseURL.Local(uri)) {
			continue
		}
		given := s.traits(s.Rows[i])
		given.Created = s.Rows[i].Text(s.column(vocab.DCCreated)) // a rounded one matches nothing
		isOwn, err := rdfio.IsOwnResource(im.Reader, uri, given)
		if err != nil {
			return err
		}
		if isOwn {
			votes++
		} else {
			votes--
		}
	}
	if other, err := baseurl.Parse(base); err == nil && votes > 0 {
		s.baseURL = other
		s.note("", fault.NoteOwnRows, base)
	}
	return nil
}
