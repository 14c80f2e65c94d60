package cm1

import (
	"encoding/xml"
	"io"
	"iter"
	"net/http"
	"slices"
	"strconv"

	"oslcd/internal/app/catalog"
	"oslcd/internal/app/listing"
	"oslcd/internal/app/resource"
	"oslcd/internal/base/literal"
	"oslcd/internal/base/terms"
	"oslcd/internal/format/rdfio"
	"oslcd/server/internal/csvexport"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/jsonbytes"
	"oslcd/server/internal/oslc/atom"
	"oslcd/server/internal/oslc/params"
	"oslcd/server/internal/oslc/response"
	v1 "oslcd/server/internal/oslc/v1"
	"oslcd/vocab"
)

// Clients also ask for a list in the media types of its members.
var collectionTypes = append(slices.Clone(v1.ChangeRequestTypes), atom.MediaType)

// A result is a page of change requests, or all of them.
type result struct {
	*listing.Results
	x              *exchange.Exchange
	in             catalog.Collection
	names          *names
	selection      resource.Selection
	scored         bool
	previous, next string
	loss           rdfio.Loss
}

// A hit is a member of a result.
type hit struct {
	listing.Member
	entry entry
}

func getCollection(x *exchange.Exchange) error {
	if v1.PrefersCore(x, collectionTypes) {
		return exchange.ErrPass
	}
	res := result{x: x}
	var mediaType string
	var paging exchange.Paging
	err := x.Read(func(r *resource.Reader) (err error) {
		if res.in, err = x.CollectionIn(r); err != nil {
			return err
		}
		if v1.DomainOf(res.in.Shape) != v1.CM {
			return exchange.ErrPass
		}
		if mediaType, err = v1.Negotiate(x, collectionTypes); err != nil {
			return err
		}
		size, err := params.CMPageSize(x, 0)
		if err != nil {
			return err
		}
		if paging, err = x.Paging(size); err != nil {
			return err
		}
		return res.evaluate(r, mediaType, paging)
	})
	if err != nil {
		return err
	}
	res.previous, res.next = x.PageLinks(res.in.IRI(), paging, res.Result)
	return x.Send(http.StatusOK, mediaType, func(w io.Writer) error {
		defer response.ReportLoss(x, &res.loss)
		switch {
		case mediaType == atom.MediaType:
			return res.writeAtom(w)
		case v1.IsJSON(mediaType):
			return res.writeJSON(w)
		}
		return res.writeXML(w)
	})
}

// postQuery answers a query that is too long for a URL.
func postQuery(x *exchange.Exchange) error {
	if _, err := v1.CM.Collection(x); err != nil {
		return err
	}
	if err := params.ReadQueryForm(x, v1.ChangeRequestTypes); err != nil {
		return err
	}
	if v1.WantsCore(x) || csvexport.Wanted(x) { // by the parameters that are now known
		return exchange.ErrPass
	}
	return getCollection(x)
}

func (res *result) evaluate(r *resource.Reader, mediaType string, paging exchange.Paging) error {
	res.names = namesAsRequested(res.x, res.in.Project)
	l, err := params.Listing(res.x, res.in)
	if err != nil {
		return err
	}
	if err := res.x.CheckList(mediaType); err != nil {
		return err
	}
	l.Page = paging.Page
	res.selection = l.Select
	if res.selection == nil {
		res.selection = listing.Everything
	}
	// Atom needs a title, whatever is shown.
	l.Select = append(slices.Clip(res.selection), resource.Selected{Property: vocab.DCTitle})
	res.scored = len(l.Query.Search) > 0
	res.Results, err = listing.List(r, l)
	return err
}

func (res *result) hits(json bool) iter.Seq2[hit, error] {
	return func(yield func(hit, error) bool) {
		for member, err := range res.Members() {
			h := hit{Member: member}
			if err == nil {
				h.entry, err = viewOf(res.names, json, member.Description, res.selection, &res.loss)
			}
			if res.scored {
				score := name{Space: terms.CM1, Prefix: "oslc_cm", Local: "score"}
				h.entry.fields = append(h.entry.fields, field{name: score, values: []entry{{literal: literal.OfInt(member.Score)}}})
			}
			if !yield(h, err) || err != nil {
				return
			}
		}
	}
}

// stream writes a head, each hit as add appends it, and a tail.
func (res *result) stream(w io.Writer, json bool, head []byte, add func([]byte, entry) []byte, tail string) error {
	const piece = 32 << 10
	b := head
	for h, err := range res.hits(json) {
		if err != nil {
			return err
		}
		b = add(b, h.entry)
		if len(b) >= piece {
			if _, err := w.Write(b); err != nil {
				return err
			}
			b = b[:0]
		}
	}
	_, err := w.Write(append(b, tail...))
	return err
}

func (res *result) writeJSON(w io.Writer) error {
	head := strconv.AppendInt(jsonbytes.Key([]byte("{"), "oslc_cm:totalCount"), int64(res.Total), 10)
	head = jsonbytes.Key(appendMember(appendMember(head, "oslc_cm:previous", res.previous), "oslc_cm:next", res.next), "oslc_cm:results")
	separator := "\n"
	return res.stream(w, true, append(head, '['), func(b []byte, e entry) []byte {
		b = append(b, separator...)
		separator = ",\n"
		return append(b, maybeIndent(res.x, appendChangeRequest(b[len(b):], e))...)
	}, "]}\n")
}

func (res *result) writeXML(w io.Writer) error {
	root := v1.Tree("oslc_cm:Collection").Declaring(rootPrefixes...).
		With("oslc_cm:totalCount", strconv.Itoa(res.Total), "oslc_cm:previous", res.previous, "oslc_cm:next", res.next)
	return res.stream(w, false, root.AppendStart([]byte(xml.Header)), func(b []byte, e entry) []byte {
		return changeRequestElement(e).With("rdf:resource", e.uri).Append(b, 1)
	}, "</oslc_cm:Collection>\n")
}

func (res *result) writeAtom(w io.Writer) error {
	updated, err := res.x.Updated()
	if err != nil {
		return err
	}
	link := func(rel, url string) atom.Link { return atom.Link{Rel: rel, Href: url, Type: atom.MediaType} }
	first := res.x.FirstPage(res.in.IRI())
	feed := atom.Metadata{
		ID: first, Title: res.in.Project.Title + ": " + res.in.Shape.Title, Updated: updated,
		Links: []atom.Link{
			link("self", res.x.URLWith(res.in.IRI())), link("first", first), link("previous", res.previous), link("next", res.next),
		},
		Extensions: []atom.Extension{{Prefix: "oslc_cm", Namespace: terms.CM1, Name: "totalCount", Text: strconv.Itoa(res.Total)}},
	}
	return atom.WriteFeed(w, feed, func(yield func(atom.Entry, error) bool) {
		var content []byte
		for h, err := range res.hits(false) {
			content = changeRequestElement(h.entry).Declaring(rootPrefixes...).Append(content[:0], 0)
			about := atom.Metadata{
				ID: h.entry.uri, Title: literal.PlainText(h.Graph.Object(h.Subject, vocab.DCTitle)), Updated: h.Header.Changed,
				Links: []atom.Link{{Rel: "alternate", Href: h.entry.uri}},
			}
			if !yield(atom.Entry{Metadata: about, Content: content}, err) {
				return
			}
		}
	})
}
