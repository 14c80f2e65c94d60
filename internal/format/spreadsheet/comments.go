package spreadsheet

import (
	"cmp"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/app/comments"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/fault"
	"oslcd/internal/base/lenient"
	"oslcd/internal/format/spreadsheet/tools"
	"oslcd/rdf"
	"oslcd/store/query"
	"oslcd/store/record"
	"oslcd/vocab"
)

// A comment is one that a cell has. Its time and its author may be "".
type comment struct{ time, author, text string }

// commentsIn reads a cell: a list of records, or "time;author;text", or else a text alone.
func commentsIn(text string) (found []comment) {
	if records, ok := lenient.ParseRecords(text); ok {
		known := tools.Known()
		for _, r := range records {
			found = append(found, comment{r.Text(known.TimeKeys, nil), r.Text(known.AuthorKeys, known.NameKeys), lenient.Normalize(r.Text(known.TextKeys, nil))})
		}
		if len(records) == 0 || found[0].text != "" {
			return found
		}
	}
	if parts := strings.SplitN(text, ";", 3); len(parts) == 3 && isDate(parts[0]) && !isNumeral(parts[0]) {
		return []comment{{parts[0], lenient.Normalize(parts[1]), lenient.Normalize(parts[2])}}
	}
	return []comment{{text: text}}
}

// holdsComments tells a column of comments from one that counts them and, in a sheet of no known tool, from one of remarks.
func (s *Sheet) holdsComments(c *Column) bool {
	if s.tool == nil {
		return slices.ContainsFunc(commentsIn(c.Example), func(found comment) bool { return found.time != "" })
	}
	return c.filled == 0 || slices.ContainsFunc(s.Rows, func(row *Row) bool { return row.Text(c) != "" && !isNumeral(row.Text(c)) })
}

// accountNames returns people's names by the user names that the sheet has beside them. A tool
// that writes a column for each person writes those of the user names after them, in the same order.
func (s *Sheet) accountNames() map[string]string {
	names := map[string]string{}
	for i, c := range s.Columns {
		if c.role != tools.Account {
			continue
		}
		repeats := 0
		for _, other := range s.withRole(tools.Account) {
			if other.Heading == c.Heading {
				repeats++
			}
		}
		for j := 0; j < len(s.Rows) && i >= repeats; j++ {
			if name := s.Rows[j].Text(s.Columns[i-repeats]); name != "" && s.Rows[j].Text(c) != "" {
				names[s.Rows[j].Text(c)] = name
			}
		}
	}
	return names
}

// addComments gives the row the comments in some columns.
func (f *rowConverter) addComments(columns []*Column, accounts map[string]string) error {
	for _, c := range columns {
		for _, found := range commentsIn(f.row.Text(c)) {
			if found.text == "" {
				continue
			}
			if err := f.targets.people.load(f.Reader); err != nil {
				return err
			}
			created, err := c.date.value(found.time)
			if err != nil {
				f.sheet.report(f.row, c, err)
				continue
			}
			found.author = cmp.Or(accounts[found.author], found.author)
			if known, err := f.hasComment(found, created); err != nil {
				return err
			} else if !known {
				f.row.comments = append(f.row.comments, f.describeComment(found, created))
			}
		}
	}
	return nil
}

// quoted returns the text with its author's name, for a caller who cannot make another the creator.
func (c comment) quoted() rdf.Term { return rdf.String(c.author + ": " + c.text) }

// hasComment reports whether the row's resource has a comment already, whoever has imported it.
func (f *rowConverter) hasComment(found comment, created rdf.Term) (bool, error) {
	if f.row.stored == nil {
		return false, nil
	}
	same := query.And{resource.CommentParts.Of(f.row.stored.IRI), query.Equals(vocab.DCDescription, f.sheet.richText(found.text), rdf.String(found.text), found.quoted())}
	if !created.IsZero() {
		same = append(same, query.Equals(vocab.DCCreated, lenient.AsDatatype(created, vocab.XSDDateTime)))
	}
	count, err := f.View.Count(f.Context, same)
	return count > 0, err
}

func (f *rowConverter) describeComment(found comment, created rdf.Term) rdf.Description {
	d := rdf.Description{Subject: rdf.Blank("comment")}
	text, people := f.sheet.richText(found.text), f.targets.people.named(found.author)
	switch {
	case !f.Caller.MaySetCreator(f.row.in.Project) && f.Caller.Person != "":
		d.Graph.Add(d.Subject, vocab.DCCreator, f.Caller.Person.Term())
		if found.author != "" {
			text = found.quoted()
		}
	case len(people) == 1:
		d.Graph.Add(d.Subject, vocab.DCCreator, f.targets.use(people[0]))
	case found.author != "":
		author := resource.AsPerson(&d.Graph, rdf.String(found.author))
		d.Graph.Add(d.Subject, vocab.DCCreator, author)
	}
	d.Graph.Add(d.Subject, vocab.DCDescription, text)
	if !created.IsZero() {
		d.Graph.Add(d.Subject, vocab.DCCreated, lenient.AsDatatype(created, vocab.XSDDateTime))
	}
	return d
}

// storeComments stores those that the rows' discussions lack.
func (s *Sheet) storeComments(w *resource.Writer) error {
	batch, added := &comments.Import{Writer: w}, 0
	for _, row := range s.Rows {
		for i, d := range row.comments {
			batch.NoteProject(&resource.Resource{Record: &record.Record{Header: record.Header{IRI: row.IRI}}, Project: row.in.Project})
			iri := resource.CommentParts.IRI(row.IRI, "new-"+strconv.Itoa(i))
			d = rdf.Description{Subject: iri.Term(), Graph: resource.RenameSubject(d, iri)}
			d.Graph.Add(d.Subject, vocab.OwnCommentOn, row.IRI.Term())
			isNew, err := batch.Add(d)
			if err != nil {
				return err
			} else if isNew {
				added++
			}
		}
	}
	if added > 0 {
		s.note("", fault.NoteNewComments, strconv.Itoa(added))
	}
	return batch.Store()
}
