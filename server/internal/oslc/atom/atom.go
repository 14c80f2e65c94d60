// Package atom writes Atom feeds and entries (RFC 4287), a feed one entry at a time.
package atom

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"io"
	"iter"
	"time"

	"oslcd/internal/base/xmltext"
)

// The media type and the namespace of Atom.
const (
	MediaType = "application/atom+xml"
	Namespace = "http://www.w3.org/2005/Atom"
)

// Metadata is what both a feed and an entry have. Its texts are plain.
type Metadata struct {
	ID      string // an absolute IRI
	Title   string
	Updated time.Time
	// Author may be empty. An entry then has its feed's, and a document the server's name.
	Author     string
	Links      []Link
	Extensions []Extension
}

// A Link is left out if it has no Href.
type Link struct{ Rel, Href, Type string }

// An Extension is an element of another namespace that holds text.
type Extension struct{ Prefix, Namespace, Name, Text string }

// An Entry is one resource. One without Content needs a Link whose Rel is "alternate".
type Entry struct {
	Metadata
	// Content is one XML element of the media type ContentType, which declares
	// its own prefixes. An XML declaration before it is dropped.
	Content     []byte
	ContentType string
}

// WriteFeed writes a feed document. An entry's slices are not used after the
// next entry is asked for, and an error from entries is returned as it is.
func WriteFeed(w io.Writer, feed Metadata, entries iter.Seq2[Entry, error]) error {
	const piece = 32 << 10
	b := appendRoot(make([]byte, 0, 4<<10), "feed", feed)
	for entry, err := range entries {
		if err != nil {
			return err
		}
		b = appendMetadata(append(b, "<entry>\n"...), entry.Metadata)
		b = append(appendContent(b, entry), "</entry>\n"...)
		if len(b) >= piece {
			if _, err := w.Write(b); err != nil {
				return err
			}
			b = b[:0]
		}
	}
	_, err := w.Write(append(b, "</feed>\n"...))
	return err
}

// WriteEntry writes an entry document.
func WriteEntry(w io.Writer, entry Entry) error {
	_, err := w.Write(append(appendContent(appendRoot(nil, "entry", entry.Metadata), entry), "</entry>\n"...))
	return err
}

func appendRoot(b []byte, name string, m Metadata) []byte {
	m.Author = cmp.Or(m.Author, "oslcd") // Atom requires one
	return appendMetadata(append(b, xml.Header+"<"+name+` xmlns="`+Namespace+"\">\n"...), m)
}

func appendMetadata(b []byte, m Metadata) []byte {
	b = append(xmltext.AppendText(append(b, "<id>"...), m.ID), "</id>\n"...)
	b = append(xmltext.AppendText(append(b, "<title>"...), m.Title), "</title>\n"...)
	b = append(m.Updated.UTC().AppendFormat(append(b, "<updated>"...), "2006-01-02T15:04:05.000Z"), "</updated>\n"...)
	if m.Author != "" {
		b = append(xmltext.AppendText(append(b, "<author><name>"...), m.Author), "</name></author>\n"...)
	}
	for _, link := range m.Links {
		if link.Href != "" {
			b = appendAttribute(append(b, "<link"...), "rel", link.Rel)
			b = append(appendAttribute(appendAttribute(b, "href", link.Href), "type", link.Type), "/>\n"...)
		}
	}
	for _, e := range m.Extensions {
		name := e.Prefix + ":" + e.Name
		b = append(appendAttribute(append(b, "<"+name...), "xmlns:"+e.Prefix, e.Namespace), '>')
		b = append(xmltext.AppendText(b, e.Text), "</"+name+">\n"...)
	}
	return b
}

func appendAttribute(b []byte, name, value string) []byte {
	if value == "" {
		return b
	}
	return append(xmltext.AppendAttribute(append(append(append(b, ' '), name...), `="`...), value), '"')
}

func appendContent(b []byte, entry Entry) []byte {
	content := bytes.TrimSpace(entry.Content)
	if bytes.HasPrefix(content, []byte("<?xml ")) {
		_, content, _ = bytes.Cut(content, []byte("?>"))
		content = bytes.TrimSpace(content)
	}
	name := bytes.IndexAny(content, " \t\r\n/>")
	if name < 0 {
		return b
	}
	b = append(appendAttribute(append(b, "<content"...), "type", cmp.Or(entry.ContentType, "application/xml")), '>')
	// Elements without a prefix, as in an XML literal, must not fall into Atom's namespace.
	b = append(b, content[:name]...)
	if !declaresDefault(content[name:]) {
		b = append(b, ` xmlns=""`...)
	}
	return append(append(b, content[name:]...), "</content>\n"...)
}

// declaresDefault reports whether the attributes that a text starts with declare a default namespace.
func declaresDefault(attributes []byte) bool {
	for {
		end := bytes.IndexAny(attributes, `>"'`)
		if end < 0 || attributes[end] == '>' {
			return false
		}
		if string(bytes.Trim(attributes[:end], " \t\r\n=")) == "xmlns" {
			return true
		}
		_, attributes, _ = bytes.Cut(attributes[end+1:], attributes[end:end+1])
	}
}
