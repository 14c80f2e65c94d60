package rdf

import (
	"errors"
	"fmt"
	"io"
	"iter"
)

// WriteOptions adjust a Writer.
type WriteOptions struct {
	// Prefixes maps prefixes to namespaces. Only those that are used are declared.
	Prefixes map[string]string
	// Indent indents the JSON syntaxes. The others are always indented.
	Indent bool
	// Flat writes RDF/XML as top-level rdf:Description nodes only.
	Flat bool
	// Bare writes RDF/XML without rdf:RDF: the one description's node is the
	// document element. Writing fails if anything cannot be nested in it.
	Bare bool
	// Repeats tells which properties OSLC JSON writes as an array even when they
	// have one value, as it always does rdf:type.
	Repeats func(IRI) bool
}

// A Writer writes one document in UTF-8. It buffers: a small document reaches the
// underlying writer in one piece, on Close. After an error it writes no more,
// and every call returns that error. [Syntax.Carries] tells what can be written.
type Writer struct {
	*writing // nil once closed
	err      error
}

// An encoder writes one syntax into the body of a writing.
type encoder interface {
	describe(d Description)
	// beginList, member and endList write the parts of WriteList.
	beginList(d Description)
	member(d Description)
	endList()
	// finish ends the document.
	finish()
	// appendOutput appends the body to out, after what must be declared before it.
	appendOutput(out []byte) []byte
}

var errClosed = errors.New("rdf: the writer is closed")

// NewWriter returns a Writer of a document to w. Close must be called to end it.
func NewWriter(w io.Writer, syntax Syntax, options WriteOptions) *Writer {
	if !syntax.known() {
		return &Writer{err: fmt.Errorf("rdf: cannot write %v", syntax)}
	}
	state := writings.Get().(*writing)
	state.output, state.syntax, state.options = w, syntax, options
	if syntax != NTriples && syntax != NQuads {
		state.names.use(options.Prefixes)
	}
	switch syntax {
	case Turtle:
		state.encoder = &turtleEncoder{writing: state}
	case NTriples, NQuads:
		state.encoder = &lineEncoder{writing: state}
	case RDFXML:
		state.encoder = newXMLEncoder(state)
	case JSONLD:
		state.encoder = newLDEncoder(state)
	case OSLCJSON:
		state.encoder = newOSLCEncoder(state)
	}
	return &Writer{writing: state}
}

// Write adds a description, and may be called any number of times. d.Subject comes
// first; it may be zero, or have no triples. The values of a property keep their order.
//
// RDF/XML and OSLC JSON nest each node that d.Graph describes in the property that
// first refers to it. Nodes that are not reached so follow at the top level.
//
// Blank node labels hold for the whole document. But a blank node other than
// d.Subject that d.Graph describes and refers to exactly once may lose its label,
// as may one that only holds a link's label, so no other description may use those.
func (w *Writer) Write(d Description) error { return w.WriteNamed(Term{}, d) }

// WriteNamed is like Write, but N-Quads puts the triples in the named graph.
func (w *Writer) WriteNamed(name Term, d Description) error {
	if w.err != nil {
		return w.err
	}
	if w.syntax == NQuads && !name.IsZero() {
		w.graph = name
		w.checkSubject(name)
	}
	if w.check(d) {
		w.encoder.describe(d)
	}
	w.graph = Term{}
	w.err = w.failure
	return w.err
}

// WriteList writes d, which describes a container, and streams its members. The
// Subject of each member becomes a value of each of the properties on d.Subject.
// A member's Graph is not used after the next member is asked for.
//
// RDF/XML and the JSON syntaxes nest a member in the first property, which in
// JSON is always an array. An error from members is returned as it is.
func (w *Writer) WriteList(d Description, members iter.Seq2[Description, error], properties ...IRI) error {
	if w.err == nil {
		w.writeList(d, members, properties)
		w.err = w.failure
	}
	return w.err
}

func (w *Writer) writeList(d Description, members iter.Seq2[Description, error], properties []IRI) {
	if len(properties) == 0 {
		w.fail(errors.New("rdf: a list needs a property for its members"))
	}
	w.checkSubject(d.Subject)
	w.list.container, w.list.properties = d.Subject, w.list.properties[:0]
	for _, property := range properties {
		w.checkIRI(string(property))
		w.list.addProperty(property)
	}
	if !w.check(d) {
		return
	}
	w.encoder.beginList(d)
	for member, err := range members {
		if err != nil {
			w.fail(err)
		}
		w.checkSubject(member.Subject)
		if !w.check(member) {
			return
		}
		w.encoder.member(member)
		w.flushIfFull()
		if w.failure != nil {
			return
		}
	}
	w.encoder.endList()
}

// Close ends the document and writes what is buffered. It does not close the
// underlying writer.
func (w *Writer) Close() error {
	if w.writing == nil {
		if errors.Is(w.err, errClosed) {
			return nil
		}
		return w.err
	}
	if w.err == nil {
		w.encoder.finish()
		w.finished = true
		w.flush()
		w.err = w.failure
	}
	w.release()
	err := w.err
	w.writing = nil
	if err == nil {
		w.err = errClosed
	}
	return err
}
