package response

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

// MergePatchType is a patch (RFC 7386) to the resource as OSLC JSON shows it.
const MergePatchType = "application/merge-patch+json"

var (
	itemTypes = append(slices.Clip(exchange.RDFTypes), atom.MediaType)
	// A client that sends a patch in JSON, and accepts anything, gets JSON.
	jsonFirst = append([]string{"application/json"}, itemTypes...)
)

// NegotiateItems is Negotiate for a resource or a list, which can also be had in
// Atom: an entry or a feed, with RDF/XML as each entry's content.
func NegotiateItems(x *exchange.Exchange) (*Writer, error) {
	offers := itemTypes
	if x.ContentType() == MergePatchType {
		offers = jsonFirst
	}
	mediaType, err := x.Negotiate(offers)
	out := New(x, mediaType)
	if out.IsAtom() {
		out.Syntax = rdf.RDFXML
	}
	return out, err
}

// IsAtom reports whether the response is an Atom feed or entry.
func (out *Writer) IsAtom() bool { return out.MediaType == atom.MediaType }

// Selecting returns a selection plus the properties that the format requires. An Atom
// entry needs a title and a date, and shows everything if nothing is selected.
func (out *Writer) Selecting(selection resource.Selection) resource.Selection {
	switch {
	case !out.IsAtom():
		return selection
	case selection == nil:
		return listing.Everything
	}
	return append(slices.Clip(selection), resource.Selected{Property: vocab.DCTitle}, resource.Selected{Property: vocab.FOAFName}, resource.Selected{Property: vocab.DCModified})
}

// An entryBuilder turns descriptions, with IRIs in their stored form, into entries.
type entryBuilder struct {
	*Writer
	content bytes.Buffer
	authors map[rdf.Term]string
}

func (m *entryBuilder) entry(d rdf.Description) (entry atom.Entry, err error) {
	text := func(node rdf.Term, property rdf.IRI) string {
		return strings.TrimSpace(literal.PlainText(d.Graph.Object(node, property)))
	}
	entry.ID = m.Exchange.URL(d.Subject.IRI())
	entry.Links = []atom.Link{{Rel: "alternate", Href: entry.ID}}
	entry.Title = cmp.Or(text(d.Subject, vocab.DCTitle), text(d.Subject, vocab.FOAFName), firstLine(text(d.Subject, vocab.DCDescription)), entry.ID)
	entry.Updated = m.Updated
	if date, ok := literal.ParseInstant(cmp.Or(text(d.Subject, vocab.DCModified), text(d.Subject, vocab.DCCreated))); ok {
		entry.Updated = date
	}
	creator := d.Graph.Object(d.Subject, vocab.DCCreator)
	entry.Author = text(creator, vocab.FOAFName)
	if entry.Author == "" && creator.IsIRI() {
		if entry.Author, err = m.nameOf(creator); err != nil {
			return entry, err
		}
	}
	m.content.Reset()
	w := rdf.NewWriter(&m.content, rdf.RDFXML, m.Options)
	if err := w.Write(m.publish(d)); err != nil {
		return entry, err
	}
	err = w.Close()
	entry.Content, entry.ContentType = m.content.Bytes(), rdf.RDFXML.MediaType()
	return entry, err
}

// firstLine returns the start of a text's first line.
func firstLine(text string) string {
	const most = 80
	line, _, _ := strings.Cut(text, "\n")
	return literal.Truncate(line, most)
}

// nameOf returns a person's name, or "" if the caller may not read it.
func (m *entryBuilder) nameOf(person rdf.Term) (string, error) {
	if name, known := m.authors[person]; known {
		return name, nil
	}
	m.authors[person] = ""
	m.Exchange.ShowsOthers()
	err := m.Exchange.Read(func(r *resource.Reader) error {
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

func (out *Writer) sendEntry(status int, d rdf.Description) error {
	entry, err := (&entryBuilder{Writer: out, authors: map[rdf.Term]string{}}).entry(d)
	if err != nil {
		return err
	}
	ReportLoss(out.Exchange, &out.loss)
	return out.Exchange.Send(status, atom.MediaType, func(w io.Writer) error { return atom.WriteEntry(w, entry) })
}

// SendFeed sends a list in Atom. It takes the count and the links to other pages from the list's description.
func (out *Writer) SendFeed(list rdf.Description, members iter.Seq2[rdf.Description, error]) error {
	updated, err := out.Exchange.Updated()
	if err != nil {
		return err
	}
	address := list.Subject.IRI()
	feed := atom.Metadata{ID: out.Exchange.FirstPage(address), Title: out.Title, Updated: updated}
	feed.Links = []atom.Link{{Rel: "self", Href: out.Exchange.URLWith(address), Type: atom.MediaType}}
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
	m := &entryBuilder{Writer: out, authors: map[rdf.Term]string{}}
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
	return out.Exchange.Send(http.StatusOK, atom.MediaType, func(w io.Writer) error {
		defer ReportLoss(out.Exchange, &out.loss)
		return atom.WriteFeed(w, feed, entries)
	})
}
