package rdf

import (
	"errors"
	"fmt"
	"hash/maphash"
	"io"
	"maps"

	"oslcd/internal/base/charset"
)

const defaultMaxDepth = 64

// ReadOptions adjust a Reader. The zero value reads UTF-8 with absolute IRIs.
type ReadOptions struct {
	// Base resolves relative IRIs, by RFC 3986 and without normalising. With no
	// base a relative IRI is a syntax error, as it always is in N-Triples and N-Quads.
	Base IRI
	// Charset names the encoding, as Content-Type does. A byte-order mark wins
	// over it, and it wins over an XML declaration.
	Charset string
	// MaxDepth limits the nesting of brackets or elements. 0 means 64.
	MaxDepth int
	// Prefixes maps prefixes to namespaces for OSLC JSON. The document's own win.
	Prefixes map[string]string
}

// A SyntaxError says where a document is faulty, passes a limit or uses a feature that
// is not supported. In the last two cases its Reason ends in "(not supported)".
type SyntaxError struct {
	Line, Column int    // both count from 1; columns count characters
	Reason       string // what was expected, or which limit was passed
}

// Error returns the position and the reason.
func (e *SyntaxError) Error() string {
	return fmt.Sprintf("line %d, column %d: %s", e.Line, e.Column, e.Reason)
}

// A Reader reads the quads of one document. It never opens a file or an address
// that the document names. The JSON syntaxes are held in memory whole, and the
// others one statement or top-level node at a time.
//
// A document that would take far more memory or time than its size suggests, through
// entities, prefixes, contexts or sheer density, is refused with a *SyntaxError.
//
// Blank nodes keep their labels. Those without one get a label that none of the
// document's can equal. Labels from different documents may well be equal.
type Reader struct {
	reading
	parser parser
	taken  int // how much of the queue has been returned
	line   int
	err    error
}

// A parser reads one syntax.
type parser interface {
	// step reads on, and queues the quads that it finds. It returns io.EOF at the end.
	step() error
}

// NewReader returns a Reader of the document in r.
func NewReader(r io.Reader, syntax Syntax, options ReadOptions) *Reader {
	if options.MaxDepth <= 0 {
		options.MaxDepth = defaultMaxDepth
	}
	options.Base = IRI(escapeIRI(string(options.Base)))
	reader := &Reader{reading: reading{options: options}}
	switch syntax {
	case Turtle:
		reader.parser = newTurtleParser(&reader.reading, r)
	case NTriples, NQuads:
		reader.parser = &lineParser{lexer: newLexer(&reader.reading, r), quads: syntax == NQuads}
	case RDFXML:
		reader.parser = newXMLParser(&reader.reading, r)
	case JSONLD:
		reader.parser = newJSONParser(&reader.reading, r, readJSONLD)
	case OSLCJSON:
		reader.parser = newJSONParser(&reader.reading, r, readOSLCJSON)
	default:
		reader.err = fmt.Errorf("rdf: cannot read %v", syntax)
	}
	return reader
}

// Next returns the next quad, or io.EOF after the last. A fault in the document is
// a *SyntaxError, and an error of the underlying reader comes back wrapped.
func (r *Reader) Next() (Quad, error) {
	for r.taken == len(r.queue) {
		if r.err != nil {
			return Quad{}, r.err
		}
		r.queue, r.taken = r.queue[:0], 0
		err := r.parser.step()
		if r.limitErr != nil {
			err = r.limitErr
		}
		if err != nil {
			r.stop(err)
		}
	}
	next := &r.queue[r.taken]
	r.taken++
	r.line = next.line
	return next.Quad, nil
}

func (r *Reader) stop(err error) {
	if err == io.EOF { //nolint:errorlint // only a bare EOF is a normal end
		r.err = err
		return
	}
	r.queue = nil
	// A read error takes precedence over the syntax error that the truncated input caused.
	if readErr := r.source.Err(); readErr != nil {
		err = readErr
	}
	if fault, ok := errors.AsType[*charset.Error](err); ok {
		r.err = &SyntaxError{fault.Line, fault.Column, fault.Reason}
	} else {
		r.err = fmt.Errorf("reading the document: %w", err)
	}
}

// Line returns the line of the quad that Next last returned, or 0 if it is unknown.
func (r *Reader) Line() int { return r.line }

// Prefixes returns the prefixes that a Turtle document has declared so far. In
// other syntaxes it returns nil.
func (r *Reader) Prefixes() map[string]string {
	if turtle, ok := r.parser.(*turtleParser); ok {
		return maps.Clone(turtle.prefixes)
	}
	return nil
}

// ReadGraph reads a whole document. It merges all its graphs, keeps its order
// and removes duplicates.
func ReadGraph(r io.Reader, syntax Syntax, options ReadOptions) (Graph, error) {
	var graph Graph
	reader := NewReader(r, syntax, options)
	for {
		quad, err := reader.Next()
		if err == io.EOF { //nolint:errorlint // only a bare EOF is a normal end
			return withoutDuplicates(graph), nil
		}
		if err != nil {
			return nil, err
		}
		graph = append(graph, quad.Triple)
	}
}

// withoutDuplicates keeps the first of equal triples, in place.
func withoutDuplicates(g Graph) Graph {
	kept, seed := g[:0], maphash.MakeSeed()
	// Hashes and indexes take an eighth of the memory that a set of triples would.
	places := make(map[uint64]int, len(g))
	for _, t := range g {
		for hash := maphash.Comparable(seed, t); ; hash++ {
			place, taken := places[hash]
			if !taken {
				places[hash] = len(kept)
				kept = append(kept, t)
			}
			if !taken || kept[place] == t {
				break
			}
		}
	}
	return kept
}
