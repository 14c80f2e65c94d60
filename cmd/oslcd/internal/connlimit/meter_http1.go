package connlimit

import (
	"bytes"

	"golang.org/x/net/http/httpguts"
)

// maxBufferedFields is how many fields fit net/http's read buffer of 4 KiB. That
// bounds a trailer, and what it has read of a request before the last one ends.
const maxBufferedFields = 4096 / len("a:\n")

// An http1Meter counts the lines that look like header fields. It does not know where
// a body ends, so it looks at all lines, and charges for them only where they can be fields.
type http1Meter struct {
	serving, chunked bool
	received         int // bytes since the last request

	fields   int // in a row, up to the current line
	finished int // the most that an empty line has ended since the last request

	// Of the current line:
	begun    bool
	first    byte
	hasColon bool
}

func (m *http1Meter) write(p []byte) error {
	m.received += len(p)
	for len(p) > 0 {
		line, rest, ended := bytes.Cut(p, []byte("\n"))
		if !m.begun {
			m.begun, m.first, m.hasColon = true, p[0], false
		}
		m.hasColon = m.hasColon || bytes.IndexByte(line, ':') >= 0
		if ended {
			m.endLine()
		}
		p = rest
	}
	if !m.serving && m.fields > maxItems {
		return errTooManyFields
	}
	return nil
}

func (m *http1Meter) endLine() {
	m.begun = false
	switch {
	case m.first == ' ' || m.first == '\t': // continues a field
	case m.first == '\r' || m.first == '\n':
		m.finished, m.fields = max(m.finished, m.fields), 0
	case m.hasColon && httpguts.IsTokenRune(rune(m.first)):
		m.fields++
	default: // at which net/http would stop
		m.fields = 0
	}
}

func (m *http1Meter) cost() int {
	switch {
	case !m.serving:
		return m.received + itemCost*(m.fields+m.finished)
	case m.chunked: // so it may have a trailer
		return itemCost * min(m.finished, maxBufferedFields)
	}
	return 0
}

func (m *http1Meter) started(_ int, chunked bool) { m.serving, m.chunked = true, chunked }

func (m *http1Meter) idle() {
	m.serving, m.received, m.finished = false, 0, 0
	m.fields = min(m.fields, maxBufferedFields) // of the next request, or the last lines of a body
}
