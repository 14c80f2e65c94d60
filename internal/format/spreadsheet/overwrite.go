package spreadsheet

import (
	"strconv"
	"strings"

	"oslcd/internal/app/resource"
	"oslcd/internal/base/baseurl"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/literal"
	"oslcd/internal/format/rdfio"
	"oslcd/rdf"
	"oslcd/vocab"
)

// checkSameList stops a sheet that has only its keys in common with the resources
// that it would update or bring back, as two lists have that both count from 1.
func (s *Sheet) checkSameList() {
	var tally rdfio.Tally
	var first *Row
	for _, row := range s.Rows {
		// A URI from elsewhere means one thing only, which a URI of this server does not
		// if another server had the same base URL.
		if row.named() == nil || row.uri != "" && !baseurl.IsLocal(row.uri) || row.uri == "" && row.subject == "" {
			continue
		}
		likeness := s.likeness(row, row.named())
		if row.subject == "" && (likeness != rdfio.Different || !s.isRetitled(row)) { // its own problem says enough
			continue
		}
		tally.Add(likeness)
		if first == nil && likeness != rdfio.Same {
			first = row
		}
	}
	if !tally.Stops() {
		return
	}
	cause, res := fault.OtherList, first.named()
	given, stored := first.Title, literal.PlainText(res.Value(res.Shape.TitleProperty()))
	switch {
	case first.uri != "":
		cause = fault.OtherServersList
	case first.Identifier == "" && 2*tally.Known >= len(s.Rows): // it has most of its titles in common
		return
	case first.Identifier == "":
		given, stored = first.Text(s.column(vocab.DCDescription)), literal.PlainText(res.Value(vocab.DCDescription))
	}
	s.problems = append(s.problems, Problem{File: s.Name, Cause: cause.With(
		strconv.Itoa(tally.Unlike), strconv.Itoa(tally.Known), strconv.Itoa(first.Number), res.Identifier(),
		strconv.Quote(rdfio.Clip(stored)), strconv.Quote(rdfio.Clip(given)))})
}

// likeness tells whether a row is the resource that it found.
func (s *Sheet) likeness(row *Row, res *resource.Resource) rdfio.Likeness {
	given := rdfio.Traits{Title: row.Title, Description: row.Text(s.column(vocab.DCDescription))}
	stored := rdfio.TraitsOf(res.Description(), res.Shape)
	switch {
	case row.uri != "":
		given.Shape = row.shape
		// Times count as an export writes them, and not once a spreadsheet has rounded them.
		if created := row.Text(s.column(vocab.DCCreated)); strings.Contains(created, "T") {
			given.Created, given.Modified = created, row.Text(s.column(vocab.DCModified))
		}
	case row.Identifier == "" && !rdfio.AreAlike(given.Description, stored.Description): // it was found by its title
		return rdfio.Doubtful
	}
	return rdfio.Compare(given, stored)
}

// goesBeside reports whether a sheet's local URIs are to get the prefix for identifiers:
// they are another server's, or got it in an earlier import.
func (im *importer) goesBeside(s *Sheet) (bool, error) {
	if im.options.IDPrefix == "" {
		return false, nil
	}
	var own, prefixed rdfio.Tally
	for _, row := range s.Rows {
		uri, _ := asURI(row.Text(s.column(uriProperty)))
		identifier, ok := resource.IdentifierOf(s.site.Local(uri))
		if !ok || row.in.Shape == nil {
			continue
		}
		keyed := &Row{cells: row.cells, shape: row.in.Shape, uri: uri, Title: row.Text(s.column(row.in.Shape.TitleProperty()))}
		for tally, iri := range map[*rdfio.Tally]rdf.IRI{&own: resource.ResourceIRI(identifier), &prefixed: resource.ResourceIRI(im.options.IDPrefix + identifier)} {
			res, err := present(im.Get(iri))
			if res == nil && err == nil {
				res, err = im.Restorable(iri, "")
			}
			if err != nil {
				return false, err
			}
			if res != nil {
				tally.Add(s.likeness(keyed, res))
			}
		}
	}
	return own.Stops() || prefixed.Known > 0 && !prefixed.Stops(), nil
}

func (s *Sheet) isRetitled(row *Row) bool {
	property := row.in.Shape.TitleProperty()
	return !rdfio.AreAlike(row.Text(s.column(property)), literal.PlainText(row.named().Value(property)))
}
