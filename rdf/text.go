package rdf

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
)

var unescapedBytes = charset.Between(' ', '~', `"\`)

// String returns the term as N-Triples writes it, or "" for the zero Term.
func (t Term) String() string { return string(appendTerm(nil, t)) }

func appendTerm(b []byte, t Term) []byte {
	switch t.form() {
	case formIRI:
		return appendIRI(b, t.value)
	case formBlank:
		return appendLabel(append(b, "_:"...), t.value)
	case formString:
		return appendQuoted(b, t.value)
	case formLang:
		return append(append(appendQuoted(b, t.value), '@'), t.tag()...)
	case formTyped:
		return appendIRI(append(appendQuoted(b, t.value), "^^"...), t.tag())
	default:
		return b
	}
}

func appendIRI(b []byte, iri string) []byte {
	return append(append(append(b, '<'), escapeIRI(iri)...), '>')
}

// appendLabel writes a blank node's label as a name that every syntax accepts.
// Different labels give different names.
func appendLabel(b []byte, label string) []byte {
	if label == "" {
		return append(b, '_')
	}
	for i := range len(label) {
		if c := label[i]; letterBytes[c] || i > 0 && digitBytes[c] {
			b = append(b, c)
		} else {
			b = appendHex(append(b, '_'), c)
		}
	}
	return b
}

// appendQuoted writes a string in the form that Turtle, N-Triples and JSON share.
func appendQuoted(b []byte, text string) []byte {
	b = append(b, '"')
	for {
		n := unescapedBytes.Span(text)
		b = append(b, text[:n]...)
		if n == len(text) {
			return append(b, '"')
		}
		r, size := utf8.DecodeRuneInString(text[n:])
		text = text[n+size:]
		switch r {
		case '"', '\\':
			b = append(b, '\\', byte(r))
		case '\n':
			b = append(b, `\n`...)
		case '\r':
			b = append(b, `\r`...)
		case '\t':
			b = append(b, `\t`...)
		default:
			// Some readers take the last three for the end of a line.
			if r < ' ' || r == 0x7F || r == 0x85 || r == 0x2028 || r == 0x2029 {
				b = appendHex(appendHex(append(b, `\u`...), byte(r>>8)), byte(r))
			} else {
				b = utf8.AppendRune(b, r)
			}
		}
	}
}

func appendHex(b []byte, c byte) []byte {
	const hex = "0123456789ABCDEF"
	return append(b, hex[c>>4], hex[c&15])
}

// validUTF8 puts U+FFFD for each byte that is not UTF-8, as the writers do.
func validUTF8(text string) string {
	if utf8.ValidString(text) {
		return text
	}
	return string([]rune(text))
}

// isLanguageTag reports whether tag has the form that Turtle's grammar asks for.
func isLanguageTag(tag string) bool {
	allowed := letterBytes
	for part := range strings.SplitSeq(tag, "-") {
		if part == "" || !allowed.Covers(part) {
			return false
		}
		allowed = alphanumericBytes
	}
	return true
}

// isPlainInteger reports whether text is an integer in its canonical form.
func isPlainInteger(text string) bool {
	magnitude := strings.TrimPrefix(text, "-")
	return text == "0" || magnitude != "" && magnitude[0] != '0' && digitBytes.Covers(magnitude)
}

func isPlainBoolean(text string) bool { return text == "true" || text == "false" }

// excerpt quotes a piece of a document for a message.
func excerpt(text string) string {
	const most = 120
	if len(text) > most {
		text = strings.ToValidUTF8(text[:most], "") + "…"
	}
	return strconv.Quote(text)
}
