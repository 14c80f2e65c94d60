package sparql

import (
	"crypto/rand"
	"errors"
	"io"
	"sort"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/rdf"
)

// A turtle is one Turtle document that is put together from the pieces of an
// update. Reading them as one keeps prefixes, blank node labels and the reader's
// limits in force from one operation to the next.
type turtle struct {
	text   strings.Builder
	line   int // on which the next piece begins
	pieces []piece
	marker rdf.IRI // of the triple that begins a graph; random, so that no update can contain it
	graphs int
}

// A piece begins a line of the document, and comes from a place in the update.
type piece struct {
	line int
	from charset.Position
}

func newTurtle(prefixes map[string]string) *turtle {
	t := &turtle{line: 1, marker: rdf.IRI("urn:marker:" + rand.Text())}
	for prefix, namespace := range prefixes {
		t.add("PREFIX "+prefix+": "+rdf.IRI(namespace).Term().String(), charset.Start, charset.Start)
	}
	return t
}

func (t *turtle) add(text string, from, to charset.Position) {
	t.pieces = append(t.pieces, piece{t.line, from})
	t.text.WriteString(text)
	t.text.WriteString(" \n") // the space keeps a CR at the end from joining the LF
	t.line += to.Line - from.Line + 1
}

func (t *turtle) beginGraph() {
	t.graphs++
	t.text.WriteString("[] <" + string(t.marker) + "> 0 .\n")
	t.line++
}

// read returns the triples of each graph.
func (t *turtle) read(options rdf.ReadOptions) (graphs []rdf.Graph, err error) {
	options.Charset = "utf-8"
	for reader := rdf.NewReader(strings.NewReader(t.text.String()), rdf.Turtle, options); ; {
		quad, err := reader.Next()
		switch {
		case errors.Is(err, io.EOF) && len(graphs) == t.graphs:
			return graphs, nil
		case err == nil && quad.Predicate == t.marker:
			graphs = append(graphs, nil)
		case err == nil && len(graphs) > 0:
			graphs[len(graphs)-1] = append(graphs[len(graphs)-1], quad.Triple)
		default:
			return nil, t.withPosition(err)
		}
	}
}

// withPosition returns the reader's error with its position in the update.
func (t *turtle) withPosition(err error) error {
	e, ok := errors.AsType[*rdf.SyntaxError](err)
	if !ok {
		return &rdf.SyntaxError{Line: 1, Column: 1, Reason: "expected all triples between the braces of an operation"}
	}
	p := t.pieces[max(0, sort.Search(len(t.pieces), func(i int) bool { return t.pieces[i].line > e.Line })-1)]
	if e.Line == p.line {
		e.Column += p.from.Column - 1
	}
	e.Line = max(1, e.Line+p.from.Line-p.line)
	return e
}
