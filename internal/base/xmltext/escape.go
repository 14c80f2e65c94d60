package xmltext

import (
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
)

var (
	plainText      = charset.Between(' ', 0x7F, "&<>")
	plainAttribute = charset.Between(' ', 0x7F, `&<"`)
	references     = [...]string{'&': "&amp;", '<': "&lt;", '>': "&gt;", '"': "&quot;", '\t': "&#x9;", '\n': "&#xA;", '\r': "&#xD;"}
)

// isChar reports whether an XML 1.0 document can hold r.
func isChar(r rune) bool {
	if r < ' ' {
		return r == '\t' || r == '\n' || r == '\r'
	}
	return utf8.ValidRune(r) && r != 0xFFFE && r != 0xFFFF
}

// Clean puts U+FFFD for whatever XML 1.0 cannot hold, as AppendText and AppendAttribute do.
func Clean(text string) string {
	if charset.IsPrintableASCII(text) {
		return text
	}
	return strings.Map(func(r rune) rune {
		if !isChar(r) {
			return utf8.RuneError
		}
		return r
	}, text)
}

// AppendText appends text as the content of an element, in canonical form.
func AppendText(b []byte, text string) []byte { return appendEscaped(b, text, false) }

// AppendAttribute appends text as a value between double quotes, in canonical form.
func AppendAttribute(b []byte, text string) []byte { return appendEscaped(b, text, true) }

func appendEscaped(b []byte, text string, attribute bool) []byte {
	plain := plainText
	if attribute {
		plain = plainAttribute
	}
	for {
		n := plain.Span(text)
		b = append(b, text[:n]...)
		if n == len(text) {
			return b
		}
		r, size := utf8.DecodeRuneInString(text[n:])
		text = text[n+size:]
		switch {
		case !isChar(r):
			b = utf8.AppendRune(b, utf8.RuneError)
		case r >= utf8.RuneSelf || !attribute && (r == '\t' || r == '\n'):
			b = utf8.AppendRune(b, r)
		default:
			b = append(b, references[r]...)
		}
	}
}
