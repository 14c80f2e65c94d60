package v1

import (
	"encoding/xml"
	"maps"
	"slices"
	"sync"

	"oslcd/internal/base/terms"
	"oslcd/internal/base/xmltext"
	"oslcd/internal/shapes"
	"oslcd/server/internal/exchange"
	"oslcd/server/internal/oslc/atom"
	"oslcd/vocab"
)

// An Element is an XML element to write. The formats of 1.0 fix their prefixes
// and are not all RDF/XML, so they are put together from these.
type Element struct {
	name       string
	attributes []string
	text       string
	children   []Element
}

// Text returns an element that holds a text.
func Text(name, text string) Element { return Element{name: name, text: text} }

// Tree returns an element that holds others.
func Tree(name string, children ...Element) Element { return Element{name: name, children: children} }

// Reference returns an element that points at a URL.
func Reference(name, url string) Element { return Tree(name).With("rdf:resource", url) }

// With returns the element with more attributes, given as name and value in
// turn. One whose value is empty is left out.
func (e Element) With(attributes ...string) Element {
	e.attributes = append(slices.Clip(e.attributes), attributes...)
	return e
}

// Declaring returns the element with declarations of reserved prefixes.
func (e Element) Declaring(prefixes ...string) Element {
	for _, prefix := range prefixes {
		e = e.With("xmlns:"+prefix, reserved[prefix])
	}
	return e
}

// Add adds children.
func (e *Element) Add(children ...Element) { e.children = append(e.children, children...) }

// AppendStart appends the start tag alone, for an element whose content is streamed.
func (e Element) AppendStart(b []byte) []byte { return append(e.appendOpen(b), ">\n"...) }

func (e Element) appendOpen(b []byte) []byte {
	b = append(append(b, '<'), e.name...)
	for pair := range slices.Chunk(e.attributes, 2) {
		if pair[1] != "" {
			b = append(append(append(b, ' '), pair[0]...), `="`...)
			b = append(xmltext.AppendAttribute(b, pair[1]), '"')
		}
	}
	return b
}

// Append appends the element on lines of its own, indented by its depth.
func (e Element) Append(b []byte, depth int) []byte {
	b = e.appendOpen(indent(b, depth))
	switch {
	case len(e.children) > 0:
		b = append(b, ">\n"...)
		for _, child := range e.children {
			b = child.Append(b, depth+1)
		}
		b = indent(b, depth)
	case e.text == "":
		return append(b, "/>\n"...)
	default:
		b = xmltext.AppendText(append(b, '>'), e.text)
	}
	return append(append(append(b, "</"...), e.name...), ">\n"...)
}

func indent(b []byte, depth int) []byte {
	for range depth {
		b = append(b, "  "...)
	}
	return b
}

// Send sends the element as a document.
func (e Element) Send(x *exchange.Exchange, status int, mediaType string) error {
	buffer := buffers.Get().(*[]byte)
	*buffer = e.Append(append((*buffer)[:0], xml.Header...), 0)
	if cap(*buffer) <= 64<<10 {
		defer buffers.Put(buffer)
	}
	return x.SendBytes(status, mediaType, *buffer)
}

var buffers = sync.Pool{New: func() any { return new([]byte) }} //nolint:forbidigo // sync.Pool's signature

// reserved are the prefixes that clients match literally, and those of the 2.0
// namespaces, whose usual ones are taken.
var reserved = map[string]string{
	"rdf": vocab.RDF, "rdfs": vocab.RDFS, "dc": vocab.DC, "atom": atom.Namespace,
	"oslc_disc": terms.Discovery1, "oslc_cm": terms.CM1, "oslc_rm": terms.RM1,
	"oslc_cm2": vocab.CM, "oslc_rm2": vocab.RM, "rtc_cm": terms.JazzWorkItems,
}

// Prefixes returns the prefixes that 1.0 writes a schema's namespaces with, one
// for each. The map is the caller's to change.
func Prefixes(s *shapes.Schema) map[string]string {
	prefixes, taken := maps.Clone(reserved), make(map[string]bool, len(reserved)+len(s.Prefixes))
	for _, namespace := range reserved {
		taken[namespace] = true
	}
	for _, prefix := range slices.Sorted(maps.Keys(s.Prefixes)) {
		if namespace := s.Prefixes[prefix]; prefix != "" && prefixes[prefix] == "" && !taken[namespace] {
			prefixes[prefix], taken[namespace] = namespace, true
		}
	}
	return prefixes
}
