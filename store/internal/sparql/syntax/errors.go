package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
	"oslcd/rdf"
)

// A failure is the panic by which the first error leaves the parser. It never leaves the package.
type failure struct{ err *rdf.SyntaxError }

// catch runs parse and returns the error that ended it, if any.
func catch(parse func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			err = r.err
		default:
			panic(r)
		}
	}()
	parse()
	return nil
}

// fail ends the parse with an error at an offset.
func (l *lexer) fail(offset int, reason string) {
	at := advance(charset.Start, l.text[:offset])
	panic(failure{&rdf.SyntaxError{Line: at.Line, Column: at.Column, Reason: reason}})
}

// failLimit ends the parse at the token, which passes a limit. The format has a %d for it.
func (l *lexer) failLimit(format string, limit int) {
	l.fail(l.start, fmt.Sprintf(format, limit)+", which is the limit"+charset.Unsupported)
}

// expected ends the parse at the token, which is not what the grammar allows.
func (l *lexer) expected(what string) {
	if l.kind == endToken {
		l.expectedAt(l.start, what)
	}
	found := excerpt(l.text[l.start:l.end])
	if l.symbol == "<" {
		found += ", which starts no IRI: an IRI ends with '>', and holds no space and none of <\"{}|^`\\"
	}
	l.fail(l.start, "expected "+what+", found "+found)
}

// expectedAt ends the parse at a character inside a token.
func (l *lexer) expectedAt(offset int, what string) {
	found := "the end of the text"
	switch r, size := utf8.DecodeRuneInString(l.text[offset:]); {
	case r == '\n' || r == '\r':
		found = "the end of the line"
	case size > 0:
		found = strconv.QuoteRune(r)
	}
	l.fail(offset, "expected "+what+", found "+found)
}

// excerpt quotes the start of a text.
func excerpt(text string) string {
	const most = 40
	if utf8.RuneCountInString(text) > most {
		return fmt.Sprintf("%.*q…", most, text)
	}
	return strconv.Quote(text)
}

// advance returns the position after a text that starts at another.
func advance(at charset.Position, text string) charset.Position {
	if last := strings.LastIndexAny(text, "\r\n"); last >= 0 {
		at.Line += strings.Count(text, "\n") + strings.Count(text, "\r") - strings.Count(text, "\r\n")
		at.Column, text = 1, text[last+1:]
	}
	at.Column += utf8.RuneCountInString(text)
	return at
}
