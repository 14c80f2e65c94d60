package syntax

import (
	"strconv"
	"strings"
	"unicode/utf8"

	"oslcd/internal/base/charset"
	"oslcd/internal/base/xmltext"
	"oslcd/rdf"
	"oslcd/vocab"
)

const (
	letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"
	digits  = "0123456789"
)

var (
	letterBytes       = charset.Only(letters)
	digitBytes        = charset.Only(digits)
	hexBytes          = charset.Only(digits + "ABCDEFabcdef")
	alphanumericBytes = charset.Only(letters + digits)
	wordBytes         = charset.Only(letters + digits + "_")
	lineBytes         = charset.Between(0, 0xFF, "\r\n")
	stringBytes       = charset.Between(0, 0xFF, "\"'\\\r\n")
	iriBytes          = charset.Between('!', 0xFF, "<>\"{}|^`\\")
	localEscapeBytes  = charset.Only("_~.-!$&'()*+,;=/?#@%")
)

type tokenKind uint8

const (
	endToken    tokenKind = iota
	symbolToken           // a keyword, or punctuation
	iriToken
	prefixedToken
	blankToken
	varToken
	stringToken
	languageToken
	numberToken
)

type token struct {
	kind       tokenKind
	start, end int
	symbol     string  // of a symbolToken; a word other than "a" is in upper case
	value      string  // of the other kinds, without delimiters and escapes
	prefix     string  // of a prefixedToken, whose value is the local name
	datatype   rdf.IRI // of a numberToken
}

// A lexer reads one token ahead. A copy of it is a place to return to.
//
// Escapes of code points are read in strings, IRIs and names. They never stand for punctuation,
// so an escaped quote does not end its string.
type lexer struct {
	text string
	token
	previousEnd    int // where the token before ends
	noPrefixBefore int // no prefixed name starts between the token and this offset
}

// byteAt returns the byte at an offset, or 0 after the end.
func (l *lexer) byteAt(i int) byte {
	if i < len(l.text) {
		return l.text[i]
	}
	return 0
}

// span returns the first offset, from i on, whose byte is not in the set.
func (l *lexer) span(i int, set *charset.ByteSet) int { return i + set.Span(l.text[i:]) }

// next moves to the next token.
func (l *lexer) next() {
	i := l.skipSpace(l.end)
	l.previousEnd = l.end
	l.token = token{start: i, end: i}
	if i == len(l.text) {
		return
	}
	switch c := l.text[i]; c {
	case '?', '$':
		l.scanVariable()
	case '<':
		l.scanIRI()
	case '"', '\'':
		l.scanString()
	case '@':
		l.scanLanguage()
	case '_':
		l.scanBlank()
	case '+', '-', '.', '0', '1', '2', '3', '4', '5', '6', '7', '8', '9':
		l.scanNumber()
	case '{', '}', '(', ')', '[', ']', ',', ';', '*', '/', '=', '!', '>', '&', '|', '^':
		l.scanPunctuation()
	default:
		l.scanName()
	}
}

func (l *lexer) skipSpace(i int) int {
	for {
		switch l.byteAt(i) {
		case ' ', '\t', '\r', '\n':
			i++
		case '#':
			i = l.span(i, lineBytes)
		default:
			return i
		}
	}
}

func (l *lexer) scanPunctuation() {
	l.end = l.start + 1
	switch l.text[l.start:min(l.start+2, len(l.text))] {
	case "!=", "<=", ">=", "&&", "||", "^^":
		l.end++
	}
	l.kind, l.symbol = symbolToken, l.text[l.start:l.end]
}

// scanIRI reads IRIREF or, if there is none, the operator that starts like one.
func (l *lexer) scanIRI() {
	i := l.span(l.start+1, iriBytes)
	for l.isCodePoint(i) {
		r, size := l.runeAt(i)
		if r < utf8.RuneSelf && !iriBytes[r] {
			l.fail(i, "expected a character that an IRI may hold, found an escaped "+strconv.QuoteRune(r))
		}
		i = l.span(i+size, iriBytes)
	}
	if l.byteAt(i) != '>' {
		l.scanPunctuation()
		return
	}
	l.kind, l.value, l.end = iriToken, l.unescape(l.start+1, i), i+1
}

