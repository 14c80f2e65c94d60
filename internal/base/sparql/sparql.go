// Package sparql reads the two operations of SPARQL 1.1 Update that need no
// query: INSERT DATA and DELETE DATA.
//
// Their triples are Turtle, so this package only finds where each operation
// begins and ends, and has package rdf read what lies between.
package sparql

import (
	"errors"
	"io"
	"slices"
	"strconv"
	"strings"

	"oslcd/internal/base/charset"
	"oslcd/rdf"
)

// MediaType is the media type of an update.
const MediaType = "application/sparql-update"

// An Operation inserts triples, or deletes them.
type Operation struct {
	Delete  bool
	Triples rdf.Graph
}

// ReadUpdate reads an update's operations, in order. The prefixes of the options
// need no declaration. An error in the text is an *rdf.SyntaxError.
func ReadUpdate(r io.Reader, options rdf.ReadOptions) ([]Operation, error) {
	text, err := io.ReadAll(charset.NewSource(r, options.Charset))
	if err != nil {
		return nil, asSyntaxError(err)
	}
	s := &scanner{Source: charset.NewTextSource(string(text)), text: string(text), turtle: newTurtle(options.Prefixes)}
	if err := s.update(); err != nil {
		return nil, asSyntaxError(err)
	}
	graphs, err := s.turtle.read(options)
	if err != nil {
		return nil, err
	}
	operations := make([]Operation, len(s.starts))
	for i, h := range s.starts {
		operations[i] = Operation{h.deletes, graphs[i]}
		if h.deletes && slices.ContainsFunc(graphs[i], func(t rdf.Triple) bool { return t.Subject.IsBlank() || t.Object.IsBlank() }) {
			return nil, &rdf.SyntaxError{Line: h.Line, Column: h.Column, Reason: "expected no blank node in this DELETE DATA, since none can be named"}
		}
	}
	return operations, nil
}

func asSyntaxError(err error) error {
	if e, ok := errors.AsType[*charset.Error](err); ok {
		return &rdf.SyntaxError{Line: e.Line, Column: e.Column, Reason: e.Reason}
	}
	return err
}

// A scanner goes through an update, and passes on the parts that are Turtle.
type scanner struct {
	*charset.Source
	text   string
	turtle *turtle
	starts []operationStart
}

// A operationStart is the beginning of an operation.
type operationStart struct {
	charset.Position
	deletes bool
}

var (
	spaceBytes  = charset.Only(" \t\r\n")
	lineBytes   = charset.Between(0, 0xFF, "\r\n")
	letterBytes = charset.Only("abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ")
	prefixBytes = charset.Between('!', 0xFF, `:<>"'#{}\`)
	iriBytes    = charset.Between('!', 0xFF, `<>"{}`)
)

// next moves past white space and comments, and returns the byte after them.
func (s *scanner) next() int {
	for {
		switch c := s.Peek(0); {
		case c == '#':
			s.Skip(s.Span(1, lineBytes))
		case c >= 0 && spaceBytes[c]:
			s.Skip(1)
		default:
			return c
		}
	}
}

// otherKeywords begin the forms of SPARQL Update that are not supported.
var otherKeywords = []string{"WHERE", "WITH", "LOAD", "CLEAR", "CREATE", "DROP", "ADD", "MOVE", "COPY"}

// keyword moves past the next word if it is one of those given, and returns that one.
func (s *scanner) keyword(expected string, words ...string) (string, error) {
	const longest = 20
	s.next()
	n := s.Span(0, letterBytes)
	found := string(s.Window()[:min(n, longest)])
	switch word := strings.ToUpper(found); {
	case n == 0 && s.Peek(0) == '{' && slices.Contains(words, "DATA"):
		return "", s.Fail(0, "expected "+expected+", found '{'"+charset.Unsupported)
	case slices.Contains(otherKeywords, word):
		return "", s.Fail(0, "expected "+expected+", found "+strconv.Quote(found)+charset.Unsupported)
	case n == 0:
		return "", s.Expected(0, expected)
	case slices.Contains(words, word):
		s.Skip(n)
		return word, nil
	}
	return "", s.Fail(0, "expected "+expected+", found "+strconv.Quote(found))
}

func (s *scanner) update() error {
	for s.next() >= 0 {
		at, from := s.Position(), s.Consumed()
		word, err := s.keyword("PREFIX, BASE, INSERT DATA or DELETE DATA", "PREFIX", "BASE", "INSERT", "DELETE")
		switch word {
		case "PREFIX", "BASE":
			err = s.declaration(word == "PREFIX")
			s.turtle.add(s.text[from:s.Consumed()], at, s.Position())
		case "INSERT", "DELETE":
			s.starts = append(s.starts, operationStart{at, word == "DELETE"})
			err = s.operation()
		}
		if err != nil {
			return err
		}
	}
	return s.Err()
}

func (s *scanner) declaration(hasPrefix bool) error {
	s.next()
	if hasPrefix {
		s.Skip(s.Span(0, prefixBytes))
		if !s.Take(":") {
			return s.Expected(0, "a prefix that ends with ':'")
		}
	}
	if s.next() != '<' {
		return s.Expected(0, "an IRI between '<' and '>'")
	}
	return s.iri()
}

func (s *scanner) iri() error {
	s.Skip(s.Span(1, iriBytes))
	if !s.Take(">") {
		return s.Expected(0, "'>' or a character that an IRI may hold")
	}
	return nil
}

func (s *scanner) operation() error {
	if _, err := s.keyword("DATA (only INSERT DATA and DELETE DATA are taken)", "DATA"); err != nil {
		return err
	}
	s.next()
	if !s.Take("{") {
		return s.Expected(0, "'{'")
	}
	at, from := s.Position(), s.Consumed()
	ended, err := s.triples()
	if err != nil {
		return err
	}
	s.turtle.beginGraph()
	s.turtle.add(s.text[from:s.Consumed()], at, s.Position())
	if !ended {
		s.turtle.add(".", s.Position(), s.Position()) // which SPARQL need not have after the last triple
	}
	s.Skip(1)
	if s.next() >= 0 && !s.Take(";") {
		return s.Expected(0, "';' between operations")
	}
	return nil
}

// triples moves up to the brace that closes an operation, and reports whether
// its last statement, if there is one, ends with a dot.
func (s *scanner) triples() (ended bool, err error) {
	for ended = true; err == nil; {
		c := s.next()
		switch c {
		case '}':
			return ended, nil
		case -1:
			err = s.Expected(0, "'}'")
		case '{':
			err = s.Fail(0, "expected triples only, found '{' (GRAPH is not taken)"+charset.Unsupported)
		case '<':
			err = s.iri()
		case '"', '\'':
			err = s.quoted(string(rune(c)))
		default:
			s.character()
		}
		ended = c == '.'
	}
	return false, err
}

// character moves past a byte, and past the one that it escapes.
func (s *scanner) character() {
	s.Take(`\`)
	if s.Peek(0) >= 0 {
		s.Skip(1)
	}
}

func (s *scanner) quoted(quote string) error {
	if long := quote + quote + quote; s.HasAt(0, long) {
		quote = long
	}
	for s.Skip(len(quote)); !s.Take(quote); s.character() {
		if c := s.Peek(0); c < 0 || !lineBytes[c] && len(quote) == 1 {
			return s.Expected(0, quote+" to end the string")
		}
	}
	return nil
}
