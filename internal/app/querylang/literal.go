package querylang

import (
	"strings"

	"oslcd/internal/base/fault"
	"oslcd/internal/base/terms"
	"oslcd/rdf"
	"oslcd/vocab"
)

// delimited takes the next token, a "string" or a <URI>, and returns what stands
// between its delimiters, still escaped.
func (s *scanner) delimited(closer byte) (string, error) {
	open := s.start()
	for s.pos++; s.pos < len(s.text); s.pos++ {
		c := s.text[s.pos]
		if c == closer {
			s.pos++
			return s.text[open+1 : s.pos-1], nil
		}
		if c == s.text[open] {
			break // a second <, so the first lacks its >
		}
		if c == '\\' && s.pos+1 < len(s.text) {
			s.pos++
		}
	}
	return "", s.unexpected(fault.ExpectedClosing.With(string(closer), s.text[open:open+1], s.position(open)))
}

// unescape drops the backslash before each of the special characters. Any other
// backslash stands for itself, as the sender of "C:\temp" means it to.
func unescape(raw, special string) string {
	if !strings.Contains(raw, `\`) {
		return raw
	}
	var text strings.Builder
	text.Grow(len(raw))
	for i := 0; i < len(raw); i++ {
		if raw[i] == '\\' && i+1 < len(raw) && strings.IndexByte(special, raw[i+1]) >= 0 {
			i++
		}
		text.WriteByte(raw[i])
	}
	return text.String()
}

// quoted takes the string that comes next.
func (s *scanner) quoted() (string, error) {
	raw, err := s.delimited('"')
	return unescape(raw, `"\`), err
}

// uri takes the <URI> that comes next.
func (s *scanner) uri() (rdf.IRI, error) {
	raw, err := s.delimited('>')
	return terms.Undraft(rdf.IRI(unescape(raw, `>\`))), err
}

// absoluteURI takes a <URI> that has a scheme.
func (s *scanner) absoluteURI() (rdf.IRI, error) {
	start := s.start()
	if s.peek() != '<' {
		return "", s.unexpected(fault.ExpectedURI)
	}
	iri, err := s.uri()
	if err == nil && !hasScheme(string(iri)) {
		return "", s.errorAt(start, fault.ExpectedURI)
	}
	return iri, err
}

func hasScheme(uri string) bool {
	colon := strings.IndexAny(uri, ":/?# ")
	return colon > 0 && uri[colon] == ':' && isLetter(uri[0])
}

func (s *scanner) digitsEnd(offset int) int {
	for isDigit(s.byteAt(offset)) {
		offset++
	}
	return offset
}

func (s *scanner) signEnd(offset int) int {
	if c := s.byteAt(offset); c == '+' || c == '-' {
		return offset + 1
	}
	return offset
}

// peekNumber returns the number that the next token begins with, or the zero Term.
func (s *scanner) peekNumber() rdf.Term {
	first := s.signEnd(s.start())
	end, datatype := s.digitsEnd(first), vocab.XSDInteger
	digits := end - first
	if s.byteAt(end) == '.' {
		end, datatype = s.digitsEnd(end+1), vocab.XSDDecimal
		digits = end - first - 1
	}
	if digits == 0 {
		return rdf.Term{}
	}
	if exponent := s.signEnd(end + 1); s.byteAt(end)|0x20 == 'e' && isDigit(s.byteAt(exponent)) {
		end, datatype = s.digitsEnd(exponent), vocab.XSDDouble
	}
	return rdf.Typed(s.text[s.pos:end], datatype)
}

// peekBoolean returns the boolean that the next token begins with, or the zero Term.
func (s *scanner) peekBoolean() rdf.Term {
	rest := s.text[s.start():]
	for _, word := range [...]string{"true", "false"} {
		if len(rest) >= len(word) && strings.EqualFold(rest[:len(word)], word) {
			return rdf.Typed(word, vocab.XSDBoolean)
		}
	}
	return rdf.Term{}
}

// languageTag takes the tag that follows an @.
func (s *scanner) languageTag() (string, error) {
	start := s.start()
	for isLetter(s.byteAt(s.pos)) {
		s.pos++
	}
	if s.pos == start {
		return "", s.unexpected(fault.ExpectedLanguage)
	}
	alphanumeric := func(offset int) bool { return isLetter(s.byteAt(offset)) || isDigit(s.byteAt(offset)) }
	for alphanumeric(s.pos) || s.byteAt(s.pos) == '-' && alphanumeric(s.pos+1) {
		s.pos++
	}
	return s.text[start:s.pos], nil
}