func (l *lexer) scanString() {
	delimiter := l.text[l.start : l.start+1]
	if l.byteAt(l.start+1) == delimiter[0] && l.byteAt(l.start+2) == delimiter[0] {
		delimiter = l.text[l.start : l.start+3]
	}
	from := l.start + len(delimiter)
	i := l.span(from, stringBytes)
	for !strings.HasPrefix(l.text[i:], delimiter) {
		switch c := l.byteAt(i); {
		case i == len(l.text) || !lineBytes[c] && len(delimiter) == 1:
			l.expectedAt(i, delimiter+" to end the string")
		case c == '\\':
			if strings.IndexByte(`tbnrf"'\uU`, l.byteAt(i+1)) < 0 {
				l.expectedAt(i+1, `an escape such as \n, \\ or \u00E9 after '\'`)
			}
			i++
		}
		i = l.span(i+1, stringBytes)
	}
	l.kind, l.value, l.end = stringToken, l.unescape(from, i), i+len(delimiter)
}

func (l *lexer) scanLanguage() {
	i := l.span(l.start+1, letterBytes)
	if i == l.start+1 {
		l.expectedAt(i, `a language tag such as "en" or "de-CH"`)
	}
	for l.byteAt(i) == '-' && alphanumericBytes[l.byteAt(i+1)] {
		i = l.span(i+1, alphanumericBytes)
	}
	l.kind, l.value, l.end = languageToken, l.text[l.start+1:i], i
}

// scanNumber reads a number with its sign or, if there is none, a sign or a dot.
func (l *lexer) scanNumber() {
	from := l.start
	if c := l.text[from]; c == '+' || c == '-' {
		from++
	}
	i, datatype := l.span(from, digitBytes), vocab.XSDInteger
	if l.byteAt(i) == '.' && (digitBytes[l.byteAt(i+1)] || i > from && l.exponentEnd(i+1) > i+1) {
		i, datatype = l.span(i+1, digitBytes), vocab.XSDDecimal
	}
	if i == from {
		l.scanPunctuation()
		return
	}
	if end := l.exponentEnd(i); end > i {
		i, datatype = end, vocab.XSDDouble
	}
	l.kind, l.value, l.datatype, l.end = numberToken, l.text[l.start:i], datatype, i
}

// exponentEnd returns the offset after the exponent at i, or i if there is none.
func (l *lexer) exponentEnd(i int) int {
	if l.byteAt(i)|0x20 != 'e' {
		return i
	}
	from := i + 1
	if c := l.byteAt(from); c == '+' || c == '-' {
		from++
	}
	if !digitBytes[l.byteAt(from)] {
		return i
	}
	return l.span(from, digitBytes)
}

// scanVariable reads a variable or, if no name follows, the '?' of a path.
func (l *lexer) scanVariable() {
	i := l.start + 1
	if !l.startsLabel(i) {
		l.scanPunctuation()
		return
	}
	for {
		i = l.span(i, wordBytes)
		r, size := l.runeAt(i)
		if r == '-' || r == '.' || !xmltext.IsNameChar(r) {
			break
		}
		i += size
	}
	l.kind, l.value, l.end = varToken, l.unescape(l.start+1, i), i
}

func (l *lexer) scanBlank() {
	if l.byteAt(l.start+1) != ':' {
		l.expectedAt(l.start+1, "':' after '_'")
	}
	if !l.startsLabel(l.start + 2) {
		l.expectedAt(l.start+2, "a blank node's label")
	}
	l.end = l.nameEnd(l.start+2, false)
	l.kind, l.value = blankToken, l.unescape(l.start+2, l.end)
}

// scanName reads a prefixed name or a keyword. Any other character becomes a symbol that no rule accepts.
func (l *lexer) scanName() {
	first, size := l.runeAt(l.start)
	if l.start >= l.noPrefixBefore {
		colon := l.start
		if first != '_' && xmltext.IsNameStart(first) {
			colon = l.nameEnd(l.start, false)
		}
		if l.byteAt(colon) == ':' {
			l.scanLocalName(colon)
			return
		}
		l.noPrefixBefore = colon
	}
	l.end = max(l.span(l.start, wordBytes), l.start+size)
	l.kind, l.symbol = symbolToken, l.text[l.start:l.end]
	if l.symbol != "a" {
		l.symbol = strings.ToUpper(l.symbol)
	}
}

