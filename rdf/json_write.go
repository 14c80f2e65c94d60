package rdf

import (
	"bytes"
	"slices"
)

// A jsonEncoder is what the two JSON syntaxes share. It writes no white space, and
// each item after a comma unless it is the first in brackets. So an empty buffer
// starts with a comma, and can be appended after any other item; and the body
// may be flushed only after a whole item.
type jsonEncoder struct {
	*writing
	dialect  jsonDialect
	indenter indenter
	// listed holds, for each property of a list, the values that are yet to be written.
	listed [][]byte
}

// A jsonDialect is the methods in which the JSON syntaxes differ.
type jsonDialect interface {
	// property writes the triples from i up to end, which have one predicate.
	property(i, end, depth int)
	key(predicate IRI)
	// object writes the object of triple i, whose subject is inside depth nodes.
	object(i, depth int)
}

// separate starts an item.
func (e *jsonEncoder) separate() {
	if n := len(e.body); n == 0 || e.body[n-1] != '{' && e.body[n-1] != '[' {
		e.body = append(e.body, ',')
	}
}

// item starts an item with the given text.
func (e *jsonEncoder) item(text string) {
	e.separate()
	e.put(text)
}

func (e *jsonEncoder) putString(text string) { e.body = appendQuoted(e.body, text) }

func (e *jsonEncoder) putIRI(iri string) { e.putString(escapeIRI(iri)) }

func (e *jsonEncoder) putLabel(prefix, label string) {
	e.put(`"`)
	e.put(prefix)
	e.body = append(appendLabel(e.body, label), '"')
}

// properties writes the triples of node n as members of the open object. The
// values of the listed properties are held back.
func (e *jsonEncoder) properties(n, depth int, listed []IRI) {
	l := &e.layout
	l.nodes[n].written = true
	l.group(n)
	for i := l.nodes[n].first; i != none; {
		end := l.groupEnd(i)
		if p := slices.Index(listed, l.graph[i].Predicate); p >= 0 {
			e.writeInto(&e.listed[p], func() { e.items(i, end, func(i int) { e.dialect.object(i, depth) }) })
		} else {
			e.dialect.property(i, end, depth)
		}
		i = end
	}
}

// values writes the triples from i up to end after their key: in an array if
// there are several or that is asked for.
func (e *jsonEncoder) values(i, end int, array bool, write func(i int)) {
	if !array && e.layout.next[i] == end {
		write(i)
		return
	}
	e.put("[")
	e.items(i, end, write)
	e.put("]")
}

func (e *jsonEncoder) items(i, end int, write func(i int)) {
	for ; i != end; i = e.layout.next[i] {
		e.separate()
		write(i)
	}
}

// openList writes the container's properties, and opens the array of members.
func (e *jsonEncoder) openList() {
	e.listed = make([][]byte, len(e.list.properties))
	e.properties(0, 0, e.list.properties)
	e.openListed(0)
}

func (e *jsonEncoder) openListed(p int) {
	e.dialect.key(e.list.properties[p])
	e.body = append(append(e.body, '['), bytes.TrimPrefix(e.listed[p], []byte(","))...)
}

// linkMember adds what write writes to every property of the list but the first.
func (e *jsonEncoder) linkMember(write func(Term), member Term) {
	for p := 1; p < len(e.listed); p++ {
		e.writeInto(&e.listed[p], func() {
			e.separate()
			write(member)
		})
	}
}

// closeList ends the array of members, and writes the list's other properties.
func (e *jsonEncoder) closeList() {
	e.put("]")
	for p := 1; p < len(e.listed); p++ {
		if len(e.listed[p]) > 0 {
			e.openListed(p)
			e.put("]")
		}
	}
}

// appendPrefixes appends the used namespaces as an object.
func (e *jsonEncoder) appendPrefixes(b []byte) []byte {
	b = append(b, '{')
	for i, ns := range e.names.used {
		if i > 0 {
			b = append(b, ',')
		}
		b = appendQuoted(append(appendQuoted(b, ns.prefix), ':'), ns.iri)
	}
	return append(b, '}')
}

// format indents a piece of the document if that was asked for.
func (e *jsonEncoder) format(piece []byte) []byte {
	if e.options.Indent {
		piece = e.indenter.indent(make([]byte, 0, 2*len(piece)), piece)
	}
	if e.finished {
		piece = append(piece, '\n')
	}
	return piece
}

// An indenter indents JSON that comes in pieces, which json.Indent cannot.
// No piece may end inside a string.
type indenter struct {
	depth  int
	opened bool // the last byte was an opening bracket
}

func (in *indenter) indent(out, piece []byte) []byte {
	const step = 2
	for i := 0; i < len(piece); i++ {
		c := piece[i]
		closing := c == '}' || c == ']'
		if closing {
			in.depth--
		}
		if closing != in.opened {
			out = appendNewline(out, in.depth*step)
		}
		out = append(out, c)
		in.opened = c == '{' || c == '['
		switch c {
		case '{', '[':
			in.depth++
		case ',':
			out = appendNewline(out, in.depth*step)
		case ':':
			out = append(out, ' ')
		case '"':
			from := i + 1
			for i = from; piece[i] != '"'; i++ {
				if piece[i] == '\\' {
					i++
				}
			}
			out = append(out, piece[from:i+1]...)
		}
	}
	return out
}
