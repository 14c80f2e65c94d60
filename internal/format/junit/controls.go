package junit

import (
	"bytes"
	"regexp"
	"strings"

	"golang.org/x/text/transform"
)

// XML forbids most control characters, but runners copy them from a test's output, as they are or
// as references. A run must not be lost for that, so the escape character is read as escapeMark,
// by which messages then lose their colours, and the others as spaces.
const escapeMark = "&#xF01B;"

var (
	controlReference = regexp.MustCompile(`^&#(?:[xX]0*(?:[0-8bBcCeEfF]|1[0-9a-fA-F])|0*(?:[0-8]|1[124-9]|2[0-9]|3[01]));`)
	escapeReference  = regexp.MustCompile(`^&#(?:[xX]0*1[bB]|0*27);`)
	colour           = regexp.MustCompile(`(?:\x{F01B}|` + escapeMark + `)(?:\[[0-9;]*[A-Za-z])?`) // a CDATA section keeps the reference
)

func withoutColours(text string) string {
	if !strings.Contains(text, "\uF01B") && !strings.Contains(text, escapeMark) {
		return text
	}
	return colour.ReplaceAllString(text, "")
}

// controlFilter replaces control characters in an encoding that agrees with ASCII. It leaves UTF-16 and UTF-32 as they are.
type controlFilter struct{ started, isWide bool }

func (f *controlFilter) Reset() { *f = controlFilter{} }

func (f *controlFilter) Transform(dst, src []byte, atEOF bool) (written, read int, err error) {
	const longestReference = 12
	if !f.started && len(src) < 4 && !atEOF {
		return 0, 0, transform.ErrShortSrc
	} else if !f.started {
		start := src[:min(len(src), 4)]
		f.started, f.isWide = true, bytes.IndexByte(start, 0) >= 0
	}
	for read < len(src) {
		c := src[read]
		if len(dst)-written < len(escapeMark) {
			return written, read, transform.ErrShortDst
		}
		rest, length, replacement := src[read:min(read+longestReference, len(src))], 1, " "
		switch {
		case f.isWide || c >= ' ' && c != '&' || c == '\t' || c == '\n' || c == '\r':
			replacement = ""
		case c == 0x1b:
			replacement = escapeMark
		case c != '&':
		case len(rest) < longestReference && !atEOF:
			return written, read, transform.ErrShortSrc
		case len(rest) < 2 || rest[1] != '#' || !controlReference.Match(rest):
			replacement = ""
		default:
			length = bytes.IndexByte(rest, ';') + 1
			if escapeReference.Match(rest) {
				replacement = escapeMark
			}
		}
		if replacement == "" {
			dst[written] = c
			written++
		}
		written, read = written+copy(dst[written:], replacement), read+length
	}
	return written, read, nil
}
