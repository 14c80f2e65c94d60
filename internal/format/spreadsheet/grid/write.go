package grid

import (
	"bufio"
	"io"
	"strings"
	"unicode"
	"unicode/utf8"
)

// A Writer writes CSV as in RFC 4180, after the byte-order mark without
// which Excel does not take it for UTF-8.
type Writer struct{ out *bufio.Writer }

// NewWriter returns a Writer, which must be flushed.
func NewWriter(out io.Writer) *Writer {
	w := &Writer{bufio.NewWriter(out)}
	_, _ = w.out.WriteString("\uFEFF") // a bufio.Writer keeps an error for its next call
	return w
}

// Write writes a row. It quotes the cells that need it or are marked Quoted.
func (w *Writer) Write(cells []Cell) error {
	line := w.out.AvailableBuffer()
	for i, cell := range cells {
		if i > 0 {
			line = append(line, ',')
		}
		text := cell.Text
		if needsEscape(text) {
			text = "'" + text
		}
		if cell.Quoted || strings.ContainsAny(text, ",;\"\t\r\n") {
			text = `"` + strings.ReplaceAll(text, `"`, `""`) + `"`
		}
		line = append(line, text...)
	}
	_, err := w.out.Write(append(line, "\r\n"...))
	return err
}

// Flush writes any buffered data.
func (w *Writer) Flush() error { return w.out.Flush() }

// needsEscape reports whether a spreadsheet could take a text for a formula. It
// skips leading apostrophes, so that removing one always gives the text back.
func needsEscape(text string) bool {
	text = strings.TrimLeft(text, "'")
	sign, _ := utf8.DecodeRuneInString(strings.TrimLeftFunc(text, func(r rune) bool { return unicode.IsSpace(r) || unicode.IsControl(r) }))
	return strings.ContainsRune("=+-@＝＋－＠", sign) || text != "" && strings.ContainsAny(text[:1], "\t\r\n")
}

// Unescape returns a text without the apostrophe that keeps it from being a formula.
func Unescape(text string) string {
	if needsEscape(text) {
		return strings.TrimPrefix(text, "'")
	}
	return text
}
