// Package charset turns the bytes of a document into valid UTF-8, and says by
// line and column where they cannot be read. Nothing is ever replaced silently.
package charset

import (
	"bytes"
	"encoding/binary"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf16"
	"unicode/utf8"

	"golang.org/x/text/encoding/htmlindex"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"
)

// Unsupported ends the Reason of an Error about a document that may well be valid:
// one that passes a limit, or uses an unsupported feature.
const Unsupported = " (not supported)"

// An Error is a problem at a position in a document.
type Error struct {
	Position
	Reason string
}

func (e *Error) Error() string {
	return "line " + strconv.Itoa(e.Line) + ", column " + strconv.Itoa(e.Column) + ": " + e.Reason
}

// An encoding says how to read a document's bytes.
type encoding struct {
	name    string
	decoder transform.Transformer // nil for UTF-8
	// replacesInvalid says that the decoder gives U+FFFD for bytes it cannot read.
	replacesInvalid bool
}

var (
	utf8Encoding = encoding{name: "UTF-8"}
	utf16LE      = encoding{name: "UTF-16", decoder: utf16Decoder{order: binary.LittleEndian}}
	utf16BE      = encoding{name: "UTF-16", decoder: utf16Decoder{order: binary.BigEndian}}

	declaration = regexp.MustCompile(`^<\?xml\s[^>]*?encoding\s*=\s*["']([^"'>]*)["']`)
)

// headLength is how much of a document is looked at to detect its encoding.
const headLength = 256

// byBOM returns the encoding that a byte-order mark shows, and the mark's length.
func byBOM(head []byte) (encoding, int) {
	switch {
	case bytes.HasPrefix(head, []byte("\xEF\xBB\xBF")):
		return utf8Encoding, 3
	case bytes.HasPrefix(head, []byte("\xFF\xFE\x00\x00")):
		return encoding{"UTF-32", utf32.UTF32(utf32.LittleEndian, utf32.IgnoreBOM).NewDecoder(), true}, 4
	case bytes.HasPrefix(head, []byte("\x00\x00\xFE\xFF")):
		return encoding{"UTF-32", utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM).NewDecoder(), true}, 4
	case bytes.HasPrefix(head, []byte("\xFF\xFE")):
		return utf16LE, 2
	case bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return utf16BE, 2
	}
	return encoding{}, 0
}

// byZeros recognises unmarked UTF-16 by the zero byte in its first character.
func byZeros(head []byte) (encoding, bool) {
	switch {
	case len(head) < 2 || (head[0] == 0) == (head[1] == 0):
		return encoding{}, false
	case head[0] == 0:
		return utf16BE, true
	}
	return utf16LE, true
}

// byName knows the names that browsers know, and reads them as browsers do:
// ISO-8859-1 as its superset windows-1252. ASCII is read as its superset UTF-8.
func byName(name string, head []byte) (encoding, bool) {
	switch strings.ToLower(strings.TrimSpace(name)) {
	case "utf-8", "us-ascii", "ascii":
		return utf8Encoding, true
	case "utf-16":
		if found, ok := byZeros(head); ok {
			return found, true
		}
		return utf16BE, true
	}
	found, err := htmlindex.Get(name)
	if err != nil {
		return encoding{}, false
	}
	switch canonical, _ := htmlindex.Name(found); canonical {
	case "replacement":
		return encoding{}, false
	case "utf-8":
		return utf8Encoding, true
	case "utf-16le":
		return utf16LE, true
	case "utf-16be":
		return utf16BE, true
	}
	return encoding{name, found.NewDecoder(), true}, true
}

// detect returns the encoding of a document that starts with head, and how many
// bytes of head are its byte-order mark.
func detect(head []byte, name string, xml bool) (encoding, int, error) {
	if found, length := byBOM(head); length > 0 {
		return found, length, nil
	}
	if name == "" {
		if found, ok := byZeros(head); ok {
			return found, 0, nil
		}
		if xml {
			name = declared(head)
		}
	}
	if name == "" {
		return utf8Encoding, 0, nil
	}
	found, ok := byName(name, head)
	if !ok {
		return found, 0, &Error{Start, "the encoding " + strconv.Quote(name) + " is not known; use UTF-8"}
	}
	return found, 0, nil
}

// declared returns the encoding that an XML declaration names. One that could be
// read as ASCII and claims UTF-16 was written to a string and then saved as UTF-8.
func declared(head []byte) string {
	match := declaration.FindSubmatch(head)
	if match == nil || strings.HasPrefix(strings.ToLower(string(match[1])), "utf-16") {
		return ""
	}
	return string(match[1])
}

// validLength returns how much of text, which the decoder gave, is readable.
func (e encoding) validLength(text []byte) int {
	if e.replacesInvalid {
		if i := bytes.Index(text, []byte("\uFFFD")); i >= 0 {
			text = text[:i]
		}
	}
	if utf8.Valid(text) {
		return len(text)
	}
	length := 0
	for {
		r, size := utf8.DecodeRune(text[length:])
		if r == utf8.RuneError && size <= 1 {
			return length
		}
		length += size
	}
}

// EncodingHint ends the Reason of an Error about bytes that are not text in their encoding.
const EncodingHint = "name its encoding, or save it as UTF-8"

func (e encoding) fault() string {
	return "the text is not valid " + e.name + "; " + EncodingHint
}

// A utf16Decoder gives a byte that is not UTF-8 for half a character. The decoder
// of x/text gives U+FFFD, which a document may also validly contain.
type utf16Decoder struct {
	transform.NopResetter
	order binary.ByteOrder
}

func (d utf16Decoder) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	for read < len(src) {
		if len(dst)-written < utf8.UTFMax {
			return written, read, transform.ErrShortDst
		}
		if len(src)-read < 4 && !atEOF {
			return written, read, transform.ErrShortSrc
		}
		r, size := d.decode(src[read:])
		if size == 0 {
			dst[written] = 0xFF
			return written + 1, len(src), nil
		}
		written += utf8.EncodeRune(dst[written:], r)
		read += size
	}
	return written, read, nil
}

// decode returns the first character of src and its size, which is 0 if it is broken.
func (d utf16Decoder) decode(src []byte) (rune, int) {
	if len(src) < 2 {
		return 0, 0
	}
	r := rune(d.order.Uint16(src))
	if !utf16.IsSurrogate(r) {
		return r, 2
	}
	if len(src) >= 4 {
		r = utf16.DecodeRune(r, rune(d.order.Uint16(src[2:])))
		if r != utf8.RuneError {
			return r, 4
		}
	}
	return 0, 0
}
