package rdfio

import (
	"fmt"
	"io"
	"strings"

	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
)

// A Loss counts the triples of one document that its syntax cannot write as they
// are stored, such as those with the property <http://example.org/123> in RDF/XML.
type Loss struct {
	Syntax  rdf.Syntax
	Omitted int // left out
	Altered int // written with U+FFFD in the place of a character
	first   rdf.Triple
}

// Any reports whether a triple was left out or altered.
func (l *Loss) Any() bool { return l.Omitted+l.Altered > 0 }

// Filter returns the triples that the syntax can write, reusing the memory of g, and
// counts what is lost. The IRIs must be absolute.
func (l *Loss) Filter(g rdf.Graph) rdf.Graph {
	kept := g[:0]
	for i, t := range g {
		written, ok := l.Syntax.Carries(t)
		if ok && written == t && len(kept) == i {
			kept = g[:i+1]
			continue
		}
		if ok {
			kept = append(kept, written)
		}
		if ok && (written == t || written == asNTriples(t)) { // every syntax percent-encodes a space in an IRI
			continue
		}
		if !l.Any() {
			l.first = t
		}
		if ok {
			l.Altered++
		} else {
			l.Omitted++
		}
	}
	return kept
}

func asNTriples(t rdf.Triple) rdf.Triple {
	written, _ := rdf.NTriples.Carries(t)
	return written
}

// String tells a user what was lost, and how to get a complete copy.
func (l *Loss) String() string {
	text := fmt.Sprintf("this copy is incomplete, since %v cannot write every triple: %d left out, %d with U+FFFD in the place of a character. "+
		"The first is the property %v of %v",
		l.Syntax, l.Omitted, l.Altered, l.first.Predicate.Term(), l.first.Subject)
	if l.Syntax == rdf.RDFXML || l.Syntax == rdf.OSLCJSON {
		text += ". N-Quads, N-Triples, Turtle and JSON-LD lose nothing"
	}
	return text
}

// WriteComment writes a warning about a loss after the end of an RDF/XML document. JSON has no comments.
func (l *Loss) WriteComment(w io.Writer) error {
	if !l.Any() || l.Syntax != rdf.RDFXML {
		return nil
	}
	text := strings.ReplaceAll(xmltext.Clean(l.String()), "--", "-%2D") // an IRI may hold what ends a comment
	_, err := io.WriteString(w, "<!-- Warning: "+text+". -->\n")
	return err
}
