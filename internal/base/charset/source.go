package charset

import (
	"bytes"
	"errors"
	"io"
	"strconv"
	"unicode/utf8"

	"golang.org/x/text/transform"
)

const (
	firstBuffer = 4 << 10
	usualBuffer = 64 << 10
)

// A Source is a document as valid UTF-8, without its byte-order mark. It is an
// io.Reader. For parsers it is also a window on the unread text, which grows as
// they look ahead; offsets count bytes from the start of that window.
type Source struct {
	input    io.Reader
	name     string
	xml      bool
	encoding encoding

	buffer  []byte // what was read; past end it is unchecked
	start   int    // the window is buffer[start:end]
	end     int
	dropped int64 // bytes that are no longer in buffer

	counter counter // the position of buffer[counted]
	counted int

	pending error // what follows the window; io.EOF if nothing does
	reached bool  // someone has tried to look past the window, and reached pending
}

// NewSource reads r in the encoding that its byte-order mark shows, else in the
// named one. With no name it is UTF-16 if it looks so, else UTF-8.
func NewSource(r io.Reader, name string) *Source {
	return &Source{input: r, name: name, counter: counter{Position: Start}}
}

// NewXMLSource is like NewSource, but with no name it follows an XML declaration.
func NewXMLSource(r io.Reader, name string) *Source {
	s := NewSource(r, name)
	s.xml = true
	return s
}

// NewTextSource reads text that is meant to be UTF-8 already, and has no byte-order mark.
func NewTextSource(text string) *Source {
	s := &Source{encoding: utf8Encoding, buffer: append([]byte{}, text...), counter: counter{Position: Start}, pending: io.EOF}
	s.check()
	return s
}

// Read fails with an *Error where the bytes are not text in their encoding.
func (s *Source) Read(p []byte) (int, error) {
	if s.start == s.end && !s.more() {
		return 0, s.pending
	}
	n := copy(p, s.Window())
	s.start += n
	return n, nil
}

// Window returns the unread text that is buffered. Looking further ahead
// invalidates it.
func (s *Source) Window() []byte { return s.buffer[s.start:s.end] }

// Skip moves past n bytes that have been looked at.
func (s *Source) Skip(n int) { s.start += n }

// Peek returns the byte at an offset, or -1 if the text ends before it.
func (s *Source) Peek(offset int) int {
	offset += s.start
	if offset < s.end {
		return int(s.buffer[offset])
	}
	return s.peekFurther(offset)
}

func (s *Source) peekFurther(index int) int {
	offset := index - s.start
	for s.start+offset >= s.end {
		if !s.more() {
			return -1
		}
	}
	return int(s.buffer[s.start+offset])
}

// PeekRune returns the character at an offset and its size, or -1 and 0.
func (s *Source) PeekRune(offset int) (rune, int) {
	switch c := s.Peek(offset); {
	case c < 0:
		return -1, 0
	case c < utf8.RuneSelf:
		return rune(c), 1
	}
	return utf8.DecodeRune(s.Window()[offset:])
}

// HasAt reports whether text is at an offset.
func (s *Source) HasAt(offset int, text string) bool {
	for i := range len(text) {
		if s.Peek(offset+i) != int(text[i]) {
			return false
		}
	}
	return true
}

// Take moves past text if it comes next, and reports whether it did.
func (s *Source) Take(text string) bool {
	if !s.HasAt(0, text) {
		return false
	}
	s.start += len(text)
	return true
}

// Span returns the first offset, from the given one on, whose byte is not in the set.
func (s *Source) Span(offset int, set *ByteSet) int {
	for {
		window := s.Window()
		for offset < len(window) && set[window[offset]] {
			offset++
		}
		if offset < len(window) || !s.more() {
			return offset
		}
	}
}

// Consumed returns how many bytes of text have been moved past.
func (s *Source) Consumed() int64 { return s.dropped + int64(s.start) }

// Position returns where the window starts.
func (s *Source) Position() Position {
	s.counter.advance(s.buffer[s.counted:s.start])
	s.counted = s.start
	return s.counter.Position
}

