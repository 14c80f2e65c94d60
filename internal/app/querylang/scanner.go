// Package querylang parses the two query languages, OSLC Query 3.0 and CM 1.0's
// oslc_cm.query, into the tree of package query. It knows syntax only: package
// listing decides what a name or a quoted value means for a given type.
package querylang

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"oslcd/internal/app/listing"
	"oslcd/internal/base/fault"
)

// A scanner reads the text of one parameter and enforces the limits. Methods that look for a
// token skip the white space before it, and take nothing else unless they find it.
type scanner struct {
	parameter string // its name, for messages
	text      string
	pos       int // in bytes
	limits    listing.Limits
	terms     int
	depth     int
}

func newScanner(parameter, text string, limits listing.Limits) (scanner, error) {
	s := scanner{parameter: parameter, text: text, limits: limits.OrDefault()}
	if len(text) > s.limits.Bytes {
		return s, fault.QueryTooLong.With(parameter, strconv.Itoa(len(text)), strconv.Itoa(s.limits.Bytes))
	}
	if !utf8.ValidString(text) {
		for i, c := range text {
			if c == utf8.RuneError && !strings.HasPrefix(text[i:], "\uFFFD") {
				return s, s.errorAt(i, fault.QueryNotUTF8)
			}
		}
	}
	return s, nil
}

// start skips white space and returns the offset of the next token.
func (s *scanner) start() int {
	for s.pos < len(s.text) {
		if c := s.text[s.pos]; c > ' ' && c < utf8.RuneSelf {
			break
		}
		c, size := utf8.DecodeRuneInString(s.text[s.pos:])
		if !unicode.IsSpace(c) {
			break
		}
		s.pos += size
	}
	return s.pos
}

func (s *scanner) atEnd() bool { return s.start() == len(s.text) }

// byteAt returns the byte at an offset, or 0 past the end.
func (s *scanner) byteAt(offset int) byte {
	if offset >= len(s.text) {
		return 0
	}
	return s.text[offset]
}

// peek returns the first byte of the next token, or 0 at the end.
func (s *scanner) peek() byte { return s.byteAt(s.start()) }

// accept takes a piece of punctuation.
func (s *scanner) accept(token string) bool {
	if !strings.HasPrefix(s.text[s.start():], token) {
		return false
	}
	s.pos += len(token)
	return true
}

// keyword takes a whole word, in any case.
func (s *scanner) keyword(word string) bool {
	end := s.start() + len(word)
	if end > len(s.text) || !strings.EqualFold(s.text[s.pos:end], word) || s.nameEnd(end) > end {
		return false
	}
	s.pos = end
	return true
}

func isDigit(c byte) bool  { return '0' <= c && c <= '9' }
func isLetter(c byte) bool { return 'a' <= c|0x20 && c|0x20 <= 'z' }

// nameEnd returns the end of the run of name characters that begins at an offset.
func (s *scanner) nameEnd(offset int) int {
	for offset < len(s.text) {
		c := s.text[offset]
		if isLetter(c) || isDigit(c) || c == ':' || c == '_' || c == '.' || c == '-' {
			offset++
			continue
		}
		if c < utf8.RuneSelf {
			break
		}
		wide, size := utf8.DecodeRuneInString(s.text[offset:])
		if !unicode.In(wide, unicode.Letter, unicode.Number, unicode.Mark) && wide != '·' {
			break
		}
		offset += size
	}
	return offset
}

// peekName returns the name that comes next, with its prefix and dots, or "".
func (s *scanner) peekName() string {
	if c := s.peek(); !isLetter(c) && c != '_' && c < utf8.RuneSelf {
		return ""
	}
	return s.text[s.pos:s.nameEnd(s.pos)]
}

// count counts the next token towards the limit on terms. A comparison and its first value
// are one term, so that a list may have as many values as the limit.
func (s *scanner) count() error {
	s.terms++
	if s.terms > s.limits.Terms {
		return s.errorAt(s.start(), fault.QueryTooManyTerms.With(strconv.Itoa(s.limits.Terms)))
	}
	return nil
}

// descend enters the levels that open at an offset; the caller takes them off
// depth again. Every recursion of the grammars passes through here.
func (s *scanner) descend(offset, levels int) error {
	s.depth += levels
	if s.depth > s.limits.Depth {
		return s.errorAt(offset, fault.QueryTooDeep.With(strconv.Itoa(s.limits.Depth)))
	}
	return nil
}

// position turns an offset into what people count: characters, from 1.
func (s *scanner) position(offset int) string {
	return strconv.Itoa(utf8.RuneCountInString(s.text[:offset]) + 1)
}

// errorAt returns cause as an error about the place at an offset.
func (s *scanner) errorAt(offset int, cause error) error {
	return fault.QueryAt.With(s.parameter, s.position(offset)).Because(cause)
}

// unexpected returns the error that the next token is not the expected one.
func (s *scanner) unexpected(expected error) error {
	if s.atEnd() {
		return fault.QueryEnded.With(s.parameter, s.position(s.pos)).Because(expected)
	}
	found := s.text[s.pos:s.nameEnd(s.pos)]
	if found == "" {
		c, _ := utf8.DecodeRuneInString(s.text[s.pos:])
		found = string(c)
		if !unicode.IsPrint(c) {
			found = fmt.Sprintf("%U", c)
		}
	}
	return fault.QueryFound.With(s.parameter, s.position(s.pos), found).Because(expected)
}

// finish refuses whatever is left of the text.
func (s *scanner) finish(expected *fault.Message) error {
	if !s.atEnd() {
		return s.unexpected(expected)
	}
	return nil
}

// expect takes a token that must come next. The message has a placeholder for it.
func (s *scanner) expect(token string, expected *fault.Message) error {
	if !s.accept(token) {
		return s.unexpected(expected.With(token))
	}
	return nil
}
