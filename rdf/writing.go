package rdf

import (
	"fmt"
	"io"
	"slices"
	"sync"
)

const (
	flushSize = 256 << 10 // a body of this size is flushed
	// maxDeferred is how many bytes may be deferred before a list's container is closed and opened again.
	maxDeferred = 4 << 20
	// maxNesting limits nodes within nodes. A level takes two elements or brackets,
	// and the rest of defaultMaxDepth is left to wrappers and XML literals.
	maxNesting = 24
)

// A writing is the state that the encoders of all syntaxes have in common.
type writing struct {
	buffers
	output   io.Writer
	syntax   Syntax
	options  WriteOptions
	encoder  encoder
	graph    Term // the graph that N-Quads is writing
	flushed  bool // the document's head has been written
	finished bool // the body holds the document's end
	failure  error
}

// buffers are what is reused from one document to the next.
type buffers struct {
	body, out []byte
	deferred  []byte // top-level nodes that are deferred to the end of a list
	names     names
	layout    layout
	list      list
}

// A list is the state of WriteList.
type list struct {
	container  Term
	properties []IRI
	members    []byte // in Turtle, the object list of those whose links are yet to be written
}

func (l *list) addProperty(property IRI) {
	if !slices.Contains(l.properties, property) {
		l.properties = append(l.properties, property)
	}
}

func (l *list) release() { l.container, l.members = Term{}, l.members[:0] }

var writings = sync.Pool{New: func() any { return new(writing) }} //nolint:forbidigo // sync.Pool's signature

func (w *writing) release() {
	if cap(w.body)+cap(w.out)+cap(w.deferred)+cap(w.list.members) > 16*flushSize {
		return
	}
	w.layout.release()
	w.list.release()
	w.body, w.deferred = w.body[:0], w.deferred[:0]
	w.output, w.options, w.encoder, w.failure = nil, WriteOptions{}, nil, nil
	w.flushed, w.finished = false, false
	writings.Put(w)
}

func (w *writing) fail(err error) {
	if w.failure == nil {
		w.failure = err
	}
}

func (w *writing) refuse(what, why string) {
	w.fail(fmt.Errorf("cannot write %s in %v: %s", excerpt(what), w.syntax, why))
}

// flushIfFull flushes the body if it has grown large.
func (w *writing) flushIfFull() {
	if len(w.body) >= flushSize {
		w.flush()
	}
}

func (w *writing) flush() {
	if w.failure == nil {
		w.out = w.encoder.appendOutput(w.out[:0])
		w.flushed = true
		if len(w.out) > 0 {
			_, w.failure = w.output.Write(w.out)
		}
	}
	w.body = w.body[:0]
}

func (w *writing) put(text string) { w.body = append(w.body, text...) }

// writeInto redirects the output of write to the end of buffer.
func (w *writing) writeInto(buffer *[]byte, write func()) {
	w.body, *buffer = *buffer, w.body
	write()
	w.body, *buffer = *buffer, w.body
}

// deferRest writes the layout's remaining nodes to the buffer that follows the list.
func (w *writing) deferRest(write func(n int)) {
	w.writeInto(&w.deferred, func() {
		for n := range w.layout.unwritten {
			write(n)
		}
	})
}

// putDeferred moves the deferred nodes into the body.
func (w *writing) putDeferred() {
	w.body = append(w.body, w.deferred...)
	w.deferred = w.deferred[:0]
}

// newline starts a line with the given number of spaces.
func (w *writing) newline(indent int) { w.body = appendNewline(w.body, indent) }

func appendNewline(b []byte, indent int) []byte {
	const line = "\n                                "
	n := min(indent, len(line)-1)
	b = append(b, line[:1+n]...)
	for range indent - n {
		b = append(b, ' ')
	}
	return b
}

// check records an error unless d is valid RDF, and reports whether there is no error.
func (w *writing) check(d Description) bool {
	if !d.Subject.IsZero() {
		w.checkSubject(d.Subject)
	}
	for i := range d.Graph {
		t := &d.Graph[i]
		if t.Subject.form() != formIRI || !isHTTP(t.Subject.value) {
			w.checkSubject(t.Subject)
		}
		if !isHTTP(string(t.Predicate)) {
			w.checkIRI(string(t.Predicate))
		}
		switch t.Object.form() {
		case formNone:
			w.refuse(string(t.Predicate), "the property has no value")
		case formIRI:
			w.checkIRI(t.Object.value)
		case formTyped:
			w.checkIRI(t.Object.tag())
		case formLang:
			if !isLanguageTag(t.Object.tag()) {
				w.refuse(t.Object.tag(), "it is not a language tag")
			}
		}
	}
	return w.failure == nil
}

func (w *writing) checkSubject(t Term) {
	if t.form() == formIRI {
		w.checkIRI(t.value)
	} else if t.form() != formBlank {
		w.refuse(t.String(), "only an IRI or a blank node can be described")
	}
}

func (w *writing) checkIRI(iri string) {
	if !hasScheme(iri) {
		w.refuse(iri, "it is not an absolute IRI")
	}
}
