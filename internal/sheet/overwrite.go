package sheet

import (
	"strconv"
	"strings"

	"oslcd/internal/fault"
	"oslcd/internal/ops"
	"oslcd/internal/record"
	"oslcd/internal/transfer"
	"oslcd/internal/value"
	"oslcd/rdf"
	"oslcd/vocab"
)

// checkSameList stops a sheet that has only its keys in common with the resources
// that it would update or bring back, as two lists have that both count from 1.
func (s *Sheet) checkSameList() {
	var tally transfer.Tally
	var first *Row
	for _, row := range s.Rows {
		// A URI from elsewhere means one thing only, which a URI of this server does not
		// if another server had the same base URL.
		if row.named() == nil || row.uri != "" && !record.IsLocal(row.uri) || row.uri == "" && row.subject == "" {
			continue
		}
		likeness := s.likeness(row, row.named())
		if row.subject == "" && (likeness != transfer.Different || !s.isRetitled(row)) { // its own problem says enough
			continue
		}
		tally.Add(likeness)
		if first == nil && likeness != transfer.Same {
			first = row
		}
	}
	if !tally.Stops() {
		return
	}
	cause, resource := fault.OtherList, first.named()
	given, stored := first.Title, value.PlainText(resource.Value(resource.Shape.TitleProperty()))
	switch {
	case first.uri != "":
		cause = fault.OtherServersList
	case first.Identifier == "" && 2*tally.Known >= len(s.Rows): // it has most of its titles in common
		return
	case first.Identifier == "":
		given, stored = first.Text(s.column(vocab.DCDescription)), value.PlainText(resource.Value(vocab.DCDescription))
	}
	s.problems = append(s.problems, Problem{File: s.Name, Cause: cause.With(
		strconv.Itoa(tally.Unlike), strconv.Itoa(tally.Known), strconv.Itoa(first.Number), resource.Identifier(),
		strconv.Quote(transfer.Clip(stored)), strconv.Quote(transfer.Clip(given)))})
}

// likeness tells whether a row is the resource that it found.
func (s *Sheet) likeness(row *Row, resource *ops.Resource) transfer.Likeness {
	given := transfer.Traits{Title: row.Title, Description: row.Text(s.column(vocab.DCDescription))}
	stored := transfer.TraitsOf(resource.Description(), resource.Shape)
	switch {
	case row.uri != "":
		given.Shape = row.shape
		// Times count as an export writes them, and not once a spreadsheet has rounded them.
		if created := row.Text(s.column(vocab.DCCreated)); strings.Contains(created, "T") {
			given.Created, given.Modified = created, row.Text(s.column(vocab.DCModified))
		}
	case row.Identifier == "" && !transfer.AreAlike(given.Description, stored.Description): // it was found by its title
		return transfer.Doubtful
	}
	return transfer.Compare(given, stored)
}

// goesBeside reports whether a sheet's local URIs are to get the prefix for identifiers:
// they are another server's, or got it in an earlier import.
func (im *importer) goesBeside(s *Sheet) (bool, error) {
	if im.options.IDPrefix == "" {
		return false, nil
	}
	var own, prefixed transfer.Tally
	for _, row := range s.Rows {
		uri, _ := asURI(row.Text(s.column(uriProperty)))
		identifier, ok := ops.IdentifierOf(s.site.Local(uri))
		if !ok || row.in.Shape == nil {
			continue
		}
		keyed := &Row{cells: row.cells, shape: row.in.Shape, uri: uri, Title: row.Text(s.column(row.in.Shape.TitleProperty()))}
		for tally, iri := range map[*transfer.Tally]rdf.IRI{&own: ops.ResourceIRI(identifier), &prefixed: ops.ResourceIRI(im.options.IDPrefix + identifier)} {
			resource, err := present(im.Get(iri))
			if resource == nil && err == nil {
				resource, err = im.Restorable(iri, "")
			}
			if err != nil {
				return false, err
			}
			if resource != nil {
				tally.Add(s.likeness(keyed, resource))
			}
		}
	}
	return own.Stops() || prefixed.Known > 0 && !prefixed.Stops(), nil
}

func (s *Sheet) isRetitled(row *Row) bool {
	property := row.in.Shape.TitleProperty()
	return !transfer.AreAlike(row.Text(s.column(property)), value.PlainText(row.named().Value(property)))
}
