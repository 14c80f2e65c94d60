package charset

import (
	"bytes"
	"unicode/utf8"
)

// A Position is a place in a text. Both numbers count from 1, and columns count
// characters. A line ends with LF, CRLF or CR.
type Position struct{ Line, Column int }

// Start is where every text begins.
var Start = Position{1, 1}

// A counter follows the position through a text that comes in pieces.
type counter struct {
	Position
	afterCR bool
}

func (c *counter) advance(text []byte) {
	if len(text) == 0 {
		return
	}
	breaks := bytes.Count(text, []byte("\n"))
	if bytes.IndexByte(text, '\r') >= 0 {
		breaks += bytes.Count(text, []byte("\r")) - bytes.Count(text, []byte("\r\n"))
	}
	if breaks > 0 {
		if c.afterCR && text[0] == '\n' {
			breaks--
		}
		c.Line += breaks
		c.Column = 1
	}
	c.afterCR = text[len(text)-1] == '\r'
	for i := len(text) - 1; i >= 0 && text[i] != '\n' && text[i] != '\r'; i-- {
		if utf8.RuneStart(text[i]) {
			c.Column++
		}
	}
}