func (s *Source) positionAt(offset int) Position {
	s.Position()
	ahead := s.counter
	ahead.advance(s.buffer[s.start:min(s.start+offset, s.end)])
	return ahead.Position
}

// Err returns why the text seemed to end, if that was not its true end.
func (s *Source) Err() error {
	if !s.reached || s.pending == io.EOF { //nolint:errorlint // only a bare EOF is an orderly end
		return nil
	}
	return s.pending
}

// Fail returns an *Error at an offset. If the text was cut short by an error, it
// returns that error, which is the likelier cause.
func (s *Source) Fail(offset int, reason string) error {
	if err := s.Err(); err != nil {
		return err
	}
	return &Error{s.positionAt(offset), reason}
}

// Expected is Fail with a reason that says what should be, and what is, at the offset.
func (s *Source) Expected(offset int, what string) error {
	found := "the end of the document"
	switch r, _ := s.PeekRune(offset); {
	case r == '\n' || r == '\r':
		found = "the end of the line"
	case r >= 0:
		found = strconv.QuoteRune(r)
	}
	return s.Fail(offset, "expected "+what+", found "+found)
}

// more lengthens the window, and reports whether it could.
func (s *Source) more() bool {
	length := s.end - s.start
	for s.end-s.start == length {
		if s.pending != nil {
			s.reached = true
			return false
		}
		if s.buffer == nil {
			s.open()
		} else {
			s.makeRoom()
			s.fill()
		}
		s.check()
	}
	return true
}

func (s *Source) fill() {
	const maxEmptyReads = 100 // as in bufio
	for range maxEmptyReads {
		n, err := s.input.Read(s.buffer[len(s.buffer):cap(s.buffer)])
		s.buffer, s.pending = s.buffer[:len(s.buffer)+n], err
		if n > 0 || err != nil {
			return
		}
	}
	s.pending = io.ErrNoProgress
}

func (s *Source) open() {
	s.buffer = make([]byte, 0, firstBuffer)
	for len(s.buffer) < headLength && s.pending == nil {
		s.fill()
	}
	found, mark, err := detect(s.buffer[:min(len(s.buffer), headLength)], s.name, s.xml)
	s.encoding, s.buffer = found, s.buffer[mark:]
	switch {
	case err != nil:
		s.buffer, s.pending = s.buffer[:0], err
	case found.decoder != nil:
		rest := s.input
		if s.pending != nil {
			rest = endedReader{s.pending}
		}
		s.input = transform.NewReader(io.MultiReader(bytes.NewReader(s.buffer), rest), found.decoder)
		s.buffer, s.pending = make([]byte, 0, firstBuffer), nil
	}
}

// makeRoom drops the text before the window, once the buffer is full.
func (s *Source) makeRoom() {
	if len(s.buffer) < cap(s.buffer) {
		return
	}
	s.Position()
	kept, target := s.buffer[s.start:], s.buffer[:0]
	if cap(target) < usualBuffer || len(kept) > cap(target)/2 {
		target = make([]byte, 0, 2*cap(target))
	}
	s.buffer = target[:len(kept)]
	copy(s.buffer, kept)
	s.dropped += int64(s.start)
	s.start, s.end, s.counted = 0, s.end-s.start, 0
}

// check moves the end of the window over the valid text that has been read.
func (s *Source) check() {
	text := s.buffer[s.end:]
	if !errors.Is(s.pending, io.EOF) {
		text = wholeCharacters(text)
	}
	length := s.encoding.validLength(text)
	s.end += length
	if length < len(text) {
		s.pending = &Error{s.positionAt(s.end - s.start), s.encoding.fault()}
	}
}

// wholeCharacters cuts off a last character that is not complete.
func wholeCharacters(text []byte) []byte {
	for i := len(text) - 1; i >= 0 && i > len(text)-utf8.UTFMax; i-- {
		if utf8.RuneStart(text[i]) && !utf8.FullRune(text[i:]) {
			return text[:i]
		}
	}
	return text
}

type endedReader struct{ err error }

func (r endedReader) Read([]byte) (int, error) { return 0, r.err }
