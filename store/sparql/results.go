package sparql

import (
	"errors"
	"io"
	"sync"

	"oslcd/rdf"
)

// A Format is one of the W3C's formats for the results of SELECT and ASK. All are written in UTF-8.
type Format uint8

// The formats of results.
const (
	JSON Format = iota + 1
	XML
	CSV // has the terms' text alone, without datatypes or languages
	TSV
)

// MediaType returns the format's media type, without parameters, or "" for an unknown format.
func (f Format) MediaType() string {
	if layout := f.layout(); layout != nil {
		return layout.mediaType
	}
	return ""
}

var (
	errResultFormat   = errors.New("sparql: unknown format of results")
	errWriterClosed   = errors.New("sparql: the writer is closed")
	errSolutionLength = errors.New("sparql: a solution needs one term for each variable")
)

// resultFlushBytes is how much a Writer collects before it writes.
const resultFlushBytes = 32 << 10

var resultBuffers = sync.Pool{New: func() any { return new([]byte) }} //nolint:forbidigo // sync.Pool asks for it

// A Writer writes the solutions of a SELECT query as they come. Its output is always
// well-formed: what a format cannot hold becomes U+FFFD, and blank nodes get labels that
// Turtle allows. After an error, every call returns that error.
type Writer struct {
	out     io.Writer
	layout  *resultLayout
	keys    []string // what comes before each variable's term
	buffer  *[]byte
	started bool
	err     error
}

// NewWriter returns a Writer for solutions with the variables, which are named without "?".
// It buffers its output, which is complete only after Close.
func NewWriter(w io.Writer, f Format, variables []string) *Writer {
	layout := f.layout()
	if layout == nil {
		return &Writer{err: errResultFormat}
	}
	buffer := resultBuffers.Get().(*[]byte)
	keys := make([]string, len(variables))
	if layout.appendKey != nil {
		for i, name := range variables {
			*buffer = layout.appendKey((*buffer)[:0], name)
			keys[i] = string(*buffer)
		}
	}
	*buffer = layout.appendHead((*buffer)[:0], variables)
	return &Writer{out: w, layout: layout, keys: keys, buffer: buffer}
}

// Write writes a solution, which has a term for each variable. The zero Term is unbound.
// It does not keep the slice.
func (w *Writer) Write(solution []rdf.Term) error {
	if w.err == nil && len(solution) != len(w.keys) {
		w.err = errSolutionLength
	}
	if w.err != nil {
		return w.err
	}
	l := w.layout
	if w.started {
		*w.buffer = append(*w.buffer, l.betweenSolutions...)
	}
	w.started = true
	b := append(*w.buffer, l.beforeSolution...)
	separator := ""
	for i, term := range solution {
		if term.IsZero() && l.appendKey != nil {
			continue
		}
		b = append(append(b, separator...), w.keys[i]...)
		separator = l.betweenTerms
		if !term.IsZero() {
			b = l.appendTerm(b, term)
		}
		if len(b) >= resultFlushBytes {
			b = w.flush(b)
		}
	}
	b = append(b, l.afterSolution...)
	if len(b) >= resultFlushBytes {
		b = w.flush(b)
	}
	*w.buffer = b
	return w.err
}

// flush writes b and returns it emptied.
func (w *Writer) flush(b []byte) []byte {
	if w.err == nil && len(b) > 0 {
		_, w.err = w.out.Write(b)
	}
	return b[:0]
}

// Close ends the results and writes what is buffered. It does not close the underlying writer.
func (w *Writer) Close() error {
	if w.buffer != nil {
		*w.buffer = w.flush(append(*w.buffer, w.layout.end...))
		if cap(*w.buffer) <= 4*resultFlushBytes {
			resultBuffers.Put(w.buffer)
		}
		w.buffer = nil
	}
	if w.err == nil || errors.Is(w.err, errWriterClosed) {
		w.err = errWriterClosed
		return nil
	}
	return w.err
}

// WriteBoolean writes the answer to an ASK query. The W3C defines none for CSV and TSV,
// which get a table with the one variable _askResult.
func WriteBoolean(w io.Writer, f Format, answer bool) error {
	layout := f.layout()
	if layout == nil {
		return errResultFormat
	}
	text := "false"
	if answer {
		text = "true"
	}
	_, err := io.WriteString(w, layout.beforeBoolean+text+layout.afterBoolean)
	return err
}
