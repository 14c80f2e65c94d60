package rdf

import (
	"io"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
)

var (
	spaceBytes    = charset.Only(" \t\r\n")
	lineBytes     = charset.Between(0, 0xFF, "\r\n")
	stringBytes   = charset.Between(0, 0xFF, "\"'\\\r\n")
	languageBytes = charset.Only(letters + digits + "-")
	nameBytes     = charset.Only(letters + digits + "_-")
)

// A lexer reads the tokens that Turtle, N-Triples and N-Quads share.
type lexer struct {
	*reading
	interner
	scratch []byte
}

func newLexer(r *reading, input io.Reader) lexer {
	r.source = charset.NewSource(input, r.options.Charset)
	return lexer{reading: r}
}

// skip moves past comments and the given white space, and returns the next byte.
func (l *lexer) skip(space *charset.ByteSet) int {
	for {
		switch c := l.source.Peek(0); {
		case c == '#':
			l.source.Skip(l.source.Span(1, lineBytes))
		case c >= 0 && space[c]:
			l.source.Skip(1)
		default:
			return c
		}
	}
}

// end returns what step returns when no text is left.
func (l *lexer) end() error {
	if err := l.source.Err(); err != nil {
		return err
	}
	return io.EOF
}

// iriReference reads IRIREF, whose '<' is next, and resolves it.
func (l *lexer) iriReference(base string) (IRI, error) {
	s := l.source
	n := s.Span(1, iriBytes)
	var text string
	if s.Peek(n) == '>' {
		text = l.intern(s.Window()[1:n])
	} else {
		var err error
		if text, n, err = l.escapedIRI(n); err != nil {
			return "", err
		}
	}
	iri, err := l.absolute(base, text)
	if err != nil {
		return "", s.Fail(0, err.Error())
	}
	s.Skip(n + 1)
	return iri, nil
}

// escapedIRI reads on from offset n, and returns the text and the offset of its '>'.
func (l *lexer) escapedIRI(n int) (string, int, error) {
	s := l.source
	l.scratch = append(l.scratch[:0], s.Window()[1:n]...)
	for s.Peek(n) == '\\' {
		r, size, err := l.codePoint(n)
		if err != nil {
			return "", 0, err
		}
		if r < utf8.RuneSelf && !iriBytes[r] {
			return "", 0, s.Fail(n, "expected a character that an IRI may hold, found an escaped "+excerpt(string(r)))
		}
		from := n + size
		n = s.Span(from, iriBytes)
		l.scratch = append(utf8.AppendRune(l.scratch, r), s.Window()[from:n]...)
	}
	if s.Peek(n) != '>' {
		return "", 0, s.Expected(n, "'>' or a character that an IRI may hold")
	}
	return string(l.scratch), n, nil
}

// codePoint reads UCHAR at offset n, and returns its character and its length.
func (l *lexer) codePoint(n int) (rune, int, error) {
	count := 4
	switch l.source.Peek(n + 1) {
	case 'u':
	case 'U':
		count = 8
	default:
		return 0, 0, l.source.Expected(n+1, `an escape such as \u00E9 after '\'`)
	}
	r, err := hexAt(l.source, n+2, count)
	if err == nil && !utf8.ValidRune(r) {
		err = l.source.Fail(n, "expected an escape that names a Unicode character")
	}
	return r, 2 + count, err
}

// hexAt reads a number of count hexadecimal digits at an offset.
func hexAt(s *charset.Source, offset, count int) (rune, error) {
	var r rune
	for i := offset; i < offset+count; i++ {
		switch c := rune(s.Peek(i)); {
		case '0' <= c && c <= '9':
			r = r<<4 | (c - '0')
		case 'a' <= c|0x20 && c|0x20 <= 'f':
			r = r<<4 | (c | 0x20 - 'a' + 10)
		default:
			return 0, s.Expected(i, "a hexadecimal digit")
		}
	}
	return r, nil
}

// quoted reads a string between delimiters of one or three quotes.
func (l *lexer) quoted(delimiter string) (string, error) {
	s := l.source
	s.Skip(len(delimiter))
	text := l.scratch[:0]
	for {
		n := s.Span(0, stringBytes)
		if len(text) == 0 && s.HasAt(n, delimiter) {
			whole := string(s.Window()[:n])
			s.Skip(n + len(delimiter))
			return whole, nil
		}
		text = append(text, s.Window()[:n]...)
		s.Skip(n)
		switch c := s.Peek(0); {
		case s.Take(delimiter):
			l.scratch = text
			return string(text), nil
		case c == '\\':
			r, err := l.escape()
			if err != nil {
				return "", err
			}
			text = utf8.AppendRune(text, r)
		case c < 0 || !lineBytes[c] && len(delimiter) == 1:
			return "", s.Expected(0, delimiter+" to end the string")
		default:
			text = append(text, byte(c))
			s.Skip(1)
		}
	}
}

// escape reads ECHAR or UCHAR.
func (l *lexer) escape() (rune, error) {
	if i := strings.IndexByte(`tbnrf"'\`, byte(l.source.Peek(1))); i >= 0 {
		l.source.Skip(2)
		return rune("\t\b\n\r\f\"'\\"[i]), nil
	}
	r, size, err := l.codePoint(0)
	if err == nil {
		l.source.Skip(size)
	}
	return r, err
}

// language reads LANGTAG, whose '@' is next.
func (l *lexer) language() (string, error) {
	n := l.source.Span(1, languageBytes)
	tag := l.intern(l.source.Window()[1:n])
	if !isLanguageTag(tag) {
		return "", l.source.Fail(1, notALanguage(tag))
	}
	l.source.Skip(n)
	return tag, nil
}

func notALanguage(tag string) string {
	return `expected a language tag such as "en" or "de-CH", found ` + excerpt(tag)
}

// nameEnd returns the offset after the PN_CHARS and inner dots from offset n on.
// Turtle took its name characters from XML.
func (l *lexer) nameEnd(n int) int {
	for end := n; ; {
		if after := l.source.Span(n, nameBytes); after > n {
			n, end = after, after
		}
		r, size := l.source.PeekRune(n)
		if !xmltext.IsNameChar(r) {
			return end
		}
		n += size
		if r != '.' {
			end = n
		}
	}
}

// blankLabel reads BLANK_NODE_LABEL, whose '_' is next.
func (l *lexer) blankLabel() (Term, error) {
	s := l.source
	if s.Peek(1) != ':' {
		return Term{}, s.Expected(1, "':' after '_'")
	}
	if r, _ := s.PeekRune(2); !xmltext.IsNameStart(r) && !isDigit(int(r)) {
		return Term{}, s.Expected(2, "a blank node's label")
	}
	n := l.nameEnd(2)
	label := l.intern(s.Window()[2:n])
	s.Skip(n)
	return Blank(label), nil
}

func isDigit(c int) bool { return '0' <= c && c <= '9' }
