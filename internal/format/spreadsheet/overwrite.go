package spreadsheet

import (
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/rdfio"
	"oslcd/vocab"
)

// checkSameList stops a sheet that has only its keys in common with the resources
// that it would update or restore, as when two lists both count from 1.
func (im *importer) checkSameList(s *Sheet) error {
	var tally rdfio.SimilarityCounts
	var first *Row
	for _, row := range s.Rows {
		// A foreign URI is unambiguous. A local one is not, since another server
		// may have had the same base URL.
		if row.named() == nil || row.uri != "" && !baseurl.IsLocal(row.uri) || row.uri == "" && row.subject == "" {
			continue
		}
		similarity, err := im.similarity(s, row, row.named())
		if err != nil {
			return err
		}
		if row.subject == "" && (similarity != rdfio.Different || !s.isRetitled(row)) { // the row has a problem already
			continue
		}
		tally.Add(similarity)
		if first == nil && similarity != rdfio.Same {
			first = row
		}
	}
	if !tally.LooksUnrelated() {
		return nil
	}
	cause, res := fault.OtherList, first.named()
	given, stored := first.Title, literal.PlainText(res.Value(res.Shape.TitleProperty()))
	switch {
	case first.uri != "":
		cause = fault.OtherServersList
	case first.Identifier == "" && 2*tally.Total >= len(s.Rows): // it has most of its titles in common
		return nil
	case first.Identifier == "":
		given, stored = first.Text(s.column(vocab.DCDescription)), literal.PlainText(res.Value(vocab.DCDescription))
	}
	s.problems = append(s.problems, Problem{File: s.Name, Cause: cause.With(
		strconv.Itoa(tally.Dissimilar), strconv.Itoa(tally.Total), strconv.Itoa(first.Number), res.Identifier(),
		strconv.Quote(rdfio.Truncate(stored)), strconv.Quote(rdfio.Truncate(given)))})
	return nil
}

// traits returns what a row says of its title, its description and its times.
func (s *Sheet) traits(row *Row) rdfio.Traits {
	title := vocab.DCTitle
	if row.in.Shape != nil {
		title = row.in.Shape.TitleProperty()
	}
	traits := rdfio.Traits{Title: row.Text(s.column(title)), Description: s.description(row)}
	// Times count as an export writes them, and not once a spreadsheet program has rounded them.
	if created := row.Text(s.column(vocab.DCCreated)); strings.Contains(created, "T") {
		traits.Created, traits.Modified = created, row.Text(s.column(vocab.DCModified))
	}
	return traits
}

// similarity compares a row with the resource that was found for it.
func (im *importer) similarity(s *Sheet, row *Row, res *resource.Resource) (rdfio.Similarity, error) {
	given := s.traits(row)
	if row.uri != "" {
		given.Shape = row.shape
		return rdfio.Compare(im.Reader, given, res)
	}
	foundByTitle := row.Identifier == ""
	if foundByTitle && !rdfio.AreAlike(given.Description, literal.PlainText(res.Value(vocab.DCDescription))) {
		return rdfio.Doubtful, nil
	}
	given.Created, given.Modified = "", "" // a list that is no export may correct its dates
	return rdfio.Compare(im.Reader, given, res)
}

// needsURIPrefix reports whether a sheet's local URIs are to get the prefix for identifiers:
// they are another server's, or got it in an earlier import.
func (im *importer) needsURIPrefix(s *Sheet) (bool, error) {
	if im.options.IDPrefix == "" {
		return false, nil
	}
	var unprefixed, prefixed rdfio.SimilarityCounts
	for _, row := range s.Rows {
		uri, _ := asURI(row.Text(s.column(uriProperty)))
		identifier, ok := resource.IdentifierOf(s.baseURL.Local(uri))
		if !ok || row.in.Shape == nil {
			continue
		}
		keyed := &Row{cells: row.cells, in: row.in, shape: row.in.Shape, uri: uri}
		for tally, identifier := range map[*rdfio.SimilarityCounts]string{&unprefixed: identifier, &prefixed: im.options.IDPrefix + identifier} {
			res, err := rdfio.StoredAt(im.Reader, identifier)
			if err != nil {
				return false, err
			}
			if res == nil {
				continue
			}
			similarity, err := im.similarity(s, keyed, res)
			if err != nil {
				return false, err
			}
			tally.Add(similarity)
		}
	}
	return unprefixed.LooksUnrelated() || prefixed.Total > 0 && !prefixed.LooksUnrelated(), nil
}

func (s *Sheet) isRetitled(row *Row) bool {
	property := row.in.Shape.TitleProperty()
	return row.Text(s.column(property)) != "" && !rdfio.AreAlike(row.Text(s.column(property)), literal.PlainText(row.named().Value(property)))
}
