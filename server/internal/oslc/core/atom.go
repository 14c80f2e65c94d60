package core

import (
	"bytes"
	"cmp"
	"io"
	"iter"
	"net/http"
	"slices"
	"strings"

	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/rdf"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
	"oslcd/vocab"
)

var (
	itemTypes = append(slices.Clip(exchange.RDFTypes), atom.MediaType)
	// A client that sends a patch in JSON, and accepts anything, gets JSON.
	jsonFirst = append([]string{"application/json"}, itemTypes...)
)

// negotiateItems is negotiate for a resource or a list, which can also be had in
// Atom: an entry or a feed, with RDF/XML as each entry's content.
func negotiateItems(x *exchange.Exchange) (*answer, error) {
	offers := itemTypes
	if x.ContentType() == mergePatchType {
		offers = jsonFirst
	}
	mediaType, err := x.Negotiate(offers)
	a := answerIn(x, mediaType)
	if a.isAtom() {
		a.syntax = rdf.RDFXML
	}
	return a, err
}

func (a *answer) isAtom() bool { return a.mediaType == atom.MediaType }

// selecting returns a selection with what the format cannot do without. An entry
// needs a title and a date, and one of which nothing is asked shows everything.
func (a *answer) selecting(selection resource.Selection) resource.Selection {
	switch {
	case !a.isAtom():
		return selection
	case selection == nil:
		return listing.Everything
	}
	return append(slices.Clip(selection), resource.Selected{Property: vocab.DCTitle}, resource.Selected{Property: vocab.FOAFName}, resource.Selected{Property: vocab.DCModified})
}

// An entryMaker turns descriptions, with IRIs in their stored form, into entries.
type entryMaker struct {
	*answer
	content bytes.Buffer
	authors map[rdf.Term]string
}

func (m *entryMaker) entry(d rdf.Description) (entry atom.Entry, err error) {
	text := func(node rdf.Term, property rdf.IRI) string {
		return strings.TrimSpace(literal.PlainText(d.Graph.Object(node, property)))
	}
	entry.ID = m.x.URL(d.Subject.IRI())
	entry.Links = []atom.Link{{Rel: "alternate", Href: entry.ID}}
	entry.Title = cmp.Or(text(d.Subject, vocab.DCTitle), text(d.Subject, vocab.FOAFName), opening(text(d.Subject, vocab.DCDescription)), entry.ID)
	entry.Updated = m.updated
	if date, ok := literal.ParseInstant(cmp.Or(text(d.Subject, vocab.DCModified), text(d.Subject, vocab.DCCreated))); ok {
		entry.Updated = date
	}
	creator := d.Graph.Object(d.Subject, vocab.DCCreator)
	if entry.Author = text(creator, vocab.FOAFName); entry.Author == "" && creator.IsIRI() {
		if entry.Author, err = m.nameOf(creator); err != nil {
			return entry, err
		}
	}
	m.content.Reset()
	w := rdf.NewWriter(&m.content, rdf.RDFXML, m.options)
	err = cmp.Or(w.Write(m.publish(d)), w.Close())
	entry.Content, entry.ContentType = m.content.Bytes(), rdf.RDFXML.MediaType()
	return entry, err
}

// opening returns the start of a text's first line.
func opening(text string) string {
	const most = 80
	line, _, _ := strings.Cut(text, "\n")
	if runes := []rune(line); len(runes) > most {
		return string(runes[:most]) + "…"
	}
	return line
}

// nameOf returns a person's name, or "" if the caller may not read it.
func (m *entryMaker) nameOf(person rdf.Term) (string, error) {
	if name, known := m.authors[person]; known {
		return name, nil
	}
	m.authors[person] = ""
	m.x.ShowsOthers()
	err := m.x.Read(func(r *resource.Reader) error {
		res, err := r.Get(person.IRI())
		if err == nil {
			m.authors[person] = res.Title()
		} else if resource.IsAbsent(err) {
			return nil
		}
		return err
	})
	return m.authors[person], err
}

func (a *answer) sendEntry(status int, d rdf.Description) error {
	entry, err := (&entryMaker{answer: a, authors: map[rdf.Term]string{}}).entry(d)
	if err != nil {
		return err
	}
	a.x.ReportLoss(&a.loss)
	return a.x.Send(status, atom.MediaType, func(w io.Writer) error { return atom.WriteEntry(w, entry) })
}

// sendFeed takes the count and the links to other pages from the list's description.
func (a *answer) sendFeed(list rdf.Description, members iter.Seq2[rdf.Description, error]) error {
	updated, err := a.x.Updated()
	if err != nil {
		return err
	}
	address := list.Subject.IRI()
	feed := atom.Metadata{ID: a.x.FirstPage(address), Title: a.title, Updated: updated}
	feed.Links = []atom.Link{{Rel: "self", Href: a.x.URLWith(address), Type: atom.MediaType}}
	for _, t := range list.Graph {
		switch t.Predicate {
		case vocab.OSLCNextPage:
			feed.Links = append(feed.Links, atom.Link{Rel: "next", Href: t.Object.Value()})
		case vocab.OSLCPreviousPage:
			feed.Links = append(feed.Links, atom.Link{Rel: "previous", Href: t.Object.Value()})
		case vocab.OSLCTotalCount:
			feed.Extensions = []atom.Extension{{Prefix: "oslc", Namespace: vocab.OSLC, Name: "totalCount", Text: t.Object.Value()}}
		}
	}
	m := &entryMaker{answer: a, authors: map[rdf.Term]string{}}
	entries := func(yield func(atom.Entry, error) bool) {
		for member, err := range members {
			var entry atom.Entry
			if err == nil {
				entry, err = m.entry(member)
			}
			if !yield(entry, err) {
				return
			}
		}
	}
	return a.x.Send(http.StatusOK, atom.MediaType, func(w io.Writer) error {
		defer a.x.ReportLoss(&a.loss)
		return atom.WriteFeed(w, feed, entries)
	})
}