func (l *lexer) scanLocalName(colon int) {
	l.end = colon + 1
	if l.startsLabel(l.end) || l.localOnlySize(l.end) > 0 {
		l.end = l.nameEnd(l.end, true)
	}
	l.kind, l.prefix, l.value = prefixedToken, l.unescape(l.start, colon), l.unescape(colon+1, l.end)
}

// startsLabel reports whether PN_CHARS_U or a digit is at an offset. SPARQL took its name characters from XML.
func (l *lexer) startsLabel(i int) bool {
	r, _ := l.runeAt(i)
	return '0' <= r && r <= '9' || xmltext.IsNameStart(r)
}

// nameEnd returns the offset after the PN_CHARS and inner dots from i on, and after what else a local name may hold.
func (l *lexer) nameEnd(i int, local bool) int {
	for end := i; ; {
		if after := l.span(i, wordBytes); after > i {
			i, end = after, after
		}
		r, size := l.runeAt(i)
		if !xmltext.IsNameChar(r) {
			size = l.localOnlySize(i)
			if !local || size == 0 {
				return end
			}
		}
		i += size
		if r != '.' {
			end = i
		}
	}
}

// localOnlySize returns the length of the colon or PLX at an offset, or 0.
func (l *lexer) localOnlySize(i int) int {
	switch c := l.byteAt(i); {
	case c == ':':
		return 1
	case c == '\\' && localEscapeBytes[l.byteAt(i+1)]:
		return 2
	case c == '%' && hexBytes[l.byteAt(i+1)] && hexBytes[l.byteAt(i+2)]:
		return 3
	}
	return 0
}

func (l *lexer) isCodePoint(i int) bool { return l.byteAt(i) == '\\' && l.byteAt(i+1)|0x20 == 'u' }

// runeAt returns the character, escaped or not, at an offset, and its size. After the end they are 0.
func (l *lexer) runeAt(i int) (rune, int) {
	if i >= len(l.text) {
		return 0, 0
	}
	if !l.isCodePoint(i) {
		return utf8.DecodeRuneInString(l.text[i:])
	}
	size := len(`\u0000`)
	if l.text[i+1] == 'U' {
		size = len(`\U00000000`)
	}
	hex := l.text[i+2 : min(i+size, len(l.text))]
	if n := hexBytes.Span(hex); 2+n < size {
		l.expectedAt(i+2+n, "a hexadecimal digit")
	}
	code, err := strconv.ParseInt(hex, 16, 32)
	if err != nil || !utf8.ValidRune(rune(code)) {
		l.fail(i, "expected an escape that names a Unicode character, found "+l.text[i:i+size])
	}
	return rune(code), size
}

// unescape returns a part of the text in which each backslash is known to start an escape.
func (l *lexer) unescape(from, to int) string {
	if strings.IndexByte(l.text[from:to], '\\') < 0 {
		return l.text[from:to]
	}
	out := make([]byte, 0, to-from)
	for from < to {
		r, size := l.runeAt(from)
		if r == '\\' && size == 1 {
			r, size = rune(l.text[from+1]), 2
			if i := strings.IndexRune("tbnrf", r); i >= 0 {
				r = rune("\t\b\n\r\f"[i])
			}
		}
		out = utf8.AppendRune(out, r)
		from += size
	}
	return string(out)
}

// take moves past a symbol if it is next, and reports whether it did.
func (l *lexer) take(symbol string) bool {
	if l.symbol != symbol {
		return false
	}
	l.next()
	return true
}

// expect moves past a symbol that must be next.
func (l *lexer) expect(symbol string) {
	if l.take(symbol) {
		return
	}
	if !letterBytes[symbol[0]] {
		symbol = "'" + symbol + "'"
	}
	l.expected(symbol)
}
